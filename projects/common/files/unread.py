"""A kind of file that is not read is named, with the way to get one that is."""

import html
import re
from collections.abc import Iterable
from dataclasses import dataclass

from django.utils.translation import gettext_lazy as _

from projects.common.files.dialogue import Refusal, short

_TOP = 20_000
COMPOUND = b"\xd0\xcf\x11\xe0"  # The files of the old Office start so, XLS too.
_COMMENT = re.compile(rb"<!--.*?(?:-->|\Z)", re.DOTALL)
_ELEMENT = re.compile(rb"<(?:[\w.-]+:)?([A-Za-z][\w.-]*)")
_REPORTED = re.compile(rb"<(?:\w+:)?(?:ExceptionText|ServiceException)(?:\s[^<>]*)?>\s*(?:<!\[CDATA\[)?([^<\]]+)")


@dataclass(frozen=True)
class Kind:
    advice: object
    start: bytes = b""  # This pattern fits the first bytes.
    member: str = ""  # This pattern fits the end of a name in a zip, in lower case.
    stream: str = ""  # A compound file, such as those of the old Office, has a stream with this name.
    roots: tuple[str, ...] = ()  # An XML file starts with one of these elements.


_MAPS = (
    Kind(
        _("An Esri File Geodatabase (.gdb) is not read. Export the layer from ArcGIS or QGIS as a GeoPackage."),
        start=rb"\x03\0\0\0.{8}\x05\0\0\0\0\0\0\0",
        member=r"\.gdbtablx?|\.gdbtable|\.gdb\.zip",
    ),
    Kind(
        _(
            "The BAG's XML extract is not read. Let grisk fetch the buildings from the BAG, or export the "
            "verblijfsobjecten of your area from QGIS as a GeoPackage."
        ),
        start=rb"\s*<.*(?:lvbag/extract|bag-verstrekkingen/extract)",
        member=r"(?:^|/)\d{4}(?:vbo|pnd|num|lig|sta|opr|wpl)\d{8}[-\d]*\.(?:zip|xml)|bag-extract\.xml",
    ),
    Kind(
        _("A DWG drawing is not read. Ask the architect to save it as DXF, in RD coordinates."),
        start=rb"AC10\d\d\0",
        member=r"\.dwg",
    ),
    Kind(
        _("An IFC, Revit, SketchUp or DGN model is not read. Ask the architect for the site plan as DXF, in RD."),
        start=rb"\s*ISO-10303-21;|\xff\xfe\xff\x0eS\0k\0e\0t\0c\0h|[\x08\xc8]\x09\xfe\x02",
        member=r"\.(?:ifc|ifcxml|ifczip|rvt|skp|dgn)",
        stream="BasicFileInfo|Dgn~H",
        roots=("ifcxml", "iso_10303_28"),
    ),
    Kind(
        _("A MapInfo file is not read. Export the layer from MapInfo or QGIS as a GeoPackage."),
        start=rb"(?i:\s*!table\s+!version|\s*version +\d+\s+charset )",
        member=r"\.(?:mif|tab)",
    ),
    Kind(
        _("A GPX, FlatGeobuf or Parquet file is not read. Export the layer from QGIS as a GeoPackage."),
        start=rb"fgb\x03|PAR1\x15",
        member=r"\.(?:gpx|fgb|parquet)",
        roots=("gpx",),
    ),
    Kind(
        _("An Access database or Personal Geodatabase is not read. Export the table as CSV or as a GeoPackage."),
        start=rb"\0\x01\0\0Standard (?:Jet|ACE)",
        member=r"\.(?:mdb|accdb)",
    ),
    Kind(
        _("A project or layer file of QGIS or ArcGIS only refers to its data. Export the layer as a GeoPackage."),
        start=rb'\s*\{\s*"type"\s*:\s*"CIM\w+Document"',
        member=r"\.(?:qgs|qgz|qlr|aprx|mxd|lyrx?|mapx|[lmp]pkx?)|gisproject\.(?:xml|json)",
        stream="Mx Document",
        roots=("qgis", "qlr"),
    ),
    Kind(
        _("A Shapefile is several files. Put the .shp, .shx and .dbf together in one zip file."),
        start=rb"\0\0\x27\x0a|[\x03\x83\x8b].[\x01-\x0c][\x01-\x1f].{3}\0|(?:PROJCS|GEOGCS)\[",
        member=r"\.(?:shx|dbf)",
    ),
)
_OFFICE = Kind(
    _("A Word document or a presentation is not read. Copy its table and paste it here, or ask for the GIS file."),
    start=rb"\{\\rtf",
    member=r"\.(?:docx?|odt|rtf|pptx?|odp)",
    stream="WordDocument|PowerPoint Document",
)
_OTHERS = (
    Kind(
        _("Only a plain zip file is unpacked, not 7z, RAR, gzip, tar or a zip in a zip. Unpack it first."),
        start=rb"7z\xbc\xaf|Rar!\x1a|\x1f\x8b\x08|\xfd7zXZ|BZh\d1AY|.{257}ustar(?:\0|  \0)",
        member=r"\.(?:zip|7z|rar|t?gz|tar)",
    ),
    Kind(
        _("A PDF is not read. Ask its author for the table as Excel or CSV, or for the map as GeoPackage or DXF."),
        start=rb"\s*%PDF",
        member=r"\.pdf",
    ),
    _OFFICE,
    Kind(
        _("An image is not read. Ask its author for the table as Excel or CSV, or for the map as GeoPackage or DXF."),
        start=rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II[*+]\0|MM\0[*+]|RIFF.{4}WEBP|BM.{4}\0{4}|\0{3}.ftyp(?:hei|avif|mif)",
        member=r"\.(?:png|jpe?g|gif|tiff?|webp|bmp|heic|svg|ecw)",
        roots=("svg",),
    ),
    Kind(
        _(
            "This is a web page (HTML), perhaps an error or a login page. Download the file itself again. If the "
            "page shows your table, copy that and paste it here."
        ),
        start=rb"(?i:\s*<!doctype html)",
        member=r"\.x?html?",
        roots=("html", "head", "body", "table", "meta"),
    ),
    Kind(
        _("This file holds an error message of a map service instead of data. Download it again."),
        roots=("exceptionreport", "serviceexceptionreport"),
    ),
    Kind(_("A workbook in Excel's XML format of 2003 is not read. Save it as XLSX."), roots=("workbook",)),
    Kind(
        _("An e-mail is not read. Save its attachment, and choose that."), member=r"\.(?:msg|eml)", stream="__substg1"
    ),
)


def xml_root(content: bytes) -> str:
    """Give the name of the first element, in lower case and without its prefix."""
    top = content[:_TOP].lstrip()
    first = _ELEMENT.search(_COMMENT.sub(b"", top)) if top.startswith(b"<") else None
    return first[1].decode().lower() if first else ""


def _has_stream(content: bytes, names: str) -> bool:
    return any(name.encode("utf-16-le") in content for name in names.split("|") if name)


def check_content(content: bytes) -> None:
    root = xml_root(content)
    # A workbook may have a document pasted in it.
    is_compound = content.startswith(COMPOUND) and not _has_stream(content, "Workbook\0|Book\0")
    for kind in _MAPS + _OTHERS:
        starts = kind.start and re.match(kind.start, content[:_TOP], re.DOTALL)
        if starts or root in kind.roots or (is_compound and _has_stream(content, kind.stream)):
            reported = _REPORTED.search(content, 0, _TOP)
            reason = short(html.unescape(reported[1].decode(errors="replace")), 200) if reported else ""
            raise Refusal(f"{kind.advice} “{reason}”" if reason else str(kind.advice))


def check_office(names: list[str], start: bytes) -> None:
    """Documents and presentations are zip files of the same build as workbooks."""
    is_open_document = re.search(rb"opendocument\.(?:text|presentation)", start[:200])
    if is_open_document or any(name.startswith(("word/", "ppt/")) for name in names):
        raise Refusal(str(_OFFICE.advice))


def advice_on_members(names: Iterable[str], only_maps: bool = False) -> str:
    lowered = [name[-200:].lower() for name in names]
    for kind in _MAPS if only_maps else _MAPS + _OTHERS:
        if kind.member and any(re.search(f"(?:{kind.member})$", name) for name in lowered):
            return str(kind.advice)
    return ""
