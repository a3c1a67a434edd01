"""What is entered for the calculation on the map."""

from typing import Annotated, Any

import shapely
from shapely.geometry.base import BaseGeometry

from calculations import curves
from calculations.checks import Between, InputError, OneOf, gettext_noop
from calculations.spatial import events
from projects.common.quantities import METRES, RD_X, RD_Y
from projects.dossiers.models import Situation
from projects.sources.models import curve_from
from projects.studies.accident import Accident
from projects.studies.input_types import MISSING, Items, Measured, Percent, SituationKeys
from projects.studies.inputs import MapData, StudyInput, StudyModel, StudyRow

MAX_ENTERED_EVENTS = events.MAX_EVENTS - 3  # The LPG steps can add their three.
MAX_ROUNDING = 2  # A wind rose as printed is rounded, so it may miss 100% by this much.

# A distance, the lethality outdoors and the lethality indoors make one row.
TableRow = Annotated[list[Annotated[float, Between(0, METRES.high)]], Items(3, 3)]
Direction = Annotated[float, Between(0, 100 + MAX_ROUNDING)]
CurvePoint = Annotated[list[Annotated[float, Between(0, curves.MAX_N)]], Items(2, 2)]


class Event(StudyRow):
    frequency: Annotated[float, Between(0, 1)]
    table: Annotated[list[TableRow], Items(1, events.MAX_TABLE_ROWS)]
    sector_deg: Annotated[float, Between(events.MIN_SECTOR_DEG, 360)] | None = None
    directions: Annotated[list[Direction], Items(1, events.MAX_DIRECTIONS)] | None = None
    day_percent: Percent | None = None
    x: Annotated[float, Between(RD_X.low, RD_X.high)] | None = None
    y: Annotated[float, Between(RD_Y.low, RD_Y.high)] | None = None

    def clean(self) -> None:
        if self.directions and abs(sum(self.directions) - 100) > MAX_ROUNDING + 1e-6:
            raise InputError("directions", gettext_noop("The directions must add up to 100."))
        if (self.x is None) != (self.y is None):
            raise InputError("y", gettext_noop("Give both coordinates, or neither."))
        self.at(shapely.Point(0, 0))

    def at(self, place: BaseGeometry) -> events.Event:
        """Return the event for the calculation, at a source that lies at this place."""
        day = self.day_percent
        return events.Event(
            name=self.name,
            location=place if self.x is None or place.length else shapely.Point(self.x, self.y),  # type: ignore[arg-type]
            frequency=self.frequency,
            outdoor=[(distance, outdoor) for distance, outdoor, _indoor in self.table],
            indoor=[(distance, indoor) for distance, _outdoor, indoor in self.table],
            sector_deg=self.sector_deg,
            directions=self.directions and [share / sum(self.directions) for share in self.directions],
            period_shares=None if day is None else (day / 100, 1 - day / 100),
        )


class QraCurve(StudyModel):
    shape: Annotated[str, OneOf(curves.Shape)]
    points: Annotated[list[CurvePoint], Items(0, curves.MAX_POINTS)]

    def clean(self) -> None:
        """This also sorts the points, as the form of a curve does."""
        checked = curves.Curve.from_points(self.shape, [(n, f) for n, f in self.points])
        self.points[:] = map(list, checked.points)

    @property
    def curve(self) -> curves.Curve:
        return curve_from(self.shape, self.points)


class ModelChanges(StudyModel):
    """What differs from the source's own details in one situation. None leaves a detail as it is."""

    low_speed: bool | None = None
    switches: bool | None = None
    traffic_percent: Annotated[float, Between(1, 1000)] | None = None
    pressure_bar: Annotated[float, Between(16, 100)] | None = None
    frequency: Annotated[float, Between(1e-12, 0.01)] | None = None

    def signed_values(self) -> dict[str, Any]:
        """Here a no is a change too."""
        return {name: float(value) for name, value in self if value is not None}


class Figures(MapData):
    """What a run found besides its curve."""

    accidents: list[Accident]
    estimated: float  # This share of the expected deaths is among people who are spread evenly over large areas.
    ratio: float


class Measurements(MapData):
    # These are the points of each situation's curve, or None while there is no current result. An upper bound is no
    # curve, so its points are left out.
    curves: Annotated[dict[str, list[list[float]] | None], SituationKeys()]
    figures: Annotated[dict[str, Figures], SituationKeys()] = {}
    problem: dict[str, str] | None = None  # This says in each language why no run can be made.


class SpatialInput(StudyInput):
    from_model: bool = False  # The source's model gives the events, unless others are entered.
    changes: Annotated[dict[str, ModelChanges], SituationKeys(without="baseline")] = {}
    from_lpg: bool = False
    day_percent: Percent | None = None  # This holds for the events from the LPG steps.
    events: Annotated[list[Event], Items(0, MAX_ENTERED_EVENTS)] = []
    qra: QraCurve | None = None  # This is the baseline curve that the result replaced.
    map: Measured[Measurements] = None

    def clean(self) -> None:
        if not (self.events or self.from_lpg or self.from_model):
            raise InputError("events", MISSING)

    @property
    def follows_source(self) -> bool:
        return self.from_model and not (self.events or self.from_lpg)

    @property
    def adds_to_source(self) -> bool:
        return not self.follows_source or bool(self.changes)

    def changes_in(self, situation: Situation) -> ModelChanges:
        """An alternative starts from the plan."""
        keys = ("plan", situation.key) if situation.is_alternative else (situation.key,)
        given = (pair for key in keys for pair in self.changes.get(key, ()))
        return ModelChanges(**{name: value for name, value in given if value is not None})

    @property
    def problem(self) -> dict[str, str] | None:
        return self.map.problem if self.map else None
