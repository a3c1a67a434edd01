from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from projects.common import formats
from projects.common.blocks import Notice
from projects.common.errors import Refused
from projects.common.forms import ActionForm
from projects.common.views import form_page, posted
from projects.dossiers.access import ProjectRequest, Role, project_view
from projects.jobs.models import Job
from projects.nearby import actions, fetching
from projects.nearby.forms import ReachForm
from projects.surroundings.choosing import Offer
from projects.surroundings.registers.entries import Entry


def _fetch_page(request: ProjectRequest, kind: str, intro: str) -> HttpResponse:
    return form_page(
        request,
        ReachForm(posted(request), request.project, kind),
        lambda form: actions.fetch(request.user, request.project, kind, form.cleaned_data["reach"]),
        title=str(actions.TITLES_ON_REQUEST[kind]),
        intro=intro,
        submit=_("Fetch"),
        done="",
        back=actions.back_from(request.project, kind),
        then=Job.get_absolute_url,
    )


@project_view(Role.PLANNER)
def fetch_buildings(request: ProjectRequest) -> HttpResponse:
    intro = _("grisk adds the buildings around the plan and the sources. Go at least as far as the effects reach.")
    return _fetch_page(request, fetching.BUILDINGS, intro)


@project_view(Role.PLANNER)
def fetch_sources(request: ProjectRequest) -> HttpResponse:
    intro = _("grisk looks around the plan in the Register Externe Veiligheid. You then choose which sources to add.")
    return _fetch_page(request, fetching.SOURCES, intro)


@project_view(Role.PLANNER)
def choose_sources(request: ProjectRequest, job_id: int) -> HttpResponse:
    project = request.project
    job = get_object_or_404(project.jobs, pk=job_id, kind=fetching.SOURCES, state=Job.State.DONE)
    offer = Offer(project, [Entry.from_json(row) for row in job.result or []])
    form = ActionForm(posted(request))
    form.fields.update(offer.fields())
    caution = _(
        "The register may be incomplete, and not all its contours can be fetched. So this search does not show that "
        "there is no other risk source."
    )
    title = "" if offer.entries else _("The REV gave no new sources here.")

    def add(form: ActionForm) -> None:
        origin = f"{fetching.REV_CREDIT}, {formats.date(timezone.now())}"
        for sentence in offer.accept(request.user, form.cleaned_data, origin):
            messages.warning(request, sentence)

    return form_page(
        request,
        form,
        add,
        title=_("Risk sources in the REV"),
        blocks=[Notice(caution, "info" if offer.entries else "warning", title)],
        submit=_("Add to the project"),
        back=project.url("map"),
    )


@require_POST
@project_view(Role.PLANNER)
def search_again(request: ProjectRequest) -> HttpResponse:
    try:
        actions.fetch_around_plan(request.user, request.project, again=True)
    except Refused as refusal:
        messages.error(request, str(refusal))
    return redirect(request.project.url("sources"))
