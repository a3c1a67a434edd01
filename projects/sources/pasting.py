"""The points of an FN curve, out of text that was typed or pasted from a spreadsheet."""

import csv
import re
from contextlib import suppress
from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from calculations.curves import MAX_POINTS
from projects.common.numbers import LoneMark, normalise, read_number
from projects.common.quantities import PER_YEAR

MAX_CHARACTERS = 500_000

_N_HEADER = re.compile(r"n\b|aantal|slachtoffers|doden|deaths|fatalities|number")
_F_HEADER = re.compile(r"f\b|freq|kans|cum|probab|chance")
# The spaces inside 2,3 x 10^-8 and 2,3 E-8 separate nothing.
_SPACED_POWER = re.compile(r"(?<=\d) *([x×*·⋅]) *(?=10)|(?<=\d) +(?=[eE][-+−]?\d)| *(\^) *", re.IGNORECASE)


class Row(NamedTuple):
    line: int
    n: float
    f: float


def line_error(line: int, message: str) -> ValidationError:
    return ValidationError(_("Line %(line)s: %(message)s"), "line", {"line": line, "message": message})


def _is_number(text: str) -> bool:
    with suppress(ValueError):
        PER_YEAR.read(text)
        return True
    return False


def _cells(line: str) -> list[str]:
    for separator in "\t;|":
        if separator in line:
            return [cell.strip().strip("\"'") for cell in line.split(separator) if cell.strip().strip("\"'")]
    line = _SPACED_POWER.sub(lambda match: match[1] or match[2] or "", " ".join(line.split())).strip("()[], ")
    by_space = [cell.removesuffix(",").strip("\"'") for cell in line.split()]
    by_comma = [cell.strip() for cell in next(csv.reader([line], skipinitialspace=True), [])]
    # Alone, 10,5 is one number with a decimal comma; 10,1e-5 can only be meant as two.
    if len(by_space) == 1 and len(by_comma) == 2 and ('"' in line or not by_comma[1].isdigit() or not _is_number(line)):
        return by_comma
    return by_space


def _f_comes_first(header: list[str], table: list[tuple[int, list[str]]]) -> bool:
    """The values decide, since F is at most 1. Only where they cannot does the header."""

    def passes_one(column: int) -> bool:
        return any(_is_number(cells[column]) and PER_YEAR.read(cells[column]).value > 1 for _line, cells in table)

    if passes_one(0) != passes_one(1):
        return passes_one(1) and any(
            _is_number(cells[0]) and 0 < PER_YEAR.read(cells[0]).value < 1 for _line, cells in table
        )
    return len(header) == 2 and bool(_F_HEADER.match(normalise(header[0])) and _N_HEADER.match(normalise(header[1])))


def _value(line: int, text: str, lone_mark: LoneMark, units: str = "") -> float:
    try:
        return read_number(text, lone_mark, units).value
    except ValueError:
        raise line_error(line, _("“%(text)s” cannot be read as a number.") % {"text": text[:60]}) from None


def read_points(text: str) -> list[Row]:
    """Two numbers a line, in either order. Titles and headers above them, and empty lines, are passed over."""
    lines = [(number, line) for number, line in enumerate(text[: MAX_CHARACTERS + 1].splitlines(), 1) if line.strip()]
    if len(text) > MAX_CHARACTERS or len(lines) > MAX_POINTS + 20:
        raise ValidationError(_("A curve can have at most %(limit)s points.") % {"limit": MAX_POINTS})
    header: list[str] = []
    table: list[tuple[int, list[str]]] = []
    for number, line in lines:
        cells = _cells(line.replace("\ufeff", "")[:1000])
        if not cells:
            continue
        # A first row with a slip in it must not pass for a title.
        looks_like_data = _is_number(cells[0]) or (
            len(cells) == 2 and any(re.search(r"\d[eE]-|^0[.,]\d|·10", x) for x in cells)
        )
        if not table and not looks_like_data:
            header = cells
        elif len(cells) != 2:
            raise line_error(number, _("Give exactly two numbers, N and F, with a space or a tab between them."))
        else:
            table.append((number, cells))
    if not table:
        raise ValidationError(_("No points were found. Put N and F on each line, such as: 10 2,3E-6"))
    n, f = (1, 0) if _f_comes_first(header, table) else (0, 1)
    return [
        Row(
            number,
            _value(number, cells[n], LoneMark.BY_LANGUAGE),
            _value(number, cells[f], LoneMark.DECIMAL, PER_YEAR.typed_units),
        )
        for number, cells in table
    ]
