"""Projects with random pieces missing, unknown or cancelled never reassure without their caveat, and never crash.

What is missing is known from how each project was built, and not from the code under test.
"""

import json
import random
from contextlib import suppress
from dataclasses import dataclass, field

import pytest
from django.utils import translation
from shapely import LineString, Point, box

from projects.common.errors import Refused
from projects.dossiers.models import Project
from projects.reports import document, files
from projects.reports.chapters import blocks_of
from projects.reports.data import ReportData
from projects.studies.methods import METHODS
from projects.surroundings.uses import NewObject
from tests import papers, world
from tests.grisk.api.caller import Caller

X, Y = 155_000, 463_000
BLAST = {"name": "Knal", "presence": ["baseline", "plan"], "frequency": 1e-9, "table": [[100, 1, 1]]}
COMFORTS = (
    "is not exceeded",
    "The group risk is at most",
    "there is no group risk",
    "the plan fits.",
    "Nothing calls for",
    "does not call for",
    "this test passes",
    "The short justification suffices",
    "ranks highest",
    "the fewer persons fit there",
)
PAGES = "project curves studies advice threshold mkba room justification justification_draft report draft zones"
PAGES += " project_answer plan_measures"
KINDS = ("typed", "lpg", "hand", "site", "route", "no_curve", "railway", "upper_bound")
MODELS = {
    "railway": {"model": {"model": "rail", "amounts": {"A": 500, "D3": 100}}},
    "upper_bound": {"model": {"model": "gas-pipeline", "diameter_inch": 36, "pressure_bar": 66.2}, "no_contour": True},
}
CALCULATED = ("site", "route", *MODELS)
REASON = "Zelf gezien."


@dataclass
class Built:
    case: object
    gaps: set = field(default_factory=set)  # A statement can lift these.
    has_no_result: bool = False
    caveats: set = field(default_factory=set)  # Words that must stand beside any comfort.


def _population(built, chance, counts_on_map):
    case = built.case
    case.building(Point(X + 60, Y + 20), "dwelling", dwellings=3)
    existing = [NewObject(Point(X - 60, Y + 20), "dwelling", dwellings=3)]
    if chance.random() < 0.2:
        existing.append(NewObject(Point(X, Y + 70), "care"))
        built.gaps.add("is unknown for 1 object")
    is_covered = chance.random() < 0.65
    case.existing(existing, "Fictief", covered=box(X - 5000, Y - 5000, X + (5000 if is_covered else 0), Y + 5000))
    if counts_on_map and not is_covered:
        built.gaps.add("is not loaded for")


def _source(built, chance, kind):
    case = built.case
    types = {"lpg": "lpg_station", "route": "rail", "no_curve": "pipeline"}
    types |= {"railway": "rail", "upper_bound": "gas_pipeline"}
    details = MODELS.get(kind, {})
    source = case.plant = case.source(name="Bron", type=types.get(kind, "establishment"), x=X, y=Y, details=details)
    on_map = kind in CALCULATED or chance.random() < 0.6
    if kind in ("route", "no_curve", *MODELS):
        east = chance.choice([2000, 2000, 80]) if kind != "no_curve" else 2000
        case.place(source, LineString([(X - 2000, Y), (X + east, Y)]))
        built.gaps |= {"The route as drawn stops"} if east == 80 else set()
    if on_map:
        _population(built, chance, kind not in ("typed", "no_curve"))
    if not on_map:
        built.caveats.add("zones are not tested")
    elif kind in MODELS:
        built.caveats.add("not compared with a QRA")
    elif kind != "lpg":  # All zones of an LPG station have fixed distances.
        built.caveats.add("It is not known how far")
    if kind == "typed":
        situations = chance.choice([[case.baseline, case.plan]] * 3 + [[case.plan], [case.baseline]])
        for situation in situations:
            case.curve(source, situation, [(10, 1e-9)], "steps")
        built.has_no_result = len(situations) < 2
    elif kind == "lpg":
        is_blank, is_unknown = chance.random() < 0.4, chance.random() < 0.5
        station = (
            METHODS["lpg"].example.to_json()["station"]
            | {"throughput_m3": 20.0}
            | ({"absent": []} if is_unknown else {})
        )
        case.study(source, "lpg", station=station, from_map=on_map, **({"objects": []} if is_blank else {}))
        built.gaps |= {"Nobody is counted"} if is_blank and not on_map else set()
        built.caveats |= {"counts as the worst case"} if is_unknown else set()
    elif kind == "hand":
        way = "map" if on_map else chance.choice(["pllf", "residents"])
        case.study(source, "hand-method", existing=way)
        built.gaps |= {"are left empty"} if way == "residents" else set()
    elif kind == "no_curve":
        world.Browser(case.planner).save(case.project.url("no_curve", source.pk), no_curve_reason="Geen QRA.")
        built.gaps.add("There is no FN curve either")
    elif kind in MODELS:
        case.building(Point(X, Y + 40), "office", day=chance.choice([20, 900]), night=0)
        case.run_jobs()
    else:
        case.study(source, "spatial", from_lpg=False, day_percent=None, qra=None, events=[BLAST])
        case.run_jobs()


def build(users, seed):
    chance, kind = random.Random(seed), KINDS[seed % len(KINDS)]
    built = Built(world.bare(users, regime=chance.choice(["omgevingswet", "omgevingswet", "old_law"])))
    _source(built, chance, kind)
    case, chosen = built.case, built.case.plan
    if chance.random() < 0.5:
        chosen = case.alternative("Variant")
        if kind in CALCULATED and chance.random() < 0.6:
            case.building(Point(X + 80, Y + 30), "dwelling", chosen.key, dwellings=1)
            case.project.jobs.filter(state="queued").update(state="cancelled")
            built.has_no_result = True
    if kind in CALCULATED:
        with suppress(Refused):
            case.room_map(
                pattern="dwellings", against="orientation_value", fraction=None, situation=chosen.key, source=None
            )
    if built.gaps and chance.random() < 0.35:
        case.state(case.plant, REASON)
        built.gaps, built.caveats = set(), built.caveats | {REASON}
    case.conclude(chosen, "Afweging.", "Conclusie.")
    with suppress(Refused):  # Advice cannot be asked without curves.
        scenario = case.plant.possible_scenarios[0]
        case.ask(case.plant, [scenario])
        case.score(case.plant, scenario, (2, 1, 1, 2), world.REASONS)
        case.sign(case.plant, "Fictief advies.")
        case.decide("leave", "Fictief.")
        case.conclude(chosen, "Afweging.", "Conclusie.")
    return built


def everything(case, users):
    """The text of each page, file and API answer."""
    project, source = case.project, case.plant
    planner, program = world.Browser(users.planner), Caller(users.planner)
    situation = f"?situation={Project.objects.get(pk=project.pk).decided().key}"
    urls = [*map(project.url, PAGES.split()), project.url("advice_source", source.pk), "/monitoring/"]
    urls += [project.url("study", source.pk, study.method) + situation for study in source.studies.all()]
    for url in urls:
        response = planner.get(url)
        assert response.status_code in (200, 403), url
        yield url, world.text_of(response)
    for path in ("verdicts/", "advice/", "threshold/", f"sources/{source.pk}/curves/"):
        response = program.send("GET", f"projects/{project.pk}/{path}")
        assert response.status_code < 500
        yield path, json.dumps(response.json(), ensure_ascii=False)
    with translation.override("en"):
        report = ReportData(Project.objects.get(pk=project.pk))
        for edition in ("motivation", "summary", "advice", "full"):
            tree = document.build(project, blocks_of(report, edition), edition=edition, draw=document.not_drawn)
            yield edition, json.dumps(tree["blocks"], ensure_ascii=False)
        yield "workbook", str(papers.sheets_of(files.render(tree, "xlsx")))


@pytest.mark.parametrize("seed", range(24))
def test_nothing_reassures_without_its_caveat(db, seed):
    users = world.people()
    built = build(users, seed)
    is_blocked = bool(built.gaps or built.has_no_result)
    for place, text in everything(built.case, users):
        if comforts := [comfort for comfort in COMFORTS if comfort in text]:
            # The plan can have a verdict while the alternative that is chosen has none.
            assert not built.gaps, (place, comforts)
            assert not is_blocked or "no verdict" in text or "no valid FN curve" in text, (place, comforts)
            assert not [caveat for caveat in built.caveats if caveat not in text], (place, comforts)
        if place in ("summary", "advice", "full", "workbook", "verdicts/"):
            assert ("There is no verdict yet." in text) == is_blocked, place
            assert built.has_no_result or all(gap in text for gap in built.gaps), place
    missing = ReportData(Project.objects.get(pk=built.case.project.pk)).missing()
    assert bool(missing) == is_blocked, missing
