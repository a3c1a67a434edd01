"""The file itself must show what 1.200 means; the page's language has no say."""

import re
from collections.abc import Iterable, Sequence

from django.utils.translation import gettext as _

from projects.common.files.cells import Cell, is_blank
from projects.common.files.dialogue import Dialogue, Refusal, short
from projects.common.numbers import LoneMark, read_number

POINT, COMMA = ".", ","
_MARKS = {"point": POINT, "comma": COMMA}
_DOUBTFUL = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}(?![\d.,]| ?(?:[eE][-+−]?\d|[x×*·⋅] ?10))")
_DIGITS = re.compile(r"[-+]?\d*(?:([.,])\d+)+")
_PLAIN = re.compile(r"-?[0-9]{1,20}(?:[.,][0-9]{1,20})?")


def doubt(cell: Cell) -> str:
    """Give the mark in 1.200 or 1,200. Other numbers can be read in only one way."""
    match = _DOUBTFUL.match(cell) if isinstance(cell, str) else None
    return match[1] if match else ""


def evident_mark(cells: Iterable[Cell]) -> str:
    """Give the decimal mark, if the cells show one and only one."""
    marks = set()
    for cell in set(cells):
        if isinstance(cell, str) and (match := _DIGITS.match(cell)) and not doubt(cell):
            last = match[1]
            if match[0].count(last) == 1:
                marks.add(last)
            elif re.fullmatch(r"\d{1,3}(?:[.,]\d{3})+", match[0]):
                marks.add(POINT if last == COMMA else COMMA)
    return marks.pop() if len(marks) == 1 else ""


def first_doubt(rows: Sequence[int], columns: Iterable[Sequence[Cell]]) -> tuple[int, Cell] | None:
    doubted = ((row, cell) for column in columns for row, cell in zip(rows, column, strict=True) if doubt(cell))
    return next(doubted, None)


def choose_mark(dialogue: Dialogue, doubted: tuple[int, Cell], guess: str) -> str:
    options = [("point", _("Point: 1,200 is twelve hundred")), ("comma", _("Comma: 1.200 is twelve hundred"))]
    name = next((name for name, mark in _MARKS.items() if mark == guess), "")
    if name := dialogue.choose("decimal", _("Decimal mark"), options, name):
        return _MARKS[name]
    message = _("“%(text)s” can be read in two ways. Choose the decimal mark.")
    raise Refusal(message % {"text": short(doubted[1])}, doubted[0], how_to_retype(doubted[1]))


def how_to_retype(cell: Cell) -> str:
    message = _("“%(text)s” can be read in two ways. Leave out the thousands separator, or add a 0 to the decimals.")
    return message % {"text": short(cell)}


def number(cell: Cell, row: int, mark: str, units: str = "", is_frequency: bool = False) -> float | None:
    """Read a number, or give None for an empty cell. `mark` decides only where the cell leaves doubt."""
    if not isinstance(cell, str):
        return float(cell)
    if is_blank(cell):
        return None
    lone = doubt(cell)
    if not lone and _PLAIN.fullmatch(cell):
        return float(cell.replace(COMMA, POINT))
    is_decimal = lone == mark if lone else is_frequency
    try:
        return read_number(cell.removeprefix("'"), LoneMark.DECIMAL if is_decimal else LoneMark.THOUSANDS, units).value
    except ValueError:
        raise Refusal(_("“%(text)s” cannot be read as a number.") % {"text": short(cell)}, row) from None
