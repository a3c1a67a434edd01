"""A fictional town with a plan in its middle, at any size, signed and ready to be finalised."""

import math
import random
from unittest import mock

from django.db import transaction
from shapely import LineString, box

from projects import after_change
from projects.advice.sign_off import sign_offs
from projects.jobs import actions as jobs
from projects.reports.data import ReportData
from projects.surroundings.uses import NewObject
from tests import world

X, Y = 155_000, 463_000
BUILDINGS_PER_KM2 = 1500
RAIL = {"model": "rail", "amounts": {"A": 4000, "B2": 2000, "C3": 1000}}
PIPE = {"model": "gas-pipeline", "diameter_inch": 24, "pressure_bar": 66.2, "frequency": 1e-6}


def _houses(count):
    """A town with more buildings is wider, and no denser."""
    chance, half = random.Random(1), 500 * math.sqrt(count / BUILDINGS_PER_KM2)
    corners = ((X + chance.uniform(-half, half), Y + chance.uniform(-half, half)) for _ in range(count))
    return [NewObject(box(x, y, x + 8, y + 6), "dwelling", dwellings=1) for x, y in corners]


def _add_source(case, number):
    """Of each three, one is a modelled route, one an LPG station, and one a plant with the curves of a QRA."""
    away = 150 + 25 * number
    east, north = math.cos(2.4 * number), math.sin(2.4 * number)
    x, y = round(X + away * east), round(Y + away * north)
    if number % 3 == 0:
        kind, model = ("gas_pipeline", PIPE) if number % 2 else ("rail", RAIL)
        line = LineString([(x - 2500 * north, y + 2500 * east), (x + 2500 * north, y - 2500 * east)])
        case.source(name=f"Route {number}", type=kind, details={"model": model}, shape=line.wkb)
    elif number % 3 == 1:
        case.study(case.source(name=f"Station {number}", type="lpg_station", x=x, y=y), "lpg")
    else:
        plant = case.source(name=f"Fabriek {number}", type="establishment", x=x, y=y, pr_6=40, fire_distance=80)
        case.curve(plant, case.baseline, [(n, f / number) for n, f in world.BASELINE])
        case.curve(plant, case.plan, [(n, f / number) for n, f in world.PLAN])
        for index, alternative in enumerate(case.project.alternatives):
            case.scale(plant, alternative, f_factor=0.9 - 0.05 * index)


@mock.patch.object(jobs, "_dispatch", lambda job_id: None)  # The builder runs its own jobs.
@transaction.atomic
def town(users, sources, alternatives, buildings):
    case = world.bare(users, name=f"Fictieve stad van {buildings}", decision="omgevingsplan")
    # What follows a change is done once for many changes, which ends the same and is far quicker.
    at_once = mock.patch.object(after_change, "run")
    with at_once:
        case.area("plan", box(X - 60, Y - 60, X + 60, Y + 60), name="Plangebied")
        case.existing(_houses(buildings), "Fictief", covered=world.EVERYWHERE)
        case.building(box(X - 50, Y - 50, X - 20, Y - 20), "dwelling", name="Woontoren", dwellings=90)
        for index in range(alternatives):
            alternative = case.alternative(f"Variant {index + 1}")
            case.building(box(X, Y, X + 30, Y + 30), "dwelling", alternative.key, dwellings=5 + index)
        for number in range(sources):
            _add_source(case, number)
    after_change.run(case.project.afresh(), case.planner)
    case.run_jobs()
    with at_once:
        for number, sign_off in enumerate(sign_offs(case.project)):
            source, scenario = sign_off.source, sign_off.source.possible_scenarios[0]
            if sign_off.result.is_blocked():
                case.state(source, "Fictieve verklaring.")
            case.ask(source, [scenario])
            case.score(source, scenario, [1 + number // 2**place % 2 for place in range(4)], world.REASONS)
            case.sign(source, "Fictief advies.")
        case.decide("leave", "Fictieve reden.")
        case.conclude(case.plan, "Fictieve afweging.", "Fictieve conclusie.")
    after_change.run(case.project.afresh(), case.planner)
    assert not (missing := ReportData(case.project.for_reading()).missing_for_planner()), missing
    return case.project
