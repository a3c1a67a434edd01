from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _

from projects.accounts.models import Request
from projects.common.downloads import download
from projects.common.errors import Refused
from projects.common.views import form_page, posted
from projects.dossiers.access import ProjectRequest, project_view
from projects.regions.actions import regions_in_role
from projects.transfer import actions, archive, forms


def _report_and_get_url(request: Request, result: actions.ImportResult) -> str:
    for index, note in enumerate(result.notes):
        messages.add_message(request, messages.INFO if index else messages.SUCCESS, note)
    return (result.job or result.project).get_absolute_url()


def import_project(request: Request) -> HttpResponse:
    if not regions_in_role(request.user, "is_planner"):
        raise PermissionDenied(_("Only planners can make a project."))
    form = forms.ImportForm(posted(request), request.FILES if request.method == "POST" else None)
    if form.is_valid():
        # This does not go through form_page, whose transaction would make others wait while the file is read.
        try:
            result = actions.import_project(request.user, form.cleaned_data["file"])
            return redirect(_report_and_get_url(request, result))
        except Refused as refusal:
            form.add_error("file", str(refusal))
    return form_page(
        request,
        form,
        lambda form: None,
        title=_("Import a project"),
        intro=_(
            "A project that was exported from grisk, here or elsewhere, becomes a new project with you as its only "
            "participant. Its signatures come in as history only, so the fire service must sign again."
        ),
        submit=_("Import the project"),
        back=reverse("start"),
    )


@project_view()
def export_project(request: ProjectRequest) -> HttpResponse:
    try:
        content = actions.export_project(request.user, request.project)
    except Refused as refusal:
        messages.error(request, str(refusal))
        return redirect(request.project.url("project_details"))
    return download(content, archive.CONTENT_TYPE, archive.EXTENSION, request.project.name)


@project_view()
def copy_project(request: ProjectRequest) -> HttpResponse:
    project = request.project
    actions.require_copier(request.user, project.pk)
    suffix = " " + _("(copy)")
    return form_page(
        request,
        forms.CopyForm(posted(request), initial={"name": project.name[: forms.MAX_NAME - len(suffix)] + suffix}),
        lambda form: actions.copy_project(request.user, project, form.cleaned_data["name"]),
        title=_("Copy the project"),
        intro=_(
            "The copy gets all input, with you as its only participant. It gets no signatures, finalised reports or "
            "history, so the fire service must sign again."
        ),
        submit=_("Make the copy"),
        done="",
        back=project.url("project_details"),
        then=lambda result: _report_and_get_url(request, result),
    )
