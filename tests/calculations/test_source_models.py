"""The source models against hand sums and against properties that any such model must have."""

import json
import math
import subprocess
import sys
from dataclasses import asdict, replace

import numpy as np
import pytest
import shapely

from calculations.checks import InputError
from calculations.methods import parse, run
from calculations.source_models import effects
from calculations.source_models.assessment import assess
from calculations.source_models.contours import pr_distances, risk_beside
from calculations.source_models.fitted import FITTED
from calculations.source_models.inputs import (
    GasPipeline,
    HotBleve,
    ModelEvent,
    PrContour,
    Rail,
    RailAmounts,
    Road,
    RoadAmounts,
)
from calculations.source_models.pipeline import lethality_distances
from calculations.spatial.events import Accidents, Event, Period
from calculations.spatial.exposure import risk_at
from tests.calculations.support import close

ALL_SIX = Rail(RailAmounts(*[1000] * 6), HotBleve(2, 0.5))
PIPE = {"model": "gas-pipeline", "diameter_inch": 12, "pressure_bar": 40}
BAD_INPUT = [
    ({}, "model"),
    ({"model": "ship"}, "model"),
    ({"model": ["rail"]}, "model"),
    ({"model": "rail"}, "amounts"),
    ({"model": "rail", "amounts": [1]}, "amounts"),
    ({"model": "rail", "amounts": {"GF3": 1}}, "amounts.GF3"),
    ({"model": "rail", "amounts": {"A": -1}}, "amounts.A"),
    ({"model": "rail", "amounts": {"A": "1"}}, "amounts.A"),
    ({"model": "rail", "amounts": {"A": math.nan}}, "amounts.A"),
    ({"model": "rail", "amounts": {}, "width_m": 251}, "width_m"),
    ({"model": "rail", "amounts": {}, "switches": 1}, "switches"),
    ({"model": "rail", "amounts": {}, "factor": 0}, "factor"),
    ({"model": "rail", "amounts": {}, "hot_bleve": {"A": -1}}, "hot_bleve.A"),
    ({"model": "road", "amounts": {}, "road_type": "lane"}, "road_type"),
    ({"model": "road", "amounts": {}, "road_type": "urban", "width_m": -1}, "width_m"),
    (PIPE | {"diameter_inch": 300}, "diameter_inch"),
    (PIPE | {"pressure_bar": 4000}, "pressure_bar"),
    (PIPE | {"frequency": -1}, "frequency"),
    (PIPE | {"frequency": 0, "pr_contour": {"level": 1e-6, "distance_m": 5}}, "pr_contour"),
    (PIPE | {"pr_contour": {"level": 6, "distance_m": 5}}, "pr_contour.level"),
    (PIPE | {"pr_contour": {"level": 1e-6, "distance_m": 140}}, "pr_contour.distance_m"),
]


def by_name(model):
    return {event.name: event for event in assess(model).events}


def on_a_line(model):
    result, line = assess(model), shapely.LineString([(-5000, 0), (5000, 0)])
    periods = [Period("day", 0.44, 0.07), Period("night", 0.56, 0.01)]
    return Accidents([Event(line, **asdict(event)) for event in result.events], periods, min(result.width_m, 100))


def random_rail(seed):
    chance = np.random.default_rng(seed)
    amounts = RailAmounts(*(10 ** chance.uniform(1, 5, 6)).tolist())
    return Rail(amounts, HotBleve(*chance.uniform(0, 3, 2)), chance.uniform(0, 100), low_speed=bool(seed % 2))


@pytest.mark.parametrize(("mass", "metres"), [(26_700, 145), (17_800, 123), (8900, 93)])
def test_a_fireball_kills_all_about_as_far_as_in_the_lpg_steps(mass, metres):
    assert effects.fireball(mass, 24.5e5)["indoor"] == [(pytest.approx(metres, abs=1.5), 1)]


def test_a_weak_fireball_still_kills_all_beneath_it():
    assert effects.fireball(1000, 2e5)["indoor"] == [(close(30.59, 1e-3), 1)]  # 3.24 · 1000^0.325


def test_the_probit_for_heat_counts_at_most_20_seconds():
    # 9845^(4/3) · 20 = 4.22·10⁶, and −36.38 + 2.56 · 15.255 = 2.674, the probit of 1%.
    assert [float(effects.heat_lethality(9845, seconds)) for seconds in (20, 60)] == close([0.01, 0.01], 0.01)


def test_clothes_and_walls_protect_beyond_the_flames():
    fire = by_name(GasPipeline(12, 40))["rupture"]
    assert fire.indoor == [(70, 1)] and fire.outdoor[0] == fire.unprotected[0] == (70, 1)
    assert [*fire.unprotected[-1], *fire.outdoor[-1]] == close([140, 0.01, 140, 0.0014], 0.01)


def test_a_jet_a_pool_and_a_toxic_cloud():
    assert effects.jet_length(64) == close(1.2 * 18.8 * 4)
    assert np.ravel(effects.pool_fire(100 * math.pi, 1.5)["outdoor"]) == close([10, 1, 10, 0.14, 15, 0])
    cloud, half_die_m = effects.toxic_cloud(1000, 1), 1000 / math.exp(2.3263)
    assert cloud["outdoor"][-1] == close((1000, 0.01))
    assert np.interp(half_die_m, *np.transpose(cloud["indoor"])) == close(0.05, 0.01)


def test_the_frequencies_of_a_railway():
    events, accidents = by_name(ALL_SIX), 1000 * 2.772e-8
    gas, calm = accidents * 0.0028, 0.67 * 0.3
    by_hand = {
        "cold_bleve": gas * 0.32,
        "hot_bleve": gas * 0.64,
        "jet_fire": gas * 0.3,
        "pool_fire_large": accidents * 0.056,
        "pool_fire_small": accidents * 0.084,
    }
    drifting = {"cloud_fire": gas * 0.08, "plume_fire": gas * 0.3, "toxic_B2": gas, "toxic_B2_hot": gas * 0.16}
    drifting |= {"toxic_B3": gas * 0.2, "toxic_D3": accidents * 0.056, "toxic_D4": accidents * 0.056}
    for name, frequency in drifting.items():
        by_hand |= {name: frequency * (1 - calm), f"{name}_calm": frequency * calm}
    assert {name: event.frequency for name, event in events.items()} == close(by_hand)
    by_day = sum(event.frequency * event.period_shares[0] for event in events.values())
    assert by_day == close(0.33 * sum(by_hand.values()))


def test_low_speed_switches_and_a_measure():
    events = by_name(replace(ALL_SIX, low_speed=True, switches=True, factor=0.6))
    accidents = 1000 * (1.364e-8 + 3.3e-8) * 0.6
    assert events["jet_fire"].frequency == close(accidents * 0.00079 * 0.3)
    assert events["pool_fire_large"].frequency == close(accidents * 0.079 * 0.1)
    assert events["toxic_D4_calm"].frequency == close(accidents * 0.0079 * 0.201)


def test_a_toxic_cloud_in_calm_weather_comes_at_night_twice_as_far_and_wider():
    usual, calm = (by_name(ALL_SIX)[name] for name in ("toxic_B3", "toxic_B3_calm"))
    assert (usual.sector_deg, calm.sector_deg, calm.period_shares) == (30, 90, (0, 1))
    assert assess(ALL_SIX).one_percent_m == calm.outdoor[-1][0] == 2 * usual.outdoor[-1][0] == 2 * FITTED.B3


@pytest.mark.parametrize(
    ("road_type", "outflows", "width"), [("motorway", 4.3e-6, 25), ("rural", 1.2e-5, 10), ("urban", 3.8e-6, 8)]
)
def test_a_road(road_type, outflows, width):
    road = Road(RoadAmounts(1000), road_type)
    events = by_name(road)
    assert (assess(road).width_m, assess(replace(road, width_m=0)).width_m) == (width, 0)
    assert (events["cold_bleve"].frequency, events["jet_fire"].frequency) == close((outflows * 0.084, outflows * 0.156))
    assert events["cloud_fire_calm"].frequency == close(outflows * 0.021 * 0.09)
    assert events["plume_fire"].outdoor == [(close(FITTED.plume * 0.6703, 1e-4), 1)]  # √(31 / 69)


def test_each_event_belongs_to_its_scenario():
    events = by_name(ALL_SIX) | by_name(GasPipeline(12, 40))
    expected = {"hot_bleve": "bleve", "pool_fire_small": "pool_fire", "toxic_D3": "toxic_gas", "rupture": "jet_fire"}
    assert {name: events[name].scenario for name in expected} == expected


def test_the_pr_beside_a_line_is_the_frequency_times_the_chord():
    circle = ModelEvent(name="", frequency=1e-6, **effects.flames(100))
    assert risk_beside([circle], 0, np.array([0.0, 60, 101])) == close([2e-7, 1.6e-7, 0], 1e-3)
    assert risk_beside([replace(circle, sector_deg=90)], 0, np.zeros(1)) == close([5e-8], 1e-3)
    # Over a width of 200 m it is the circle's area divided by that width.
    assert risk_beside([circle], 200, np.zeros(1)) == close([1e-9 * math.pi * 1e4 / 200], 0.01)
    assert pr_distances([circle], 0) == close({"1e-6": 0, "1e-7": 86.6, "1e-8": 99.87}, 2e-3)


@pytest.mark.parametrize(
    ("inch", "bar", "metres"),
    [
        (12, 40, (70, 140)),
        (2, 16, (30, 45)),
        (math.sqrt(12 * 16), 40, (math.sqrt(70 * 80), math.sqrt(140 * 170))),
        (48, 66.2 * (48 / 36) ** 2, (210 * 210 / 180, 540 * 540 / 430)),
    ],
)
def test_a_pipe_in_below_between_and_above_the_table(inch, bar, metres):
    assert lethality_distances(inch, bar) == close(metres, 1e-6)


@pytest.mark.parametrize("seed", range(8))
def test_a_pipes_frequency_gives_its_contour_back(seed):
    chance = np.random.default_rng(seed)
    pipe = GasPipeline(chance.uniform(2, 56), chance.uniform(16, 100))
    bound = assess(pipe)
    assert (bound.frequency_basis, bound.pr_m["1e-6"]) == ("upper_bound", 0)
    assert assess(replace(pipe, frequency=1.01 * bound.frequency)).pr_m["1e-6"] > 0
    distance = chance.uniform(0.2, 0.9) * bound.one_percent_m
    assert assess(replace(pipe, pr_contour=PrContour(1e-7, distance))).pr_m["1e-7"] == close(distance, 0.005)


@pytest.mark.parametrize("seed", range(8))
def test_more_accidents_move_every_contour_out(seed):
    rail = random_rail(seed)
    before = assess(rail).pr_m
    assert before["1e-6"] <= before["1e-7"] <= before["1e-8"]
    for worse in (replace(rail, switches=True), replace(rail, low_speed=False), replace(rail, factor=2)):
        assert all(metres >= before[level] for level, metres in assess(worse).pr_m.items())
    assert assess(replace(rail, factor=10)).pr_m["1e-7"] == close(before["1e-8"], 1e-6)


@pytest.mark.parametrize("seed", range(4))
def test_the_map_gives_the_same_pr_as_the_model(seed):
    rail, distances = random_rail(seed), np.array([70.0, 150, 400])
    places = np.stack(np.meshgrid(np.linspace(0.3, 24.3, 9), distances), axis=2).reshape(-1, 2)
    on_the_map = risk_at(on_a_line(rail), places).reshape(3, -1).mean(axis=1)
    assert on_the_map == close(risk_beside(assess(rail).events, rail.width_m, distances), 0.06)


def test_no_traffic_gives_no_events():
    result = run("source-model", {"model": "rail", "amounts": {}})
    assert (result["events"], set(result["pr_m"].values()), result["one_percent_m"]) == ([], {0}, 0)


@pytest.mark.parametrize(
    "model",
    [
        Rail(RailAmounts(*[1e6] * 6), HotBleve(100, 100), 250, switches=True, factor=10),
        Road(RoadAmounts(1e6), "rural"),
        GasPipeline(56, 100, 0.01),
        GasPipeline(2, 16, pr_contour=PrContour(1e-4, 0)),
    ],
)
def test_the_most_extreme_input_gives_events_that_the_map_takes(model):
    assert np.isfinite([*assess(model).pr_m.values(), *risk_at(on_a_line(model), np.ones((1, 2)))]).all()


@pytest.mark.parametrize(("data", "field"), BAD_INPUT)
def test_bad_input_names_its_field(data, field, client, settings):
    with pytest.raises(InputError) as caught:
        run("source-model", parse(json.dumps(data).encode()))
    assert caught.value.field == field
    settings.GRISK_API_ANONYMOUS_RATE = 0
    response = client.post("/api/v1/calculations/source-model/", json.dumps(data), "application/json")
    assert (response.status_code, response.json()["error"]["field"]) == (400, field)


@pytest.mark.parametrize(
    ("code", "unwanted"),
    [
        ("import calculations.methods as m; m.run('mkba', m.load('mkba').example)", "numpy"),
        ("import calculations.methods as m; m.run('source-model', m.load('source-model').example)", "scipy"),
        ("import django; django.setup(); import projects.sources.models", "scipy"),
        (
            "import calculations.methods as m, tests.benchmarks.plain_spatial as p, json;"
            "m.run('spatial', json.loads(json.dumps(p.railway_town(50))))",
            "scipy",
        ),
    ],
)
def test_a_slow_import_waits_until_it_is_needed(code, unwanted):
    subprocess.run([sys.executable, "-c", f"{code}; import sys; sys.exit({unwanted!r} in sys.modules)"], check=True)
