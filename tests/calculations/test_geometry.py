import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from shapely import Point, Polygon, affinity, box

from calculations.geometry import contour_radius, sector_around, zone_shares
from tests.calculations.support import close

CENTRE = Point(0, 0)


def shares(*shapes):
    return zone_shares(np.array(shapes, dtype=object), CENTRE, (100, 130, 150)).tolist()


def test_a_building_is_shared_by_area_and_a_point_lies_in_one_zone():
    strip, on_the_line, outside = shares(box(94, -0.5, 124, 0.5), Point(0, 130), Point(151, 0))
    assert strip == close([0.2, 0.8, 0], rel=1e-3)
    assert (on_the_line, outside) == ([0, 1, 0], [0, 0, 0])


def test_a_site_around_the_source_has_the_rings_areas():
    rings = [math.pi * (far**2 - near**2) / 400**2 for near, far in ((0, 100), (100, 130), (130, 150))]
    assert shares(box(-200, -200, 200, 200))[0] == close(rings, rel=1e-3)


def test_a_contours_radius_is_half_its_longest_diameter():
    assert contour_radius(affinity.scale(Point(50, 0).buffer(100, 64), 3, 1), CENTRE) == close(300, rel=1e-4)


@given(st.floats(0, 360))
def test_a_sector_is_the_same_in_every_direction_across_north_too(angle):
    plot = affinity.rotate(box(-100, 100, 100, 200), angle, origin=CENTRE)
    assert sector_around(plot, CENTRE) == close((100, math.hypot(100, 200), 90), rel=1e-6)


@pytest.mark.parametrize(
    ("plot", "angle"),
    [
        (box(-9, -9, 9, 9), 360),
        (box(-9, -9, 9, 9).difference(box(-5, -5, 5, 5)), 360),
        (Polygon([(-9, 9), (-9, -9), (9, -9), (9, 9), (8, 9), (8, -8), (-8, -8), (-8, 9)]), 360 - 2 * 41.6335),
    ],
)
def test_a_plot_around_the_centre(plot, angle):
    assert sector_around(plot, CENTRE).angle_deg == close(angle, rel=1e-5)
