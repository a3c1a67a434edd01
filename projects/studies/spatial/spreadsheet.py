"""Events from a spreadsheet, and the template for it. An event takes one row for each distance."""

import io
import re
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations.checks import InputError
from projects.common.blocks import Block
from projects.common.errors import in_words
from projects.common.files import number_columns, tables
from projects.common.files.cells import Cell, squeezed
from projects.common.files.dialogue import Dialogue, Refusal, run_reader, short
from projects.common.files.opening import open_file
from projects.common.files.results import File, Options, ReadResult
from projects.common.quantities import PER_YEAR, PERCENT, RD_X, RD_Y
from projects.dossiers.access import ProjectRequest
from projects.dossiers.presence import EXISTING
from projects.jobs.importing import Importer
from projects.jobs.models import Upload
from projects.jobs.readings import Answers, Checked
from projects.sources import headers
from projects.studies import actions
from projects.studies.form_fields import number_field
from projects.studies.method import StudyContext
from projects.studies.spatial import results
from projects.studies.spatial.form import read_directions
from projects.studies.spatial.inputs import MAX_ENTERED_EVENTS, Event, SpatialInput
from projects.studies.spatial.method import METHOD
from projects.studies.spatial.run_input import RunInput

# Each column has a heading in the template, and a pattern by which it is recognised.
COLUMNS = {
    "name": (_("Event"), r"event|gebeurtenis|scenario|naam|name"),
    "frequency": (_("Frequency"), r"freq\w*|kans\w*"),
    "distance": (_("Distance (m)"), r"(?:distance|afstand)\w*"),
    "outdoor": (_("Lethality outdoors"), r"\w*(?:outdoor|buiten)\w*|lethality|letaliteit"),
    "indoor": (_("Lethality indoors"), r"\w*(?:indoor|binnen)\w*"),
    "sector_deg": (_("Sector (degrees)"), r"sector\w*"),
    "directions": (_("Directions (percentages)"), r"(?:directions|richting)\w*"),
    "day_percent": (_("Share by day (percentage)"), r"\w*(?:byday|overdag)\w*"),
    "x": (_("RD x"), r"(?:rd)?x"),
    "y": (_("RD y"), r"(?:rd)?y"),
}
_NEEDED = ("name", "frequency", "distance", "outdoor")
_PER_EVENT = ("frequency", "sector_deg", "day_percent", "x", "y")
_MAX_ROWS = 20_000


def template() -> bytes:
    import xlsxwriter

    output = io.BytesIO()
    cloud, explosion = gettext("Fictional toxic cloud"), gettext("Fictional explosion")
    rows = [
        [explosion, 4e-8, 150, 1, 1],
        [explosion, None, 150, 1, 0],
        [explosion, None, 300, 0.01, 0],
        [cloud, 3e-7, 100, 1, 0.1, 20, "30 20 25 25"],
        [cloud, None, 900, 0.01, 0.001],
    ]
    notes = [
        gettext(
            "Replace the fictional rows. An event takes one row for each distance; give the rest on its first row."
        ),
        gettext("The frequency is per year, and for a route per kilometre per year."),
        gettext("A lethality is a share from 0 to 1. It runs straight between the rows, and is 0 beyond the last."),
        gettext("In percent, clockwise from north: where the effect goes, not where the wind comes from."),
    ]
    notes[-1] = gettext("Directions") + f": {notes[-1]}"
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        sheet = book.add_worksheet(gettext("Events"))
        sheet.write_row(0, 0, [str(label) for label, _pattern in COLUMNS.values()], book.add_format({"bold": True}))
        sheet.set_column(0, len(COLUMNS), 24)
        sheet.set_column(1, 1, 14, book.add_format({"num_format": "0.00E+00"}))
        for number, row in enumerate(rows, 1):
            sheet.write_row(number, 0, row)
        book.add_worksheet(gettext("Explanation")).write_column(0, 0, notes)
    return output.getvalue()


def _is_header(cells: list[Cell]) -> bool:
    return any(re.fullmatch(COLUMNS["distance"][1], squeezed(str(cell))) for cell in cells)


def _add_row(events: dict[str, dict[str, Any]], name: str, row: int, cells: dict[str, Cell], mark: str) -> None:
    def number(key: str) -> float | None:
        cell, units = cells.get(key, ""), f"{PER_YEAR.typed_units}|%|m|°"
        is_share = key not in ("distance", "x", "y")  # In a share, 1,000 is never a thousand.
        decimal_mark = number_columns.doubt(cell) if is_share else mark if key == "distance" else ""
        value = number_columns.number(cell, row, decimal_mark, units, is_share)
        return value / 100 if value and key in ("outdoor", "indoor") and "%" in str(cell) else value

    blank = dict.fromkeys((*_PER_EVENT, "directions"))
    event = events.setdefault(name, {"name": name, "table": [], "row": row, **blank})
    given: dict[str, Any] = {key: number(key) for key in _PER_EVENT}
    given["directions"] = read_directions(str(cells.get("directions", "")))
    for key, value in given.items():
        if value is not None and event[key] not in (None, value):
            text = gettext("This event already has another value for “%(column)s”.")
            raise Refusal(text % {"column": COLUMNS[key][0]}, row)
        event[key] = event[key] if value is None else value
    distance, outdoor, indoor = number("distance"), number("outdoor"), number("indoor")
    lacks_indoor = indoor is None and "indoor" in cells and event["table"] and event["has_indoor"]
    if distance is None or outdoor is None or lacks_indoor:
        raise Refusal(gettext("Give a distance and one or two lethalities."), row)
    event.setdefault("has_indoor", indoor is not None)
    event["table"].append([distance, outdoor, outdoor if indoor is None else indoor])


def _checked(event: dict[str, Any]) -> Event:
    row = event.pop("row")
    del event["has_indoor"]
    if event["frequency"] is None:
        raise Refusal(gettext("This event has no frequency."), row)
    try:
        for key, quantity in (("day_percent", PERCENT), ("x", RD_X), ("y", RD_Y)):
            number_field(Event, key, quantity).clean(event[key])
        checked = Event(**event, presence=list(EXISTING))
        checked.clean()
    except InputError as error:
        raise Refusal(in_words(error), row) from None
    except ValidationError as error:
        raise Refusal(error.messages[0], row) from None
    return checked


def _require_plain_unit(key: str, heading: str) -> None:
    """A heading such as “per million years” or “km” would change every number under it."""
    scale = headers.power_in(heading)
    if key in ("directions", "day_percent") and scale and scale[0] == -2:
        return
    has_other_length = key in ("distance", "x", "y") and re.search(r"\bkm\b|kilomet", heading.lower())
    if key != "name" and (scale or has_other_length):
        text = gettext(
            "The column “%(column)s” has another unit than the template. Give frequencies per year, distances in "
            "metres and lethalities from 0 to 1."
        )
        raise Refusal(text % {"column": short(heading)})


def _read(file: File, dialogue: Dialogue) -> list[Event]:
    opened = open_file(file.content, dialogue, lambda lines: any(_is_header(cells) for _number, cells in lines))
    table = opened if isinstance(opened, tables.FileTable) else tables.from_lines(opened, dialogue, _is_header)
    tables.show(dialogue, table.head, table.top)
    chosen = {
        key: dialogue.column(key, label, table.head, table.first(pattern)) for key, (label, pattern) in COLUMNS.items()
    }
    columns = {key: index for key, index in chosen.items() if index is not None}
    for key in _NEEDED:
        if key not in columns:
            raise Refusal(gettext("Choose the column for “%(column)s”.") % {"column": COLUMNS[key][0]})
    for key, index in columns.items():
        _require_plain_unit(key, table.head[index])
    taken = table.take(set(columns.values()))
    for column in taken.cells.values():
        tables.refuse_errors(taken.rows, column)
    mark = number_columns.evident_mark(cell for cells in taken.cells.values() for cell in cells)
    if doubted := number_columns.first_doubt(taken.rows, [taken.cells[columns["distance"]]]):
        mark = number_columns.choose_mark(dialogue, doubted, mark)
    events, name = dict[str, dict[str, Any]](), ""
    for index, row in enumerate(taken.rows):
        cells = {key: taken.cells[column][index] for key, column in columns.items()}
        if not (name := short(cells["name"]) or name):
            raise Refusal(gettext("This event has no name."), row)
        if len(events) > MAX_ENTERED_EVENTS or index > _MAX_ROWS:
            raise Refusal(gettext("Give 1 to %(limit)s events.") % {"limit": MAX_ENTERED_EVENTS}, row)
        try:
            _add_row(events, name, row, cells, mark)
        except ValidationError as error:
            raise Refusal(error.messages[0], row) from None
    if not events:
        raise Refusal(gettext("Give at least one event."))
    return list(map(_checked, events.values()))


def read_events(file: File, options: Options) -> ReadResult[Event]:
    return run_reader(lambda dialogue: _read(file, dialogue), options)


class EventImporter(Importer[Event]):
    title = _("Import events")
    intro = _("A spreadsheet laid out as grisk's template. It replaces the events that the source has.")

    def __init__(self, request: ProjectRequest, context: StudyContext) -> None:
        self.context, url, source = context, request.project.url, context.source
        super().__init__(
            request.user, request.project, url("events_import", source.pk), url("study", source.pk, METHOD.key)
        )

    def check(self, upload: Upload, answers: Answers) -> Checked[Event]:
        return Checked(upload, answers, read_events(upload.file(), Options(answers)))

    def understood(self, checked: Checked[Event]) -> list[Block]:
        return results.events_preview(RunInput(self.context.source, self.context.plan, checked.reading.items))

    def fields(self, checked: Checked[Event]) -> dict[str, forms.Field]:
        return {}

    def store(self, checked: Checked[Event], given: dict[str, Any]) -> None:
        data = METHOD.load(self.context) or SpatialInput()
        actions.save_study(self.user, METHOD, self.context.source, data.replace(events=checked.reading.items))
        checked.upload.delete()
