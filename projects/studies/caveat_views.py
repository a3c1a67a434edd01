"""The page on which a gap is filled or lifted by a statement, and the test of the zones."""

from dataclasses import replace
from typing import Any

from django import forms
from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from projects.common import formats
from projects.common.blocks import Block, MapFigure
from projects.common.charts import AMBER
from projects.common.forms import ActionForm
from projects.common.maps import Layer, bounds_around
from projects.common.quantities import PER_HECTARE, NumberField
from projects.common.verdicts import Caveat
from projects.common.views import form_page, posted
from projects.dossiers.access import ProjectRequest, Role, project_view
from projects.dossiers.models import Project
from projects.studies import actions
from projects.studies.source_results import source_results, zones_details, zones_verdict
from projects.surroundings import layers
from projects.surroundings.actions import estimate_population
from projects.surroundings.population import DENSITIES
from projects.surroundings.project_map import ProjectMap
from projects.surroundings.screening_results import unconfirmed_note
from projects.surroundings.views.map import chosen_situation


class GapForm(ActionForm):
    asked_when = {"reason": ("answer", ["state"]), "density": ("answer", ["estimate"])}

    answer = forms.ChoiceField(label=_("What do you want to do?"), widget=forms.RadioSelect)
    density = NumberField(PER_HECTARE.between(0.01, 1000), label=_("Residents"))
    reason = forms.CharField(
        label=_("How do you know?"),
        help_text=_("The fire service signs for your statement, and the summary prints it with this reason."),
        max_length=500,
        widget=forms.Textarea({"rows": 3}),
    )

    def __init__(self, data: Any, project: Project, gap: Caveat) -> None:
        self.project, self.gap = project, gap
        super().__init__(data, initial={"reason": gap.reason, "answer": "state" if gap.reason else None})

    def prepare(self) -> None:
        choices = [("state", gettext("State: %(claim)s") % {"claim": self.gap.claim})]
        if self.gap.area is None:
            del self.fields["density"]
        else:
            choices.insert(0, ("estimate", gettext("Estimate the people there from a density")))
            densities = [self.project.region.reference(key) for key in DENSITIES]
            density: Any = self.fields["density"]
            density.offers = [(formats.for_input(usual.value), f"{usual.name} ({usual.shown})") for usual in densities]
            density.help_text = gettext("They come on top of what is drawn. The plan area gets none.")
            if not all(usual.confirmed for usual in densities):
                density.help_text += " " + gettext("These densities are unconfirmed.")
        if self.gap.reason:
            choices.append(("withdraw", gettext("Take the statement back")))
        answer: Any = self.fields["answer"]
        answer.choices = choices


def _on_the_map(request: ProjectRequest, gap: Caveat) -> list[Block]:
    if gap.area is None:
        return []
    project = request.project
    view = layers.base_map(project, "")
    missing = Layer(gettext("Population not loaded"), [gap.area.wkb], AMBER, 0.25, width=1)
    view = replace(view, bounds=bounds_around([gap.area]), layers=[missing, *view.layers])
    return [MapFigure(layers.with_people_on_screen(view, project, project.decided()))]


@project_view(Role.PLANNER)
def caveat(request: ProjectRequest, source_id: int, caveat: str) -> HttpResponse:
    project, user = request.project, request.user
    if not (result := next((result for result in source_results(project) if result.source.pk == source_id), None)):
        raise Http404
    source, back = result.source, project.url("project_answer")
    gap = next((gap for gap in result.every_gap() if gap.key == caveat and gap.claim), None)
    if not gap and request.method != "POST":
        messages.info(request, gettext("That caveat no longer holds as it was shown."))
        return redirect(back)
    # If the facts changed while the planner wrote, the action refuses and the form keeps their words.
    shown = gap or Caveat("", gettext("That caveat no longer holds as it was shown."), claim="…")

    def save(form: GapForm) -> None:
        if form.cleaned_data["answer"] != "estimate":
            actions.save_statement(user, source, caveat, form.cleaned_data["reason"])
        elif shown.area is not None:
            estimate_population(user, project, shown.area, form.cleaned_data["density"])

    return form_page(
        request,
        GapForm(posted(request), project, shown),
        save,
        template="studies/caveat.html",
        title=gettext("What is missing: %(source)s") % {"source": source},
        back=back,
        voids=source,
        gap=shown,
        beside=_on_the_map(request, shown),
    )


@project_view()
def zones(request: ProjectRequest) -> HttpResponse:
    project, context = request.project, chosen_situation(request)
    context["situations"] = context["situations"][1:]
    if context["focus"] not in context["situations"] or "situation" not in request.GET:
        context["focus"] = project.decided()
    focus, results = context["focus"], source_results(project)
    project_map = results[0].project_map if results else ProjectMap(project)
    view = layers.with_people_on_screen(layers.base_map(project, "", request.rights.edit), project, focus)
    verdict, details = zones_verdict(project_map, results, focus), zones_details(project_map, results, focus)
    context["blocks"] = [verdict, MapFigure(view), *details]
    context["unconfirmed"] = unconfirmed_note(project_map.screening(focus))
    return render(request, "surroundings/zones.html", context)
