"""The PR and the room on a grid, to draw contours from."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from calculations.geometry import Floats
from calculations.spatial.events import Accidents
from calculations.spatial.exposure import Progress, risk_at
from calculations.spatial.room import Room

PR_LEVELS = (1e-5, 1e-6, 1e-7, 1e-8)
ROOM_CELLS = 200
MOST_ON_A_MAP = 5000  # persons; a place that takes more is not searched further
_COARSE, _FINER = 120, 6

Bounds = tuple[float, float, float, float]


class Grid(NamedTuple):
    x: Floats
    y: Floats
    values: Floats  # a row for each y


def _axes(bounds: Bounds, columns: int, rows: int) -> tuple[Floats, Floats]:
    """A hair off, because a point exactly on the edge of two sectors counts in both."""
    return np.linspace(bounds[0], bounds[2], columns) + 0.0031, np.linspace(bounds[1], bounds[3], rows) + 0.0017


def _points(x: Floats, y: Floats) -> Floats:
    return np.stack(np.meshgrid(x, y), axis=2)


def risk_grid(accidents: Accidents) -> Grid:
    """Fine near the source and where a contour passes; elsewhere each coarse value is repeated."""
    bounds = accidents.bounds(accidents.reach * 1.03 + 10)
    side = max(bounds[2] - bounds[0], bounds[3] - bounds[1]) / _COARSE
    columns, rows = (max(2, round((bounds[axis + 2] - bounds[axis]) / side)) for axis in (0, 1))
    x, y = _axes(bounds, columns * _FINER + 1, rows * _FINER + 1)
    points = _points(x, y)
    corners = risk_at(accidents, points[::_FINER, ::_FINER].reshape(-1, 2)).reshape(rows + 1, columns + 1)
    band = np.searchsorted(PR_LEVELS[::-1], corners)
    is_mixed = (band[:-1, :-1] != band[1:, :-1]) | (band[:-1, :-1] != band[:-1, 1:]) | (band[:-1, :-1] != band[1:, 1:])
    for site in accidents.sites:
        is_mixed[
            np.searchsorted(y, site.points[:, 1]) // _FINER % rows,
            np.searchsorted(x, site.points[:, 0]) // _FINER % columns,
        ] = True
    padded = np.pad(is_mixed, 1)
    is_mixed = np.any([padded[i : i + rows, j : j + columns] for i in range(3) for j in range(3)], axis=0)

    def spread(coarse: np.ndarray) -> np.ndarray:
        return np.pad(coarse.repeat(_FINER, 0).repeat(_FINER, 1), (0, 1), "edge")

    values, is_fine = spread(corners[:-1, :-1]), spread(is_mixed)
    values[is_fine] = risk_at(accidents, points[is_fine])
    return Grid(x, y, values)


def room_grid(
    rooms: Sequence[Room], bounds: Bounds, presence: Sequence[float], progress: Progress | None = None
) -> Grid:
    """Under the strictest of the sources. Where no event reaches, it is NaN."""
    x, y = _axes(bounds, ROOM_CELLS, ROOM_CELLS)
    points, values = _points(x, y).reshape(-1, 2), np.full(ROOM_CELLS**2, np.nan)
    for index, room in enumerate(rooms):

        def report(share: float, index: int = index) -> None:
            if progress:
                progress((index + share) / len(rooms))

        values = np.fmin(values, room.at(points, presence, MOST_ON_A_MAP, 13, report))
    return Grid(x, y, values.reshape(ROOM_CELLS, ROOM_CELLS))
