from collections.abc import Callable, Iterable
from functools import lru_cache

from django.utils.translation import get_language
from django.utils.translation import gettext as _

from calculations.curves import Curve, Point
from calculations.fn_curve import FIRST_N, Kind, orientation_value
from projects.common import formats
from projects.common.charts import INK, RED, Axis, Dash, Series, log_axis

LOWEST_F = 1e-16
_MOST_TIPS = 100


def deaths_axis(curves: Iterable[Curve], first: float = 1, last: float = 1000) -> Axis:
    return log_axis(_("Number of deaths N"), first, max([last, *(curve.n_max for curve in curves)]))


def frequency_axis(kind: Kind, curves: Iterable[Curve], *also: float) -> Axis:
    values = [1e-9, orientation_value(kind, FIRST_N) * 10, *also]
    for curve in curves:
        # The far tail of a computed curve would press the part that matters into the top of the chart.
        floor = 1e-11 if len(curve.points) > _MOST_TIPS / 2 else 0
        values += [max(f, floor) for f in (curve.f_at(1), curve.points[-1].f)] if curve.n_max >= 1 else []
    title = _("F per km per year") if kind == Kind.TRANSPORT else _("F per year")
    return log_axis(title, max(min(values), LOWEST_F), max(values) * 1.01, powers=True)


def limit_line(
    name: str, limit: Callable[[float], float], last_n: float, colour: str, dash: Dash = "solid", width: float = 1.8
) -> Series:
    return Series(name, [(n, limit(n)) for n in (FIRST_N, last_n)], colour, dash, width)


def orientation_line(kind: Kind, x: Axis) -> Series:
    return limit_line(_("Orientation value"), lambda n: orientation_value(kind, n), x.high, RED)


@lru_cache(maxsize=128)
def _tips(corners: tuple[Point, ...], language: str) -> tuple[str, ...]:
    return tuple(f"N = {formats.deaths(n)}, F = {formats.scientific(f)}" for n, f in corners)


def curve_line(name: str, curve: Curve, y: Axis, colour: str, dash: Dash) -> Series:
    """Draw a curve, with the drop to zero after its last point."""
    corners = curve.outline(1)
    tipped = corners if len(corners) <= _MOST_TIPS else []
    tips = [f"{name}: {tip}" for tip in _tips(tuple(tipped), get_language())]
    drop = [(corners[-1].n, y.low / 10)] if corners else []
    return Series(name, [*corners, *drop], colour, dash, tips=tips)


def worst_point(name: str, n: float, f: float) -> Series:
    return Series(name, [(n, f)], INK, draw="marker", tips=[name])
