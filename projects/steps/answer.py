"""Step 3: may this be built here, how high is the risk, and what would help."""

from dataclasses import replace
from typing import Any, NamedTuple

import shapely
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from projects.common.blocks import Block, Figure, MapFigure
from projects.common.verdicts import Caveat, Verdict
from projects.common.views import form_page, posted
from projects.dossiers.access import ProjectRequest, Role, project_view
from projects.dossiers.models import Project
from projects.jobs.actions import open_jobs
from projects.measures.forms import MeasuresForm
from projects.measures.results import measures_of, project_measures
from projects.sources import charts
from projects.sources.results import why_ratios_differ
from projects.steps.answer_forms import DensityForm, ExceptionsForm, offered_grounds, offered_to_sources
from projects.studies.legal_test import law_asks, legal_verdict
from projects.studies.source_results import SourceResult, source_results
from projects.surroundings import layers
from projects.surroundings.project_map import ProjectMap
from projects.surroundings.screening_results import unconfirmed_note


class Link(NamedTuple):
    text: str
    url: str


def _map_of(project: Project, results: list[SourceResult]) -> ProjectMap:
    return results[0].project_map if results else ProjectMap(project)


def _height(result: SourceResult, verdict: Verdict, said: set[str]) -> list[Block]:
    """Give the verdict and the chart. A caveat that stands with the law's answer is not said twice."""
    new = [
        caveat
        for caveat in verdict.caveats
        if caveat.is_blocking or said.isdisjoint((caveat.text, caveat.about(result.source).text))
    ]
    focus = result.comparison.of(result.decided)
    chart = [Figure(charts.fn_chart(result.comparison, focus))] if focus else []
    return [replace(verdict, caveats=tuple(new)), *chart]


def _first_thing_to_do(project: Project, has_sources: bool, has_plan: bool, gaps: list[Caveat]) -> Link | None:
    if not has_sources:
        return Link(_("Add a risk source"), project.url("sources"))
    if not gaps:
        return None
    if not has_plan and any(gap.area is not None for gap in gaps):
        return Link(_("Draw the plan area"), project.url("plan"))
    if gaps[0].statement_url:
        return Link(_("Supply what is missing"), gaps[0].statement_url)
    return Link(gaps[0].remedy or _("Supply what is missing"), gaps[0].remedy_url or project.url("studies"))


def _findings(request: ProjectRequest, results: list[SourceResult], verdicts: list[Verdict]) -> dict[str, Any]:
    project = request.project
    project_map, decided = _map_of(project, results), project.decided()
    screening, legal = project_map.screening(decided), legal_verdict(project_map, results, decided)
    said = {caveat.text for caveat in legal.caveats}
    view = layers.with_people_on_screen(layers.base_map(project, ""), project, decided)
    return {
        "legal": legal,
        "asks": law_asks(project_map, decided),
        "unconfirmed": unconfirmed_note(screening),
        "has_exceptions": request.rights.edit and bool(offered_grounds(project_map) or offered_to_sources(screening)),
        "map_blocks": [MapFigure(view)],
        "heights": [
            (result, _height(result, verdict, said)) for result, verdict in zip(results, verdicts, strict=True)
        ],
        "has_curves": any(result.comparison.curves for result in results),
    }


@project_view()
def answer(request: ProjectRequest) -> HttpResponse:
    project, data = request.project, posted(request)
    if data is not None:
        request.rights.require(Role.PLANNER)
    results = sorted(source_results(project), key=SourceResult.severity)
    verdicts = [result.verdict() for result in results]
    gaps = [caveat for verdict in verdicts for caveat in verdict.caveats if caveat.is_blocking]
    has_plan = _map_of(project, results).screening(project.decided()).has_plan
    uncovered = [gap.area for gap in gaps if gap.area is not None] if has_plan else []
    jobs, to_do = open_jobs(project), _first_thing_to_do(project, bool(results), has_plan, gaps)
    page = {"template": "steps/answer.html", "title": _("Answer"), "back": request.path, "job": next(iter(jobs), None)}
    if data is not None and "estimate" in data and not uncovered:
        return redirect(request.path)  # The population came in while the page was open.
    context: dict[str, Any] = page | _findings(request, results, verdicts)
    if not request.rights.edit:
        context["taken"] = [measure for measure in measures_of(project) if measure.is_taken]
        return render(request, "steps/answer.html", context)
    if data is None and (jobs or (to_do and not uncovered)):
        return render(request, "steps/answer.html", context | {"to_do": to_do})
    if uncovered and (data is None or "estimate" in data):
        area = shapely.union_all(uncovered)
        density = DensityForm(data, project)
        return form_page(request, density, lambda form: form.save(request.user, area), asks_density=True, **context)
    measures = MeasuresForm(data, project)
    if context["has_curves"] and project_measures(project).assessments:
        context["why_ratios_differ"] = why_ratios_differ()  # Here the measures give ratios to the threshold too.
    return form_page(
        request, measures, lambda form: form.save(request.user), then=project.url("advice"), done="", **context
    )


@project_view()
def former_address(request: ProjectRequest) -> HttpResponse:
    """An address that names a situation asked for its zones."""
    if "situation" in request.GET:
        return redirect(f"{request.project.url('zones')}?{request.GET.urlencode()}")
    return redirect(request.project.url("project_answer"))


@project_view(Role.PLANNER)
def exceptions(request: ProjectRequest) -> HttpResponse:
    project = request.project
    form = ExceptionsForm(posted(request), ProjectMap(project))
    intro = _(
        "The Bkl has exceptions that rest on facts which only you know. Each source or object offers those whose "
        "other conditions it meets. The report prints your choice with its article. The fire service signs for it, so "
        "a change voids a signature."
    )
    return form_page(
        request,
        form,
        lambda form: form.save(request.user),
        title=_("Does an exception apply?"),
        intro=intro if form.fields else _("No object meets a rule that has an exception."),
        back=project.url("project_answer"),
    )
