"""The figures of Geerts's article are in test_validation.py; these are hand sums."""

import json
from dataclasses import asdict

import pytest
from hypothesis import given
from hypothesis import strategies as st

from calculations.lpg.zoning import assess, bleve_lethality
from tests.calculations.support import close, extremes


def test_the_pr_of_100_unloadings():
    assert asdict(assess(1500)) == close(
        {
            "unloadings": 100,
            "jet_fire": 1e-4 / 30,
            "bleve": 1.2e-6,
            "pr_at_45": 1e-4 / 30 + 1.2e-6,
            "pr_at_100": 1.2e-6,
            "pr_at_150": 6e-7,
            "contour_m": 100 + 50 / 3,
        }
    )


def test_the_lethality_falls_in_a_straight_line():
    assert [bleve_lethality(r) for r in (0, 100, 110, 125, 150)] == close([1, 1, 0.9, 0.75, 0.5])


@pytest.mark.parametrize(
    ("throughput", "bleve", "contour"),
    [
        (0, 1.2e-8, 0),
        (330, 1.2e-8, 0),  # 15 · 10⁻⁶ / (3.33·10⁻⁸ + 1.2·10⁻⁸) = 330.9
        (331, 1.2e-8, 45),
        (1249, 1.2e-8, 45),
        (1250, 1.2e-8, 100),
        (2000, 1.2e-8, 137.5),  # lethality 1/1.6
        (2500, 1.2e-8, 150),
        (2501, 1.2e-8, None),
        (449, 0, 0),
        (450, 0, 45),
        (100_000, 0, 45),
        (624, 2.4e-8, 45),
        (625, 2.4e-8, 100),
    ],
)
def test_the_contour(throughput, bleve, contour):
    assert assess(throughput, bleve).contour_m == (None if contour is None else close(contour))


@given(st.lists(extremes(0, 1e5) | st.floats(0, 3000), min_size=2, max_size=2), extremes(0, 1e-4) | st.floats(0, 3e-8))
def test_more_throughput_never_shrinks_the_contour(throughputs, bleve):
    less, more = (assess(throughput, bleve) for throughput in sorted(throughputs))
    json.dumps(asdict(more), allow_nan=False)
    assert more.pr_at_45 >= more.pr_at_100 >= more.pr_at_150 >= less.pr_at_150
    assert more.contour_m is None or more.contour_m >= less.contour_m
