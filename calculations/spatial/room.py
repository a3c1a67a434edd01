"""How many more persons fit at a place before a limit is exceeded anywhere along the source."""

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

MOST_PERSONS = 1e7
_LEVELS = FROM_N * 1.15 ** np.arange(100, dtype=np.float64)  # numbers of deaths, for a quick test of what can matter
_PLACES_AT_ONCE, _SOLVED_AT_ONCE = 1024, 32
_MOST_ENTRIES = 2_000_000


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
    """What one more person at each place adds to the deaths of each outcome. Most pairs are absent."""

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
        """At each level, in any stretch."""
        level = np.searchsorted(_LEVELS, self.deaths, "right")
        counts = (np.bincount(level[a:b], self.frequency[a:b], len(_LEVELS) + 1)[1:] for a, b in self.stretches)
        return np.max([np.cumsum(each[::-1])[::-1] for each in counts], axis=0)

    def _ratios(self, deaths: Floats, columns: Indexes, stretches: Indexes) -> Floats:
        """The largest ratio, for each place and stretch."""
        order = np.argsort(-deaths, axis=1)
        outcome, per_f = columns[order], self.limit.ratio(np.take_along_axis(deaths, order, 1), np.ones(1))
        frequency, step = self.frequency[outcome], max(1, _MOST_ENTRIES // max(deaths.size, 1))
        found = []
        for start in range(0, len(stretches), step):
            first, last = stretches[start : start + step].T[:, :, None, None]
            cumulative = np.cumsum(frequency * ((outcome >= first) & (outcome < last)), axis=2)
            found.append((cumulative * per_f).max(axis=2, initial=0))
        return np.concatenate(found).T

    def _search(self, added: Floats, columns: Indexes, room: Floats, halvings: int) -> Floats:
        """Lower each place's `room` for its worst stretch, until no stretch is exceeded."""
        touched = columns[added.any(axis=0)]
        stretches = self.stretches[
            (self.stretches[:, 1] > touched.min(initial=2**62)) & (self.stretches[:, 0] <= touched.max(initial=-1))
        ]
        base, open_ = self.deaths[columns], np.arange(len(room) if len(stretches) else 0)
        for _stretch in stretches:
            ratios = self._ratios(base + room[open_, None] * added[open_], columns, stretches)
            exceeded = ratios.max(axis=1) > 1 + TOLERANCE
            open_, worst = open_[exceeded], stretches[ratios.argmax(axis=1)[exceeded]]
            if not len(open_):
                break
            frequency = self.frequency[columns] * ((columns >= worst[:, :1]) & (columns < worst[:, 1:]))
            low, high, own = np.zeros(len(open_)), room[open_], added[open_]
            for _halving in range(halvings):
                middle = (low + high) / 2
                deaths = base + middle[:, None] * own
                order = np.argsort(-deaths, axis=1) + np.arange(0, deaths.size, len(columns))[:, None]
                ratio = self.limit.ratio(deaths.ravel()[order], np.cumsum(frequency.ravel()[order], axis=1))
                fits = ratio.max(axis=1) <= 1 + TOLERANCE / 2
                low, high = np.where(fits, middle, low), np.where(fits, high, middle)
            room[open_] = low
        return room

    def _lowest_level_at_risk(self, added: Added, room: Floats) -> Floats:
        """Below it no stretch can be exceeded, even if all that is added fell in the worst one. Else infinite."""
        level = np.searchsorted(_LEVELS, self.deaths[added.outcome] + room[added.place] * added.deaths, "right")
        width = len(_LEVELS) + 1
        extra = np.bincount(added.place * width + level, self.frequency[added.outcome], added.count * width)
        extra = np.cumsum(extra.reshape(-1, width)[:, :0:-1], axis=1)[:, ::-1]
        at_risk: NDArray[np.bool_] = (self.limit.ratio(_LEVELS * 1.15, self._highest_f + extra) > 1) & (extra > 0)
        return np.where(at_risk.any(axis=1), _LEVELS[at_risk.argmax(axis=1)], np.inf)

    def for_added(self, added: Added, most: float = MOST_PERSONS, halvings: int = 45) -> Floats:
        """NaN where no event reaches, and never above `most`."""
        counts = (added.deaths > 1e-12) & (self.frequency[added.outcome] >= MIN_F)
        added = Added(added.count, added.place[counts], added.outcome[counts], added.deaths[counts])
        is_reached = np.bincount(added.place, minlength=added.count) > 0
        room = np.full(added.count, 0.0 if self.is_exceeded else most, float)
        if not self.is_exceeded:
            alone = (self.limit.most_deaths(self.frequency[added.outcome]) - self.deaths[added.outcome]) / added.deaths
            np.minimum.at(room, added.place, np.maximum(alone, 0))
            self._narrow(added, room, halvings)
        return np.where(is_reached, room, np.nan)

    def _narrow(self, added: Added, room: Floats, halvings: int) -> None:
        lowest = self._lowest_level_at_risk(added, room)
        matters = self.deaths[added.outcome] + room[added.place] * added.deaths >= lowest[added.place]
        place, outcome, deaths = added.place[matters], added.outcome[matters], added.deaths[matters]
        open_ = np.flatnonzero(np.isfinite(lowest))
        for start in range(0, len(open_), _SOLVED_AT_ONCE):
            places = open_[start : start + _SOLVED_AT_ONCE]
            own = np.flatnonzero((place >= places[0]) & (place <= places[-1]))
            columns = np.union1d(outcome[own], np.flatnonzero(self.deaths >= lowest[places].min()))
            dense = np.zeros((len(places), len(columns)))
            dense[np.searchsorted(places, place[own]), np.searchsorted(columns, outcome[own])] = deaths[own]
            room[places] = self._search(dense, columns, room[places], halvings)

    def for_deaths(self, deaths_per_unit: Floats) -> float | None:
        """How many units fit, such as dwellings spread over a plot. None where no event reaches."""
        outcome = np.flatnonzero(deaths_per_unit)
        found = self.for_added(Added(1, np.zeros_like(outcome), outcome, deaths_per_unit.ravel()[outcome]))[0]
        return None if np.isnan(found) else float(found)

    def _added_at(self, points: Floats, presence: Sequence[float]) -> Added:
        parts = [(np.zeros(0, np.intp), np.zeros(0, np.intp), np.zeros(0))]
        for hit in hits(self.accidents, Cells.at(points)):
            lethality = [
                hit.lethality(outdoor) * share for outdoor, share in zip(self.accidents.outdoor, presence, strict=True)
            ]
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
        """`presence` is the share of the added persons who are there in each period; by default all, always."""
        presence = [1.0] * self.accidents.shape[2] if presence is None else presence
        order, room = np.lexsort((points[:, 1], points[:, 0] // 60)), np.empty(len(points))
        step = max(1, min(_PLACES_AT_ONCE, int(_MOST_ENTRIES / self.accidents.work_for(len(presence)))))
        for start in range(0, len(points), step):
            chosen = order[start : start + step]
            room[chosen] = self.for_added(self._added_at(points[chosen], presence), most, halvings)
            if progress:
                progress((start + len(chosen)) / len(points))
        return room
