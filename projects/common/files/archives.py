"""The members of a zip file are read into memory, and their names never become paths."""

import io
import re
import shutil
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager

from django.utils.translation import gettext as _

from projects.common.files import limits, text, unread
from projects.common.files.dialogue import Dialogue, Refusal

_MAPS = (".shp", ".gpkg", ".geojson", ".gml", ".dxf", ".kml", ".kmz")
TABLES = (".csv", ".tsv", ".xlsx", ".xls", ".ods")
_TOP = 20_000


@contextmanager
def _undamaged() -> Iterator[None]:
    try:
        yield
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError, OverflowError):
        raise Refusal(_("The file is damaged or has a password.")) from None


def open_archive(content: bytes) -> zipfile.ZipFile:
    limits.check_unpacked(0, content.count(b"PK\x01\x02") // 2)  # This comes before the list of members is built.
    with _undamaged():
        archive = zipfile.ZipFile(io.BytesIO(content))
    members = archive.infolist()
    limits.check_unpacked(sum(member.file_size for member in members), len(members))
    # Only these two are unpacked bit by bit, so that a member cannot outgrow its stated size.
    if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
        raise Refusal(_("The archive is packed in an unusual way. Pack it again as an ordinary zip file."))
    return archive


def start_of(archive: zipfile.ZipFile, name: str) -> bytes:
    with _undamaged(), archive.open(name) as member:
        return member.read(_TOP)


def _only_links(archive: zipfile.ZipFile, name: str) -> bool:
    """The main file of a KMZ may do nothing but list the others."""
    top = start_of(archive, name) if name.lower() == "doc.kml" else b""
    return b"NetworkLink" in top and b"Placemark" not in top and len(top) < _TOP


def _holds(archive: zipfile.ZipFile, name: str, pattern: str) -> bool:
    return bool(re.search(pattern, text.ascii_part(start_of(archive, name))))


def _note_rest(advice: str, dialogue: Dialogue) -> None:
    if advice:
        dialogue.note(_("The archive holds more than was read. %(advice)s") % {"advice": advice})


def choose_member(archive: zipfile.ZipFile, dialogue: Dialogue, preferred: tuple[str, ...]) -> str:
    names = [name for name in dict.fromkeys(archive.namelist()) if not name.rpartition("/")[2].startswith(".")]

    def ending_in(*endings: str) -> list[str]:
        return [name for name in names if name.lower().endswith(endings)]

    json_maps = [name for name in ending_in(".json") if _holds(archive, name, r'"features"\s*:\s*\[')]
    if matching := ending_in(*preferred) or ending_in(*_MAPS, *TABLES) + json_maps:
        # Whatever lies beside a Shapefile is likely to be a part or a copy of it.
        _note_rest("" if ending_in(".shp") else unread.advice_on_members(names, only_maps=True), dialogue)
        return dialogue.layer("file", [name for name in matching if not _only_links(archive, name)] or matching)
    if advice := unread.advice_on_members(names, only_maps=True):
        raise Refusal(advice)
    # These endings are just as often those of a description of the data.
    maps = [name for name in ending_in(".xml") if _holds(archive, name, r"opengis\.net/[gk]ml|<kml")]
    if matching := maps + ending_in(".json", ".txt"):
        _note_rest("" if maps else unread.advice_on_members(names), dialogue)
        return dialogue.layer("file", matching)
    raise Refusal(unread.advice_on_members(names) or _("The archive holds no table or map file."))


def unpack(archive: zipfile.ZipFile, name: str) -> bytes:
    size = archive.getinfo(name).file_size
    limits.check_size(size)
    with _undamaged(), archive.open(name) as member:
        return member.read(size)


def shapefile(archive: zipfile.ZipFile, name: str) -> bytes:
    """Make a new archive with nothing but the parts of this Shapefile, under names of our own."""
    names = {member.lower(): member for member in archive.namelist()}
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as clean:
        for ending in (".shp", ".shx", ".dbf"):
            if part := names.get(name[:-4].lower() + ending):
                with _undamaged(), archive.open(part) as source, clean.open("layer" + ending, "w") as target:
                    shutil.copyfileobj(source, target)
            else:
                raise Refusal(_("The Shapefile lacks its %(ending)s file.") % {"ending": ending})
        clean.writestr("layer.cpg", "ISO-8859-1")  # So each byte comes through, to be decoded later.
        for ending in (".prj", ".cpg"):  # Under these names GDAL does not open them.
            part = names.get(name[:-4].lower() + ending)
            clean.writestr(f"stated{ending}.txt", start_of(archive, part) if part else b"")
    return packed.getvalue()
