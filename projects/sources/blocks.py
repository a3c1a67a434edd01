"""Curves below each other are told apart by a title, a repeated header, a name in a column, or N starting again."""

import math
import re
from collections import Counter
from dataclasses import dataclass, replace
from itertools import chain, groupby, pairwise

from django.utils.translation import gettext as _

from projects.common.files.cells import Cell, Line, is_blank, is_total, rough_number
from projects.common.files.dialogue import Dialogue, Refusal, short
from projects.common.files.header_rows import joined
from projects.common.files.number_columns import doubt
from projects.sources.headers import SCENARIO, Column, column_kind, is_criterion, power_in
from projects.sources.layout import Layout, check_curves, is_remark, title_of

Pairs = list[tuple[int, int]]

_CURVE_NAME = re.compile(
    r"curve|situat|variant|alternati|naam$|name$|bron$|source$|^(?:jaar|year|reeks|series?)$", re.I
)


@dataclass(frozen=True)
class Block:
    name: str
    header: list[str]
    lines: list[Line]


def _is_bare_total(body: list[Line], n: int, f: int) -> bool:
    *parts, total = (rough_number(cells[f]) or 0 for _row, cells in body)
    return is_blank(body[-1][1][n]) and math.isclose(sum(parts), total, rel_tol=0.02)


def _data_rows(layout: Layout, pairs: Pairs, dialogue: Dialogue) -> list[Line]:
    """Return the rows without totals, and without the remarks below the table."""
    used, rows = sorted(set(chain(*pairs))), [cells for _row, cells in layout.body]

    def has_n(cells: list[Cell]) -> bool:
        return any(rough_number(cells[n]) is not None for n, _f in pairs)

    def is_sum(at: int) -> bool:
        """“Total” may also be the name of a curve."""
        cells, after = rows[at], rows[at + 1 : at + 2]
        if not is_total(cells):
            return False
        if not has_n(cells):
            return not (title_of(cells) and after)
        goes_on = any(has_n(other) and other[0] in ("", cells[0]) for other in after)
        return is_total(cells[:1]) and not (goes_on or (at and rows[at - 1][0] == cells[0]))

    body = [line for at, line in enumerate(layout.body) if not is_sum(at)]
    if len(body) < len(layout.body) / 2:
        body = list(layout.body)
    while body and is_remark([body[-1][1][index] for index in used]):
        body.pop()
    if len(body) > 2 and all(_is_bare_total(body, n, f) for n, f in pairs):
        body.pop()
    passed = sorted({row for row, _cells in layout.body} - {row for row, _cells in body})
    dialogue.note_rows(_("Totals and remarks, passed over"), [] if layout.rows_of_columns else passed)
    return body


def _own_header(layout: Layout, lines: list[Line], title: str) -> list[str]:
    """One choice of columns and factors holds for all blocks, so their headers must say the same."""
    header = joined([cells for _row, cells in lines]) if lines else layout.header

    def is_alike(at: int) -> bool:
        kind = column_kind(header[at], layout.case_matters)
        is_same = kind is layout.kinds[at] or (kind is Column.CRITERION and layout.kinds[at] is not Column.DEATHS)
        return is_same and (kind is Column.CRITERION or power_in(header[at]) == power_in(layout.header[at]))

    powers = [power_in(title_of(cells)) for _row, cells in layout.titles]
    if not all(map(is_alike, layout.values)) or (not is_criterion(title) and power_in(title) not in (None, *powers)):
        message = _("This table has other columns or units than the one above it. Import it on its own.")
        raise Refusal(message, lines[0][0] if lines else None)
    return header


def _by_headings(layout: Layout, body: list[Line], pairs: Pairs) -> list[Block]:
    used, n = sorted(set(chain(*pairs))), pairs[0][0]

    def is_text(line: Line) -> bool:
        return is_remark([line[1][at] for at in used]) or bool(title_of(line[1]))

    blocks = [Block("", layout.header, [])]
    for is_heading, run in groupby(body, is_text):
        lines = list(run)
        titles = [title for _row, cells in lines if (title := title_of(cells))]
        heads = [line for line in lines if not title_of(line[1])]
        is_header = any(layout.header) and any(
            column_kind(str(cells[n])) is Column.DEATHS or cells[n] == layout.header[n] != "" for _row, cells in heads
        )
        if is_heading and (is_header or (titles and not heads)):
            title = titles[-1] if titles else ""
            blocks.append(Block(title, _own_header(layout, heads, title), []))
        else:
            blocks[-1].lines.extend(lines)
    if layout.titles and any(block.name for block in blocks):
        blocks[0] = replace(blocks[0], name=title_of(layout.titles[-1][1]))
    return [block for block in blocks if block.lines] or blocks[:1]


def _deaths(lines: list[Line], n: int) -> list[float | None]:
    """Whether 1.200 is more than 10 is decided later, so it shows no order."""
    return [None if doubt(cells[n]) else rough_number(cells[n]) for _row, cells in lines]


def _is_in_order(lines: list[Line], n: int) -> bool:
    values = [value for value in _deaths(lines, n) if value is not None]
    return sorted(set(values)) in (values, values[::-1])


def _named(lines: list[Line], columns: list[int]) -> dict[str, list[Line]]:
    """A name holds until the next one."""
    groups: dict[str, list[Line]] = {}
    names = [""] * len(columns)
    for row, cells in lines:
        names = [short(cells[at], 100) or name for at, name in zip(columns, names, strict=True)]
        groups.setdefault(" ".join(names).strip(), []).append((row, cells))
    return groups


def _name_columns(layout: Layout, lines: list[Line], pairs: Pairs, are_outcomes: bool, dialogue: Dialogue) -> list[int]:
    head, (n, f), used = layout.head, pairs[0], set(chain(*pairs))
    is_cumulative = layout.kinds[f] is Column.CUMULATIVE

    def is_known(at: int) -> bool:
        return bool(_CURVE_NAME.search(head[at]) or (is_cumulative and SCENARIO.search(head[at])))

    def divides(at: int) -> bool:
        groups = _named(lines, [at])
        if not 1 < len(groups) < len(lines):
            return False
        if is_known(at):
            return is_cumulative or ("" not in groups and len(groups) <= len(lines) / 2)
        if are_outcomes or at in layout.values or SCENARIO.search(head[at]):
            return False
        are_curves = all(len(group) > 1 and _is_in_order(group, n) for group in groups.values())
        return are_curves and not _is_in_order(lines, n)

    others = [at for at in range(len(head)) if at not in used and (at not in layout.values or is_known(at))]
    guesses = sorted(filter(divides, others), key=lambda at: not is_known(at))
    chosen = dialogue.column("name", _("Name of the curve"), head, next(iter(guesses), None)) if others else None
    if chosen is None:
        return []
    return [chosen, *filter(is_known, guesses[1:])] if [chosen] == guesses[:1] else [chosen]


def _runs(block: Block, n: int, f: int) -> list[Block]:
    """Cut a block where N starts again, if the pieces look like curves."""
    points = [(at, value) for at, value in enumerate(_deaths(block.lines, n)) if value is not None]
    steps = [(at, after - before) for (_at, before), (at, after) in pairwise(points) if after != before]
    directions = Counter(step > 0 for _at, step in steps)
    rises = steps[0][1] > 0 if steps and directions[True] == directions[False] else directions[True] > directions[False]
    cuts = [0, *(at for at, step in steps if (step > 0) != rises), len(block.lines)]
    runs = [block.lines[start:end] for start, end in pairwise(cuts)]

    def falls(lines: list[Line]) -> bool:
        values = [value for _row, cells in lines if (value := rough_number(cells[f]))]
        return values == sorted(values, reverse=rises)

    if len(runs) < 2 or sum(len(run) > 1 for run in runs) < 2 or not all(map(falls, runs)):
        return [block]
    return [replace(block, lines=run) for run in runs]


def _are_several(layout: Layout, pieces: list[Block], n: int, is_clear: bool, dialogue: Dialogue) -> bool:
    options = [("several", _("Separate curves")), ("one", _("Parts of one curve"))]
    answer = dialogue.choose("blocks", _("The tables below each other are"), options, "several" if is_clear else "")
    if not answer:
        message = _("Another curve may start here. Say whether these are separate curves or parts of one.")
        typed = _("Another curve may start here. Give the points of one curve in the order of N, or import the table.")
        raise Refusal(message, layout.row(pieces[1].lines[0][0], n), typed)
    return answer == "several"


def find_blocks(layout: Layout, pairs: Pairs, are_outcomes: bool, dialogue: Dialogue) -> tuple[list[Block], list[int]]:
    """Give the rows of each curve, and the columns that name them. Separate accidents may stand in any order."""
    n, f = pairs[0]
    headed = _by_headings(layout, _data_rows(layout, pairs, dialogue), pairs)
    lines = [line for block in headed for line in block.lines]
    columns = _name_columns(layout, lines, pairs, are_outcomes, dialogue)

    def by_name(blocks: list[Block]) -> list[Block]:
        return [
            Block(f"{block.name} {name}".strip(), block.header, group)
            for block in blocks
            for name, group in (_named(block.lines, columns) or {"": []}).items()
        ]

    named = by_name(headed)
    pieces = named if are_outcomes else [run for block in named for run in _runs(block, n, f)]
    for other, its_f in () if are_outcomes else dict(pairs[1:]).items():
        for runs in (_runs(piece, other, its_f) for piece in pieces if other != n):
            if len(runs) > 1:
                message = _("N starts again here in only some of the columns. Give each curve its own columns.")
                raise Refusal(message, layout.row(runs[1].lines[0][0], other))
    whole = by_name([Block("", layout.header, lines)])
    if len(pieces) == len(whole):
        return pieces, columns
    has_titles = all(block.name for block in headed) or len({tuple(block.header) for block in headed}) == len(headed)
    is_headed = len(pieces) == len(named) and (has_titles or not _is_in_order(lines, n))
    starts_alike = len({piece.lines[0][1][n] for piece in pieces}) == 1 and not any(map(SCENARIO.match, layout.header))
    if _are_several(layout, pieces, n, not are_outcomes and (is_headed or starts_alike), dialogue):
        check_curves(sum(not is_criterion(piece.name) for piece in pieces))
        dialogue.note(_("The tables below each other were read as separate curves."))
        return pieces, columns
    criteria = [block for block in headed if is_criterion(block.name)]
    rest = [line for block in headed if not is_criterion(block.name) for line in block.lines]
    return [*by_name([Block("", layout.header, rest)]), *criteria], columns
