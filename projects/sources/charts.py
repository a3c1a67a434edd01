"""The FN chart, and the chart of the ratio to the orientation value."""

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

from django.utils.translation import get_language
from django.utils.translation import gettext as _

from calculations.curves import Point
from calculations.fn_curve import FIRST_N, Kind, indicator_outline, orientation_value
from projects.common import formats
from projects.common.charts import RED, Chart, Series, fn, linear_axis, shorten
from projects.sources.comparison import Assessed, Comparison

_SAMPLES_PER_DECADE = 24


def ratio_at(ratio: float, n: float | None) -> str:
    if n is None:
        return formats.ratio(ratio)
    return _("%(ratio)s at N = %(n)s") % {"ratio": formats.ratio(ratio), "n": formats.deaths(n)}


def _alt(comparison: Comparison) -> str:
    figures = [(assessed.name, assessed.figures) for assessed in comparison.curves]
    ratios = "; ".join(f"{name} {ratio_at(level.max_ratio, level.max_ratio_n)}" for name, level in figures)
    return _("Largest ratio to the orientation value: %(ratios)s.") % {"ratios": ratios}


def _worst_name(focus: Assessed) -> str:
    return _("Worst point (%(situation)s)") % {"situation": shorten(focus.name, 24)}


def fn_chart(comparison: Comparison, focus: Assessed) -> Chart:
    kind, curves = focus.kind, [entry.curve for entry in comparison.curves]
    x, y = fn.deaths_axis(curves), fn.frequency_axis(kind, curves)
    series = [
        fn.orientation_line(kind, x),
        fn.limit_line(_("0.1 × orientation value"), lambda n: orientation_value(kind, n) / 10, x.high, RED, "dot", 1.5),
        *(fn.curve_line(entry.name, entry.curve, y, *entry.style) for entry in comparison.curves),
    ]
    if (n := focus.figures.max_ratio_n) is not None:
        series.append(fn.worst_point(_worst_name(focus), n, focus.curve.f_at(n)))
    return Chart(_("FN curves of %(source)s") % {"source": comparison.source}, _alt(comparison), x, y, series)


def _ratios(kind: Kind, corners: Sequence[Point]) -> list[tuple[float, float]]:
    """Add points between the corners, since what is straight on log-log axes is curved on a linear one."""
    points = list(corners[:1])
    for start, end in pairwise(corners):
        count = max(1, math.ceil(math.log10(end.n / start.n) * _SAMPLES_PER_DECADE))
        shares = (step / count for step in range(1, count + 1))
        points += [Point(start.n * (end.n / start.n) ** t, start.f * (end.f / start.f) ** t) for t in shares]
    return [(n, f / orientation_value(kind, n)) for n, f in points]


@lru_cache(maxsize=128)
def _tips(points: tuple[tuple[float, float], ...], language: str) -> tuple[str, ...]:
    return tuple(ratio_at(ratio, n) for n, ratio in points)


def ratio_chart(comparison: Comparison, focus: Assessed) -> Chart:
    x = fn.deaths_axis((entry.curve for entry in comparison.curves), first=FIRST_N)
    highest = max(entry.figures.max_ratio for entry in comparison.curves)
    y = linear_axis(_("F ÷ orientation value"), 0, highest * 1.05 or 1)
    series = []
    if area := _ratios(focus.kind, indicator_outline(focus.curve)):
        name = _("Area of the indicator (%(situation)s)") % {"situation": shorten(focus.name, 18)}
        series.append(Series(name, [(area[0][0], 0), *area, (area[-1][0], 0)], focus.style[0], draw="area"))
    if y.high >= 1:
        series.append(fn.limit_line(_("Orientation value"), lambda n: 1, x.high, RED))
    for entry in comparison.curves:
        points = _ratios(entry.kind, entry.curve.outline(FIRST_N))
        tips = [f"{entry.name}: {tip}" for tip in _tips(tuple(points), get_language())] if len(points) <= 80 else []
        series.append(Series(entry.name, [*points, *[(n, 0) for n, _ratio in points[-1:]]], *entry.style, tips=tips))
    if (n := focus.figures.max_ratio_n) is not None:
        series.append(fn.worst_point(_worst_name(focus), n, focus.figures.max_ratio))
    alt = _("The shaded area gives the indicator, which is %(value)s.")
    alt %= {"value": formats.ratio(focus.figures.indicator)}
    return Chart(_("Ratio to the orientation value"), f"{_alt(comparison)} {alt}", x, y, series)
