"""A file's content decides what kind of file it is, never its name."""

import re
from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _

from projects.common.files import archives, limits, separators, sheets, text
from projects.common.files.cells import Line
from projects.common.files.dialogue import Dialogue, Refusal
from projects.common.files.geojson import read_geojson, read_json
from projects.common.files.geopackage import read_geopackage
from projects.common.files.gml import read_gml
from projects.common.files.shapefile import read_shapefile
from projects.common.files.tables import FileTable

_ZIP, _XLS, _SQLITE, _SHP = b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"SQLite format 3\0", b"\0\0\x27\x0a"
_WORKBOOK_PARTS = {"[Content_Types].xml", "content.xml"}
_JSON = re.compile(rb"[\s\x1e]*(?:\[\s*)?\{")
_XML = re.compile(rb"\s*<[?!A-Za-z]")


def open_json(content: bytes, dialogue: Dialogue) -> list[Any]:
    """Give the documents of a JSON file, which may be zipped."""
    limits.check_size(len(content))
    if content.startswith(_ZIP):
        archive = archives.open_archive(content)
        content = archives.unpack(archive, archives.choose_member(archive, dialogue))
    if not content.startswith((_ZIP, _XLS, _SQLITE, _SHP)):
        content = text.as_utf8(content, dialogue)
    if not content or content.isspace():
        raise Refusal(_("The file is empty."))
    if not _JSON.match(content):
        raise Refusal(_("This is no JSON file with objects."))
    return read_json(content, dialogue)


def open_file(
    content: bytes, dialogue: Dialogue, fits: sheets.Fits, is_member: bool = False
) -> FileTable | Iterator[Line]:
    """Give a map layer, or the rows of a text or sheet, in which the reader still has to find its table."""
    limits.check_size(len(content))
    if content.startswith(_ZIP):
        archive = archives.open_archive(content)
        if _WORKBOOK_PARTS.intersection(archive.namelist()):
            return sheets.read_sheet(content, dialogue, fits)
        if is_member:
            raise Refusal(_("The archive holds no table or map file."))
        name = archives.choose_member(archive, dialogue)
        if name.lower().endswith(".shp"):
            return read_shapefile(archives.shapefile(archive, name), dialogue)
        return open_file(archives.unpack(archive, name), dialogue, fits, is_member=True)
    if content.startswith(_XLS):
        return sheets.read_sheet(content, dialogue, fits)
    if content.startswith(_SQLITE):
        return read_geopackage(content, dialogue)
    if content.startswith(_SHP):
        raise Refusal(_("A Shapefile is several files. Put the .shp, .shx and .dbf together in one zip file."))
    content = text.as_utf8(content, dialogue)
    if not content or content.isspace():
        raise Refusal(_("The file is empty."))
    if _JSON.match(content):
        return read_geojson(content, dialogue)
    if _XML.match(content):
        return read_gml(content, dialogue)
    return separators.split(content, dialogue)
