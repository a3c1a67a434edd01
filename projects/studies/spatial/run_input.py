"""From what was entered to the input of a run."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from django.utils.translation import gettext as _
from shapely.geometry.base import BaseGeometry

from calculations.checks import InputError, gettext_noop
from calculations.lpg import steps, tables
from calculations.spatial.events import Accidents, Period
from calculations.spatial.outcomes import Outcomes
from projects.common import formats
from projects.common.descriptions import checksum
from projects.dossiers.models import Situation
from projects.dossiers.presence import EXISTING, exists_in
from projects.regions.models import Region
from projects.sources.models import Source
from projects.studies.lpg.calculation import station_of
from projects.studies.lpg.method import LpgSteps
from projects.studies.method import StudyContext
from projects.studies.models import SpatialResult
from projects.studies.spatial.inputs import Event, SpatialInput
from projects.surroundings import summary

ENGINE_VERSION = 1  # Raise it when a change of the calculation must make stored results stale.
PERIOD_REFERENCES = ("day_share", "outdoors_day", "outdoors_night")
# Stored checksums hold these fields also while they are empty. Any other counts only once it leaves its default.
_ALWAYS_COUNTED = dict.fromkeys(("sector_deg", "directions", "day_percent", "x", "y"))


def periods_of(region: Region) -> list[Period]:
    day, by_day, at_night = (region.reference(key).value / 100 for key in PERIOD_REFERENCES)
    return [Period("day", day, by_day), Period("night", 1 - day, at_night)]


def _lpg_events(context: StudyContext, data: SpatialInput, situation: Situation) -> list[Event]:
    entered = LpgSteps().load(context)
    if not entered or entered.reservoir_is_far:
        raise InputError("from_lpg", gettext_noop("The LPG steps are not filled in, or do not hold for this station."))
    frequencies = steps.bleve_frequencies(station_of(context, entered.station_in(situation)))
    return [
        Event(
            name="BLEVE, " + _("Tanker %(share)s full") % {"share": formats.percent(filling.percent)},
            frequency=frequency,
            table=[[filling.radius, 1, 1]],
            day_percent=data.day_percent,
            presence=list(EXISTING),
        )
        for filling, frequency in zip(tables.FILLINGS, frequencies, strict=True)
    ]


def events_in(context: StudyContext, data: SpatialInput, situation: Situation) -> list[Event]:
    entered = [event for event in data.events if exists_in(event.presence, situation)]
    return (_lpg_events(context, data, situation) if data.from_lpg else []) + entered


def place_of(source: Source) -> BaseGeometry:
    if (place := source.origin_of_distances) is None:
        raise InputError("", gettext_noop("Place the source on the map first."))
    if isinstance(place, shapely.MultiLineString):
        place = shapely.line_merge(place)
        if not isinstance(place, shapely.LineString):
            raise InputError("", gettext_noop("The route must be one unbroken line. Draw the part around the plan."))
    return place


@dataclass(frozen=True)
class RunInput:
    """The input of one run: a source and its events in one situation."""

    source: Source
    situation: Situation
    events: list[Event]

    @cached_property
    def accidents(self) -> Accidents:
        place = place_of(self.source)
        return Accidents([event.at(place) for event in self.events], periods_of(self.source.project.region))

    @cached_property
    def events_checksum(self) -> str:
        source = self.source
        figures = [
            _ALWAYS_COUNTED | event.model_dump(exclude={"name", "presence"}, exclude_defaults=True)
            for event in self.events
        ]
        place = [source.x, source.y, source.shape_checksum, source.kind]
        return checksum([ENGINE_VERSION, figures, place, periods_of(source.project.region)])

    @cached_property
    def checksum(self) -> str:
        people = summary.identity(summary.summary_of(self.source.project), self.situation)
        return checksum([self.events_checksum, people])

    def result(self) -> SpatialResult | None:
        return self.source.spatial_results.filter(checksum=self.checksum).first()

    def outcomes(self, result: SpatialResult) -> Outcomes:
        deaths = np.frombuffer(result.deaths, "<f8").reshape(self.accidents.shape)
        return Outcomes(self.source.kind, self.accidents, deaths, deadliest_tie=True)


def run_input_of(context: StudyContext, data: SpatialInput, situation: Situation) -> RunInput:
    return RunInput(context.source, situation, events_in(context, data, situation))
