"""An FN table on its side has its N in one row, and each curve in another."""

from projects.common.files.cells import Cell, Line, is_error, is_year, padded, rough_number
from projects.common.files.dialogue import short
from projects.common.files.limits import MAX_COLUMNS
from projects.sources.headers import Column, column_kind
from projects.sources.layout import Layout, check_curves, is_rough, named_header, numbers


def _start(cells: list[Cell]) -> int:
    """Give the place of the first value, after the labels."""
    values = (at for at, cell in enumerate(cells) if rough_number(cell) is not None or is_error(cell) or is_rough(cell))
    return next(values, len(cells))


def _unit_in_words(cell: Cell) -> Cell:
    """The label 1/jaar would pass for the number 1."""
    return f"per {cell[2:]}" if isinstance(cell, str) and cell.startswith("1/") and cell[2:].isalpha() else cell


def _is_deaths(cells: list[Cell]) -> bool:
    return any(column_kind(str(label)) is Column.DEATHS for label in cells[: _start(cells)])


def _with_years_as_labels(lines: list[Line]) -> list[Line]:
    """Years name curves. Beside a row with N they are labels, and in that row they are a header."""
    at = next((at for at, (_row, cells) in enumerate(lines[:20]) if len(numbers(cells)) > 1), None)
    if at is None or not _is_deaths(lines[at][1]) or any(map(is_year, lines[at][1][1:2])):
        return lines
    if not all(cells and is_year(cells[0]) for _row, cells in lines[at + 1 :] if numbers(cells)):
        return lines
    labelled = (
        (row, [f"F {short(cells[0])}", *cells[1:]] if numbers(cells) else cells) for row, cells in lines[at + 1 :]
    )
    return [*lines[: at + 1], *labelled]


def _is_sideways(lines: list[Line]) -> bool:
    top = lines[:20]
    rows = [(cells, values) for _row, cells in top if len(values := numbers(cells)) > 1]
    large, small = (sum(test(values) for _cells, values in rows) for test in (_are_deaths, lambda row: max(row) < 1))
    if large and small and large + small == len(rows):
        return True
    is_labelled = bool(rows) and any(_is_deaths(cells) and len(cells) > 2 and numbers(cells) for _row, cells in top)
    return is_labelled and all(_start(cells) for cells, _values in rows) and named_header(top) is None


def _are_deaths(values: list[float]) -> bool:
    return all(value >= 1 or not value for value in values) and any(values)


def _is_first(cells: list[Cell]) -> bool:
    label = " ".join(map(str, cells[: _start(cells)]))
    is_known = column_kind(label) not in (Column.UNKNOWN, Column.OTHER) and len(cells) > 2
    return is_known or min(numbers(cells), default=0) < 1


def turn(lines: list[Line]) -> Layout | None:
    """Give the table upright, or None if it does not lie on its side."""
    lines = _with_years_as_labels([(row, list(map(_unit_in_words, cells))) for row, cells in lines])
    if not _is_sideways(lines):
        return None
    check_curves(len(lines) if len(lines) > MAX_COLUMNS else 0)
    starts = {row: at for row, cells in lines if (at := _start(cells)) < len(cells)}
    # Numbers above the table, such as coordinates, belong to its title.
    valued = [(row, cells) for row, cells in lines if row in starts]
    first = next((row for row, cells in valued if _is_first(cells)), valued[0][0])
    if not any(_is_deaths(cells) for _row, cells in valued):
        first = next(row for row, cells in valued if len(numbers(cells)) > 1)
    starts = {row: at for row, at in starts.items() if row >= first}
    # Between spaces, a label of two words takes two cells. Then the rows end alike instead of starting alike.
    if len({len(cells) - starts[row] for row, cells in lines if row in starts}) > 1:
        starts = dict.fromkeys(starts, min(starts.values()))
    titles, header, columns, group = [], [], [], ""
    groups: list[Cell] = []
    for row, cells in lines:
        labels = [short(cell, 200) for cell in cells[: starts.get(row)] if cell != ""]
        if row not in starts:
            titles.append((row, cells))
            group = " ".join(dict.fromkeys(labels))
            continue
        kinds = [column_kind(label) for label in (*labels[:1], " ".join(labels[1:]))]
        if labels and kinds[0] in (Column.UNKNOWN, Column.CRITERION) and kinds[1] is not Column.UNKNOWN:
            group = labels.pop(0)
        header.append(" ".join(labels))
        groups.append(group)
        columns.append(cells[starts[row] :])
    length = max(map(len, columns))
    body = [(at, list(cells)) for at, cells in enumerate(zip(*(padded(each, length) for each in columns), strict=True))]
    return Layout(titles, header, body, groups if len(set(groups)) > 1 else [], list(starts))
