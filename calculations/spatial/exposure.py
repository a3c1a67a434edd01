"""This finds which outcomes hit which pieces, and how hard. Deaths are linear in the people.

The hits form a sparse matrix of pieces by outcomes. It is too large to hold, so it is summed in batches with bincount.
"""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from calculations.geometry import Floats, Shapes
from calculations.spatial.cells import Cells, Indexes, cells_of
from calculations.spatial.events import MAX_WORK, Accidents, Event, Site, require_work
from calculations.spatial.merging import blocks

__all__ = ["Hits", "deaths_in", "deaths_of", "expected_deaths", "hits", "require_feasible", "risk_at"]

_PAIRS = 40_000  # A batch has about so many pairs, so that its arrays stay in the processor's cache.
_TILE_M = 200  # Pieces are sorted into strips of this width, so that those of a batch lie close together.

Progress = Callable[[float], None]
# Each entry holds, for each pair, the slot of a bearing and the share of the piece that its sector covers.
_Bearings = list[tuple[Indexes, Floats | float]]


class Hits(NamedTuple):
    """For one event, this pairs pieces with the accident points that reach them. Every array has shape (pairs,)."""

    cell: Indexes
    outdoor: Floats  # This share of the people outside dies.
    indoor: Floats
    bearings: _Bearings

    def lethality(self, outdoor_share: float) -> Floats:
        return self.indoor + outdoor_share * (self.outdoor - self.indoor)


def _bearings(event: Event, first_slot: Indexes, heading: Floats, width: Floats) -> _Bearings:
    """Find the few bearings that cover each piece. It is seen at `heading` and is `width` wide, both in radians."""
    count = len(event.chances)
    per_radian = count / (2 * math.pi)
    # Angles now count in bearings. The first one whose sector holds the piece's centre lies at or after `start`.
    start = heading * per_radian - (event.first_bearing * count / 360 + event.width_in_bearings / 2 + 1e-9)
    nearest = np.rint(start)
    per_width = 1 / np.clip(width * per_radian, 1e-12, 1)
    offset, bearing = nearest - start, nearest.astype(np.intp) % count
    span, bearings = event.width_in_bearings + 2e-9, _Bearings()
    for step in range(math.ceil(event.width_in_bearings - 1e-6) + 1):
        share = np.clip((offset + step) * per_width + 0.5, 0, 1) if step == 0 else np.ones(len(offset))
        if step + 1 > span:
            share -= np.clip((offset + (step - span)) * per_width + 0.5, 0, 1)
        bearings.append((first_slot + bearing, share))
        bearing = np.where(bearing == count - 1, 0, bearing + 1)
    return bearings


def _hits_at(site: Site, rows: Indexes, cells: Cells, chosen: Indexes, columns: int) -> Iterator[Hits]:
    (x, y), (xx, xy, yy) = cells.centre[chosen].T, cells.spread[chosen].T
    dx, dy = x - site.points[rows, :1], y - site.points[rows, 1:]
    # The margin is half the diagonal of the largest piece, whose edge may be in reach while its centre is not.
    squared, margin = dx * dx + dy * dy, math.sqrt(3 * (xx + yy).max()) + 1e-6
    near = np.flatnonzero(squared <= (site.reach + margin) ** 2)
    row, index = np.divmod(near, len(chosen))
    dx, dy, squared = dx.ravel()[near], dy.ravel()[near], np.maximum(squared.ravel()[near], 1e-18)
    along = (xx[index] * dx * dx + 2 * xy[index] * dx * dy + yy[index] * dy * dy) / squared
    # Each piece counts as the rectangle, facing the accident, that has the same spread.
    depth = np.sqrt(12 * np.maximum(along, 1e-20))
    across = np.maximum((xx + yy)[index] - along, 0)
    distance = np.sqrt(squared + across)  # A piece's mean distance is a little more than that of its centre.
    cell, slot = chosen[index], rows[row] * columns

    for event, column in site.events:
        reached = slice(None) if event.reach == site.reach else np.flatnonzero(distance <= event.reach + margin)
        if len(cell[reached]):
            pieces = distance[reached], depth[reached]
            outdoor = event.lethalities[0].at(*pieces)
            indoor = outdoor if event.indoor is None else event.lethalities[1].at(*pieces)
            bearings: _Bearings = [(slot[reached] + column, 1.0)]
            if not event.is_circle:
                width = np.sqrt(12 * across[reached] / squared[reached])
                bearings = _bearings(event, slot[reached] + column, np.arctan2(dx[reached], dy[reached]), width)
            yield Hits(cell[reached], outdoor, indoor, bearings)


def hits(
    accidents: Accidents, cells: Cells, rows: slice = slice(None), progress: Progress | None = None
) -> Iterator[Hits]:
    """Give the hits in batches of neighbouring pieces, each against only the accident points that reach it."""
    order = np.lexsort((cells.centre[:, 1], cells.centre[:, 0] // _TILE_M))
    size = max(200, _PAIRS // min(len(accidents.along[rows]), 1 + int(2 * accidents.reach / accidents.part_m)))
    for start in range(0, len(order), size):
        chosen = order[start : start + size]
        centres = cells.centre[chosen]
        margin = math.sqrt(3 * cells.spread[chosen][:, ::2].sum(axis=1).max()) + 1e-6
        for site in accidents.sites:
            gap = np.maximum(np.maximum(centres.min(axis=0) - site.points, site.points - centres.max(axis=0)), 0)
            reaching = np.arange(len(site.points))[rows][np.hypot(*gap[rows].T) <= site.reach + margin]
            if len(reaching):
                yield from _hits_at(site, reaching, cells, chosen, accidents.shape[1])
        if progress:
            progress((start + len(chosen)) / len(order))


def require_feasible(accidents: Accidents, pieces: int, max_work: float = MAX_WORK) -> None:
    require_work(accidents.work_for(pieces), max_work)


def deaths_in(accidents: Accidents, cells: Cells, persons: Floats, progress: Progress | None = None) -> Floats:
    """Give the deaths of each outcome, as (rows, columns, periods)."""
    rows, columns, periods = accidents.shape
    present = (persons[cells.owner] * cells.share[:, None]).T.copy()
    deaths = np.zeros((periods, rows * columns))
    for block in blocks(accidents, cells, present, range(rows)):

        def report(share: float, done: slice = block.rows) -> None:
            if progress:
                progress((done.start + share * (done.stop - done.start)) / rows)

        in_groups = [np.bincount(block.group, in_period, len(block.groups)) for in_period in present]
        for hit in hits(accidents, block.groups, block.rows, report):
            for period, outdoor in enumerate(accidents.outdoor):
                killed = in_groups[period][hit.cell] * hit.lethality(outdoor)
                for slot, share in hit.bearings:
                    summed = np.bincount(slot, killed * share)
                    deaths[period, : len(summed)] += summed
    return np.maximum(deaths.T.reshape(accidents.shape), 0)


def deaths_of(accidents: Accidents, shapes: Shapes, persons: Floats) -> Floats:
    return deaths_in(accidents, cells_of(accidents, shapes, persons), persons)


def expected_deaths(accidents: Accidents, cells: Cells, persons: Floats, weights: Floats) -> Floats:
    """Sum each building's deaths over the outcomes, each times its weight. The result has shape (buildings,)."""
    used = np.flatnonzero(weights.any(axis=(1, 2)))
    by_period = weights.reshape(-1, accidents.shape[2]).T.copy()
    present, by_cell = (persons[cells.owner] * cells.share[:, None]).T, np.zeros(len(cells))
    for block in blocks(accidents, cells, present, range(used[0], used[-1] + 1)) if len(used) else ():
        per_person = np.zeros((len(present), len(block.groups)))
        for hit in hits(accidents, block.groups, block.rows):
            for period, outdoor in enumerate(accidents.outdoor):
                weight = sum(by_period[period][slot] * share for slot, share in hit.bearings)
                np.add.at(per_person[period], hit.cell, hit.lethality(outdoor) * weight)
        by_cell += (present * per_person[:, block.group]).sum(axis=0)
    return np.bincount(cells.owner, by_cell, len(persons)).astype(float)


def risk_at(accidents: Accidents, points: Floats) -> Floats:
    """Give the PR at each point: frequency times the lethality without protection, summed over all outcomes."""
    frequency, risk = accidents.frequency.sum(axis=2).ravel(), np.zeros(len(points))
    for hit in hits(accidents.unprotected, Cells.at(points)):
        np.add.at(risk, hit.cell, hit.outdoor * sum(frequency[slot] * share for slot, share in hit.bearings))
    return np.maximum(risk, 0)
