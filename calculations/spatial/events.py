"""Events, and the accidents that they can lead to."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely

from calculations.checks import InputError, gettext_noop, inside, require_between, require_shares
from calculations.geometry import Floats

__all__ = ["Accidents", "Event", "Lethality", "Period", "Site", "check_table", "require_work"]

PART_M = 25  # A route is cut into equal parts of at most this length, each with an accident point in its middle.
# These limits on the input bound the time and memory of a run.
MAX_REACH_M = 20_000
MAX_ROUTE_M = 25_000
MAX_WIDTH_M = 250
MAX_EVENTS = 200
MAX_PERIODS = 24
MAX_DIRECTIONS = 72
MAX_OUTCOMES = 1_000_000
MAX_WORK = 5e9  # Work is counted in sums of one piece for one outcome. So many take a few minutes.
MIN_SECTOR_DEG = 1
MAX_TABLE_ROWS = 200
_DEFAULT_DIRECTIONS = (1 / 12,) * 12

LethalityTable = Sequence[Sequence[float]]  # Each row holds a distance and the share of the people who die there.


@dataclass(frozen=True)
class Period:
    name: str
    fraction: float
    outdoor: float  # This share of the people is outside.

    def __post_init__(self) -> None:
        require_between("fraction", self.fraction, 0, 1)
        require_between("outdoor", self.outdoor, 0, 1)


def check_table(field: str, table: LethalityTable) -> None:
    if not 1 <= len(table) <= MAX_TABLE_ROWS or any(len(row) != 2 for row in table):
        raise InputError(
            field, gettext_noop("Give 1 to %(limit)s pairs of a distance and a lethality."), limit=MAX_TABLE_ROWS
        )
    for distance, lethality in table:
        if not 0 <= distance <= MAX_REACH_M:
            raise InputError(field, gettext_noop("A distance must lie between 0 and %(limit)s m."), limit=MAX_REACH_M)
        if not 0 <= lethality <= 1:
            raise InputError(
                field, gettext_noop("A lethality must lie between 0 and 1, not %(value)s."), value=lethality
            )
    if any(far[0] < near[0] for near, far in pairwise(table)):
        raise InputError(field, gettext_noop("The distances must rise."))


@dataclass(frozen=True)
class Lethality:
    """A lethality table is split into a smooth part and steps, so that a step can be averaged over a piece."""

    distances: Floats
    smooth: Floats  # It has one value for each distance.
    steps: tuple[tuple[float, float], ...]  # Each is a distance, and what is added up to and including it.

    @classmethod
    def of(cls, table: LethalityTable) -> "Lethality":
        rows = [*((distance, value) for distance, value in table), (table[-1][0], 0.0)]
        drops: dict[float, float] = {}
        for (near, before), (far, after) in pairwise(rows):
            if near == far:
                drops[near] = drops.get(near, 0) + before - after
        beyond = dict(rows)  # Of a distance that is given twice, this keeps the last value.
        smooth = [
            value - sum(drop for at, drop in drops.items() if at > distance) for distance, value in beyond.items()
        ]
        return cls(np.array(list(beyond), float), np.array(smooth), tuple(step for step in drops.items() if step[1]))

    def at(self, distance: Floats, depth: Floats) -> Floats:
        """Give the mean lethality of each piece. A step counts for the part of its `depth` that lies within it."""
        lethality = np.interp(distance, self.distances, self.smooth) if self.smooth.any() else np.zeros(len(distance))
        for edge, drop in self.steps:
            lethality += drop * np.clip((edge + 1e-7 - distance) / depth + 0.5, 0, 1)
        return lethality


@dataclass(frozen=True)
class Event:
    location: shapely.Point | shapely.LineString
    frequency: float  # This is per year, and on a line per kilometre per year.
    outdoor: LethalityTable
    indoor: LethalityTable | None = None
    sector_deg: float | None = None
    directions: Sequence[float] | None = None
    period_shares: Sequence[float] | None = None
    name: str = ""
    unprotected: LethalityTable | None = None  # The PR takes this table, or else `outdoor`.

    def __post_init__(self) -> None:
        require_between("frequency", self.frequency, 0, 1)
        check_table("outdoor", self.outdoor)
        if self.indoor is not None:
            check_table("indoor", self.indoor)
        if self.unprotected is not None:
            check_table("unprotected", self.unprotected)
        if self.sector_deg is not None:
            require_between("sector_deg", self.sector_deg, MIN_SECTOR_DEG, 360)
        if self.directions is not None:
            if self.sector_deg is None:
                raise InputError("directions", gettext_noop("Directions need the width of the sector."))
            if len(self.directions) > MAX_DIRECTIONS:
                raise InputError("directions", gettext_noop("Give at most %(limit)s directions."), limit=MAX_DIRECTIONS)
            require_shares("directions", self.directions)
        if self.period_shares is not None:
            require_shares("period_shares", self.period_shares)

    @property
    def tables(self) -> tuple[LethalityTable, LethalityTable]:
        return self.outdoor, self.outdoor if self.indoor is None else self.indoor

    @cached_property
    def lethalities(self) -> tuple[Lethality, ...]:
        return tuple(map(Lethality.of, self.tables))

    @cached_property
    def reach(self) -> float:
        return max(table[-1][0] for table in (*self.tables, self.unprotected or self.outdoor))

    @property
    def is_circle(self) -> bool:
        return self.sector_deg in (None, 360)

    @cached_property
    def chances(self) -> Floats:
        """Give the chance of each bearing, clockwise from `first_bearing`.

        Each direction is split until the bearings lie at most half a sector apart, so that no place falls between them.
        """
        if self.is_circle:
            return np.ones(1)
        rose = self.directions or _DEFAULT_DIRECTIONS
        split = math.ceil(2 * 360 / len(rose) / (self.sector_deg or 360) - 1e-9)
        return np.repeat(np.array(rose, float) / split, split)

    @property
    def first_bearing(self) -> float:
        return (360 / len(self.chances) - 360 / len(self.directions or _DEFAULT_DIRECTIONS)) / 2

    @property
    def width_in_bearings(self) -> float:
        return (self.sector_deg or 0) * len(self.chances) / 360 if not self.is_circle else 0


@dataclass(frozen=True)
class Site:
    """A site holds accident points that share their events: one point, or all the points of a route."""

    points: Floats  # Its shape is (rows, 2).
    events: tuple[tuple[Event, int], ...]  # Each event comes with its first column.

    @cached_property
    def reach(self) -> float:
        return max(event.reach for event, _column in self.events)


class Accidents:
    """This lays out all outcomes of a source, and holds the yearly `frequency` of each.

    `along` (rows,) is each accident point's distance along the route, and `outdoor` (periods,) the share of the people
    who are outside. Event i has the columns from `columns[i]` up to `columns[i + 1]`.

    A wide route has `strips` rows side by side at each distance. `part_m` is the length of route whose accidents one
    row stands for, so it is a part's length divided by the strips.
    """

    def __init__(self, events: Sequence[Event], periods: Sequence[Period], width_m: float = 0) -> None:
        if not 1 <= len(events) <= MAX_EVENTS:
            raise InputError("events", gettext_noop("Give 1 to %(limit)s events."), limit=MAX_EVENTS)
        if not 1 <= len(periods) <= MAX_PERIODS:
            raise InputError("periods", gettext_noop("Give 1 to %(limit)s periods."), limit=MAX_PERIODS)
        require_shares("periods", [period.fraction for period in periods])
        self.events, self.periods = events, periods
        self.outdoor = np.array([period.outdoor for period in periods], float)
        self.route = _route_of(events)
        require_between("width_m", width_m, 0, MAX_WIDTH_M)
        if width_m and not self.route:
            raise InputError("width_m", gettext_noop("Only a route has a width."))
        self.width_m, self.strips = width_m, max(1, math.ceil(width_m / PART_M - 1e-9))
        self.columns = np.cumsum([0, *(len(event.chances) for event in events)])
        placed = list(zip(events, self.columns.tolist(), strict=False))
        if self.route:
            parts = math.ceil(self.route.length / PART_M - 1e-9)
            self.part_m = self.route.length / parts / self.strips
            self.along = np.repeat((np.arange(parts) + 0.5) * (self.route.length / parts), self.strips)
            self.sites = [Site(self._points_on(self.route), tuple(placed))]
        else:
            self.part_m, self.along = 1000.0, np.zeros(1)  # As one whole kilometre, it keeps its frequency.
            places = dict.fromkeys(event.location for event in events)
            self.sites = [
                Site(shapely.get_coordinates(place), tuple(pair for pair in placed if pair[0].location == place))
                for place in places
            ]
        self.shape = (len(self.along), int(self.columns[-1]), len(periods))
        if math.prod(self.shape) > MAX_OUTCOMES:
            message = gettext_noop(
                "These events give %(count)s outcomes, and at most %(limit)s can be calculated. Shorten the route, or "
                "use fewer events or wider sectors."
            )
            raise InputError("events", message, count=math.prod(self.shape), limit=MAX_OUTCOMES)
        self.frequency = np.broadcast_to(np.vstack(list(map(self._frequencies, range(len(events))))), self.shape)

    def _points_on(self, route: shapely.LineString) -> Floats:
        """Put an accident point in the middle of each strip of each part."""

        def at(shift: float) -> Floats:
            return shapely.get_coordinates(shapely.line_interpolate_point(route, self.along + shift))

        if self.strips == 1:
            return at(0)
        half_part = self.along[0]
        east, north = (at(half_part) - at(-half_part)).T
        angle = np.arctan2(north, east)  # Unlike a division, this holds where a route turns back on itself.
        offsets = ((np.arange(len(self.along)) % self.strips + 0.5) / self.strips - 0.5) * self.width_m
        return at(0) + offsets[:, None] * np.column_stack([-np.sin(angle), np.cos(angle)])

    @cached_property
    def unprotected(self) -> "Accidents":
        """Give the same accidents as they strike someone without any protection, for whom the PR holds."""
        events = [replace(event, outdoor=event.unprotected or event.outdoor, indoor=None) for event in self.events]
        return Accidents(events, self.periods, self.width_m)

    def _frequencies(self, index: int) -> Floats:
        event = self.events[index]
        shares = [period.fraction for period in self.periods] if event.period_shares is None else event.period_shares
        with inside(f"events.{index}"):
            if len(shares) != len(self.periods):
                raise InputError("period_shares", "must hold one share for each period")
        return np.outer(event.chances, shares) * event.frequency * self.part_m / 1000

    @property
    def reach(self) -> float:
        return max(site.reach for site in self.sites)

    def bounds(self, margin: float) -> tuple[float, float, float, float]:
        points = np.vstack([site.points for site in self.sites])
        (x0, y0), (x1, y1) = points.min(axis=0) - margin, points.max(axis=0) + margin
        return float(x0), float(y0), float(x1), float(y1)

    @cached_property
    def stretches(self) -> list[tuple[int, int]]:
        """Give the row range of each kilometre that fits on the route. A shorter source is one stretch."""
        starts = np.flatnonzero(self.along <= max(self.along[0], self.along[-1] - (1000 - PART_M) + 1e-6))
        starts = starts[:: self.strips]
        return list(
            zip(starts.tolist(), np.searchsorted(self.along, self.along[starts] + 1000 - 1e-6).tolist(), strict=True)
        )

    def work_for(self, pieces: int) -> float:
        """Estimate the number of sums for so many pieces within reach."""
        work = 0.0
        for event in self.events:
            points = min(len(self.along), 1 + 2 * event.reach / self.part_m)
            steps = sum(len(lethality.steps) for lethality in event.lethalities)
            work += points * max((1 + event.width_in_bearings) * max(1, len(self.periods) / 2), steps / 4)
        return pieces * work


def require_work(work: float, max_work: float) -> None:
    if work > max_work:
        message = gettext_noop("This is too much to calculate. Use fewer buildings or events, or shorter distances.")
        raise InputError("population", message)


def _route_of(events: Sequence[Event]) -> shapely.LineString | None:
    lines = [event.location for event in events if isinstance(event.location, shapely.LineString)]
    for index, event in enumerate(events if lines else ()):
        if event.location != lines[0]:
            raise InputError(f"events.{index}.location", "must be the same line for all events of a route")
    if lines and not 1 <= lines[0].length <= MAX_ROUTE_M:
        message = gettext_noop("A route must be 1 to %(limit)s m long. Keep the part around the plan.")
        raise InputError("events.0.location", message, limit=MAX_ROUTE_M)
    return lines[0] if lines else None
