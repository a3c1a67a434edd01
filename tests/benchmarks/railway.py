"""This measures a railway with all six categories against the scene of three events, in processor time."""

import json
from dataclasses import asdict

import numpy as np
import shapely

from calculations import methods
from calculations.fn_curve import Kind
from calculations.methods import geojson
from calculations.methods.plugins.spatial import Input
from calculations.methods.reading import reader_for
from calculations.source_models.inputs import HotBleve, Rail, RailAmounts
from calculations.source_models.routes import rail_events
from calculations.spatial.events import Accidents
from calculations.spatial.exposure import deaths_of
from calculations.spatial.outcomes import Outcomes
from tests.benchmarks import harness, plain_spatial

RAIL = Rail(RailAmounts(A=10_000, B2=2500, B3=200, C3=12_000, D3=3000, D4=1000), HotBleve(1, 1), switches=True)


def with_model(scene):
    place = {"location": scene["events"][0]["location"]}
    return scene | {"events": [asdict(event) | place for event in rail_events(RAIL)], "width_m": RAIL.width_m}


def moving(content):
    """Give the work of moving a block of flats: its deaths at both places, and the new curve."""
    given = reader_for(Input)(methods.parse(content, len(content)))
    accidents = Accidents(given.events, given.periods, given.width_m)
    before = deaths_of(accidents, *geojson.population(given.population, 2))
    blocks = shapely.box(154_900, 463_200, 154_920, 463_220), shapely.box(155_100, 463_060, 155_140, 463_090)

    def move():
        accidents = Accidents(given.events, given.periods, given.width_m)
        old, new = (deaths_of(accidents, np.array([block]), np.array([[96.0, 192.0]])) for block in blocks)
        return Outcomes(Kind.TRANSPORT, accidents, np.maximum(before - old, 0) + new).short_curve

    return move


def calculate(content):
    return methods.run("spatial", methods.parse(content, len(content)))


def main():
    report, town = harness.Report(), plain_spatial.railway_town(20_000)
    three, six = json.dumps(town).encode(), json.dumps(with_model(town)).encode()
    usual = harness.processor_seconds(lambda: calculate(three), 3)
    full = harness.processor_seconds(lambda: calculate(six), 3)
    moved = harness.processor_seconds(moving(six), 5)
    report.line("Three events, 20,000 buildings, s", usual)
    report.line("All six categories, against that", full / usual, at_most=3)
    report.line("One building moved, against that run", moved / full, at_most=0.1)
    report.line("Peak memory, MiB", harness.peak_mib(), at_most=1024)
    report.end()


if __name__ == "__main__":
    main()
