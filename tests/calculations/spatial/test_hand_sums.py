import math

import pytest
import shapely

from calculations import methods
from tests.calculations.spatial.scenes import event, lpg_example, run
from tests.calculations.support import close


def lpg(**more):
    return methods.run("spatial", lpg_example(**more))


def test_the_lpg_example():
    result = lpg()
    assert [n for n, _f in result["curve"]["points"]] == [12, 40, 50, 54, 220, 260]
    assert result["max_ratio"] == close(0.44 * (2.97e-8 + 2.18e-8) * 220**2 / 1e-3)
    assert (result["max_ratio_n"], result["exceeds"], result["worst_kilometre"]) == (220, True, None)


def test_unloading_at_night_only():
    result = lpg(period_shares=[0, 1])
    assert result["n_max"] == 54
    assert result["max_ratio"] == close((2.97e-8 + 2.18e-8) * 50**2 / 1e-3)


@pytest.mark.parametrize(("half_side", "persons"), [(200, 1600), (110, 3), (20_000, 1e6), (5e6, 1e6)])
def test_a_disc_in_an_even_crowd(half_side, persons):
    crowd = shapely.box(-half_side, -half_side, half_side, half_side)
    result = run([event(1e-8, [[100, 1]])], [(crowd, persons, persons)])
    assert result["n_max"] == close(math.pi * 100**2 * persons / crowd.area, 0.005)


@pytest.mark.parametrize("width", [1, 3, 17, 100, 359])
def test_a_sector_of_an_even_crowd_over_the_source(width):
    result = run([event(1e-8, [[60, 1]], sector_deg=width)], [(shapely.box(-70, -80, 80, 70), 2250, 2250)])
    expected = close(0.1 * math.pi * 60**2 * width / 360, 0.02)
    assert (result["curve"]["points"][0].n, result["n_max"]) == (expected, expected)


def test_a_cloud_that_drifts_east_spares_the_west():
    cloud = event(1e-7, [[300, 1]], sector_deg=90, directions=[0, 1, 0, 0])
    result = run([cloud], [((100, 0), 20, 20), ((-100, 0), 500, 500)], probes=[(100, 0), (100, 120), (-100, 0)])
    assert (result["n_max"], result["pll"]) == (20, close(2e-6))
    assert result["pr"] == close([1e-7, 5e-8, 0])  # the bearings are 67.5° and 112.5°
    assert result["room"][2] is None


def test_indoors_and_outdoors():
    result = run([event(1e-7, [[100, 1], [200, 0]], indoor=[[200, 0.1]])], [((150, 0), 1000, 0)])
    assert result["n_max"] == close(1000 * (0.07 * 0.5 + 0.93 * 0.1))


def test_a_point_on_a_step_or_on_the_edge_of_a_sector_is_inside():
    assert run([event(1e-7, [[50, 1], [50, 0.2], [99, 0.2]])], [], [(30, 40), (99, 0)])["pr"] == close([1e-7, 2e-8])
    north = event(1e-7, [[99, 1]], sector_deg=180, directions=[1, 0, 0, 0])
    assert run([north], [], [(50, 0), (-50, 0), (50, -0.01)])["pr"] == close([1e-7, 1e-7, 0])


@pytest.mark.parametrize(
    ("frequency", "present", "room"), [(1e-7, 30, 70), (1e-7, 101, 0), (1e-3, 4, 6), (0, 30, None)]
)
def test_the_room_at_a_place(frequency, present, room):
    result = run([event(frequency, [[100, 1]])], [((50, 0), present, present)], [(0, 80), (0, 120)])
    assert result["room"] == [room and close(room, 1e-6), None]


def test_the_first_of_the_worst_kilometres_counts():
    events = [event(1e-6, [[50, 1]], shapely.LineString([(0, 0), (3000, 0)]))]
    result = run(events, [((2000, 20), 100, 100), ((300, 20), 60, 60)], [(300, 20)], "transport")
    assert result["max_ratio"] == close(4 * 0.025 * 1e-6 * 100**2 / 1e-2)  # four accident points reach it
    assert result["worst_kilometre"] == {"from_m": 1050, "to_m": 2050}
    assert result["room"] == close([math.sqrt(1e-2 / 1e-7) - 60], 1e-6)


def test_one_kilometre_above_the_limit_leaves_no_room_along_the_route():
    events = [event(1e-6, [[50, 1]], shapely.LineString([(0, 0), (3000, 0)]))]
    assert run(events, [((2800, 20), 400, 400)], [(300, 20), (300, 90)], "transport")["room"] == [0, None]
