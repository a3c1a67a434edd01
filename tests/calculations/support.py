import pytest
from hypothesis import strategies as st

from calculations.curves import Curve, Shape


def close(expected, rel=1e-9):
    """Relative only: pytest's default absolute tolerance would take 0 for 1e-13."""
    return pytest.approx(expected, rel=rel, abs=0)


def line(*points):
    return Curve.from_points("line", points)


def steps(*points):
    return Curve.from_points("steps", points)


@st.composite
def falling_points(draw):
    ns = sorted(draw(st.lists(st.integers(1, 8000).map(lambda n: n / 4), min_size=1, max_size=8)))
    powers = sorted(draw(st.lists(st.floats(3, 12), min_size=len(ns), max_size=len(ns))))
    return [(n, 10**-power) for n, power in zip(ns, powers, strict=True)]


curves = st.builds(Curve.from_points, st.sampled_from(Shape), falling_points())


def extremes(low, high):
    """Any value of a range, and often one of its ends."""
    return st.sampled_from([low, high]) | st.floats(low, high)
