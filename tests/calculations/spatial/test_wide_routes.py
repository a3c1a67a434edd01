"""A route's width, the table for the PR, and the merging of far pieces."""

import json

import numpy as np
import pytest
import shapely

from calculations import methods
from calculations.checks import InputError
from calculations.fn_curve import Kind
from calculations.methods import geojson
from calculations.methods.plugins.spatial import Input
from calculations.methods.reading import reader_for
from calculations.spatial import cells, merging
from calculations.spatial.events import Accidents, Event, Period
from calculations.spatial.exposure import deaths_in, expected_deaths
from calculations.spatial.outcomes import Outcomes
from tests.benchmarks import plain_spatial, railway
from tests.calculations.spatial.scenes import event, run, scene
from tests.calculations.support import close

TRACK = shapely.LineString([(0, 0), (2000, 0)])
ALWAYS = [Period("always", 1, 0)]


def town(buildings):
    return json.loads(json.dumps(railway.with_model(plain_spatial.railway_town(buildings))))


def test_the_pr_takes_its_own_table_even_beyond_the_others():
    result = run([event(1e-6, [[50, 0.2]], unprotected=[[80, 0.5]])], [((10, 0), 100, 100)], [(10, 0), (70, 0)])
    assert (result["pr"], result["n_max"], result["room"][1]) == (close([5e-7, 5e-7]), close(20), None)


@pytest.mark.parametrize(("width", "offsets"), [(0, [0]), (25, [0]), (26, [-6.5, 6.5]), (75, [-25, 0, 25])])
def test_the_strips_lie_across_the_route_and_share_its_frequency(width, offsets):
    accidents = Accidents([Event(shapely.LineString([(0, 0), (30, 40)]), 1e-6, [(9, 1)])], ALWAYS, width)
    by_hand = [(0.6 * along - 0.8 * aside, 0.8 * along + 0.6 * aside) for along in (12.5, 37.5) for aside in offsets]
    assert accidents.sites[0].points == pytest.approx(np.array(by_hand))
    assert accidents.frequency.sum() == close(5e-8)


def test_a_route_that_turns_back_has_finite_points():
    there_and_back = shapely.LineString([(0, 0), (10, 0), (0, 0)])
    assert np.isfinite(Accidents([Event(there_and_back, 1e-6, [(9, 1)])], ALWAYS, 50).sites[0].points).all()


def test_only_the_near_strip_reaches_a_building():
    # Of the points at y = ±12.5, those at (1487.5, 12.5) and (1512.5, 12.5) reach it. Each stands for 12.5 m.
    given = scene([event(1e-6, [[31, 1]], TRACK)], [((1500, 40), 20, 20)], [(1500, 40)], "transport")
    result = methods.run("spatial", given | {"width_m": 50})
    assert (result["f_at_10"], result["pr"]) == (close(2.5e-8), close([2.5e-8]))
    assert result["worst_kilometre"] == {"from_m": 525, "to_m": 1525}


@pytest.mark.parametrize(
    ("accident", "width", "field"),
    [
        (event(1e-6, [[9, 1]], TRACK), 251, "width_m"),
        (event(1e-6, [[9, 1]], TRACK), -1, "width_m"),
        (event(1e-6, [[9, 1]]), 9, "width_m"),
        (event(1e-6, [[9, 1]], unprotected=[]), 0, "events.0.unprotected"),
        (event(1e-6, [[9, 1]], unprotected=[[9, 2]]), 0, "events.0.unprotected"),
    ],
)
def test_bad_input_names_its_field(accident, width, field):
    with pytest.raises(InputError) as caught:
        methods.run("spatial", scene([accident], []) | {"width_m": width})
    assert caught.value.field == field


@pytest.mark.parametrize("width", [0, 49])
def test_merging_keeps_the_curve_and_needs_a_width(width, monkeypatch):
    data = town(2000)
    given = reader_for(Input)(data)
    accidents = Accidents([event for event in given.events if "toxic_B" in event.name], given.periods, width)
    shapes, persons = geojson.population(data["population"], 2)
    pieces, shares = cells.cells_of(accidents, shapes, persons * 4), []
    merged = deaths_in(accidents, pieces, persons * 4, shares.append)
    assert shares == sorted(shares) and shares[-1] == 1
    weights = Outcomes(Kind.TRANSPORT, accidents, merged).weights
    assert expected_deaths(accidents, pieces, persons * 4, weights).sum() == close((weights * merged).sum())
    monkeypatch.setattr(merging, "_FROM_PIECES", np.inf)
    apart = deaths_in(accidents, pieces, persons * 4)
    assert np.array_equal(merged, apart) == (width == 0)
    # A group on the edge of a sector moves some deaths to the next bearing, so outcomes are compared by rank.
    merged, apart = np.sort(merged, axis=None), np.sort(apart, axis=None)
    assert (apart >= 10).any() and merged[apart >= 10] == close(apart[apart >= 10], 0.02)


def test_a_railway_with_all_six_categories_agrees_with_plain_loops():
    given = town(1500)
    fast, plain = methods.run("spatial", given), plain_spatial.worst_kilometre(given, spacing=5)
    assert len(given["events"]) == 19 and {name: fast[name] for name in plain} == close(plain, 0.02)


def test_the_nearest_point_is_the_same_with_and_without_a_tree(monkeypatch):
    points, accident_points = np.split(np.random.default_rng(0).uniform(0, 1000, (3000, 2)), [2900])
    without = cells.distance_to_nearest(points, accident_points)
    monkeypatch.setattr(cells, "_TREE_FROM", 0)
    assert cells.distance_to_nearest(points, accident_points) == close(without, 1e-12)
