from django.contrib import messages
from django.http import HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from projects.common.errors import Refused
from projects.dossiers.access import ProjectRequest, Role, project_view
from projects.jobs import actions
from projects.jobs.models import Job


@project_view()
def detail(request: ProjectRequest, job_id: int) -> HttpResponse:
    job = actions.checked(get_object_or_404(request.project.jobs.defer("result"), pk=job_id))
    if "poll" in request.GET:
        return JsonResponse({"is_open": job.is_open, "percent": job.percent, "state": job.get_state_display()})
    if job.state == Job.State.DONE and not job.notes:
        return redirect(job.next_url)
    return render(request, "jobs/job.html", {"job": job})


@require_POST
@project_view(Role.PLANNER)
def cancel(request: ProjectRequest, job_id: int) -> HttpResponse:
    job = get_object_or_404(request.project.jobs, pk=job_id)
    actions.cancel(request.user, job)
    return redirect(job)


@require_POST
@project_view(Role.PLANNER)
def retry(request: ProjectRequest, job_id: int) -> HttpResponse:
    job = get_object_or_404(request.project.jobs, pk=job_id)
    try:
        return redirect(actions.retry(request.user, job))
    except Refused as refusal:
        messages.error(request, str(refusal))
        return redirect(job)
