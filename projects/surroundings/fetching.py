import shapely
from django.utils import timezone
from django.utils.translation import gettext as _
from shapely.geometry.base import BaseGeometry

from projects.common.errors import Refused
from projects.dossiers.models import Project
from projects.dossiers.presence import EXISTING
from projects.jobs.models import Job
from projects.jobs.runner import Progress, Store
from projects.surroundings import actions
from projects.surroundings.registered import plan_shapes
from projects.surroundings.registers import bag, rev

BAG_CREDIT = "BAG (Kadaster)"
REV_CREDIT = "Register Externe Veiligheid"


def search_area(project: Project, reach: float, with_sources: bool = True) -> BaseGeometry:
    """Give the area around the plan and the sources. Routes are left out, as they can be far longer than matters."""
    shapes = plan_shapes(project)
    if with_sources or not shapes:
        sites = (source.geometry for source in project.sources.all() if not source.is_route)
        shapes += [site for site in sites if site is not None]
    if not shapes:
        raise Refused(_("Draw the plan or place a risk source first, so that grisk knows where to look."))
    return shapely.GeometryCollection(shapes).convex_hull.buffer(max(reach, 1))


def _fetch_buildings(job: Job, progress: Progress) -> Store:
    area = search_area(job.project, job.input["reach"])
    buildings = bag.buildings_in(area, progress)
    if not buildings:
        raise Refused(_("The BAG gave no buildings here. That does not show that nobody stays here: check the place."))
    return lambda: actions.add_objects(
        job.user, job.project, buildings, EXISTING, BAG_CREDIT, timezone.localdate(), "bag", area
    )


def _fetch_sources(job: Job, progress: Progress) -> Store:
    area = search_area(job.project, job.input["reach"], with_sources=False)
    centre = shapely.minimum_bounding_circle(area).centroid
    nearby = rev.sources_near(centre.x, centre.y, float(shapely.minimum_bounding_radius(area)), progress)

    def store() -> list[str]:
        job.result = [entry.as_json() for entry in nearby]
        job.next_url = job.project.url("rev_choose", job.pk)
        return []

    return store


HANDLERS = {"bag": _fetch_buildings, "rev": _fetch_sources}
