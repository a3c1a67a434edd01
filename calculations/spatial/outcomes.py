"""The deaths of all outcomes give the FN curve of a site, or of the worst kilometre of a route."""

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

__all__ = ["Outcomes"]

FROM_N = FIRST_N * (1 - 1e-11)  # Ten deaths count even if rounding leaves them just short, as in 0.2 × 50.
_MOST_STEPS = 150  # A curve with more steps is thinned before it is stored.
_THINNED = 0.01  # Thinning may move the curve by this share, in N or in F.


def _highest(values: Floats) -> NDArray[np.bool_]:
    return values >= values.max() * (1 - TOLERANCE)


@dataclass(frozen=True)
class Outcomes:
    kind: Kind
    accidents: Accidents
    deaths: Floats  # Its shape is (rows, columns, periods).
    # Of stretches with the same ratio, the first can have the lower curve, so that a plan would seem to lower F(10).
    deadliest_tie: bool = False

    @cached_property
    def ratios(self) -> Floats:
        """Give each stretch's largest ratio to the orientation value."""
        counted = np.nonzero(self.deaths >= FROM_N)
        deaths, frequency = self.deaths[counted], self.accidents.frequency[counted]
        highest = []
        for first, last in np.searchsorted(counted[0], self.accidents.stretches):
            order = np.argsort(-deaths[first:last]) + first
            highest.append((np.cumsum(frequency[order]) * deaths[order] ** 2).max(initial=0))
        return np.array(highest) / orientation_value(self.kind, 1)

    @cached_property
    def worst(self) -> slice:
        """Give the rows of the stretch with the highest ratio. Without any group risk, the most deaths decide."""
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
        """Give N and F of each step of the worst stretch, by rising N."""
        deaths, frequency = self.deaths[self.worst].ravel(), self.accidents.frequency[self.worst].ravel()
        counts = (deaths >= MIN_N) & (frequency >= MIN_F)
        deaths, frequency = deaths[counts], frequency[counts]
        if merge_below_10:  # The outcomes between two whole numbers go to their mean, which keeps the PLL.
            small = deaths < min(FROM_N, deaths.max())
            whole = deaths[small].astype(int)
            expected = np.bincount(whole, (deaths * frequency)[small])
            deaths[small] = (expected / np.maximum(np.bincount(whole, frequency[small]), MIN_F))[whole]
        unit = 10.0 ** (10 - np.floor(np.log10(deaths)))  # Deaths that agree to 11 digits make one step.
        n, index = np.unique(np.round(deaths * unit) / unit, return_inverse=True)
        return n, np.cumsum(np.bincount(index, frequency)[::-1], dtype=float)[::-1]

    @cached_property
    def curve(self) -> Curve:
        n, f = self._steps()
        return Curve(Shape.STEPS, tuple(map(Point, n.tolist(), f.tolist())))

    @cached_property
    def short_curve(self) -> Curve:
        """Thin the curve for storing. It keeps the largest ratio, the largest N, and F at each whole N up to 10."""
        n, f = self._steps()
        if len(n) <= _MOST_STEPS:
            return self.curve
        n, f = self._steps(merge_below_10=True)
        first = int(np.searchsorted(n, FIRST_N))
        peaks = (int(np.argmax(np.where(n >= FIRST_N, f * n**slope, 0))) for slope in (1, 2))
        needed = {*range(first + 1), len(n) - 1, *peaks}
        kept: list[Point] = []
        for index, point in reversed(list(enumerate(map(Point, n.tolist(), f.tolist())))):
            # A step that is left out takes the F of the next one that is kept, from the step before it on.
            if index in needed or min(kept[-1].n / n[index - 1], point.f / kept[-1].f) > 1 + _THINNED:
                kept.append(point)
        return Curve(Shape.STEPS, tuple(reversed(kept)))

    @cached_property
    def weights(self) -> Floats:
        """An outcome weighs its frequency if it lies in the worst stretch and kills ten or more. Others weigh 0."""
        weights = np.zeros(self.accidents.shape)
        weights[self.worst] = (self.accidents.frequency * (self.deaths >= FROM_N))[self.worst]
        return weights

    def by_event(self) -> Floats:
        """Give each event's expected deaths per year, over the outcomes that have a weight."""
        return np.add.reduceat((self.weights * self.deaths).sum(axis=(0, 2)), self.accidents.columns[:-1])
