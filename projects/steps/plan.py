"""Step 1: where the plan lies, and what comes there."""

from django.http import HttpResponse
from django.shortcuts import redirect

from projects.dossiers.access import ProjectRequest, project_view


@project_view()
def plan(request: ProjectRequest) -> HttpResponse:
    return redirect(request.project.url("map"))
