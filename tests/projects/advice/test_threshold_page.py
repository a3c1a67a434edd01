"""With scores Z, B, IC and BC, the threshold is 10^(−5 + ½ ΣS) / N²."""

from projects.advice.sign_off import sign_off_of
from tests import world


def test_it_gives_the_advice_with_its_reason(case, planner):
    # ΣS = 1.6, so 6.31·10⁻⁵ / 50² = 2.52·10⁻⁸; the plan's 4.4·10⁻⁷ is 17 times that.
    text = planner.text(world.signed(case).project.url("threshold"))
    assert "A cost-benefit analysis (MKBA) is advised." in text
    assert "with 50 or more deaths is 17 times the threshold" in text
    assert "No single better score" in text
    assert "from 1·10⁻⁷ per year (all scores 0) to 1·10⁻⁵ (all scores 1)" in text


def test_it_names_the_single_scores_that_would_clear_it(case, planner):
    # 10⁻⁶ at N = 10 needs ΣS = 2. From 1.6: Z +0.5, B +0.7, IC +0.7 or BC +0.5.
    case.curve(case.plant, case.plan, [(10, 1e-6)])
    text = planner.text(world.signed(case).project.url("threshold"))
    assert "Self-reliance (Z) rose from 0.5 to 1, Controllability (B) rose from 0.3 to 1" in text


def test_a_low_curve_needs_no_mkba_unless_the_group_is_too_large(case, planner):
    case.curve(case.plant, case.plan, [(1000, 1e-14)])
    assert "Nothing calls for" in planner.text(world.signed(case).project.url("threshold"))
    case.curve(case.plant, case.plan, [(1001, 1e-14)])
    planner.post(case.project.url("ask", case.plant.pk))
    case.sign(case.plant)
    assert "1,001 lives, more than the region's group size of 1,000" in planner.text(case.project.url("threshold"))


def test_a_special_situation_calls_for_an_mkba(case, planner):
    case.curve(case.plant, case.plan, [(10, 1e-12)])
    case.ask(case.plant, ["bleve"], special=["vulnerable_infrastructure"])
    case.score(case.plant, "bleve", (3, 2, 2, 3), world.REASONS)
    case.sign(case.plant)
    assert "(MKBA) is advised. Fabriek has a special situation." in planner.text(case.project.url("threshold"))


def test_proposed_scores_are_marked_as_not_signed(case, planner):
    world.weighed(world.signed(case))
    planner.save(case.project.url("proposals", case.safer.pk), **{f"{case.plant.pk}_bleve_z": 3})
    text = planner.text(case.project.url("threshold"))
    assert "Veiliger, with proposed scores (not signed) 1 / 0.3 / 0.3 / 0.5 1.1·10⁻⁶" in text  # ΣS = 2.1
    assert sign_off_of(case.plant).is_signed
