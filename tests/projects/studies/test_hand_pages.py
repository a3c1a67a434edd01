"""The example: a room of 4.1·10⁻⁶, of which a plot of 30 persons per ha takes 1.382·10⁻⁶."""

import pytest

from projects.advice.sign_off import sign_off_of
from projects.studies.method import Method
from projects.studies.methods import METHODS
from tests import world


@pytest.fixture
def hand(users):
    case = world.bare(users)
    case.plant = case.source(name="Fabriek", type="establishment")
    case.study(case.plant, "hand-method")
    case.page = case.project.url("study", case.plant.pk, "hand-method")
    case.edit = case.page + "edit/"
    return case


def test_the_worksheet_answers_the_three_questions_and_the_reverse(hand, planner):
    text = planner.text(hand.page)
    # 30 × 4.1 / 1.382 = 89.0 per ha, on 8.378 ha: 745 persons, or 310 dwellings of 2.4.
    for expected in ("From 584 m beyond", "From 291 m beyond", "Step 7 decides", "8.38 30 89 745 310", "unconfirmed"):
        assert expected in text
    assert text.split("This step decides.")[0].rsplit("Step ", 1)[1].startswith("7.")


def test_step_9_says_what_to_do(hand, planner):
    planner.save(hand.edit, existing="residents", a6="1533", a7="3016")
    text = planner.text(hand.page)
    assert "least reliable" in text and "does not rule the plan out" in text and "not allowed" not in text


def test_plots_share_the_room(hand, planner):
    form = world.fields_of(planner.submit(hand.edit, add_row="plots"))
    second = {"r_min": "400", "r_max": "800", "sector_deg": "20", "density_per_ha": "70"}
    planner.save(hand.edit, form, **{f"plots-1-{part}": answer for part, answer in second.items()})
    text = planner.text(hand.page)
    assert "cannot show that the plan fits" in text and "8.38 30 19 " in text and "8.38 70 59 " in text


def test_a_typed_curve_becomes_the_baseline_and_is_followed(hand, planner):
    planner.save(hand.edit, existing="curve", points="1 1e-6\n4 1e-6")
    assert "= 4·10⁻⁶" in planner.text(hand.page)
    hand.curve(hand.plant, hand.baseline, [(1, 1e-6), (7, 1e-6)])
    assert "= 7·10⁻⁶" in planner.text(hand.page)


@pytest.mark.parametrize("r_min", ["5011", "10"])
def test_contours_close_together_give_an_answer(hand, planner, r_min):
    planner.save(hand.edit, r6="5000", r7="", r8="5010", **{"plots-0-r_min": r_min, "plots-0-r_max": "6000"})
    assert "too large to give" in planner.text(hand.page)
    assert planner.get(hand.project.url("draft_pdf")).status_code == 200


@pytest.mark.parametrize(
    ("answers", "field"),
    [
        ({"r8": "90"}, "r8"),
        ({"plots-0-r_max": "300"}, "plots-0-r_max"),
        ({"plots-0-area_m2": "90000"}, "plots-0-area_m2"),
        ({"existing": "residents", "r7": "", "a6": "1"}, "r7"),
        ({"existing": "curve", "points": "1 1e-6\n4 1e-5"}, "points"),
    ],
)
def test_bad_input_names_its_field(hand, planner, answers, field):
    assert list(planner.refusal(hand.edit, **answers)) == [field]


def test_it_goes_on_into_the_advice_the_mkba_and_the_report(hand, planner):
    world.signed(hand)
    assert "is not tested for Fabriek" in planner.text(hand.project.url("threshold"))
    hand.decide("make", "Fictief.")
    hand.start_mkba(base_year=2026, discount_percent=5.5, response_way="none", damage_way="none")
    assert "Expected deaths per year 5.9·10⁻⁶ 7.3·10⁻⁶" in planner.text(hand.project.url("mkba_result"))
    hand.conclude(hand.plan, "Afweging.", "Verantwoord.")
    hand.finalise()
    assert "the plan fits" in planner.text(hand.project.url("version", 1)).split("2 The decision")[1]
    planner.save(hand.edit, **{"plots-0-density_per_ha": "31"})
    assert not sign_off_of(hand.plant).is_signed


def test_losing_the_contours_is_explained(hand, planner):
    planner.save(hand.project.url("source", hand.plant.pk), pr_8="")
    assert "needs the distance to PR 10⁻⁸" in planner.text(hand.page)
    assert not sign_off_of(hand.plant).result.has_basis


def test_a_source_can_go_without_any_calculation(users, planner):
    case = world.bare(users)
    case.plant = case.source(name="Spoor", type="rail")
    planner.save(case.project.url("no_curve", case.plant.pk), no_curve_reason="Drie woningen.")
    world.signed(case).decide("make", "Fictief.")
    case.start_mkba(base_year=2026, discount_percent=5.5, response_way="none", damage_way="none")
    case.effects(case.alternative("Anders"))
    text = planner.text(case.project.url("draft"))
    assert "Drie woningen." in text and "Expected deaths per year unknown unknown unknown" in text


def test_what_the_fire_service_signs_for_is_covered_by_its_signature():
    for method in METHODS.values():
        assert not method.is_signed_for or method.origin or type(method).signed is not Method.signed, method.key
