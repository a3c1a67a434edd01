from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from projects.accounts.models import Request
from projects.common.blocks import Bullets, Paragraph
from projects.common.forms import ActionForm
from projects.common.views import confirm_page, form_page, page_of, posted
from projects.dossiers import actions, deleting, forms
from projects.dossiers.access import ProjectRequest, Role, project_view, rights_of, taking_part
from projects.dossiers.models import Participant, Project, Situation
from projects.regions.actions import regions_in_role
from projects.regions.models import Region


def new_project(request: Request) -> HttpResponse:
    regions = regions_in_role(request.user, "is_planner")
    if not regions:
        raise PermissionDenied(_("Only planners can make a project."))
    return form_page(
        request,
        forms.ProjectForm(posted(request), regions),
        lambda form: actions.create_project(request.user, form.instance),
        title=_("New project"),
        intro=_("A project is one decision whose group risk you justify. You can change these details later."),
        submit=_("Make the project"),
        back=reverse("start"),
        then=lambda project: project.url("plan"),
    )


@project_view()
def details(request: ProjectRequest) -> HttpResponse:
    context = {
        "participants": request.project.participants.select_related("user"),
        "takes_part": Project.objects.filter(taking_part(request.user), pk=request.project.pk).exists(),
    }
    return render(request, "dossiers/details.html", context)


@project_view(Role.PLANNER)
def edit_project(request: ProjectRequest) -> HttpResponse:
    # The form gets a copy, or the page's heading would show what was typed and refused.
    project = Project.objects.get(pk=request.project.pk)
    return form_page(
        request,
        forms.ProjectForm(posted(request), Region.objects.filter(pk=project.region.pk), instance=project),
        lambda form: actions.save_project(request.user, form.instance),
        title=_("Project details"),
        back=project.url("project_details"),
        delete_url=project.url("project_delete"),
        delete_label=_("Delete the project"),
    )


@project_view(Role.PLANNER)
def delete_project(request: ProjectRequest) -> HttpResponse:
    note = _("The region's history will name this project, who deleted it, and who signed the advice on which source.")
    return confirm_page(
        request,
        lambda: actions.delete_project(request.user, request.project),
        title=_("Delete “%(name)s”?") % {"name": request.project.name},
        intro=_("The sources, curves, advice, MKBA and history go with it, for everyone. This cannot be undone."),
        blocks=[Paragraph(note)] if deleting.signed_advice(request.project) else [],
        back=request.project.url("project_details"),
        then=reverse("start"),
    )


@project_view(Role.PLANNER)
def archive_project(request: ProjectRequest) -> HttpResponse:
    return form_page(
        request,
        ActionForm(posted(request)),
        lambda form: actions.archive_project(request.user, request.project),
        title=_("Archive “%(name)s”?") % {"name": request.project.name},
        intro=_(
            "Nobody can then change the project or give advice on it. It moves to the archive on the start page, "
            "where it can still be read, printed, exported and copied. You can restore it at any time."
        ),
        submit=_("Archive the project"),
        done="",
        back=request.project.url("project_details"),
    )


@project_view(Role.KEEPER)
def restore_project(request: ProjectRequest) -> HttpResponse:
    return form_page(
        request,
        ActionForm(posted(request)),
        lambda form: actions.restore_project(request.user, request.project),
        title=_("Restore “%(name)s”?") % {"name": request.project.name},
        intro=_(
            "The project returns to the start page and can be changed again. If the region has changed its settings "
            "meanwhile, persons and computed curves are worked out again, which can void a signature."
        ),
        submit=_("Restore the project"),
        done=_("The project is restored."),
        back=request.project.url("project"),
    )


def _after_participant_change(request: ProjectRequest) -> str:
    still_edits = rights_of(request.user, request.project).edit
    return request.project.url("project_details") if still_edits else reverse("start")


@project_view(Role.PLANNER)
def participant(request: ProjectRequest, participant_id: int | None = None) -> HttpResponse:
    project = request.project
    is_new = participant_id is None
    instance = Participant(project=project) if is_new else get_object_or_404(project.participants, pk=participant_id)
    return form_page(
        request,
        forms.ParticipantForm(posted(request), instance=instance),
        lambda form: actions.save_participant(request.user, form.instance),
        title=_("Invite a colleague") if is_new else str(instance),
        back=project.url("project_details"),
        then=lambda saved: _after_participant_change(request),
        delete_url="" if is_new else project.url("participant_remove", participant_id),
        delete_label=_("Remove from the project"),
    )


@project_view(Role.PLANNER)
def remove_participant(request: ProjectRequest, participant_id: int) -> HttpResponse:
    instance = get_object_or_404(request.project.participants, pk=participant_id)
    return confirm_page(
        request,
        lambda: actions.remove_participant(request.user, instance),
        title=_("Remove %(name)s from the project?") % {"name": instance},
        intro=_("They can no longer open the project. What they entered stays."),
        submit=_("Yes, remove"),
        done=_("Removed."),
        back=request.project.url("project_details"),
        then=lambda removed: _after_participant_change(request),
    )


@project_view(Role.PLANNER)
def situation(request: ProjectRequest, situation_id: int | None = None) -> HttpResponse:
    project = request.project
    is_new = situation_id is None
    instance = Situation(project=project) if is_new else get_object_or_404(project.situations, pk=situation_id)
    return form_page(
        request,
        forms.SituationForm(posted(request), instance=instance),
        lambda form: actions.save_situation(request.user, form.instance),
        title=_("Add an alternative") if is_new else str(instance),
        intro=Situation(kind=instance.kind).explanation,
        back=project.url("mkba" if request.GET.get("from") == "mkba" else "project_details"),
        delete_url=project.url("situation_delete", situation_id) if instance.is_alternative and not is_new else "",
        delete_label=_("Delete this alternative"),
    )


@project_view(Role.PLANNER)
def delete_situation(request: ProjectRequest, situation_id: int) -> HttpResponse:
    instance = get_object_or_404(request.project.situations, pk=situation_id, kind=Situation.Kind.ALTERNATIVE)
    return confirm_page(
        request,
        lambda: actions.delete_situation(request.user, instance),
        title=_("Delete “%(name)s”?") % {"name": instance},
        intro=_("This cannot be undone."),
        blocks=[Bullets(deleting.consequences(instance))],
        back=request.project.url("project_details"),
    )


@project_view()
def history(request: ProjectRequest) -> HttpResponse:
    entries = page_of(request, request.project.history.select_related("user"))
    context = {"entries": entries, "has_imported": any(entry.is_imported for entry in entries)}
    return render(request, "history.html", context)


@project_view()
def settings_notice(request: ProjectRequest) -> HttpResponse:
    project = request.project
    if request.method == "POST":
        actions.mark_settings_seen(request.user, project)
        return redirect(project)
    entries = project.region.history.filter(of_settings=True, time__gt=project.settings_seen).select_related("user")
    return render(request, "dossiers/settings_notice.html", {"entries": entries, "settings_changed": False})
