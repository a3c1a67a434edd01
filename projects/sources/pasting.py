"""The points of an FN curve, out of text that was typed or pasted from a spreadsheet."""

import csv
import re
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from calculations.curves import MAX_POINTS
from projects.common.files.cells import is_total
from projects.common.files.separators import is_one_number, tight, words
from projects.common.formats import decimal_mark
from projects.common.numbers import LoneMark, normalise, read_number
from projects.common.quantities import PER_YEAR
from projects.sources.headers import Holds, frequency_columns, read_header

MAX_CHARACTERS = 500_000
_MAX_CSV_LINE = 1000

_N_HEADER = re.compile(r"n\b|aantal|slachtoffers|doden|deaths|fatalities|number")
_F_HEADER = re.compile(r"f\b|freq|kans|cum|probab|chance")
_FREQUENCY = re.compile(r"\d ?e ?-\d|(?<![\d.,])0[.,]\d|10 ?\^|(?<![\d-])10-\d+(?![\d-])")

Table = list[tuple[int, list[str]]]  # the cells of each line, with its number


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


def _is_point(cells: list[str]) -> bool:
    return len(cells) == 2 and all(map(_is_number, cells))


def _is_header(cells: list[str]) -> bool:
    """A power of ten in a header would scale the column, so such a line is not passed over."""
    names = [normalise(cell) for cell in cells]
    names_both = any(map(_N_HEADER.match, names)) and any(map(_F_HEADER.match, names))
    return names_both and not any(map(_FREQUENCY.search, names))


def _filled(cells: list[str]) -> list[str]:
    """Without the empty cells, and without the remarks beside a point."""
    cells = [cell for cell in (cell.strip().strip("\"'") for cell in cells) if cell]
    values = [cell for cell in cells if not cell[0].isalpha() or _FREQUENCY.search(normalise(cell))]
    return values if len(cells) > 2 and _is_point(values) else cells


def _cells(line: str) -> list[str]:
    for separator in "\t;|":
        if separator in line:
            return _filled(line.split(separator))
    return words(line)


def _csv_cells(line: str) -> list[str]:
    line = tight(line)
    return [line] if len(line) > _MAX_CSV_LINE else _filled(next(csv.reader([line], skipinitialspace=True), []))


def _split(lines: list[tuple[int, str]]) -> Table:
    """A comma separates only if the table as a whole says so: alone, 2,3E-6 is one number."""
    plain = [(number, _cells(line)) for number, line in lines]
    by_comma = [(number, _csv_cells(line)) for number, line in lines]
    is_csv = False
    for (_number, line), (_number, cells), (_number, csv_cells) in zip(lines, plain, by_comma, strict=True):
        if _is_point(cells) and cells != csv_cells:
            return plain
        if not is_csv and not is_one_number(line):
            is_csv = _is_point(csv_cells) or (len(csv_cells) > 1 and _is_header(csv_cells))
    return by_comma if is_csv else plain


def _header_and_body(table: Table) -> tuple[list[str], Table]:
    """What stands above the header is a title. Elsewhere, a row with a slip in it must not pass for one."""
    header: list[str] = []
    for index, (_line, cells) in enumerate(table):
        if _is_point(cells):
            break
        if _is_header(cells):
            header, table = cells, table[index + 1 :]
            break
    for index, (_line, cells) in enumerate(table):
        if _is_number(cells[0]) or _FREQUENCY.search(normalise(" ".join(cells))):
            return header, table[index:]
    return header, []


def _two_columns(header: list[str], table: Table) -> tuple[list[str], Table]:
    """Without totals, and with only N and F where the header shows which they are."""
    table = [(line, cells) for line, cells in table if not is_total(cells[:1])]
    kinds = dict(enumerate(read_header(header)))
    deaths = [index for index, kind in kinds.items() if kind is Holds.DEATHS]
    frequencies = [index for index in frequency_columns(kinds) if kinds[index] is not Holds.UNKNOWN]
    if frequencies and all(kinds[index] is Holds.OUTCOME for index in frequencies):
        raise ValidationError(
            _("This header names separate accidents (f). Import the table to add them up, or write F.")
        )
    if len(deaths) != 1 or len(frequencies) != 1 or len(header) == 2 or any(len(c) != len(header) for _l, c in table):
        return header, table
    n, f = deaths[0], frequencies[0]
    return [header[n], header[f]], [(line, [cells[n], cells[f]]) for line, cells in table]


def _f_comes_first(header: list[str], table: Table) -> bool:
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


def _falls(rows: list[Row]) -> bool:
    ordered = sorted((row.n, -row.f) for row in rows if row.f)
    return all(before[1] <= after[1] for before, after in pairwise(ordered))


def _rows(table: Table) -> list[Row]:
    """The page's language reads an N such as 1.200, unless the table uses the other decimal mark.

    Then the reading under which F falls with N decides, and where both do the user is asked.
    """
    rows = [
        Row(line, _value(line, n, LoneMark.BY_LANGUAGE), _value(line, f, LoneMark.DECIMAL, PER_YEAR.typed_units))
        for line, (n, f) in table
    ]
    mark = "." if decimal_mark() == "," else ","
    others = [
        row._replace(n=_value(line, n, LoneMark.DECIMAL if mark in n else LoneMark.THOUSANDS))
        for row, (line, (n, _f)) in zip(rows, table, strict=True)
    ]
    doubts = {line: n for row, other, (line, (n, _f)) in zip(rows, others, table, strict=True) if row != other}
    certain = [cell for line, (n, f) in table for cell in ((f,) if line in doubts else (n, f))]
    decimals = re.compile(rf"\d*[{mark}]\d+(?![-\d.,^])")
    if not doubts or not any(decimals.match(normalise(cell)) for cell in certain) or not _falls(others):
        return rows
    if _falls(rows):
        message = _(
            "“%(text)s” can be read in two ways. Leave out the thousands separator, or add a 0 to the decimals."
        )
        raise line_error(min(doubts), message % {"text": doubts[min(doubts)]})
    return others


def read_points(text: str) -> list[Row]:
    """Two numbers a line, in either order. Titles, headers, totals, empty lines and other columns are passed over."""
    numbered = enumerate(text[: MAX_CHARACTERS + 1].replace("\ufeff", "").splitlines(), 1)
    lines = [(number, line) for number, line in numbered if line.strip()]
    if len(text) > MAX_CHARACTERS or len(lines) > MAX_POINTS + 20:
        raise ValidationError(_("A curve can have at most %(limit)s points.") % {"limit": MAX_POINTS})
    header, table = _header_and_body([(number, cells) for number, cells in _split(lines) if cells])
    header, table = _two_columns(header, table)
    if not table:
        raise ValidationError(_("No points were found. Put N and F on each line, such as: 10 2,3E-6"))
    for number, cells in table:
        if len(cells) != 2:
            raise line_error(number, _("Give exactly two numbers, N and F, with a space or a tab between them."))
    if _f_comes_first(header, table):
        table = [(number, cells[::-1]) for number, cells in table]
    return _rows(table)
