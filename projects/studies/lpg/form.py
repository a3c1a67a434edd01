from typing import Any

from django import forms
from django.utils.text import format_lazy
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations.checks import InputError
from calculations.lpg import steps, tables
from projects.common import formats
from projects.common.descriptions import LabelledPairs
from projects.common.forms import Section
from projects.common.quantities import FACTOR, M3_PER_YEAR, METRES, PERCENT, PERSONS, NumberField
from projects.common.rows import Document
from projects.dossiers.models import Situation
from projects.dossiers.presence import EXISTING, PresenceField
from projects.studies.lpg import words, working
from projects.studies.lpg.words import STATION_LABELS
from projects.studies.method import StudyContext, StudyForm

MAX_OBJECTS = 200

_STATION_SECTIONS = [
    Section(_("The station"), ["throughput_m3", "parking", "coating"]),
    Section(
        _("Distances to the fill point"),
        ["absent", *working.SITE_FIELDS[1:], "situation_reason"],
        _(
            "They decide the chance that a fire reaches the tanker. Leave empty what you do not know: it then counts "
            "as the worst case."
        ),
    ),
]


class _StationFields(StudyForm):
    asked_when = {"situation_reason": ("fire_situation", [str(number) for number in tables.FIRE_CHANCES])}

    def add_station(self, entered: Document) -> None:
        numbers = [(number, gettext("Set by hand: %(number)s") % {"number": number}) for number in range(1, 7)]
        fields: dict[str, forms.Field] = {
            "throughput_m3": NumberField(M3_PER_YEAR, help_text=_("The most that the permit allows.")),
            "parking": forms.ChoiceField(choices=list(words.PARKING.items()), widget=forms.RadioSelect),
            **{name: NumberField(METRES, required=False) for name in (*working.DISTANCES, "building_height_m")},
            "absent": forms.MultipleChoiceField(
                choices=list(words.NEIGHBOURS.items()), widget=forms.CheckboxSelectMultiple, required=False
            ),
            "building_fire_resistant": forms.BooleanField(required=False),
            "fire_situation": forms.TypedChoiceField(
                choices=[("", gettext("Derived from the distances")), *numbers],
                coerce=int,
                empty_value=None,
                required=False,
                help_text=_("1 is the worst and 6 the best."),
            ),
            "situation_reason": forms.CharField(max_length=500),
            "coating": forms.BooleanField(
                required=False,
                help_text=format_lazy("{} {}.", words.COATING_WARNING, self.context.region.reference("lpg_coating")),
            ),
        }
        for name, field in fields.items():
            field.label, field.initial = STATION_LABELS[name], entered.get(name)
        self.fields.update(fields)

    def cleaned_station(self) -> Document:
        entered = {name: self.cleaned_data[name] for name in working.STATION_FIELDS}
        entered["absent"] = [name for name in steps.NEIGHBOURS if name in entered["absent"]]
        for name in entered["absent"]:
            if entered[f"{name}_m"] is not None:
                self.add_error(f"{name}_m", gettext("This is ticked as not there. Remove the tick or the distance."))
        try:
            working.station_of(self.context, entered)
        except InputError as error:
            self.refuse(error.field, error)
        return entered


class StationForm(_StationFields):
    """The station in the plan or in an alternative. Only what differs is kept, so the rest follows later changes."""

    sections = _STATION_SECTIONS

    def __init__(
        self, data: Any, context: StudyContext, start: Document, stored: LabelledPairs, situation: Situation
    ) -> None:
        self.situation = situation
        super().__init__(data, context, start, stored)

    def prepare(self) -> None:
        self.add_station(working.entered_station(self.start, self.situation))

    def clean(self) -> None:
        if not self.errors:
            inherited = working.inherited_station(self.start, self.situation)
            own = {name: value for name, value in self.cleaned_station().items() if value != inherited.get(name)}
            self.document = self.start | {"changes": self.start["changes"] | {self.situation.key: own}}


class LpgForm(_StationFields):
    sections = [
        Section(_("Do the steps hold here?"), ["reservoir_is_far"]),
        Section("", ["from_map"]),
        *_STATION_SECTIONS,
        Section(_("Periods"), [], _("Parts of the time in which different numbers of people are present."), "periods"),
        Section(
            _("People within 150 m of the fill point"),
            [],
            _("Give each building or site, and how much of it lies in each zone. The rest does not count."),
            "objects",
        ),
    ]

    reservoir_is_far = forms.TypedChoiceField(
        label=_("Does the underground reservoir lie far from the fill point, with more people near it?"),
        help_text=_("The steps count only a BLEVE of the tanker at the fill point. There is no rule for what is far."),
        choices=[(False, _("No")), (True, _("Yes"))],
        coerce=lambda answer: answer == "True",
        widget=forms.RadioSelect({"class": "inline"}),
    )

    def prepare(self) -> None:
        self.add_station(self.start["station"])
        if not self.context.is_try:
            hint = _("grisk then measures the shares in the zones. Type below only what is not on the map.")
            self.fields["from_map"] = self.map_field(_("Count the population on the map"), hint)
        add_period, add_object = gettext("Add a period"), gettext("Add an object")
        self.add_rows(
            "periods", gettext("Period"), add_period, steps.MAX_PERIODS, self._period_fields, self.start["periods"]
        )
        by_period = (f"periods-{key}-counts_as" for key in self.lists["periods"].keys)
        self.asked_when = {**self.asked_when, **dict.fromkeys(by_period, ("from_map", ["True"]))}
        rows = [self._flat(row) for row in self.start["objects"]] or ([] if self.start.get("from_map") else [{}])
        self.add_rows("objects", gettext("Object"), add_object, MAX_OBJECTS, self._object_fields, rows)

    def _period_fields(self, row: Document) -> dict[str, forms.Field]:
        fields: dict[str, forms.Field] = {
            "name": forms.CharField(label=_("Name"), max_length=30),
            "percent": NumberField(PERCENT, label=_("Share of the time")),
        }
        if not self.context.is_try:
            fields["counts_as"] = forms.ChoiceField(
                label=_("From the map, take"), choices=list(words.COUNTS_AS.items())
            )
        return fields

    def _not_asked(self, name: str) -> Any:
        return (
            self[name].data
            if name.endswith("counts_as") and self[name].data in words.COUNTS_AS
            else super()._not_asked(name)
        )

    @staticmethod
    def _flat(row: Document) -> Document:
        persons = {f"persons{key}": value for key, value in enumerate(row["persons"])}
        return row | persons | {f"zone{zone}": share or None for zone, share in enumerate(row["zones"])}

    def _object_fields(self, row: Document) -> dict[str, forms.Field]:
        fields: dict[str, forms.Field] = {"name": forms.CharField(label=_("Name"), max_length=60)}
        for number, key in enumerate(self.lists["periods"].keys, 1):
            name = f"periods-{key}-name"
            period = (self.data.get(name) if self.is_bound else self.fields[name].initial) or ""
            label = gettext("Persons: %(period)s") % {"period": period[:30] or gettext("Period") + f" {number}"}
            # A period that is left blank asks for nothing.
            is_asked = not self.is_bound or bool(period or self.data.get(f"periods-{key}-percent"))
            fields[f"persons{key}"] = NumberField(PERSONS, label=label, required=is_asked)
        for zone, name in enumerate(words.ZONE_NAMES):
            label = gettext("Share in %(zone)s") % {"zone": name}
            fields[f"zone{zone}"] = NumberField(PERCENT, label=label, required=False)
        fields["factor"] = NumberField(FACTOR.between(1, steps.MAX_FACTOR), label=_("Residence factor"), required=False)
        fields["factor"].widget.attrs["placeholder"] = "1"
        fields["situations"] = PresenceField(self.context.situations, row.get("presence", EXISTING))
        return fields

    def layout(self) -> Any:
        factors = (self.context.region.reference(f"residence_{use}") for use in ("dwellings", "offices", "stadiums"))
        known = "; ".join(f"{each.name}: {formats.exact(each.value)}" for each in factors)
        for section in super().layout():
            if section["rows"] == "objects":
                mapped = gettext("What is on the map is counted already. Add only what is missing there.")
                section["intro"] = f"{mapped if self.start.get('from_map') else section['intro']}\n{known}."
            yield section

    def _objects(self, period_keys: list[int]) -> list[Document]:
        objects = []
        for key, row in self.cleaned_rows("objects").items():
            found = {
                "name": row["name"],
                "persons": [row[f"persons{period}"] for period in period_keys],
                "zones": [row[f"zone{zone}"] or 0 for zone in range(3)],
                "factor": row["factor"],
                "presence": row["situations"],
            }
            if all(row[f"zone{zone}"] is None for zone in range(3)):
                self.add_error(f"objects-{key}-zone0", gettext("Give the share in at least one zone."))
            try:
                working.object_of(found)
            except InputError as error:
                self.refuse(f"objects-{key}-zone0", error)
            objects.append(found)
        return objects

    def clean(self) -> None:
        if self.errors:
            return
        periods = self.cleaned_rows("periods")
        self.document = {
            "reservoir_is_far": self.cleaned_data["reservoir_is_far"],
            "station": self.cleaned_station(),
            "changes": self.start["changes"],
            "from_map": self.cleaned_data.get("from_map", False),
            "periods": [
                {"counts_as": "night" if index == 1 else "day"} | row for index, row in enumerate(periods.values())
            ],
            "objects": self._objects(list(periods)),
        }
        try:
            for situation in () if self.errors else self.context.situations:
                working.work(self.context, self.document, situation)
        except InputError as error:
            on_periods = error.field == "periods" and periods
            self.refuse(f"periods-{max(periods)}-percent" if on_periods else error.field, error)
