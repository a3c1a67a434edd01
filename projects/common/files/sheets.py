import json
import subprocess
import sys
from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any

from django.utils.translation import gettext as _

from projects.common import formats
from projects.common.files import limits, sheet_worker
from projects.common.files.cells import Line, is_total
from projects.common.files.dialogue import Dialogue, Refusal, listed
from projects.common.files.tables import TOP

_SECONDS = 120
Fits = Callable[[list[Line]], bool]  # It tells whether the top of a sheet holds what the reader is after.


def _lines(first: int, rows: list[list[Any]]) -> Iterator[Line]:
    for number, row in enumerate(rows, first):
        cells = [cell if type(cell) in (int, float) else str(cell).strip() for cell in row]
        if any(cell != "" for cell in cells):
            yield number, cells


def _fill_merged(first: int, rows: list[list[Any]], spans: list[list[int]], dialogue: Dialogue) -> None:
    """Give each of the merged cells their value. A title or a total stays one cell, and an empty row stays empty."""
    counts = [len(row) - row.count("") for row in rows] if spans else []
    repeated, room = set(), limits.MAX_SHEET_CELLS
    for top, left, bottom, right in spans:
        if not (0 <= top < len(rows) and 0 <= left < len(rows[top])) or (value := rows[top][left]) == "":
            continue
        is_title = counts[top] == 1 and left == 0 < right
        right = left if is_title or is_total([value]) else max(left, min(right, len(rows[top]) - 1))
        below = range(top, min(bottom + 1, len(rows)))
        if (room := room - len(below) * (right - left + 1)) < 0:  # Then they overlap.
            raise Refusal(_("The workbook cannot be opened. It is damaged, has a password, or is no spreadsheet."))
        for at in filter(counts.__getitem__, below):
            rows[at][left : right + 1] = [value] * (right - left + 1)
            if at > top and not isinstance(value, str):
                repeated.add(first + at)
    dialogue.note_rows(_("Rows that repeat the number of a merged cell"), sorted(repeated))


def _load(content: bytes) -> list[Any]:
    command = [sys.executable, "-P", sheet_worker.__file__, str(limits.MAX_SHEET_CELLS)]
    try:
        worker = subprocess.run(command, input=content, capture_output=True, timeout=_SECONDS)
    except subprocess.TimeoutExpired:
        worker = None
    if worker and worker.returncode == sheet_worker.UNREADABLE:
        raise Refusal(_("The workbook cannot be opened. It is damaged, has a password, or is no spreadsheet."))
    if not worker or worker.returncode:
        message = _("The workbook is too large: it may span %(limit)s cells. Save the table as CSV.")
        raise Refusal(message % {"limit": formats.fixed(limits.MAX_SHEET_CELLS)})
    return [json.loads(line) for line in worker.stdout.splitlines()]


def read_sheet(content: bytes, dialogue: Dialogue, fits: Fits) -> Iterator[Line]:
    sheets = {name or "?": sheet for name, *sheet in _load(content)}
    if not sheets:
        raise Refusal(_("The file is empty."))
    if b"xl/workbook.bin" in content:
        dialogue.note(
            _("In a binary workbook (XLSB), grisk takes an error cell for empty. Save it as XLSX to be sure.")
        )
    name = next(iter(sheets))
    if len(sheets) > 1:
        fitting = [name for name, sheet in sheets.items() if fits(list(islice(_lines(*sheet[:2]), TOP)))]
        name = dialogue.choose("sheet", _("Sheet"), zip(sheets, sheets, strict=True), (fitting or [name])[0])
        others = listed([other for other in sheets if other != name])
        dialogue.note(_("Only the sheet “%(name)s” was read, not: %(others)s.") % {"name": name, "others": others})
    first, rows, spans = sheets[name]
    _fill_merged(first, rows, spans, dialogue)
    return _lines(first, rows)
