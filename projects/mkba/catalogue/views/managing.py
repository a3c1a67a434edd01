"""The administrator's pages for the region's list."""

from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext as _

from projects.accounts.models import Request
from projects.common.blocks import DefinitionList
from projects.common.forms import ModelForm
from projects.common.views import confirm_page, form_page, page_of, posted
from projects.mkba.catalogue import actions, lists
from projects.mkba.catalogue.forms import CostForm, DeclineForm, RegionalMeasureForm
from projects.mkba.catalogue.models import KINDS, CostExample, RegionalMeasure, State
from projects.regions.models import Region
from projects.regions.views.access import region_view


def _item_or_404(region: Region, kind: str, item_id: int) -> Any:
    if kind not in KINDS:
        raise Http404
    return get_object_or_404(KINDS[kind], region=region, pk=item_id)


def _form(request: Request, item: actions.Item) -> ModelForm:
    return (CostForm if isinstance(item, CostExample) else RegionalMeasureForm)(posted(request), instance=item)


def _in_region(region: Region) -> dict[str, Any]:
    return {"region": region, "back": reverse("region_measures", args=[region.code])}


@region_view(for_settings=True)
def overview(request: Request, region: Region) -> HttpResponse:
    context = {
        "region": region,
        "waiting": page_of(request, lists.contributions(region=region, state=State.WAITING), parameter="waiting"),
        "measures": page_of(request, lists.measures(region=region, state=State.ACCEPTED), parameter="measures"),
        "costs": page_of(request, lists.costs(region=region, state=State.ACCEPTED), parameter="costs"),
        "withdrawn": page_of(request, lists.contributions(region=region, state=State.WITHDRAWN), parameter="withdrawn"),
    }
    return render(request, "mkba/catalogue/region.html", context)


@region_view(for_settings=True)
def add(request: Request, region: Region) -> HttpResponse:
    return form_page(
        request,
        _form(request, RegionalMeasure(region=region)),
        lambda form: actions.save(request.user, form.instance),
        title=_("Add a measure"),
        intro=_("Every member of the region sees it at once, beside the national list."),
        **_in_region(region),
    )


@region_view(for_settings=True)
def change(request: Request, region: Region, kind: str, item_id: int) -> HttpResponse:
    item = _item_or_404(region, kind, item_id)
    return form_page(
        request,
        _form(request, item),
        lambda form: actions.save(request.user, form.instance),
        title=str(item),
        intro=_("A change here alters no project."),
        delete_url=item.url("region_measure_withdraw"),
        delete_label=_("Withdraw from the list"),
        **_in_region(region),
    )


@region_view(for_settings=True)
def accept(request: Request, region: Region, kind: str, item_id: int) -> HttpResponse:
    item = _item_or_404(region, kind, item_id)
    is_proposal = item.state != State.WITHDRAWN
    return form_page(
        request,
        _form(request, item),
        lambda form: actions.accept(request.user, form.instance),
        template="mkba/catalogue/accept.html",
        title=str(item),
        intro=_(
            "Every member of the region will see this. Correct it first where needed, and take out anything that "
            "points to a project or a company."
        ),
        item=item,
        submit=_("Accept") if is_proposal else _("Put back on the list"),
        done=_("It is on the region's list."),
        delete_url=item.url("region_measure_decline") if is_proposal else "",
        delete_label=_("Decline"),
        **_in_region(region),
    )


@region_view(for_settings=True)
def decline(request: Request, region: Region, kind: str, item_id: int) -> HttpResponse:
    item = _item_or_404(region, kind, item_id)
    return form_page(
        request,
        DeclineForm(posted(request)),
        lambda form: actions.decline(request.user, item, form.cleaned_data["reason"]),
        title=_("Decline the proposal"),
        blocks=[DefinitionList(item.describe())],
        submit=_("Decline"),
        done=_("The proposal is declined."),
        **_in_region(region),
    )


@region_view(for_settings=True)
def withdraw(request: Request, region: Region, kind: str, item_id: int) -> HttpResponse:
    item = _item_or_404(region, kind, item_id)
    return confirm_page(
        request,
        lambda: actions.withdraw(request.user, item),
        title=_("Withdraw this from the list?"),
        intro=_("The catalogue no longer shows it. Projects keep what they copied, and you can put it back later."),
        blocks=[DefinitionList(item.describe())],
        submit=_("Yes, withdraw"),
        done=_("It is off the region's list."),
        **_in_region(region),
    )
