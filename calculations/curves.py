"""In an FN curve, F is the yearly frequency of an accident with N or more deaths."""

import math
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from calculations.checks import InputError, exceeds, gettext_noop, require_between, require_one_of

__all__ = ["Curve", "Point", "PointError", "Shape", "summed"]

MAX_POINTS = 10_000
MIN_N, MAX_N = 1e-6, 1e6
MIN_F = 1e-100
MIN_FACTOR, MAX_FACTOR = 1e-6, 10.0


class Shape(StrEnum):
    LINE = "line"  # The curve runs straight between the points on log-log axes.
    STEPS = "steps"  # F is that of the first point at or above N.


class Point(NamedTuple):
    n: float
    f: float


class PointError(InputError):
    """One point is wrong; `index` is its place in the input."""

    def __init__(self, index: int, template: str, **values: object) -> None:
        super().__init__(f"points.{index}", template, **values)
        self.index = index


@dataclass(frozen=True)
class Curve:
    """The points have rising N and falling F. Make a curve with `from_points`; one without points means no risk."""

    shape: Shape
    points: tuple[Point, ...]

    @classmethod
    def from_points(cls, shape: str, points: Iterable[tuple[float, float]]) -> "Curve":
        """Check and sort (N, F) pairs as they come from a risk analysis."""
        require_one_of("shape", shape, tuple(Shape))
        given = [Point(n, f) for n, f in points]
        if len(given) > MAX_POINTS:
            raise InputError("points", gettext_noop("A curve can have at most %(limit)s points."), limit=MAX_POINTS)
        kept = [(index, point) for index, point in enumerate(given) if _is_kept(index, point, Shape(shape))]
        if not kept:
            raise InputError("points", gettext_noop("Give at least one point with F above 0."))
        kept.sort(key=lambda item: (item[1].n, -item[1].f))
        if shape == Shape.STEPS:
            kept = kept[:1] + [item for before, item in pairwise(kept) if item[1].n != before[1].n]
        for (_, before), (index, point) in pairwise(kept):
            if exceeds(point.f, before.f):
                message = gettext_noop(
                    "F rises from %(f_before)s at N = %(n_before)s to %(f)s at N = %(n)s. "
                    "F is the frequency of N or more deaths, so it cannot rise with N."
                )
                raise PointError(index, message, f_before=before.f, n_before=before.n, f=point.f, n=point.n)
        return cls(Shape(shape), tuple(dict.fromkeys(point for _, point in kept)))

    @classmethod
    def from_outcomes(cls, outcomes: Iterable[tuple[float, float]]) -> "Curve":
        """Sum accidents (N, f), each with its own frequency f, into steps."""
        total, steps = 0.0, {}
        for n, f in sorted(outcomes, reverse=True):
            if n >= MIN_N and f >= MIN_F:
                total += f
                # N is rounded, so that 0.2 × 50 is 10, and equal numbers of deaths merge.
                steps[float(f"{n:.12g}")] = total
        return cls(Shape.STEPS, tuple(Point(*step) for step in reversed(steps.items())))

    @property
    def n_max(self) -> float:
        return self.points[-1].n if self.points else 0.0

    def f_at(self, n: float) -> float:
        """Give F(N). At a vertical drop the higher value holds."""
        index = bisect_left(self.points, (n, -math.inf))
        if index == len(self.points):
            return 0.0
        after = self.points[index]
        if index == 0 or after.n == n or self.shape == Shape.STEPS:
            return after.f
        before = self.points[index - 1]
        return before.f * (after.f / before.f) ** (math.log(n / before.n) / math.log(after.n / before.n))

    def outline(self, start: float) -> list[Point]:
        """Give the corners from N = `start` on. Straight lines between them, on log-log axes, draw either shape."""
        return list(_outline(self, start)) if start <= self.n_max else []

    def scaled(self, f_factor: float = 1.0, n_factor: float = 1.0) -> "Curve":
        """Give the same accidents, each `f_factor` times as frequent and `n_factor` times as deadly."""
        require_between("f_factor", f_factor, MIN_FACTOR, MAX_FACTOR)
        require_between("n_factor", n_factor, MIN_FACTOR, MAX_FACTOR)
        # Without rounding, a product that should be 10 could fall just short of it and not be tested.
        points = (Point(float(f"{n * n_factor:.13g}"), float(f"{f * f_factor:.13g}")) for n, f in self.points)
        return Curve(self.shape, tuple(points))


NO_RISK = Curve(Shape.STEPS, ())


def summed(curves: Sequence[Curve]) -> Curve:
    """Give the frequency of N or more deaths from any of the sources. Lines are followed in steps of 2% in N."""
    places = {point.n for curve in curves for point in curve.points}
    if last := max((curve.n_max for curve in curves if curve.shape == Shape.LINE), default=0):
        places |= {1.02**power for power in range(int(math.log(last, 1.02)) + 1)}
    return Curve(Shape.STEPS, tuple(Point(n, math.fsum(curve.f_at(n) for curve in curves)) for n in sorted(places)))


def _is_kept(index: int, point: Point, shape: Shape) -> bool:
    if not (point.f == 0 or MIN_F <= point.f <= 1):
        raise PointError(index, gettext_noop("F must lie between 0 and 1 per year, not %(f)s."), f=point.f)
    if point.n == 0 and (shape == Shape.STEPS or point.f == 0):
        return False
    if not MIN_N <= point.n <= MAX_N:
        message = gettext_noop("N must be above 0 and at most %(limit)s, not %(n)s.")
        raise PointError(index, message, limit=int(MAX_N), n=point.n)
    return point.f > 0


@lru_cache(maxsize=64, typed=True)
def _outline(curve: Curve, start: float) -> tuple[Point, ...]:
    """One curve is set against many lines in a row."""
    corners = [Point(start, curve.f_at(start))]
    for point in curve.points:
        if point.n >= start:
            if curve.shape == Shape.STEPS:
                corners.append(Point(corners[-1].n, point.f))
            corners.append(point)
    return tuple(dict.fromkeys(corners))
