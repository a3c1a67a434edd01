from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from projects.common import formats
from projects.common.blocks import Notice
from projects.common.errors import Refused
from projects.common.forms import ActionForm
from projects.common.quantities import METRES, NumberField
from projects.common.views import form_page, posted
from projects.dossiers.access import ProjectRequest, Role, project_view
from projects.jobs import actions as jobs
from projects.jobs.models import Job
from projects.nearby import actions, areas, fetching
from projects.regions.public_maps import BAG, REV, service_url
from projects.surroundings.choosing import Offer
from projects.surroundings.registered import search_area
from projects.surroundings.registers.entries import Entry

MAX_REACH_M = 5000


class ReachForm(ActionForm):
    reach = NumberField(METRES.between(10, MAX_REACH_M), label=gettext_lazy("How far around?"))


def _fetch_page(
    request: ProjectRequest, kind: str, url: str, title: Any, intro: str, reach: float, back: str
) -> HttpResponse:
    def start(form: ReachForm) -> Job:
        if not url:
            raise Refused(_("This register is switched off. The administrator can switch the public maps on."))
        search_area(request.project, form.cleaned_data["reach"])
        return jobs.start(request.user, request.project, kind, title, back, input=form.cleaned_data)

    form = ReachForm(posted(request), initial={"reach": reach})
    texts: dict[str, Any] = {"title": str(title), "intro": intro, "submit": _("Fetch"), "done": ""}
    return form_page(request, form, start, back=back, then=Job.get_absolute_url, **texts)


@project_view(Role.PLANNER)
def fetch_buildings(request: ProjectRequest) -> HttpResponse:
    intro = _("grisk adds the buildings around the plan and the sources. Go at least as far as the effects reach.")
    title = gettext_lazy("Fetch buildings from the BAG")
    reach, back = min(areas.farthest_buildings_m(request.project), MAX_REACH_M), request.project.url("population")
    return _fetch_page(request, fetching.BUILDINGS, service_url(BAG), title, intro, reach, back)


@project_view(Role.PLANNER)
def fetch_sources(request: ProjectRequest) -> HttpResponse:
    intro = _("grisk looks around the plan in the Register Externe Veiligheid. You then choose which sources to add.")
    title = gettext_lazy("Find risk sources in the REV")
    back = request.project.url("map")
    return _fetch_page(request, fetching.SOURCES, service_url(REV), title, intro, areas.SOURCES_M, back)


@project_view(Role.PLANNER)
def choose_sources(request: ProjectRequest, job_id: int) -> HttpResponse:
    project = request.project
    job = get_object_or_404(project.jobs, pk=job_id, kind=fetching.SOURCES, state=Job.State.DONE)
    offer = Offer(request, [Entry.from_json(row) for row in job.result or []])
    form = ActionForm(posted(request))
    form.fields.update(offer.fields())
    caution = _(
        "The register may be incomplete, and not all its contours can be fetched. So this search does not show that "
        "there is no other risk source."
    )
    title = "" if offer.entries else _("The REV gave no new sources here.")
    return form_page(
        request,
        form,
        lambda form: offer.accept(form.cleaned_data, f"{fetching.REV_CREDIT}, {formats.date(timezone.now())}"),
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
