"""This tests an FN curve against the orientation value (OW), and gives its indicator and PLL."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from itertools import pairwise

from calculations.checks import exceeds
from calculations.curves import Curve, Point, Shape

__all__ = ["Figures", "Kind", "assess", "indicator", "indicator_outline", "largest_ratio", "orientation_value", "pll"]

FIRST_N = 10.0
INDICATOR_FLOOR = 1e-9


class Kind(StrEnum):
    ESTABLISHMENT = "establishment"
    TRANSPORT = "transport"  # Its F is per kilometre of rail, road, waterway or pipeline.


@dataclass(frozen=True)
class Figures:
    max_ratio: float
    max_ratio_n: float | None
    exceeds: bool
    f_at_10: float
    n_max: float
    indicator: float
    pll: float
    warnings: tuple[str, ...]


def orientation_value(kind: Kind, n: float) -> float:
    return (1e-2 if kind == Kind.TRANSPORT else 1e-3) / n**2


def largest_ratio(curve: Curve, limit: Callable[[float], float]) -> tuple[float, float | None]:
    """Give the largest F / limit(N) from N = 10 on, and the lowest N that reaches it.

    The limit is straight on log-log axes, so the largest ratio lies at a corner of the curve.
    """
    ratios = [(f / limit(n), n) for n, f in curve.outline(FIRST_N)]
    if not ratios:
        return 0.0, None
    largest = max(ratios)[0]
    return largest, next(n for ratio, n in ratios if not exceeds(largest, ratio))


def indicator_outline(curve: Curve) -> list[Point]:
    """Give the part of the curve that the indicator counts: from N = 10 until F falls below 10⁻⁹."""
    corners: list[Point] = []
    for point in curve.outline(FIRST_N):
        if not exceeds(INDICATOR_FLOOR, point.f):
            corners.append(point)
            continue
        if corners:
            last = corners[-1]
            share = max(0.0, math.log(INDICATOR_FLOOR / last.f) / math.log(point.f / last.f))
            corners.append(Point(last.n * (point.n / last.n) ** share, INDICATOR_FLOOR))
        break
    return corners


def indicator(kind: Kind, curve: Curve) -> float:
    """Give the area under F/OW over log₁₀N (Vijgen, Indicator hoogte groepsrisico), scaled so that the OW gives 1.

    The OW reaches the floor after 2 decades for an establishment, which is the note's ½, and after 2.5 for transport.
    """
    ratios = [(n, f / orientation_value(kind, n)) for n, f in indicator_outline(curve)]
    area = math.fsum(_logarithmic_mean(r0, r1) * math.log10(n1 / n0) for (n0, r0), (n1, r1) in pairwise(ratios))
    return area / (2.5 if kind == Kind.TRANSPORT else 2.0)


def _logarithmic_mean(a: float, b: float) -> float:
    """Give the exact mean of a quantity that runs exponentially from a to b."""
    growth = math.log(b / a)
    return a * math.expm1(growth) / growth if growth else a


def pll(curve: Curve) -> float:
    """Give the potential loss of life, in expected deaths per year (Handrekenmethode voor het groepsrisico, eq. 3)."""
    if not curve.points:
        return 0.0
    if curve.shape == Shape.STEPS:
        return math.fsum(after.f * (after.n - before.n) for before, after in pairwise([Point(0, 0), *curve.points]))

    import numpy as np

    first = curve.points[0]
    total = first.f * math.floor(first.n)
    for before, after in pairwise(curve.points):
        whole = np.arange(math.floor(before.n) + 1, math.floor(after.n) + 1)
        if whole.size:
            share = np.log(whole / before.n) / math.log(after.n / before.n)
            total += float(np.sum(before.f * (after.f / before.f) ** share))
    return total


def assess(kind: Kind, curve: Curve) -> Figures:
    ratio, n = largest_ratio(curve, lambda n: orientation_value(kind, n))
    starts_late = curve.shape == Shape.LINE and bool(curve.points) and curve.points[0].n > 1
    return Figures(
        max_ratio=ratio,
        max_ratio_n=n,
        exceeds=exceeds(ratio),
        f_at_10=curve.f_at(FIRST_N),
        n_max=curve.n_max,
        indicator=indicator(kind, curve),
        pll=pll(curve),
        warnings=("pll_is_lower_bound",) if starts_late else (),
    )
