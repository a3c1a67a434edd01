import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

__all__ = ["Sector", "contour_radius", "sector_around", "shares_inside", "zone_shares"]

QUAD_SEGS = 64  # A circle then misses less than 0.01% of its radius.
Shapes = NDArray[np.object_]
Floats = NDArray[np.float64]


class Sector(NamedTuple):
    r_min: float
    r_max: float
    angle_deg: float


def shares_inside(shapes: Shapes, area: BaseGeometry) -> Floats:
    shapely.prepare(area)
    shares = shapely.covers(area, shapes).astype(float)
    cut = np.flatnonzero((shares == 0) & shapely.intersects(area, shapes) & (shapely.area(shapes) > 0))
    shares[cut] = shapely.area(shapely.intersection(shapes[cut], area)) / shapely.area(shapes[cut])
    return np.minimum(shares, 1)


def zone_shares(shapes: Shapes, centre: shapely.Point, radii: Sequence[float]) -> Floats:
    """Give each shape's shares in the rings that end at `radii`, as (shapes, rings)."""
    is_point, distance = shapely.get_type_id(shapes) == 0, shapely.distance(shapes, centre)
    within = [
        np.where(is_point, distance <= radius, shares_inside(shapes, centre.buffer(radius, QUAD_SEGS)))
        for radius in radii
    ]
    return np.maximum(np.diff(np.column_stack([np.zeros(len(shapes)), *within])), 0)


def contour_radius(contour: BaseGeometry, centre: shapely.Point) -> float:
    """Give half the longest diameter through the centre, which is step 1 of the hand method."""
    reach = shapely.hausdorff_distance(centre, contour) + 1
    angles = np.radians(np.arange(0, 180, 0.5))
    offsets = reach * np.column_stack([np.sin(angles), np.cos(angles)])
    middle = np.array([centre.x, centre.y])
    lines = np.asarray(shapely.linestrings(np.stack([middle - offsets, middle + offsets], axis=1)))
    cuts = shapely.intersection(lines, contour)
    x0, y0, x1, y1 = shapely.bounds(cuts[~shapely.is_empty(cuts)]).T
    return float(np.hypot(x1 - x0, y1 - y0).max(initial=0)) / 2


def sector_around(plot: BaseGeometry, centre: shapely.Point) -> Sector:
    """Give the smallest piece of ring that holds the plot, across north too."""
    offsets = shapely.get_coordinates(plot) - [centre.x, centre.y]
    near, far = float(plot.distance(centre)), float(np.hypot(*offsets.T).max())
    bearings = np.sort(np.arctan2(offsets[:, 0], offsets[:, 1]))
    gaps = np.diff(bearings, append=bearings[0] + 2 * math.pi)
    # Between two corners' bearings the plot is either all there or not at all, so one ray tells.
    for index in np.argsort(-gaps)[:50] if near > 0 else ():
        middle = bearings[index] + gaps[index] / 2
        end = (centre.x + 2 * far * math.sin(middle), centre.y + 2 * far * math.cos(middle))
        if not plot.intersects(shapely.LineString([centre.coords[0], end])):
            return Sector(near, far, 360 - math.degrees(gaps[index]))
    return Sector(near, far, 360.0)
