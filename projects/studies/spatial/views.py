from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from projects.common.downloads import XLSX, download
from projects.common.errors import Refused
from projects.dossiers.access import ProjectRequest, Role, project_view
from projects.jobs.importing import import_page
from projects.studies.spatial import runs, spreadsheet
from projects.studies.views import method_and_context


@require_POST
@project_view(Role.PLANNER)
def run(request: ProjectRequest, source_id: int) -> HttpResponse:
    method_and_context(request, source_id, "spatial")
    back = request.project.url("study", source_id, "spatial")
    try:
        return redirect(runs.start(request.user, request.project) or back)
    except Refused as refusal:
        messages.error(request, str(refusal))
        return redirect(back)


@project_view(Role.PLANNER)
def template(request: ProjectRequest, source_id: int) -> HttpResponse:
    method_and_context(request, source_id, "spatial")
    return download(spreadsheet.template(), XLSX, "xlsx", _("Events"))


@project_view(Role.PLANNER)
def import_events(request: ProjectRequest, source_id: int, upload_id: int | None = None) -> HttpResponse:
    _method, context = method_and_context(request, source_id, "spatial")
    return import_page(request, spreadsheet.EventImporter(request, context), upload_id)
