from typing import Any

from django.conf import settings
from django.http import HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from projects.common import formats
from projects.common.blocks import Notice
from projects.common.errors import Refused
from projects.common.forms import ActionForm
from projects.common.quantities import METRES, NumberField
from projects.common.views import form_page, posted
from projects.dossiers.access import ProjectRequest, Role, project_view
from projects.jobs import actions as jobs
from projects.jobs.importing import import_page
from projects.jobs.models import Job
from projects.surroundings import fetching
from projects.surroundings.choosing import ImevImporter, Offer
from projects.surroundings.importing import PopulationImporter, ShapeImporter
from projects.surroundings.registers import addresses
from projects.surroundings.registers.client import RegisterError
from projects.surroundings.registers.entries import Entry


class ReachForm(ActionForm):
    reach = NumberField(METRES.between(10, 5000), label=gettext_lazy("How far around?"))


@project_view(Role.PLANNER)
def import_population(request: ProjectRequest, upload_id: int | None = None) -> HttpResponse:
    url = request.project.url
    return import_page(request, PopulationImporter(request, url("population_import"), url("population")), upload_id)


@project_view(Role.PLANNER)
def import_shapes(request: ProjectRequest, upload_id: int | None = None) -> HttpResponse:
    url = request.project.url
    return import_page(request, ShapeImporter(request, url("shape_import"), url("map")), upload_id)


@project_view(Role.PLANNER)
def import_sources(request: ProjectRequest, upload_id: int | None = None) -> HttpResponse:
    url = request.project.url
    return import_page(request, ImevImporter(request, url("imev_import"), url("map")), upload_id)


@project_view()
def search_address(request: ProjectRequest) -> HttpResponse:
    try:
        matches = addresses.search(request.GET.get("q", ""))
    except RegisterError as error:
        return JsonResponse({"note": str(error)})
    return JsonResponse({"addresses": list(map(vars, matches)), "note": "" if matches else _("No address was found.")})


def _fetch_page(
    request: ProjectRequest, kind: str, url: str, title: Any, intro: str, reach: int, back: str
) -> HttpResponse:
    def start(form: ReachForm) -> Job:
        if not url:
            raise Refused(_("This register is switched off. Whoever runs this installation can switch it on."))
        fetching.search_area(request.project, form.cleaned_data["reach"])
        return jobs.start(request.user, request.project, kind, title, back, input=form.cleaned_data)

    form = ReachForm(posted(request), initial={"reach": reach})
    texts: dict[str, Any] = {"title": str(title), "intro": intro, "submit": _("Fetch"), "done": ""}
    return form_page(request, form, start, back=back, then=Job.get_absolute_url, **texts)


@project_view(Role.PLANNER)
def fetch_buildings(request: ProjectRequest) -> HttpResponse:
    intro = _("grisk adds the buildings around the plan and the sources. Go at least as far as the effects reach.")
    title = gettext_lazy("Fetch buildings from the BAG")
    return _fetch_page(request, "bag", settings.GRISK_BAG_URL, title, intro, 300, request.project.url("population"))


@project_view(Role.PLANNER)
def fetch_sources(request: ProjectRequest) -> HttpResponse:
    intro = _("grisk looks around the plan in the Register Externe Veiligheid. You then choose which sources to add.")
    title = gettext_lazy("Find risk sources in the REV")
    return _fetch_page(request, "rev", settings.GRISK_REV_URL, title, intro, 1500, request.project.url("map"))


@project_view(Role.PLANNER)
def choose_sources(request: ProjectRequest, job_id: int) -> HttpResponse:
    project = request.project
    job = get_object_or_404(project.jobs, pk=job_id, kind="rev", state=Job.State.DONE)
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
