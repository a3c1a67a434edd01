"""A drawing has only lines and hatches. Here they become the areas that the architect meant."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np
import shapely
from django.utils.translation import gettext as _
from numpy.typing import NDArray

from projects.common import formats
from projects.common.files.dialogue import Dialogue, Refusal

_GAP = 0.01  # Ends meet if they are at most about so many metres apart.
_MAX_NESTING = 200  # Each ring of a hatch is compared with all rings whose bounds surround it.


@dataclass(slots=True)
class Part:
    layer: str
    outlines: list[NDArray[np.float64]]  # Each row holds x and y. Only a hatch has several outlines.
    is_filled: bool


def _filled(rings: list[Any]) -> Any:
    """A ring within a ring is a hole, and one within a hole is an island."""
    areas = sorted(map(shapely.Polygon, rings), key=lambda area: -area.area)
    tree, inside = shapely.STRtree(areas), shapely.point_on_surface(areas)
    shapely.prepare(areas)
    holes: dict[int, list[Any]] = {}
    for index, area in enumerate(areas):
        near = tree.query(inside[index])
        if len(near) > _MAX_NESTING:
            message = _("A hatch has more than %(limit)s outlines within each other. Ask for closed polylines.")
            raise Refusal(message % {"limit": _MAX_NESTING})
        larger = near[near < index]
        around = larger[shapely.contains(tree.geometries[larger], inside[index])].tolist()
        if (parent := max(around, default=None)) is not None and parent in holes:
            holes[parent].append(area.exterior)
        else:
            holes[index] = []
    polygons = [shapely.Polygon(areas[index].exterior, inner) for index, inner in holes.items()]
    return polygons[0] if len(polygons) == 1 else shapely.MultiPolygon(polygons)


def _likeness(area: Any) -> tuple[int, ...]:
    """Two outlines of one area differ in their vertices. The odd offset keeps round figures off the edges."""
    centre = area.centroid
    places = (round(10 * value + 0.137) for value in (*area.bounds, centre.x, centre.y))
    return (*places, round(50 * math.log(area.area + 1e-9)))


def _with_shared_ends(lines: Iterable[NDArray[np.float64]]) -> list[Any]:
    ends: dict[tuple[int, int], tuple[float, float]] = {}
    joined: list[Any] = []
    for points in lines:
        for end in (0, -1):
            x, y = points[end].tolist()
            column, row = int(x // _GAP), int(y // _GAP)
            near = product((column, column - 1, column + 1), (row, row - 1, row + 1))
            points[end] = ends.setdefault(next((cell for cell in near if cell in ends), (column, row)), (x, y))
        joined.append(shapely.linestrings(points))
    return [line for line in dict.fromkeys(shapely.normalize(joined).tolist()) if line.length]


def _layer_shapes(parts: list[Part]) -> tuple[list[Any], int]:
    """Give the areas, lines and points of a layer, and how many areas were made of loose lines."""
    shapes, closed, loose, points = [], [], [], []
    seen: set[tuple[int, ...]] = set()
    for part in parts:
        first = part.outlines[0]
        if part.is_filled:
            rings = {_likeness(shapely.Polygon(ring)): ring for ring in part.outlines if not _is_flat(ring)}
            if not seen.issuperset(rings):
                shapes.append(_filled(list(rings.values())))
                seen.update(rings)
        elif len(first) == 1:
            points.append(shapely.Point(first[0]))
        elif len(first) > 3 and math.dist(first[0], first[-1]) <= _GAP and not _is_flat(first):
            closed.append(shapely.polygons(np.vstack([first[:-1], first[:1]])))
        else:
            loose.append(first)
    faces, *rest = shapely.polygonize_full(_with_shared_ends(loose))
    made = [shapely.Polygon(face.exterior) for face in faces.geoms]
    for area in closed + made:  # A hatch usually comes with the outline in which it was drawn.
        if (likeness := _likeness(area)) not in seen:
            seen.add(likeness)
            shapes.append(area)
    lines = shapely.line_merge(shapely.MultiLineString(shapely.get_parts(rest).tolist()))
    return [*shapes, *shapely.get_parts(lines), *dict.fromkeys(points)], len(made)


def _is_flat(points: NDArray[np.float64]) -> bool:
    return not shapely.LineString(points).convex_hull.area


def to_shapes(parts: list[Part], dialogue: Dialogue) -> list[tuple[str, Any]]:
    """Give each shape with its layer. The parts are in metres."""
    layers = defaultdict(list)
    for part in parts:
        layers[part.layer].append(part)
    shapes, joined = [], 0
    for layer, its_parts in layers.items():
        found, count = _layer_shapes(its_parts)
        shapes += [(layer, shape) for shape in found]
        joined += count
    if joined:
        dialogue.note(_("Outlines of loose lines, made into areas: %(count)s.") % {"count": formats.fixed(joined)})
    lines = [row for row, (_layer, shape) in enumerate(shapes, 1) if shape.geom_type == "LineString"]
    dialogue.note_rows(_("Lines that do not close, kept as lines"), lines)
    return shapes
