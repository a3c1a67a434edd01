"""Trying a method without a project, and saving that try as one."""

from django import forms
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from projects.accounts.models import Request
from projects.common.views import form_page, posted
from projects.dossiers.forms import ProjectForm
from projects.dossiers.models import Situation
from projects.regions.actions import regions_in_role
from projects.regions.models import Region
from projects.sources.models import Source
from projects.studies import actions
from projects.studies.inputs import StudyInput
from projects.studies.method import Method, StudyContext
from projects.studies.methods import METHODS
from projects.studies.preview import preview_of

METHODS_TO_TRY = {key: method for key, method in METHODS.items() if method.example}


class SaveTryForm(ProjectForm):
    field_order = ["name", "source_name"]

    source_name = forms.CharField(label=gettext_lazy("Name of the risk source"), max_length=120)


def _method_and_context(request: Request, key: str) -> tuple[Method, StudyContext]:
    if key not in METHODS_TO_TRY:
        raise Http404
    method = METHODS_TO_TRY[key]
    region = Region.objects.filter(members__user=request.user).first() or Region()
    source = Source(name=_("the risk source"), type=method.type_for_try)
    situations = [Situation(kind=Situation.Kind.BASELINE), Situation(kind=Situation.Kind.PLAN)]
    return method, StudyContext(source, situations, region)


def _kept_input(request: Request, method: Method) -> StudyInput | None:
    kept = request.session.get(f"try-{method.key}")
    return method.input.model_validate(kept) if kept else None


def try_method(request: Request, study: str) -> HttpResponse:
    method, context = _method_and_context(request, study)
    start = method.blank(context)
    if "example" in request.GET:
        start = method.example
    elif "resume" in request.GET:
        start = _kept_input(request, method) or start
    form = method.form(posted(request), context, start, [])
    if form.is_valid() and "keep" in request.POST:
        request.session[f"try-{study}"] = form.cleaned_input.to_json()
        return redirect("try_save", study)
    page = {
        "form": form,
        "title": method.name,
        "intro": method.question,
        "submit": _("Calculate"),
        "is_example": "example" in request.GET,
        "may_save": regions_in_role(request.user, "is_planner").exists(),
        "preview": preview_of(method, context, start, posted(request)),
        "preview_url": reverse("try_preview", args=[study]),
    }
    return render(request, "studies/try.html", page)


@require_POST
def preview(request: Request, study: str) -> HttpResponse:
    method, context = _method_and_context(request, study)
    blocks = preview_of(method, context, method.blank(context), request.POST)
    return render(request, "blocks/list.html", {"blocks": blocks})


def save(request: Request, study: str) -> HttpResponse:
    method, _context = _method_and_context(request, study)
    if not (regions := regions_in_role(request.user, "is_planner")):
        raise PermissionDenied(_("Only planners can make a project."))
    if not (data := _kept_input(request, method)):
        return redirect("try", study)
    return form_page(
        request,
        SaveTryForm(posted(request), regions),
        lambda form: actions.save_try(request.user, method, form.instance, form.cleaned_data["source_name"], data),
        title=_("Save as a project"),
        intro=_("The project starts with this risk source and what you entered for it."),
        submit=_("Make the project"),
        back=reverse("try", args=[study]) + "?resume",
        then=lambda source: source.project.url("study", source.pk, study),
    )
