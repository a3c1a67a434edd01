from django.http import HttpResponse
from django.shortcuts import render

from projects.accounts.models import Request
from projects.advice.models import State
from projects.common.views import page_of
from projects.dossiers.access import ProjectRequest, project_view
from projects.overview import listing
from projects.overview.tasks import Status, task_list
from projects.regions.actions import regions_in_role
from projects.reports.case import Case
from projects.studies.trying import TRIABLE


def start(request: Request) -> HttpResponse:
    query = request.GET.get("q", "").strip()[:200]
    in_archive = "archive" in request.GET
    found = listing.matching(listing.my_projects(request.user), query)
    projects = page_of(request, found.filter(archived=in_archive))
    context = {
        "query": query,
        "in_archive": in_archive,
        "elsewhere": found.exclude(archived=in_archive).count(),
        "projects": projects,
        "rows": [(project, listing.Stage(project.stage)) for project in projects],
        "waiting": page_of(request, listing.waiting_for(request.user), size=5, parameter="waiting"),
        "methods": TRIABLE.values(),
        "is_planner": regions_in_role(request.user, "is_planner").exists(),
        "is_fire_service": regions_in_role(request.user, "is_fire_service").exists(),
    }
    return render(request, "overview/start.html", context)


@project_view()
def project(request: ProjectRequest) -> HttpResponse:
    case = Case(request.project)
    tasks = task_list(case)
    context = {
        "tasks": tasks,
        "next_task": next((task for task in tasks if task.status == Status.NEXT), None),
        "to_advise": any(each.state == State.ASKED for each in case.standings),
        "verdicts": [(each.source, [verdict]) for each in case.standings if (verdict := each.verdict())],
    }
    return render(request, "overview/project.html", context)
