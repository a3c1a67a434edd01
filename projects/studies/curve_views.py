"""The pages of the FN curves. They stand here because a curve is shown with the caveats of its method."""

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from projects.common.blocks import Block, Notice
from projects.common.verdicts import Verdict
from projects.common.views import form_page, posted
from projects.dossiers.access import ProjectRequest, Role, project_view
from projects.dossiers.models import Situation
from projects.sources import actions, results
from projects.sources.comparison import compare
from projects.sources.forms import CurveForm
from projects.sources.models import FnCurve, sources_of
from projects.studies.bound import zone_caveats
from projects.studies.source_results import result_of, source_results


@project_view()
def curves(request: ProjectRequest) -> HttpResponse:
    sources = source_results(request.project)
    shown = [
        {
            "source": result.source,
            "entries": [(situation, result.source.entry_for(situation)) for situation in result.situations],
            "result": [result.verdict(), *result.details()] if result.has_basis or result.source.curves.all() else [],
            "is_modelled": any(study.data.follows_source for study in result.studies_behind(result.decided)),
            "points": [results.points_table(line, 60) for line in result.comparison.curves if line.curve.points],
        }
        for result in sources
    ]
    complete = bool(sources) and all(result.has_basis and not result.is_blocked() for result in sources)
    context = {"sources": shown, "complete": complete, "yardstick": results.yardstick(request.project)}
    return render(request, "sources/curves.html", context)


def _curve_form(request: ProjectRequest, source_id: int, situation_id: int) -> CurveForm:
    source = get_object_or_404(sources_of(request.project), pk=source_id)
    situation = get_object_or_404(request.project.situations, pk=situation_id)
    origin = FnCurve.Origin.PLAN if situation.is_alternative else FnCurve.Origin.TYPED
    # This is read apart from the source's own curves, which must stay as they are saved.
    entry = FnCurve.objects.filter(source=source, situation=situation).first() or FnCurve(origin=origin)
    entry.source, entry.situation = source, situation
    return CurveForm(posted(request), instance=entry)


def _preview(form: CurveForm) -> list[Block]:
    """Show this curve as it stands in the form, beside the baseline and the plan."""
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
    origin = source.origin_for(source.project.plan) if entry.follows_plan else entry.origin
    comparison = compare(source, situations, {**hidden, situation: curve})
    focus = next(assessed for assessed in comparison.curves if assessed.situation == situation)
    result = result_of(source)
    study = next((study for study in result.studies if origin and study.method.origin == origin), None)
    caveats = study.verdict(situation).caveats if study else zone_caveats(result.context, situation)
    verdict = Verdict.of(results.finding(comparison, focus), caveats)
    if verdict.is_blocked:
        return [verdict.as_notice()]
    points = [results.points_table(focus, 200)] if curve.points else []
    return [verdict.as_notice(), *results.details(comparison, focus), *points]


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
