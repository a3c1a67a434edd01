from typing import Any

from django.http import HttpResponse
from django.shortcuts import render

from projects.accounts.models import Request
from projects.advice.models import Outcome, State
from projects.common.views import UncountedPage
from projects.dossiers.access import ProjectRequest, Scope, is_archived, project_view
from projects.mkba.catalogue.lists import count_waiting
from projects.overview import listing
from projects.overview.tasks import Status, task_list
from projects.regions.actions import regions_in_role
from projects.regions.views import stuck_mail
from projects.reports.data import ReportData
from projects.sources.searching import matching
from projects.steps.first_answer_forms import FirstAnswerForm
from projects.studies.try_views import METHODS_TO_TRY


def _outcome(project: Any) -> Outcome | None:
    return None if project.outcome is None else Outcome(project.outcome)


def start(request: Request) -> HttpResponse:
    query = request.GET.get("q", "").strip()[:200]
    in_archive = "archive" in request.GET
    scope = Scope(request.user)
    projects = UncountedPage(request, matching(listing.my_projects(scope), query).filter(is_archived(in_archive)))
    has_question = scope.plans_in and not (query or in_archive)
    context = {
        "form": FirstAnswerForm(None) if has_question else None,
        "query": query,
        "in_archive": in_archive,
        "has_archive": scope.visible().filter(is_archived(True)).exists,
        "projects": projects,
        "rows": [(project, listing.Stage(project.stage), _outcome(project)) for project in projects],
        "waiting": [] if query or in_archive else UncountedPage(request, listing.waiting_for(scope), 5, "waiting"),
        "proposals": [
            (region, count)
            for region in regions_in_role(request.user, "is_administrator")
            if (count := count_waiting(region=region))
        ],
        "stuck_mail": stuck_mail.counts(request.user),
        "methods": METHODS_TO_TRY.values(),
        "is_planner": bool(scope.plans_in),
        "is_fire_service": bool(scope.advises_in),
    }
    return render(request, "overview/start.html", context)


@project_view()
def project(request: ProjectRequest) -> HttpResponse:
    data = ReportData(request.project)
    tasks = task_list(data)
    judged = [result for result in data.worst_first if result.has_basis or result.studies]
    context = {
        "tasks": tasks,
        "next_task": next((task for task in tasks if task.status == Status.NEXT), None),
        "to_advise": any(sign_off.state == State.ASKED for sign_off in data.sign_offs),
        "verdicts": [(result.source, [result.verdict()]) for result in judged],
    }
    return render(request, "overview/project.html", context)
