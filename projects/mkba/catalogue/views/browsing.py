"""The catalogue as every user reads it."""

from collections import Counter

from django.http import Http404, HttpResponse
from django.shortcuts import render

from projects.accounts.models import Request
from projects.mkba.catalogue import lists
from projects.mkba.catalogue.forms import FilterForm
from projects.mkba.catalogue.models import RESPONSE_KEY, State
from projects.mkba.catalogue.vocabulary import MODEL_WRITTEN, NO_LEGAL_ADVICE, Group
from projects.regions.actions import regions_in_role


def catalogue(request: Request) -> HttpResponse:
    regions = list(lists.regions_of(request.user))
    form = FilterForm(request.GET, regions)
    entries = form.select(lists.entries(regions).values())
    costs = Counter(lists.costs(region__in=regions, state=State.ACCEPTED).values_list("measure_key", flat=True))
    context = {
        "form": form,
        "count": len(entries),
        "groups": [(group, [(item, costs[item.key]) for item in entries if item.group == group]) for group in Group],
        "may_propose": lists.regions_to_propose_to(request.user).exists(),
        "administered": regions_in_role(request.user, "is_administrator"),
        "caveats": [MODEL_WRITTEN, NO_LEGAL_ADVICE],
    }
    return render(request, "mkba/catalogue/list.html", context)


def measure(request: Request, key: str) -> HttpResponse:
    regions = lists.regions_of(request.user)
    entry = lists.entries(regions).get(key)
    if not entry:
        raise Http404
    context = {"entry": entry, "costs": lists.accepted_costs(regions, key)}
    return render(request, "mkba/catalogue/measure.html", context)


def response_costs(request: Request) -> HttpResponse:
    costs = lists.accepted_costs(lists.regions_of(request.user), RESPONSE_KEY)
    return render(request, "mkba/catalogue/response_costs.html", {"costs": costs})
