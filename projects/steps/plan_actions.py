"""What the first answer and the steps for the plan and the sources store."""

from django.db import transaction
from django.utils.translation import gettext as _
from shapely.geometry.base import BaseGeometry

from projects.accounts.models import User
from projects.common.errors import Refused
from projects.dossiers.actions import create_project
from projects.dossiers.models import Project
from projects.law.zones import AreaKind
from projects.sources.actions import save_source
from projects.sources.models import Source
from projects.steps.plan_parts import Part
from projects.studies.source_results import source_results
from projects.surroundings import actions as surroundings
from projects.surroundings.around_plan import fetch_around_plan, public_maps_on
from projects.surroundings.caveats import UNCOVERED
from projects.surroundings.models import Area, PopulationObject
from projects.surroundings.population import IS_NEW


@transaction.atomic
def start_project(user: User, project: Project, source: Source, part: Part, density: float) -> Project:
    project.first_answer = {"use": part.use, "amount": part.amount, "density": density}
    create_project(user, project)
    source.pk, source.project = None, project
    save_source(user, source)
    return project


@transaction.atomic
def save_part(user: User, item: PopulationObject, part: Part, shape: BaseGeometry) -> None:
    """The first outline is also the plan area, and the two then move together."""
    project, before = item.project, bytes(item.shape)
    is_first = not project.population.filter(IS_NEW).exists()
    areas = list(project.areas.filter(kind=AreaKind.PLAN))
    area = next((area for area in areas if bytes(area.shape) == before), None)
    area = area if areas else Area(project=project, kind=AreaKind.PLAN)
    item.shape = shape.wkb
    if area and shape.area:
        area.shape = shape.wkb
        surroundings.save_area(user, area)
    if surroundings.save_object(user, part.put_in(item)).day is None:
        raise Refused(_("No key figure gives the persons for this use. Choose “Other use”, and give the persons."))
    if is_first or (area and before != shape.wkb) or not any(area.geometry.covers(shape) for area in areas):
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
    if gap := next((gap for gap in caveats if gap.kind == UNCOVERED and gap.is_blocking and gap.area), None):
        project.first_answer = told | {"is_estimated": True}
        project.save(update_fields=["first_answer"])
        if not results[0].project_map.plan(project.plan).covers(gap.area):
            surroundings.estimate_population(user, project, gap.area, told["density"])
