import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from calculations.checks import InputError, exceeds
from calculations.curves import MAX_POINTS, NO_RISK, Curve, PointError, Shape, summed
from tests.calculations.support import close, curves, falling_points, line, steps


@pytest.mark.parametrize(
    ("n", "on_line", "on_steps"),
    [(1, 1e-4, 1e-4), (2, 1e-4, 1e-4), (20, 1e-6, 1e-8), (200, 1e-8, 1e-8), (200.001, 0, 0)],
)
def test_f_before_between_and_beyond_the_points(n, on_line, on_steps):
    points = (2, 1e-4), (200, 1e-8)  # 20 lies halfway on a log axis
    assert (line(*points).f_at(n), steps(*points).f_at(n)) == close((on_line, on_steps))


def test_f_at_10_follows_the_formula_of_mal_groepsrisico_bijlage_4():
    # log F = log F2 + (log F1 − log F2)(log N2 − 1)/(log N2 − log N1) = −9 + 6 · 2/3 = −5
    assert line((1, 1e-3), (1000, 1e-9)).f_at(10) == close(1e-5)


def test_the_higher_f_holds_at_a_vertical_drop_and_the_line_goes_on_from_the_lower():
    curve = line((10, 1e-5), (20, 1e-7), (20, 1e-5), (2000, 1e-9))
    assert (curve.f_at(20), curve.f_at(200)) == close((1e-5, 1e-8))


@pytest.mark.parametrize(
    ("shape", "points", "kept"),
    [
        ("line", [(50, 1e-7), (2.5, 1e-5)], ((2.5, 1e-5), (50, 1e-7))),
        ("line", [(0, 0), (10, 1e-5), (10, 1e-5), (11, 0)], ((10, 1e-5),)),
        ("line", [(1e-6, 1), (1e6, 1e-100)], ((1e-6, 1), (1e6, 1e-100))),
        ("steps", [(0, 1e-3), (10, 1e-6), (10, 1e-5)], ((10, 1e-5),)),
    ],
    ids=["sorted", "zeros and repeats dropped", "at the limits", "steps merge equal N and drop N = 0"],
)
def test_points_are_tidied(shape, points, kept):
    assert Curve.from_points(shape, points).points == kept


@pytest.mark.parametrize(
    ("point", "cause"),
    [
        *(((20, f), "F must lie between") for f in (1.001, -1e-6, 1e-101, math.nan, math.inf)),
        *(((n, 1e-6), "N must be above 0") for n in (0, -5, 1e6 + 1, math.nan, math.inf)),
        ((20, 2e-5), "F rises from 1e-05 at N = 10 to 2e-05 at N = 20"),
    ],
)
def test_a_bad_point_is_named_by_its_place_in_the_input(point, cause):
    with pytest.raises(PointError, match=cause) as caught:
        line((500, 0), (100, 1e-9), point, (10, 1e-5))
    assert (caught.value.index, caught.value.field) == (2, "points.2")


@pytest.mark.parametrize("points", [[], [(10, 0)], [(10, 1e-5)] * (MAX_POINTS + 1)], ids=["none", "zero", "too many"])
def test_the_number_of_points_is_checked(points):
    with pytest.raises(InputError, match=r"^points: "):
        line(*points)


def test_rounding_noise_is_no_rise():
    assert line((10, 0.3), (20, 0.1 + 0.2)).n_max == 20


@pytest.mark.parametrize(("value", "expected"), [(1, False), (1 + 5e-10, False), (1 + 2e-9, True)])
def test_exceeding_takes_more_than_one_part_in_a_billion(value, expected):
    assert exceeds(value * 1e-12, 1e-12) is expected


def test_the_outline_of_steps_has_a_corner_at_each_drop():
    curve = steps((5, 1e-4), (20, 1e-5), (50, 1e-6))
    assert curve.outline(10) == [(10, 1e-5), (20, 1e-5), (20, 1e-6), (50, 1e-6)]
    assert curve.outline(51) == []


def test_no_risk_has_no_frequency():
    assert (NO_RISK.n_max, NO_RISK.f_at(1), NO_RISK.outline(10)) == (0, 0, [])


def test_scaling_lands_on_round_numbers():
    assert 77 * (10 / 77) < 10
    assert line((77, 4e-6)).scaled(0.5, 10 / 77).points == ((10, 2e-6),)


@pytest.mark.parametrize("field", ["f_factor", "n_factor"])
@pytest.mark.parametrize("factor", [0, 10.5, math.nan])
def test_a_bad_factor_is_refused(field, factor):
    with pytest.raises(InputError, match=f"^{field}: "):
        line((10, 1e-5)).scaled(**{field: factor})


@given(st.sampled_from(Shape), falling_points(), st.data())
def test_the_order_of_the_points_does_not_matter(shape, points, data):
    assert Curve.from_points(shape, data.draw(st.permutations(points))) == Curve.from_points(shape, points)


@given(curves, st.floats(0.1, 2500), st.floats(1, 10))
def test_f_never_rises_with_n(curve, n, factor):
    assert curve.f_at(n * factor) <= curve.f_at(n) * (1 + 1e-12)


def test_curves_are_summed_at_each_n():
    total = summed([steps((10, 3e-6), (50, 1e-6)), steps((20, 5e-7))])
    assert total.points == (close((10, 3.5e-6)), close((20, 1.5e-6)), close((50, 1e-6)))


def test_outcomes_are_summed_from_the_largest_down():
    """Equal N merge, also through rounding noise. Outcomes without deaths or frequency are dropped."""
    outcomes = [(3, 1e-6), (0, 1e-3), (50, 2e-6), ((0.1 + 0.2) * 10, 4e-6), (80, 0), (90, 1e-101)]
    assert Curve.from_outcomes(outcomes).points == (close((3, 7e-6)), close((50, 2e-6)))
    assert Curve.from_outcomes([]) == NO_RISK
