"""Proposing measures and costs. A form here holds all that is shared, so the proposer sees and can change it.

The views in a project leave its lock to the action, which must take the region's first.
"""

from collections.abc import Callable
from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext as _

from projects.accounts.models import Request
from projects.advice.gate import signed_only
from projects.common.forms import ModelForm
from projects.common.views import confirm_page, form_page, page_of, posted
from projects.dossiers.access import ProjectRequest, Role, project_view
from projects.mkba.catalogue import actions, lists
from projects.mkba.catalogue.forms import CostForm, RegionalMeasureForm, page_languages
from projects.mkba.catalogue.models import KINDS, RESPONSE_KEY, CostExample, RegionalMeasure
from projects.mkba.models import Analysis, Effects


def _proposal_page(request: Request, form: ModelForm, propose: Callable[[Any], object], **page: Any) -> HttpResponse:
    return form_page(
        request,
        form,
        lambda form: propose(form.instance),
        template="mkba/catalogue/propose.html",
        submit=_("Send the proposal"),
        done=_("Your proposal has been sent. You can follow it under Measures, My proposals."),
        **page,
    )


def measure(request: Request) -> HttpResponse:
    regions = list(lists.regions_to_propose_to(request.user))
    if not regions:
        raise PermissionDenied(_("Only planners and the fire service can propose a measure."))
    return _proposal_page(
        request,
        RegionalMeasureForm(posted(request), regions, instance=RegionalMeasure(region=regions[0])),
        lambda proposal: actions.propose_measure(request.user, proposal),
        title=_("Propose a measure"),
        back=reverse("catalogue"),
        then=reverse("catalogue_proposals"),
    )


@project_view(writes=False)
@signed_only
def project_measure(request: ProjectRequest, measure_id: int) -> HttpResponse:
    project, language = request.project, page_languages()[0]
    measure = get_object_or_404(project.measures, pk=measure_id)
    served = list(measure.sources.values_list("type", "review__scenario_types"))
    initial = {
        f"name_{language}": measure.name,
        f"description_{language}": measure.description,
        "source_types": [source_type for source_type, _scenarios in served],
        "scenarios": [scenario for _type, scenarios in served for scenario in scenarios],
    }
    return _proposal_page(
        request,
        RegionalMeasureForm(posted(request), instance=RegionalMeasure(region=project.region), initial=initial),
        lambda proposal: actions.propose_measure(request.user, proposal, project),
        title=_("Propose a measure"),
        back=project.url("mkba"),
    )


def _costs_page(request: ProjectRequest, title: str, key: str, **amounts: float | None) -> HttpResponse:
    project = request.project
    year = Analysis.objects.filter(project=project).values_list("base_year", flat=True).first()
    instance = CostExample(region=project.region, measure_key=key)
    return _proposal_page(
        request,
        CostForm(posted(request), instance=instance, initial={"price_year": year, **amounts}),
        lambda proposal: actions.propose_costs(request.user, proposal, project),
        title=title,
        back=project.url("mkba"),
    )


@project_view(Role.PLANNER, writes=False)
@signed_only
def measure_costs(request: ProjectRequest, measure_id: int) -> HttpResponse:
    measure = get_object_or_404(request.project.measures, pk=measure_id)
    title = _("Share the costs of a measure")
    return _costs_page(request, title, measure.catalogue_key, investment=measure.investment, annual=measure.annual)


@project_view(Role.PLANNER, writes=False)
@signed_only
def response_costs(request: ProjectRequest, situation_id: int) -> HttpResponse:
    situation = get_object_or_404(request.project.situations, pk=situation_id)
    effects = Effects.objects.filter(situation=situation).first()
    amounts = {name: effects.answer(f"response_{name}") for name in ("investment", "annual")} if effects else {}
    return _costs_page(request, _("Share the costs of emergency response"), RESPONSE_KEY, **amounts)


def own_proposals(request: Request) -> HttpResponse:
    proposals = lists.contributions(proposer=request.user, region__in=lists.regions_of(request.user))
    return render(request, "mkba/catalogue/own_proposals.html", {"proposals": page_of(request, proposals[::-1])})


def retract(request: Request, kind: str, item_id: int) -> HttpResponse:
    if kind not in KINDS:
        raise Http404
    proposals = KINDS[kind].objects.filter(proposer=request.user, region__in=lists.regions_of(request.user))
    item: Any = get_object_or_404(proposals, pk=item_id)
    return confirm_page(
        request,
        lambda: actions.retract(request.user, item),
        title=_("Take back your proposal?"),
        intro=str(item),
        submit=_("Yes, take it back"),
        back=reverse("catalogue_proposals"),
    )
