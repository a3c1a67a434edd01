import io
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache, lru_cache
from typing import Any

from projects.common import fonts
from projects.common.charts import GRID, INK, Axis, Chart, Series, bar_positions, shorten

DASHES = {"solid": "-", "dash": "--", "dot": ":", "dashdot": "-."}
_STYLE = {
    "font.family": list(fonts.FAMILIES),
    "font.size": 10,
    "text.parse_math": False,
    "text.color": INK,
    "axes.edgecolor": INK,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "svg.hashsalt": "grisk",
}
# matplotlib's settings and font cache are global.
_drawing = threading.Lock()


@cache
def _load_fonts() -> None:
    from matplotlib import font_manager

    for path in fonts.files():
        font_manager.fontManager.addfont(path)


def _set_axis(axes: Any, name: str, axis: Axis) -> None:
    axes.set(**{f"{name}scale": "log" if axis.log else "linear", f"{name}label": fonts.printable(axis.title)})
    ticks = getattr(axes, f"{name}axis")
    ticks.set_ticks([value for value, _ in axis.ticks], [fonts.printable(label) for _, label in axis.ticks])
    ticks.set_ticks([], minor=True)
    axes.set(**{f"{name}lim": (axis.low, axis.high)})
    if axis.title:
        ticks.grid(color=GRID, linewidth=0.6)
    elif len(axis.ticks) > 4:
        ticks.set_tick_params(labelrotation=30)


def _draw(axes: Any, chart: Chart, series: Series) -> Any:
    x, y = [x for x, _ in series.points], [y for _, y in series.points]
    match series.draw:
        case "bar":
            positions, width = bar_positions(chart, series)
            axes.axhline(0, color=INK, linewidth=0.6)
            return axes.bar(positions, y, width, color=series.colour)
        case "marker":
            style = {"markerfacecolor": "none", "markeredgewidth": 1.8, "markersize": 8, "clip_on": False}
            return axes.plot(x, y, "o", color=series.colour, **style)[0]
        case "area":
            return axes.fill(x, y, color=series.colour, alpha=0.18, linewidth=0)[0]
    return axes.plot(x, y, DASHES[series.dash], color=series.colour, linewidth=series.width * 0.7)[0]


@contextmanager
def canvas(height_inches: float) -> Iterator[Any]:
    import matplotlib
    from matplotlib.figure import Figure

    with _drawing, matplotlib.rc_context(_STYLE):  # type: ignore[arg-type]
        _load_fonts()
        yield Figure(figsize=(6.5, height_inches), layout="constrained")


def svg_of(figure: Any) -> str:
    output = io.StringIO()
    figure.savefig(output, format="svg", dpi=200, metadata=dict.fromkeys(["Date", "Creator", "Format", "Type"]))
    return output.getvalue()


@dataclass(frozen=True)
class _ChartKey:
    description: str
    chart: Chart = field(compare=False)


def svg(chart: Chart) -> str:
    """The editions of a report share their charts, and most do not change between drafts."""
    return _svg(_ChartKey(repr(chart), chart))


@lru_cache(64)
def _svg(key: _ChartKey) -> str:
    chart = key.chart
    named = [series for series in chart.series if series.name]
    with canvas((3.8 if chart.to_scale else 2.9) + 0.2 * ((len(named) + 1) // 2)) as figure:
        axes = figure.add_subplot(axisbelow=True, aspect="equal" if chart.to_scale else "auto")
        drawn = [(series, _draw(axes, chart, series)) for series in chart.series]
        _set_axis(axes, "x", chart.x)
        _set_axis(axes, "y", chart.y)
        if named:
            handles = [handle for series, handle in drawn if series.name]
            # A label that starts with an underscore would be left out.
            labels = [" " + fonts.printable(shorten(series.name, 52)) for series in named]
            figure.legend(handles, labels, loc="outside lower center", ncols=2, frameon=False, fontsize=9)
        return svg_of(figure)
