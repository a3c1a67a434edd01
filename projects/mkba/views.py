from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from projects.advice import threshold_results
from projects.advice.assessment import assess_project
from projects.advice.gate import signed_only
from projects.common.blocks import Notice
from projects.common.views import confirm_page, form_page, posted
from projects.dossiers.access import ProjectRequest, Role, project_view
from projects.mkba import actions, forms, results
from projects.mkba.catalogue import lists
from projects.mkba.catalogue.fit import Fit, best_of_each_group, fitting
from projects.mkba.catalogue.models import RESPONSE_KEY
from projects.mkba.catalogue.pointers import point_at_costs
from projects.mkba.catalogue.vocabulary import MODEL_WRITTEN, NO_LEGAL_ADVICE
from projects.mkba.models import Analysis, Decision, Measure
from projects.mkba.weighing import INJURED, Weighing


def _weighing(request: ProjectRequest) -> Weighing:
    return Weighing(request.project, assess_project(request.project))


def _fits(weighing: Weighing) -> list[Fit]:
    return fitting(lists.entries([weighing.project.region]).values(), weighing.assessments)


@project_view()
@signed_only
def overview(request: ProjectRequest) -> HttpResponse:
    weighing = _weighing(request)
    context: dict[str, Any] = {"weighing": weighing, "advice": [threshold_results.verdict(weighing.assessments)]}
    if weighing.is_started:
        sources = [assessment.sign_off.source for assessment in weighing.assessments]
        context["measures"] = measures = request.project.measures.prefetch_related("sources")
        copied, fits = {measure.catalogue_key for measure in measures}, _fits(weighing)
        context["fits"] = best_of_each_group([fit for fit in fits if fit.entry.key not in copied])
        context["fit_count"] = len(fits)
        context["situations"] = [
            {
                "effects": effects,
                "casualties": results.casualties_sentence(weighing, effects),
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
        blocks=[threshold_results.verdict(weighing.assessments)],
        back=project.url("mkba"),
        then=then,
    )


@project_view(Role.PLANNER)
@signed_only
def settings(request: ProjectRequest) -> HttpResponse:
    project = request.project
    fresh = Analysis.starting_points(project)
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
    return _measure_page(
        request,
        forms.MeasureForm(posted(request), instance=instance),
        title=_("Add a measure") if is_new else str(instance),
        intro=_("A measure lowers the risk, or improves self-reliance or the emergency response."),
        delete_url="" if is_new else project.url("measure_delete", measure_id),
        delete_label=_("Delete this measure"),
    )


def _measure_page(request: ProjectRequest, form: forms.MeasureForm, **page: Any) -> HttpResponse:
    point_at_costs(form, "investment", request.project.region, form.instance.catalogue_key)
    return form_page(
        request,
        form,
        lambda form: actions.save_measure(request.user, form.instance, form.cleaned_data["sources"]),
        back=request.project.url("mkba") + "#measures",
        **page,
    )


@project_view()
@signed_only
def fitting_measures(request: ProjectRequest) -> HttpResponse:
    context = {
        "fits": _fits(_weighing(request)),
        "copied": set(request.project.measures.values_list("catalogue_key", flat=True)),
        "caveats": [MODEL_WRITTEN, NO_LEGAL_ADVICE],
    }
    return render(request, "mkba/catalogue/fitting.html", context)


@project_view(Role.PLANNER)
@signed_only
def copy_measure(request: ProjectRequest, key: str) -> HttpResponse:
    """The copy is saved only with the planner's own costs, so it never counts in a balance as free."""
    project = request.project
    entry = lists.entries([project.region]).get(key)
    if not entry:
        raise Http404
    instance = Measure(project=project, catalogue_key=key, name=str(entry), description=entry.description_for_project())
    served = [source for fit in fitting([entry], assess_project(project)) for source in fit.sources]
    form = forms.MeasureForm(posted(request), instance=instance, initial={"sources": served})
    form.fields["description"].widget.attrs["rows"] = 11
    return _measure_page(
        request,
        form,
        title=_("Add a measure from the catalogue"),
        intro=_(
            "Fit the text to your project and fill in the costs. The copy stays as it is if the catalogue changes."
        ),
        blocks=[Notice(" ".join(entry.caveats))],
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
    instance = next(effects for effects in weighing.effects if effects.situation == situation)
    form = forms.EffectsForm(posted(request), weighing.deaths_from_curves(situation), instance=instance)
    point_at_costs(form, "response_investment", request.project.region, RESPONSE_KEY)
    form.show_casualties({name: weighing.from_ratio(instance, name) for name in INJURED})
    if situation.is_alternative:
        form.show_plan_answers(weighing.effects[1])
    later = _("You can save now and finish later. Before finalising, each category that is worked out needs an answer.")
    return form_page(
        request,
        form,
        lambda form: actions.save_effects(request.user, form.instance, form.cleaned_data.get("measures", ())),
        title=_("Effects: %(situation)s") % {"situation": situation},
        intro=f"{situation.explanation}\n{later}",
        back=request.project.url("mkba") + "#effects",
    )
