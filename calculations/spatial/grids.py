"""The PR and the room are calculated on a grid, to draw contours from."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from calculations.geometry import Floats
from calculations.spatial.events import Accidents
from calculations.spatial.exposure import Progress, risk_at
from calculations.spatial.room import Room

__all__ = ["Grid", "risk_grid", "room_grid"]

PR_LEVELS = (1e-5, 1e-6, 1e-7, 1e-8)
ROOM_CELLS = 200  # The room map has so many places along each side.
MOST_ON_A_MAP = 5000  # A place that takes more persons than this is not searched further.
_MAP_HALVINGS = 13  # This finds the room to within one person: 5000 / 2¹³ = 0.6.
_COARSE, _FINER = 120, 6  # The PR's grid has 120 squares along its longer side, and some are split into 6 × 6.

Bounds = tuple[float, float, float, float]


class Grid(NamedTuple):
    x: Floats
    y: Floats
    values: Floats  # Its shape is (len(y), len(x)).


def _axes(bounds: Bounds, columns: int, rows: int) -> tuple[Floats, Floats]:
    """The axes are shifted by a few millimetres, because a point exactly on the edge of two sectors counts in both."""
    return np.linspace(bounds[0], bounds[2], columns) + 0.0031, np.linspace(bounds[1], bounds[3], rows) + 0.0017


def _points(x: Floats, y: Floats) -> Floats:
    return np.stack(np.meshgrid(x, y), axis=2)


def risk_grid(accidents: Accidents) -> Grid:
    """Calculate the PR finely near the source and where a contour passes. Elsewhere a coarse value is repeated."""
    from scipy.ndimage import binary_dilation

    bounds = accidents.bounds(accidents.reach * 1.03 + 10)  # The margin lets the outer contour close.
    side = max(bounds[2] - bounds[0], bounds[3] - bounds[1]) / _COARSE
    columns, rows = (max(2, round((bounds[axis + 2] - bounds[axis]) / side)) for axis in (0, 1))
    x, y = _axes(bounds, columns * _FINER + 1, rows * _FINER + 1)
    points = _points(x, y)
    corners = risk_at(accidents, points[::_FINER, ::_FINER].reshape(-1, 2)).reshape(rows + 1, columns + 1)
    band = np.searchsorted(PR_LEVELS[::-1], corners)
    is_mixed = (band[:-1, :-1] != band[1:, :-1]) | (band[:-1, :-1] != band[:-1, 1:]) | (band[:-1, :-1] != band[1:, 1:])
    for site in accidents.sites:
        east, north = site.points.T
        is_mixed[np.searchsorted(y, north) // _FINER % rows, np.searchsorted(x, east) // _FINER % columns] = True
    is_mixed = binary_dilation(is_mixed, np.ones((3, 3), bool))  # A contour may bulge into a neighbouring square.

    def spread(coarse: np.ndarray) -> np.ndarray:
        return np.pad(coarse.repeat(_FINER, 0).repeat(_FINER, 1), (0, 1), "edge")

    values, is_fine = spread(corners[:-1, :-1]), spread(is_mixed)
    values[is_fine] = risk_at(accidents, points[is_fine])
    return Grid(x, y, values)


def room_grid(
    rooms: Sequence[Room], bounds: Bounds, presence: Sequence[float], progress: Progress | None = None
) -> Grid:
    """Give the room under the strictest of the sources, or NaN where no event reaches."""
    x, y = _axes(bounds, ROOM_CELLS, ROOM_CELLS)
    points, values = _points(x, y).reshape(-1, 2), np.full(ROOM_CELLS**2, np.nan)
    for index, room in enumerate(rooms):

        def report(share: float, index: int = index) -> None:
            if progress:
                progress((index + share) / len(rooms))

        values = np.fmin(values, room.at(points, presence, MOST_ON_A_MAP, _MAP_HALVINGS, report))
    return Grid(x, y, values.reshape(ROOM_CELLS, ROOM_CELLS))
