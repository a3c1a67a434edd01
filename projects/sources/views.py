from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from projects.common.blocks import Block, Notice
from projects.common.views import confirm_page, form_page, posted
from projects.dossiers.access import ProjectRequest, Role, project_view
from projects.dossiers.models import Situation
from projects.jobs.importing import import_page
from projects.sources import actions, results
from projects.sources.comparison import compare
from projects.sources.forms import CurveForm, NoCurveForm, SourceForm
from projects.sources.importing import CurveImporter
from projects.sources.models import FnCurve, Source, sources_of


@project_view()
def sources(request: ProjectRequest) -> HttpResponse:
    return render(request, "sources/list.html", {"sources": request.project.sources.all()})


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
def delete_source(request: ProjectRequest, source_id: int) -> HttpResponse:
    instance = get_object_or_404(request.project.sources, pk=source_id)
    return confirm_page(
        request,
        lambda: actions.delete_source(request.user, instance),
        title=_("Delete “%(name)s”?") % {"name": instance},
        intro=_("Its curves and the fire service's advice on it go with it. This cannot be undone."),
        back=request.project.url("sources"),
    )


@project_view()
def curves(request: ProjectRequest) -> HttpResponse:
    situations = list(request.project.situations.all())
    found, shown = sources_of(request.project), []
    for each in found:
        comparison = compare(each, situations)
        shown.append(
            {
                "source": each,
                "entries": [(situation, each.entry_for(situation)) for situation in situations],
                "result": results.result(comparison),
                "points": [results.points_table(x, 60) for x in comparison.curves if x.curve.points],
            }
        )
    complete = bool(found) and all(each.has_curves or each.no_curve_reason for each in found)
    context = {"sources": shown, "complete": complete, "yardstick": results.yardstick(request.project)}
    return render(request, "sources/curves.html", context)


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
    importer = CurveImporter(request, get_object_or_404(request.project.sources, pk=source_id))
    return import_page(request, importer, upload_id)


def _curve_form(request: ProjectRequest, source_id: int, situation_id: int) -> CurveForm:
    source = get_object_or_404(sources_of(request.project), pk=source_id)
    situation = get_object_or_404(request.project.situations, pk=situation_id)
    origin = FnCurve.Origin.PLAN if situation.is_alternative else FnCurve.Origin.TYPED
    # Read apart from the source's own curves, which must stay as they are saved.
    entry = FnCurve.objects.filter(source=source, situation=situation).first() or FnCurve(origin=origin)
    entry.source, entry.situation = source, situation
    return CurveForm(posted(request), instance=entry)


def _preview(form: CurveForm) -> list[Block]:
    """This curve as it stands in the form, beside the baseline and the plan."""
    entry: FnCurve = form.instance
    source, situation = entry.source, entry.situation
    if errors := [str(error) for field in form for error in field.errors]:
        return [Notice(" ".join(errors), "warning", _("The curve cannot be drawn yet."))]
    if entry.origin == FnCurve.Origin.TYPED and not entry.points:
        return [Notice(_("The chart appears here as you type."))]
    curve = entry.resolve(source.signed_curve(Situation.Kind.PLAN))
    if entry.pending:
        return [Notice(_("The method gives no valid curve now. Its page says why."))]
    if curve is None:
        return [Notice(_("Enter the curve of the project situation first."))]
    situations = list(source.project.situations.all())
    hidden = {other: None for other in situations if other.is_alternative}
    comparison = compare(source, situations, {**hidden, situation: curve})
    focus = next(each for each in comparison.curves if each.situation == situation)
    return [*results.result(comparison, focus), *([results.points_table(focus, 200)] if curve.points else [])]


@project_view(Role.PLANNER)
def curve(request: ProjectRequest, source_id: int, situation_id: int) -> HttpResponse:
    project = request.project
    form = _curve_form(request, source_id, situation_id)
    situation = form.instance.situation
    from_mkba = request.GET.get("from") == "mkba"
    return form_page(
        request,
        form,
        lambda form: actions.save_curve(request.user, form.instance),
        title=_("FN curve: %(name)s") % {"name": form.instance},
        intro=situation.explanation,
        back=project.url("mkba") if from_mkba else f"{project.url('curves')}#source-{source_id}",
        voids=None if situation.is_alternative else form.instance.source,
        preview=_preview(form),
        preview_url=project.url("curve_preview", source_id, situation_id),
    )


@require_POST
@project_view(Role.PLANNER, writes=False)
def curve_preview(request: ProjectRequest, source_id: int, situation_id: int) -> HttpResponse:
    return render(request, "blocks/list.html", {"blocks": _preview(_curve_form(request, source_id, situation_id))})
