"""GeoJSON is read without GDAL, which would follow a link in `crs`."""

import json
import re
import struct
from itertools import chain
from typing import Any

from django.utils.translation import gettext as _

from projects.common.files import limits, tables
from projects.common.files.dialogue import Dialogue, Refusal

_TYPES = ("Point", "LineString", "Polygon", "MultiPoint", "MultiLineString", "MultiPolygon", "GeometryCollection")
_BROKEN = b"?"  # This is no WKB, so it is refused with its row.
_BETWEEN = re.compile(r"[\s\x1e]*")
_MAX_COLLECTIONS = 100  # With more collections within each other, GEOS would run out of stack.


def _points(points: list[list[float]]) -> bytes:
    flat = chain.from_iterable(points if set(map(len, points)) == {2} else (point[:2] for point in points))
    return struct.pack(f"<I{2 * len(points)}d", len(points), *flat)


def _wkb(code: int, parts: Any) -> bytes:
    start = struct.pack("<BI", 1, code)
    if code == 1:
        return start + struct.pack("<2d", *parts[:2])
    if code == 2:
        return start + _points(parts)
    members = parts if code == 7 else map(_points, parts) if code == 3 else (_wkb(code - 3, part) for part in parts)
    return start + struct.pack("<I", len(parts)) + b"".join(members)


def _packed(item: dict[str, Any]) -> Any:
    """A geometry becomes WKB as soon as it is parsed: as lists it takes eight times the memory."""
    kind = item.get("type")
    if kind not in _TYPES or not ("coordinates" in item or "geometries" in item):
        return item
    try:
        wkb = _wkb(_TYPES.index(kind) + 1, item["geometries" if kind == _TYPES[-1] else "coordinates"])
    except (struct.error, TypeError, KeyError, OverflowError):
        return _BROKEN
    return _BROKEN if kind == _TYPES[-1] and wkb.count(b"\1\7\0\0\0") > _MAX_COLLECTIONS else wkb


def _documents(text: str, dialogue: Dialogue) -> list[Any]:
    """Parse all JSON documents. Usually there is one, but some programs write a feature a line."""
    count = 0

    def hook(item: dict[str, Any]) -> Any:
        nonlocal count
        if item.get("type") == "Feature" and (count := count + 1) % 5000 == 0:
            dialogue.options.progress(0.4 * min(count / expected, 1))
        return _packed(item)

    expected = text.count('"Feature"') or 1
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
    limits.check_vertices(content.count(b"[") - 3 * content.count(b'"coordinates"'))
    limits.check_vertices((content.count(b",") - content.count(b'":')) // 2)
    limits.check_rows(content.count(b"{") // 10)
    return _documents(content.decode(), dialogue)


def read_geojson(content: bytes, dialogue: Dialogue) -> tables.FileTable:
    features: list[Any] = []
    for document in read_json(content, dialogue):
        is_collection = isinstance(document, dict) and isinstance(document.get("features"), list)
        features += document["features"] if is_collection else [document]
    wkb: list[bytes | None] = []
    properties: list[dict[str, Any]] = []
    for row, feature in enumerate(features[: tables.rows_wanted(dialogue)], 1):
        if isinstance(feature, bytes):
            feature = {"geometry": feature}
        if not isinstance(feature, dict) or not ("geometry" in feature or "properties" in feature):
            raise Refusal(_("This JSON file is no GeoJSON."), row if row > 1 else None)
        geometry, values = feature.get("geometry"), feature.get("properties")
        wkb.append(geometry if geometry is None or isinstance(geometry, bytes) else _BROKEN)
        properties.append(values if isinstance(values, dict) else {})
    names = list(dict.fromkeys(chain.from_iterable(properties)))
    return tables.from_layer(names, lambda at, count: (row.get(names[at]) for row in properties[:count]), wkb, dialogue)
