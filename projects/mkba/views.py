from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from projects.advice import results as advice_results
from projects.advice.assessment import assess_project
from projects.advice.gate import signed_only
from projects.common.views import confirm_page, form_page, posted
from projects.dossiers.access import ProjectRequest, Role, project_view
from projects.mkba import actions, forms, results
from projects.mkba.models import Analysis, Decision, Measure
from projects.mkba.weighing import Weighing


def _weighing(request: ProjectRequest) -> Weighing:
    return Weighing(request.project, assess_project(request.project))


@project_view()
@signed_only
def overview(request: ProjectRequest) -> HttpResponse:
    weighing = _weighing(request)
    context = {"weighing": weighing, "advice": [advice_results.verdict(weighing.assessments)]}
    if weighing.has_result:
        sources = [each.standing.source for each in weighing.assessments]
        context["measures"] = request.project.measures.prefetch_related("sources")
        context["situations"] = [
            {
                "effects": effects,
                "missing": weighing.missing_effects(effects),
                "curves": [(source, source.entry_for(effects.situation)) for source in sources],
            }
            for effects in weighing.effects
        ]
    return render(request, "mkba/overview.html", context)


@project_view()
@signed_only
def result(request: ProjectRequest) -> HttpResponse:
    weighing = _weighing(request)
    if not weighing.has_result:
        return redirect(request.project.url("mkba"))
    return render(request, "mkba/result.html", {"blocks": results.result(weighing)})


@project_view(Role.PLANNER)
@signed_only
def decision(request: ProjectRequest) -> HttpResponse:
    project, weighing = request.project, _weighing(request)
    instance = weighing.decision or Decision(project=project)

    def then(saved: None) -> str:
        needs_start = instance.choice == Decision.Choice.MAKE and not weighing.analysis
        return project.url("mkba_settings" if needs_start else "mkba")

    return form_page(
        request,
        forms.DecisionForm(posted(request), instance=instance),
        lambda form: actions.save_decision(request.user, form.instance),
        title=_("Do you make an MKBA?"),
        blocks=[advice_results.verdict(weighing.assessments)],
        back=project.url("mkba"),
        then=then,
    )


@project_view(Role.PLANNER)
@signed_only
def settings(request: ProjectRequest) -> HttpResponse:
    project = request.project
    fresh = Analysis(
        project=project, base_year=timezone.localdate().year, discount_percent=project.region.discount_percent
    )
    return form_page(
        request,
        forms.AnalysisForm(posted(request), instance=Analysis.objects.filter(project=project).first() or fresh),
        lambda form: actions.save_analysis(request.user, form.instance),
        title=_("Starting points of the MKBA"),
        back=project.url("mkba"),
    )


@project_view(Role.PLANNER)
@signed_only
def measure(request: ProjectRequest, measure_id: int | None = None) -> HttpResponse:
    project = request.project
    is_new = measure_id is None
    instance = Measure(project=project) if is_new else get_object_or_404(project.measures, pk=measure_id)
    return form_page(
        request,
        forms.MeasureForm(posted(request), instance=instance),
        lambda form: actions.save_measure(request.user, form.instance, form.cleaned_data["sources"]),
        title=_("Add a measure") if is_new else str(instance),
        intro=_("A measure lowers the risk, or improves self-reliance or the emergency response."),
        back=project.url("mkba"),
        delete_url="" if is_new else project.url("measure_delete", measure_id),
        delete_label=_("Delete this measure"),
    )


@project_view(Role.PLANNER)
@signed_only
def delete_measure(request: ProjectRequest, measure_id: int) -> HttpResponse:
    instance = get_object_or_404(request.project.measures, pk=measure_id)
    return confirm_page(
        request,
        lambda: actions.delete_measure(request.user, instance),
        title=_("Delete “%(name)s”?") % {"name": instance},
        intro=_("It is taken out of every alternative that holds it. Their curves stay as they are, so check those."),
        back=request.project.url("mkba"),
    )


@project_view(Role.PLANNER)
@signed_only
def effects(request: ProjectRequest, situation_id: int) -> HttpResponse:
    situation = get_object_or_404(request.project.situations, pk=situation_id)
    weighing = _weighing(request)
    if not weighing.analysis:
        return redirect(request.project.url("mkba"))
    instance = next(each for each in weighing.effects if each.situation == situation)
    return form_page(
        request,
        forms.EffectsForm(posted(request), weighing.deaths_from_curves(situation), instance=instance),
        lambda form: actions.save_effects(request.user, form.instance, form.cleaned_data.get("measures", ())),
        title=_("Effects: %(situation)s") % {"situation": situation},
        intro=situation.explanation,
        back=request.project.url("mkba"),
    )
