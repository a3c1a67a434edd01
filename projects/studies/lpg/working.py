"""From what was entered to the calculation.

The document holds `reservoir_is_far`, `station` (the baseline's, with the keys of STATION_FIELDS), `changes` (what
differs in the station, by situation key), `periods`, `objects` and `from_map`. Shares are in percent.
"""

from dataclasses import dataclass

from calculations.checks import InputError, gettext_noop
from calculations.lpg import steps
from projects.common.rows import Document
from projects.dossiers.models import Situation
from projects.dossiers.presence import exists_in
from projects.studies.lpg.measuring import objects_from
from projects.studies.method import Setting

DISTANCES = tuple(f"{name}_m" for name in steps.NEIGHBOURS)
SITE_FIELDS = ("parking", *DISTANCES, "building_height_m", "building_fire_resistant", "fire_situation")
STATION_FIELDS = ("throughput_m3", *SITE_FIELDS, "situation_reason", "coating")


@dataclass(frozen=True)
class Working:
    situation: Situation
    entered: Document  # the station
    station: steps.Station
    periods: list[steps.Period]
    objects: list[steps.Object]
    result: steps.Result


def inherited_station(data: Document, situation: Situation) -> Document:
    """The plan starts from the baseline's station, and an alternative from the plan's."""
    return data["station"] | (data["changes"].get("plan", {}) if situation.is_alternative else {})


def entered_station(data: Document, situation: Situation) -> Document:
    return inherited_station(data, situation) | data["changes"].get(situation.key, {})


def station_of(setting: Setting, entered: Document) -> steps.Station:
    factor = setting.region.reference("lpg_coating").value if entered["coating"] else 1
    return steps.Station(entered["throughput_m3"], steps.Site(**{name: entered[name] for name in SITE_FIELDS}), factor)


def object_of(row: Document) -> steps.Object:
    return steps.Object(row["name"], row["persons"], [share / 100 for share in row["zones"]], row["factor"] or 1)


def work(setting: Setting, data: Document, situation: Situation) -> Working:
    entered = entered_station(data, situation)
    station = station_of(setting, entered)
    periods = [steps.Period(row["name"], row["percent"] / 100) for row in data["periods"]]
    rows = data["objects"]
    if data.get("from_map") and "map" in data:
        if not data["map"]:
            raise InputError("from_map", gettext_noop("Place the source on the map first."))
        rows = rows + objects_from(data["map"], data["periods"])
    objects = [object_of(row) for row in rows if exists_in(row["presence"], situation)]
    return Working(situation, entered, station, periods, objects, steps.assess(station, periods, objects))
