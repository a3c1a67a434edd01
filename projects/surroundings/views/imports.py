from django.http import HttpResponse, JsonResponse
from django.utils.translation import gettext as _

from projects.dossiers.access import ProjectRequest, Role, project_view
from projects.jobs.importing import import_page
from projects.surroundings.choosing import ImevImporter
from projects.surroundings.importing.pages import PopulationImporter, ShapeImporter
from projects.surroundings.registers import addresses
from projects.surroundings.registers.client import RegisterError


@project_view(Role.PLANNER)
def import_population(request: ProjectRequest, upload_id: int | None = None) -> HttpResponse:
    importer = PopulationImporter(request.user, request.project, request.GET.get("for") == "plan")
    return import_page(request, importer, upload_id)


@project_view(Role.PLANNER)
def import_shapes(request: ProjectRequest, upload_id: int | None = None) -> HttpResponse:
    importer = ShapeImporter(request.user, request.project, request.GET.get("for") == "plan")
    return import_page(request, importer, upload_id)


@project_view(Role.PLANNER)
def import_sources(request: ProjectRequest, upload_id: int | None = None) -> HttpResponse:
    return import_page(request, ImevImporter(request.user, request.project), upload_id)


@project_view()
def search_address(request: ProjectRequest) -> HttpResponse:
    try:
        matches = addresses.search(request.GET.get("q", ""))
    except RegisterError as error:
        return JsonResponse({"note": str(error)})
    return JsonResponse({"addresses": list(map(vars, matches)), "note": "" if matches else _("No address was found.")})
