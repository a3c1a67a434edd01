"""A chart is a description. `screen` draws it with Plotly and `paper` with matplotlib."""

import math
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from projects.common import formats

Dash = Literal["solid", "dash", "dot", "dashdot"]

INK = "#1b2733"
GRID = "#dfe4e9"
RED = "#b3261e"
AMBER = "#c77700"
GREY = "#5b6773"
BLUE = "#0b5cab"
GREEN = "#007a5e"
PURPLE = "#8a3ea8"
# The baseline and the plan come first, then the alternatives. Dashes tell those apart without colour.
_COLOURS = (GREEN, PURPLE, "#0b7f96", "#7a5c00", "#c2417f")
_DASHES: tuple[Dash, ...] = ("dash", "dashdot", "dot")


def series_style(index: int) -> tuple[str, Dash]:
    if index < 2:
        return (GREY, BLUE)[index], "solid"
    return _COLOURS[(index - 2) % len(_COLOURS)], _DASHES[(index - 2) % len(_DASHES)]


@dataclass(frozen=True)
class Axis:
    title: str
    low: float
    high: float
    ticks: Sequence[tuple[float, str]]
    log: bool = False


@dataclass(frozen=True)
class Series:
    name: str  # A series without a name stays out of the legend.
    points: Sequence[tuple[float, float]]
    colour: str
    dash: Dash = "solid"
    width: float = 2.5
    draw: Literal["line", "area", "marker", "bar"] = "line"
    tips: Sequence[str] = ()  # Each point has one, which is shown under the pointer.


@dataclass(frozen=True)
class Chart:
    title: str
    alt: str
    x: Axis
    y: Axis
    series: Sequence[Series]
    to_scale: bool = False  # If set, a metre is as long on both axes.


def log_axis(title: str, low: float, high: float, powers: bool = False) -> Axis:
    first, last = math.floor(math.log10(low) + 1e-9), math.ceil(math.log10(high) - 1e-9)
    exponents = range(first, last + 1, 1 + (last - first) // 12)
    write = formats.power_of_ten if powers else lambda power: formats.exact(10.0**power)
    ticks = [(10.0**power, write(power)) for power in exponents]
    return Axis(title, 10.0**first, 10.0**last, ticks, log=True)


def linear_axis(title: str, low: float, high: float) -> Axis:
    span = (high - low) or 1.0
    decade = 10.0 ** math.floor(math.log10(span / 6))
    step = next(factor * decade for factor in (1, 2, 5, 10) if span / (factor * decade) <= 6.000001)
    first, last = math.floor(low / step + 1e-9), math.ceil((low + span) / step - 1e-9)
    ticks = [(index * step, formats.number(index * step, 6)) for index in range(first, last + 1)]
    return Axis(title, first * step, last * step, ticks)


def category_axis(names: Sequence[str]) -> Axis:
    """Bars stand at 0, 1, 2 and so on."""
    ticks = [(index, textwrap.fill(shorten(name), 16)) for index, name in enumerate(names)]
    return Axis("", -0.5, len(names) - 0.5, ticks)


def shorten(text: str, length: int = 44) -> str:
    return text if len(text) <= length else text[: length - 1].rstrip() + "…"


def bar_positions(chart: Chart, series: Series) -> tuple[list[float], float]:
    """Give the positions of this series' bars beside those of the others, and their width."""
    bars = [other for other in chart.series if other.draw == "bar"]
    width = 0.76 / len(bars)
    shift = (next(i for i, other in enumerate(bars) if other is series) - (len(bars) - 1) / 2) * width
    return [x + shift for x, _ in series.points], width * 0.92
