"""GDAL gets a Shapefile's shapes and table. Its coordinate system and character set are worked out here."""

import codecs
import io
import re
import zipfile
from typing import Any

from projects.common.files import archives, gdal, text
from projects.common.files.dialogue import Dialogue
from projects.common.files.tables import FileTable

# This byte in the header of a .dbf names its code page.
_LANGUAGE_AT = 29
_LANGUAGES = {b"\x01": "cp437", b"\x02": "cp850", b"\x03": "cp1252", b"\x57": "cp1252", b"\xc8": "cp1250"}


def _stated_encoding(cpg: str, language: bytes) -> str:
    if match := re.search(r"8859\D?(\d\d?)|(\d{3,4})", cpg):
        # What calls itself Latin-1 is Windows text in practice.
        name = f"cp{match[2]}" if match[2] else "cp1252" if match[1] == "1" else f"iso8859-{match[1]}"
        try:
            return codecs.lookup(name).name
        except LookupError:
            pass
    return _LANGUAGES.get(language, "")


def _as_utf8(value: str) -> str | None:
    try:
        return value.encode("latin-1", "replace").decode()
    except UnicodeDecodeError:
        return None


def _decode(columns: list[Any], stated: str, dialogue: Dialogue) -> None:
    """Decode in place. Other text is hardly ever valid UTF-8, so what is valid is taken as that, whatever is stated."""
    accented = [column for column in columns if not "".join(filter(None, column)).isascii()]
    given = dict.fromkeys(value for column in accented for value in column if value and not value.isascii())
    decoded = {value: _as_utf8(value) for value in given}
    if others := [value for value in given if decoded[value] is None]:
        encoding = text.choose_encoding(" ".join(given).encode("latin-1", "replace"), dialogue, stated)
        decoded |= {value: value.encode("latin-1", "replace").decode(encoding, "replace") for value in others}
    for column in accented:
        column[:] = [decoded.get(value, value) for value in column]


def read_shapefile(content: bytes, dialogue: Dialogue) -> FileTable:
    """`content` is what `archives.shapefile` gives."""
    archive = zipfile.ZipFile(io.BytesIO(content))
    prj, cpg, dbf = (archives.start_of(archive, name) for name in ("stated.prj.txt", "stated.cpg.txt", "layer.dbf"))
    stated = _stated_encoding(text.ascii_part(cpg), dbf[_LANGUAGE_AT : _LANGUAGE_AT + 1])
    return gdal.read_layer(
        content, dialogue, crs=text.ascii_part(prj), decode=lambda columns: _decode(columns, stated, dialogue)
    )
