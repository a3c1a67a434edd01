"""Proposing to a region's list, and what its administrator does with it. Each step holds the region's lock."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from projects.accounts.models import User
from projects.common.descriptions import describe_fields, in_each_language
from projects.common.errors import Refused
from projects.common.models import log_words
from projects.dossiers.history import acting, record
from projects.dossiers.models import Project
from projects.mkba.catalogue import lists
from projects.mkba.catalogue.entries import national
from projects.mkba.catalogue.models import CostExample, RegionalMeasure, State
from projects.regions.actions import locked, may_change_settings

MAX_WAITING = 50  # The limit is for one user in one region.
MAX_REGIONAL_MEASURES = 200
SHORTEST_TELLING_NAME = 4  # A shorter project name, such as "A2", is as likely an ordinary word.

Item = RegionalMeasure | CostExample


@transaction.atomic
def propose_measure(user: User, measure: RegionalMeasure, project: Project | None = None) -> RegionalMeasure:
    """`project` is where the text came from. It is not stored."""
    _propose(user, measure, project)
    return measure


@transaction.atomic
def propose_costs(user: User, costs: CostExample, project: Project) -> CostExample:
    """The project's own history tells its other planners that these amounts were shared."""
    costs.region = locked(project.region)  # It is locked before the project, as when the region's settings change.
    with acting(user, project):
        _propose(user, costs, project)
        words = log_words(_("Costs proposed to the region"), after=in_each_language(costs.describe))
        record(user, project, words, of_content=False)
    return costs


def _propose(user: User, item: Item, project: Project | None) -> None:
    if not lists.regions_to_propose_to(user).contains(locked(item.region)):
        raise PermissionDenied
    if lists.count_waiting(region=item.region, proposer=user) >= MAX_WAITING:
        message = gettext("You already have %(limit)s proposals waiting. Ask the administrator to look at those first.")
        raise Refused(message % {"limit": MAX_WAITING})
    if project:
        _check_unnamed(item, project)
    item.proposer, item.state = user, State.WAITING
    _save(item)


def _check_unnamed(item: Item, project: Project) -> None:
    typed = describe_fields(item, "covers") if isinstance(item, CostExample) else item.describe_texts()
    names = [name for name in (project.name, project.case_number) if len(name) >= SHORTEST_TELLING_NAME]
    for label, text in typed:
        for name in names:
            if re.search(rf"(?<!\w){re.escape(name)}(?!\w)", " ".join(text.split()), re.IGNORECASE):
                message = gettext("%(field)s: take out “%(name)s”. A proposal must not name the project.")
                raise Refused(message % {"field": label, "name": name})


@transaction.atomic
def retract(user: User, item: Item) -> None:
    locked(item.region)
    if item.proposer != user:
        raise PermissionDenied
    _stored(item, State.WAITING).delete()


def save(user: User, item: Item) -> None:
    """Add a measure of the administrator's own, or change what is on the list."""
    with _administering(user, item):
        action = _("List of measures changed") if item.pk else _("Added to the list of measures")
        before = in_each_language(_stored(item, State.ACCEPTED).describe) if item.pk else None
        item.state = State.ACCEPTED
        _save(item)
        if before != (after := in_each_language(item.describe)):
            item.region.record(user, action, item, before, after)


def accept(user: User, item: Item) -> None:
    """Accept an item as the administrator edited it. The history keeps only that, so what they took out is gone."""
    with _administering(user, item):
        was_waiting = _stored(item, State.WAITING, State.WITHDRAWN).state == State.WAITING
        item.state = State.ACCEPTED
        _save(item)
        action = _("Proposal accepted") if was_waiting else _("Put back on the list of measures")
        item.region.record(user, action, item, after=in_each_language(item.describe))


def decline(user: User, item: Item, reason: str) -> None:
    with _administering(user, item):
        stored = _stored(item, State.WAITING)
        if not reason.strip():
            raise Refused(gettext("Tell the proposer why you decline this."))
        stored.state, stored.reply = State.DECLINED, reason
        stored.save()
        reply = in_each_language(lambda: describe_fields(stored, "reply"))
        stored.region.record(user, _("Proposal declined"), stored, after=reply)


def withdraw(user: User, item: Item) -> None:
    with _administering(user, item):
        stored = _stored(item, State.ACCEPTED)
        stored.state = State.WITHDRAWN
        stored.save()
        stored.region.record(user, _("Withdrawn from the list of measures"), stored, in_each_language(stored.describe))


@contextmanager
def _administering(user: User, item: Item) -> Iterator[None]:
    with transaction.atomic():
        if not may_change_settings(user, locked(item.region)):
            raise PermissionDenied
        yield


def _stored(item: Item, *allowed: State) -> Item:
    stored = type(item).objects.filter(pk=item.pk, region=item.region, state__in=allowed).first()
    if not stored:
        raise Refused(gettext("Somebody has dealt with this already. Go back to the list to see how it stands."))
    return stored


def _save(item: Item) -> None:
    if isinstance(item, CostExample):
        _check_costs(item)
        item.regional_measure = lists.measures(key=item.measure_key).first()
    else:
        _check_measure(item)
    item.save()


def _check_measure(measure: RegionalMeasure) -> None:
    others = lists.measures(region=measure.region).exclude(pk=measure.pk)
    listed = others.filter(state=State.ACCEPTED)
    if measure.state == State.ACCEPTED and listed.count() >= MAX_REGIONAL_MEASURES:
        raise Refused(gettext("A region can list at most %(limit)s measures.") % {"limit": MAX_REGIONAL_MEASURES})
    if measure.state == State.WAITING:
        listed |= others.filter(state=State.WAITING, proposer=measure.proposer)
    entries = [*national().values(), *(other.entry for other in listed)]
    taken = {name.casefold() for entry in entries for name in (entry.name.nl, entry.name.en) if name}
    for name in (measure.name_nl, measure.name_en):
        if name.casefold() in taken:
            raise Refused(gettext("There already is a measure named “%(name)s”.") % {"name": name})


def _check_costs(costs: CostExample) -> None:
    if not costs.is_of_response and costs.measure_key not in lists.entries([costs.region]):
        raise Refused(gettext("This measure is no longer in the catalogue. Choose another."))
    fields = {name: getattr(costs, name) for name in ("measure_key", "price_year", "investment", "annual", "covers")}
    same = lists.costs(region=costs.region, state__in=[costs.state, State.ACCEPTED], **fields)
    if same.exclude(pk=costs.pk).exists():
        raise Refused(gettext("The region already has these costs."))
