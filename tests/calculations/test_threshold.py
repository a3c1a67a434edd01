"""Published values are those of Mal Groepsrisico, bijlagen 1 and 4."""

import math
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from calculations import fn_curve
from calculations.checks import InputError
from calculations.curves import NO_RISK
from calculations.fn_curve import Kind
from calculations.threshold import CLASS_VALUES, FACTORS, Scenario, Settings, assess, clearing_scores, threshold_at
from tests.calculations.support import close, curves, line

ESTABLISHMENT, TRANSPORT = Kind.ESTABLISHMENT, Kind.TRANSPORT
BEST, WORST = Scenario("bleve", 1, 1, 1, 1), Scenario("bleve", 0, 0, 0, 0)
LOW = line((10, 1e-9), (50, 1e-12))
scenarios = st.builds(Scenario, st.sampled_from(["bleve", "toxic_gas", "pool_fire"]), *[st.floats(0, 1)] * 4)


def one(curve, scenario, kind=ESTABLISHMENT, **settings):
    return assess(kind, curve, [scenario], Settings(**settings)).scenarios[0]


@pytest.mark.parametrize(
    ("kind", "scenario_type", "lowest", "highest"),
    [
        (ESTABLISHMENT, "bleve", 1e-7, 1e-5),
        (ESTABLISHMENT, "toxic_gas", 1e-7, 1e-5),
        (ESTABLISHMENT, "pool_fire", 1e-6, 1e-4),
        (ESTABLISHMENT, "warehouse_fire", 1e-5, 1e-3),
        (TRANSPORT, "bleve", 1e-6, 1e-4),
        (TRANSPORT, "toxic_gas", 1e-6, 1e-4),
        (TRANSPORT, "pool_fire", 1e-5, 1e-3),
        # The Mal has no jet fire. These are its figures for a BLEVE.
        (ESTABLISHMENT, "jet_fire", 1e-7, 1e-5),
        (TRANSPORT, "jet_fire", 1e-6, 1e-4),
    ],
)
def test_the_published_range_at_ten_deaths(kind, scenario_type, lowest, highest):
    worst, best = (one(LOW, replace(scores, type=scenario_type), kind) for scores in (WORST, BEST))
    assert (worst.threshold_at_10, best.threshold_at_10) == close((lowest, highest))
    assert (best.minimum_at_10, worst.maximum_at_10) == close((lowest, highest))


def test_the_published_classes_and_defaults():
    assert CLASS_VALUES == {"z": (0, 0.2, 0.5, 1), "b": (0, 0.3, 1), "ic": (0, 0.3, 1), "bc": (0, 0.2, 0.5, 1)}
    assert Settings() == Settings(weights=(1, 1, 1, 1), slope=2, group_size=1000, offsets={})


@pytest.mark.parametrize(
    ("kind", "settings", "log_f"),
    [
        (ESTABLISHMENT, {}, -7),  # −4 + ½ (0.2 + 1 + 0.3 + 0.5) − 2 · 2
        (ESTABLISHMENT, {"weights": (0.4, 0.8, 1.2, 1.6)}, -6.98),  # −4 + ½ (0.08 + 0.8 + 0.36 + 0.8) − 4
        (ESTABLISHMENT, {"slope": 1}, -5),
        (ESTABLISHMENT, {"offsets": {"pool_fire": -5}}, -8),
        (ESTABLISHMENT, {"offsets": {"warehouse_fire": -5}}, -7),
        (TRANSPORT, {"offsets": {"pool_fire": -3}}, -5),  # the step for transport comes on top
    ],
)
def test_equation_1_at_a_hundred_deaths(kind, settings, log_f):
    assert threshold_at(100, kind, Scenario("pool_fire", 0.2, 1, 0.3, 0.5), Settings(**settings)) == close(10**log_f)


@pytest.mark.parametrize(
    ("curve", "ratio"),
    [
        (line((10, 1e-7), (100, 1e-9)), 1),
        (line((1, 1e-3), (100, 1e-10)), math.sqrt(10)),  # only at N = 10, where F = 10^−6.5
        (line((10, 1e-8), (50, 8e-9), (60, 1e-12)), 2),  # the line is at 4·10⁻⁹ for N = 50
        (line((9, 1e-2)), 0),
        (NO_RISK, 0),
    ],
)
def test_the_line_is_tested_at_10_and_every_point_above(curve, ratio):
    result = one(curve, WORST)
    assert (result.max_ratio, result.line_exceeded, result.mkba_advised) == (close(ratio), ratio > 1, ratio > 1)


@pytest.mark.parametrize("size", [100, 200, 300, 500, 1000])
@pytest.mark.parametrize("more", [0, 1])
def test_more_deaths_than_the_group_size_advise_an_mkba_at_any_frequency(size, more):
    result = one(line((size + more, 1e-30)), BEST, group_size=size)
    assert (result.line_exceeded, result.group_size_exceeded, result.mkba_advised) == (False, bool(more), bool(more))


def test_one_scenario_is_enough_for_the_advice():
    result = assess(ESTABLISHMENT, line((10, 1e-6)), [BEST, WORST])
    assert ([row.mkba_advised for row in result.scenarios], result.mkba_advised) == ([False, True], True)


@pytest.mark.parametrize("name", ["intercity_station", "interchange_station", "vulnerable_infrastructure"])
def test_a_special_situation_advises_an_mkba_whatever_the_curve(name):
    result = assess(TRANSPORT, LOW, [BEST], special=[name, name])
    assert (result.mkba_advised, result.scenarios[0].mkba_advised, result.special) == (True, False, (name,))


@pytest.mark.parametrize(("slope", "warnings"), [(1, ("not_parallel_to_orientation_value",)), (2, ())])
def test_a_slope_of_one_warns(slope, warnings):
    result = assess(ESTABLISHMENT, LOW, [BEST], Settings(slope=slope))
    assert (result.warnings, result.mkba_advised) == (warnings, False)


@pytest.mark.parametrize(
    ("f", "expected"),
    [
        (1e-7, {}),  # not exceeded
        (1.3e-7, {"z": 0.5, "b": 0.3, "ic": 0.3, "bc": 0.5}),  # needs 2 log 1.3 = 0.23
        (3e-7, dict.fromkeys(FACTORS, 1)),  # needs 0.95
        (4e-7, {}),  # needs 1.2, more than one score can give
    ],
)
def test_the_lowest_class_that_alone_clears_the_line(f, expected):
    assert clearing_scores(ESTABLISHMENT, line((10, f)), WORST) == expected


def test_clearing_scores_take_the_classes_of_the_region():
    classes = {**CLASS_VALUES, "z": (0, 0.25, 0.6, 1)}
    assert clearing_scores(ESTABLISHMENT, line((10, 1.3e-7)), WORST, class_values=classes)["z"] == 0.25


@pytest.mark.parametrize(
    ("settings", "field"),
    [
        *(({"weights": w}, "weights") for w in [(0, 2, 1, 1), (-1, 3, 1, 1), (1, 1, 1, 1.01), (2, 1, 1)]),
        *(({"weights": (w, 1, 1, 1)}, "weights") for w in (math.nan, math.inf)),
        ({"slope": 1.5}, "slope"),
        ({"group_size": 400}, "group_size"),
        ({"offsets": {"bleve": -4}}, "offsets"),
        ({"offsets": {"pool_fire": -2}}, "offsets.pool_fire"),
    ],
)
def test_bad_settings_are_refused(settings, field):
    with pytest.raises(InputError, match=f"^{field}: "):
        Settings(**settings)


@pytest.mark.parametrize("factor", FACTORS)
@pytest.mark.parametrize("score", [-0.1, 1.0000001, math.nan])
def test_a_bad_score_is_refused_and_shown_unrounded(factor, score):
    with pytest.raises(InputError) as caught:
        replace(BEST, **{factor: score})
    assert str(caught.value) == f"{factor}: must be from 0 to 1, not {score}"


def test_transport_has_no_warehouse_fire():
    with pytest.raises(InputError, match=r"^scenarios\.1\.type: "):
        assess(TRANSPORT, LOW, [BEST, replace(BEST, type="warehouse_fire")])


@given(curves, st.sampled_from(Kind), st.lists(st.floats(0.01, 1), min_size=4, max_size=4))
def test_the_best_scores_give_the_orientation_value_under_any_weights(curve, kind, shares):
    weights = tuple(4 * share / sum(shares) for share in shares)
    assert one(curve, BEST, kind, weights=weights).max_ratio == close(fn_curve.assess(kind, curve).max_ratio)


@given(curves, scenarios, st.sampled_from(FACTORS))
def test_a_whole_score_is_worth_half_a_decade(curve, scenario, factor):
    worse, better = (one(curve, replace(scenario, **{factor: score})) for score in (0, 1))
    assert worse.max_ratio == close(better.max_ratio * math.sqrt(10))
