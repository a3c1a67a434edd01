"""What the first answer and the steps for the plan and the sources store."""

from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _
from shapely.geometry.base import BaseGeometry

from projects.accounts.models import User
from projects.common.errors import Refused
from projects.common.references import Reference
from projects.dossiers.actions import create_project
from projects.dossiers.models import Project
from projects.law.zones import AreaKind
from projects.nearby.actions import add_found, fetch_around_plan
from projects.nearby.fetching import REV_CREDIT
from projects.nearby.results import Candidate
from projects.regions.public_maps import public_maps_on
from projects.sources import placing
from projects.sources.actions import save_source
from projects.sources.models import Source
from projects.sources.types import OTHER_DISTANCES, PR_DISTANCES
from projects.steps.plan_parts import Part
from projects.studies.source_results import source_results
from projects.surroundings import actions as surroundings
from projects.surroundings.caveats import UNCOVERED
from projects.surroundings.models import Area, PopulationObject
from projects.surroundings.population import IS_NEW
from projects.surroundings.registered import source_from
from projects.surroundings.registers.entries import Entry


@transaction.atomic
def start_project(user: User, project: Project, source: Source, part: Part, density: Reference | None) -> Project:
    project.first_answer = {"use": part.use, "amount": part.amount, "density": density.value if density else 0}
    create_project(user, project)
    source.project = project
    save_source(user, source)
    return project


@transaction.atomic
def save_part(user: User, item: PopulationObject, part: Part, shape: BaseGeometry) -> None:
    """The first outline is also the plan area, and the two then move together."""
    project, before = item.project, bytes(item.shape)
    areas = list(project.areas.filter(kind=AreaKind.PLAN))
    area = next((area for area in areas if bytes(area.shape) == before), None)
    area = area if areas else Area(project=project, kind=AreaKind.PLAN)
    item.shape = shape.wkb
    if area and shape.area:
        area.shape = shape.wkb
        surroundings.save_area(user, area)
    if surroundings.save_object(user, part.put_in(item)).day is None:
        raise Refused(_("No key figure gives the persons for this use. Choose “Other use”, and give the persons."))
    fetch_around_plan(user, project)
    estimate_surroundings(user, project)


def estimate_surroundings(user: User, project: Project) -> None:
    """Give the first answer's density to the area whose people are missing. This happens once."""
    told = project.first_answer
    if not told.get("density") or told.get("is_estimated") or public_maps_on():
        return
    if not project.population.filter(IS_NEW).exists() or not (results := source_results(project)):
        return
    # The first source is the one that the density was given for.
    caveats = results[0].input_caveats(project.plan)
    if area := next((gap.area for gap in caveats if gap.kind == UNCOVERED and gap.is_blocking), None):
        project.first_answer = told | {"is_estimated": True}
        project.save(update_fields=["first_answer"])
        if not results[0].project_map.plan(project.plan).covers(area):
            surroundings.estimate_population(user, project, area, told["density"])


def _join(user: User, source: Source, entry: Entry) -> list[str]:
    """The source keeps what the planner gave, and takes its place and zones from the register's entry."""
    project = source.project
    new = source_from(project, entry, source.type, placing.plan_outline(project))
    source.register_id = new.source.register_id
    for name in (*PR_DISTANCES, *OTHER_DISTANCES):
        if getattr(source, name) is None:
            setattr(source, name, getattr(new.source, name))
    if source.geometry is None:
        placing.place(source, new.source.geometry)
    save_source(user, source)
    common = {"project": project, "source": source, "origin": REV_CREDIT}
    if areas := [Area(kind=kind, shape=shape.wkb, **common) for kind, shape in new.areas]:
        surroundings.add_areas(user, project, areas, REV_CREDIT)
    text = _("The register does not give the place of “%(source)s”. Place it in step 2.")
    return [text % {"source": source}] if source.geometry is None else []


def take_from_register(
    user: User, project: Project, candidates: list[Candidate], given: dict[str, Any], source: Source | None
) -> list[str]:
    """Add the ticked candidates, and remember the others. Return a sentence for each source that lacks something."""
    same = next((candidate for candidate in candidates if candidate.key == given.get("same_as")), None)
    sentences = _join(user, source, same.entry) if same and source else []
    others = [candidate.key for candidate in candidates if candidate is not same]
    project.first_answer = project.first_answer | {"left_out": [key for key in others if key not in given["chosen"]]}
    project.save(update_fields=["first_answer"])
    chosen = {key: given.get(f"type_{key}", "") for key in others if key in given["chosen"]}
    return sentences + add_found(user, project, chosen)
