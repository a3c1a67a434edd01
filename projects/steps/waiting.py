"""A measure that is taken may start a calculation, and the next step needs its result."""

from functools import wraps

from django.http import HttpResponse
from django.shortcuts import render

from projects.dossiers.access import ProjectRequest, View
from projects.jobs.actions import open_jobs
from projects.studies.source_results import source_results


def after_calculation(view: View) -> View:
    """Show the job's progress in place of the page, for as long as a verdict waits for it."""

    @wraps(view)
    def wrapped(request: ProjectRequest) -> HttpResponse:
        jobs = open_jobs(request.project) if request.method == "GET" else []
        if jobs and any(result.is_blocked() for result in source_results(request.project)):
            return render(request, "steps/waiting.html", {"job": jobs[0]})
        return view(request)

    return wrapped
