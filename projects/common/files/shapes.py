import re
from collections.abc import Sequence
from itertools import accumulate
from typing import Any

import numpy as np
import shapely
from django.utils.translation import gettext as _
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from projects.common import geo
from projects.common.files import limits
from projects.common.files.cells import WKT, Cell, is_blank
from projects.common.files.dialogue import Dialogue, Refusal, short

Shapes = NDArray[Any]  # It holds None where a row has no geometry.
_ARCS = re.compile("curve|circular|surface", re.IGNORECASE)
_SRID = re.compile(r"srid=(\d{1,9})", re.IGNORECASE)
_MAX_DEPTH = 20
_MAX_CROSSINGS = 10_000
_COLLECTION = shapely.GeometryType.GEOMETRYCOLLECTION


def _parsed(parse: Any, sources: Sequence[Any], rows: Sequence[int], dialogue: Dialogue) -> Shapes:
    given = np.fromiter(sources, dtype=object)
    with np.errstate(all="ignore"):
        shapes = parse(given, on_invalid="ignore")
        failed = np.flatnonzero(shapely.is_missing(shapes) & given.astype(bool)).tolist()
        shapes[failed] = parse(given[failed], on_invalid="fix")
    for index in failed:
        if shapes[index] is None:
            raise Refusal(_("The geometry cannot be read. It may be cut off."), rows[index])
    dialogue.note_rows(_("Open outlines, closed"), [rows[index] for index in failed])
    limits.check_vertices(int(shapely.get_num_coordinates(shapes).sum()))
    return shapely.force_2d(shapes) if (shapely.has_z(shapes) | shapely.has_m(shapes)).any() else shapes


def from_wkb(wkb: Sequence[bytes | None], rows: Sequence[int], dialogue: Dialogue) -> Shapes:
    limits.check_vertices(sum(len(blob) - 32 for blob in wkb if blob) // 17)
    return _parsed(shapely.from_wkb, wkb, rows, dialogue)


def _wkt(cell: Cell, row: int) -> str | None:
    if is_blank(cell):
        return None
    match = WKT.match(str(cell))
    if not match:
        raise Refusal(_("“%(text)s” is no geometry in WKT.") % {"text": short(cell)}, row)
    text = str(cell)[match.start(1) :]
    if _ARCS.search(text) if match[1][0] in "gG" else _ARCS.search(match[1]):
        raise Refusal(_("Arcs in WKT cannot be read. Export the layer as a GeoPackage."), row)
    # GEOS runs out of stack on collections that are nested thousands deep.
    if match[1][0] in "gG" and max(accumulate((sign == "(") - (sign == ")") for sign in text)) > _MAX_DEPTH:
        raise Refusal(_("The geometry cannot be read. It may be cut off."), row)
    return text


def from_wkt(cells: Sequence[Cell], rows: Sequence[int], dialogue: Dialogue) -> Shapes:
    texts = [_wkt(cell, row) for cell, row in zip(cells, rows, strict=True)]
    limits.check_vertices(sum(text.count(",") for text in texts if text))
    shapes = _parsed(shapely.from_wkt, texts, rows, dialogue)
    srids = [int(match[1]) if (match := _SRID.match(str(cell))) else 0 for cell in cells]
    return shapely.set_srid(shapes, srids) if any(srids) else shapes


def _swapped(bounds: tuple[float, float, float, float]) -> tuple[float, float, float, float]:
    return bounds[1], bounds[0], bounds[3], bounds[2]


def to_grid(shapes: Shapes, dialogue: Dialogue) -> NDArray[np.bool_]:
    """Convert to RD in place, and say which shapes lie in the Netherlands. The ranges tell degrees, x and y apart."""
    present = ~shapely.is_missing(shapes)
    swap = geo.lie_within(shapes, _swapped(geo.LON_LAT_BOUNDS))
    if not geo.lie_within(shapes, geo.RD_BOUNDS).any():
        swap |= geo.lie_within(shapes, _swapped(geo.RD_BOUNDS))
    if swap.any():
        shapes[swap] = shapely.transform(shapes[swap], lambda xy: xy[:, ::-1])
        dialogue.note(_("The file gives north before east. The coordinates were turned around."))
    if (in_degrees := geo.lie_within(shapes, geo.LON_LAT_BOUNDS)).any():
        shapes[in_degrees] = geo.to_rd(shapes[in_degrees])
        dialogue.note(_("Longitude and latitude were converted to RD."))
    xy, owners = shapely.get_coordinates(shapes, return_index=True)
    present[owners[~np.isfinite(xy).all(axis=1)]] = False  # The bounds would pass over a NaN.
    return present & geo.lie_within(shapes, geo.RD_BOUNDS)


def _is_tangled(shape: Any) -> bool:
    """Repair takes time and memory for each crossing, and a scribble has millions."""
    if shapely.get_num_coordinates(shape) < 150:
        return False
    xy = shapely.get_coordinates(shape)
    edges: Any = shapely.linestrings(np.stack([xy[:-1], xy[1:]], axis=1))
    tree, allowed = shapely.STRtree(edges), 5 * len(edges) + _MAX_CROSSINGS
    meetings = (tree.query(edges[at : at + 20], "intersects").shape[1] for at in range(0, len(edges), 20))
    return any(total > allowed for total in accumulate(meetings))


def enclosed(shape: Any) -> BaseGeometry | None:
    """Give the area within lines that all close. A route with one loop in it stays a route."""
    if shape is None or shapely.get_dimensions(shape) != 1 or shape.is_empty or not shape.is_valid:
        return None
    lines = shapely.get_parts(shape)
    return shapely.union_all([shapely.Polygon(line.coords) for line in lines]) if shapely.is_ring(lines).all() else None


def _main_parts(collection: Any) -> tuple[Any, bool]:
    """Give the parts of the highest dimension as one geometry, and whether there were others.

    Lines go before areas that are specks beside them, as a pipeline does before its valve station.
    """
    parts = shapely.get_parts(collection)
    while (shapely.get_type_id(parts) > shapely.GeometryType.POLYGON).any():
        parts = shapely.get_parts(parts)
    parts = parts[~shapely.is_empty(parts)]
    dimensions = shapely.get_dimensions(parts)
    kept = dimensions.max()
    if shapely.length(parts[dimensions == 1]).sum() > 10 * shapely.length(parts[dimensions == 2]).sum():
        kept = 1
    main = parts[dimensions == kept]
    join: Any = (shapely.multipoints, shapely.multilinestrings, shapely.multipolygons)[kept]
    return main[0] if len(main) == 1 else join(main), len(main) < len(parts)


def repair(shapes: Shapes, rows: Sequence[int], dialogue: Dialogue) -> None:
    """Repair in place, so that each shape is a valid point, line or polygon, or several of one kind."""
    trimmed = []
    for index in np.flatnonzero(shapely.get_type_id(shapes) == _COLLECTION).tolist():
        shapes[index], had_others = _main_parts(shapes[index])
        trimmed += [rows[index]] * had_others
    dialogue.note_rows(_("Mixed geometries, of which only the main kind of shape was kept"), trimmed)
    invalid = np.flatnonzero(~shapely.is_valid(shapes)).tolist()
    for done, index in enumerate(invalid):
        if done % 200 == 0:
            dialogue.options.progress(0.6 + 0.1 * done / len(invalid))
        if not _is_tangled(shapes[index]):
            # By structure, overlapping parts join. By linework, the overlap would become a hole.
            shapes[index] = shapely.make_valid(shapes[index], method="structure", keep_collapsed=False)
        if shapes[index].is_empty or not shapes[index].is_valid:
            raise Refusal(_("The geometry is invalid and cannot be repaired."), rows[index])
    dialogue.note_rows(_("Invalid geometries, repaired"), [rows[index] for index in invalid])
