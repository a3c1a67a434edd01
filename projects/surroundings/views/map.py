import json
from dataclasses import replace
from typing import Any

from django.http import HttpResponse, HttpResponseBadRequest
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _

from projects.common import formats
from projects.common.blocks import Block, MapFigure
from projects.common.forms import BaseForm
from projects.common.maps import THE_COUNTRY, Editing, bounds_around
from projects.common.maps.screen import layers_json
from projects.common.views import confirm_page, form_page, page_of, posted
from projects.dossiers.access import ProjectRequest, Role, project_view
from projects.dossiers.models import Situation
from projects.jobs.actions import open_jobs
from projects.law.zones import AreaKind
from projects.regions.public_maps import REV, service_url
from projects.sources import actions as sources
from projects.sources.types import ROUTE_HINT
from projects.surroundings import actions, forms, layers, summary
from projects.surroundings.models import Area, PopulationObject
from projects.surroundings.population import IS_NEW, People, overlapping


def chosen_situation(request: ProjectRequest) -> dict[str, Any]:
    situations, key = list(request.project.situations.all()), request.GET.get("situation")
    focus = next((situation for situation in situations if situation.key == key), request.project.plan)
    return {"situations": situations, "focus": focus}


@project_view()
def overview(request: ProjectRequest) -> HttpResponse:
    project, context = request.project, chosen_situation(request)
    view = layers.with_people_on_screen(layers.base_map(project, "", request.rights.edit), project, context["focus"])
    context |= {
        "map": view,
        "sources": project.sources.all(),
        "areas": page_of(request, project.areas.select_related("source").defer("shape"), 10),
        "unknown": summary.unknown_count(summary.summary_of(project)),
        "jobs": open_jobs(project),
        "has_rev": bool(service_url(REV)),
    }
    return render(request, "surroundings/map.html", context)


@project_view()
def objects_in_view(request: ProjectRequest) -> HttpResponse:
    try:
        bounds = request.GET.get("bounds")
        x0, y0, x1, y1 = THE_COUNTRY if bounds is None else (float(int(part)) for part in bounds.split(","))
        exclude = int(request.GET.get("but", 0))
    except (ValueError, OverflowError):
        return HttpResponseBadRequest()
    objects, note = request.project.population.filter(overlapping((x0, y0, x1, y1))).exclude(pk=exclude), ""
    if (count := objects.count()) > layers.MAX_SHOWN:
        note = _("There are %(count)s objects here. Zoom in to see the existing ones.")
        note %= {"count": formats.exact(count)}
        objects = objects.filter(IS_NEW)[: layers.MAX_SHOWN]
    link = layers.object_link(request.project) if request.rights.edit and not exclude else ""
    shown = layers.people_layers(People.of(objects), chosen_situation(request)["focus"], link)
    return HttpResponse(f'{{"note": {json.dumps(note)}, "layers": {layers_json(shown)}}}', "application/json")


def drawing_map(request: ProjectRequest, form: BaseForm, instance: Any) -> list[Block]:
    project, field = request.project, form.fields["place"]
    view = layers.base_map(project, "", exclude=instance)
    if (shape := field.initial) is not None:
        view = replace(view, bounds=bounds_around([shape]))
    exclude = instance.pk if isinstance(instance, PopulationObject) else None
    view = layers.with_people_on_screen(view, project, Situation(kind=Situation.Kind.PLAN), exclude or -1)
    return [MapFigure(replace(view, editing=Editing(form["place"].auto_id, field.types)))]  # type: ignore[attr-defined]


@project_view(Role.PLANNER)
def place_source(request: ProjectRequest, source_id: int) -> HttpResponse:
    source = get_object_or_404(request.project.sources, pk=source_id)
    form = forms.PlaceForm(posted(request), instance=source)
    return form_page(
        request,
        form,
        lambda form: sources.save_source(request.user, form.instance),
        title=_("Place on the map: %(source)s") % {"source": source},
        intro=ROUTE_HINT if source.is_route else source.source_type.placing_hint,
        voids=source,
        back=request.project.url("map"),
        beside=drawing_map(request, form, source),
    )


@project_view(Role.PLANNER)
def area(request: ProjectRequest, area_id: int | None = None) -> HttpResponse:
    project, is_new = request.project, area_id is None
    fresh = Area(project=project, kind=AreaKind.PLAN if "plan" in request.GET else "")
    instance = fresh if is_new else get_object_or_404(project.areas, pk=area_id)
    form = forms.AreaForm(posted(request), instance=instance)
    return form_page(
        request,
        form,
        lambda form: actions.save_area(request.user, form.instance),
        title=_("Draw an area") if is_new else str(instance),
        intro=_("The area of your plan, or a contour or aandachtsgebied of a risk source."),
        back=project.url("map"),
        then=lambda saved: project.url("screening" if is_new and saved.kind == AreaKind.PLAN else "map"),
        voids=instance.source,
        beside=drawing_map(request, form, instance),
        delete_url="" if is_new else project.url("area_delete", area_id),
        delete_label=_("Delete this area"),
    )


@project_view(Role.PLANNER)
def delete_area(request: ProjectRequest, area_id: int) -> HttpResponse:
    instance = get_object_or_404(request.project.areas, pk=area_id)
    return confirm_page(
        request,
        lambda: actions.delete_area(request.user, instance),
        title=_("Delete “%(name)s”?") % {"name": instance},
        back=request.project.url("map"),
    )


@project_view(Role.PLANNER)
def demolish(request: ProjectRequest, area_id: int) -> HttpResponse:
    instance = get_object_or_404(request.project.areas, pk=area_id, kind=AreaKind.PLAN)
    return confirm_page(
        request,
        lambda: actions.demolish(request.user, instance),
        title=_("Does the plan demolish everything in “%(name)s”?") % {"name": instance},
        intro=_("The existing objects in this area then count in the baseline only. You can change each one back."),
        submit=_("Yes, they are demolished"),
        done=_("Saved."),
        back=request.project.url("map"),
    )
