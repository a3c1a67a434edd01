"""Step 1: where the plan lies, and what comes there."""

from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _

from projects.common.forms import Form
from projects.common.maps.fields import ShapeField
from projects.common.views import form_page, posted
from projects.dossiers.access import ProjectRequest, Role, project_view
from projects.dossiers.presence import PLANNED
from projects.law.zones import AreaKind
from projects.steps import plan_actions
from projects.steps.plan_map import is_signed, step_map
from projects.steps.plan_parts import AMOUNT_ASKED_WHEN, Part, part_fields
from projects.surroundings.models import PopulationObject
from projects.surroundings.population import COPY_BATCH, IS_NEW

MOST_LISTED = 10


class PartForm(Form):
    asked_when = AMOUNT_ASKED_WHEN

    def __init__(self, data: Any, item: PopulationObject, is_first: bool) -> None:
        self.item, self.is_first, self.guarded = item, is_first, bool(item.pk)
        super().__init__(data)

    def prepare(self) -> None:
        item, project = self.item, self.item.project
        part, shape = (Part.of(item), item.geometry) if item.pk else (None, None)
        if self.is_first:
            told, area = project.first_answer, project.areas.filter(kind=AreaKind.PLAN).first()
            part, shape = Part(told["use"], told["amount"]) if "use" in told else None, area.geometry if area else None
        self.fields = {"place": ShapeField(["polygon"] if self.is_first else ["polygon", "point"], initial=shape)}
        self.fields |= part_fields()
        self.initial.update(part.initial if part else {})
        # Once the plan has a part, an untouched form just leads on.
        self.empty_permitted = not (self.is_first or item.pk)
        self.use_required_attribute = False


def _page(request: ProjectRequest, item: PopulationObject) -> HttpResponse:
    project = request.project
    objects = list(project.population.filter(IS_NEW).exclude(batch=COPY_BATCH).order_by("pk")[: MOST_LISTED + 1])
    context: dict[str, Any] = {
        "title": _("Where is the plan, and what comes there?"),
        "parts": [(listed, Part.of(listed)) for listed in objects[:MOST_LISTED]],
        "has_more": len(objects) > MOST_LISTED,
        "item": item,
        "edited": Part.of(item) if item.pk else None,
    }
    if not request.rights.edit:
        return render(request, "steps/plan.html", context | {"map": step_map(request, None)})

    def save(form: PartForm) -> None:
        if given := form.cleaned_data:
            plan_actions.save_part(request.user, item, Part.from_form(given), given["place"])

    form = PartForm(posted(request), item, is_first=not objects)
    back = project.url("plan" if "another" in request.POST else "sources")
    context |= {"template": "steps/plan.html", "map": step_map(request, form, item), "is_signed": is_signed(project)}
    return form_page(request, form, save, back=back, done="", **context)


@project_view()
def plan(request: ProjectRequest) -> HttpResponse:
    return _page(request, PopulationObject(project=request.project, presence=" ".join(PLANNED)))


@project_view(Role.PLANNER)
def part(request: ProjectRequest, object_id: int) -> HttpResponse:
    item = get_object_or_404(request.project.population, pk=object_id)
    if not Part.of(item):
        raise Http404
    return _page(request, item)
