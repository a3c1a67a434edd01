from datetime import date

import pytest
from django.template.loader import render_to_string
from django.utils import translation
from shapely import LineString, Point, box

from projects.nearby import areas
from projects.nearby.actions import add_found, fetch_around_plan
from projects.nearby.record import search_sentences
from projects.nearby.results import found_sources
from projects.regions import public_maps
from projects.sources.actions import save_source
from projects.sources.models import Source
from projects.surroundings import actions
from projects.surroundings.uses import NewObject, Use
from tests import world
from tests.projects.transfer import support
from tests.registers import COUNTED, STATION, X, Y, building


@pytest.fixture(autouse=True)
def switched_on(owner, stand_in):
    public_maps.choose(owner, True)
    with translation.override("en"):
        yield


def fetched(users, project):
    fetch_around_plan(users.planner, project)
    world.run_jobs()
    return found_sources(project)


def sentences(project):
    return " ".join(search_sentences(project.afresh())).replace("\xa0", " ")


def add_station(users, project, x, y):
    save_source(users.planner, Source(project=project, name=f"LPG {x}", type="lpg_station", x=x, y=y))
    world.run_jobs()


def test_sources_are_offered_and_the_search_is_kept(users, project):
    assert found_sources(project).state == "not_searched" and "No search" in sentences(project)
    fetch_around_plan(users.planner, project)
    assert found_sources(project).state == "busy"
    outcome = fetched(users, project)
    (station,) = outcome.candidates
    assert (outcome.state, station.entry.name, station.distance, project.jobs.count()) == ("done", STATION, 60, 2)
    assert "1,500 m around the plan" in sentences(project)
    assert f"{STATION} (60 m) was not taken" in sentences(project)
    add_found(users.planner, project, {station.key: ""})
    assert not found_sources(project).candidates and f"{STATION} (60 m) was taken" in sentences(project)
    assert sentences(support.imported(users.planner, support.exported(users.planner, project))) == sentences(project)


def test_a_search_does_not_hold_for_a_plan_that_moved(users, project):
    fetched(users, project)
    project.areas.update(shape=box(X + 400, Y, X + 420, Y + 20).wkb)
    assert found_sources(project).state == "not_searched" and "another outline" in sentences(project)
    assert fetched(users, project).candidates[0].distance == 362  # It lies 360 m west and 40 m south.


def test_the_buildings_follow_the_sources_and_count_once(users, project, stand_in):
    stand_in.buildings += [building(100, X - 140, Y + 60), building(101, X - 160, Y + 60)]
    fetched(users, project)
    assert 0 < project.population.count() < COUNTED
    add_station(users, project, X, Y + 60)
    assert project.population.count() == COUNTED + 1
    assert areas.without_population(project, Point(X, Y + 60).buffer(150)).is_empty
    actions.delete_batch(users.planner, project, "bag", "BAG")
    fetched(users, project)
    assert not project.population.exists()


def test_a_building_that_was_drawn_does_not_come_twice(users, project):
    drawn = [NewObject(Point(X - 48, Y + 20), Use.DWELLING, dwellings=1)]
    actions.add_objects(users.planner, project, drawn, ["baseline", "plan"], "", date(2026, 1, 1), "")
    add_station(users, project, X, Y + 60)
    assert not project.jobs.filter(kind="bag_around").exists()
    fetched(users, project)
    assert project.population.count() == COUNTED


def test_a_failure_shows_and_can_be_tried_again(users, project, stand_in, planner):
    stand_in.mode = "error"
    outcome = fetched(users, project)
    page = render_to_string("nearby/state.html", {"nearby": outcome, "project": project, "rights": {"edit": True}})
    assert "did not succeed" in page and "were not fetched" in page and project.url("nearby_fetch") in page
    assert "no further source" not in page and "No search" in sentences(project) and not project.coverage.exists()
    stand_in.mode = "normal"
    assert fetched(users, project).state == "failed"
    planner.post(project.url("nearby_fetch"))
    world.run_jobs()
    outcome = found_sources(project)
    assert outcome.state == "done" and not outcome.buildings_job and project.population.exists()


def test_no_buildings_come_unasked_into_a_signed_project(users):
    case = world.with_curves(users)
    case.project.areas.create(kind="plan", shape=box(X, Y, X + 20, Y + 20).wkb)
    world.signed(case)
    assert fetched(users, case.project).state == "done" and not case.project.population.exists()


def test_the_distance_follows_the_sources(users, project, planner):
    add_station(users, project, X, Y)
    assert planner.form(project.url("bag_fetch"))["reach"] in ("150", ["150"])
    route = Source(project=project, name="Route", type="pipeline", fire_distance=400)
    route.place(LineString([(X - 9000, Y), (X + 9000, Y)]))
    save_source(users.planner, route)
    area = areas.where_buildings_matter(project.afresh(), areas.plan_hull(project))
    assert area.covers(Point(X + 1000, Y + 390)) and not area.intersects(Point(X + 2000, Y))
