import hashlib
import io
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np
import shapely
from django.core.cache.backends.locmem import LocMemCache
from django.utils.translation import get_language

from projects.common import fonts
from projects.common.charts import GREY, GRID, INK, linear_axis, shorten
from projects.common.charts.paper import DASHES, canvas, svg_of
from projects.common.descriptions import checksum
from projects.common.maps import Bounds, Layer, Map
from projects.common.quantities import METRES

_ASPECT = 1.55
_MOST_VECTORS = 1000  # More shapes than this are drawn as a picture, or the PDF would be slow to open.
_DRAWN = LocMemCache("maps-on-paper", {"TIMEOUT": None, "OPTIONS": {"MAX_ENTRIES": 16}})


def frame(view: Map) -> Bounds:
    x0, y0, x1, y1 = view.bounds
    half = max(x1 - x0, (y1 - y0) * _ASPECT) / 2
    x, y = (x0 + x1) / 2, (y0 + y1) / 2
    return x - half, y - half / _ASPECT, x + half, y + half / _ASPECT


def _paths(shapes: Any, closed: bool) -> Any:
    from matplotlib.path import Path

    lines = shapely.get_rings(shapely.orient_polygons(shapes)) if closed else shapes
    points, index = shapely.get_coordinates(lines, return_index=True)
    return Path(points, np.where(np.diff(index, prepend=-1) != 0, Path.MOVETO, Path.LINETO))


def _style(layer: Layer) -> dict[str, Any]:
    return {"edgecolor": layer.colour, "linewidth": layer.width * 0.6, "linestyle": DASHES[layer.dash]}


def _marker(layer: Layer) -> dict[str, Any]:
    size = 1.5 + layer.width * 1.3
    return {"marker": "o", "linestyle": "", "color": layer.colour, "markersize": size, "markeredgewidth": 0}


def _parts(layer: Layer) -> Any:
    return shapely.get_parts(shapely.from_wkb(list(layer.shapes)))


def legend(view: Map) -> dict[str, dict[int, Layer]]:
    """Give each name that shows in the frame, with the layer of its points (0), lines (1) and areas (2)."""
    box, entries = shapely.box(*frame(view)), dict[str, dict[int, Layer]]()
    for layer in view.layers:
        parts = _parts(layer)
        dimensions = shapely.get_dimensions(parts)
        # An outline that runs around the whole frame shows nothing, but a fill does.
        inked = parts if layer.fill else np.where(dimensions == 2, shapely.boundary(parts), parts)
        for dimension in np.unique(dimensions[shapely.intersects(box, inked)]).tolist() if layer.name else []:
            entries.setdefault(layer.name, {}).setdefault(dimension, layer)
    return entries


def _key(dimension: int, layer: Layer) -> Any:
    from matplotlib.lines import Line2D
    from matplotlib.patches import Patch

    style = _style(layer)
    if dimension == 2:
        return Patch(facecolor=(layer.colour, layer.fill), **style)
    return Line2D([], [], color=style.pop("edgecolor"), **style) if dimension else Line2D([], [], **_marker(layer))


def _draw(axes: Any, layer: Layer) -> None:
    from matplotlib.patches import PathPatch

    parts = _parts(layer)
    dimensions, common = shapely.get_dimensions(parts), {"rasterized": len(parts) > _MOST_VECTORS, "zorder": 2}
    for dimension, fill in ((2, layer.fill), (1, 0)):
        if len(chosen := parts[dimensions == dimension]):
            path = _paths(chosen, closed=dimension == 2)
            axes.add_artist(PathPatch(path, facecolor=(layer.colour, fill), **_style(layer), **common))
    x, y = shapely.get_coordinates(parts[dimensions == 0]).T
    axes.plot(x, y, **_marker(layer), **common)


def _scale_and_north(axes: Any, bounds: Bounds, step: float) -> None:
    x0, y0, x1, y1 = bounds
    x, y = x0 + (x1 - x0) * 0.03, y0 + (y1 - y0) * 0.04
    box = {"facecolor": "white", "edgecolor": "none", "pad": 1.5}
    axes.plot([x, x + step], [y, y], color=INK, linewidth=3, solid_capstyle="butt", zorder=5)
    axes.annotate(METRES.write(step), (x + step / 2, y), (0, 6), textcoords="offset points", ha="center", bbox=box)
    arrow = {"arrowstyle": "-|>", "color": INK}
    axes.annotate("N", (0.96, 0.97), (0.96, 0.87), "axes fraction", ha="center", arrowprops=arrow, bbox=box)


def _digest(parts: Iterable[bytes]) -> str:
    return hashlib.sha256(b"".join(parts)).hexdigest()


def fingerprint(view: Map) -> str:
    """This covers all of the map that is drawn."""
    layers = [(replace(layer, shapes=(), labels=(), links=()), _digest(layer.shapes)) for layer in view.layers]
    return checksum([get_language(), view.bounds, layers])


def svg(view: Map, background: bytes | None = None) -> str:
    """`background` is a picture of exactly the frame. The files of a report share their maps."""
    key = fingerprint(view) + _digest([background or b""])
    return str(_DRAWN.get_or_set(key, lambda: _svg(view, background)))


def _svg(view: Map, background: bytes | None) -> str:
    from matplotlib.image import imread
    from matplotlib.legend_handler import HandlerTuple

    x0, y0, x1, y1 = bounds = frame(view)
    entries = legend(view)
    with canvas(4.1 + 0.2 * ((len(entries) + 1) // 2)) as figure:
        axes = figure.add_subplot(axisbelow=True)
        if background:
            axes.imshow(imread(io.BytesIO(background), "jpeg"), extent=(x0, x1, y0, y1))
        for layer in sorted(view.layers, key=lambda layer: layer.on_top):
            _draw(axes, layer)
        ticks = [value for value, _label in linear_axis("", x0, x1).ticks]
        step = ticks[1] - ticks[0]
        axes.set(xticks=ticks, yticks=np.arange(y0 // step, y1 // step + 1) * step)
        axes.set(xlim=(x0, x1), ylim=(y0, y1), aspect="equal")
        axes.ticklabel_format(style="plain", useOffset=False)
        axes.tick_params(labelsize=8, colors=GREY)
        axes.spines[:].set(visible=True, color=GREY)
        if not background:
            axes.grid(color=GRID, linewidth=0.6)
        _scale_and_north(axes, bounds, step)
        handles: Any = [tuple(_key(*kind) for kind in kinds.items()) for kinds in entries.values()]
        labels = [" " + fonts.printable(shorten(name, 50)) for name in entries]
        if handles:
            keys: Any = {"handler_map": {tuple: HandlerTuple(ndivide=None)}, "handlelength": 2.6}
            figure.legend(handles, labels, loc="outside lower center", ncols=2, frameon=False, fontsize=9, **keys)
        return svg_of(figure)
