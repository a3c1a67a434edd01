"""Reading the catalogue. A region's list is for its members alone."""

from collections.abc import Iterable
from typing import Any

from django.db.models import Q, QuerySet

from projects.accounts.models import User
from projects.mkba.catalogue.entries import Entry, national
from projects.mkba.catalogue.models import CostExample, RegionalMeasure, State
from projects.regions.models import Member, Region


def regions_of(user: User) -> QuerySet[Region]:
    return Region.objects.filter(members__user=user)


def regions_to_propose_to(user: User) -> QuerySet[Region]:
    members = Member.objects.filter(Q(is_planner=True) | Q(is_fire_service=True), user=user)
    return Region.objects.filter(pk__in=members.values("region"))


def measures(**conditions: Any) -> QuerySet[RegionalMeasure]:
    return RegionalMeasure.objects.filter(**conditions).select_related("region", "proposer")


def costs(**conditions: Any) -> QuerySet[CostExample]:
    return CostExample.objects.filter(**conditions).select_related("region", "proposer", "regional_measure")


def contributions(**conditions: Any) -> list[RegionalMeasure | CostExample]:
    """Return measures and costs together, the oldest first."""
    items: list[RegionalMeasure | CostExample] = [*measures(**conditions), *costs(**conditions)]
    return sorted(items, key=lambda item: item.time)


def count_waiting(**conditions: Any) -> int:
    return sum(rows(state=State.WAITING, **conditions).count() for rows in (measures, costs))


def entries(regions: Iterable[Region]) -> dict[str, Entry]:
    """Return the measures of these regions, and then the national ones, by key."""
    return {row.key: row.entry for row in measures(region__in=regions, state=State.ACCEPTED)} | national()


def ever_listed(region: Region) -> dict[str, Entry]:
    """Return the withdrawn measures too, since a project may have taken one."""
    return {
        row.key: row.entry for row in measures(region=region, state__in=[State.ACCEPTED, State.WITHDRAWN])
    } | national()


def accepted_costs(regions: Iterable[Region], key: str) -> QuerySet[CostExample]:
    """The newest prices come first."""
    return costs(region__in=regions, state=State.ACCEPTED, measure_key=key)
