"""FN curves out of a text, a paste or a workbook."""

import math
import re
from collections import Counter
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import chain, islice, pairwise
from typing import NamedTuple

from django.utils.translation import gettext as _

from calculations.checks import InputError, exceeds
from calculations.curves import MAX_POINTS, Curve, PointError, Shape
from projects.common import formats
from projects.common.errors import in_words
from projects.common.files import limits, number_columns, tables
from projects.common.files.cells import Cell, Line, is_blank, is_total, rough_number
from projects.common.files.dialogue import Dialogue, Refusal, listed, run_reader, short
from projects.common.files.opening import open_lines
from projects.common.files.results import File, Options, ReadResult
from projects.common.quantities import PER_YEAR
from projects.sources.headers import Column, power_in
from projects.sources.layout import Layout, as_pair, find_table, is_rough

MAX_CURVES = 50
MAX_CELLS = 300_000
_STEPS = re.compile(r"\b(?:steps|stepped|step function|stepwise|trap(?:jes?|pen|functie|vorm\w*|curve)?)\b", re.I)
_SCENARIO = re.compile(r"scenario|ongeval|gebeurtenis|uitkomst|outcome|accident|event", re.IGNORECASE)
_CURVE_NAME = re.compile(r"curve|situat|variant|alternati|naam$|name$|bron$|source$", re.IGNORECASE)
_SMALL = 1e-3  # Frequencies below this have not been scaled up.


@dataclass(frozen=True)
class NamedCurve:
    name: str
    curve: Curve


class _RawPoint(NamedTuple):
    row: int
    n: Cell
    f: Cell


class _Point(NamedTuple):
    row: int
    n: float
    f: float


@dataclass
class _Series:
    name: str
    cells: list[_RawPoint]
    powers: tuple[int, int]  # These are the powers of ten for N and F.

    def points(self, mark: str) -> list[_Point]:
        points = []
        for row, n, f in self.cells:
            # Unless it was scaled, a frequency does not run into thousands.
            f_mark = mark if self.powers[1] else number_columns.doubt(f)
            deaths = number_columns.number(_without_sign(n), row, mark, "doden|slachtoffers|deaths")
            frequency = number_columns.number(f, row, f_mark, PER_YEAR.typed_units, is_frequency=True)
            points.append(_Point(row, _scaled(deaths, self.powers[0]), _scaled(frequency, self.powers[1])))
        return points


def _without_sign(n: Cell) -> Cell:
    return n.removeprefix("≥").removeprefix(">=").strip() or n if isinstance(n, str) else n


def _scaled(value: float | None, power: int) -> float:
    return float(Decimal(repr(value or 0.0)).scaleb(power))


def _first_rise(points: list[_Point]) -> _Point | None:
    ordered = sorted((point for point in points if point.f), key=lambda point: (point.n, -point.f))
    return next((after for before, after in pairwise(ordered) if exceeds(after.f, before.f)), None)


def _lines(file: File, dialogue: Dialogue) -> list[Line]:
    if_a_map = _("This is a map file. An FN curve needs a table with N and F.")
    opened = open_lines(file.content, dialogue, lambda top: bool(find_table(top).pairs()), if_a_map)
    lines, count = [], 0
    for row, cells in islice(opened, 5 * MAX_POINTS + 1):
        limits.check_columns(tables.filled_width(cells))
        cells = as_pair(cells)
        width = tables.filled_width(cells)
        lines.append((row, cells[:width]))
        count = max(count, width)
        if count * len(lines) > MAX_CELLS or len(lines) > 5 * MAX_POINTS:
            raise Refusal(_("A curve can have at most %(limit)s points.") % {"limit": MAX_POINTS})
    return lines


def _choose_pairs(layout: Layout, head: list[str], dialogue: Dialogue) -> list[tuple[int, int]]:
    guesses: list[tuple[int | None, int | None]] = [*layout.pairs()] or [(None, None)]
    if len(guesses) > MAX_CURVES:
        raise Refusal(_("A file can hold at most %(limit)s curves.") % {"limit": MAX_CURVES})
    pairs = []
    for number, (n, f) in enumerate(guesses, 1):
        key, suffix = (str(number), f" ({number})") if number > 1 else ("", "")
        n = dialogue.column("n" + key, _("Number of deaths N") + suffix, head, n)
        f = dialogue.column("f" + key, _("Frequency") + suffix, head, f)
        if n is not None and f is not None and n != f:
            pairs.append((n, f))
    if not pairs:
        typed = _("No columns with N and F were found. Put N and F on each line, below a header such as: N F")
        raise Refusal(_("No columns with N and F were found. Choose them."), in_a_field=typed)
    return pairs


def _data_rows(layout: Layout, pairs: list[tuple[int, int]], dialogue: Dialogue) -> list[Line]:
    """Return the rows without totals, and without the remarks below the table."""
    used = set(chain(*pairs))

    def is_sum(cells: list[Cell]) -> bool:
        return is_total(cells) and all(rough_number(cells[n]) is None or is_total(cells[:1]) for n, _f in pairs)

    body = [line for line in layout.body if not is_sum(line[1])]
    if len(body) < len(layout.body) / 2:  # Then "Total" is the name of a curve.
        body = list(layout.body)
    while body and _is_remark([body[-1][1][index] for index in sorted(used)]):
        body.pop()
    if len(body) > 2 and all(_is_bare_total(body, n, f) for n, f in pairs):
        body.pop()
    passed = sorted({row for row, _cells in layout.body} - {row for row, _cells in body})
    dialogue.note_rows(_("Totals and remarks, passed over"), passed)
    return body


def _is_remark(cells: list[Cell]) -> bool:
    return all(
        isinstance(cell, str) and rough_number(cell) is None and not cell[:1].isdigit() and not is_rough(cell)
        for cell in cells
    )


def _is_bare_total(body: list[Line], n: int, f: int) -> bool:
    *parts, total = (rough_number(cells[f]) or 0 for _row, cells in body)
    return is_blank(body[-1][1][n]) and math.isclose(sum(parts), total, rel_tol=0.02)


def _raw_points(body: list[Line], n: int, f: int, shares_n: bool) -> list[_RawPoint]:
    """Curves that share their N may end at different rows."""
    points = []
    for row, cells in body:
        if is_blank(cells[f]) and (is_blank(cells[n]) or shares_n):
            continue
        if is_blank(cells[n]) or is_blank(cells[f]):
            raise Refusal(_("A point needs both N and F."), row)
        points.append(_RawPoint(row, cells[n], cells[f]))
    return points


def _power(layout: Layout, column: int, is_n: bool, name: str, dialogue: Dialogue) -> int:
    """A power of ten that is clearly about this column is applied. About any other the user is asked."""
    if re.search(r"\b(?:10)?(?:log|ln)(?:10)?\b", layout.header[column], re.IGNORECASE):
        raise Refusal(_("The column “%(name)s” holds logarithms. Give the numbers themselves.") % {"name": name})
    is_scaled_up = any(value and value >= _SMALL for value in layout.values.get(column, []))
    named_power = power_in(layout.header[column])
    is_clear = bool(named_power and named_power[1] and is_scaled_up and not is_n)
    if not named_power and not is_n and is_scaled_up:
        loose = [text for index, text in enumerate(layout.header) if index not in layout.values]
        loose += [" ".join(map(str, cells)) for _row, cells in layout.titles]
        loose += [" ".join(map(str, cells)) for _row, cells in layout.body[-5:] if _is_remark(cells)]
        named_power = next(filter(None, map(power_in, loose)), None)
    if not named_power or not named_power[0]:
        return 0
    powers = dict.fromkeys((named_power[0], -abs(named_power[0]), 0))
    options = [(f"1e{power}", "× " + formats.power_of_ten(power) if power else _("As written")) for power in powers]
    label = _("Factor for “%(name)s”") % {"name": name}
    factor = dialogue.choose(f"factor{column + 1}", label, options, options[0][0] if is_clear else "")
    if not factor:
        message = _("A power of ten is named that may apply to “%(name)s”. Choose the factor.")
        typed = _(
            "A power of ten is named that may apply to “%(name)s”. Leave it out and write the numbers in full, or "
            "import the table."
        )
        raise Refusal(message % {"name": name}, in_a_field=typed % {"name": name})
    if power := int(factor[2:]):
        values = {"name": name, "factor": formats.power_of_ten(power)}
        dialogue.note(_("The column “%(name)s” was multiplied by %(factor)s.") % values)
    return power


def _name_column(layout: Layout, body: list[Line], head: list[str], f: int, dialogue: Dialogue) -> int | None:
    """Curves below each other are told apart by a column in which each name comes back."""
    texts = [index for index in range(len(head)) if index not in layout.values]

    def divides(index: int) -> bool:
        counts = Counter(cells[index] for _row, cells in body)
        is_cumulative = layout.kinds[f] is Column.CUMULATIVE
        is_named = _CURVE_NAME.search(head[index]) or (is_cumulative and _SCENARIO.search(head[index]))
        return bool(is_named) and "" not in counts and 1 < len(counts) <= len(body) / 2

    guess = next(filter(divides, texts), None)
    return dialogue.column("name", _("Name of the curve"), head, guess) if texts else None


def _series(layout: Layout, head: list[str], pairs: list[tuple[int, int]], dialogue: Dialogue) -> list[_Series]:
    body = _data_rows(layout, pairs, dialogue)
    deaths = Counter(n for n, _f in pairs)
    powers = {at: _power(layout, at, at in deaths, head[at], dialogue) for at in sorted(set(chain(*pairs)))}
    groups = {"": body}
    if len(pairs) == 1 and (column := _name_column(layout, body, head, pairs[0][1], dialogue)) is not None:
        groups = {}
        for line in body:
            groups.setdefault(short(line[1][column], 100), []).append(line)
    return [
        _Series(
            group or (layout.name(n, f) or head[f] if len(pairs) > 1 else ""),
            _raw_points(lines, n, f, deaths[n] > 1),
            (powers[n], powers[f]),
        )
        for n, f in pairs
        for group, lines in groups.items()
    ]


def _decimal_mark(series: list[_Series], may_be_outcomes: bool, dialogue: Dialogue) -> str:
    """Find the decimal mark from the other numbers, or else as the one under which F falls with N."""
    points = [(curve, point) for curve in series for point in curve.cells]
    in_doubt = [(row, cell) for curve, (row, n, f) in points for cell in (n, f if curve.powers[1] else "")]
    doubted = next(((row, cell) for row, cell in in_doubt if number_columns.doubt(cell)), None)
    if not doubted:
        return ""
    guess = number_columns.evident_mark(cell for _curve, point in points for cell in (point.n, point.f))
    if not guess and not may_be_outcomes:
        falling = [mark for mark in ".," if not any(_first_rise(curve.points(mark)) for curve in series)]
        guess = falling[0] if len(falling) == 1 else ""
    return number_columns.choose_mark(dialogue, doubted, guess)


def _are_outcomes(kinds: set[Column], doubt: Refusal | None, dialogue: Dialogue) -> bool:
    otherwise = "" if doubt and Column.CUMULATIVE not in kinds else "cumulative"
    guess = "outcomes" if kinds == {Column.OUTCOME} else otherwise
    options = [("cumulative", _("Cumulative: N or more deaths")), ("outcomes", _("Of separate accidents: add them up"))]
    kind = dialogue.choose("kind", _("The frequencies are"), options, guess)
    if not kind and doubt:
        raise doubt
    return kind == "outcomes"


def _doubt_of_cumulative(layout: Layout, curves: list[list[_Point]]) -> Refusal | None:
    """Say why frequencies of which the header says nothing may not be cumulative."""
    if rise := next(filter(None, map(_first_rise, curves)), None):
        message = _("The frequency rises with N here. Correct it, or say that these are separate accidents to add up.")
        typed = _("F rises with N here. Correct it, or import the table if these are separate accidents to add up.")
        return Refusal(message, rise.row, typed)
    texts = [name for name, kind in zip(layout.header, layout.kinds, strict=True) if kind is not Column.DEATHS]
    if any(map(_SCENARIO.match, texts)) and len(curves) == 1:
        message = _("The rows seem to be separate accidents. Say whether their frequencies are to be added up.")
        typed = _("The rows seem to be separate accidents. Import the table, or write F above cumulative frequencies.")
        return Refusal(message, in_a_field=typed)
    return None


def _shape(layout: Layout, dialogue: Dialogue) -> str:
    cells = chain(layout.header, layout.body[0][1], *(cells for _row, cells in layout.titles))
    guess = Shape.STEPS if any(_STEPS.search(str(cell)) for cell in cells) else Shape.LINE
    options = [(Shape.LINE.value, _("A line through the points")), (Shape.STEPS.value, _("Steps"))]
    return dialogue.choose("shape", _("Shape"), options, guess.value)


def _curve(points: list[_Point], shape: str, are_outcomes: bool) -> Curve:
    try:
        if not are_outcomes:
            return Curve.from_points(shape, [point[1:] for point in points])
        for point in points:  # Summing would pass over what is out of range.
            if point.f:
                _curve([point._replace(n=point.n or 1)], shape, False)
        summed = Curve.from_outcomes(point[1:] for point in points)
        return Curve.from_points(shape, [(n, float(f"{f:.14g}")) for n, f in summed.points])
    except InputError as error:
        row = points[error.index].row if isinstance(error, PointError) and not are_outcomes else None
        raise Refusal(in_words(error), row) from None


def curves_in(file: File, dialogue: Dialogue) -> list[NamedCurve]:
    """Read the curves of an upload or of the field for points, or raise Refusal."""
    lines = _lines(file, dialogue)
    layout = find_table(lines)
    head = tables.unique_names(layout.header)
    tables.show(dialogue, head, [cells for _row, cells in layout.body or lines])
    if not layout.body:
        raise Refusal(_("No points were found. Put N and F on each line, such as: 10 2,3E-6"))
    pairs = _choose_pairs(layout, head, dialogue)
    used = set(chain(*pairs))
    if unused := [head[index] for index in layout.values if index not in used]:
        dialogue.note(_("Columns that were not used: %(names)s.") % {"names": listed(unused)})
    series = _series(layout, head, pairs, dialogue)
    kinds = {layout.kinds[f] for _n, f in pairs}
    may_be_outcomes = Column.OUTCOME in kinds or dialogue.options.answers.get("kind") == "outcomes"
    mark = _decimal_mark(series, may_be_outcomes, dialogue)
    curves = [raw.points(mark) for raw in series]
    are_outcomes = _are_outcomes(kinds, _doubt_of_cumulative(layout, curves), dialogue)
    shape: str = Shape.STEPS
    if are_outcomes:
        dialogue.note(_("The frequencies of the separate accidents were added up."))
    else:
        shape = _shape(layout, dialogue)
    fallback = short(re.sub(r"\.\w{1,5}$", "", file.name), 100)
    named = []
    for raw, points in zip(series, curves, strict=True):
        if len(series) > 1 and not any(point.f for point in points):
            dialogue.note(_("“%(name)s” has no point with F above 0, and was left out.") % {"name": raw.name})
        else:
            named.append(NamedCurve(raw.name or fallback, _curve(points, shape, are_outcomes)))
    if not named:
        raise Refusal(_("Give at least one point with F above 0."))
    counts = Counter(item.name for item in named)
    return [
        replace(item, name=f"{item.name} {number}") if counts[item.name] > 1 else item
        for number, item in enumerate(named, 1)
    ]


def read_curves(file: File, options: Options) -> ReadResult[NamedCurve]:
    """A curve is small, and part of one would mislead, so `first_rows` does not cut it short."""
    return run_reader(lambda dialogue: curves_in(file, dialogue), options)
