import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from typing import Any

from django.utils.translation import gettext as _

from projects.common.files import limits
from projects.common.files.cells import Cell, Line, is_error, is_wkt, padded, rough_number, squeezed
from projects.common.files.dialogue import NONE, Dialogue, Refusal, short
from projects.common.files.header_rows import read_header
from projects.common.files.sheet_worker import NO_VALUE

TOP = 200  # A file is judged by so many rows.
_SHOWN = 8


@dataclass
class Columns:
    rows: list[int]  # This holds the number of each row in the file.
    cells: dict[int, list[Cell]]
    wkb: Sequence[bytes | None] | None = None  # Only a map layer has these geometries.


@dataclass
class FileTable:
    head: list[str]
    top: list[list[Cell]]
    # This is called once, with the columns that are needed: all columns of a large file would fill the memory.
    take: Callable[[Iterable[int]], Columns]
    is_layer: bool = False
    crs: str = ""  # The file declares this coordinate system, as "EPSG:3857" or in WKT.
    name: str = ""  # This is the name of the layer, if it has one.

    def __post_init__(self) -> None:
        self.keys = [squeezed(name) for name in self.head]

    def named(self, *patterns: str) -> list[int]:
        """Give the columns whose squeezed name fits, those of the first pattern first."""
        return [index for pattern in patterns for index, key in enumerate(self.keys) if re.fullmatch(pattern, key)]

    def first(self, *patterns: str) -> int | None:
        return next(iter(self.named(*patterns)), None)

    def values(self, column: int) -> list[Cell]:
        return [row[column] for row in self.top if row[column] != ""]


def unique_names(names: Iterable[Cell]) -> list[str]:
    """A column is chosen by its name, so each needs one of its own."""
    head: list[str] = []
    for number, cell in enumerate(names, 1):
        name = short(cell, 100)
        while not name or name == NONE or name in head:
            name = f"{name} #{number}".strip()
        head.append(name)
    return head


def refuse_errors(rows: Iterable[int], cells: Sequence[Cell]) -> None:
    """A cell whose formula failed holds something unknown, which must not pass for nothing."""
    for row, cell in zip(rows, cells, strict=True):
        if isinstance(cell, str) and cell[:1] in "#EeFf" and is_error(cell):
            if cell == NO_VALUE:
                message = _("A formula has no stored result. Open the workbook, let it calculate, and save it again.")
                raise Refusal(message, row)
            message = _("“%(text)s” cannot be read: it is a spreadsheet's error. Correct the cell.")
            raise Refusal(message % {"text": short(cell)}, row)


def filled_width(cells: list[Cell]) -> int:
    return next((index + 1 for index in reversed(range(len(cells))) if cells[index] != ""), 0)


def show(dialogue: Dialogue, head: list[str], rows: Sequence[list[Cell]]) -> None:
    dialogue.result.head = head
    dialogue.result.sample = [[short(cell, 40) for cell in row] for row in rows[:_SHOWN]]


def rows_wanted(dialogue: Dialogue) -> int:
    """Give one more than will be used, which shows whether there are more."""
    return min(dialogue.options.first_rows or limits.MAX_ROWS, limits.MAX_ROWS) + 1


def rows_kept(dialogue: Dialogue, count: int) -> int:
    first_rows = dialogue.options.first_rows
    if first_rows and count > first_rows:
        dialogue.result.is_partial, count = True, first_rows
    limits.check_rows(count)
    return count


def _header_place(top: list[Line], is_header: Callable[[list[Cell]], bool]) -> tuple[int, bool]:
    """Find where the table starts below its titles, and whether that row names the columns."""
    counts = [sum(cell != "" for cell in cells) for _number, cells in top]
    for index, (_number, cells) in enumerate(top):
        if any(map(is_wkt, cells)):
            break
        if counts[index] > 1 and is_header(cells):
            return index, True
    data = (i for i, (_n, cells) in enumerate(top) if any(map(is_wkt, cells)) or _numbers(cells) > 1)
    start = next(data, None)
    if start is None:
        return counts.index(max(counts)), True
    has_header = start > 0 and counts[start - 1] > counts[start] / 2
    return start - has_header, has_header


def _numbers(cells: list[Cell]) -> int:
    return sum(rough_number(cell) is not None for cell in cells if cell != "")


def from_lines(lines: Iterator[Line], dialogue: Dialogue, is_header: Callable[[list[Cell]], bool]) -> FileTable:
    top = list(islice(lines, TOP))
    if not top:
        raise Refusal(_("The file is empty."))
    limits.check_columns(max(filled_width(cells) for _number, cells in top))
    start, has_header = _header_place(top, is_header)
    start, end, header = read_header(top, start, is_header) if has_header else (start, start, [])
    body, repeated = top[end:], [cells for _number, cells in top[start:end]]
    dialogue.note_rows(_("Rows above the table, passed over"), [number for number, _cells in top[:start]])
    width = min(len(header) or max(len(cells) for _number, cells in body), limits.MAX_COLUMNS)

    def take(wanted: Iterable[int]) -> Columns:
        columns = Columns([], {index: [] for index in wanted})
        data = (line for line in chain(body, lines) if line[1] not in repeated)
        for number, cells in islice(data, rows_wanted(dialogue)):
            if len(cells) != width:
                if filled_width(cells) > width:
                    message = _("This row has more cells than the header. Put quotes around cells with a separator.")
                    raise Refusal(message, number)
                cells = padded(cells, width)
            columns.rows.append(number)
            for index, column in columns.cells.items():
                column.append(cells[index])
        count = rows_kept(dialogue, len(columns.rows))
        return Columns(columns.rows[:count], {index: column[:count] for index, column in columns.cells.items()})

    return FileTable(unique_names(padded(header, width)), [padded(cells, width) for _number, cells in body], take)


def joined(texts: list[str]) -> str:
    """Give the values of a list as one cell. A comma between numbers would make them one number."""
    return ("; " if any(text[-1:].isdigit() for text in texts) else ", ").join(filter(None, texts))


def _cell(value: Any) -> Cell:
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, list) or getattr(value, "ndim", 0) > 0:
        parts = value.tolist() if hasattr(value, "tolist") else value
        return joined(parts) if all(isinstance(part, str) for part in parts) else str(parts)
    if value is None or value != value or isinstance(value, bytes):
        return ""
    if type(value) in (int, float) and abs(value) < 1e300:
        return value
    return str(value.tolist() if hasattr(value, "tolist") else value)


def from_layer(
    names: Sequence[str],
    column: Callable[[int, int], Iterable[Any]],
    wkb: Sequence[bytes | None],
    dialogue: Dialogue,
    crs: str = "",
) -> FileTable:
    """`column` gives the first so many values of a field."""
    limits.check_columns(len(names))
    count = rows_kept(dialogue, len(wkb))
    limits.check_values(count * len(names))

    def take(wanted: Iterable[int]) -> Columns:
        cells = {index: list(map(_cell, column(index, count))) for index in wanted}
        return Columns(list(range(1, count + 1)), cells, wkb[:count])

    top = zip(*(map(_cell, column(index, min(count, TOP))) for index in range(len(names))), strict=True)
    return FileTable(unique_names(names), list(map(list, top)), take, is_layer=True, crs=crs)
