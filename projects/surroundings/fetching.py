from collections.abc import Collection
from typing import Any

import shapely
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from shapely.geometry.base import BaseGeometry

from projects.accounts.models import User
from projects.common import formats
from projects.common.errors import Refused
from projects.common.maps.fields import type_of
from projects.dossiers.models import Project
from projects.dossiers.presence import EXISTING
from projects.jobs.models import Job
from projects.jobs.runner import Progress, Store
from projects.law.zones import AreaKind
from projects.sources import actions as sources
from projects.sources.models import Source
from projects.surroundings import actions
from projects.surroundings.models import Area
from projects.surroundings.population import IS_NEW, People
from projects.surroundings.registers import bag, rev

BAG_CREDIT = "BAG (Kadaster)"
REV_CREDIT = "Register Externe Veiligheid"


def search_area(project: Project, reach: float, with_sources: bool = True) -> BaseGeometry:
    """Give the area around the plan and the sources. Routes are left out, as they can be far longer than matters."""
    shapes = [area.geometry for area in project.areas.filter(kind=AreaKind.PLAN)]
    shapes += list(People.of(project.population.filter(IS_NEW)).shapes)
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
        job.result = [
            {
                **{name: getattr(source, name) for name in ("register_id", "name", "type", "description")},
                "shape": None if source.geometry is None else source.geometry.wkb_hex,
                "areas": [(str(kind), shape.wkb_hex) for kind, shape in source.areas],
            }
            for source in nearby
        ]
        job.next_url = job.project.url("rev_choose", job.pk)
        return []

    return store


@transaction.atomic
def add_registered(user: User, project: Project, chosen: Collection[dict[str, Any]]) -> None:
    origin = f"{REV_CREDIT}, {formats.date(timezone.now())}"
    for entry in chosen:
        source = Source(project=project, type=entry["type"], register_id=entry["register_id"][:200])
        source.name = sources.free_name(project, entry["name"])
        source.description = f"{entry['description']}\n{origin}".strip()
        shape = entry["shape"] and shapely.from_wkb(entry["shape"])
        if shape and (type_of(shape) == "line") == source.is_route:
            source.place(shape if type_of(shape) else shape.centroid)
        sources.save_source(user, source)
        common = {"project": project, "source": source, "origin": origin}
        areas = [Area(kind=kind, shape=bytes.fromhex(shape), **common) for kind, shape in entry["areas"]]
        actions.add_areas(user, project, areas, origin)


HANDLERS = {"bag": _fetch_buildings, "rev": _fetch_sources}
