"""One line out of a route that comes in many pieces, with gaps and parallel tracks."""

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

KEPT_M = 4000  # No accident of the source models reaches this far.
BESIDE_M = 50  # Tracks that lie this close together are one route.
_GAP_M = 250  # The end of a piece is joined to a piece within this distance.
_STEP_M = 20
_MOST_POINTS = 50_000
_HOP_M = 30  # Leaving a piece costs as much as this distance, so that a path keeps to its track.
Points = NDArray[np.float64]


def _pieces(shape: BaseGeometry, near: BaseGeometry | None) -> NDArray[np.object_]:
    if near is not None and shape.distance(near) < KEPT_M / 2:
        around = near.convex_hull.buffer(KEPT_M)
        shape = shape if around.covers(shape) else shape.intersection(around)
    lines = [part for part in shapely.get_parts(shape) if part.length]
    return shapely.get_parts(shapely.line_merge(shapely.MultiLineString(lines)))


def _path(points: Points, piece: NDArray[np.intp], start: int) -> Points:
    """Find the longest way through that passes the start, along the pieces and across what lies between them."""
    # These take long to import, and few requests need them.
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import dijkstra
    from scipy.spatial import KDTree

    count, goes_on = len(points), piece[1:] == piece[:-1]
    is_end = ~np.r_[False, goes_on] | ~np.r_[goes_on, False]
    gaps, others = map(np.asarray, KDTree(points).query(points, min(count, 32), distance_upper_bound=_GAP_M))
    hops, ranks = np.nonzero(gaps <= np.where(is_end, _GAP_M, BESIDE_M)[:, None])
    leaves = piece[hops] != piece[others[hops, ranks]]
    along = np.flatnonzero(goes_on)
    first, second = np.r_[along, hops[leaves]], np.r_[along + 1, others[hops, ranks][leaves]]
    lengths = np.hypot(*(points[first] - points[second]).T) + 1e-6
    costs = lengths + _HOP_M * (piece[first] != piece[second])
    by_length, by_cost = (csr_array((weights, (first, second)), shape=(count, count)) for weights in (lengths, costs))

    def walk(origin: int) -> tuple[Points, Points, NDArray[np.int32]]:
        """Give each point's distance, how good an end it makes, and the point before it."""
        distance = dijkstra(by_length, directed=False, indices=[origin])[0]
        (cost,), (before,) = dijkstra(by_cost, directed=False, indices=[origin], return_predecessors=True)
        distance, cost = np.nan_to_num(distance, posinf=-1e9), np.nan_to_num(cost, posinf=0)
        return distance, 2 * distance - cost, before

    from_start, merit, before = walk(start)
    one_end = int(merit.argmax())
    from_end, merit_from_end, _before = walk(one_end)
    passes_start = from_end[start] + from_start - from_end <= 2 * BESIDE_M
    other_end = int(np.where(passes_start, merit + merit_from_end, -np.inf).argmax())
    inward, outward = [one_end], [other_end]
    for half in (inward, outward):
        while half[-1] != start:
            half.append(int(before[half[-1]]))
    while min(len(inward), len(outward)) > 1 and inward[-2] == outward[-2]:  # The start lies on a short spur.
        del inward[-1], outward[-1]
    return points[inward + outward[-2::-1]]


def _centred(path: Points, points: Points, piece: NDArray[np.intp]) -> Points:
    """Move each point of the path to the middle of the tracks that run beside it."""
    from scipy.ndimage import median_filter

    def unit(vectors: Points) -> Points:
        return vectors / np.maximum(np.hypot(*vectors.T), 1e-9)[:, None]

    across = unit(np.gradient(path, axis=0)) @ np.array([[0, 1], [-1, 0]])
    steps = np.stack([points[:-1], points[1:]], axis=1)[piece[1:] == piece[:-1]]
    cuts = np.asarray(shapely.linestrings(np.stack([path - BESIDE_M * across, path + BESIDE_M * across], axis=1)))
    cut, step = shapely.STRtree(np.asarray(shapely.linestrings(steps))).query(cuts, predicate="intersects")
    is_parallel = np.abs((unit(steps[step, 1] - steps[step, 0]) * across[cut]).sum(axis=1)) < 0.2
    cut, step = cut[is_parallel], step[is_parallel]
    offsets = ((steps[step].mean(axis=1) - path[cut]) * across[cut]).sum(axis=1)
    left, right = np.zeros(len(path)), np.zeros(len(path))
    np.minimum.at(left, cut, offsets)
    np.maximum.at(right, cut, offsets)
    return path + across * median_filter((left + right) / 2, 5, mode="mirror")[:, None]


def one_track(shape: BaseGeometry, near: BaseGeometry | None, centred: bool = True) -> shapely.LineString:
    """Join the pieces, and keep the part around `near`. Of branches, the one that passes nearest to it is kept.

    Parallel tracks become their middle, or without `centred` the nearest of them.
    """
    near = None if near is None or near.is_empty else near
    pieces = _pieces(shape, near)
    if len(pieces) == 1:
        return shapely.LineString(pieces[0])
    lengths = shapely.length(pieces)
    dense = shapely.segmentize(pieces, max(_STEP_M, lengths.sum() / _MOST_POINTS))
    points, piece = shapely.get_coordinates(dense, return_index=True)
    focus = pieces[lengths.argmax()].centroid if near is None else near
    path = _path(points, piece, int(shapely.distance(shapely.points(points), focus).argmin()))
    if len(path) < 2:
        return shapely.LineString(pieces[lengths.argmax()])
    track = shapely.LineString(_centred(path, points, piece) if centred else path)
    return shapely.LineString(track.simplify(0.25).coords)
