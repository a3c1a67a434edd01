"""From what was entered to the input of a run."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely
from django.utils.functional import cached_property
from django.utils.translation import gettext as _
from shapely.geometry.base import BaseGeometry
from shapely.ops import substring

from calculations.checks import InputError, gettext_noop
from calculations.lpg import steps, tables
from calculations.spatial.events import Accidents, Period
from calculations.spatial.outcomes import Outcomes
from projects.common import formats
from projects.common.descriptions import checksum
from projects.dossiers.models import Situation
from projects.dossiers.presence import EXISTING, exists_in
from projects.regions.models import Region
from projects.regions.vocabulary import ScenarioType
from projects.sources.models import Source
from projects.sources.tracks import one_track
from projects.studies.lpg.calculation import station_of
from projects.studies.lpg.method import LpgSteps
from projects.studies.method import StudyContext
from projects.studies.models import SpatialResult
from projects.studies.spatial.inputs import Event, SpatialInput
from projects.studies.spatial.modelled import Modelled, ModelledEvent, model_of, modelled
from projects.surroundings import summary
from projects.surroundings.project_map import ProjectMap

ENGINE_VERSION = 1  # Raise it when a change of the calculation must make stored results stale.
BEYOND_THE_PLAN_M = 1000  # So far each way along a route lies a kilometre that takes in the plan.
WHOLE_ROUTE_M = 5000  # A modelled route up to this length is calculated whole while no plan is drawn.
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


@lru_cache(maxsize=16)
def _joined(wkb: bytes) -> BaseGeometry:
    return one_track(shapely.from_wkb(wkb), None)


@lru_cache(maxsize=16)
def _modelled_accidents(model: Modelled, wkb: bytes, periods: tuple[Period, ...]) -> Accidents:
    place = shapely.from_wkb(wkb)
    return Accidents([event.at(place) for event in model.events], periods, model.result.width_m)


def _part_around(route: BaseGeometry, plan: Sequence[BaseGeometry]) -> tuple[float, float]:
    """Give the metres along the route between which it is calculated, rounded so that a small move changes nothing."""
    if not len(plan):
        if route.length > WHOLE_ROUTE_M:
            raise InputError("", gettext_noop("Draw the plan first. A long route is calculated only around the plan."))
        return 0, route.length
    along = shapely.line_locate_point(route, shapely.points(shapely.get_coordinates(shapely.envelope(plan))))  # type: ignore[call-overload]
    start, end = math.floor(along.min() / 100) * 100, math.ceil(along.max() / 100) * 100
    return max(start - BEYOND_THE_PLAN_M, 0), min(end + BEYOND_THE_PLAN_M, route.length)


@dataclass(frozen=True)
class RunInput:
    """The input of one run: a source and its events in one situation."""

    source: Source
    situation: Situation
    events: Sequence[Event | ModelledEvent]
    model: Modelled | None = None
    lpg_events: int = 0  # So many of the first events come from the LPG steps.
    project_map: ProjectMap | None = None

    @property
    def is_upper_bound(self) -> bool:
        return bool(self.model and self.model.is_upper_bound)

    def scenario_of(self, index: int) -> str:
        event = self.events[index]
        if isinstance(event, ModelledEvent):
            return event.scenario
        return ScenarioType.BLEVE.value if index < self.lpg_events else ""

    @cached_property
    def _plan(self) -> list[BaseGeometry]:
        """A measure must not shift the part that is calculated, or it would change the curves that are signed."""
        if not self.project_map:
            return []
        new = self.project_map.new_objects
        return [*self.project_map.plan_areas, *new.shapes[~new.is_copy]]

    @cached_property
    def _place(self) -> BaseGeometry:
        route = self.source.geometry
        if self.model and isinstance(route, shapely.MultiLineString):
            return _joined(route.wkb)
        return place_of(self.source)

    @cached_property
    def part(self) -> tuple[float, float] | None:
        """Give the part of a route that is calculated. Entered events take all of it."""
        if not self.model or self.source.geometry is None:
            return None
        return _part_around(self._place, self._plan)

    @cached_property
    def accidents(self) -> Accidents:
        place, periods = self._place, periods_of(self.source.project.region)
        place = substring(place, *self.part) if self.part else place  # type: ignore[arg-type]
        if self.model:
            return _modelled_accidents(self.model, place.wkb, tuple(periods))
        return Accidents([event.at(place) for event in self.events], periods)

    @cached_property
    def events_checksum(self) -> str:
        source = self.source
        figures = [
            _ALWAYS_COUNTED | event.model_dump(exclude={"name", "presence"}, exclude_defaults=True)
            for event in self.events
            if isinstance(event, Event)
        ]
        place = [source.x, source.y, source.shape_checksum, source.kind, *map(round, self.part or ())]
        events = [self.model.checksum, self.is_upper_bound] if self.model else figures
        return checksum([ENGINE_VERSION, events, place, periods_of(source.project.region)])

    @cached_property
    def checksum(self) -> str:
        people = summary.identity(summary.summary_of(self.source.project), self.situation)
        return checksum([self.events_checksum, people])

    def result(self) -> SpatialResult | None:
        read = vars(self.source).get("read_results", {})
        if self.checksum in read:
            return read[self.checksum]
        return self.source.spatial_results.filter(checksum=self.checksum).first()

    def outcomes(self, result: SpatialResult) -> Outcomes:
        deaths = np.frombuffer(result.deaths, "<f8").reshape(self.accidents.shape)
        return Outcomes(self.source.kind, self.accidents, deaths, deadliest_tie=True)


def read_results(runs: Sequence[RunInput]) -> None:
    """Read the runs' results in one query, and leave them with their sources for `RunInput.result`."""
    sources, checksums = {run.source.pk for run in runs}, {run.checksum for run in runs}
    stored = SpatialResult.objects.filter(source__in=sources, checksum__in=checksums)
    found = {(result.source_id, result.checksum): result for result in stored}
    for run in runs:
        vars(run.source).setdefault("read_results", {})[run.checksum] = found.get((run.source.pk, run.checksum))


def run_input_of(context: StudyContext, data: SpatialInput, situation: Situation) -> RunInput:
    source, project_map = context.source, context.project_map
    if data.follows_source:
        model = modelled(model_of(source), data.changes_in(situation))
        return RunInput(source, situation, model.events, model, project_map=project_map)
    lpg_events = len(tables.FILLINGS) if data.from_lpg else 0
    return RunInput(source, situation, events_in(context, data, situation), None, lpg_events, project_map)
