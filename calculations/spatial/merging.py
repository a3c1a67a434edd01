"""Seen from far, many small pieces count as one, with their joint centre and spread.

A toxic cloud reaches every house of a town from every accident point, but weakly. So a route is taken in short blocks,
and the pieces far from a block are merged by squares that grow with the distance.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from calculations.geometry import Floats
from calculations.spatial.cells import Cells, Indexes, distance_to_nearest
from calculations.spatial.events import Accidents

__all__ = ["Block", "blocks"]

_PARTS = 10  # A block holds so many parts of the route.
_ANGLE = 0.17  # Seen from the block, a square is about so many radians wide, and no wider than a bearing.
_WEAK = 0.25  # Nothing is merged where an event kills more than this share.
_MARGIN_M = 30
_MOST_PERSONS = 25  # A fuller piece stays apart, since it would pull its group's centre away by day or at night.
_FROM_PIECES = 1000  # Fewer pieces are quick enough as they are.


class Block(NamedTuple):
    rows: slice
    groups: Cells
    group: Indexes  # (pieces,) holds the group that each piece belongs to.


def _weak_from(accidents: Accidents) -> float:
    distances, furthest = np.arange(0, accidents.reach, 5.0), 0.0
    for event in accidents.events:
        tables = (np.array(table, float) for table in event.tables)
        outdoor, indoor = (np.interp(distances, table[:, 0], table[:, 1], right=0) for table in tables)
        strongest = np.max([share * outdoor + (1 - share) * indoor for share in accidents.outdoor], axis=0)
        furthest = distances[strongest > _WEAK].max(initial=furthest)
    return furthest + _MARGIN_M


def _joined(cells: Cells, persons: Floats, group: Indexes) -> Cells:
    weight = np.maximum(persons, 1e-12)
    weight /= np.bincount(group, weight)[group]

    def means(*values: Floats) -> Floats:
        return np.column_stack([np.bincount(group, weight * value) for value in values])

    centre = means(*cells.centre.T)
    (dx, dy), (xx, xy, yy) = (cells.centre - centre[group]).T, cells.spread.T
    spread = means(xx + dx * dx, xy + dx * dy, yy + dy * dy)
    return Cells(np.arange(len(centre)), np.ones(len(centre)), centre, spread)


def blocks(accidents: Accidents, cells: Cells, present: Floats, rows: range) -> Iterator[Block]:
    """Give the blocks that hold these rows. `present` (periods, pieces) holds the persons.

    Nothing is merged unless the route has a width, so that the stored results of other sources stay valid.
    """
    if not accidents.width_m or len(cells) < _FROM_PIECES:
        yield Block(slice(rows.start, rows.stop), cells, np.arange(len(cells)))
        return
    angle = min(_ANGLE, *(2 * math.pi / len(event.chances) for event in accidents.events))
    weak_from, persons, step = _weak_from(accidents), present.max(axis=0), _PARTS * accidents.strips
    diagonal = np.sqrt(12 * (cells.spread[:, 0] + cells.spread[:, 2]).clip(0))
    x, y = (cells.centre - accidents.sites[0].points[0] + 2**18).T  # Both are now positive, and less than 2²⁰.
    for first in range(rows.start - rows.start % step, rows.stop, step):
        distance = distance_to_nearest(cells.centre, accidents.sites[0].points[first : first + step])
        level = np.rint(np.log2(np.maximum(distance * angle, 1)))
        side = np.exp2(level)
        # Each square gets a number of its own, and a piece that stays apart gets one below zero.
        square = (np.floor(x / side) * 2**20 + np.floor(y / side)) * 32 + level
        stays = (distance < weak_from) | (persons > _MOST_PERSONS) | (diagonal > side)
        group = np.unique(np.where(stays, -1 - np.arange(len(cells)), square), return_inverse=True)[1]
        yield Block(slice(max(first, rows.start), min(first + step, rows.stop)), _joined(cells, persons, group), group)
