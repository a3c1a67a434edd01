"""Step 3: may this be built here, how high is the risk, and what would help."""

from django.http import HttpResponse
from django.shortcuts import redirect

from projects.dossiers.access import ProjectRequest, project_view


@project_view()
def answer(request: ProjectRequest) -> HttpResponse:
    return redirect(request.project.url("screening"))
