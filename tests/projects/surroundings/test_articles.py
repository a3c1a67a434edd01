"""Each article of the Bkl and the Bbl that grisk applies, with its exceptions."""

import pytest
from django.utils import translation
from shapely import Point

from projects.advice.sign_off import sign_off_of
from projects.law import asks, bkl
from projects.studies.legal_test import law_asks, legal_verdict, voorschriftengebieden
from projects.studies.source_results import source_results
from projects.surroundings.models import fingerprint
from projects.surroundings.project_map import ProjectMap
from tests import world
from tests.projects.surroundings.conftest import X, Y, at

NO, CONDITIONS = "No, the Bkl does not allow", "Yes, but the law sets conditions."
PIPE = {"model": {"model": "gas-pipeline", "diameter_inch": 12, "pressure_bar": 40}, "no_contour": True}


@pytest.fixture(autouse=True)
def in_english():
    with translation.override("en"):
        yield


def said(case):
    project = case.project.afresh()
    project_map = ProjectMap(project)
    verdict = legal_verdict(project_map, source_results(project), case.plan)
    return " ".join([str(verdict), *law_asks(project_map, case.plan)])


def designations(case):
    return {area.kind: area for area in voorschriftengebieden(ProjectMap(case.project.afresh()), case.plan)}


def building(case, east, north, use="dwelling", exception="", presence="plan", **more):
    return case.building(at(east, north, 2), use, presence, day=5, night=5, exception=exception, **more)


@pytest.fixture
def plant(users):
    case = world.bare(users, decision="omgevingsplan")
    zones = {"pr_5": 30, "pr_6": 100, "fire_distance": 150, "explosion_distance": 250, "toxic_distance": 400}
    case.plant = case.source(name="Fabriek", type="establishment", x=X, y=Y, **zones)
    return case


@pytest.mark.parametrize(
    ("east", "use", "exception", "is_barred"),
    [
        pytest.param(50, "dwelling", "", True, id="5.7"),
        pytest.param(50, "dwelling", "tied", False, id="5.5"),
        pytest.param(50, "school", "tied", True, id="5.5 not very vulnerable"),
        pytest.param(50, "dwelling", "temporary", False, id="5.10"),
        pytest.param(20, "dwelling", "temporary", True, id="5.10 not inside PR 1e-5"),
        pytest.param(50, "school", "temporary", True, id="5.10 not very vulnerable"),
        pytest.param(50, "dwelling", "permitted", True, id="5.15a lifts no limit"),
        pytest.param(50, "care", "once_limited", False, id="5.3a(4)"),
        pytest.param(50, "meeting", "once_limited", False, id="5.3a(3)"),
        pytest.param(50, "dwelling", "once_limited", True, id="5.3a(4) not a dwelling"),
        pytest.param(50, "dwelling", "beside_tunnel", True, id="5.7(3) not by a site"),
    ],
)
def test_the_limit_and_its_exceptions(plant, east, use, exception, is_barred):
    building(plant, east, 0, use, exception)
    assert (NO in said(plant)) == is_barred


def test_5_10_needs_a_known_contour(site):
    building(site, 50, 0, exception="temporary")
    assert NO in said(site)


def test_5_11_asks_reasons_unless_there_is_a_tie(plant, planner):
    shed = building(plant, 50, 0, "industry")
    assert CONDITIONS in said(plant) and "article 5.11" in said(plant)
    planner.save(plant.project.url("legal_exceptions"), **{f"object_{shed.pk}": "tied"})
    assert "article 5.11" not in said(plant) and "(Bkl 5.5)" in said(plant)


@pytest.mark.parametrize(("standard", "is_barred"), [("basisnet", False), ("", True)])
def test_5_3a_spares_what_stood_by_the_basisnet_in_2015(route, standard, is_barred):
    case = route(standard=standard, pr_6=20)
    case.area("plan", at(0, 10))
    building(case, 1, 12, exception="present_2015", presence="baseline plan")
    assert (NO in said(case)) == is_barred


@pytest.mark.parametrize(
    ("water", "is_barred"),
    [("Waal", False), ("Amsterdam-Rijnkanaal", True), ("Lekkanaal", True), ("Kanaal Gent - Terneuzen", True)],
)
def test_5_7_and_5_11a_set_no_limit_along_inland_waters(route, water, is_barred):
    case = route("water", details={"basisnet": [water]}, pr_6=20)
    building(case, 0, 10)
    building(case, 20, 10, "industry")
    text = said(case)
    assert (NO in text) == ("needs reasons" in text) == is_barred == ("an inland waterway" not in text)


@pytest.mark.parametrize(
    ("pr_6", "north", "use", "exception", "says", "is_said"),
    [
        pytest.param(40, 30, "school", "beside_tunnel", NO, False, id="5.7(3)a"),
        pytest.param(40, 0, "school", "closed_tunnel", NO, False, id="5.7(3)b"),
        pytest.param(40, 0, "school", "beside_tunnel", NO, True, id="above is not beside"),
        pytest.param(40, 30, "industry", "beside_tunnel", "needs reasons", False, id="5.11a(2)"),
        pytest.param(0, 0, "dwelling", "", NO, False, id="no limit"),
        pytest.param(0, 0, "dwelling", "open_tunnel", NO, True, id="5.8(4)"),
        pytest.param(0, 0, "industry", "open_tunnel", "needs reasons", True, id="5.11a(3)"),
        pytest.param(2, 8, "dwelling", "", NO, True, id="5.8(3) on a motorway of 25 m"),
        pytest.param(2, 13, "dwelling", "", NO, False, id="5.8(3) beside it"),
    ],
)
def test_tunnels_and_the_full_width(route, pr_6, north, use, exception, says, is_said):
    case = route("road", standard="basisnet", pr_6=pr_6)
    building(case, 0, north, use, exception)
    assert (says in said(case)) == is_said


def test_5_9_counts_the_outdoor_site_of_a_school(plant):
    plant.area("plan", at(90, 0, 60))
    building(plant, 130, 0, "school")
    assert CONDITIONS in said(plant) and "article 5.9, paragraph 2" in said(plant)
    building(plant, 95, 0, "school", name="Schoolplein")
    assert NO in said(plant) and "Schoolplein is vulnerable" in said(plant)


def test_5_14_is_mandatory_only_under_the_very_vulnerable_building(plant):
    plant.area("plan", at(160, 0, 40))
    building(plant, 170, 0)
    assert "unless it decides" in said(plant) and designations(plant)["explosion"].mandatory_area.is_empty
    building(plant, 180, 0, "childcare")
    [explosion] = designations(plant).values()
    assert "must be designated" in said(plant) and explosion.sources == [plant.plant]
    assert (explosion.area.area, explosion.mandatory_area.area) == (1600, 4)


def test_5_14_leaves_no_choice_where_a_national_rule_holds(route):
    case = route("road", details={"basisnet": ["Nh1"]})
    building(case, 0, 30)
    assert "cannot waive" in said(case)
    assert {kind: area.is_national for kind, area in designations(case).items()} == {"fire": True, "explosion": False}


@pytest.mark.parametrize(("exception", "says"), [("", "It does so in any case"), ("permitted", "does not apply")])
def test_5_15_and_what_was_already_permitted(plant, exception, says):
    building(plant, 200, 0, exception=exception)
    assert says in said(plant) and "article 5.14" in said(plant)


@pytest.mark.parametrize(
    ("use", "exception", "is_barred"),
    [
        ("dwelling", "", True),
        ("dwelling", "needed", False),
        ("dwelling", "before_area", True),
        ("industry", "before_area", False),
        ("school", "needed", True),
    ],
)
def test_5_17_says_what_a_risicogebied_allows(plant, use, exception, is_barred):
    plant.area("risk_area", Point(X, Y).buffer(120))
    plant.project.sources.update(exception="listed")
    building(plant, 50, 0, use, exception)
    text = said(plant)
    assert (NO in text) == is_barred and "article 5.7" not in text and "must take account" not in text


def test_5_16_sets_the_limit_on_the_boundary(plant):
    plant.area("risk_area", Point(X, Y).buffer(80))
    building(plant, 200, 0)
    assert NO in said(plant) and "reaches beyond the risicogebied" in said(plant)


@pytest.mark.parametrize(
    ("use", "exception", "is_barred"),
    [
        ("dwelling", "", True),
        ("dwelling", "tied", True),
        ("dwelling", "pipeline_tie", False),
        ("care", "pipeline_tie", True),
    ],
)
def test_5_19_allows_only_a_tie_with_the_pipeline(route, use, exception, is_barred):
    case = route("gas_pipeline", details=PIPE)
    building(case, 0, 1, use, exception)
    assert (NO in said(case)) == is_barred and "article 5.19" in said(case)


def test_the_checklist_asks_about_the_strip_only_where_it_is_touched():
    assert [bkl.article("bopa", False, touches).parts[-1].number for touches in (True, False)] == ["5.19", "5.15"]


@pytest.mark.parametrize(("east", "use", "says"), [(200, "industry", "4.90"), (300, "dwelling", "4.124")])
def test_what_the_bbl_leaves_out_or_asks_anyway(plant, east, use, says):
    building(plant, 500, 0)
    assert says not in said(plant)
    building(plant, east, 0, use)
    assert says in said(plant)


def test_8_0b_refuses_a_bopa_that_breaks_a_rule():
    facts = asks.Facts.of_one_use({"pr_6", "fire"}, "vulnerable", is_bopa=True)
    assert NO in asks.may_be_built(facts).title and "must be refused" in " ".join(asks.what_it_asks(facts))
    assert "must be refused" not in " ".join(asks.what_it_asks(asks.Facts.of_one_use({"pr_6"}, "vulnerable")))


@pytest.mark.parametrize("decision", ["omgevingsplan", "bopa"])
def test_the_new_decisions_cannot_go_with_the_old_law(plant, planner, decision):
    errors = planner.refusal(plant.project.url("project_edit"), decision=decision, regime="old_law")
    assert "only under the Omgevingswet" in errors["regime"]


def test_the_old_law_gets_no_exception_of_the_bkl(route):
    case = route("road", "old_law", pr_6=40)
    building(case, 0, 30, exception="beside_tunnel")
    assert "Probably not" in said(case)


def test_a_ground_whose_conditions_fail_is_refused(plant, planner):
    name = f"object_{building(plant, 50, 0, 'school').pk}"
    assert name in planner.refusal(plant.project.url("legal_exceptions"), **{name: "tied"})


@pytest.mark.parametrize("change", ["exception", "risk_area", "listed"])
def test_the_signature_covers_an_exception_and_a_risicogebied(plant, planner, change):
    house = building(plant, 50, 0)
    assert house.fingerprint == fingerprint({key: value for key, value in vars(house).items() if key != "exception"})
    for situation in (plant.baseline, plant.plan):
        plant.curve(plant.plant, situation, world.BASELINE)
    if change == "listed":
        plant.area("risk_area", Point(X, Y).buffer(120))
    world.signed(plant)
    before = sign_off_of(plant.plant).snapshot
    if change == "exception":
        planner.save(plant.project.url("legal_exceptions"), **{f"object_{house.pk}": "tied"})
    elif change == "listed":
        planner.save(plant.project.url("legal_exceptions"), **{f"source_{plant.plant.pk}": "listed"})
        assert sign_off_of(plant.plant.project.afresh().sources.get()).snapshot["source"]["exception"] == "listed"
    else:
        plant.area("risk_area", Point(X, Y).buffer(120))
    assert "exception" not in before["source"] and ("risk_areas" in before) == (change == "listed")
    assert sign_off_of(plant.plant).snapshot != before
