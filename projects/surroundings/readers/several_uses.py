"""Several uses of an object may come as a list, in further columns, or as a column of yes and no for each use."""

import re
from functools import lru_cache

from django.utils.translation import gettext as _

from projects.common.files.cells import SHAPEFILE_NAME, Cell, is_blank, is_yes, rough_number, squeezed
from projects.common.files.dialogue import Dialogue, Refusal, listed, short
from projects.common.files.tables import FileTable
from projects.surroundings.readers.places import PlacedRows

# Each gebruiksdoel of the BAG has shorter names too.
_PURPOSES = {
    "woonfunctie": "woon|wonen",
    "bijeenkomstfunctie": "bijeenkomst",
    "celfunctie": "cel",
    "gezondheidszorgfunctie": "gezondheidszorg|gezondheid|zorg|zorgfunctie",
    "industriefunctie": "industrie",
    "kantoorfunctie": "kantoor",
    "logiesfunctie": "logies",
    "onderwijsfunctie": "onderwijs",
    "sportfunctie": "sport",
    "winkelfunctie": "winkel",
    "overige gebruiksfunctie": "overige?|overigefunctie",
}
_PURPOSE = re.compile(rf"\b(?:{'|'.join(_PURPOSES)})\b", re.IGNORECASE)
_OWNER = r"(?:bag)?(?:verblijfsobject|vbo|pand)?"
_FLAG_PREFIX = re.compile(rf"{_OWNER}(?:is|heeft|has|indicatie|ind)?(?:gebruiksdoel|gebruik|gebr|doel|functie|gd|f)?")
_FLAG_SUFFIX = re.compile(r"(?:jn|janee|yn|01|vlag|flag)$")
_USE = rf"{_OWNER}(?:gebruiksdoel(?:en)?|gebruiksfuncties?|gebruiksdo|functies?|gebruik|use|function){_OWNER}"
_WHICH = r"(?:neven|tweede|derde|[2-9]d?e|extra|secundaire?|second(?:ary)?|aanvullende?)"
_FIRST = rf"(?:hoofd|eerste|1e|primaire?|main)?{_USE}"
_FURTHER = (
    rf"{_USE}\d\d?|{_WHICH}{_USE}\d?|{_USE}{_WHICH}|overige(?:functies|gebruiksdoelen)",
    r"gebruiksd?\d\d?|nevenfunct|nevengebru|neven(?:fun|geb)\d",  # A Shapefile cuts names short.
)
_NO = frozenset(("f", "false", "n", "nee", "no", "onwaar"))


def _purpose(name: str) -> str:
    """Give the gebruiksdoel that a column is named after, or an empty text."""
    key = _FLAG_SUFFIX.sub("", squeezed(name))
    for rest in (key[at:] for at in range(min(len(key), 40)) if _FLAG_PREFIX.fullmatch(key[:at])):
        is_cut = len(name) == SHAPEFILE_NAME and len(rest) >= 4
        for purpose, others in _PURPOSES.items():
            whole = purpose.replace(" ", "")
            if rest == whole or re.fullmatch(others, rest) or (is_cut and whole.startswith(rest)):
                return purpose
    return ""


@lru_cache(maxsize=1000)
def _flag(cell: Cell, purpose: str) -> bool | None:
    text = str(cell).lower()
    if is_yes(cell) or text in ("x", purpose):
        return True
    return False if is_blank(cell) or text in _NO or rough_number(cell) == 0 else None


def _flag_columns(table: FileTable) -> dict[int, str]:
    named = {index: purpose for index, name in enumerate(table.head) if (purpose := _purpose(name))}
    others = {at: [cell for cell in table.values(at) if _flag(cell, named[at]) is None] for at in named}
    # Beside counts or floor areas for each use, a 1 is no yes.
    if any(rough_number(cell) is not None for cells in others.values() for cell in cells):
        return {}
    # A column with a stray value stays, so that its row is refused and its use is not lost.
    flags = {at: purpose for at, purpose in named.items() if 2 * len(others[at]) <= len(table.values(at))}
    return flags if len(flags) > 1 or any("fun" in table.keys[at] for at in flags) else {}


def _further_columns(table: FileTable) -> list[int]:
    named = table.named(*_FURTHER)
    return [at for at in named if not any(rough_number(cell) for cell in table.values(at))]


def use_column(table: FileTable, guess: int | None) -> int | None:
    """Give the first of the columns that hold uses. Choosing it brings the others along."""
    further, flags = _further_columns(table), _flag_columns(table)
    if guess is not None and guess not in further and guess not in flags:
        return guess
    return next(iter([*table.named(_FIRST), *further, *flags]), None) if further or flags else None


@lru_cache(maxsize=1000)
def _parts(cell: Cell) -> tuple[str, ...]:
    """Take apart a list as JSON, Python, PostgreSQL or GDAL writes it."""
    text = f"{cell:g}" if isinstance(cell, float) else str(cell)[:10_000]
    if re.match(r"\[?\s*\{\s*[\"']\w+[\"']\s*:", text):  # These are records, with a code beside each use.
        return tuple(_PURPOSE.findall(text)) or (text,)
    if listing := re.fullmatch(r"\[(.*)\]|\{(.*)\}|\(\d+:(.*)\)", text, re.DOTALL):
        text = re.sub(r"[\"']", ",", "".join(filter(None, listing.groups())))
    text = re.sub(r"(?<=functie)\s+(?=\w+functie\b|overige )", ",", text, flags=re.IGNORECASE)
    return tuple(part for part in map(str.strip, re.split(r"[,|\n]", text)) if not is_blank(part))


@lru_cache(maxsize=1000)
def joined(cells: tuple[Cell, ...]) -> str:
    return ", ".join(dict.fromkeys(part for cell in cells for part in _parts(cell)))


class UseColumns:
    def __init__(self, table: FileTable, chosen: int | None) -> None:
        self.head, self.flags, further = table.head, _flag_columns(table), _further_columns(table)
        if chosen not in (*table.named(_FIRST, "type|soort|categorie|bestemming"), *further, *self.flags):
            self.flags, further = {}, []
        self.worded = [at for at in dict.fromkeys([chosen, *further]) if at is not None and at not in self.flags]
        self.columns = [*self.worded, *self.flags]

    def _flagged(self, placed: PlacedRows, index: int) -> list[Cell]:
        purpose = self.flags[index]
        flags = [_flag(cell, purpose) for cell in placed.cells[index]]
        if None in flags:
            at = flags.index(None)
            values = {"text": short(placed.cells[index][at]), "column": self.head[index]}
            raise Refusal(_("“%(text)s” in column “%(column)s” is neither yes nor no.") % values, placed.rows[at])
        return [purpose if flag else "" for flag in flags]

    def texts(self, placed: PlacedRows, dialogue: Dialogue) -> list[Cell]:
        """Give all uses of each row as one text."""
        if len(self.columns) > 1:
            names = listed([self.head[index] for index in self.columns])
            dialogue.note(_("The uses are taken from these columns together: %(columns)s.") % {"columns": names})
        columns = [*map(placed.column, self.worded), *(self._flagged(placed, index) for index in self.flags)]
        return list(map(joined, zip(*columns, strict=True)))
