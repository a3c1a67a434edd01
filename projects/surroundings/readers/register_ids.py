"""An id of the BAG or of CBS shows which rows are about the same object."""

import re

from django.utils.translation import gettext as _

from projects.common.files.cells import Cell
from projects.common.files.dialogue import Dialogue, Refusal
from projects.common.files.tables import FileTable
from projects.surroundings.readers.places import SQUARE, SQUARE_COLUMN

_ID = r"(?:id|identi\w*|nr|nummer|code)"
_OBJECT = r"(?:verblijfsobject|verblijfsobj|vbo|vo|adresseerbaarobject|adresobject|ao|object|register)"
_COLUMNS = (
    rf"(?:bag)?{_OBJECT}{_ID}?|{_ID}(?:bag)?{_OBJECT}",
    r"(?:verblijfso|verblijf|adresseerb|adressee)\d*",  # A Shapefile cuts names short.
    rf"identifica(?:tie|tion)?(?:lokaalid)?\d*|identifi\d+|bag{_ID}|id|lokaalid",
    SQUARE_COLUMN,
    r"nummeraand\w*|nummerid|numid",
)
_BUILDING_COLUMN = rf"(?:bag)?(?:pand|pnd){_ID}|{_ID}(?:bag)?(?:pand|pnd)"
_BAG_ID = re.compile(
    r"(?:NL\.IMBAG\.\w+\.|https?://bag\.[\w./]+/|=?[\"'])?(\d{13,16})(?:[.,]0+)?\"?", re.IGNORECASE | re.ASCII
)
_BGT_ID = re.compile(r"(?:NL\.IMGeo[.:])?[A-Z]\d{4}\.[0-9a-f]{32}", re.IGNORECASE)
_ROUNDED_ID = re.compile(r"\d[.,]\d+E\+1[2-5]", re.IGNORECASE)
# The fifth and sixth digit say what an id is of.
_OBJECTS, _BUILDING, _ADDRESS = ("01", "02", "03"), "10", "20"


def register_id(cell: Cell) -> str:
    """Give the id of the BAG or of a CBS square, or else an empty text. Spreadsheets drop the leading zeros."""
    text = f"{cell:.0f}" if isinstance(cell, float) else str(cell)
    if match := _BAG_ID.fullmatch(text):
        digits = match[1].zfill(16)
        return digits if digits[4:6] in (*_OBJECTS, _BUILDING, _ADDRESS) else ""
    return text if SQUARE.fullmatch(text) else ""


def is_building(key: str) -> bool:
    return key.isdigit() and key[4:6] == _BUILDING


def are_buildings(table: FileTable, column: int | None) -> bool:
    return column is not None and any(is_building(register_id(cell)) for cell in table.values(column))


def id_column(table: FileTable, of_buildings: bool) -> int | None:
    """Beside addresses, the id of their building must not make them one object."""
    found = {}
    for index in table.named(*_COLUMNS, *[_BUILDING_COLUMN] * of_buildings):
        cells = table.values(index)
        if (key := next(filter(None, map(register_id, cells)), "")) or any(map(_is_rounded, cells)):
            found[index] = key
    if of_buildings:
        return min(found, key=lambda index: found[index][4:6] == _ADDRESS, default=None)
    return min(found, key=lambda index: (is_building(found[index]), found[index][4:6] == _ADDRESS), default=None)


def named_as_ids(table: FileTable) -> list[int]:
    return table.named(*_COLUMNS, _BUILDING_COLUMN)


def bgt_column(table: FileTable) -> int | None:
    named = table.named(r"\w*lokaalid|identifica\w*|(?:gml|bgt)?id")
    return next((index for index in named if any(_BGT_ID.fullmatch(str(cell)) for cell in table.values(index))), None)


def look_rounded(ids: list[str]) -> bool:
    """A spreadsheet keeps 15 digits at most, which would make neighbours one object."""
    long = [key for key in ids if key[:1] not in ("", "0", "E")]
    return 3 < len(set(long)) < len(long) and all(key[-1] == "0" for key in long)


def checked_ids(cells: list[Cell], rows: list[int], dialogue: Dialogue) -> list[str]:
    ids = [register_id(cell) if cell != "" else "" for cell in cells]
    rounded = [row for row, cell, key in zip(rows, cells, ids, strict=True) if not key and _is_rounded(cell)]
    if rounded or look_rounded(ids):
        message = _("A spreadsheet has rounded the ids. Use the original file, or choose no column for the id.")
        raise Refusal(message, rounded[0] if rounded else None)
    if any(key[4:6] == _ADDRESS and key.isdigit() for key in ids):
        dialogue.note(_("The ids are those of addresses, so an object with several addresses counts more than once."))
    return ids


def _is_rounded(cell: Cell) -> bool:
    return cell != "" and bool(_ROUNDED_ID.fullmatch(str(cell)))
