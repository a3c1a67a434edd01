"""Where in a text or sheet the FN table stands, and which of its columns make a curve."""

import math
import re
from dataclasses import dataclass, field

from django.utils.functional import cached_property
from django.utils.translation import gettext as _

from projects.common.files.cells import Cell, Line, is_blank, is_error, is_total, is_year, padded, rough_number
from projects.common.files.dialogue import Refusal, short
from projects.common.files.header_rows import is_unit, joined, spread
from projects.common.files.separators import words
from projects.common.files.tables import TOP, filled_width, unique_names
from projects.sources.headers import SITUATION, Column, column_kind, is_criterion, power_in

MAX_CURVES = 50
_FREQUENCIES = (Column.CUMULATIVE, Column.OUTCOME, Column.FREQUENCY)
_NO_CURVE = (Column.OTHER, Column.CRITERION)
_ROUGH = re.compile(r"(?:[<>≥≤~±=]+|ca\.?|circa|about) ?\d", re.IGNORECASE)
_OPEN_BRACKET = re.compile(r"[\[(]+[^\])]*$")


def is_rough(cell: Cell) -> bool:
    """Whether the cell reads like <1E-9. That is no number, but its row is a point and no title or remark."""
    return isinstance(cell, str) and bool(_ROUGH.match(cell))


def check_curves(count: int) -> None:
    if count > MAX_CURVES:
        raise Refusal(_("A file can hold at most %(limit)s curves.") % {"limit": MAX_CURVES})


def is_remark(cells: list[Cell]) -> bool:
    return all(
        isinstance(cell, str) and not (cell[:1].isdigit() or is_rough(cell) or is_error(cell) or numbers([cell]))
        for cell in cells
    )


def title_of(cells: list[Cell]) -> str:
    """Give the text of a row that holds one text and nothing else."""
    texts = list(set(_filled(cells)))
    if len(texts) != 1 or is_blank(texts[0]) or is_unit(texts[0]):
        return ""
    return short(texts[0], 100) if is_remark(texts) or is_criterion(str(texts[0])) else ""


def as_pair(cells: list[Cell]) -> list[Cell]:
    """Split a point in brackets, or one that was typed with a space in a table with tabs, into two cells."""
    filled = [str(cell) for cell in _filled(cells)]
    if not (len(filled) == 1 or (len(filled) == 2 and _OPEN_BRACKET.match(filled[0]))):
        return cells
    text = " ".join(filled)
    parts: list[Cell] = [*words(text)] if len(text) < 200 else []
    is_point = len(parts) == len(numbers(parts)) == 2 and (_has_frequency(parts) or "0" in parts)
    return parts if is_point else cells


def numbers(cells: list[Cell]) -> list[float]:
    return [value for cell in cells if cell != "" and (value := rough_number(cell)) is not None]


def _filled(cells: list[Cell]) -> list[Cell]:
    return [cell for cell in cells if cell != ""]


def _has_frequency(cells: list[Cell]) -> bool:
    return any(0 < value < 1 for value in numbers(cells))


def named_header(lines: list[Line]) -> int | None:
    for index, (_row, cells) in enumerate(lines[:TOP]):
        if _has_frequency(cells) and len(numbers(cells)) == len(_filled(cells)) > 1:
            break
        if len(_filled(cells)) > 1 and not _has_frequency(cells):
            deaths = [at for at, cell in enumerate(cells) if cell != "" and column_kind(str(cell)) is Column.DEATHS]
            below = [padded(line, len(cells)) for _row, line in lines[index + 1 : index + 4]]
            is_last = not (below and not numbers(below[0]) and {Column.DEATHS, Column.CUMULATIVE} <= _kinds(below[0]))
            if is_last and any(numbers([line[at]]) or is_error(line[at]) for at in deaths for line in below):
                return index
    return None


def _kinds(cells: list[Cell]) -> set[Column]:
    return {column_kind(str(cell)) for cell in _filled(cells)}


def _is_data(cells: list[Cell]) -> bool:
    """A point with a slip in it counts as data too, since it must not pass for a title."""
    filled = _filled(cells)
    if len(filled) > 1 and any(map(is_error, filled)):
        return True
    starts_with_number = bool(filled) and (rough_number(filled[0]) is not None or is_rough(filled[0]))
    return starts_with_number or len(numbers(cells)) > 1 or (len(filled) > 1 and _has_frequency(cells))


def _is_units(cells: list[Cell]) -> bool:
    """Whether the row still belongs to the header, as one with units or years does."""
    filled = [str(cell) for cell in cells if not is_blank(cell)]
    is_scale = len(filled) == 1 and re.match(r"10\D|1[eE]", filled[0]) and power_in(filled[0])
    if title_of(cells) and cells[0] != "" and column_kind(title_of(cells)) in (Column.UNKNOWN, Column.CRITERION):
        return bool(is_scale)  # This is the title of the first curve.
    if not is_year(cells[0]) and len(numbers(cells)) == sum(map(is_year, cells)) > 1:
        return True
    words = [text for text in filled if not is_criterion(text)]
    is_point = numbers(cells) or any(re.match(r"\d(?!/|0\D.*\d)", text) or is_error(text) for text in words)
    return bool(is_scale) or not (is_point or sum(map(is_rough, filled)) > 1)


@dataclass
class Layout:
    titles: list[Line]
    header: list[str]
    body: list[Line]  # Each line is as wide as the header.
    groups: list[Cell] = field(default_factory=list)  # These are the titles above the columns, if there are several.
    rows_of_columns: list[int] = field(default_factory=list)  # Only a table that lay on its side has these.

    def row(self, line: int, column: int) -> int:
        """Give the row of the file in which a cell stands."""
        return self.rows_of_columns[column] if self.rows_of_columns else line

    @cached_property
    def head(self) -> list[str]:
        return unique_names(self.header)

    @cached_property
    def case_matters(self) -> bool:
        return any(name != name.lower() for name in self.header)

    @cached_property
    def kinds(self) -> list[Column]:
        groups = padded(self.groups, len(self.header))
        kinds = [column_kind(name, self.case_matters) for name in self.header]
        return [
            Column.CRITERION if kind is not Column.DEATHS and is_criterion(str(group)) else kind
            for kind, group in zip(kinds, groups, strict=True)
        ]

    @cached_property
    def values(self) -> dict[int, list[float | None]]:
        """The values of the columns in which at least half of the cells are numbers or errors."""
        body = [
            cells
            for _row, cells in self.body
            if not (is_total(cells) and is_remark(cells[:1]) and len(numbers(cells)) < 2)
        ]
        body = [cells for cells in body if not title_of(cells)]
        columns = {}
        for index in range(len(self.header)):
            cells = [row[index] for row in body if not is_blank(row[index])][:TOP]
            is_named = self.kinds[index] not in (Column.UNKNOWN, *_NO_CURVE)
            if cells and 2 * (len(numbers(cells)) + sum(map(is_error, cells))) >= (1 if is_named else len(cells)):
                columns[index] = [rough_number(row[index]) for row in body]
        return columns

    def _exceeds_one(self, index: int) -> bool:
        values = [value for value in self.values[index] if value]
        return 2 * sum(value >= 1 for value in values) >= len(values) > 0

    def _may_be_frequency(self, index: int) -> bool:
        """Beside a column that is called a frequency, shares such as 0.5 under an unknown name are none."""
        name = self.header[index]
        if name and not SITUATION.search(name) and any(kind in _FREQUENCIES for kind in self.kinds):
            values = [value for value in self.values[index] if value is not None]
            return bool(values) and max(values) < 0.01
        return not self._exceeds_one(index) or bool(power_in(name))

    def _is_counter(self, index: int) -> bool:
        values = [value for value in self.values[index] if value is not None]
        return bool(values) and values[0] in (0, 1) and values == [values[0] + step for step in range(len(values))]

    def _deaths(self) -> list[int]:
        columns = [index for index in self.values if self.kinds[index] not in _NO_CURVE]
        large = [index for index in columns if self._exceeds_one(index)]
        large = large or [index for index in columns if any(value and value > 1 for value in self.values[index])]
        named = [index for index in columns if self.kinds[index] is Column.DEATHS]
        if named:
            # The values go before a header whose names are the wrong way round.
            has_power = any(map(power_in, self.header))
            is_reversed = len(columns) == 2 and len(large) == 1 and large != named and not has_power
            return large if is_reversed else [index for index in named if index in large] or named
        large = [index for index in large if self.kinds[index] is Column.UNKNOWN] or large
        return large[1:] if len(large) > 1 and large[1] == large[0] + 1 and self._is_counter(large[0]) else large

    def _sums_up(self, n: int, parts: int, total: int) -> bool:
        """Whether one column is the other, added up from the largest N."""
        if self.header[parts].lower() != self.header[total].lower():
            return False  # Two curves that are nearly alike could pass for it.
        rows = zip(self.values[n], self.values[parts], self.values[total], strict=True)
        running, points = 0.0, sorted(((n, -f, part) for n, part, f in rows if n and part and f), reverse=True)
        for _n, negative, part in points:
            running += part
            if not math.isclose(running, -negative, rel_tol=0.05):
                return False
        return len(points) > 1 and points[-1][2] < -points[-1][1]

    @cached_property
    def pairs(self) -> list[tuple[int, int]]:
        """Return the N and F column of each curve."""
        deaths = self._deaths()
        others = {index: self.kinds[index] for index in self.values if index not in deaths}
        if len(self.values) == 2:
            others = {index: Column.FREQUENCY if kind is Column.DEATHS else kind for index, kind in others.items()}
        # Where there are both f and F, only F counts.
        lesser = (Column.OUTCOME, Column.FREQUENCY) if Column.CUMULATIVE in others.values() else ()
        frequencies = [
            index
            for index, kind in others.items()
            if kind not in (Column.DEATHS, *_NO_CURVE, *lesser)
            if kind is not Column.UNKNOWN or self._may_be_frequency(index)
        ]
        if not deaths or not frequencies:
            return []
        pairs = []
        for f in frequencies:
            before, after = [n for n in deaths if n < f], [n for n in deaths if n > f]
            pairs.append((before[-1] if before and (deaths[0] < frequencies[0] or not after) else after[0], f))
        if len(pairs) > 8:
            return pairs
        return [(n, f) for n, f in pairs if not any(m == n and self._sums_up(n, f, g) for m, g in pairs if g != f)]

    def name(self, n: int, f: int) -> str:
        """Name a curve among several by the title above its columns, or else by the header of its F."""
        group = self.groups and (self.groups[f] or self.groups[n])
        if not group:
            return self.header[f]
        is_shared = sum(self.groups[other] == group for _n, other in self.pairs) > 1
        return short(f"{group} {self.header[f]}" if is_shared else group, 100)


def find_table(lines: list[Line]) -> Layout:
    width = max((filled_width(cells) for _row, cells in lines), default=0)
    first = named_header(lines)
    if first is None:
        start = next((index for index, (_row, cells) in enumerate(lines[:TOP]) if _is_data(cells)), len(lines))
        first = start - (0 < start < len(lines) and len(_filled(lines[start - 1][1])) > 1)
    else:
        start = next((at for at in range(first + 1, len(lines)) if not _is_units(lines[at][1])), len(lines))
    names = [padded(cells, width) for _row, cells in lines[first:start]]
    above = padded(lines[first - 1][1], width) if first and names else []
    labels = [str(cell) for cell in dict.fromkeys(_filled(above))]
    groups: list[Cell] = []
    if labels and (len(labels) > 1 or above[0] == "" or above[0] == names[0][0]):
        known = [label for label in labels if column_kind(label) in _FREQUENCIES and len(label) < 60]
        if known and not any(column_kind(str(cell)) in _FREQUENCIES for cell in names[0]):
            names, first = [above, *names], first - 1
        else:
            groups = spread(above, names[0])
    header = joined(names) or [""] * width
    return Layout(lines[:first], header, [(row, padded(cells, width)) for row, cells in lines[start:]], groups)
