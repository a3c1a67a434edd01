"""The room is how many more persons fit at a place before a limit is exceeded anywhere along the source.

Each added person adds a fixed number of deaths to each outcome, so the ratio to the limit only rises. The search has
three steps, of which the first two spare most of the work of the third:

1. No outcome may exceed the limit by itself. That gives an upper bound for each place (`Room.for_added`).
2. A rough, cautious FN curve shows from which number of deaths that bound could exceed the limit. If it cannot, the
   bound is the room. Otherwise only the outcomes from that number on matter (`_lowest_level_at_risk`).
3. The bound is lowered by bisection until its worst stretch fits, and again while another is exceeded (`_search`).

The ratio jumps where outcomes pass each other or reach ten deaths, and many places are searched at once, so scipy's
root finders do not suit. In this module the outcomes are flattened, and each has one index.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from calculations.checks import TOLERANCE
from calculations.curves import MIN_F
from calculations.fn_curve import FIRST_N, Kind, orientation_value
from calculations.geometry import Floats
from calculations.spatial.cells import Cells, Indexes
from calculations.spatial.exposure import Progress, hits
from calculations.spatial.outcomes import FROM_N, Outcomes

__all__ = ["Added", "Limit", "Room"]

MOST_PERSONS = 1e7  # The search starts here. The default of 45 halvings brings it within a millionth of a person.
_LEVEL_STEP = 1.15  # The rough curve has its steps at numbers of deaths that lie this factor apart.
_LEVELS = FROM_N * _LEVEL_STEP ** np.arange(100, dtype=np.float64)
_PLACES_AT_ONCE, _SOLVED_AT_ONCE = 1024, 32  # So many places go through steps 1 and 2 together, and through step 3.
_MOST_ENTRIES = 2_000_000  # Batches shrink to keep a working array near this size.
_STRIP_M = 60  # Places are sorted into strips of this width, so that those of a batch share their outcomes.


@dataclass(frozen=True)
class Limit:
    """F may be at most at_10 · (10/N)^slope from N = 10 on, and N at most `group_size`."""

    at_10: float
    slope: float = 2
    group_size: float = np.inf

    @classmethod
    def of(cls, kind: Kind, fraction: float = 1) -> "Limit":
        return cls(orientation_value(kind, FIRST_N) * fraction)

    def ratio(self, n: Floats, f: Floats) -> Floats:
        return f * np.where(n >= FROM_N, (n / FIRST_N) ** self.slope / self.at_10, 0)

    def most_deaths(self, f: Floats) -> Floats:
        return np.minimum(FROM_N * np.maximum(self.at_10 / f, 1) ** (1 / self.slope), self.group_size)


@dataclass(frozen=True)
class Added:
    """One more person at `place[i]` adds `deaths[i]` to `outcome[i]`. There are `count` places."""

    count: int
    place: Indexes
    outcome: Indexes
    deaths: Floats


class Room:
    def __init__(self, outcomes: Outcomes, limit: Limit) -> None:
        accidents = self.accidents = outcomes.accidents
        self.limit, self.deaths, self.frequency = limit, outcomes.deaths.ravel(), accidents.frequency.ravel()
        self.stretches = np.array(accidents.stretches) * accidents.shape[1] * accidents.shape[2]

    @cached_property
    def is_exceeded(self) -> bool:
        counted = np.flatnonzero((self.deaths >= FROM_N) & (self.frequency > 0))
        ratios = self._ratios(self.deaths[counted][None], counted, self.stretches)
        return bool(max(ratios.max(), self.deaths[counted].max(initial=0) / self.limit.group_size) > 1 + TOLERANCE)

    @cached_property
    def _highest_f(self) -> Floats:
        """Give the highest F that any stretch now has at each level."""
        level = np.searchsorted(_LEVELS, self.deaths, "right")
        by_stretch = (np.bincount(level[a:b], self.frequency[a:b], len(_LEVELS) + 1)[1:] for a, b in self.stretches)
        return np.max([np.cumsum(by_level[::-1])[::-1] for by_level in by_stretch], axis=0)

    def _ratios(self, deaths: Floats, columns: Indexes, stretches: Indexes) -> Floats:
        """Give the largest ratio as (places, stretches). `deaths` is (places, columns), for the outcomes `columns`."""
        order = np.argsort(-deaths, axis=1)
        outcome, per_f = columns[order], self.limit.ratio(np.take_along_axis(deaths, order, 1), np.ones(1))
        frequency, step = self.frequency[outcome], max(1, _MOST_ENTRIES // max(deaths.size, 1))
        ratios = []
        for start in range(0, len(stretches), step):
            first, last = stretches[start : start + step].T[:, :, None, None]
            cumulative = np.cumsum(frequency * ((outcome >= first) & (outcome < last)), axis=2)
            ratios.append((cumulative * per_f).max(axis=2, initial=0))
        return np.concatenate(ratios).T

    def _search(self, added: Floats, columns: Indexes, room: Floats, halvings: int) -> Floats:
        """Lower each place's `room` until no stretch is exceeded. `added` (places, columns) is for one person."""
        touched, (first, last) = columns[added.any(axis=0)], self.stretches.T
        stretches = self.stretches[(last > touched.min(initial=2**62)) & (first <= touched.max(initial=-1))]
        base, unsolved = self.deaths[columns], np.arange(len(room) if len(stretches) else 0)
        for _stretch in stretches:
            ratios = self._ratios(base + room[unsolved, None] * added[unsolved], columns, stretches)
            exceeded = ratios.max(axis=1) > 1 + TOLERANCE
            unsolved, worst = unsolved[exceeded], stretches[ratios.argmax(axis=1)[exceeded]]
            if not len(unsolved):
                break
            stretches = stretches[ratios.max(axis=0) > 1 + TOLERANCE]  # The room only falls, so the others stay safe.
            in_worst = (columns >= worst[:, :1]) & (columns < worst[:, 1:])
            used = np.flatnonzero(in_worst.any(axis=0))  # Sorting takes the time, so the other outcomes stay out.
            frequency, per_person = (self.frequency[columns] * in_worst).take(used, 1), added[unsolved].take(used, 1)
            low, high = np.zeros(len(unsolved)), room[unsolved]
            for _halving in range(halvings):
                middle = (low + high) / 2
                deaths = base[used] + middle[:, None] * per_person
                order = np.argsort(-deaths, axis=1) + np.arange(0, deaths.size, len(used))[:, None]
                ratio = self.limit.ratio(deaths.ravel()[order], np.cumsum(frequency.ravel()[order], axis=1))
                fits = ratio.max(axis=1) <= 1 + TOLERANCE / 2
                low, high = np.where(fits, middle, low), np.where(fits, high, middle)
            room[unsolved] = low
        return room

    def _lowest_level_at_risk(self, added: Added, room: Floats) -> Floats:
        """Give each place's lowest level that is exceeded if all it hits lies in the worst stretch, or infinity."""
        level = np.searchsorted(_LEVELS, self.deaths[added.outcome] + room[added.place] * added.deaths, "right")
        width = len(_LEVELS) + 1
        extra = np.bincount(added.place * width + level, self.frequency[added.outcome], added.count * width)
        extra = np.cumsum(extra.reshape(-1, width)[:, :0:-1], axis=1)[:, ::-1]
        at_risk: NDArray[np.bool_] = (self.limit.ratio(_LEVELS * _LEVEL_STEP, self._highest_f + extra) > 1) & (
            extra > 0
        )
        return np.where(at_risk.any(axis=1), _LEVELS[at_risk.argmax(axis=1)], np.inf)

    def for_added(self, added: Added, most: float = MOST_PERSONS, halvings: int = 45) -> Floats:
        """Give the room at each place. It is NaN where no event reaches, and never above `most`."""
        matters = (added.deaths > 1e-12) & (self.frequency[added.outcome] >= MIN_F)
        added = Added(added.count, added.place[matters], added.outcome[matters], added.deaths[matters])
        is_reached = np.bincount(added.place, minlength=added.count) > 0
        room = np.full(added.count, 0.0 if self.is_exceeded else most, float)
        if not self.is_exceeded:
            alone = (self.limit.most_deaths(self.frequency[added.outcome]) - self.deaths[added.outcome]) / added.deaths
            np.minimum.at(room, added.place, np.maximum(alone, 0))
            self._narrow(added, room, halvings)
        return np.where(is_reached, room, np.nan)

    def _narrow(self, added: Added, room: Floats, halvings: int) -> None:
        """Lower `room` in place, from the upper bound to what fits."""
        lowest = self._lowest_level_at_risk(added, room)
        if not len(unsolved := np.flatnonzero(np.isfinite(lowest))):
            return
        from scipy.sparse import csr_array

        matters = self.deaths[added.outcome] + room[added.place] * added.deaths >= lowest[added.place]
        pairs = added.place[matters], added.outcome[matters]
        per_person = csr_array((added.deaths[matters], pairs), shape=(added.count, len(self.deaths)))
        for start in range(0, len(unsolved), _SOLVED_AT_ONCE):
            places = unsolved[start : start + _SOLVED_AT_ONCE]
            batch = per_person[places]
            columns = np.union1d(batch.indices, np.flatnonzero(self.deaths >= lowest[places].min()))
            room[places] = self._search(batch[:, columns].toarray(), columns, room[places], halvings)

    def for_deaths(self, deaths_per_unit: Floats) -> float | None:
        """Give how many units fit, such as dwellings spread over a plot, or None where no event reaches."""
        outcome = np.flatnonzero(deaths_per_unit)
        units = self.for_added(Added(1, np.zeros_like(outcome), outcome, deaths_per_unit.ravel()[outcome]))[0]
        return None if np.isnan(units) else float(units)

    def _added_at(self, points: Floats, presence: Sequence[float]) -> Added:
        parts = [(np.zeros(0, np.intp), np.zeros(0, np.intp), np.zeros(0))]
        for hit in hits(self.accidents, Cells.at(points)):
            periods = zip(self.accidents.outdoor, presence, strict=True)
            lethality = [hit.lethality(outdoor) * share for outdoor, share in periods]
            for slot, share in hit.bearings:
                covered = np.flatnonzero(np.broadcast_to(share, slot.shape) > 0.5)
                cell, first = hit.cell[covered], slot[covered] * len(presence)
                parts += [(cell, first + period, lethality[period][covered]) for period in np.flatnonzero(presence)]
        return Added(len(points), *map(np.concatenate, zip(*parts, strict=True)))

    def at(
        self,
        points: Floats,
        presence: Sequence[float] | None = None,
        most: float = MOST_PERSONS,
        halvings: int = 45,
        progress: Progress | None = None,
    ) -> Floats:
        """Give the room at each point. `presence` is the share of the added persons who are there in each period."""
        presence = [1.0] * self.accidents.shape[2] if presence is None else presence
        order, room = np.lexsort((points[:, 1], points[:, 0] // _STRIP_M)), np.empty(len(points))
        step = max(1, min(_PLACES_AT_ONCE, int(_MOST_ENTRIES / self.accidents.work_for(len(presence)))))
        for start in range(0, len(points), step):
            chosen = order[start : start + step]
            room[chosen] = self.for_added(self._added_at(points[chosen], presence), most, halvings)
            if progress:
                progress((start + len(chosen)) / len(points))
        return room
