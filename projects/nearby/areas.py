"""Where to look in the registers."""

import shapely
from shapely.geometry.base import BaseGeometry

from calculations.checks import InputError
from projects.dossiers.models import Project
from projects.nearby.models import Search
from projects.sources.models import Source
from projects.studies.spatial.inputs import ModelChanges
from projects.studies.spatial.modelled import model_of, modelled
from projects.surroundings.population import ESTIMATE_PREFIX, IS_ESTIMATE, IS_NEW, People
from projects.surroundings.registered import plan_shapes

SOURCES_M = 1500
LPG_BUILDINGS_M = 150  # The LPG steps count the people up to here.
USUAL_BUILDINGS_M = 300
ALONG_ROUTE_M = 1000  # Every kilometre of a route that passes the plan lies within this of it.
_SLACK_M = 5
_AROUND_OWN_M = 10  # The BAG's point can lie this far from where a planner put the same building.


def plan_hull(project: Project) -> BaseGeometry:
    """It is empty while the plan is not on the map."""
    return shapely.GeometryCollection(plan_shapes(project)).convex_hull


def holds_for(search: Search, plan: BaseGeometry) -> bool:
    """Tell whether the search reached its whole radius around the plan as that is now."""
    return not plan.is_empty and search.geometry.buffer(_SLACK_M).covers(plan.buffer(search.radius or 0))


def buildings_m(source: Source) -> float:
    """Give the distance from a source up to which single buildings matter."""
    if source.source_type.has_lpg_fill_point:
        return LPG_BUILDINGS_M
    try:
        return modelled(model_of(source), ModelChanges()).buildings_m
    except InputError:
        return max(USUAL_BUILDINGS_M, source.fire_distance or 0, source.explosion_distance or 0)


def farthest_buildings_m(project: Project) -> float:
    return max(map(buildings_m, project.sources.all()), default=USUAL_BUILDINGS_M)


def where_buildings_matter(project: Project, plan: BaseGeometry) -> BaseGeometry:
    areas = [plan.buffer(LPG_BUILDINGS_M)]
    for source in project.sources.all():
        if (place := source.geometry) is not None:
            if source.is_route:
                place = place.intersection(plan.buffer(plan.distance(place) + ALONG_ROUTE_M))
            areas.append(place.buffer(buildings_m(source)))
    return shapely.union_all(areas)


def without_population(project: Project, area: BaseGeometry) -> BaseGeometry:
    """Leave out what is loaded, and where the planner drew or imported people, who would otherwise count twice."""
    taken = [loaded.geometry for loaded in project.coverage.exclude(batch__startswith=ESTIMATE_PREFIX)]
    own = People.of(project.population.filter(~IS_NEW, ~IS_ESTIMATE, register_id=""))
    for batch in set(own.batch):
        shapes = list(own.shapes[own.batch == batch])
        taken += list(
            shapely.buffer([shapely.GeometryCollection(shapes).convex_hull] if batch else shapes, _AROUND_OWN_M)
        )
    return rest_of(area, taken)


def rest_of(area: BaseGeometry, taken: list[BaseGeometry]) -> BaseGeometry:
    """Slivers between two outlines of one circle do not count."""
    parts = shapely.get_parts(area.difference(shapely.union_all(taken)) if taken else area)
    return shapely.MultiPolygon([part for part in parts if not part.buffer(-0.5).is_empty])
