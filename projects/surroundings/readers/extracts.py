"""An extract of a register has a row for each address and each version. This leaves one for each object."""

import re
from datetime import date
from functools import lru_cache

import numpy as np
from django.utils.translation import gettext as _

from projects.common.files.cells import Cell, rough_number
from projects.common.files.dialogue import Dialogue, Refusal, short
from projects.common.files.tables import FileTable
from projects.surroundings.readers import bag
from projects.surroundings.readers.places import SQUARE, SQUARE_COLUMN, PlacedRows

_OBJECT_ID = (
    r"(?:bag)?(?:verblijfsobject|vbo|adresseerbaarobject|object|register)(?:id|identificatie)?",
    r"identifica\w*|bagid|id",
    SQUARE_COLUMN,
    r"nummeraanduiding\w*|nummerid",
)
VERSION_COLUMNS = {
    "building_status": r"pandstatus|statuspand",
    "ended": r"eind(?:geldig\w*|datum\w*)|datumeind\w*|tijdvakgeldigheideind\w*",
    "struck": r"eindregist\w*|tijdstip(?:inactief|nietbag)\w*",
    "inactive": r"aanduidingrecordinactief",
    "began": r"begin(?:geldig\w*|datum\w*)|datumstrt",
    "version": r"voorkomen\w*|versie|version",
    "side_address": r"(?:is)?nevenadres",
}
_BAG_ID = re.compile(r"(?:NL\.IMBAG\.\w+\.|=?[\"'])?(\d{13,16})(?:[.,]0+)?\"?", re.IGNORECASE)
_ROUNDED_ID = re.compile(r"\d[.,]\d+E\+1[2-5]", re.IGNORECASE)
_ADDRESS = "20"  # The fifth and sixth digit say what an id is of.
_YES = frozenset(("t", "true", "j", "ja", "y", "yes", "1", "waar"))


def register_id(cell: Cell) -> str:
    """Give the id of the BAG or of a CBS square, or else an empty text. Spreadsheets drop the leading zeros."""
    text = f"{cell:.0f}" if isinstance(cell, float) else str(cell)
    if match := _BAG_ID.fullmatch(text):
        digits = match[1].zfill(16)
        return digits if digits[4:6] in ("01", "02", "03", "10", _ADDRESS) else ""
    return text if SQUARE.fullmatch(text) else ""


def id_column(table: FileTable) -> int | None:
    for index in table.named(*_OBJECT_ID):
        if any(register_id(cell) or _ROUNDED_ID.fullmatch(str(cell)) for cell in table.values(index)):
            return index
    return None


@lru_cache(maxsize=20_000)
def _day(cell: Cell) -> str:
    """Give a date as yyyymmdd, or an empty text."""
    text = f"{cell:.0f}" if isinstance(cell, float) else str(cell)
    if match := re.match(r"(\d\d?)[-/.](\d\d?)[-/.](\d{4})", text):
        return f"{match[3]}{match[2]:0>2}{match[1]:0>2}"
    match = re.match(r"(\d{4})[-/]?(\d\d)[-/]?(\d\d)", text)
    return "".join(match.groups()) if match else ""


def _check_ids(cells: list[Cell], ids: list[str], rows: list[int], dialogue: Dialogue) -> None:
    """A spreadsheet keeps 15 digits at most, which would make neighbours one object."""
    long = [key for key in ids if key[:1] not in ("", "0", "E")]
    rounded = [row for row, cell in zip(rows, cells, strict=True) if _ROUNDED_ID.fullmatch(str(cell))]
    if rounded or (len(set(long)) > 3 and len(set(long)) < len(long) and all(key[-1] == "0" for key in long)):
        message = _("A spreadsheet has rounded the ids. Use the original file, or choose no column for the id.")
        raise Refusal(message, rounded[0] if rounded else None)
    if any(key.isdigit() and key[4:6] == _ADDRESS for key in ids):
        dialogue.note(_("The ids are those of addresses, so an object with several addresses counts more than once."))


def current_versions(placed: PlacedRows, roles: dict[str, int | None], dialogue: Dialogue) -> PlacedRows:
    """Keep the newest version of each object, under its main address, if that still stands."""
    cells = placed.column(roles["id"])
    ids = list(map(register_id, cells))
    _check_ids(cells, ids, placed.rows, dialogue)
    status, building, ended, struck, inactive, began, version, side = (
        placed.column(roles[role]) for role in ("status", *VERSION_COLUMNS)
    )
    today = date.today().strftime("%Y%m%d")
    exists = lru_cache(maxsize=1000)(lambda of_object, of_building: bag.is_standing(str(of_object), str(of_building)))

    def is_over(at: int) -> bool:
        return "" < _day(ended[at]) <= today or bool(_day(struck[at])) or str(inactive[at]).lower() in _YES

    def rank(at: int) -> tuple[object, ...]:
        newest = not is_over(at), _day(began[at]) <= today, rough_number(version[at]) or 0, _day(began[at])
        # Withdrawal is final, but of several buildings one is enough.
        return *newest, not exists(status[at], ""), exists("", building[at]), str(side[at]).lower() not in _YES

    # A list that names who is in an object, and with how many, may have several rows that all count.
    has_persons = any(roles[role] is not None for role in ("day", "night", "persons"))
    tenants = placed.column(roles["name"] if has_persons else None)
    best: dict[object, int] = {}
    for at, key in enumerate(ids):
        identity = (key, tenants[at]) if key else at
        other = best.setdefault(identity, at)
        if other != at and rank(at) > rank(other):
            best[identity] = at
    chosen = np.zeros(len(ids), dtype=bool)
    chosen[list(best.values())] = True
    # In a list of the user's own, an end date may mean anything.
    stands = np.array([exists(status[at], building[at]) and not (key and is_over(at)) for at, key in enumerate(ids)])
    dialogue.note_rows(_("Further addresses or versions of an object, not counted again"), placed.row_numbers(~chosen))
    dialogue.note_rows(_("Demolished, withdrawn or ended, left out"), placed.row_numbers(chosen & ~stands))
    if not (chosen & stands).any() and not dialogue.result.is_partial:
        raise Refusal(_("Everything in the file is demolished, withdrawn or ended."))
    return placed.filter(chosen & stands)


def address_columns(table: FileTable) -> list[int | None]:
    street = r"openbareru\w*|straat(?:naam)?|street|add?ress?"
    return [table.first(name) for name in (street, "huisnummer|huisnr", "huisletter", r"(?:huisnummer)?toevoeging")]


def address(street: Cell, number: Cell, letter: Cell, addition: Cell) -> str:
    if street == "":
        return ""
    number, addition = (f"{cell:g}" if isinstance(cell, float) else cell for cell in (number, addition))
    return short(f"{street} {number}{letter}{'-' if addition != '' else ''}{addition}", 200)
