"""What the Bkl makes of the source itself: that it was already lawful, and its part of annex VII."""

import pytest
from shapely import Point

from projects.reports.checklist.articles import articles_of
from projects.reports.checklist.prose import choices
from projects.reports.project_data import ProjectData
from tests import world
from tests.projects.surroundings.conftest import X, Y, at
from tests.projects.surroundings.test_articles import NO, building, in_english, said  # noqa: F401

ZONES = {"pr_6": 100, "fire_distance": 150, "explosion_distance": 250, "toxic_distance": 400}
SPARED = "does not apply to what was already lawful"


def around(users, decision="omgevingsplan", regime="omgevingswet", **source):
    case = world.bare(users, decision=decision, regime=regime)
    case.plant = case.source(**{"name": "Fabriek", "type": "establishment", "x": X, "y": Y, **ZONES, **source})
    return case


def lapsed(case):
    article, _sources = articles_of(ProjectData(case.project.afresh()))[0]
    return {part.number.split(",")[0] for part in article.parts if part.lapsed}


@pytest.mark.parametrize(
    ("decision", "east", "exception", "articles"),
    [
        pytest.param("permit", 200, "lawful", {"5.2", "5.15"}, id="5.3a(1) and 5.15a(1)a"),
        pytest.param("permit", 200, "lawful_2025", {"5.15"}, id="5.15a(2)a"),
        pytest.param("permit", 200, "", set(), id="not stated"),
        pytest.param("omgevingsplan", -5, "lawful", {"5.2", "5.15"}, id="a plan for the source"),
        pytest.param("omgevingsplan", 200, "lawful", set(), id="a plan beside it"),
    ],
)
def test_a_lawful_activity_is_spared_only_in_a_decision_about_it(users, decision, east, exception, articles):
    case = around(users, decision, exception=exception)
    case.area("plan", at(east, -5))
    assert lapsed(case) == articles and (SPARED in said(case)) == bool(articles) and "article 5.14" in said(case)


@pytest.mark.parametrize("change", ["dwelling", "higher risk", "second source"])
def test_nothing_new_is_spared(users, change):
    case = around(users, "permit", exception="lawful")
    case.area("plan", at(-5, -5))
    if change == "dwelling":
        building(case, 200, 0)
    elif change == "higher risk":
        case.curve(case.plant, case.baseline, [[10, 1e-7], [100, 1e-9]])
        case.curve(case.plant, case.plan, [[10, 2e-7], [100, 1e-9]])
    else:
        case.source(name="Depot", type="establishment", x=X + 200, y=Y, **ZONES)
    assert not lapsed(case) and SPARED not in said(case) and "must take account" in said(case)


def test_the_planner_states_it_and_the_report_prints_it(users, planner):
    case = around(users, "permit")
    case.area("plan", at(-5, -5))
    field, url = f"source_{case.plant.pk}", case.project.url("legal_exceptions")
    assert field in planner.refusal(url, **{field: "listed"})
    planner.save(url, **{field: "lawful"})
    for page in ("project_answer", "draft"):
        assert "5.15a" in planner.text(case.project.url(page))


@pytest.mark.parametrize(
    ("source", "holds"),
    [
        ({"exception": "listed"}, True),
        ({}, False),
        ({"exception": "listed", "type": "lpg_station"}, False),
        ({"exception": "listed", "type": "categorial"}, False),
        ({"exception": "listed", "standard": "propane_5_few"}, False),
    ],
)
def test_5_16_lifts_nothing_without_a_listed_activity(users, source, holds):
    case = around(users, **source)
    case.area("risk_area", Point(X, Y).buffer(120))
    building(case, 50, 0, exception="needed")
    text = said(case)
    assert (NO in text) == ("must take account" in text) == ("has not been established" in text) == (not holds)


def test_5_16_leaves_a_route_its_limit_and_lets_it_cross(route):
    case = route(standard="basisnet", pr_6=20)
    case.source(name="Fabriek", type="establishment", x=X, y=Y, exception="listed", **ZONES)
    case.area("risk_area", Point(X, Y).buffer(120))
    building(case, 0, 50, exception="needed")
    assert NO not in said(case) and "must take account" not in said(case)
    building(case, 0, 10, exception="needed")
    assert NO in said(case)


def test_5_16_holds_on_the_boundary_for_a_site_outside_too(users):
    case = around(users)
    case.area("risk_area", at(90, -50, 100))
    building(case, 0, 200)
    assert NO in said(case) and "from outside" in said(case)


@pytest.mark.parametrize(
    ("source", "is_said", "is_assumed"),
    [({}, True, True), ({"type": "lpg_station"}, True, False), ({"standard": "propane_5_few"}, False, False)],
)
def test_5_9_names_the_outdoor_site_for_listed_parts(users, source, is_said, is_assumed):
    case = around(users, **source)
    case.area("plan", at(90, 0, 60))
    building(case, 130, 0, "school")
    assert ("outdoor site" in said(case), "out of caution" in said(case)) == (is_said, is_assumed)


@pytest.mark.parametrize(("decision", "is_permit"), [("omgevingsplan", False), ("bopa", True), ("permit", True)])
def test_5_14_gives_the_designation_and_its_boundary_to_the_omgevingsplan(users, decision, is_permit):
    case = around(users, decision)
    building(case, 200, 0, "school")
    data = ProjectData(case.project.afresh())
    text = str(choices.voorschriftengebied(data, [case.plant]))
    assert "geometric boundary" in text
    assert ("does not itself designate" in text) == ("does not itself designate" in said(case)) == is_permit
    assert ("does not rest on article 5.15" in str(choices.protection(data, [case.plant]))) == is_permit
