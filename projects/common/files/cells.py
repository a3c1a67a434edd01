import re
from collections.abc import Iterable

from projects.common.numbers import LoneMark, normalise, read_number
from projects.common.quantities import PER_YEAR

Cell = str | float  # Numbers from spreadsheets and map files stay numbers. An empty cell is "".
Line = tuple[int, list[Cell]]  # A line comes with its number in the file.

WKT = re.compile(
    r"(?:srid=\d+;\s*)?((?:multi|compound|circular|curve|geometry|line)*"
    r"(?:point|string|polygon|collection|curve|surface))\s*(?:zm|z|m)?\s*(?:\(|empty)",
    re.IGNORECASE,
)
_TOTAL = re.compile(r"\W*(?:(?:eind|sub|grand ?)?(?:totaal|totalen|totals?)|som|sum)\b", re.IGNORECASE)
_YES = frozenset(("t", "true", "j", "ja", "y", "yes", "waar", "1", "1.0", "1,0", "1.00", "1,00", "-1", "-1.0"))
_NOTHING = frozenset(
    ("", "-", "–", "—", "?", ".", "n.v.t.", "nvt", "n/a", "#n/a", "#n/b", "na", "null", "\\n", "none", "onbekend")
)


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
