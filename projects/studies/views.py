from dataclasses import replace

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from projects.common.blocks import Offers
from projects.common.views import confirm_page, form_page, posted
from projects.dossiers.access import ProjectRequest, Role, project_view
from projects.jobs.actions import open_jobs
from projects.sources.models import sources_of
from projects.studies import accident_pictures, actions
from projects.studies.bound import BoundStudy
from projects.studies.method import Method, StudyContext
from projects.studies.methods import METHODS
from projects.studies.preview import preview_of
from projects.studies.source_results import source_results


def method_and_context(request: ProjectRequest, source_id: int, key: str) -> tuple[Method, StudyContext]:
    source = get_object_or_404(sources_of(request.project).prefetch_related("studies", "statements"), pk=source_id)
    if key not in METHODS or not METHODS[key].applies_to(source):
        raise Http404
    return METHODS[key], replace(StudyContext.of(source), may_edit=request.rights.edit)


@project_view()
def overview(request: ProjectRequest) -> HttpResponse:
    shown = []
    for result in source_results(request.project):
        verdicts = {study.method.key: study.verdict(result.decided) for study in result.studies}
        methods = [method for method in METHODS.values() if method.applies_to(result.source)]
        shown.append((result.source, [(method, verdicts.get(method.key)) for method in methods]))
    return render(request, "studies/overview.html", {"sources": shown})


@project_view()
def result(request: ProjectRequest, source_id: int, study: str) -> HttpResponse:
    method, context = method_and_context(request, source_id, study)
    if not (data := method.load(context)):
        return redirect(request.project.url("studies"))
    by_key = {situation.key: situation for situation in context.situations}
    focus = by_key.get(request.GET.get("situation", ""), context.plan)
    bound = BoundStudy(method, context, data)
    url = context.url(method.offers_url_name) if method.offers_url_name and request.rights.edit else ""
    origins = {context.source.origin_for(situation) for situation in (context.baseline, context.plan)}
    blocks = [replace(block, url=url) if isinstance(block, Offers) else block for block in bound.result(focus)]
    page = {
        "method": method,
        "source": context.source,
        "situations": method.situations_shown(context),
        "focus": focus,
        "blocks": [*blocks, *accident_pictures.section(accident_pictures.scene_of_study(bound, focus))],
        "pairs": bound.describe(),
        "unconfirmed": [value for value in bound.references() if not value.confirmed],
        "is_pending": method.is_pending(data),
        "jobs": open_jobs(request.project) if method.runs_as_job else [],
        "last_job": request.project.jobs.filter(kind=method.key).first,
        "is_unused": method.origin and origins != {method.origin} and not method.withholds_curves(context.source, data),
    }
    return render(request, [f"studies/{method.key}.html", "studies/result.html"], page)


@project_view(Role.PLANNER)
def edit(request: ProjectRequest, source_id: int, study: str) -> HttpResponse:
    project, (method, context) = request.project, method_and_context(request, source_id, study)
    stored = method.load(context)
    start = stored or method.blank(context)
    # A whole result would hold the form up, so the browser fetches it.
    is_fetched = request.method == "GET" and method.is_complete(context, start)
    return form_page(
        request,
        method.form(posted(request), context, start, method.describe(context, stored) if stored else []),
        lambda form: actions.save_study(request.user, method, context.source, form.cleaned_input),
        title=f"{method.name}: {context.source}",
        template=[f"studies/{method.key}_form.html", "form_page.html"],
        source=context.source,
        intro=method.question,
        back=project.url("study", source_id, study) if stored else project.url("studies"),
        then=project.url("study", source_id, study),
        voids=context.source if method.is_signed_for else None,
        preview=[] if is_fetched else preview_of(method, context, start, posted(request)),
        preview_url=project.url("study_preview", source_id, study),
        delete_url=project.url("study_delete", source_id, study) if stored and stored.adds_to_source else "",
        delete_label=_("Delete this input"),
    )


@require_POST
@project_view(Role.PLANNER, writes=False)
def preview(request: ProjectRequest, source_id: int, study: str) -> HttpResponse:
    method, context = method_and_context(request, source_id, study)
    blocks = preview_of(method, context, method.load(context) or method.blank(context), request.POST)
    return render(request, "blocks/list.html", {"blocks": blocks})


@project_view(Role.PLANNER)
def use(request: ProjectRequest, source_id: int, study: str) -> HttpResponse:
    method, context = method_and_context(request, source_id, study)
    if not method.origin or not method.has_input(context.source):
        raise Http404
    return confirm_page(
        request,
        lambda: actions.use_for_curves(request.user, method, context.source),
        title=_("Use this result as the FN curves of %(source)s?") % {"source": context.source},
        intro=_("It replaces the curves of the baseline and the project situation, and then follows its input."),
        submit=_("Yes, replace the curves"),
        done=_("Saved."),
        voids=context.source,
        back=request.project.url("study", source_id, study),
    )


@project_view(Role.PLANNER)
def delete(request: ProjectRequest, source_id: int, study: str) -> HttpResponse:
    method, context = method_and_context(request, source_id, study)
    return confirm_page(
        request,
        lambda: actions.delete_study(request.user, method, context.source),
        title=_("Delete “%(name)s”?") % {"name": f"{method.name}: {context.source}"},
        intro=_("The input goes, and so do any FN curves that were computed from it. This cannot be undone."),
        back=request.project.url("studies"),
    )
