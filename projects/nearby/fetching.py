"""The jobs that ask the registers."""

import shapely
from django.utils import timezone
from django.utils.translation import gettext as _
from shapely.geometry.base import BaseGeometry

from projects.common.errors import Refused
from projects.dossiers.history import changing
from projects.dossiers.presence import EXISTING
from projects.jobs.models import Job
from projects.jobs.runner import Progress, Store
from projects.nearby import areas, record
from projects.nearby.models import Search
from projects.surroundings import actions
from projects.surroundings.registered import search_area
from projects.surroundings.registers import bag, rev
from projects.surroundings.uses import NewObject

BAG_CREDIT = "BAG (Kadaster)"
REV_CREDIT = "Register Externe Veiligheid"
SOURCES, BUILDINGS, BUILDINGS_AROUND = "rev", "bag", "bag_around"


def _buildings_in(area: BaseGeometry, progress: Progress) -> list[NewObject]:
    if not (buildings := bag.buildings_in(area, progress)):
        raise Refused(_("The BAG gave no buildings here. That does not show that nobody stays here: check the place."))
    return buildings


def _store_buildings(job: Job, buildings: list[NewObject], searched: BaseGeometry, covered: BaseGeometry) -> list[str]:
    project, today = job.project, timezone.localdate()
    earlier = project.searches.filter(register=Search.Register.BAG)
    whole = shapely.union_all([searched, *(search.geometry for search in earlier)])
    earlier.delete()
    project.searches.create(register=Search.Register.BAG, shape=whole.wkb)
    return actions.add_objects(job.user, project, buildings, EXISTING, BAG_CREDIT, today, "bag", covered)


def _fetch_buildings(job: Job, progress: Progress) -> Store:
    area = search_area(job.project, job.input["reach"])
    buildings = _buildings_in(area, progress)
    return lambda: _store_buildings(job, buildings, area, area)


def _fetch_buildings_around(job: Job, progress: Progress) -> Store:
    """The whole area is fetched again, because an empty answer for only its new edge could not be told from a fault."""
    area = shapely.from_wkb(job.input["area"])
    buildings = _buildings_in(area, progress)

    def store() -> list[str]:
        rest = areas.without_population(job.project, area)
        shapely.prepare(rest)
        return _store_buildings(job, [item for item in buildings if rest.intersects(item.geometry)], area, rest)

    return store


def _fetch_sources(job: Job, progress: Progress) -> Store:
    project, radius = job.project, job.input["reach"]
    area, plan = search_area(project, radius, with_sources=False), areas.plan_hull(project)
    centre = shapely.minimum_bounding_circle(area).centroid
    entries = rev.sources_near(centre.x, centre.y, float(shapely.minimum_bounding_radius(area)), progress)
    sources = [
        {"register_id": entry.register_id[:200], "name": entry.name[:200], "distance": record.distance(entry, plan)}
        for entry in entries
    ]

    def store() -> list[str]:
        job.result = [entry.as_json() for entry in entries]
        job.next_url = project.url("rev_choose", job.pk)
        if not project.jobs.filter(kind=SOURCES, state=Job.State.DONE, pk__gt=job.pk).exists():
            with changing(job.user, project, record.SEARCHED, REV_CREDIT, lambda: record.describe(project)):
                project.searches.filter(register=Search.Register.REV).delete()
                project.searches.create(
                    register=Search.Register.REV, shape=area.wkb, radius=radius, sources=sources, entries=job.result
                )
        return []

    return store


HANDLERS = {BUILDINGS: _fetch_buildings, BUILDINGS_AROUND: _fetch_buildings_around, SOURCES: _fetch_sources}
