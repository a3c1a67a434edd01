"""Starting the searches around a plan, and taking over what they found."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from django.core.exceptions import PermissionDenied
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from shapely.geometry.base import BaseGeometry

from projects.accounts.models import User
from projects.advice.models import Review, State
from projects.common import formats
from projects.common.descriptions import checksum
from projects.common.errors import Refused
from projects.dossiers.models import Project
from projects.jobs import actions as jobs
from projects.jobs.models import Job
from projects.nearby import areas, record
from projects.nearby.fetching import BUILDINGS, BUILDINGS_AROUND, REV_CREDIT, SOURCES
from projects.nearby.models import Search
from projects.nearby.results import found_sources
from projects.regions.public_maps import BAG, REV, public_maps_on, service_url
from projects.surroundings import registered

TITLES = {SOURCES: _("Find risk sources in the REV"), BUILDINGS_AROUND: _("Fetch buildings from the BAG")}
TITLES_ON_REQUEST = {SOURCES: TITLES[SOURCES], BUILDINGS: TITLES[BUILDINGS_AROUND]}


def back_from(project: Project, kind: str) -> str:
    return project.url("map" if kind == SOURCES else "population")


def fetch(user: User, project: Project, kind: str, reach: float) -> Job:
    """Ask one register, as far as the planner says."""
    if not service_url(REV if kind == SOURCES else BAG):
        raise Refused(gettext("This register is switched off. The administrator can switch the public maps on."))
    registered.search_area(project, reach)  # This refuses while there is nothing to look around.
    return jobs.start(user, project, kind, TITLES_ON_REQUEST[kind], back_from(project, kind), input={"reach": reach})


def _start(user: User, project: Project, kind: str, given: dict[str, Any], again: bool) -> None:
    """What failed or was cancelled is only tried again on request."""
    last = project.jobs.filter(kind=kind).defer("result").first()
    if last and last.input == given and last.state != Job.State.DONE and not again:
        return
    jobs.start(user, project, kind, TITLES[kind], project.url("sources"), input=given)


def _look_for_sources(user: User, project: Project, plan: BaseGeometry, again: bool) -> None:
    search = record.last_search(project)
    if again or not (search and search.entries is not None and areas.holds_for(search, plan)):
        radius = max(areas.SOURCES_M, (search and search.radius) or 0)
        _start(user, project, SOURCES, {"reach": radius, "plan": checksum(plan.wkb_hex)}, again)


def _look_for_buildings(user: User, project: Project, plan: BaseGeometry, again: bool) -> None:
    area = areas.where_buildings_matter(project, plan)
    if not again:
        # Unasked, grisk neither voids a signature nor brings back what the planner has deleted.
        searched = [search.geometry for search in project.searches.filter(register=Search.Register.BAG)]
        is_signed = Review.objects.filter(source__project=project, state=State.SIGNED).exists()
        if is_signed or areas.rest_of(area, searched).is_empty or areas.without_population(project, area).is_empty:
            return
    _start(user, project, BUILDINGS_AROUND, {"area": area.wkb_hex}, again)


def fetch_around_plan(user: User, project: Project, again: bool = False) -> None:
    """Start the jobs for what has not been looked for yet. It does nothing with the maps off, or without a plan."""
    if not public_maps_on():
        return
    project = project.afresh()
    if (plan := areas.plan_hull(project)).is_empty:
        return
    for service, look in ((REV, _look_for_sources), (BAG, _look_for_buildings)):
        if service_url(service):
            try:
                look(user, project, plan, again)
            except Refused:
                # A full queue must not undo the planner's change. The pages say that nothing was searched yet.
                if again:
                    raise


def follow_plan(project: Project, user: User) -> None:
    """Once grisk has looked around a plan by itself, it keeps up with the plan and its sources."""
    if public_maps_on() and project.jobs.filter(kind__in=TITLES, input__has_any_keys=["plan", "area"]).exists():
        with suppress(PermissionDenied):  # Only a planner's change starts a search.
            fetch_around_plan(user, project)


def add_found(user: User, project: Project, chosen: Mapping[str, str]) -> list[str]:
    """`chosen` maps a candidate's key to its type, which may be empty if the register gives it.

    Return a sentence for each new source that still lacks something.
    """
    outcome = found_sources(project)
    candidates, typed = {candidate.key: candidate.entry for candidate in outcome.candidates}, []
    for key, source_type in chosen.items():
        if not (entry := candidates.get(key)):
            raise Refused(gettext("The list of risk sources has changed meanwhile. Choose again."))
        if (source_type := entry.type or source_type) not in entry.types:
            text = gettext("The register does not say what type of source “%(name)s” is. Choose its type.")
            raise Refused(text % {"name": entry.name})
        typed.append((entry, source_type))
    if not (typed and outcome.search):
        return []
    return registered.add_sources(user, project, typed, f"{REV_CREDIT}, {formats.date(outcome.search.time)}")
