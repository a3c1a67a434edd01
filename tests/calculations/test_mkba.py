import math
from dataclasses import astuple, replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from calculations.checks import InputError
from calculations.mkba import Alternative, Land, annuity_factor, assess, sensitivity
from tests.calculations.support import close

# Mal Groepsrisico, bijlage 2, §3.2. It states no land price; € 38 reproduces both land rows.
EXAMPLE = [
    Alternative("baseline", deaths_per_year=12e-6),
    Alternative("project", response_annual=1e5, land=(Land(-100_000, 38),), deaths_per_year=24e-6),
    Alternative("1", measure_investment=3e6, measure_annual=1e5, deaths_per_year=12e-6),
    Alternative("2", measure_investment=1e7, measure_annual=4e5, land=(Land(80_000, 38),), deaths_per_year=6e-6),
]
ANNUITY = (1 - 1.055**-20) / 0.055  # 11.9504
NOTHING = Alternative("nothing")

euros = st.integers(0, 10**8)
alternatives = st.builds(
    Alternative,
    name=st.just("any"),
    measure_investment=euros,
    measure_annual=euros,
    residual_percent=st.integers(0, 100),
    avoided_annual=euros,
    response_annual=st.integers(-(10**6), 10**6),
    damage_annual=euros,
)


def outcomes(*given):
    """Over two years at 25%, so that a euro is worth 0.8 and 0.64: together 1.44."""
    return assess(given, 2026, 2, 25).alternatives


@pytest.mark.parametrize(
    ("index", "rows", "balance", "deaths_change"),
    [
        (0, (0, 0, 0, 0), 0, 0),
        (1, (0, -1.2, 0, -3.8), -5.0, 12e-6),
        (2, (-4.2, 0, 0, 0), -4.2, 0),
        (3, (-14.8, 0, 0, 3.0), -11.7, -6e-6),  # printed as −17.8; the rounded rows add up to −11.8
    ],
)
def test_table_1_of_mal_groepsrisico_bijlage_2(index, rows, balance, deaths_change):
    outcome = assess(EXAMPLE, 2009, 20).alternatives[index]
    assert tuple(round(value / 1e6, 1) for value in astuple(outcome.npv)) == rows
    assert round(outcome.balance / 1e6, 1) == balance
    assert outcome.deaths_change == close(deaths_change)


def test_the_example_unrounded():
    result = assess(EXAMPLE, 2009, 20)
    assert (result.discount_percent, result.annuity_factor) == close((5.5, ANNUITY))
    assert result.alternatives[3].balance == close(-1e7 - 4e5 * ANNUITY + 3.04e6)


def test_the_discount_factor_of_mal_groepsrisico_bijlage_4():
    """A sum that comes in five years is worth 0.7835 of it at 5%."""
    assert round(annuity_factor(5, 5) - annuity_factor(5, 4), 4) == 0.7835


@pytest.mark.parametrize(
    ("entered", "npv"),
    [
        ({"measure_investment": 100}, (-100, 0, 0, 0)),
        ({"measure_annual": 100}, (-144, 0, 0, 0)),
        ({"measure_investment": 100, "residual_percent": 50}, (-68, 0, 0, 0)),  # −100 + 50 · 0.64
        ({"avoided_investment": 100, "avoided_annual": 100, "residual_percent": 50}, (244, 0, 0, 0)),
        ({"response_investment": 44, "response_annual": -100}, (0, 100, 0, 0)),
        ({"damage_annual": 100}, (0, 0, -144, 0)),
        ({"land": (Land(10, 30), Land(-4, 50))}, (0, 0, 0, 100)),
        ({"deaths_per_year": 5, "t1_per_year": 5, "entries": {"jobs": 50}}, (0, 0, 0, 0)),  # never priced
    ],
)
def test_when_and_where_each_sum_counts(entered, npv):
    outcome = outcomes(NOTHING, Alternative("a", **entered))[1]
    assert (*astuple(outcome.npv), outcome.balance) == close((*npv, sum(npv)))


def test_everything_is_against_the_baseline():
    baseline = Alternative("baseline", damage_annual=300, t1_per_year=0.5, t2_per_year=0.3)
    other = Alternative("a", damage_annual=200, t1_per_year=0.25, t2_per_year=0.1 + 0.2, deaths_per_year=1)
    first, second = outcomes(baseline, other)
    assert repr((*astuple(first.npv), first.balance)) == "(0.0, 0.0, 0.0, 0.0, 0.0)"  # and no −0
    assert (second.balance, second.t1_change, second.t2_change, second.deaths_change) == (close(144), -0.25, 0, None)


@pytest.mark.parametrize(
    ("entered", "avoided", "cost"),
    [
        ({"measure_investment": 1584, "deaths_per_year": 0.01}, 0.02, 50_000),  # (1584 − 144) / 1.44 / 0.02
        ({"deaths_per_year": 0}, 0.03, -100 / 0.03),  # cheaper and safer
        ({"deaths_per_year": 0.03}, 0, None),
        ({"deaths_per_year": 0.04}, -0.01, None),
        ({}, None, None),
    ],
)
def test_the_cost_per_death_avoided_is_against_the_project_situation(entered, avoided, cost):
    project = Alternative("project", response_annual=100, deaths_per_year=0.03)
    results = outcomes(replace(NOTHING, deaths_per_year=0.5), project, Alternative("a", **entered))
    pairs = [(outcome.deaths_avoided, outcome.cost_per_death_avoided) for outcome in results]
    expected = tuple(None if value is None else close(value) for value in (avoided, cost))
    assert pairs == [(None, None), (None, None), expected]


def test_a_cost_per_death_that_overflows_is_left_out():
    project, costly = Alternative("p", deaths_per_year=1e-305), Alternative("a", 1e12, deaths_per_year=0)
    assert outcomes(NOTHING, project, costly)[2].cost_per_death_avoided is None


def test_the_ranking_can_turn_with_the_rate_and_the_horizon():
    once, yearly = Alternative("once", measure_investment=200), Alternative("yearly", measure_annual=100)
    results = sensitivity([NOTHING, once, yearly], 2026, [25, 0, 25], iter([3, 2]))
    assert [(row.discount_percent, row.horizon_years, row.balances, row.ranks) for row in results] == [
        (0, 2, (-200, -200), (1, 1)),
        (0, 3, (-200, -300), (1, 2)),
        (25, 2, close((-200, -144)), (2, 1)),
        (25, 3, close((-200, -195.2)), (2, 1)),  # 80 + 64 + 51.2
    ]


@pytest.mark.parametrize("field", ["measure_investment", "response_annual", "residual_percent", "deaths_per_year"])
@pytest.mark.parametrize("value", [math.nan, math.inf, -math.inf, 10**400], ids=["nan", "inf", "-inf", "huge"])
def test_what_is_not_finite_is_refused(field, value):
    with pytest.raises(InputError, match=f"^{field}: "):
        Alternative("a", **{field: value})


@given(st.floats(0.01, 100), st.integers(1, 200))
def test_the_annuity_factor_has_its_closed_form(percent, years):
    rate = percent / 100
    assert annuity_factor(percent, years) == close((1 - (1 + rate) ** -years) / rate)


@given(alternatives, alternatives)
def test_swapping_with_the_baseline_turns_the_sign(a, b):
    assert outcomes(a, b)[1].balance == close(-outcomes(b, a)[1].balance)


@given(alternatives, st.integers(1, 200))
def test_without_discounting_the_sums_just_add_up(a, years):
    yearly = a.measure_annual - a.avoided_annual + a.response_annual + a.damage_annual
    cents = -a.measure_investment * (100 - a.residual_percent) - 100 * years * yearly
    assert round(100 * assess([NOTHING, a], 2026, years, 0).alternatives[1].balance) == cents
