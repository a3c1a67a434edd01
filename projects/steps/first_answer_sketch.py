"""The first answer's scene: a source, a square plan and even surroundings. It is never stored."""

from copy import copy
from dataclasses import dataclass, fields

import numpy as np
import shapely
from django.utils.functional import cached_property
from shapely.geometry.base import BaseGeometry

from calculations import fn_curve
from calculations.fn_curve import Figures
from calculations.lpg.tables import ZONES
from calculations.spatial.events import Accidents
from calculations.spatial.exposure import deaths_of
from calculations.spatial.outcomes import Outcomes
from projects.common.references import Reference
from projects.dossiers.models import Project, Situation
from projects.dossiers.presence import EXISTING, PLANNED
from projects.law.asks import Facts
from projects.law.zones import ATTENTION_KINDS, AreaKind
from projects.regions.models import Municipality, Region
from projects.sources.models import Source
from projects.steps.plan_parts import Part
from projects.studies.lpg.calculation import calculate
from projects.studies.lpg.inputs import Measurements
from projects.studies.lpg.measuring import objects_near
from projects.studies.lpg.method import METHOD as LPG_STEPS
from projects.studies.method import StudyContext
from projects.studies.spatial.inputs import ModelChanges
from projects.studies.spatial.modelled import modelled
from projects.studies.spatial.run_input import periods_of
from projects.studies.upper_bound import UpperBound
from projects.surroundings import route_zones
from projects.surroundings.legal_position import reach_into
from projects.surroundings.models import PopulationObject
from projects.surroundings.population import People
from projects.surroundings.summary import key_figures
from projects.surroundings.uses import Use, Vulnerability
from projects.surroundings.zones import zones_of

PLAN_SIDE_M = 50
_HALF_ROUTE_M = 500  # The kilometre that has the plan at its middle is the worst one.
_NO_ROW = 0  # No row has this key, so whatever asks the database about the sketch finds nothing.
BASELINE, PLAN = Situation(kind=Situation.Kind.BASELINE), Situation(kind=Situation.Kind.PLAN)


@dataclass(frozen=True)
class Risk:
    baseline: Figures
    plan: Figures


class Sketch:
    """It lies at the grid's origin, far from every railway, so that the largest zones of a whole line hold."""

    def __init__(self, region: Region, given: Source, distance: float, part: Part, density: Reference | None) -> None:
        self.region, self.distance, self.part, self.density = region, distance, part, density
        project = Project(pk=_NO_ROW, municipality=Municipality(region=region))
        self.source = copy(given)
        self.source.pk, self.source.project = _NO_ROW, project
        route = shapely.LineString([(0, -_HALF_ROUTE_M), (0, _HALF_ROUTE_M)])
        self.place = route if given.is_route else shapely.Point(0, 0)
        self.source.place(self.place)
        self.zones = zones_of(self.source, [])
        self.outline = shapely.box(distance, -PLAN_SIDE_M / 2, distance + PLAN_SIDE_M, PLAN_SIDE_M / 2)
        self.building = self._placed(part.put_in(PopulationObject()), self.outline, PLANNED)

    def _touches(self, area: BaseGeometry | None) -> bool:
        return area is not None and bool(reach_into(np.array([self.outline]), area).any())

    @cached_property
    def facts(self) -> Facts:
        strip = route_zones.strip(self.source)
        return Facts.of_one_use(
            [kind for kind, zone in self.zones.items() if self._touches(zone.geometry)],
            self.building.vulnerability,
            unknown=[kind for kind in (AreaKind.PR_6, *ATTENTION_KINDS) if kind not in self.zones],
            touches_strip=self._touches(strip.geometry if strip else None),
            is_national=self._touches(route_zones.national_fire_rules(self.source, self.zones)),
        )

    def _placed(self, item: PopulationObject, shape: BaseGeometry, presence: tuple[str, ...]) -> PopulationObject:
        item.pk, item.shape, item.presence = _NO_ROW, shape.wkb, " ".join(presence)
        item.complete(key_figures(self.region))
        return item

    def _everybody(self, reach: float) -> People:
        """Return the surroundings and then the plan. As in a project, the estimate leaves out the plan area."""
        residents = PopulationObject(use=Use.DWELLING, vulnerability=Vulnerability.VULNERABLE, self_reliant=True)
        residents.density = self.density.value if self.density else 0
        around = self.place.buffer(reach + 1, cap_style="square").difference(self.outline)
        objects = [self._placed(residents, around, EXISTING), self.building]
        types = {"pk": np.int64, "self_reliant": bool, "day": float, "night": float}
        names = [field.name for field in fields(People)]
        return People(*(np.array([getattr(item, name) for item in objects], types.get(name, object)) for name in names))

    def _by_lpg_steps(self) -> Risk | None:
        if not (data := LPG_STEPS.own_input(self.source)):
            return None
        context = StudyContext(self.source, [BASELINE, PLAN], self.region)
        measured = Measurements(objects=objects_near(context, self._everybody(ZONES[-1][1])))
        results = (calculate(context, data.replace(map=measured), situation).result for situation in (BASELINE, PLAN))
        return Risk(*(fn_curve.assess(self.source.kind, result.curve) for result in results))

    @cached_property
    def risk(self) -> Risk | UpperBound | None:
        """It is None where the facts, or the key figures, are not enough to calculate with."""
        if self.building.day is None:
            return None
        if not (model_input := self.source.model_input):
            return self._by_lpg_steps()
        model = modelled(model_input, ModelChanges())
        if not model.events:
            return None
        events = [event.at(self.place) for event in model.events]
        accidents = Accidents(events, periods_of(self.region), model.result.width_m)
        people = self._everybody(accidents.reach)
        existing, added = (deaths_of(accidents, people.shapes[[row]], people.persons[[row]]) for row in (0, 1))
        before, after = (Outcomes(self.source.kind, accidents, deaths) for deaths in (existing, existing + added))
        if model.is_upper_bound:
            holds = bool(self.source.details.get("no_contour"))
            return UpperBound(float(after.ratios.max()), events[0].frequency, float(after.deaths.max()), holds)
        return Risk(*(fn_curve.assess(self.source.kind, outcomes.short_curve) for outcomes in (before, after)))
