"""FN curves out of a text, a paste or a workbook."""

import re
from collections import Counter
from dataclasses import dataclass
from decimal import Decimal
from itertools import chain, islice, pairwise, product
from typing import NamedTuple

from django.utils.translation import gettext as _

from calculations.checks import InputError, exceeds
from calculations.curves import MAX_POINTS, Curve, PointError, Shape
from projects.common.errors import in_words
from projects.common.files import limits, number_columns, tables
from projects.common.files.cells import Cell, Line, is_blank
from projects.common.files.dialogue import NONE, Dialogue, Refusal, listed, run_reader, short
from projects.common.files.opening import open_lines
from projects.common.files.results import File, Options, ReadResult
from projects.common.quantities import PER_YEAR
from projects.sources.blocks import Block, Pairs, find_blocks
from projects.sources.criteria import note_criteria, which_are_criteria
from projects.sources.factors import power_of
from projects.sources.headers import SCENARIO, SITUATION, Column, column_kind, is_criterion, says_outcomes
from projects.sources.layout import Layout, as_pair, check_curves, find_table, numbers
from projects.sources.sideways import turn

MAX_CELLS = 300_000
_WORD = re.compile(r"[^\W\d]{3}")
_OR_MORE = re.compile(r"(?:N ?)?(?:≥|>=) *([1-9][\d., ]*)|([1-9][\d.,]*) (?:of meer|or more)", re.I)
_STEPS = re.compile(r"\b(?:steps|stepped|step function|stepwise|trap(?:jes?|pen|functie|vorm\w*|curve)?)\b", re.I)


@dataclass(frozen=True)
class NamedCurve:
    name: str
    curve: Curve


class _RawPoint(NamedTuple):
    row: int
    n: Cell
    f: Cell
    row_of_n: int  # It differs in a table on its side.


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
        for row, n, f, row_of_n in self.cells:
            # Unless it was scaled, a frequency does not run into thousands.
            f_mark = mark if self.powers[1] else number_columns.doubt(f)
            deaths = number_columns.number(n, row_of_n, mark, "doden|slachtoffers|deaths")
            frequency = number_columns.number(f, row, f_mark, PER_YEAR.typed_units, is_frequency=True)
            points.append(_Point(row, _scaled(deaths, self.powers[0]), _scaled(frequency, self.powers[1])))
        return points


def _without_sign(cell: Cell) -> Cell:
    """An N may be written as “≥ 10” or “10 of meer”."""
    match = _OR_MORE.fullmatch(cell) if isinstance(cell, str) else None
    return match[1] or match[2] if match else cell


def _scaled(value: float | None, power: int) -> float:
    return float(Decimal(repr(value or 0.0)).scaleb(power))


def _first_rise(points: list[_Point]) -> _Point | None:
    ordered = sorted((point for point in points if point.f), key=lambda point: (point.n, -point.f))
    return next((after for before, after in pairwise(ordered) if exceeds(after.f, before.f)), None)


def _layout(lines: list[Line]) -> Layout:
    return turn(lines) or find_table(lines)


def _lines(file: File, dialogue: Dialogue) -> list[Line]:
    if_a_map = _("This is a map file. An FN curve needs a table with N and F.")
    opened = open_lines(file.content, dialogue, lambda top: bool(_layout(top).pairs), if_a_map)
    lines, count = [], 0
    for row, cells in islice(opened, 5 * MAX_POINTS + 1):
        limits.check_columns(tables.filled_width(cells))
        cells = [_without_sign(cell) for cell in as_pair(cells)]
        width = tables.filled_width(cells)
        lines.append((row, cells[:width]))
        count = max(count, width)
        if count * len(lines) > MAX_CELLS or len(lines) > 5 * MAX_POINTS:
            raise Refusal(_("A curve can have at most %(limit)s points.") % {"limit": MAX_POINTS})
    return lines


def _choose_pairs(layout: Layout, dialogue: Dialogue) -> Pairs:
    guesses: list[tuple[int | None, int | None]] = [*layout.pairs] or [(None, None)]
    check_curves(len(guesses))
    head = layout.head
    pairs = []
    for number, (n, f) in enumerate(guesses, 1):
        key, suffix = (str(number), f" ({number})") if number > 1 else ("", "")
        label = _("Number of deaths N") + suffix
        # Where no word is known, the line above the numbers may be a title instead of a header.
        is_header = f is not None and layout.kinds[f] is not Column.UNKNOWN
        if is_header and n is not None and layout.kinds[n] is Column.UNKNOWN and _WORD.search(layout.header[n]):
            message = _("It is not clear that “%(name)s” is the number of deaths. Choose the column for N.")
            typed = _("It is not clear that “%(name)s” is the number of deaths. Write N above that column.")
            problem = Refusal(message % {"name": head[n]}, in_a_field=typed % {"name": head[n]})
            answer = dialogue.ask("n" + key, label, [*zip(head, head, strict=True), (NONE, _("None"))], problem)
            n = None if answer == NONE else head.index(answer)
        else:
            n = dialogue.column("n" + key, label, head, n)
        f = dialogue.column("f" + key, _("Frequency") + suffix, head, f)
        if n is not None and f is not None and n != f:
            pairs.append((n, f))
    if not pairs:
        typed = _("No columns with N and F were found. Put N and F on each line, below a header such as: N F")
        raise Refusal(_("No columns with N and F were found. Choose them."), in_a_field=typed)
    return pairs


def _note_columns(layout: Layout, pairs: Pairs, naming: list[int], dialogue: Dialogue) -> None:
    head, used = layout.head, {*chain(*pairs), *naming}
    others = (at for at in range(len(head)) if at not in used)
    unused = [at for at in others if at in layout.values or numbers([cells[at] for _row, cells in layout.body])]
    criteria = [at for at in unused if layout.kinds[at] is Column.CRITERION]
    note_criteria([head[at] if is_criterion(head[at]) else str(layout.groups[at]) for at in criteria], dialogue)
    if names := [head[at] for at in unused if at not in criteria]:
        dialogue.note(_("Columns that were not used: %(names)s.") % {"names": listed(names)})
    unknown = [at for at in sorted(set(chain(*pairs))) if layout.kinds[at] is Column.UNKNOWN and layout.header[at]]
    if guessed := [head[at] for at in unknown if not SITUATION.search(head[at])]:
        dialogue.note(
            _("Taken for N or F by their numbers, not by their name: %(names)s.") % {"names": listed(guessed)}
        )


def _raw_points(layout: Layout, body: list[Line], n: int, f: int, shares_n: bool) -> list[_RawPoint]:
    """Curves that share their N, also with a criterion line, may end at different rows."""
    points = []
    last = max((line for line, cells in body if not is_blank(cells[f])), default=0)
    for line, cells in body:
        only_criterion = line > last and Column.CRITERION in layout.kinds
        if is_blank(cells[f]) and (is_blank(cells[n]) or shares_n or only_criterion):
            continue
        if is_blank(cells[n]) or is_blank(cells[f]):
            raise Refusal(_("A point needs both N and F."), layout.row(line, n if is_blank(cells[n]) else f))
        points.append(_RawPoint(layout.row(line, f), cells[n], cells[f], layout.row(line, n)))
    return points


def _series(layout: Layout, pairs: Pairs, are_outcomes: bool, dialogue: Dialogue) -> list[_Series]:
    blocks, naming = find_blocks(layout, pairs, are_outcomes, dialogue)
    _note_columns(layout, pairs, naming, dialogue)
    head, deaths = layout.head, Counter(n for n, _f in pairs)
    has_own_headers = any(block.header != layout.header for block in blocks)

    def name(block: Block, n: int, f: int) -> str:
        own = block.header[f] if has_own_headers else layout.name(n, f) or head[f]
        return f"{block.name} {own}".strip() if len(pairs) > 1 or (has_own_headers and not block.name) else block.name

    kept = []
    for block, (n, f) in product(blocks, pairs):
        if is_criterion(block.name) or (block.header[f] != layout.header[f] and is_criterion(block.header[f])):
            note_criteria([block.name or block.header[f]], dialogue)
            continue
        kept.append((block, n, f))
        check_curves(len(kept))
        for at in (n, f, *naming):
            rows = [layout.row(line, at) for line, _cells in block.lines]
            tables.refuse_errors(rows, [cells[at] for _line, cells in block.lines])
    powers = {at: power_of(layout, at, at in deaths, head[at], dialogue) for at in sorted(set(chain(*pairs)))}
    return [
        _Series(
            short(name(block, n, f), 100),
            _raw_points(layout, block.lines, n, f, deaths[n] > 1),
            (powers[n], powers[f]),
        )
        for block, n, f in kept
    ]


def _decimal_mark(series: list[_Series], may_be_outcomes: bool, dialogue: Dialogue) -> str:
    """Find the decimal mark from the other numbers, or else as the one under which F falls with N."""
    points = [(curve, point) for curve in series for point in curve.cells]
    in_doubt = [(row, cell) for curve, (row, n, f, _row) in points for cell in (n, f if curve.powers[1] else "")]
    doubted = next(((row, cell) for row, cell in in_doubt if number_columns.doubt(cell)), None)
    if not doubted:
        return ""
    guess = number_columns.evident_mark(cell for _curve, point in points for cell in (point.n, point.f))
    if not guess and not may_be_outcomes:
        falling = [mark for mark in ".," if not any(_first_rise(curve.points(mark)) for curve in series)]
        guess = falling[0] if len(falling) == 1 else ""
    return number_columns.choose_mark(dialogue, doubted, guess)


def _doubt_of_outcomes(headers: list[str], curves: list[list[_Point]]) -> Refusal | None:
    """Under a small f, frequencies that only fall may well be cumulative."""
    if all(map(says_outcomes, headers)) or any(map(_first_rise, curves)) or all(len(each) < 2 for each in curves):
        return None
    for points in curves:
        _curve(points, Shape.STEPS, True)  # A slip is named before the question.
    message = _(
        "A small f stands for separate accidents, but these frequencies fall as cumulative ones do. Say which they are."
    )
    typed = _(
        "A small f stands for separate accidents, but these frequencies fall as cumulative ones do. Write F above "
        "cumulative frequencies, or “f per scenario” above those to add up."
    )
    return Refusal(message, in_a_field=typed)


def _are_outcomes(layout: Layout, pairs: Pairs, curves: list[list[_Point]], dialogue: Dialogue) -> bool:
    kinds = {layout.kinds[f] for _n, f in pairs}
    if kinds == {Column.OUTCOME}:
        is_answered = dialogue.options.answers.get("kind") in ("cumulative", "outcomes")
        doubt = None if is_answered else _doubt_of_outcomes([layout.header[f] for _n, f in pairs], curves)
        guess = "" if doubt else "outcomes"
    else:
        doubt = _doubt_of_cumulative(layout, curves)
        guess = "" if doubt and Column.CUMULATIVE not in kinds else "cumulative"
    options = [("cumulative", _("Cumulative: N or more deaths")), ("outcomes", _("Of separate accidents: add them up"))]
    kind = dialogue.choose("kind", _("The frequencies are"), options, guess)
    if not kind and doubt:
        raise doubt
    is_small_f = kinds == {Column.FREQUENCY} and any(column_kind(layout.header[f]) is Column.OUTCOME for _n, f in pairs)
    if is_small_f and kind == "cumulative":
        dialogue.note(_("The header has only small letters, so f is read as the cumulative F."))
    return kind == "outcomes"


def _doubt_of_cumulative(layout: Layout, curves: list[list[_Point]]) -> Refusal | None:
    """Say why frequencies of which the header says nothing may not be cumulative."""
    if rise := next(filter(None, map(_first_rise, curves)), None):
        message = _("The frequency rises with N here. Correct it, or say that these are separate accidents to add up.")
        typed = _("F rises with N here. Correct it, or import the table if these are separate accidents to add up.")
        return Refusal(message, rise.row, typed)
    texts = [name for name, kind in zip(layout.header, layout.kinds, strict=True) if kind is not Column.DEATHS]
    if any(map(SCENARIO.match, texts)) and len(curves) == 1:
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
    layout = _layout(lines)
    tables.show(dialogue, layout.head, [cells for _row, cells in layout.body or lines])
    if not layout.body:
        raise Refusal(_("No points were found. Put N and F on each line, such as: 10 2,3E-6"))
    if layout.rows_of_columns:
        dialogue.note(_("The table lies on its side, so its rows were read as columns."))
    pairs = _choose_pairs(layout, dialogue)
    answer = dialogue.options.answers.get("kind")
    is_so_headed = any(layout.kinds[f] is Column.OUTCOME for _n, f in pairs)
    may_be_outcomes = answer == "outcomes" or (is_so_headed and answer != "cumulative")
    series = _series(layout, pairs, may_be_outcomes, dialogue)
    mark = _decimal_mark(series, may_be_outcomes, dialogue)
    curves = [raw.points(mark) for raw in series]
    are_outcomes = _are_outcomes(layout, pairs, curves, dialogue)
    shape: str = Shape.STEPS
    if are_outcomes:
        dialogue.note(_("The frequencies of the separate accidents were added up."))
    else:
        shape = _shape(layout, dialogue)
    fallback = short(re.sub(r"\.\w{1,5}$", "", file.name), 100)
    names = [raw.name or fallback for raw in series]
    counts = Counter(names)
    names = [f"{name} {number}".strip() if counts[name] > 1 else name for number, name in enumerate(names, 1)]
    criteria = which_are_criteria(names, [[point[1:] for point in points] for points in curves], dialogue)
    named = []
    for name, points, is_left_out in zip(names, curves, criteria, strict=True):
        if len(series) > 1 and not any(point.f for point in points):
            dialogue.note(_("“%(name)s” has no point with F above 0, and was left out.") % {"name": name})
        elif not is_left_out:
            named.append(NamedCurve(name, _curve(points, shape, are_outcomes)))
    if not named:
        raise Refusal(_("Give at least one point with F above 0."))
    return named


def read_curves(file: File, options: Options) -> ReadResult[NamedCurve]:
    """A curve is small, and part of one would mislead, so `first_rows` does not cut it short."""
    return run_reader(lambda dialogue: curves_in(file, dialogue), options)
