"""The source models against the distances in the Regeling basisnet."""

from collections import Counter

import pytest

from calculations.source_models.assessment import assess
from calculations.source_models.fitted import AGREEMENT, FITS_TO_HALVES, FITTED
from scripts.fit_source_models import agreement, computed, fit, halves, is_within, legal_cases

CASES = legal_cases()


def test_the_model_as_shipped_gives_enough_of_the_legal_distances():
    within = Counter()
    for case in CASES:
        ours = assess(case.given).pr_m
        within.update((case.model, level) for level, legal in case.legal_m.items() if is_within(ours[level], legal))
    assert within["rail", "1e-7"] >= 228 and within["rail", "1e-8"] >= 215 and within["road", "1e-7"] >= 14
    assert within == {key: counts.within for key, counts in AGREEMENT.items()}
    assert len(FITTED) <= 12


def test_the_quoted_agreement_is_true():
    assert agreement(CASES, FITTED, FITS_TO_HALVES) == AGREEMENT


def test_within_means_10_metres_or_15_percent():
    pairs = [(30, 20), (31, 20), (171, 200), (169, 200)]
    assert [is_within(*pair) for pair in pairs] == [True, False, True, False]


def test_no_route_is_in_both_halves():
    first, second = halves(CASES)
    assert len(first) + len(second) == 239 + 17
    assert not {case[:2] for case in first} & {case[:2] for case in second}


@pytest.mark.parametrize("half", [0, 1])
def test_a_stored_fit_follows_from_its_half_alone(half):
    """The distances are compared, since the cases hardly fix some of the numbers."""
    fitted = fit(halves(CASES)[half])
    for case in CASES:
        assert computed(case, fitted) == pytest.approx(computed(case, FITS_TO_HALVES[half]), rel=0.03, abs=2)
