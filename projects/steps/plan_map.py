"""The map that the plan and the sources share."""

from dataclasses import replace
from typing import Any

from projects.advice.models import State
from projects.common.forms import BaseForm
from projects.common.maps import THE_COUNTRY, Bounds, Editing, Map, bounds_around
from projects.dossiers.access import ProjectRequest, visible_projects
from projects.dossiers.models import Project
from projects.law.zones import AreaKind
from projects.sources.placing import plan_outline
from projects.surroundings import layers
from projects.surroundings.models import Area, PopulationObject

_AROUND_A_TOWN_M = 3000
_ROOM_FOR_A_ROUTE_M = 1100


def _best_guess(request: ProjectRequest) -> Bounds:
    """While nothing is drawn, a railway's name or an earlier plan in the municipality says roughly where it is."""
    project = request.project
    if chords := [section.chord for source in project.sources.all() for section in source.sections if section.chord]:
        return bounds_around(chords)
    neighbours = visible_projects(request.user).filter(municipality=project.municipality)
    area = Area.objects.filter(project__in=neighbours, kind=AreaKind.PLAN).last()
    return bounds_around([area.geometry.centroid.buffer(_AROUND_A_TOWN_M)]) if area else THE_COUNTRY


def is_signed(project: Project) -> bool:
    return project.sources.filter(review__state=State.SIGNED).exists()


def step_map(request: ProjectRequest, form: BaseForm | None, edited: Any = None) -> Map:
    """`edited` is the source or the object that the form's field `place` shows."""
    project = request.project
    view = replace(layers.base_map(project, "", exclude=edited), large=True)
    if view.bounds == THE_COUNTRY:
        bounds = _best_guess(request)
        # The address search knows a municipality by its Dutch title.
        town = f"Gemeente {project.municipality.name}" if bounds == THE_COUNTRY else ""
        view = replace(view, bounds=bounds, opens_on=town)
    elif getattr(edited, "is_route", False) and (plan := plan_outline(project)):
        view = replace(view, bounds=bounds_around([plan.buffer(_ROOM_FOR_A_ROUTE_M)], 0))
    exclude = edited.pk if isinstance(edited, PopulationObject) else None
    view = layers.with_people_on_screen(view, project, project.plan, exclude or -1)
    if form is None or "place" not in form.fields:
        return view
    return replace(view, editing=Editing(form["place"].auto_id, form.fields["place"].types))  # type: ignore[attr-defined]
