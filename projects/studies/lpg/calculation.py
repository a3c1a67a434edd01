"""From what was entered to the calculation."""

from dataclasses import dataclass

from calculations.checks import InputError, gettext_noop
from calculations.lpg import steps
from projects.dossiers.models import Situation
from projects.dossiers.presence import exists_in
from projects.studies.lpg.inputs import LpgInput, Station
from projects.studies.lpg.measuring import objects_from
from projects.studies.method import StudyContext


@dataclass(frozen=True)
class Calculation:
    situation: Situation
    entered: Station
    station: steps.Station
    periods: list[steps.Period]
    objects: list[steps.Object]
    result: steps.Result


def station_of(context: StudyContext, entered: Station) -> steps.Station:
    site = entered.replace(**entered.worst_values()).to_dataclass(steps.Site)
    factor = context.region.reference("lpg_coating").value if entered.coating else 1
    return steps.Station(entered.throughput_m3, site, factor)


def calculate(context: StudyContext, data: LpgInput, situation: Situation) -> Calculation:
    entered = data.station_in(situation)
    station = station_of(context, entered)
    periods = [
        steps.Period(row.name, share) for row, share in zip(data.periods, data.period_shares(situation), strict=True)
    ]
    rows = data.objects
    # Input that comes straight from a form or a file is not measured yet.
    if data.from_map and "map" in data.model_fields_set:
        if not data.map:
            raise InputError("from_map", gettext_noop("Place the source on the map first."))
        rows = rows + objects_from(data.map, data.periods)
    objects = [row.for_steps() for row in rows if exists_in(row.presence, situation)]
    return Calculation(situation, entered, station, periods, objects, steps.assess(station, periods, objects))
