"""What is entered for the LPG steps. Shares are in percent."""

from typing import Annotated, Any

from pydantic import AfterValidator, ValidationInfo

from calculations.checks import InputError, OneOf, gettext_noop
from calculations.lpg import steps
from projects.dossiers.models import Situation
from projects.studies.input_types import UNSIGNED, Items, Measured, Percent, SituationKeys, SomeOf, Text
from projects.studies.inputs import MapData, StudyInput, StudyModel, StudyRow

MAX_OBJECTS = 200
WORST_PARKING = "other"
WORST_HEIGHT_M = 10  # Table 2a gives the longest test distance from this height on.


class Station(StudyModel, steps.Layout):  # type: ignore[misc]
    throughput_m3: steps.Throughput
    # These neighbours are not there. Any other distance that is left empty is unknown, and takes the worst value.
    # Release 0.1.0 stored no such list, and read every empty distance as not there. None stands for that.
    absent: Annotated[list[str], SomeOf(steps.NEIGHBOURS)] | None = None
    situation_reason: Annotated[str, Text(500, blank=True)] = ""
    coating: bool = False

    def empty_distances(self) -> list[str]:
        """Return the neighbours that have no distance, and that are not said to be absent."""
        absent = self.absent or ()
        return [name for name in steps.NEIGHBOURS if getattr(self, f"{name}_m") is None and name not in absent]

    def worst_values(self) -> dict[str, float]:
        """Return the value that each unknown field takes."""
        worst = {} if self.absent is None else {f"{name}_m": 0.0 for name in self.empty_distances()}
        if self.building_height_m is None and (self.building_m is not None or "building_m" in worst):
            worst["building_height_m"] = WORST_HEIGHT_M
        return worst


class StationChanges(Station):  # type: ignore[misc]
    """What differs in one situation. Only the fields that were given count."""

    throughput_m3: steps.Throughput = None  # type: ignore[assignment]
    parking: steps.Parking = None  # type: ignore[assignment]

    def has_default(self, name: str) -> bool:
        return name not in self.model_fields_set


class Period(StudyModel):
    name: Annotated[str, Text(30), UNSIGNED]
    percent: Percent
    counts_as: Annotated[str, OneOf(("day", "night"))] | None = None  # It takes these persons from the map.


class Object(StudyRow):
    persons: Annotated[list[steps.PersonCount], Items(0, steps.MAX_PERIODS)]
    zones: Annotated[list[Percent], Items(3, 3)]
    factor: steps.Factor | None = None

    def clean(self) -> None:
        self.for_steps()

    def for_steps(self) -> steps.Object:
        return steps.Object(self.name, self.persons, [share / 100 for share in self.zones], self.factor or 1)


class ObjectOnMap(Object):
    """Its persons are those by day and at night."""

    use: str


class Measurements(MapData):
    objects: list[ObjectOnMap]


def _fits_periods(row: Object, info: ValidationInfo) -> Object:
    if info.context and len(row.persons) != len(info.data.get("periods", ())):
        raise InputError("persons", gettext_noop("Give one number for each period."))
    return row


class LpgInput(StudyInput):
    reservoir_is_far: bool
    station: Station  # This is the baseline's.
    changes: Annotated[dict[str, StationChanges], SituationKeys(without="baseline")] = {}
    periods: Annotated[list[Period], Items(1, steps.MAX_PERIODS)]
    # An alternative that is made from an option adds an object, also to a full form.
    objects: Annotated[list[Annotated[Object, AfterValidator(_fits_periods)]], Items(0, 2 * MAX_OBJECTS)] = []
    # In these situations the tanker unloads only by day, or only at night.
    unloading: Annotated[dict[str, Annotated[str, OneOf(("day", "night"))]], SituationKeys(without="baseline")] = {}
    from_map: bool = False
    from_source: bool = False  # Nobody has filled in the form, so the parking and the reservoir are assumed.
    map: Measured[Measurements] = None

    @property
    def follows_source(self) -> bool:
        return self.from_source

    @property
    def adds_to_source(self) -> bool:
        return not self.from_source or bool(self.changes or self.objects)

    def answers(self) -> dict[str, Any]:
        """What was assumed must not pass for the planner's answer."""
        given = super().answers()
        if given.pop("from_source", False):
            given["reservoir_is_far"] = given["station"]["parking"] = None
        return given

    def changes_in(self, key: str) -> dict[str, Any]:
        return self.changes[key].to_json() if key in self.changes else {}

    def inherited_station(self, situation: Situation) -> Station:
        """The plan starts from the baseline's station, and an alternative from the plan's."""
        return self.station.replace(**self.changes_in("plan")) if situation.is_alternative else self.station

    def station_in(self, situation: Situation) -> Station:
        return self.inherited_station(situation).replace(**self.changes_in(situation.key))

    def period_shares(self, situation: Situation) -> list[float]:
        """Give the share of the unloadings that falls in each period."""
        only = self.unloading.get(situation.key)
        allowed = [period.percent if period.counts_as == only else 0 for period in self.periods]
        if only and sum(allowed):
            return [percent / sum(allowed) for percent in allowed]
        return [period.percent / 100 for period in self.periods]

    def signed_values(self) -> dict[str, Any]:
        """Stored checksums hold the plan's changes without the plan's key."""
        values = super().signed_values()
        return values | ({"changes": values["changes"]["plan"]} if "changes" in values else {})
