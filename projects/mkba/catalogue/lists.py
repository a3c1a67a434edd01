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
    """Measures and costs together, the oldest first."""
    found: list[RegionalMeasure | CostExample] = [*measures(**conditions), *costs(**conditions)]
    return sorted(found, key=lambda each: each.time)


def count_waiting(**conditions: Any) -> int:
    return sum(rows(state=State.WAITING, **conditions).count() for rows in (measures, costs))


def entries(regions: Iterable[Region]) -> dict[str, Entry]:
    """The lists of these regions, and then the national one, by key."""
    return {each.key: each.entry for each in measures(region__in=regions, state=State.ACCEPTED)} | national()


def accepted_costs(regions: Iterable[Region], key: str) -> QuerySet[CostExample]:
    """The newest prices first."""
    return costs(region__in=regions, state=State.ACCEPTED, measure_key=key)
