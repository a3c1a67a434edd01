"""What is not known of a source, its route or its zones never reads as safe."""

import pytest
from shapely import LineString, Point, box

from projects.studies.models import Study
from projects.surroundings.uses import NewObject
from tests import papers, world
from tests.grisk.api.caller import Caller
from tests.projects.studies.gaps import (
    STATION,
    X,
    Y,
    assert_blocked,
    blast,
    finish,
    gaps,
    on_the_map,
    ratio,
    summary,
)
from tests.world import EVERYWHERE


@pytest.mark.parametrize(
    ("west", "east", "left"), [(50, 50, ["short_route"]), (2000, 60, ["route_end"]), (1000, 1000, [])]
)
def test_a_route_must_run_on_past_the_plan(users, planner, west, east, left):
    case = world.bare(users)
    case.plant = case.source(name="Spoor", type="rail")
    case.place(case.plant, LineString([(X - west, Y), (X + east, Y)]))
    case.building(Point(X, Y + 30), "dwelling", dwellings=40)
    case.existing([NewObject(Point(X, Y - 30), "dwelling", dwellings=1)], "Fictief", covered=EVERYWHERE)
    on_the_map(case, case.plant, blast(1e-7))
    assert gaps(case.plant) == left
    if left:
        assert_blocked(case, planner, *left)


def test_a_route_that_stops_short_does_not_show_the_plan_to_lie_outside_its_zones(users, planner):
    case = world.with_curves(users, type="rail")
    case.plant.fire_distance, case.plant.explosion_distance, case.plant.toxic_distance = 30, 100, 0
    case.place(case.plant, LineString([(X - 3000, Y), (X - 150, Y)]))
    case.area("plan", box(X, Y + 10, X + 50, Y + 60))
    text = planner.text(case.project.url("zones"))
    assert "The route as drawn stops 150 m from the plan" in text and "lies outside the zones" not in text


def test_unknown_distances_take_the_worst_and_absent_ones_the_best(users, planner):
    case = world.bare(users)
    case.plant = case.source(name="Station", type="lpg_station")
    case.study(case.plant, "lpg")
    page = case.project.url("study", case.plant.pk, "lpg")
    assert "situation 6C" in planner.text(page) and "worst case" not in planner.text(page)
    planner.save(page + "edit/", absent=[])
    assert "situation 1C" in planner.text(page) and "counts as the worst case" in summary(case, planner)
    # Table 2a: a building of unknown height counts from 20 m, and one of 3 m from 10 m.
    others = ["lpg_dispenser", "petrol_dispenser", "petrol_tanker"]
    planner.save(page + "edit/", absent=others, building_m="18")
    assert "situation 2C" in planner.text(page)
    planner.save(page + "edit/", building_height_m="3")
    assert "situation 6C" in planner.text(page)
    assert "ticked as not there" in planner.refusal(page + "edit/", petrol_tanker_m="9")["petrol_tanker_m"]


def test_distances_that_an_earlier_release_left_empty_keep_their_figures_and_block(users):
    case = world.bare(users)
    case.plant = case.source(name="Station", type="lpg_station")
    case.study(case.plant, "lpg", station={name: value for name, value in STATION.items() if name != "absent"})
    assert ratio(case.plant) == pytest.approx(1.1, rel=0.005) and gaps(case.plant) == ["empty_distances"]
    assert "absent" not in Study.objects.get().data["station"]


def test_without_a_curve_the_threshold_is_not_tested(users, planner):
    case = world.bare(users)
    case.plant = case.source(name="Spoor", type="rail", standard="basisnet", pr_6=0, no_curve_reason="Drie woningen.")
    case.place(case.plant, LineString([(X - 2000, Y), (X + 2000, Y)]))
    case.area("plan", box(X, Y + 100, X + 50, Y + 150))
    finish(case)
    dutch = world.Browser(users.planner, "nl")
    for page in ("project", "threshold", "mkba_decision", "draft"):
        text = dutch.text(case.project.url(page))
        assert "Niet getoetst" in text and "geen aanleiding" not in text, page
    page = papers.pages_of(case.finalise().files.get(edition="summary", format="pdf").content)[0]
    assert "Spoor. Niet getoetst" in page and "Drempelwaarde Niet getoetst" in page
    answer = Caller(users.planner).get(f"projects/{case.project.pk}/threshold/")
    assert (answer["tested"], answer["verdict"]["title"][:10]) == (False, "Not tested")


def test_a_program_does_not_read_a_blocked_threshold_as_passed(users):
    case = world.bare(users)
    case.plant = case.source(name="Station", type="lpg_station")
    case.study(case.plant, "lpg", station={name: value for name, value in STATION.items() if name != "absent"})
    world.signed(case)
    answer = Caller(users.planner).get(f"projects/{case.project.pk}/threshold/")
    assert [(part["mkba_advised"], part["tested"]) for part in (answer, *answer["sources"])] == [(True, False)] * 2


@pytest.mark.parametrize("is_drawn", [False, True])
def test_a_pipeline_with_no_curve_and_no_zones_cannot_be_finalised(users, planner, is_drawn):
    case = world.bare(users)
    case.plant = case.source(name="Leiding", type="pipeline", no_curve_reason="Geen QRA.")
    if is_drawn:
        case.place(case.plant, LineString([(X - 2000, Y), (X + 2000, Y)]))
        case.area("plan", box(X, Y + 90, X + 50, Y + 150))
    assert_blocked(case, planner, "zones")
    statuses = {task.name: task.status for task in planner.get(case.project.get_absolute_url()).context["tasks"]}
    assert (statuses["Answer"], statuses["Justification"]) == ("next", "closed")


@pytest.mark.parametrize("regime", ["omgevingswet", "old_law"])
@pytest.mark.parametrize(("distance", "has_caveat"), [(100, True), (115, False)])
def test_building_inside_the_former_lpg_distance_is_a_caveat(users, planner, regime, distance, has_caveat):
    case = world.bare(users, regime=regime)
    case.plant = case.source(name="Station", type="lpg_station", x=X, y=Y)
    case.building(Point(X + distance, Y), "dwelling", dwellings=4)
    case.existing([NewObject(Point(X, Y + 120), "dwelling", dwellings=1)], "Fictief", covered=EVERYWHERE)
    case.study(case.plant, "lpg", objects=[], from_map=True)
    for text in (summary(case, planner), planner.text(case.project.get_absolute_url())):
        assert ("lies within 110 m of the fill point" in text and "unless that is secured" in text) == has_caveat
    # The Revi of 2016 has the Bal's 40 m, so the old law puts no dwelling over the limit here.
    assert "too near" not in planner.text(case.project.url("zones")) and not gaps(case.plant)
