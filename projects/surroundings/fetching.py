"""Buildings from the BAG and risk sources from the REV, as jobs."""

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
from projects.surroundings.registers.client import RegisterError

BAG_CREDIT = "BAG (Kadaster)"
REV_CREDIT = "Register Externe Veiligheid"


def near_the_project(project: Project, reach: float, with_sources: bool = True) -> BaseGeometry:
    """Around the plan and the sources. Routes are left out: they can be far longer than what matters here."""
    shapes = [area.geometry for area in project.areas.filter(kind=AreaKind.PLAN)]
    shapes += list(People.of(project.population.filter(IS_NEW)).shapes)
    if with_sources or not shapes:
        shapes += [x.geometry for x in project.sources.all() if x.geometry is not None and not x.is_route]
    if not shapes:
        raise Refused(_("Draw the plan or place a risk source first, so that grisk knows where to look."))
    return shapely.GeometryCollection(shapes).convex_hull.buffer(max(reach, 1))


def _fetch_buildings(job: Job, progress: Progress) -> Store:
    area = near_the_project(job.project, job.input["reach"])
    try:
        found = bag.buildings_in(area, progress)
    except RegisterError as error:
        raise Refused(str(error)) from error
    if not found:
        raise Refused(_("The BAG gave no buildings here. That does not show that nobody stays here: check the place."))
    return lambda: actions.add_objects(
        job.user, job.project, found, EXISTING, BAG_CREDIT, timezone.localdate(), "bag", area
    )


def _fetch_sources(job: Job, progress: Progress) -> Store:
    area = near_the_project(job.project, job.input["reach"], with_sources=False)
    centre = shapely.minimum_bounding_circle(area).centroid
    try:
        found = rev.sources_near(centre.x, centre.y, float(shapely.minimum_bounding_radius(area)), progress)
    except RegisterError as error:
        raise Refused(str(error)) from error

    def store() -> list[str]:
        job.result = [
            {
                **{name: getattr(each, name) for name in ("register_id", "name", "type", "description")},
                "shape": None if each.geometry is None else each.geometry.wkb_hex,
                "areas": [(str(kind), shape.wkb_hex) for kind, shape in each.areas],
            }
            for each in found
        ]
        job.next_url = job.project.url("rev_choose", job.pk)
        return []

    return store


@transaction.atomic
def add_registered(user: User, project: Project, found: Collection[dict[str, Any]]) -> None:
    origin = f"{REV_CREDIT}, {formats.date(timezone.now())}"
    for each in found:
        source = Source(project=project, type=each["type"], register_id=each["register_id"][:200])
        source.name, source.description = (
            sources.free_name(project, each["name"]),
            f"{each['description']}\n{origin}".strip(),
        )
        shape = each["shape"] and shapely.from_wkb(each["shape"])
        if shape and (type_of(shape) == "line") == source.is_route:
            source.place(shape if type_of(shape) else shape.centroid)
        sources.save_source(user, source)
        common = {"project": project, "source": source, "origin": origin}
        areas = [Area(kind=kind, shape=bytes.fromhex(shape), **common) for kind, shape in each["areas"]]
        actions.add_areas(user, project, areas, origin)


HANDLERS = {"bag": _fetch_buildings, "rev": _fetch_sources}
