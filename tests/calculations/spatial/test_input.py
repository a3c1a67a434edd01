import json
import subprocess
import sys

import numpy as np
import pytest
import shapely

from calculations import methods
from calculations.checks import InputError
from calculations.spatial import exposure
from tests.calculations.spatial.scenes import event, in_rd, scene

pytestmark = pytest.mark.filterwarnings("error")

GEOMETRY, PERSONS = "population.features.0.geometry", "population.features.0.properties.persons"
DEGREES = {"type": "Point", "coordinates": [5.39, 52.16]}
CROWD = shapely.box(-300, -300, 300, 300)


def changed(path, value):
    data = part = scene([event(1e-7, [[100, 1]], sector_deg=90)], [(shapely.box(5, 5, 20, 20), 30, 30)], [(0, 50)])
    *parents, last = (int(name) if name.isdigit() else name for name in path.split("."))
    for name in parents:
        part = part[name]
    part[last] = value
    return data


def line(length):
    return shapely.LineString([(0, 0), (length, 0)])


@pytest.mark.parametrize(
    ("path", "value", "field"),
    [
        ("kind", "ship", ""),
        ("periods", [], ""),
        ("periods.0.fraction", 0.5, "periods"),
        ("periods.0.outdoor", 7, ""),
        ("events", [], ""),
        ("events", [event(0, [[9, 1]], line(99)), event(0, [[9, 1]])], "events.1.location"),
        ("events.0.frequency", -1, ""),
        ("events.0.frequency", float("nan"), ""),
        ("events.0.outdoor", [[100, 2]], ""),
        ("events.0.outdoor", [[100, 1], [50, 0]], ""),
        ("events.0.indoor", [[100]], ""),
        ("events.0.sector_deg", 0, ""),
        ("events.0.sector", 30, ""),
        ("events.0.directions", [0.5, 0.4], ""),
        ("events.0.period_shares", [1], ""),
        ("events.0.location", in_rd(CROWD), ""),
        ("events.0.location", in_rd(line(0)), ""),
        ("events.0.location", in_rd(line(25_001)), ""),
        ("events.0.location", DEGREES, ""),
        ("population", [], ""),
        ("population.features.0", None, ""),
        (PERSONS, [30], ""),
        (PERSONS, [30, -1], ""),
        (PERSONS, [30, True], f"{PERSONS}.1"),
        (PERSONS, ["30", 30], f"{PERSONS}.0"),
        (GEOMETRY, None, ""),
        (GEOMETRY, DEGREES, "population"),
        (GEOMETRY, in_rd(line(9)), ""),
        (GEOMETRY, in_rd(shapely.Polygon([(0, 0), (9, 9), (9, 0), (0, 9)])), ""),
        (f"{GEOMETRY}.type", ["Point"], GEOMETRY),
        (f"{GEOMETRY}.coordinates", [], ""),
        (f"{GEOMETRY}.coordinates.0.1.0", float("inf"), ""),
        ("probes.0", [1], ""),
        ("probes.0", [1e9, 0], ""),
    ],
)
def test_bad_input_names_its_field(path, value, field):
    with pytest.raises(InputError) as caught:
        methods.run("spatial", changed(path, value))
    assert caught.value.field == (field or path)


def star(tips):
    angle, radius = np.linspace(0, 2 * np.pi, 2 * tips, endpoint=False), np.tile([290, 300], tips)
    return shapely.Polygon(np.column_stack([radius * np.sin(angle), radius * np.cos(angle)]))


@pytest.mark.parametrize(
    ("data", "field"),
    [
        (scene([event(1e-9, [[500, 1]], line(25_000), sector_deg=1)], []), "events"),
        (scene([event(1e-9, [[500, 1]], line(9000))] * 50, [(CROWD, 1e6, 1e6)]), "population"),
        (scene([event(1e-9, [[5000, 1]], line(9000))] * 200, [((9, 9), 1, 1)] * 1000), "population"),
        (scene([event(1e-9, [[500 + i // 2, i % 2] for i in range(200)])] * 50, [(CROWD, 1e6, 0)]), "population"),
        (scene([event(1e-9, [[500, 1]])], [(star(4000), 1e4, 1e4)]), "population"),
        (scene([event(1e-9, [[500, 1]], sector_deg=1)], [], [(9, 9)] * 1000), "probes"),
    ],
    ids=["outcomes", "pieces", "points", "steps", "corners", "probes"],
)
def test_too_much_work_is_refused_before_it_starts(data, field, monkeypatch):
    monkeypatch.delattr(exposure, "deaths_in")
    monkeypatch.delattr(shapely, "intersection")
    with pytest.raises(InputError) as caught:
        methods.run_spatial(data, 5e7)
    assert caught.value.field == field


@pytest.mark.parametrize(
    ("path", "value"),
    [
        *(("events.0.frequency", value) for value in (0, 1e-320, 1)),
        *(("events.0.outdoor", table) for table in ([[0, 1]], [[9, 0]], [[20_000, 1]], [[0, 1], [0, 0], [9, 1e-320]])),
        *(("events.0.sector_deg", width) for width in (1, 359.9999999, 360)),
        ("events.0.directions", [1]),
        ("events.0.location", in_rd(line(1))),
        ("events.0.location", in_rd(shapely.LineString([(0, 0), (0, 0), (600, 0), (0, 0)]))),
        ("population.features", []),
        *((PERSONS, [count, count]) for count in (0, 1e-320, 1e6)),
        (GEOMETRY, in_rd(shapely.Point(0, 0))),
        (GEOMETRY, in_rd(shapely.MultiPoint([(0, 9), (9, 0)]))),
        (GEOMETRY, in_rd(shapely.box(0, 0, 1e-5, 1e-5))),
        (GEOMETRY, in_rd(shapely.Polygon([(0, 0), (300, 300), (300, 300.000001)]))),
        (GEOMETRY, in_rd(shapely.force_3d(shapely.box(5, 5, 9, 9)))),
        ("probes", [[155_000, 463_000], [-1e7, 1e7]]),
    ],
)
def test_extreme_input_gives_finite_numbers(path, value):
    result = methods.run("spatial", changed(path, value))
    assert json.dumps(result, allow_nan=False)
    assert min(result["max_ratio"], result["pll"], *result["pr"], *(room or 0 for room in result["room"])) >= 0


def test_scipy_is_not_loaded_before_it_is_needed():
    code = "import sys, calculations.methods.spatial, calculations.spatial.grids; sys.exit('scipy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
