import re
from collections.abc import Iterable

from projects.common.numbers import LoneMark, normalise, read_number
from projects.common.quantities import PER_YEAR

Cell = str | float  # Numbers from spreadsheets and map files stay numbers. An empty cell is "".
Line = tuple[int, list[Cell]]  # A line comes with its number in the file.

SHAPEFILE_NAME = 10  # A Shapefile cuts the name of a column off at so many characters.
WKT = re.compile(
    r"(?:srid=\d+;\s*)?((?:multi|compound|circular|curve|geometry|line)*"
    r"(?:point|string|polygon|collection|curve|surface))\s*(?:zm|z|m)?\s*(?:\(|empty)",
    re.IGNORECASE,
)
_TOTAL = re.compile(r"\W*(?:(?:eind|sub|grand ?)?(?:totaal|totalen|totals?)|som|sum)\b", re.IGNORECASE)
_YES = frozenset(("t", "true", "j", "ja", "y", "yes", "waar", "1", "1.0", "1,0", "1.00", "1,00", "-1", "-1.0"))
_NOTHING = frozenset(("", "-", "–", "—", "?", ".", "n.v.t.", "nvt", "n/a", "na", "null", "\\n", "none", "onbekend"))
_PLAIN = re.compile(r"[0-9]{1,20}(?:[.,][0-9]{1,20})?(?:[eE][-+]?[0-9]{1,2})?")
_ERROR = re.compile(r"#(?:N/[ABDV]|NV|GETTING_DATA|[^\W\d][\w/ ]{1,20}[!?]|#{2,})|(?:Err|Fout|Fehler): ?\d{3}", re.I)


def padded(cells: list[Cell], width: int) -> list[Cell]:
    return cells[:width] + [""] * (width - len(cells))


def is_error(cell: Cell) -> bool:
    """Whether the cell is what a spreadsheet shows for a formula that failed, in any language."""
    return isinstance(cell, str) and bool(_ERROR.fullmatch(cell))


def is_year(cell: Cell) -> bool:
    return bool(re.fullmatch(r"(?:19[89]|20\d)\d(?:\.0)?", str(cell)))


def is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and len(cell) < 9 and cell.lower() in _NOTHING


def is_yes(cell: Cell) -> bool:
    return str(cell).lower() in _YES


def is_wkt(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(WKT.match(cell))


def is_total(cells: Iterable[Cell]) -> bool:
    return any(isinstance(cell, str) and _TOTAL.match(cell) for cell in cells)


def rough_number(cell: Cell) -> float | None:
    """Tell numbers from text. Whether 1.200 is a thousand times more is decided later, for the whole column."""
    if not isinstance(cell, str):
        return cell
    if _PLAIN.fullmatch(cell):
        return float(cell.replace(",", "."))
    try:
        return read_number(cell, LoneMark.DECIMAL, PER_YEAR.typed_units).value
    except ValueError:
        return None


def lowered(text: str) -> str:
    """Normalise a text as a number is normalised, except that an x stays a letter."""
    return "x".join(map(normalise, text.lower().split("x")))


def squeezed(name: Cell) -> str:
    """Give a column's name without case, spaces and signs."""
    return re.sub(r"[^a-z0-9]", "", lowered(str(name)[:200]))
