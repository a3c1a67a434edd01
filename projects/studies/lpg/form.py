from collections.abc import Iterator
from typing import Any

from django import forms
from django.utils.text import format_lazy
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations.checks import InputError
from calculations.lpg import steps, tables
from projects.common import formats
from projects.common.forms import Section
from projects.common.quantities import FACTOR, M3_PER_YEAR, METRES, PERCENT, PERSONS
from projects.dossiers.models import Situation
from projects.dossiers.presence import EXISTING, PresenceField
from projects.studies.form_fields import number_field, text_field
from projects.studies.lpg import labels
from projects.studies.lpg.calculation import calculate, station_of
from projects.studies.lpg.inputs import MAX_OBJECTS, LpgInput, Object, Period, Station, StationChanges
from projects.studies.method import StudyForm

_LENGTHS = [*(f"{name}_m" for name in steps.NEIGHBOURS), "building_height_m"]
_STATION_SECTIONS = [
    Section(_("The station"), ["throughput_m3", "parking", "coating"]),
    Section(
        _("Distances to the fill point"),
        ["absent", *_LENGTHS, "building_fire_resistant", "fire_situation", "situation_reason"],
        _(
            "They decide the chance that a fire reaches the tanker. Leave empty what you do not know: it then counts "
            "as the worst case."
        ),
    ),
]


class _StationFields(StudyForm[LpgInput]):
    asked_when = {"situation_reason": ("fire_situation", [str(number) for number in tables.FIRE_CHANCES])}

    def add_station(self, station: Station) -> None:
        by_hand = gettext("Set by hand: %(number)s")
        numbers = [(number, by_hand % {"number": number}) for number in tables.FIRE_CHANCES]
        throughput_hint = _("The most that the permit allows.")
        fields: dict[str, forms.Field] = {
            "throughput_m3": number_field(Station, "throughput_m3", M3_PER_YEAR, help_text=throughput_hint),
            "parking": forms.ChoiceField(choices=list(labels.PARKING.items()), widget=forms.RadioSelect),
            **{name: number_field(Station, name, METRES) for name in _LENGTHS},
            "absent": forms.MultipleChoiceField(
                choices=list(labels.NEIGHBOURS.items()), widget=forms.CheckboxSelectMultiple, required=False
            ),
            "building_fire_resistant": forms.BooleanField(required=False),
            "fire_situation": forms.TypedChoiceField(
                choices=[("", gettext("Derived from the distances")), *numbers],
                coerce=int,
                empty_value=None,
                required=False,
                help_text=_("1 is the worst and 6 the best."),
            ),
            "situation_reason": text_field(Station, "situation_reason", required=True),
            "coating": forms.BooleanField(
                required=False,
                help_text=format_lazy("{} {}.", labels.COATING_WARNING, self.context.region.reference("lpg_coating")),
            ),
        }
        for name, field in fields.items():
            field.label, field.initial = labels.STATION_LABELS[name], getattr(station, name)
        self.fields.update(fields)

    def cleaned_station(self) -> Station:
        entered = {name: self.cleaned_data[name] for name in Station.model_fields}
        entered["absent"] = [name for name in steps.NEIGHBOURS if name in entered["absent"]]
        for name in entered["absent"]:
            if entered[f"{name}_m"] is not None:
                self.add_error(f"{name}_m", gettext("This is ticked as not there. Remove the tick or the distance."))
        station = Station.model_validate(entered)
        try:
            station_of(self.context, station)
        except InputError as error:
            self.refuse(error.field, error)
        return station


class StationForm(_StationFields):
    """The station in the plan or in an alternative. Only what differs is kept, so the rest follows later changes."""

    sections = _STATION_SECTIONS

    def __init__(self, *args: Any, situation: Situation) -> None:
        self.situation = situation
        super().__init__(*args)

    def prepare(self) -> None:
        self.add_station(self.start.station_in(self.situation))

    def clean(self) -> None:
        if not self.errors:
            inherited = self.start.inherited_station(self.situation)
            differing = {name: value for name, value in self.cleaned_station() if value != getattr(inherited, name)}
            changes = {self.situation.key: StationChanges.model_validate(differing)}
            self.cleaned_input = self.start.replace(changes=self.start.changes | changes)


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
        self.add_station(self.start.station)
        if self.start.from_source:  # What was assumed must not pass for the planner's answer.
            self.initial["reservoir_is_far"] = self.initial["parking"] = None
        if not self.context.is_try:
            hint = _("grisk then measures the shares in the zones. Type below only what is not on the map.")
            self.fields["from_map"] = self.map_field(_("Count the population on the map"), hint)
        add_period, add_object = gettext("Add a period"), gettext("Add an object")
        periods = [dict(period) for period in self.start.periods]
        self.add_rows("periods", gettext("Period"), add_period, steps.MAX_PERIODS, self._period_fields, periods)
        by_period = (f"periods-{key}-counts_as" for key in self.lists["periods"].keys)
        self.asked_when = {**self.asked_when, **dict.fromkeys(by_period, ("from_map", ["True"]))}
        rows = [self._flat(row) for row in self.start.objects] or ([] if self.start.from_map else [{}])
        self.add_rows("objects", gettext("Object"), add_object, MAX_OBJECTS, self._object_fields, rows)

    def _period_fields(self, row: dict[str, Any]) -> dict[str, forms.Field]:
        fields: dict[str, forms.Field] = {
            "name": text_field(Period, "name", label=_("Name")),
            "percent": number_field(Period, "percent", PERCENT, label=_("Share of the time")),
        }
        if not self.context.is_try:
            choices = list(labels.COUNTS_AS.items())
            fields["counts_as"] = forms.ChoiceField(label=_("From the map, take"), choices=choices)
        return fields

    def _not_asked(self, name: str) -> Any:
        is_kept = name.endswith("counts_as") and self[name].data in labels.COUNTS_AS
        return self[name].data if is_kept else super()._not_asked(name)

    @staticmethod
    def _flat(row: Object) -> dict[str, Any]:
        persons = {f"persons{key}": value for key, value in enumerate(row.persons)}
        return dict(row) | persons | {f"zone{zone}": share or None for zone, share in enumerate(row.zones)}

    def _object_fields(self, row: dict[str, Any]) -> dict[str, forms.Field]:
        fields: dict[str, forms.Field] = {"name": text_field(Object, "name", label=_("Name"))}
        for number, key in enumerate(self.lists["periods"].keys, 1):
            name = f"periods-{key}-name"
            period = (self.data.get(name) if self.is_bound else self.fields[name].initial) or ""
            label = gettext("Persons: %(period)s") % {"period": period[:30] or gettext("Period") + f" {number}"}
            # A period that is left blank asks for nothing.
            is_asked = not self.is_bound or bool(period or self.data.get(f"periods-{key}-percent"))
            fields[f"persons{key}"] = number_field(Object, "persons", PERSONS, label=label, required=is_asked)
        for zone, name in enumerate(labels.ZONE_NAMES):
            label = gettext("Share in %(zone)s") % {"zone": name}
            fields[f"zone{zone}"] = number_field(Object, "zones", PERCENT, label=label, required=False)
        fields["factor"] = number_field(Object, "factor", FACTOR, label=_("Residence factor"))
        fields["factor"].widget.attrs["placeholder"] = "1"
        fields["situations"] = PresenceField(self.context.situations, row.get("presence", EXISTING))
        return fields

    def layout(self) -> Any:
        factors = (self.context.region.reference(f"residence_{use}") for use in ("dwellings", "offices", "stadiums"))
        known = "; ".join(f"{factor.name}: {formats.exact(factor.value)}" for factor in factors)
        for section in super().layout():
            if section["rows"] == "objects":
                mapped = gettext("What is on the map is counted already. Add only what is missing there.")
                section["intro"] = f"{mapped if self.start.from_map else section['intro']}\n{known}."
            yield section

    def _objects(self, period_keys: list[int]) -> Iterator[Object]:
        for key, row in self.cleaned_rows("objects").items():
            zones = [row[f"zone{zone}"] for zone in range(3)]
            if zones == [None] * 3:
                self.add_error(f"objects-{key}-zone0", gettext("Give the share in at least one zone."))
            entered = Object(
                name=row["name"],
                persons=[row[f"persons{period}"] for period in period_keys],
                zones=[share or 0 for share in zones],
                factor=row["factor"],
                presence=row["situations"],
            )
            self.clean_part(entered, f"objects-{key}-", {"zones": "zone0"})
            yield entered

    def clean(self) -> None:
        if self.errors:
            return
        periods = self.cleaned_rows("periods")
        self.cleaned_input = LpgInput(
            reservoir_is_far=self.cleaned_data["reservoir_is_far"],
            station=self.cleaned_station(),
            changes=self.start.changes,
            unloading=self.start.unloading,
            from_map=self.cleaned_data.get("from_map", False),
            periods=[
                Period.model_validate({"counts_as": "night" if index == 1 else "day"} | row)
                for index, row in enumerate(periods.values())
            ],
            objects=list(self._objects(list(periods))),
        )
        try:
            for situation in () if self.errors else self.context.situations:
                calculate(self.context, self.cleaned_input, situation)
        except InputError as error:
            on_periods = error.field == "periods" and periods
            self.refuse(f"periods-{max(periods)}-percent" if on_periods else error.field, error)
