"""From what was entered to the calculation.

The document holds `reservoir_is_far`, `station` (the baseline's, with the keys of STATION_FIELDS), `changes` (what
differs in the station, by situation key), `periods`, `objects` and `from_map`. Shares are in percent.

A station's `absent` lists the neighbours that are not there. Any other distance that is left empty is unknown, and
takes the worst value. Release 0.1.0 stored no `absent`, and read every empty distance as not there.
"""

from dataclasses import dataclass

from calculations.checks import InputError, gettext_noop
from calculations.lpg import steps
from projects.common.rows import Document
from projects.dossiers.models import Situation
from projects.dossiers.presence import exists_in
from projects.studies.lpg.measuring import objects_from
from projects.studies.method import StudyContext

DISTANCES = tuple(f"{name}_m" for name in steps.NEIGHBOURS)
SITE_FIELDS = ("parking", *DISTANCES, "building_height_m", "building_fire_resistant", "fire_situation")
STATION_FIELDS = ("throughput_m3", *SITE_FIELDS, "absent", "situation_reason", "coating")
WORST_HEIGHT_M = 10  # Table 2a gives the longest test distance from this height on.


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


def empty_distances(entered: Document) -> list[str]:
    """The neighbours that have no distance, and that are not said to be absent."""
    absent = entered.get("absent") or ()
    return [name for name in steps.NEIGHBOURS if entered[f"{name}_m"] is None and name not in absent]


def worst_values(entered: Document) -> Document:
    """The value that each unknown field takes."""
    worst: Document = {f"{name}_m": 0.0 for name in empty_distances(entered)} if "absent" in entered else {}
    has_building = entered["building_m"] is not None or "building_m" in worst
    return worst | (
        {"building_height_m": WORST_HEIGHT_M} if has_building and entered["building_height_m"] is None else {}
    )


def station_of(context: StudyContext, entered: Document) -> steps.Station:
    entered = entered | worst_values(entered)
    factor = context.region.reference("lpg_coating").value if entered["coating"] else 1
    return steps.Station(entered["throughput_m3"], steps.Site(**{name: entered[name] for name in SITE_FIELDS}), factor)


def object_of(row: Document) -> steps.Object:
    return steps.Object(row["name"], row["persons"], [share / 100 for share in row["zones"]], row["factor"] or 1)


def work(context: StudyContext, data: Document, situation: Situation) -> Working:
    entered = entered_station(data, situation)
    station = station_of(context, entered)
    periods = [steps.Period(row["name"], row["percent"] / 100) for row in data["periods"]]
    rows = data["objects"]
    if data.get("from_map") and "map" in data:
        if not data["map"]:
            raise InputError("from_map", gettext_noop("Place the source on the map first."))
        rows = rows + objects_from(data["map"], data["periods"])
    objects = [object_of(row) for row in rows if exists_in(row["presence"], situation)]
    return Working(situation, entered, station, periods, objects, steps.assess(station, periods, objects))
