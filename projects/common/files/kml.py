"""KML is read without GDAL, which would follow its network links."""

import html
import io
import re
import struct
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import chain
from xml.etree.ElementTree import Element, ParseError, TreeBuilder

import numpy as np
import shapely
from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser, iterparse
from django.utils.translation import gettext as _

from projects.common import formats
from projects.common.files import limits, shapes, tables, unread, wkb
from projects.common.files.dialogue import Dialogue, Refusal, listed, short
from projects.common.files.layer_choice import choose_layers

_CONTAINERS = ("Document", "Folder")
_WHOLE = ("Placemark", "NetworkLink", "Schema")  # These are read when they end, so their children must stay until then.
_MAX_DEPTH = 100
_MAX_ELEMENTS = 2_000_000  # One placemark holds at most so many.
# ArcGIS writes the fields as an HTML table in the description.
_FIELD = re.compile(r"<tr[^<>]*>\s*<t[dh][^<>]*>([^<]+)</t[dh]>\s*<td[^<>]*>([^<]*)</td>\s*</tr>", re.IGNORECASE)


@dataclass(eq=False)
class _Folder:
    parent: "_Folder | None" = None
    name: str = ""

    def path(self) -> tuple[str, ...]:
        return (*(self.parent.path() if self.parent else ()), *filter(None, [self.name]))


@dataclass
class _Contents:
    placemarks: list[tuple[_Folder, dict[str, str | float], bytes | None]] = field(default_factory=list)
    links: list[str] = field(default_factory=list)
    decimal_fields: set[str] = field(default_factory=set)
    vertices: int = 0


def is_kml(content: bytes) -> bool:
    root = unread.xml_root(content)
    return root in ("kml", "groundoverlay", "networklink") or (
        root in ("document", "folder", "placemark") and b"Placemark" in content
    )


def _points(element: Element, contents: _Contents) -> bytes:
    text = element.findtext("coordinates") or ""
    limits.check_vertices(contents.vertices + text.count(",") // 2)
    tuples = " ".join(text.split()).replace(" ,", ",").replace(", ", ",").split()
    contents.vertices += len(tuples)
    limits.check_vertices(contents.vertices)
    flat = []
    for point in tuples:
        longitude, latitude, *height = point.rstrip(",").split(",")
        if len(height) > 1:
            raise ValueError
        flat += [float(longitude), float(latitude)]
    return struct.pack(f"<I{len(flat)}d", len(tuples), *flat)


def _parts(parent: Element, contents: _Contents) -> Iterator[bytes]:
    """Give each point, line and polygon in WKB."""
    for element in parent:
        if element.tag in ("MultiGeometry", "GeometryCollection", "MultiPolygon", "MultiLineString", "MultiPoint"):
            yield from _parts(element, contents)
        elif element.tag == "Polygon":
            outer, holes = element.findall("outerBoundaryIs/LinearRing"), element.findall("innerBoundaryIs/LinearRing")
            if len(outer) != 1:
                raise ValueError
            yield wkb.start(wkb.POLYGON) + wkb.counted([_points(ring, contents) for ring in outer + holes])
        elif element.tag == "LinearRing":
            yield wkb.start(wkb.POLYGON) + wkb.counted([_points(element, contents)])
        elif element.tag == "LineString":
            yield wkb.start(wkb.LINE) + _points(element, contents)
        elif element.tag == "Point":
            point = _points(element, contents)[4:]
            if len(point) > 16:
                raise ValueError
            if point:
                yield wkb.start(wkb.POINT) + point


def _wkb(placemark: Element, contents: _Contents) -> bytes | None:
    try:
        return wkb.joined(list(_parts(placemark, contents)))
    except ValueError:
        return wkb.BROKEN


def _values(placemark: Element, contents: _Contents) -> dict[str, str | float]:
    values: dict[str, str | float] = {}
    for data in placemark.iter("Data"):
        values[data.get("name") or data.findtext("displayName") or ""] = data.findtext("value") or ""
    for data in placemark.iter("SimpleData"):
        name = data.get("name", "")
        values[name] = data.text or ""
        if name in contents.decimal_fields:  # The schema leaves no doubt about 1.200.
            with suppress(ValueError):
                values[name] = float(values[name])
    description = placemark.findtext("description") or ""
    if fields := _FIELD.findall(description):
        described = {html.unescape(name).strip(): html.unescape(value) for name, value in fields}
        values, description = values or {name: text.replace("<Null>", "") for name, text in described.items()}, ""
    for name, text in (("name", placemark.findtext("name")), ("description", description)):
        if text and not values.get(name):
            values[name] = text
    return values


def _take(element: Element, folder: _Folder, contents: _Contents) -> None:
    if element.tag == "Placemark":
        contents.placemarks.append((folder, _values(element, contents), _wkb(element, contents)))
    elif element.tag == "NetworkLink":
        contents.links.append(short(element.findtext("name") or element.findtext(".//href") or "?"))
    else:
        decimal = (each for each in element.iter("SimpleField") if each.get("type") in ("double", "float"))
        contents.decimal_fields.update(each.get("name", "") for each in decimal)


def _parse(content: bytes, dialogue: Dialogue) -> _Contents:
    # Some versions of ArcGIS use this prefix without declaring it.
    stream = io.BytesIO(content.lstrip().replace(b"xsi:schemaLocation", b"schemaLocation"))
    parser = DefusedXMLParser(target=TreeBuilder(), encoding="utf-8", forbid_dtd=True)
    contents, folder, held, values = _Contents(), _Folder(), 0, 0
    whole: Element | None = None
    above: list[Element] = []
    for event, element in iterparse(stream, ("start", "end"), parser):
        if event == "start":
            element.tag = element.tag.rpartition("}")[2]
            above.append(element)
            held = held + 1 if whole is not None else 0
            if len(above) > _MAX_DEPTH:
                raise Refusal(
                    _("The KML file is nested too deeply: more than %(limit)s levels.") % {"limit": _MAX_DEPTH}
                )
            if held > _MAX_ELEMENTS:
                message = _("One object in the KML file has too many parts: more than %(limit)s elements.")
                raise Refusal(message % {"limit": formats.fixed(_MAX_ELEMENTS)})
            if whole is None and element.tag in _WHOLE:
                whole = element
            elif whole is None and element.tag in _CONTAINERS:
                folder = _Folder(folder)
            continue
        above.pop()
        if whole is not None and element is whole:
            _take(element, folder, contents)
            whole, values = None, values + held // 2
            limits.check_values(values)
            limits.check_rows(len(contents.placemarks))
            if len(contents.placemarks) % 2000 == 1:
                dialogue.options.progress(0.4 * stream.tell() / len(content))
        elif whole is not None:
            continue
        elif element.tag in _CONTAINERS:
            folder = folder.parent or folder
        elif element.tag == "name" and above and above[-1].tag in _CONTAINERS:
            folder.name = short(element.text or "", 100)
        if above:
            del above[-1][:]
    return contents


def _layer_names(folders: set[_Folder]) -> dict[_Folder, str]:
    """A folder goes by its own name, or by its path if another has that name too."""
    paths = {folder: folder.path() or ("?",) for folder in folders}
    uses = Counter(path[-1] for path in set(paths.values()))
    return {folder: path[-1] if uses[path[-1]] == 1 else "/".join(path) for folder, path in paths.items()}


def _as_area(geometry: bytes | None) -> bytes | None:
    if not geometry or geometry == wkb.BROKEN or geometry[1] not in (wkb.LINE, wkb.LINE + wkb.MULTI):
        return None
    area = shapes.enclosed(shapely.from_wkb(geometry, on_invalid="ignore"))
    return None if area is None else area.wkb


def _with_areas(geometries: list[bytes | None], dialogue: Dialogue) -> list[bytes | None]:
    """An outline is often drawn as a path, but a ring road closes too."""
    with np.errstate(invalid="ignore"):
        areas = list(map(_as_area, geometries))
    options = [("areas", _("Outlines of areas")), ("lines", _("Lines, such as a ring road"))]
    if not any(areas) or dialogue.choose("closed", _("Closed lines"), options, "areas") == "lines":
        return geometries
    dialogue.note_rows(_("Closed lines, read as areas"), [row for row, area in enumerate(areas, 1) if area])
    return [area or geometry for area, geometry in zip(areas, geometries, strict=True)]


def read_kml(content: bytes, dialogue: Dialogue) -> tables.FileTable:
    """`content` is in UTF-8."""
    try:
        contents = _parse(content, dialogue)
    except DefusedXmlException:
        raise Refusal(_("An XML file with a DOCTYPE or entities is not read.")) from None
    except ParseError as error:
        raise Refusal(_("The KML file is damaged: see line %(line)s.") % {"line": error.position[0]}) from None
    links = _("Network links are not followed: %(names)s. Ask for a KML file that holds their contents itself.")
    links %= {"names": listed(contents.links)}
    if not contents.placemarks:
        raise Refusal(links if contents.links else _("The file holds no geometry."))
    if contents.links:
        dialogue.note(links)
    layers = _layer_names({folder for folder, _values, _wkb in contents.placemarks})
    chosen = choose_layers(Counter(layers[folder] for folder, _values, _wkb in contents.placemarks), dialogue)
    kept = [placemark for placemark in contents.placemarks if layers[placemark[0]] in chosen]
    rows = [values | {"folder": layers[folder]} if len(chosen) > 1 else values for folder, values, _wkb in kept]
    names = list(dict.fromkeys(chain.from_iterable(rows)))
    placed = _with_areas([geometry for _folder, _values, geometry in kept], dialogue)
    table = tables.from_layer(names, lambda at, count: (row.get(names[at]) for row in rows[:count]), placed, dialogue)
    return replace(table, name=chosen.pop()) if len(chosen) == 1 else table
