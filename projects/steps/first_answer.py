"""A first answer without a project. Its address holds the question, so nothing is stored until it becomes one."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from projects.accounts.models import Request
from projects.common.views import form_page, posted
from projects.regions.actions import regions_in_role
from projects.regions.models import Region
from projects.steps import first_answer_results, plan_actions
from projects.steps.first_answer_forms import NOBODY, FirstAnswerForm, FirstProjectForm, own_region
from projects.steps.first_answer_sketch import Sketch
from projects.steps.plan_parts import Part


def _sketch(question: FirstAnswerForm, region: Region) -> Sketch:
    given = question.cleaned_data
    density = None if given["surroundings"] == NOBODY else region.reference(given["surroundings"])
    return Sketch(region, question.instance, given["distance"], Part.from_form(given), density)


def first_answer(request: Request) -> HttpResponse:
    question, title = FirstAnswerForm(request.GET or None), _("First answer")
    if not question.is_valid() or "change" in request.GET:
        return render(request, "steps/first_question.html", {"form": question, "title": title})
    source = question.instance
    source.name = question.proposed_name()
    sketch = _sketch(question, own_region(request.user))
    context: dict[str, Any] = {
        "title": title,
        "question": " ".join([first_answer_results.question(sketch), *question.ambiguity_notes()]),
        "change_url": request.get_full_path() + "&change",
        "blocks": lambda: first_answer_results.blocks(sketch),  # Making the project need not wait for the sums.
    }
    if not (regions := regions_in_role(request.user, "is_planner")):
        return render(request, "steps/first_answer.html", context)

    def make_project(form: FirstProjectForm) -> str:
        density = _sketch(question, form.instance.region).density
        project = plan_actions.start_project(request.user, form.instance, source, sketch.part, density)
        return project.url("plan")

    name = _("%(plan)s near %(source)s") % {"plan": sketch.part, "source": first_answer_results.source_in_words(source)}
    form = FirstProjectForm(posted(request), regions, initial={"name": name[:150]})
    context |= {"template": "steps/first_answer.html", "back": "", "done": ""}
    return form_page(request, form, make_project, then=str, **context)
