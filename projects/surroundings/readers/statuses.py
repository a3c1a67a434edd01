"""A status counts only as a whole, known phrase: "nog niet gerealiseerd" is about to be built."""

import re
from functools import lru_cache

from projects.common.files.cells import Cell, is_blank, squeezed
from projects.common.files.tables import FileTable

OBJECT, BUILDING, ADDRESS = "object", "building", "address"
_SUBJECTS = {
    OBJECT: "verblijfsobject|vbo|(?:lig|stand)?plaats",
    BUILDING: "pand",
    ADDRESS: "naamgeving",
}
_SUBJECT = "|".join(_SUBJECTS.values())
# Without its subject, "niet gerealiseerd" may as well mean not yet.
_GONE = re.compile(
    rf"(?:{_SUBJECT})?(?:ingetrokken|gesloopt|tenonrechteopgevoerd)|historie|demolished|withdrawn"
    rf"|nietgerealiseerde?(?:{_SUBJECT})|(?:{_SUBJECT})nietgerealiseerd"
)
_OF_BUILDING = r"bouwaanvraagontvangen|(?:bouw|sloop)vergunningverleend|bouwgestart"
_STAYS = re.compile(
    rf"(?:{_SUBJECT})?(?:gevormd|ingebruik(?:nietingemeten)?|buitengebruik|aangewezen|uitgegeven)"
    rf"|verbouwing(?:{_SUBJECT})?|{_OF_BUILDING}"
    r"|bestaand|nieuw(?:bouw)?|plan|gepland|inaanbouw|vergund|(?:nogniet)?(?:gerealiseerd|gebouwd)"
    r"|(?:nog)?nietgesloopt|(?:nog)?te(?:slopen|bouwen|realiseren)|actief|actueel|existing|new|planned|inuse"
)
_OWNER = r"(?:bag|bgt)?(?:verblijfsobject|verblijfsobj|vbo|vo|adresseerbaarobject|ao|object|ligplaats|standplaats)?"
_WORDED = r"(?:omschrijving|oms|naam)?"
_OBJECT_COLUMN = rf"{_OWNER}status{_OWNER}{_WORDED}"
_BUILDING_COLUMN = rf"(?:bag)?(?:(?:pand|pnd|gebouw)status|status(?:pand|pnd|gebouw)){_WORDED}"
_ANY_COLUMN = r"\w*stat\w*|(?:verblijf|adressee|pand|vbo|object|ligplaat|standpla)\w{0,6}"
_FORMER_COLUMN = re.compile(r"vorig|oud|eerder|prev|old")


@lru_cache(maxsize=1000)
def _phrases(status: Cell) -> tuple[str, ...]:
    """An object in several buildings has a list of their statuses. A doubted one fits no phrase."""
    parts = re.split(r"[,;|]", re.sub(r"^\(\d+:", "", str(status)[:1000]))
    return tuple(squeezed(part) + "?" * ("?" in part) for part in parts if squeezed(part) and not is_blank(part))


@lru_cache(maxsize=1000)
def is_gone(status: Cell) -> bool:
    phrases = _phrases(status)
    return bool(phrases) and all(map(_GONE.fullmatch, phrases))


def is_known(status: Cell) -> bool:
    return all(_GONE.fullmatch(phrase) or _STAYS.fullmatch(phrase) for phrase in _phrases(status))


@lru_cache(maxsize=1000)
def subject(status: Cell) -> str:
    """Say what a status of the BAG's own list is about. Any other text gives an empty one."""
    if not (phrases := _phrases(status)) or not is_known(status):
        return ""
    if re.fullmatch(_OF_BUILDING, phrases[0]):
        return BUILDING
    return next((name for name, words in _SUBJECTS.items() if re.search(words, phrases[0])), "")


def _holding(table: FileTable, about: str) -> list[int]:
    """A Shapefile cuts names short, as to "verblijf_1", but the BAG's phrases say what they are about."""

    def holds(index: int) -> bool:
        cells = [cell for cell in table.values(index)[:20] if isinstance(cell, str) and not is_blank(cell)]
        return 2 * sum(subject(cell) == about for cell in cells) > len(cells)

    named = table.named(_ANY_COLUMN)
    return [index for index in named if not _FORMER_COLUMN.search(table.keys[index]) and holds(index)]


def _of_buildings(table: FileTable) -> list[int]:
    return table.named(_BUILDING_COLUMN) + _holding(table, BUILDING)


def object_column(table: FileTable) -> int | None:
    named = table.named(_OBJECT_COLUMN)
    of_objects = sorted(_holding(table, OBJECT), key=lambda index: index not in named)
    return next(iter(of_objects or named or _of_buildings(table)), None)


def building_column(table: FileTable, chosen: int | None) -> int | None:
    """The user may have set aside the column of the object's status, which must not come back as the building's."""
    columns = _of_buildings(table)
    own = (chosen, object_column(table)) if columns else ()
    return next((index for index in columns if index not in own), None)
