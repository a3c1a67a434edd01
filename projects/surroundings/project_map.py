"""This reads what the verdicts need of a project's map, at most once."""

import shapely
from django.utils.functional import cached_property
from shapely.geometry.base import BaseGeometry

from projects.common.descriptions import checksum
from projects.common.verdicts import Caveat
from projects.dossiers.models import Project, Situation
from projects.law.old_law import BEVT_REACH
from projects.law.zones import ATTENTION_KINDS, AreaKind
from projects.sources.models import Source
from projects.surroundings import downloads, summary
from projects.surroundings.legal_position import carriers
from projects.surroundings.models import IncompleteDownload
from projects.surroundings.population import IS_ESTIMATE, IS_NEW, People
from projects.surroundings.screening import Screening, people_near, screen
from projects.surroundings.zones import Hazard, Zones, around, hazards_of, zones_of


def _fingerprint(shapes: list[BaseGeometry]) -> str:
    return checksum(sorted(shape.wkb_hex for shape in shapes))[:12] if shapes else ""


class ProjectMap:
    def __init__(self, project: Project, sources: list[Source] | None = None) -> None:
        self.project, self._sources = project, sources
        self._screenings: dict[str, Screening] = {}

    @cached_property
    def is_used(self) -> bool:
        """Until something is drawn or imported, nothing below makes a query."""
        return hasattr(self.project, "surroundings")

    @property
    def has_population(self) -> bool:
        return bool(summary.summary_of(self.project).get("population"))

    @cached_property
    def plan_areas(self) -> list[BaseGeometry]:
        return [area.geometry for area in self.project.areas.filter(kind=AreaKind.PLAN)] if self.is_used else []

    @cached_property
    def coverage(self) -> list[BaseGeometry]:
        return [area.geometry for area in self.project.coverage.all()] if self.is_used else []

    @cached_property
    def covered(self) -> BaseGeometry:
        return shapely.union_all(self.coverage)

    @cached_property
    def _downloads(self) -> list[IncompleteDownload]:
        return downloads.still_open(self.project)

    def incomplete_downloads(self, of_people: bool) -> list[Caveat]:
        caveats = (downloads.caveat(self.project, download) for download in self._downloads)
        return [caveat for caveat in caveats if caveat.is_gap == of_people]

    @cached_property
    def fingerprints(self) -> dict[str, str]:
        """Give what a signature covers of the map, beside the population and the source's own areas."""
        zones = [hazard.zones.get(AreaKind.RISK_AREA) for hazard in self.hazards] if self.is_used else []
        risk_areas = [zone.geometry for zone in zones if zone]
        # What is stated of one source in a risicogebied decides whether the area holds for the others.
        centres = [source.centre for area in risk_areas for source in carriers(self.hazards, area) if source.centre]
        return {
            "plan_areas": _fingerprint(self.plan_areas),
            "coverage": _fingerprint(self.coverage),
            "risk_areas": _fingerprint([*risk_areas, *centres]),
            "downloads": checksum(list(map(downloads.figures, self._downloads)))[:12] if self._downloads else "",
        }

    @cached_property
    def new_objects(self) -> People:
        objects = self.project.population
        return People.of(objects.filter(IS_NEW) if self.has_population else objects.none())

    @cached_property
    def unknown_objects(self) -> People:
        objects, has_any = self.project.population, summary.unknown_count(summary.summary_of(self.project))
        return People.of(objects.filter(day=None) if has_any else objects.none())

    @cached_property
    def estimates(self) -> list[BaseGeometry]:
        """Give the areas that were given a density in place of their buildings."""
        return list(People.of(self.project.population.filter(IS_ESTIMATE)).shapes) if self.has_population else []

    @cached_property
    def hazards(self) -> list[Hazard]:
        return hazards_of(self.project, self._sources)

    def zones(self, source: Source) -> Zones:
        if not self.is_used:
            return zones_of(source, [])
        return next((hazard.zones for hazard in self.hazards if hazard.source == source), {})

    def is_complete_around(self, source: Source) -> bool:
        """Tell whether the buildings are loaded in all zones that bear on the score Z. An estimate holds none."""
        zones = [zone.geometry for kind, zone in self.zones(source).items() if kind not in ATTENTION_KINDS]
        if source.is_route and source.geometry is not None:
            # A route can be far longer than the part that the plan lies by.
            near = self.plan(Situation(kind=Situation.Kind.PLAN)).convex_hull.buffer(BEVT_REACH)
            area = shapely.union_all([*zones, around(source.geometry.wkb, BEVT_REACH)])
            zones = [area if near.is_empty else area.intersection(near)]
        area = shapely.union_all(zones)
        is_estimated = shapely.union_all(self.estimates).intersection(area).area > 0
        return bool(self.coverage) and not is_estimated and area.difference(self.covered).buffer(-1).is_empty

    def plan(self, situation: Situation) -> BaseGeometry:
        """Give the plan areas with the objects that the situation adds. It is empty while the plan is not drawn."""
        new = self.new_objects
        return shapely.GeometryCollection([*self.plan_areas, *new.shapes[new.exist_in(situation)]])

    @cached_property
    def _near(self) -> People:
        return people_near(self.project, self.hazards, self.plan_areas)

    def screening(self, situation: Situation) -> Screening:
        if not self.is_used:
            return Screening(self.project, situation, has_plan=False, has_new_objects=False, findings=[])
        if situation.key not in self._screenings:
            parts = self.plan_areas, self.new_objects, self.hazards
            self._screenings[situation.key] = screen(self.project, situation, *parts, lambda: self._near)
        return self._screenings[situation.key]
