import json
import subprocess
import sys
from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any

from django.utils.translation import gettext as _

from projects.common import formats
from projects.common.files import limits, sheet_worker
from projects.common.files.cells import Line
from projects.common.files.dialogue import Dialogue, Refusal, listed
from projects.common.files.tables import TOP

_SECONDS = 120
Fits = Callable[[list[Line]], bool]  # It tells whether the top of a sheet holds what the reader is after.


def _lines(first: int, rows: list[list[Any]]) -> Iterator[Line]:
    for number, row in enumerate(rows, first):
        cells = [cell if type(cell) in (int, float) else str(cell).strip() for cell in row]
        if any(cell != "" for cell in cells):
            yield number, cells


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
    sheets = {name or "?": (first, rows) for name, first, rows in _load(content)}
    if not sheets:
        raise Refusal(_("The file is empty."))
    name = next(iter(sheets))
    if len(sheets) > 1:
        fitting = [name for name, sheet in sheets.items() if fits(list(islice(_lines(*sheet), TOP)))]
        name = dialogue.choose("sheet", _("Sheet"), zip(sheets, sheets, strict=True), (fitting or [name])[0])
        others = listed([other for other in sheets if other != name])
        dialogue.note(_("Only the sheet “%(name)s” was read, not: %(others)s.") % {"name": name, "others": others})
    return _lines(*sheets[name])
