"""A source with a model is calculated without a form, and a pipeline's upper bound is never shown as the risk.

By hand: all die within 180 m of a rupture of 36 inches. A point 90 m from the pipe lies within that distance of
2·√(180² − 90²) = 312 m of pipe. With N persons there by day (44% of the time), F(N) = 0.312 · 0.44 · f = 0.137 f, and
the ratio to 10⁻²/N² is 13.7 f N². The accident points lie 25 m apart, which may shift that by 5%.
"""

import json

import pytest
from django.utils import translation
from shapely import LineString, Point, box

from projects.advice import signing_page
from projects.advice.sign_off import sign_off_of
from projects.common.blocks import MapFigure, Paragraph
from projects.common.errors import Refused
from projects.dossiers.models import Project
from projects.monitoring.models import Level
from projects.reports.data import ReportData
from projects.sources.actions import save_source
from projects.studies import actions
from projects.studies.accident import Accident, Ring
from projects.studies.accident_pictures import by_scenario, scene_of, sentence
from projects.studies.methods import METHODS
from projects.studies.source_results import result_of
from projects.studies.spatial.method import current_run_inputs
from projects.surroundings.uses import NewObject
from tests import world
from tests.grisk.api.caller import Caller

X, Y = 155_000, 463_000
PIPE = {"model": "gas-pipeline", "diameter_inch": 36, "pressure_bar": 66.2}
RAIL = {"model": "rail", "amounts": {"A": 4000, "B2": 2000, "C3": 1000}}


@pytest.fixture(autouse=True)
def in_english():
    with translation.override("en"):
        yield


@pytest.fixture
def users(db):
    return world.people()


def beside(users, model, persons=400, half=1500, covered=world.EVERYWHERE, **details):
    case = world.bare(users)
    case.existing([NewObject(Point(X + 900, Y + 300), "dwelling", dwellings=1)], "Fictief", covered)
    case.school = case.building(Point(X, Y + 90), "school", day=persons, night=0)
    case.plant = case.source(
        name="Bron",
        type="rail" if model["model"] == "rail" else "gas_pipeline",
        details={"model": model, **details},
        shape=LineString([(X - half, Y), (X + half, Y)]).wkb,
    )
    case.run_jobs()
    return case


def now(case):
    return result_of(Project.objects.get(pk=case.project.pk).sources.get())


def sentences(result, situation):
    pictures = by_scenario(scene_of(result, situation))
    return {key: " ".join(row.text for row in blocks if isinstance(row, Paragraph)) for key, blocks in pictures.items()}


def test_a_pipe_with_a_frequency_gets_its_curve_unasked(users):
    case = beside(users, PIPE | {"frequency": 1e-6})
    result = now(case)
    assert result.comparison.plan.figures.max_ratio == pytest.approx(13.7e-6 * 400**2, rel=0.05)
    assert "indicative" in str(result.verdict()) and Level.objects.get().is_indicative


def test_an_upper_bound_above_the_orientation_value_is_nowhere_shown(users):
    case = beside(users, PIPE, no_contour=True)
    result = now(case)
    bound = result.bounding_study.upper_bound(case.plan)
    assert bound.critical_frequency == pytest.approx(1 / (13.7 * 400**2), rel=0.05, abs=0)
    assert result.is_untested and "about 400 lives" in str(result.verdict())
    assert not (case.plant.curves.exists() or Level.objects.exists() or current_run_inputs(case.project))
    with pytest.raises(Refused):
        actions.use_for_curves(users.planner, METHODS["spatial"], case.plant)

    case.ask(case.plant, ["jet_fire"])
    case.score(case.plant, "jet_fire", (2, 1, 1, 2), world.REASONS)
    case.sign(case.plant)
    case.decide("leave", "Fictief.")
    case.conclude(case.plan, "Afweging.", "Conclusie.")
    assert not ReportData(Project.objects.get(pk=case.project.pk)).missing()
    planner, url = world.Browser(users.planner), case.project.url
    urls = [*map(url, ("project", "curves", "threshold", "room", "draft")), url("study", case.plant.pk, "spatial")]
    texts = [planner.text(address) for address in urls]
    texts.append(json.dumps(Caller(users.planner).send("GET", f"projects/{case.project.pk}/verdicts/").json()))
    assert not [text for text in texts if "times the orientation value" in text]
    assert "Within 180 m everyone dies" in texts[4] and "Up to 430 m" in texts[5]


@pytest.mark.parametrize("no_contour", [True, False])
def test_a_low_upper_bound_settles_the_matter_only_without_a_contour(users, no_contour):
    result = now(beside(users, PIPE, persons=50, no_contour=no_contour))
    assert result.verdict().title.startswith("The group risk is at most" if no_contour else "Not tested")
    assert result.has_basis and not result.is_blocked() and result.is_untested != no_contour


def test_a_pipe_whose_frequency_is_withdrawn_loses_its_curves(users):
    case = beside(users, PIPE | {"frequency": 1e-6})
    case.plant.details = {"model": PIPE}
    save_source(users.planner, case.plant)
    assert not case.plant.curves.exists()
    case.plant.details = {}
    save_source(users.planner, case.plant)
    assert not case.plant.studies.exists()


def test_the_curves_of_a_qra_stay(users):
    case = world.with_curves(users, type="rail")
    case.plant.details = {"model": RAIL}
    save_source(users.planner, case.plant)
    assert {entry.origin for entry in case.plant.curves.all()} == {"typed"}


def test_an_alternative_changes_the_input_of_the_model(users):
    case = beside(users, {"model": "rail", "amounts": {"A": 4000}})
    slower, planner = case.alternative("Langzamer"), world.Browser(users.planner)
    planner.save(case.project.url("study_edit", case.plant.pk, "spatial"), **{f"low_speed_{slower.key}": "True"})
    case.run_jobs()
    ratios = [now(case).comparison.of(situation).figures.max_ratio for situation in (case.plan, slower)]
    assert ratios[1] / ratios[0] == pytest.approx(1.364 * 0.00079 / (2.772 * 0.0028), rel=1e-6)


def test_a_long_railway_is_calculated_around_the_plan_with_one_density_beyond(users):
    case = beside(users, RAIL, half=15_000, covered=box(X - 1500, Y - 400, X + 1500, Y + 400))
    assert current_run_inputs(case.project)[0].accidents.route.length == pytest.approx(2000)
    (gap,) = now(case).every_gap()
    assert "a density will do" in gap.text
    world.Browser(users.planner).save(gap.statement_url, answer="estimate", density="300")
    case.run_jobs()
    result = now(case)
    assert not result.is_blocked() and "spread evenly from a density" in str(result.verdict())
    told = sentences(result, case.plan)
    assert "about 400 lives by day" in told["bleve"] and "round distances" in told["toxic_gas"]
    assert "414" not in told["toxic_gas"] and "828" not in told["toxic_gas"]
    assert "times the orientation" in world.Browser(users.planner).text(case.project.url("object", case.school.pk))


def test_the_signed_page_keeps_its_picture(users):
    case = beside(users, PIPE | {"frequency": 1e-6})
    case.ask(case.plant, ["jet_fire"])
    page = json.loads(json.dumps(signing_page.take(sign_off_of(now(case).source))))
    case.project.population.all().delete()
    (view,) = [block.map for block in signing_page.blocks(page) if isinstance(block, MapFigure)]
    assert "about 400 lives" in view.alt and "New" in [layer.name for layer in view.layers]


def test_the_lpg_steps_without_a_map_give_a_sentence(users):
    case = world.bare(users)
    case.study(case.source(name="Station", type="lpg_station"), "lpg")
    assert "about 260 lives" in sentences(now(case), case.plan)["bleve"]  # The publication's table 7.
    pictures = by_scenario(scene_of(now(case), case.plan))
    assert not [block for block in pictures["bleve"] if isinstance(block, MapFigure)]


def test_an_entered_event_strikes_in_its_worst_direction(users):
    case = world.bare(users)
    case.building(Point(X + 80, Y), "office", day=30, night=0)
    case.building(Point(X - 80, Y), "office", day=20, night=0)
    source = case.source(name="Fabriek", type="establishment", x=X, y=Y)
    jet = {"name": "Fakkel", "presence": ["baseline", "plan"], "frequency": 1e-6, "table": [[100, 1, 1]]}
    case.study(source, "spatial", events=[jet | {"sector_deg": 20}])
    case.run_jobs()
    text = sentences(now(case), case.plan)[""]
    assert "about 30 lives by day" in text and "everyone dies, and 30 people stay there" in text


def test_a_ring_counts_only_those_outside_the_rings_inside_it():
    rings = [Ring(kind="all", radius_m=180, persons=385), Ring(kind="some", radius_m=430, persons=557)]
    with translation.override("en"):
        text = sentence(Accident(rings=rings, deaths=400, period="day"))
    assert "385 people stay there" in text and "172 people stay in that ring" in text
