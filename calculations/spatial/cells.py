"""Buildings are cut into small pieces, each with its centre and its spread around it.

A building is cut only as far as its own place and people call for, along its own axes. So its deaths depend on no other
building, and turning the map changes nothing.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from calculations.checks import InputError, gettext_noop
from calculations.geometry import Floats, Shapes
from calculations.spatial.events import MAX_WORK, Accidents, require_work

__all__ = ["Cells", "cells_of", "distance_to_nearest"]

Indexes = NDArray[np.intp]

MAX_CELLS = 3_000_000  # This bounds the memory.
_TREE_FROM = 5_000_000  # For fewer pairs of points, a tree gains less than importing it takes.
_MOST_ACROSS = 200  # A building, or all that an accident reaches, is cut into at most so many pieces across.
_WORK_PER_BOX, _WORK_PER_CLIP, _WORK_PER_CORNER = 150, 1500, 15  # This is the time of clipping, counted in sums.


class _Fineness(NamedTuple):
    deaths: float  # One piece may stand for at most so many deaths.
    angle: float  # Seen from the nearest accident point, it may be so many radians wide.
    bearings: float  # It may also span no more than this share of the angle between two bearings.
    near_side_m: float  # These two angles never ask for a shorter side than this.
    least_side_m: float  # Nothing asks for a shorter side than this.


# From _MANY_FROM accident points on, their errors average out, so the pieces can be larger.
_FEW_POINTS, _MANY_POINTS = _Fineness(0.2, 0.1, 0.4, 0.15, 0.15), _Fineness(3.0, 0.17, 1.0, 4.0, 1.5)
_MANY_FROM = 20


@dataclass(frozen=True)
class Cells:
    owner: Indexes  # (pieces,) holds the building that each piece belongs to.
    share: Floats  # (pieces,) holds its share of that building's people.
    centre: Floats  # (pieces, 2) holds x and y.
    spread: Floats  # (pieces, 3) holds the covariance of its area: xx, xy and yy. A side s has a variance of s²/12.

    @classmethod
    def at(cls, points: Floats) -> "Cells":
        return cls(np.arange(len(points)), np.ones(len(points)), points, np.zeros((len(points), 3)))

    @classmethod
    def joined(cls, *parts: "Cells") -> "Cells":
        return cls(*(np.concatenate(arrays) for arrays in zip(*(vars(part).values() for part in parts), strict=True)))

    def __len__(self) -> int:
        return len(self.owner)

    def where(self, chosen: Indexes | NDArray[np.bool_] | slice) -> "Cells":
        return Cells(*(array[chosen] for array in vars(self).values()))


def _moments(polygons: Shapes) -> tuple[Floats, Floats, Floats]:
    """Give the area, centre and spread of each polygon by the shoelace formula, since shapely has no spread."""
    count = len(polygons)
    if not count:
        return np.zeros(0), np.zeros((0, 2)), np.zeros((0, 3))
    _type, points, (rings, parts) = shapely.to_ragged_array(polygons)
    ring = np.repeat(np.arange(len(rings) - 1), np.diff(rings))
    owner = np.repeat(np.arange(count), np.diff(parts))[ring]
    origin = points[rings[parts[:-1]]]
    x, y = (points - origin[owner]).T
    u, v = np.roll(x, -1), np.roll(y, -1)
    cross = x * v - u * y
    cross[rings[1:] - 1] = 0
    sign = -np.sign(np.bincount(ring, cross))  # A hole is subtracted, whichever way it runs.
    sign[parts[:-1]] *= -1
    cross *= sign[ring]

    area = np.bincount(owner, cross, count) / 2
    terms = (
        (x + u) / 6,
        (y + v) / 6,
        (x * x + x * u + u * u) / 12,
        (2 * x * y + x * v + u * y + 2 * u * v) / 24,
        (y * y + y * v + v * v) / 12,
    )
    mx, my, xx, xy, yy = (np.bincount(owner, cross * term, count) / np.maximum(area, 1e-300) for term in terms)
    return area, origin + np.column_stack([mx, my]), np.column_stack([xx - mx * mx, xy - mx * my, yy - my * my])


def distance_to_nearest(points: Floats, accident_points: Floats) -> Floats:
    if len(accident_points) == 1:
        return np.hypot(*(points - accident_points).T)
    if len(points) * len(accident_points) <= _TREE_FROM:
        squared, step = np.empty(len(points)), 1 + 40_000 // len(accident_points)
        for start in range(0, len(points), step):
            dx, dy = (points[start : start + step, axis, None] - accident_points[:, axis] for axis in (0, 1))
            squared[start : start + step] = (dx * dx + dy * dy).min(axis=1)
        return np.sqrt(squared)
    from scipy.spatial import KDTree

    return np.asarray(KDTree(accident_points).query(points)[0])


def _longest_side(accidents: Accidents, centre: Floats, radius: Floats, density: Floats) -> Floats:
    """Give the longest side that a piece may have within `radius` of each centre, or NaN where no event reaches."""
    side, worst = np.full(len(centre), np.nan), np.zeros(len(centre))
    fine = _MANY_POINTS if len(accidents.along) >= _MANY_FROM else _FEW_POINTS
    for site in accidents.sites:
        distance = np.maximum(distance_to_nearest(centre, site.points) - radius, 0)
        for event, _column in site.events:
            angle = min(fine.angle, fine.bearings * 2 * np.pi / len(event.chances))
            by_angle = np.maximum(fine.near_side_m, distance * angle)
            side = np.fmin(side, np.where(distance <= event.reach, by_angle, np.nan))
            outdoor, indoor = (_highest_beyond(np.array(table, float), distance) for table in event.tables)
            for share in {accidents.outdoor.min(), accidents.outdoor.max()}:
                worst = np.maximum(worst, share * outdoor + (1 - share) * indoor)
    return np.maximum(np.minimum(side, np.sqrt(fine.deaths / np.maximum(worst * density, 1e-12))), fine.least_side_m)


def _highest_beyond(table: Floats, distance: Floats) -> Floats:
    return np.interp(distance, table[:, 0], np.maximum.accumulate(table[::-1, 1])[::-1], right=0)


def _rectangles(accidents: Accidents, frame: Floats, density: Floats, max_work: float) -> tuple[Indexes, Floats]:
    """Cut rectangles until their pieces are small enough, and drop the pieces that are out of reach.

    `frame` (rectangles, 3, 2) holds a corner and two sides as vectors. Each piece gets its rectangle and its own frame.
    """
    part = np.arange(len(frame))
    # Narrow sectors need up to four times as many pieces.
    across = max(_MOST_ACROSS, *(min(2 * len(event.chances), 4 * _MOST_ACROSS) for event in accidents.events))
    least = np.minimum(np.linalg.norm(frame[:, 1:], axis=2).max(axis=1), 2 * accidents.reach) / across
    done: list[tuple[Indexes, Floats]] = []
    while len(part):
        sides = np.linalg.norm(frame[:, 1:], axis=2)
        centre = frame[:, 0] + frame[:, 1:].sum(axis=1) / 2
        allowed = np.maximum(_longest_side(accidents, centre, np.hypot(*sides.T) / 2, density[part]), least[part])
        needed = np.ceil(np.nan_to_num(sides / allowed[:, None]) - 1e-6)
        cuts = np.where(needed > 8, 4, needed).astype(int)  # Cutting in rounds leaves a far end coarser.
        cuts[needed.any(axis=1)] = np.maximum(cuts[needed.any(axis=1)], 1)
        is_done = (cuts == 1).all(axis=1)
        done.append((part[is_done], frame[is_done]))
        counts = np.where(is_done, 0, cuts.prod(axis=1))
        pieces = int(counts.sum()) + sum(len(parts) for parts, _frames in done)
        require_work(accidents.work_for(pieces), max_work)
        if pieces > MAX_CELLS:
            raise InputError("population", gettext_noop("There are too many large buildings near the source."))
        parent = np.repeat(np.arange(len(part)), counts)
        place = np.column_stack(
            np.divmod(np.arange(len(parent)) - (np.cumsum(counts) - counts)[parent], cuts[parent, 1])
        )
        small = frame[parent, 1:] / cuts[parent, :, None]
        corner = frame[parent, 0] + (small * place[:, :, None]).sum(axis=1)
        part, frame = part[parent], np.concatenate([corner[:, None], small], axis=1)
    return np.concatenate([parts for parts, _frames in done]), np.concatenate([frames for _parts, frames in done])


def _cut(accidents: Accidents, polygons: Shapes, area: Floats, density: Floats, max_work: float) -> Cells:
    """Cut each polygon's enclosing rectangle, and clip the pieces on its edge. Each `share` is still an area in m²."""
    if not len(polygons):
        return Cells.at(np.zeros((0, 2)))
    corners = shapely.get_coordinates(shapely.oriented_envelope(polygons)).reshape(-1, 5, 2)
    whole = np.stack([corners[:, 0], corners[:, 1] - corners[:, 0], corners[:, 3] - corners[:, 0]], axis=1)
    is_rectangle = area >= np.linalg.norm(whole[:, 1:], axis=2).prod(axis=1) * (1 - 1e-6)
    part, frame = _rectangles(accidents, whole, density, max_work)
    corner, a, b = frame[:, 0], frame[:, 1], frame[:, 2]
    spread = sum(np.column_stack([x * x, x * y, y * y]) for x, y in (a.T, b.T)) / 12
    full = Cells(part, np.hypot(*a.T) * np.hypot(*b.T), corner + (a + b) / 2, np.asarray(spread))

    doubtful = np.flatnonzero(~is_rectangle[part])
    require_work(len(doubtful) * _WORK_PER_BOX, max_work)
    boxes = np.asarray(shapely.polygons(np.stack([corner, corner + a, corner + a + b, corner + b], axis=1)[doubtful]))
    shapely.prepare(polygons)
    on_edge = ~shapely.covers(polygons[part[doubtful]], boxes)
    to_clip = shapely.get_num_coordinates(polygons)[part[doubtful[on_edge]]].astype(float)
    require_work((_WORK_PER_CLIP + _WORK_PER_CORNER * to_clip).sum(), max_work)
    clipped = shapely.intersection(polygons[part[doubtful[on_edge]]], boxes[on_edge])
    pieces, index = shapely.get_parts(clipped, return_index=True)
    has_area = shapely.area(pieces) > 1e-9
    edges = Cells(part[doubtful[on_edge]][index[has_area]], *_moments(pieces[has_area]))
    return Cells.joined(full.where(np.delete(np.arange(len(full)), doubtful[on_edge])), edges)


def cells_of(accidents: Accidents, shapes: Shapes, persons: Floats, max_work: float = MAX_WORK) -> Cells:
    """Cut the buildings within reach into pieces. `shapes` are valid points and polygons, evenly filled."""
    fullest = persons.max(axis=1, initial=0)
    x0, y0, x1, y1 = accidents.bounds(accidents.reach + 1)
    west, south, east, north = shapely.bounds(shapes).reshape(-1, 4).T
    near = np.flatnonzero((fullest > 0) & (east >= x0) & (west <= x1) & (north >= y0) & (south <= y1))
    is_multi = shapely.get_type_id(shapes[near]) > shapely.GeometryType.POLYGON
    several, index = shapely.get_parts(shapes[near[is_multi]], return_index=True)
    parts = np.concatenate([shapes[near[~is_multi]], several])
    owner = np.concatenate([near[~is_multi], near[is_multi][index]])

    is_point = shapely.area(parts) < 1e-6
    size = np.where(is_point, 1e-6, shapely.area(parts))
    per_m2 = 1 / np.bincount(owner, size, len(shapes))[owner]  # This share of a building's people is on each m².
    points = Cells.at(shapely.get_coordinates(shapely.centroid(parts[is_point])))
    points = Cells(owner[is_point], (size * per_m2)[is_point], points.centre, points.spread)

    polygons, owner, per_m2 = parts[~is_point], owner[~is_point], per_m2[~is_point]
    area, centre, spread = _moments(polygons)
    corners, index = shapely.get_coordinates(polygons, return_index=True)
    radius = np.zeros(len(polygons))
    np.maximum.at(radius, index, np.hypot(*(corners - centre[index]).T))
    density = fullest[owner] * per_m2
    allowed = _longest_side(accidents, centre, radius, density)
    xx, xy, yy = spread.T
    length = np.sqrt(12 * ((xx + yy) / 2 + np.hypot((xx - yy) / 2, xy)))  # This is the long side of a like rectangle.
    is_large = length > allowed
    whole = Cells(owner, area * per_m2, centre, spread).where(length <= allowed)
    cut = _cut(accidents, polygons[is_large], area[is_large], density[is_large], max_work)
    cut = Cells(owner[is_large][cut.owner], cut.share * per_m2[is_large][cut.owner], cut.centre, cut.spread)
    return Cells.joined(points, whole, cut)
