import io
from typing import Any

import numpy as np
import shapely

from projects.common import fonts
from projects.common.charts import GREY, GRID, INK, linear_axis, shorten
from projects.common.charts.paper import DASHES, canvas, svg_of
from projects.common.maps import Bounds, Layer, Map
from projects.common.quantities import METRES

_ASPECT = 1.55
_MOST_VECTORS = 1000  # More shapes than this are drawn as a picture, or the PDF would be slow to open.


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


def _draw(axes: Any, layer: Layer) -> None:
    from matplotlib.patches import PathPatch

    parts = shapely.get_parts(shapely.from_wkb(list(layer.shapes)))
    dimensions, common = shapely.get_dimensions(parts), {"rasterized": len(parts) > _MOST_VECTORS, "zorder": 2}
    for dimension, fill in ((2, layer.fill), (1, 0)):
        if len(chosen := parts[dimensions == dimension]):
            path = _paths(chosen, closed=dimension == 2)
            axes.add_artist(PathPatch(path, facecolor=(layer.colour, fill), **_style(layer), **common))
    x, y = shapely.get_coordinates(parts[dimensions == 0]).T
    axes.plot(x, y, "o", color=layer.colour, markersize=1.5 + layer.width * 1.3, markeredgewidth=0, **common)


def _scale_and_north(axes: Any, bounds: Bounds, step: float) -> None:
    x0, y0, x1, y1 = bounds
    x, y = x0 + (x1 - x0) * 0.03, y0 + (y1 - y0) * 0.04
    box = {"facecolor": "white", "edgecolor": "none", "pad": 1.5}
    axes.plot([x, x + step], [y, y], color=INK, linewidth=3, solid_capstyle="butt", zorder=5)
    axes.annotate(METRES.write(step), (x + step / 2, y), (0, 6), textcoords="offset points", ha="center", bbox=box)
    arrow = {"arrowstyle": "-|>", "color": INK}
    axes.annotate("N", (0.96, 0.97), (0.96, 0.87), "axes fraction", ha="center", arrowprops=arrow, bbox=box)


def svg(view: Map, background: bytes | None = None) -> str:
    """`background` is a picture of exactly the frame."""
    from matplotlib.image import imread
    from matplotlib.patches import Patch

    x0, y0, x1, y1 = bounds = frame(view)
    with canvas(4.1 + 0.2 * ((len(view.legend) + 1) // 2)) as figure:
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
        handles = [Patch(facecolor=(layer.colour, layer.fill), **_style(layer)) for layer in view.legend]
        labels = [" " + fonts.printable(shorten(layer.name, 50)) for layer in view.legend]
        if handles:
            figure.legend(handles, labels, loc="outside lower center", ncols=2, frameon=False, fontsize=9)
        return svg_of(figure)
