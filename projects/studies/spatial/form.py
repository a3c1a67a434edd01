import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.core.validators import MaxLengthValidator
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations.checks import InputError
from calculations.source_models.inputs import SourceModel
from projects.common import formats
from projects.common.files import number_columns
from projects.common.forms import LinesField, Section
from projects.common.numbers import LoneMark, read_number
from projects.common.quantities import DEGREES, METRES, PER_YEAR, PERCENT, RD_X, RD_Y
from projects.dossiers.presence import EXISTING, PresenceField
from projects.sources.pasting import line_error
from projects.studies.form_fields import number_field, text_field
from projects.studies.lpg.method import LpgSteps
from projects.studies.method import StudyForm
from projects.studies.spatial.inputs import MAX_ENTERED_EVENTS, MAX_ROUNDING, Event, ModelChanges, SpatialInput
from projects.studies.spatial.model_form import change_fields, field_name
from projects.studies.spatial.modelled import changeable
from projects.studies.spatial.run_input import run_input_of

_MAX_CHARACTERS = 20_000
_CELL = re.compile(r"[^\s;]+(?: ?(?:%|m\b))?")
# Without a % sign no lethality has three digits, so 1 200 is one distance.
_SPACED_DISTANCE = re.compile(r"^( *\d{1,2})[ \u00a0\u202f](?=\d{3}(?![\d.,]* ?%)\b)")
_EMPTY_CELL = re.compile(r"(?:^|[\t;]) *[\t;]")


def _within_limit(text: str | None) -> str:
    MaxLengthValidator(_MAX_CHARACTERS)(text or "")
    return text or ""


def _cells(line: str) -> list[str]:
    """Passing over an empty cell would move the next value into its place."""
    if _EMPTY_CELL.search(line.rstrip("\t; ")):
        raise ValidationError(gettext("A cell is empty. Fill it in, also if it is 0."))
    return [cell.rstrip(",") for cell in _CELL.findall(line)]


def _read_distance(text: str, decimal_mark: str) -> float:
    """1.200 is read only where the other numbers show that its mark is no decimal mark."""
    if (mark := number_columns.doubt(text)) and decimal_mark in ("", mark):
        raise ValidationError(number_columns.how_to_retype(text))
    return read_number(text, LoneMark.THOUSANDS, METRES.typed_units).value


def read_lethality(text: str) -> float:
    return PERCENT.read(text).value / (100 if "%" in text else 1)


def read_directions(text: str) -> list[float] | None:
    """Return the shares in percent. Shares that add up to 1 will do too."""
    try:
        shares = [PERCENT.read(cell).value for cell in _cells(text)]
    except ValueError:
        raise ValidationError(gettext("Give numbers with spaces between them.")) from None
    if "%" not in text and abs(sum(shares) - 1) <= 0.02:
        shares = [round(share * 100, 9) for share in shares]
    if shares and (min(shares) < 0 or abs(sum(shares) - 100) > MAX_ROUNDING):
        raise ValidationError(gettext("The directions must add up to 100."))
    return shares or None


class TableField(LinesField):
    widget = forms.Textarea({"rows": 3, "class": "points", "spellcheck": "false"})

    def prepare_value(self, value: Any) -> Any:
        return "\n".join("\t".join(map(formats.for_input, row)) for row in value) if isinstance(value, list) else value

    def to_python(self, value: Any) -> list[list[float]]:
        lines = [_SPACED_DISTANCE.sub(r"\1", line) for line in _within_limit(value).splitlines()]
        mark = number_columns.evident_mark(cell for line in lines for cell in _CELL.findall(line))
        rows = []
        for number, line in enumerate(lines, 1):
            try:
                if cells := _cells(line):
                    distance, outdoor, indoor = cells if len(cells) != 2 else (*cells, cells[1])
                    rows.append([_read_distance(distance, mark), read_lethality(outdoor), read_lethality(indoor)])
            except ValueError:
                raise line_error(number, gettext("Give a distance and one or two lethalities.")) from None
            except ValidationError as error:
                raise line_error(number, error.messages[0]) from None
        return rows


class DirectionsField(forms.Field):
    def prepare_value(self, value: Any) -> Any:
        return " ".join(map(formats.for_input, value)) if isinstance(value, list) else value

    def to_python(self, value: Any) -> list[float] | None:
        return read_directions(_within_limit(value))


class EventsForm(StudyForm[SpatialInput]):
    asked_when = {"day_percent": ("from_lpg", ["True"])}
    sections = [
        Section("", ["from_lpg", "day_percent"]),
        Section(
            _("Events"),
            [],
            _(
                "Take them from the operator's risk analysis. For the lethality, give on each line a distance, the "
                "share that dies outdoors and, if it differs, indoors: 150 1 0.1. It runs straight between the lines "
                "and is 0 beyond the last. Give a distance twice for a step."
            ),
            "events",
        ),
    ]

    def prepare(self) -> None:
        if LpgSteps().applies_to(self.context.source):
            hint = _("The three BLEVEs of the tanker, with the chances of each situation.")
            self.fields["from_lpg"] = self.map_field(_("Take the events from the LPG steps"), hint)
            self.fields["day_percent"] = number_field(
                SpatialInput,
                "day_percent",
                PERCENT,
                label=_("Share of the unloadings by day"),
                help_text=_("For unloading windows: 0 if the tanker only comes at night. Empty: at any time."),
            )
        self.model = self.context.source.model_input
        if self.model:
            self._add_changes(self.model)
        rows = [dict(event) for event in self.start.events] or ([] if self.start.from_lpg or self.model else [{}])
        self.add_rows("events", gettext("Event"), gettext("Add an event"), MAX_ENTERED_EVENTS, self._event_fields, rows)

    def _add_changes(self, model: SourceModel) -> None:
        sections = []
        for situation in self.context.with_decision:
            fields = change_fields(model, situation, self.start.changes.get(situation.key, ModelChanges()))
            self.fields |= fields
            title = gettext("What changes at the source: %(situation)s") % {"situation": situation}
            intro = gettext("An alternative starts from the project situation.") if situation.is_alternative else ""
            sections.append(Section(title, list(fields), intro))
        *_first, events = self.sections
        instead = gettext("grisk makes the events itself. Any that you enter here replace all of those.")
        self.sections = [*sections, replace(events, intro=f"{instead} {events.intro}")]

    def _changes(self, model: SourceModel) -> Iterator[tuple[str, ModelChanges]]:
        for situation in self.context.with_decision:
            values = {name: self.cleaned_data[field_name(situation, name)] for name in changeable(model)}
            if given := {name: value for name, value in values.items() if value is not None}:
                yield situation.key, ModelChanges(**given)

    def _event_fields(self, row: dict[str, Any]) -> dict[str, forms.Field]:
        is_route = self.context.source.is_route
        frequency_label = _("Frequency per km") if is_route else _("Frequency")
        fields: dict[str, forms.Field] = {
            "name": text_field(Event, "name", label=_("Name")),
            "frequency": number_field(Event, "frequency", PER_YEAR, label=frequency_label),
            "day_percent": number_field(Event, "day_percent", PERCENT, label=_("Share by day, if not even")),
            "table": TableField(label=_("Lethality by distance")),
            "sector_deg": number_field(Event, "sector_deg", DEGREES, label=_("Width, if not all round")),
            "directions": DirectionsField(
                label=_("Chance of each direction"),
                help_text=_("In percent, clockwise from north: where the effect goes, not where the wind comes from."),
                required=False,
            ),
        }
        if not is_route:
            fields["x"] = number_field(Event, "x", RD_X, label=_("RD x, if not at the centre"))
            fields["y"] = number_field(Event, "y", RD_Y, label=_("RD y"))
        return fields | {"situations": PresenceField(self.context.situations, row.get("presence", EXISTING))}

    def _events(self) -> Iterator[Event]:
        for key, row in self.cleaned_rows("events").items():
            event = Event(presence=row.pop("situations"), **row)
            self.clean_part(event, f"events-{key}-", {"outdoor": "table", "indoor": "table"})
            yield event

    def clean(self) -> None:
        if self.errors:
            return
        from_lpg, day_percent = self.cleaned_data.get("from_lpg", False), self.cleaned_data.get("day_percent")
        self.cleaned_input = self.start.replace(from_lpg=from_lpg, day_percent=day_percent, events=list(self._events()))
        if self.model:
            self.cleaned_input = self.cleaned_input.replace(from_model=True, changes=dict(self._changes(self.model)))
        elif not (self.cleaned_input.events or from_lpg):
            self.add_error(None, gettext("Give at least one event."))
        for situation in () if self.errors else self.context.situations:
            try:
                run_input_of(self.context, self.cleaned_input, situation)
            except InputError as error:
                self.refuse(field_name(situation, error.field) if self.model else "from_lpg", error)
                break
