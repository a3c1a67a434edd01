"""From the deaths of all outcomes to the FN curve of a site, or of the worst kilometre of a route."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.ops import substring

from calculations.checks import TOLERANCE
from calculations.curves import MIN_F, MIN_N, Curve, Point, Shape
from calculations.fn_curve import FIRST_N, Kind, orientation_value
from calculations.geometry import Floats
from calculations.spatial.events import Accidents

FROM_N = FIRST_N * (1 - 1e-11)  # 0.2 × 50 counts as ten
_MOST_STEPS = 150
_THINNED = 0.01


def _highest(values: Floats) -> NDArray[np.bool_]:
    return values >= values.max() * (1 - TOLERANCE)


@dataclass(frozen=True)
class Outcomes:
    kind: Kind
    accidents: Accidents
    deaths: Floats
    # Of stretches with the same ratio, the first can have the lower curve, so that a plan would seem to lower F(10).
    deadliest_tie: bool = False

    @cached_property
    def ratios(self) -> Floats:
        """The largest ratio to the orientation value, for each stretch."""
        counted = np.nonzero(self.deaths >= FROM_N)
        deaths, frequency = self.deaths[counted], self.accidents.frequency[counted]
        found = []
        for first, last in np.searchsorted(counted[0], self.accidents.stretches):
            order = np.argsort(-deaths[first:last]) + first
            found.append((np.cumsum(frequency[order]) * deaths[order] ** 2).max(initial=0))
        return np.array(found) / orientation_value(self.kind, 1)

    @cached_property
    def worst(self) -> slice:
        """The rows of the stretch with the highest ratio; with no group risk at all, with the most deaths."""
        stretches = np.array(self.accidents.stretches)[_highest(self.ratios)]
        if self.deadliest_tie or not self.ratios.any():
            by_row = (self.deaths * self.accidents.frequency).sum(axis=(1, 2))
            stretches = stretches[_highest(np.array([by_row[first:last].sum() for first, last in stretches]))]
        return slice(*stretches[0].tolist())

    @property
    def worst_metres(self) -> tuple[float, float]:
        return self.worst.start * self.accidents.part_m, self.worst.stop * self.accidents.part_m

    @property
    def worst_line(self) -> shapely.LineString | None:
        route = self.accidents.route
        return shapely.LineString(substring(route, *self.worst_metres).coords) if route else None

    def _steps(self, merge_below_10: bool = False) -> tuple[Floats, Floats]:
        """N, rising, and F."""
        deaths, frequency = self.deaths[self.worst].ravel(), self.accidents.frequency[self.worst].ravel()
        counts = (deaths >= MIN_N) & (frequency >= MIN_F)
        deaths, frequency = deaths[counts], frequency[counts]
        if merge_below_10:  # each whole number's outcomes go to their mean, which keeps the PLL
            small = deaths < min(FROM_N, deaths.max())
            whole = deaths[small].astype(int)
            deaths[small] = (
                np.bincount(whole, (deaths * frequency)[small])
                / np.maximum(np.bincount(whole, frequency[small]), MIN_F)
            )[whole]
        unit = 10.0 ** (10 - np.floor(np.log10(deaths)))
        n, index = np.unique(np.round(deaths * unit) / unit, return_inverse=True)
        return n, np.cumsum(np.bincount(index, frequency)[::-1], dtype=float)[::-1]

    @cached_property
    def curve(self) -> Curve:
        n, f = self._steps()
        return Curve(Shape.STEPS, tuple(map(Point, n.tolist(), f.tolist())))

    @cached_property
    def short_curve(self) -> Curve:
        """To store and to draw. It keeps the largest ratio, the largest N, and F at each whole N up to 10.

        Beyond that it is within 1% in N or in F.
        """
        n, f = self._steps()
        if len(n) <= _MOST_STEPS:
            return self.curve
        n, f = self._steps(merge_below_10=True)
        first = int(np.searchsorted(n, FIRST_N))
        needed = {
            *range(first + 1),
            len(n) - 1,
            *(int(np.argmax(np.where(n >= FIRST_N, f * n**slope, 0))) for slope in (1, 2)),
        }
        kept: list[Point] = []
        for index, point in reversed(list(enumerate(map(Point, n.tolist(), f.tolist())))):
            # A step that is left out takes the F of the next one that is kept, from the step before it on.
            if index in needed or min(kept[-1].n / n[index - 1], point.f / kept[-1].f) > 1 + _THINNED:
                kept.append(point)
        return Curve(Shape.STEPS, tuple(reversed(kept)))

    @cached_property
    def weights(self) -> Floats:
        """What a share in the risk is measured by: the frequency of the accidents with ten or more deaths."""
        weights = np.zeros(self.accidents.shape)
        weights[self.worst] = (self.accidents.frequency * (self.deaths >= FROM_N))[self.worst]
        return weights

    def by_event(self) -> Floats:
        """The expected deaths per year in those accidents."""
        return np.add.reduceat((self.weights * self.deaths).sum(axis=(0, 2)), self.accidents.columns[:-1])
