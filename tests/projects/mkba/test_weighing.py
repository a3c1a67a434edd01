"""Over 20 years at 5.5%, the annuity is 11.950382 and a euro at the end is worth 0.342729."""

import pytest

from projects.advice.assessment import assess_project
from projects.mkba.categories import CATEGORIES
from projects.mkba.weighing import Weighing
from tests import world

ANNUITY, END = 11.950382, 0.342729


def weighing(case):
    return Weighing(case.project, assess_project(case.project))


def close(value):
    return pytest.approx(value, rel=1e-6, abs=0)


def test_a_measure_that_serves_two_sources_counts_once(case, planner):
    road = case.source(name="Weg", type="road")
    for source in (case.plant, road):
        case.curve(source, case.baseline, [(10, 1e-6)], "steps")
        case.curve(source, case.plan, [(20, 1e-6)], "steps")
        world.signed(case, source)
    world.weighed(case)
    planner.save(case.project.url("measure", case.wall.pk), sources=[case.plant.pk, road.pk])
    safer = weighing(case).result.alternatives[2]
    cost = 1_200_000 + 10_000 * ANNUITY
    assert safer.balance == close(-cost)
    assert safer.deaths_per_year == close(1e-5 + 2e-5)  # only the plant's curve is halved
    assert safer.cost_per_death_avoided == close(cost / ANNUITY / 1e-5)


def test_each_measure_has_its_own_residual_value_and_avoided_costs(case, planner):
    world.weighed(world.signed(case))
    roof = {"name": "Dak", "investment": "€ 300,000", "residual_percent": "50%", "avoids_costs": "True"}
    planner.save(case.project.url("measure_add"), **roof, avoided_investment="20000", avoided_annual="1000")
    both = list(case.project.measures.values_list("pk", flat=True))
    planner.save(case.project.url("effects", case.safer.pk), measures=both)
    expected = -1_500_000 + 20_000 - 9_000 * ANNUITY + 150_000 * END
    assert weighing(case).result.alternatives[2].npv.measures == close(expected)


def test_answers_count_only_in_the_way_that_is_chosen(case, planner):
    world.weighed(world.signed(case), damage_way="money", land_way="money")
    planner.save(case.project.url("effects", case.baseline.pk), damage_annual="100")
    planner.save(case.project.url("effects", case.plan.pk), damage_annual="300", contour_area="-50", contour_value="10")
    assert weighing(case).result.alternatives[1].balance == close(-200 * ANNUITY - 500)
    planner.save(case.project.url("mkba_settings"), damage_way="none", land_way="quantity")
    assert weighing(case).result.alternatives[1].balance == 0
    assert "Land freed from the PR 10⁻⁶ contour (m²) −50" in planner.text(case.project.url("mkba_result"))


def test_an_area_needs_its_value_and_own_deaths_need_a_reason(case, planner):
    url = world.weighed(world.signed(case), land_way="money").project.url("effects", case.plan.pk)
    errors = planner.refusal(url, contour_area="100", deaths_per_year="2e-4")
    assert sorted(errors) == ["casualties_note", "contour_value"]
    planner.save(url, deaths_per_year="2e-4", casualties_note="Uit de QRA.")
    assert weighing(case).result.alternatives[1].deaths_per_year == 2e-4


@pytest.mark.parametrize("choice", range(3))
def test_every_question_of_every_way_reaches_the_summary(case, planner, choice):
    world.weighed(world.signed(case))
    ways = {f"{x.key}_way": list(x.questions)[choice % len(x.questions)] for x in CATEGORIES if x.is_optional}
    planner.save(case.project.url("mkba_settings"), **ways)
    assert bool(weighing(case).missing()) == any(way != "none" for way in ways.values())
    for situation in case.project.situations.all():
        url = case.project.url("effects", situation.pk)
        asked = [name for name in planner.get(url).context["form"].fields if name != "measures"]
        planner.save(url, **{name: "worse" if name.endswith("_score") else "7" for name in asked})
    assert not weighing(case).missing()
    text = planner.text(case.project.url("mkba_result"))
    assert "Expected T1 casualties" in text and "Societal disruption +/− − −" in text


def test_an_mkba_may_be_left_against_the_advice_with_a_reason(case, planner):
    url = world.signed(case).project.url("mkba_decision")
    assert list(planner.refusal(url, choice="leave")) == ["reason"]
    planner.save(url, choice="leave", reason="Er is maar één maatregel.")
    case.conclude(case.plan, "Afweging.", "Verantwoord.")
    assert "Er is maar één maatregel." in planner.text(case.project.url("version", case.finalise().number))


def test_the_ranking_is_tried_under_other_rates_and_horizons(case, planner):
    world.weighed(world.signed(case))
    # 100,000 a year is cheaper than the wall over 10 years at any rate, and dearer over 50.
    rent = case.measure([case.plant], name="Huur", investment=0, annual=100_000)
    case.effects(case.alternative("Huren"), [rent])
    ranks = {(x.discount_percent, x.horizon_years): x.ranks for x in weighing(case).variations}
    assert (ranks[5.5, 10], ranks[5.5, 50]) == ((1, 3, 2), (1, 2, 3))
    assert "The ranking by balance is different under" in planner.text(case.project.url("mkba_result"))


def test_an_unconfirmed_rate_says_so(case, planner):
    planner.save(world.weighed(world.signed(case)).project.url("mkba_settings"), discount_percent="2.8")
    assert "The discount rate is unconfirmed." in planner.text(case.project.url("mkba_result"))


def test_damage_that_is_left_empty_is_no_benefit(case, planner):
    world.weighed(world.signed(case), damage_way="money")
    planner.save(case.project.url("effects", case.baseline.pk), damage_annual="500")
    planner.save(case.project.url("effects", case.plan.pk), damage_annual="700")
    _baseline, plan, safer = weighing(case).result.alternatives
    assert (plan.npv.damage, safer.npv.damage) == (close(-200 * ANNUITY), 0)
    assert "In the project situation: € 700" in planner.text(case.project.url("effects", case.safer.pk))
