"""From what was entered to the input of a run.

The document holds `from_lpg` with `day_percent`, `events`, and `qra` (a baseline curve that the result replaced). An
event has `name`, `frequency`, `table` (rows of distance, outdoor and indoor lethality), `sector_deg`, `directions` and
`day_percent` (both in percent), `x`, `y` and `presence`.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from django.utils.translation import gettext as _
from shapely.geometry.base import BaseGeometry

from calculations.checks import InputError, gettext_noop
from calculations.lpg import steps, tables
from calculations.spatial.events import MAX_EVENTS, Accidents, Event, Period
from calculations.spatial.outcomes import Outcomes
from projects.common import formats
from projects.common.descriptions import checksum
from projects.common.rows import Document
from projects.dossiers.models import Situation
from projects.dossiers.presence import exists_in
from projects.regions.models import Region
from projects.sources.models import Source
from projects.studies.lpg import working as lpg
from projects.studies.lpg.method import LpgSteps
from projects.studies.method import StudyContext
from projects.studies.models import SpatialResult
from projects.surroundings import summary

MAX_ENTERED_EVENTS = MAX_EVENTS - 3  # the LPG steps can add their three
ENGINE = 1  # raise it when a change of the calculation must make stored results stale
PERIOD_REFERENCES = ("day_share", "outdoors_day", "outdoors_night")
NO_EVENT: Document = dict.fromkeys(("sector_deg", "directions", "day_percent", "x", "y"))


def periods_of(region: Region) -> list[Period]:
    day, by_day, at_night = (region.reference(key).value / 100 for key in PERIOD_REFERENCES)
    return [Period("day", day, by_day), Period("night", 1 - day, at_night)]


def event_of(row: Document, place: BaseGeometry) -> Event:
    day = row["day_percent"]
    return Event(
        name=row["name"],
        location=place if row["x"] is None or place.length else shapely.Point(row["x"], row["y"]),  # type: ignore[arg-type]
        frequency=row["frequency"],
        outdoor=[(distance, outdoor) for distance, outdoor, _indoor in row["table"]],
        indoor=[(distance, indoor) for distance, _outdoor, indoor in row["table"]],
        sector_deg=row["sector_deg"],
        directions=row["directions"] and [share / sum(row["directions"]) for share in row["directions"]],
        period_shares=None if day is None else (day / 100, 1 - day / 100),
    )


def _lpg_events(context: StudyContext, data: Document, situation: Situation) -> list[Document]:
    entered = LpgSteps().load(context)
    if not entered or entered["reservoir_is_far"]:
        raise InputError("from_lpg", gettext_noop("The LPG steps are not filled in, or do not hold for this station."))
    frequencies = steps.bleve_frequencies(lpg.station_of(context, lpg.entered_station(entered, situation)))
    return [
        NO_EVENT
        | {
            "name": "BLEVE, " + _("Tanker %(share)s full") % {"share": formats.percent(filling.percent)},
            "frequency": frequency,
            "table": [[filling.radius, 1, 1]],
            "day_percent": data["day_percent"],
        }
        for filling, frequency in zip(tables.FILLINGS, frequencies, strict=True)
    ]


def events_in(context: StudyContext, data: Document, situation: Situation) -> list[Document]:
    own = [row for row in data["events"] if exists_in(row["presence"], situation)]
    return (_lpg_events(context, data, situation) if data["from_lpg"] else []) + own


def place_of(source: Source) -> BaseGeometry:
    if (place := source.origin_of_distances) is None:
        raise InputError("", gettext_noop("Place the source on the map first."))
    if isinstance(place, shapely.MultiLineString) and not isinstance(
        place := shapely.line_merge(place), shapely.LineString
    ):
        raise InputError("", gettext_noop("The route must be one unbroken line. Draw the part around the plan."))
    return place


@dataclass(frozen=True)
class Scene:
    """A source in one situation."""

    source: Source
    situation: Situation
    rows: list[Document]

    @cached_property
    def accidents(self) -> Accidents:
        place = place_of(self.source)
        return Accidents([event_of(row, place) for row in self.rows], periods_of(self.source.project.region))

    @cached_property
    def events_checksum(self) -> str:
        source = self.source
        figures = [
            {name: value for name, value in row.items() if name not in ("name", "presence")} for row in self.rows
        ]
        place = [source.x, source.y, source.shape_checksum, source.kind]
        return checksum([ENGINE, figures, place, periods_of(source.project.region)])

    @cached_property
    def checksum(self) -> str:
        return checksum(
            [self.events_checksum, summary.identity(summary.summary_of(self.source.project), self.situation)]
        )

    def result(self) -> SpatialResult | None:
        return self.source.spatial_results.filter(checksum=self.checksum).first()

    def outcomes(self, result: SpatialResult) -> Outcomes:
        deaths = np.frombuffer(result.deaths, "<f8").reshape(self.accidents.shape)
        return Outcomes(self.source.kind, self.accidents, deaths, deadliest_tie=True)


def scene_of(context: StudyContext, data: Document, situation: Situation) -> Scene:
    return Scene(context.source, situation, events_in(context, data, situation))
