"""GeoJSON and Esri JSON are read without GDAL, which would follow a link in `crs`."""

import json
import re
from collections.abc import Iterable
from itertools import chain
from typing import Any

from django.utils.translation import gettext as _

from projects.common.files import crs, esri_json, limits, paging, tables, wkb
from projects.common.files.dialogue import Dialogue, Refusal

_TYPES = ("Point", "LineString", "Polygon", "MultiPoint", "MultiLineString", "MultiPolygon", "GeometryCollection")
_BETWEEN = re.compile(r"[\s\x1e]*")
_MAX_COLLECTIONS = 100  # With more collections within each other, GEOS would run out of stack.


def marked(geometry: bytes, item: dict[str, Any]) -> bytes:
    """Mark a geometry with the coordinate system that `item` declares for it."""
    if item.keys().isdisjoint(crs.JSON_MEMBERS):
        return geometry
    code = crs.recognise(declared := crs.in_json(item))
    if code is None:
        cause = _("The coordinate system “%(name)s” cannot be converted.") % {"name": crs.given_name(declared)}
        raise Refusal(cause + " " + _("Export the file in RD (EPSG:28992)."))
    return wkb.with_srid(geometry, code)


def _esri_geometry(item: dict[str, Any]) -> bytes | None:
    geometry = esri_json.geometry(item)
    return geometry and marked(geometry, item)


def _packed(item: dict[str, Any]) -> Any:
    kind = item.get("type")
    if kind not in _TYPES or not ("coordinates" in item or "geometries" in item):
        # An x and a y are a point only as the geometry of a feature: they may be attributes too.
        if "attributes" in item and isinstance(item.get("geometry"), dict):
            item["geometry"] = _esri_geometry(item["geometry"])
        return item
    code = _TYPES.index(kind) + 1
    try:
        geometry = wkb.packed(code, item["geometries" if code == wkb.COLLECTION else "coordinates"])
    except wkb.ERRORS:
        return wkb.BROKEN
    if code == wkb.COLLECTION:
        if geometry.count(b"\1\7\0\0") > _MAX_COLLECTIONS:
            return wkb.BROKEN
        return wkb.with_srid(marked(geometry, item), max(map(wkb.srid, item["geometries"]), default=0))
    return marked(geometry, item)


def _documents(text: str, dialogue: Dialogue) -> list[Any]:
    """Parse all JSON documents. Usually there is one, but some programs write a feature a line."""
    count = 0

    def hook(item: dict[str, Any]) -> Any:
        nonlocal count
        if (item.get("type") == "Feature" or "attributes" in item) and (count := count + 1) % 5000 == 0:
            dialogue.options.progress(0.4 * min(count / expected, 1))
        return _packed(item)

    expected = text.count('"Feature"') or text.count('"attributes"') or 1
    if not dialogue.options.first_rows:
        limits.check_rows(expected)
    decoder, documents, end = json.JSONDecoder(object_hook=hook, parse_int=_integer, strict=False), [], 0
    while (gap := _BETWEEN.match(text, end)) and gap.end() < len(text):
        try:
            document, end = decoder.raw_decode(text, gap.end())
        except json.JSONDecodeError as error:
            message = _("The file is no valid JSON: see line %(line)s, position %(column)s.")
            raise Refusal(message % {"line": error.lineno, "column": error.colno}) from None
        except RecursionError:
            raise Refusal(_("This JSON file is no GeoJSON.")) from None
        documents += document if isinstance(document, list) else [document]
    return documents


def _integer(digits: str) -> int | str:
    return int(digits) if len(digits) < 100 else digits


def read_json(content: bytes, dialogue: Dialogue) -> list[Any]:
    """Give the documents of a file, with each geometry as WKB."""
    # The contents are counted roughly before parsing, which takes many times the size of the file.
    geometries = content.count(b'"coordinates"') or content.count(b'"attributes"')
    limits.check_vertices(content.count(b"[") - 3 * geometries)
    limits.check_vertices((content.count(b",") - content.count(b'":')) // 2)
    limits.check_rows(content.count(b"{") // 10)
    return _documents(content.decode(), dialogue)


def _feature(feature: Any, row: int) -> tuple[bytes | None, dict[str, Any]]:
    if isinstance(feature, bytes):
        return feature, {}
    if isinstance(feature, dict) and feature.keys().isdisjoint(("geometry", "properties", "attributes")):
        feature = {"geometry": feature} if esri_json.is_geometry(feature) else None
    if not isinstance(feature, dict):
        raise Refusal(_("This JSON file is no GeoJSON."), row if row > 1 else None)
    geometry, values = feature.get("geometry"), feature.get("properties") or feature.get("attributes")
    if isinstance(geometry, dict):
        geometry = _esri_geometry(geometry)
    if geometry == esri_json.ARCS:
        raise Refusal(_("Arcs in Esri JSON cannot be read. Export the layer as GeoJSON or as a GeoPackage."), row)
    if geometry is not None:
        geometry = marked(geometry, feature) if isinstance(geometry, bytes) else wkb.BROKEN
    return geometry, values if isinstance(values, dict) else {}


def read_geojson(content: bytes, dialogue: Dialogue) -> tables.FileTable:
    documents = read_json(content, dialogue)
    if len(documents) == 1 and isinstance(documents[0], dict):
        documents = [esri_json.feature_set(documents[0], dialogue)]
    pages: list[dict[str, Any]] = []
    features: list[tuple[Any, dict[str, Any]]] = []
    for document in documents:
        if isinstance(document, dict) and isinstance(document.get("features"), list):
            pages.append(document)
            features += [(feature, document) for feature in document["features"]]
        else:
            features.append((document, {}))
    paging.note_missing(pages, len(features), dialogue)
    geometries: list[bytes | None] = []
    properties: list[dict[str, Any]] = []
    for row, (feature, page) in enumerate(features[: tables.rows_wanted(dialogue)], 1):
        geometry, values = _feature(feature, row)
        geometries.append(marked(geometry, page) if geometry and len(documents) > 1 else geometry)
        properties.append(values)
    names = list(dict.fromkeys(chain.from_iterable(properties)))
    about = pages[0] if pages else {}
    headers, domains = esri_json.headers(about), esri_json.domains(about)

    def column(at: int, count: int) -> Iterable[Any]:
        values = (row.get(names[at]) for row in properties[:count])
        meanings = domains.get(names[at])
        return (meanings.get(str(value), value) for value in values) if meanings else values

    declared = crs.in_json(about) if len(documents) == 1 else ""
    return tables.from_layer([headers.get(name, name) for name in names], column, geometries, dialogue, declared)
