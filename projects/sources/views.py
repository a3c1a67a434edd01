from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from projects.common.views import form_page, posted
from projects.dossiers.access import ProjectRequest, Role, project_view
from projects.jobs.importing import import_page
from projects.sources import actions
from projects.sources.forms import NoCurveForm
from projects.sources.importing import CurveImporter
from projects.sources.models import Source
from projects.sources.source_form import SourceForm


@project_view(Role.PLANNER)
def source(request: ProjectRequest, source_id: int | None = None) -> HttpResponse:
    project = request.project
    is_new = source_id is None
    instance = Source(project=project) if is_new else get_object_or_404(project.sources, pk=source_id)
    return form_page(
        request,
        SourceForm(posted(request), instance=instance),
        lambda form: actions.save_source(request.user, form.instance),
        title=_("Add a risk source") if is_new else str(instance),
        intro=_("A risk source is a business, a route or a pipeline with hazardous substances near your plan."),
        back=project.url("sources"),
        voids=instance,
        delete_url="" if is_new else project.url("source_delete", source_id),
        delete_label=_("Delete this risk source"),
    )


@project_view(Role.PLANNER)
def no_curve(request: ProjectRequest, source_id: int) -> HttpResponse:
    source = get_object_or_404(request.project.sources, pk=source_id)
    return form_page(
        request,
        NoCurveForm(posted(request), instance=source),
        lambda form: actions.save_no_curve_reason(request.user, form.instance),
        title=_("Go on without an FN curve: %(source)s") % {"source": source},
        intro=_(
            "The fire service can then still give its signed advice. The threshold cannot be tested for this source, "
            "and the MKBA counts no deaths for it."
        ),
        back=request.project.url("curves"),
    )


@project_view(Role.PLANNER)
def import_curves(request: ProjectRequest, source_id: int, upload_id: int | None = None) -> HttpResponse:
    importer = CurveImporter(request.user, get_object_or_404(request.project.sources, pk=source_id))
    return import_page(request, importer, upload_id)
