import math
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from calculations.curves import NO_RISK
from calculations.fn_curve import Kind, assess, orientation_value, pll
from tests.calculations.support import close, curves, falling_points, line, steps

ESTABLISHMENT, TRANSPORT = Kind.ESTABLISHMENT, Kind.TRANSPORT


@pytest.mark.parametrize(("times", "exceeded"), [(1, False), (10, True)])
def test_the_published_indicators(times, exceeded):
    """Vijgen, Indicator hoogte groepsrisico: the orientation value gives 1, and ten times it gives 10."""
    figures = assess(ESTABLISHMENT, line((10, times * 1e-5), (1000, times * 1e-9)))
    assert (figures.indicator, figures.max_ratio) == close((times, times))
    assert (figures.exceeds, figures.max_ratio_n) == (exceeded, 10)


def test_the_published_largest_ratio():
    """Indicator hoogte groepsrisico, fig. 1: 17 times at N = 800. The other points are made up."""
    figures = assess(ESTABLISHMENT, line((10, 1e-5), (800, 2.65625e-8), (900, 1e-9)))  # 17 · 10⁻³ / 800²
    assert (figures.max_ratio, figures.max_ratio_n) == close((17, 800))


@pytest.mark.parametrize(
    ("kind", "n", "f"), [(ESTABLISHMENT, 100, 1e-7), (TRANSPORT, 10, 1e-4), (TRANSPORT, 1e3, 1e-8)]
)
def test_the_orientation_value(kind, n, f):
    assert orientation_value(kind, n) == close(f)


@pytest.mark.parametrize(
    ("kind", "curve", "expected"),
    [
        (ESTABLISHMENT, line((10, 1e-4), (1e4, 1e-10)), 12.5),  # ½ · 10 · 2.5 decades down to the floor
        (TRANSPORT, line((10, 1e-4), (1e4, 1e-10)), 1),  # 1/2.5 · 1 · 2.5 decades
        (ESTABLISHMENT, line((1, 1e-3), (100, 1e-7)), 0.5),  # on the OW for one decade from N = 10
        # A flat F gives ½ · 10³ F · (N₂² − N₁²) / (2 ln 10).
        (ESTABLISHMENT, line((100, 1e-6)), 9.9 / (4 * math.log(10))),
        (ESTABLISHMENT, steps((20, 1e-5), (50, 1e-6), (900, 1e-10)), (3 + 2.1) / (4 * math.log(10))),
        (ESTABLISHMENT, line((100, 1e-9)), 0.0099 / (4 * math.log(10))),  # on the floor still counts
        (ESTABLISHMENT, line((100, 9e-10)), 0),
        (ESTABLISHMENT, line((10, 1e-3)), 0),  # no width
    ],
)
def test_the_indicator(kind, curve, expected):
    assert assess(kind, curve).indicator == close(expected)


@pytest.mark.parametrize(
    ("curve", "ratio", "n"),
    [
        (line((1, 1e-2), (100, 1e-7), (200, 1e-9)), math.sqrt(10), 10),  # F(10) = 10^−4.5
        (steps((1, 1e-2), (100, 1e-8)), 0.1, 100),
        (line((50, 8e-7), (50, 1e-8), (60, 1e-8)), 2, 50),  # 8·10⁻⁷ · 50² · 10³
        (line((10, 1e-5), (1e5, 1e-12)), 10, 1e5),  # the floor of the indicator does not hold here
        (line((1, 0.1), (9.99, 0.01)), 0, None),
    ],
)
def test_the_largest_ratio(curve, ratio, n):
    figures = assess(ESTABLISHMENT, curve)
    assert (figures.max_ratio, figures.max_ratio_n, figures.exceeds) == (close(ratio), n, ratio > 1)


@pytest.mark.parametrize(
    ("curve", "expected", "warnings"),
    [
        (line((1, 12e-5), (4, 3e-5)), 25e-5, ()),  # F = 12/N: 12 + 6 + 4 + 3
        (line((1, 5e-5), (2, 5e-5), (2, 1e-5), (4, 1e-5)), 12e-5, ()),  # 5 + 5 + 1 + 1
        (line((3, 4e-5), (4.5, 12e-5 / 4.5)), 15e-5, ("pll_is_lower_bound",)),  # 4 + 4 + 4 + 3
        (line((0.5, 1e-5)), 0, ()),
        (steps((2.5, 3e-5), (10, 1e-5)), 15e-5, ()),  # 2 · 2.5 + 1 · 10
        (steps((12, 1e-6)), 0.000012, ()),  # Mal Groepsrisico, bijlage 2, §3.2
    ],
)
def test_the_pll(curve, expected, warnings):
    figures = assess(ESTABLISHMENT, curve)
    assert (figures.pll, figures.warnings) == (close(expected), warnings)


def test_no_risk_gives_zeros():
    figures = assess(TRANSPORT, NO_RISK)
    assert (figures.max_ratio, figures.indicator, figures.pll, figures.f_at_10, figures.n_max) == (0, 0, 0, 0, 0)


def test_the_example_of_the_manual():
    figures = assess(ESTABLISHMENT, line((10, 2e-6), (100, 2e-7), (200, 1e-8)))
    # The ratio runs 0.2, 2, 0.4; a piece adds its change in ratio over the ln of its growth, times its decades.
    indicator = (1.8 / math.log(10) + 1.6 / math.log(5) * math.log10(2)) / 2
    assert (figures.max_ratio, figures.max_ratio_n, figures.indicator) == close((2, 100, indicator))


@given(curves)
def test_the_indicator_agrees_with_a_sum_over_thin_strips(curve):
    edges = [10, *(n for n, _f in curve.points if n > 10)]
    low = high = 0.0
    for start, end in pairwise(edges):
        width = math.log10(end / start) / 200
        for strip in range(200):
            near, far = start * 10 ** (width * (strip + 1e-6)), start * 10 ** (width * (strip + 1 - 1e-6))
            low += width * 500 * near**2 * curve.f_at(far) * (curve.f_at(far) >= 1e-9)
            high += width * 500 * far**2 * curve.f_at(near) * (curve.f_at(near) >= 0.999e-9)
    assert low * (1 - 1e-6) <= assess(ESTABLISHMENT, curve).indicator <= high * (1 + 1e-6)


@given(curves, st.floats(10, 2000))
def test_no_n_has_a_larger_ratio(curve, n):
    assert curve.f_at(n) * n**2 * 1e3 <= assess(ESTABLISHMENT, curve).max_ratio * (1 + 1e-9)


@given(curves)
def test_transport_may_be_ten_times_as_frequent(curve):
    assert assess(TRANSPORT, curve.scaled(10)).max_ratio == close(assess(ESTABLISHMENT, curve).max_ratio)


@given(falling_points())
def test_the_pll_of_a_line_sums_f_over_whole_n(points):
    curve = line(*points)
    assert pll(curve) == close(sum(curve.f_at(n) for n in range(1, 2001)))


@given(st.lists(st.tuples(st.floats(0.1, 2000), st.floats(1e-10, 1e-3)), min_size=1, max_size=8))
def test_the_pll_of_steps_sums_f_times_n_over_the_outcomes(outcomes):
    curve = steps(*((n, sum(f for deaths, f in outcomes if deaths >= n)) for n, _f in outcomes))
    assert pll(curve) == close(sum(n * f for n, f in outcomes))
