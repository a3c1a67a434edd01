"""A file's content decides what kind of file it is, never its name."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import PureWindowsPath
from typing import Any
from zipfile import ZipFile

from django.utils.translation import gettext as _

from projects.common.files import archives, dxf, kml, limits, separators, sheets, text, unread
from projects.common.files.cells import Line
from projects.common.files.dialogue import Dialogue, Refusal
from projects.common.files.geojson import read_geojson, read_json
from projects.common.files.geopackage import read_geopackage
from projects.common.files.gml import read_gml
from projects.common.files.shapefile import read_shapefile
from projects.common.files.tables import FileTable

_ZIP, _SQLITE = (b"PK\x03\x04", b"PK\x05\x06"), b"SQLite format 3\0"
_WORKBOOK = (*_ZIP, unread.COMPOUND)
_WORKBOOK_PARTS = {"[Content_Types].xml", "content.xml"}
_JSON = re.compile(rb"[\s\x1e]*(?:\[\s*)?\{")
_XML = re.compile(rb"\s*<[?!A-Za-z]")
MapReader = Callable[[bytes, Dialogue], FileTable]


def _shapefile_reader(archive: ZipFile, name: str) -> MapReader:
    stem = PureWindowsPath(name).stem  # This takes both kinds of slash.
    return lambda _content, dialogue: replace(read_shapefile(archives.shapefile(archive, name), dialogue), name=stem)


def _unpacked(content: bytes, dialogue: Dialogue, preferred: tuple[str, ...]) -> tuple[bytes, MapReader | None]:
    """Give the file that a zip holds. A workbook stays as it is, and so does a Shapefile, which gets its reader."""
    may_be_zip, is_member = True, False
    while content.startswith(_ZIP):
        archive = archives.open_archive(content)
        if _WORKBOOK_PARTS.intersection(archive.namelist()):
            unread.check_office(archive.namelist(), content)
            break
        if not may_be_zip:
            raise Refusal(_("The archive holds no table or map file."))
        name = archives.choose_member(archive, dialogue, preferred)
        if name.lower().endswith(".shp"):
            return content, _shapefile_reader(archive, name)
        content = archives.unpack(archive, name)
        may_be_zip, is_member = not is_member and name.lower().endswith(".kmz"), True
    return content, None


def _identify(content: bytes, dialogue: Dialogue, preferred: tuple[str, ...] = ()) -> tuple[bytes, MapReader | None]:
    """Give the content, unpacked and with text in UTF-8, and its reader if it is a map."""
    limits.check_size(len(content))
    content, reader = _unpacked(content, dialogue, preferred)
    if reader:
        return content, reader
    unread.check_content(content)
    if content.startswith(_WORKBOOK):
        return content, None
    if content.startswith(_SQLITE):
        return content, read_geopackage
    if not dxf.is_dxf(content):  # A drawing names its own code page.
        content = text.as_utf8(content, dialogue)
        unread.check_content(content)
    if not content or content.isspace():
        raise Refusal(_("The file is empty."))
    if dxf.is_dxf(content):
        return content, dxf.read_dxf
    if _JSON.match(content):
        return content, read_geojson
    if _XML.match(content):
        return content, kml.read_kml if kml.is_kml(content) else read_gml
    return content, None


def _lines(content: bytes, dialogue: Dialogue, fits: sheets.Fits) -> Iterator[Line]:
    if content.startswith(_WORKBOOK):
        return sheets.read_sheet(content, dialogue, fits)
    return separators.split(content, dialogue)


def open_json(content: bytes, dialogue: Dialogue) -> list[Any]:
    """Give the documents of a JSON file, which may be zipped."""
    content, reader = _identify(content, dialogue, (".json", ".geojson"))
    if reader in (dxf.read_dxf, kml.read_kml):
        raise Refusal(_("This is a DXF or KML file, not JSON. Import it as contours, routes or plan areas."))
    if reader is not read_geojson:
        raise Refusal(_("This is no JSON file with objects."))
    return read_json(content, dialogue)


def open_lines(content: bytes, dialogue: Dialogue, fits: sheets.Fits, if_a_map: str) -> Iterator[Line]:
    """Give the rows of a text or sheet. A map is refused before anything is asked about its layers."""
    content, reader = _identify(content, dialogue, archives.TABLES)
    if reader:
        raise Refusal(if_a_map)
    return _lines(content, dialogue, fits)


def open_file(content: bytes, dialogue: Dialogue, fits: sheets.Fits) -> FileTable | Iterator[Line]:
    """Give a map layer, or the rows of a text or sheet, in which the reader still has to find its table."""
    content, reader = _identify(content, dialogue)
    return reader(content, dialogue) if reader else _lines(content, dialogue, fits)
