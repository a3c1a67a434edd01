"""ArcGIS has a JSON of its own. This gives its geometries as WKB, and its fields as people see them."""

import re
from typing import Any

import numpy as np
import shapely
from django.utils.translation import gettext as _

from projects.common.files import wkb
from projects.common.files.cells import SHAPEFILE_NAME, squeezed
from projects.common.files.dialogue import Dialogue, Refusal, short

ARCS = b"arcs"  # This stands for a geometry that is refused with its row.
_PARTS = ("rings", "paths", "points", "curveRings", "curvePaths")
_CORNERS = ("xmin", "ymin", "xmax", "ymax")
_NUMBERED = re.compile(r"(?:field|veld|kolom|column|col|f)\d+")


def is_geometry(item: dict[str, Any]) -> bool:
    return any(isinstance(item.get(key), list) for key in _PARTS) or {"x", "y", "spatialReference"} <= item.keys()


@np.errstate(all="ignore")
def _polygons(rings: list[Any]) -> list[list[Any]]:
    """An outline runs clockwise and a hole against it. Some programs do the reverse, so the largest ring decides."""
    if len(rings) < 2:
        return [rings]
    areas = [shapely.Polygon([point[:2] for point in ring]) for ring in rings]
    order = sorted(range(len(rings)), key=lambda at: -areas[at].area)
    outward = areas[order[0]].exterior.is_ccw
    tree = shapely.STRtree(areas)
    polygons: dict[int, list[Any]] = {}
    for at in order:
        near: Any = [] if areas[at].exterior.is_ccw == outward else tree.query(areas[at].point_on_surface(), "within")
        if around := [int(other) for other in near if other in polygons]:
            polygons[min(around, key=lambda other: areas[other].area)].append(rings[at])
        else:
            polygons[at] = [rings[at]]
    return list(polygons.values())


def _one_or_more(code: int, parts: list[Any]) -> bytes:
    return wkb.packed(code, parts[0]) if len(parts) == 1 else wkb.packed(code + wkb.MULTI, parts)


def geometry(item: dict[str, Any]) -> bytes | None:
    try:
        if rings := item.get("rings") or item.get("curveRings"):
            return ARCS if _has_arcs(item.get("curveRings")) else _one_or_more(wkb.POLYGON, _polygons(rings))
        if paths := item.get("paths") or item.get("curvePaths"):
            return ARCS if _has_arcs(item.get("curvePaths")) else _one_or_more(wkb.LINE, paths)
        if item.get("points"):
            return _one_or_more(wkb.POINT, item["points"])
        if item.get("x") not in (None, "NaN"):
            return wkb.packed(wkb.POINT, [item["x"], item["y"]])
        if item.get("xmin") not in (None, "NaN"):
            west, south, east, north = (item[corner] for corner in _CORNERS)
            return bytes(shapely.to_wkb(shapely.box(west, south, east, north), byte_order=1))
    except (*wkb.ERRORS, shapely.errors.ShapelyError):
        return wkb.BROKEN
    return None if not item or item.keys() & {*_PARTS, "x", "xmin"} else wkb.BROKEN


def _has_arcs(parts: Any) -> bool:
    return any(isinstance(point, dict) for part in parts or () for point in part)


def _objects(value: Any) -> list[dict[str, Any]]:
    return [item for item in value if isinstance(item, dict)] if isinstance(value, list) else []


def _object(value: Any) -> dict[str, Any]:
    return value if isinstance(value, dict) else {}


def feature_set(document: dict[str, Any], dialogue: Dialogue) -> dict[str, Any]:
    """Take the features out of a collection of layers. Any other document stays as it is."""
    if error := _object(document.get("error")):
        message = _("The file holds no data, but an error from the service: “%(text)s”. Download it again.")
        raise Refusal(message % {"text": short(error.get("message") or error.get("code"), 200)})
    layers = {}
    given = _objects((_object(document.get("featureCollection")) or document).get("layers")) or [document]
    for number, layer in enumerate(given, 1):
        about, features = _object(layer.get("layerDefinition")), _object(layer.get("featureSet")) or layer
        if features is not document and features.get("features"):
            name = short(about.get("name") or layer.get("id", number))
            layers[f"{name} #{number}" if name in layers or not name else name] = document | about | features
    return layers[dialogue.layer("layer", list(layers))] if layers else document


def _header(name: str, alias: object) -> str:
    """An alias is free text. It counts where the name says nothing, is cut short, or lacks the alias's unit."""
    if not isinstance(alias, str) or not alias.strip():
        return name
    key = squeezed(name)
    is_cut = len(name) == SHAPEFILE_NAME and squeezed(alias).startswith(key)
    has_unit = squeezed(re.split(r"[(\[%]| per ", alias)[0]) == key != squeezed(alias.replace("%", "p"))
    return alias if _NUMBERED.fullmatch(key) or is_cut or has_unit else name


def headers(document: dict[str, Any]) -> dict[str, str]:
    aliases = {str(field.get("name")): field.get("alias") for field in _objects(document.get("fields"))}
    return {name: _header(name, alias) for name, alias in (aliases | _object(document.get("fieldAliases"))).items()}


def domains(document: dict[str, Any]) -> dict[str, dict[str, Any]]:
    """Give the meaning of each code, for the fields that hold codes."""
    meanings = {}
    for field in _objects(document.get("fields")):
        if codes := _objects(_object(field.get("domain")).get("codedValues")):
            meanings[str(field.get("name"))] = {str(code.get("code")): code.get("name") for code in codes}
    return meanings
