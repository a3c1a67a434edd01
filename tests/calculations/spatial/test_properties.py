import numpy as np
import pytest
import shapely

from calculations import fn_curve
from calculations.spatial import grids
from calculations.spatial.cells import cells_of
from calculations.spatial.exposure import deaths_of, expected_deaths, risk_at
from calculations.spatial.outcomes import Outcomes
from calculations.spatial.room import Limit, Room
from tests.calculations.spatial.scenes import Town, X, Y, deaths_by_brute_force, lethality_by_brute_force
from tests.calculations.support import close

seeds = pytest.mark.parametrize("seed", range(4))


def ratio_to(limit, accidents, deaths):
    ratios = [0]
    for first, last in accidents.stretches:
        n, f = deaths[first:last].ravel(), accidents.frequency[first:last].ravel()
        n, f = n[n >= 10], f[n >= 10]
        ratios += [*((n >= n[:, None]) @ f * (n / 10) ** limit.slope / limit.at_10), *(n / limit.group_size)]
    return max(ratios)


@seeds
def test_deaths_agree_with_a_brute_force(seed):
    town = Town(seed)
    row = len(town.accidents.along) // 2
    expected = deaths_by_brute_force(town, row)
    assert town.deaths()[row] == pytest.approx(expected, rel=0.02, abs=0.003 * expected.max())


@seeds
def test_deaths_add_up_over_buildings(seed):
    town = Town(seed)
    assert town.deaths(slice(3)) + town.deaths(slice(3, None)) == pytest.approx(town.deaths(), abs=1e-9)


@seeds
@pytest.mark.parametrize(("turn", "shift"), [(0, (13_007.3, 611_111.9)), (90, (X, Y)), (270, (0, 0))])
def test_turning_a_scene_with_its_winds_or_shifting_it_changes_nothing(seed, turn, shift):
    def figures(town):
        outcomes, places = town.outcomes(), town.places(3)
        room = Room(outcomes, Limit.of(town.kind)).at(places)
        return [*outcomes.ratios, *outcomes.by_event(), *risk_at(town.accidents, places), *room]

    assert figures(Town(seed, turn, shift)) == close(figures(Town(seed)), 1e-5)


@seeds
def test_any_turn_leaves_the_deaths_of_a_circle(seed):
    assert Town(seed, turn=37).deaths()[:, 0] == pytest.approx(Town(seed).deaths()[:, 0], abs=1e-3)


@seeds
@pytest.mark.parametrize(
    ("limit", "presence"), [(Limit(1e-4), (1, 1)), (Limit(1e-6, 1), (0.5, 1)), (Limit(1e-3, 2, 1000), (1, 0))]
)
def test_adding_the_room_of_a_place_or_a_plot_brings_the_ratio_to_1(seed, limit, presence):
    town = Town(seed)
    outcomes, places = town.outcomes(), town.places(3)
    room, plot = Room(outcomes, limit), shapely.box(X + 20, Y + 50, X + 90, Y + 95)
    per_person = [
        deaths_of(town.accidents, np.array([shape]), np.array([presence], float))
        for shape in (*shapely.points(places), plot)
    ]
    for persons, added in zip([*room.at(places, presence), room.for_deaths(per_person[-1])], per_person, strict=True):
        assert ratio_to(limit, town.accidents, outcomes.deaths + persons * added) == close(1, 1e-6)


@pytest.mark.parametrize(("deadliest_tie", "start"), [(False, 0), (True, 2)])
def test_which_kilometre_wins_a_tie(deadliest_tie, start):
    town = Town(1)
    deaths = np.zeros(town.accidents.shape)
    deaths[20, 0], deaths[42, 0] = 100, 5  # a kilometre holds 41 parts of 24.8 m
    assert Outcomes(town.kind, town.accidents, deaths, deadliest_tie).worst.start == start


def test_the_search_for_room_stops_at_the_most():
    town = Town(1)
    room, places = Room(town.outcomes(), Limit.of(town.kind)), town.places(40)
    unlimited = room.at(places)
    most = float(np.median(unlimited))
    assert room.at(places, most=most) == close(np.minimum(unlimited, most), 1e-6)


@seeds
def test_the_shares_of_buildings_and_of_events_have_one_total(seed):
    town = Town(seed)
    outcomes, cells = town.outcomes(), cells_of(town.accidents, town.shapes, town.persons)
    by_building = expected_deaths(town.accidents, cells, town.persons, outcomes.weights)
    assert by_building.sum() == close(outcomes.by_event().sum())
    assert by_building[2] == close((town.deaths(slice(2, 3)) * outcomes.weights).sum())


@seeds
@pytest.mark.parametrize("most", [3, 400])
def test_a_short_curve_keeps_the_figures_and_stays_near(seed, most):
    town = Town(1)
    random, shape = np.random.default_rng(seed), town.accidents.shape
    clusters = random.choice(random.uniform(0, most, 12), shape)  # long flats, each ending in many small steps
    outcomes = Outcomes(town.kind, town.accidents, clusters * random.uniform(1, 1.005, shape))
    full, short = outcomes.curve, outcomes.short_curve
    assert len(short.points) < len(full.points) / 10
    figures = [fn_curve.assess(town.kind, curve) for curve in (full, short)]
    for name, margin in {"max_ratio": 1e-9, "n_max": 1e-9, "f_at_10": 1e-9, "pll": 0.01, "indicator": 0.02}.items():
        assert getattr(figures[1], name) == close(getattr(figures[0], name), margin)
    for n in range(10, most):
        assert full.f_at(n * 1.01) / 1.01 <= short.f_at(n) <= full.f_at(n) * (1 + 1e-9)


def test_the_grid_of_the_pr_puts_places_between_the_right_contours():
    town = Town(0)
    town.accidents.frequency = town.accidents.frequency * 4321  # enough to reach all contours
    x, y, values = grids.risk_grid(town.accidents)
    points = np.stack(np.meshgrid(x[::5], y[::5]), axis=2).reshape(-1, 2)
    expected = town.accidents.frequency[0].sum(axis=1) @ lethality_by_brute_force(town.accidents, 0, points)[0]
    assert risk_at(town.accidents, points) == pytest.approx(expected, abs=1e-16)
    bands = [np.digitize(risk, grids.PR_LEVELS) for risk in (values[::5, ::5].ravel(), expected)]
    assert len(set(bands[1])) >= 3
    assert np.mean(bands[0] != bands[1]) < 0.001


def test_the_room_map_takes_the_strictest_source(monkeypatch):
    monkeypatch.setattr(grids, "ROOM_CELLS", 9)
    rooms = [Room(Town(seed).outcomes(), Limit(1e-5)) for seed in (0, 1)]
    x, y, values = grids.room_grid(rooms, (X - 400, Y - 400, X + 400, Y + 400), (1, 1))
    points = np.stack(np.meshgrid(x, y), axis=2).reshape(-1, 2)
    expected = np.minimum(np.fmin(*(room.at(points) for room in rooms)), 5000)
    assert np.isnan(expected).any()
    assert values.ravel() == pytest.approx(expected, abs=5000 / 2**13, nan_ok=True)
