"""Step 2: which risk sources lie near the plan, and where."""

from dataclasses import replace
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from projects.common.forms import ActionForm, BaseForm
from projects.common.views import form_page, posted
from projects.dossiers.access import ProjectRequest, project_view
from projects.nearby.results import FoundSources, SearchState, found_sources
from projects.sources.actions import free_name, save_source
from projects.sources.models import Source
from projects.sources.types import ROUTE_HINT
from projects.steps import plan_actions
from projects.steps.plan_map import is_signed, step_map
from projects.steps.sources_forms import NewSourceForm, register_fields
from projects.surroundings.forms import PlaceForm


def _to_place(request: ProjectRequest, listed: list[Source], nearby: FoundSources) -> Source | None:
    """The page reloads when a search ends, so until then it does not ask for a drawing."""
    if asked := request.GET.get("place"):
        if not (source := next((source for source in listed if str(source.pk) == asked), None)):
            raise Http404
        return source
    if nearby.state == SearchState.BUSY and "place" not in request.POST:
        return None
    return next((source for source in listed if source.geometry is None), None)


def _form(request: ProjectRequest, listed: list[Source], nearby: FoundSources) -> tuple[BaseForm, Source | None]:
    """Return the form, and the source whose place it asks."""
    project, data = request.project, posted(request)
    has_nothing = not (listed or nearby.candidates or nearby.state == SearchState.BUSY)
    if "add" in request.GET or has_nothing:
        new_form = NewSourceForm(data, instance=Source(project=project))
        return new_form, new_form.instance
    form: BaseForm = ActionForm(data)
    if source := _to_place(request, listed, nearby):
        # The form gets a copy, or the list would show a place that was refused.
        form = PlaceForm(data, instance=(source := project.sources.get(pk=source.pk)))
        form.marks_optional = False
        form["place"].label = _("Where is “%(source)s”?") % {"source": source}
        hint = ROUTE_HINT if source.is_route else source.source_type.placing_hint
        form["place"].help_text = f"{hint} " + _("You can also type x and y in RD, one point a line.")
    form.fields = register_fields(project, nearby.candidates, source) | form.fields
    return form, source


def _save(request: ProjectRequest, form: BaseForm, source: Source | None, nearby: FoundSources) -> str:
    """Return the address of what comes next."""
    project, user = request.project, request.user
    if source and isinstance(form, NewSourceForm):
        source.name = free_name(project, form.proposed_name())
    if source:
        save_source(user, source)
    if "chosen" in form.cleaned_data:
        for sentence in plan_actions.take_from_register(user, project, nearby.candidates, form.cleaned_data, source):
            messages.warning(request, sentence)
    plan_actions.estimate_surroundings(user, project)
    later = project.sources.filter(pk__gt=source.pk if source else 0)
    if "another" in request.POST:
        return project.url("sources") + "?add"
    if unplaced := next((other for other in later if other.geometry is None), None):
        return f"{project.url('sources')}?place={unplaced.pk}"
    return project.url("project_answer")


@project_view()
def sources(request: ProjectRequest) -> HttpResponse:
    project = request.project
    listed, nearby = list(project.sources.all()), found_sources(project)
    form, source = _form(request, listed, nearby) if request.rights.edit else (None, None)
    view = step_map(request, form, source if source and source.pk else None)
    context: dict[str, Any] = {
        "title": _("Which risk sources lie nearby?"),
        "sources": listed,
        "placing": source,
        "is_adding": isinstance(form, NewSourceForm),
        "nearby": nearby,
        "map": replace(view, layers=[*view.layers, *nearby.layers]),
        "is_signed": is_signed(project),
    }
    if form is None:
        return render(request, "steps/sources.html", context)
    return form_page(
        request,
        form,
        lambda form: _save(request, form, source, nearby),
        template="steps/sources.html",
        back="",
        then=str,
        done="",
        **context,
    )
