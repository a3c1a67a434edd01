import math
from html import escape
from typing import Any

from projects.common.charts import GRID, INK, Axis, Chart, Series, bar_positions, shorten


def _text(text: str) -> str:
    """Plotly reads its labels as markup."""
    return escape(text, quote=False).replace("\n", "<br>")


def _axis(axis: Axis) -> dict[str, Any]:
    scale = math.log10 if axis.log else float
    return {
        "title": {"text": _text(axis.title), "standoff": 10, "font": {"size": 14}},
        "type": "log" if axis.log else "linear",
        "range": [scale(axis.low), scale(axis.high)],
        "tickvals": [value for value, _ in axis.ticks],
        "ticktext": [_text(label) for _, label in axis.ticks],
        "showgrid": bool(axis.title),
        "gridcolor": GRID,
        "zeroline": bool(axis.title),
        "showline": True,
        "linecolor": INK,
        "autotickangles": [0, -45, -90],
        "ticks": "outside",
        "automargin": True,
        "fixedrange": True,
    }


def _trace(chart: Chart, series: Series) -> dict[str, Any]:
    trace = {
        "name": _text(shorten(series.name)),
        "x": [x for x, _ in series.points],
        "y": [y for _, y in series.points],
        "hovertext": [_text(tip) for tip in series.tips],
        "hoverinfo": "text" if series.tips else "skip",
    }
    line = {"color": series.colour, "dash": series.dash, "width": series.width}
    match series.draw:
        case "bar":
            x, width = bar_positions(chart, series)
            return trace | {"type": "bar", "x": x, "width": width, "marker": {"color": series.colour}}
        case "marker":
            marker = {"color": series.colour, "size": 13, "symbol": "circle-open", "line": {"width": 3}}
            return trace | {"mode": "markers", "marker": marker, "cliponaxis": False}
        case "area":
            return trace | {"mode": "none", "fill": "toself", "fillcolor": series.colour + "2e"}
    return trace | {"mode": "lines", "line": line}


def figure(chart: Chart) -> dict[str, Any]:
    scale = {"scaleanchor": "x", "constrain": "domain"} if chart.to_scale else {}
    return {
        "data": [_trace(chart, series) for series in chart.series],
        "layout": {
            "xaxis": _axis(chart.x) | ({"constrain": "domain"} if scale else {}),
            "yaxis": _axis(chart.y) | scale,
            "font": {"family": "'Source Sans Pro', system-ui, sans-serif", "size": 14, "color": INK},
            "margin": {"l": 10, "r": 24, "t": 12, "b": 10},
            "showlegend": False,  # The page has its own, which wraps on a narrow screen.
            "barmode": "overlay",
            "hovermode": "closest",
            "dragmode": False,
        },
    }
