"""What is removed of a person, and what stays."""

import re
from typing import Any

from django.contrib.auth import SESSION_KEY
from django.contrib.sessions.models import Session
from django.utils.translation import gettext_lazy as _

from projects.accounts.models import User
from projects.advice.models import Signature, StandardAdvice
from projects.dossiers.models import Event, Renewal
from projects.jobs.models import Job
from projects.mail.models import Letter
from projects.mkba.catalogue.models import CostExample, RegionalMeasure, State
from projects.regions.models import PublicMapsChoice, RegionChange
from projects.reports.models import Report

WHAT_GOES = [
    _("The account's e-mail address, also in the history of members"),
    _("The password, second factors, links to identity providers, API tokens, sessions and the last login"),
    _("Roles, invitations and the rights in projects"),
    _("Unsent forms, unsent mail to this person, and their waiting or declined proposals"),
    _("The name on accepted proposals and on standard advice"),
]
WHAT_STAYS = [
    _("The name in the history of projects and regions, and in finalised reports"),
    _("The name and e-mail address in this person's signatures, and wherever a report or the history quotes those"),
    _("A checksum of the address if this person edited a project, so that a new account with it cannot sign that"),
    _("What this person entered in projects, and whatever anyone typed about them"),
    _("Everything in backups, exports and downloads that were made earlier"),
]

# The rows of every other table that points at the account are deleted. A project's last job tells whether its
# searches and calculations succeeded, and holds nothing about who started it but that link.
STAYING = (Event, RegionChange, PublicMapsChoice, Signature, Report, Job, Renewal)
PROPOSALS = (RegionalMeasure, CostExample)


def relations() -> list[Any]:
    """List every field that points at an account, including those of libraries."""
    fields: Any = User._meta.get_fields(include_hidden=True)
    return [each.field for each in fields if each.auto_created and not each.concrete and not each.many_to_many]


def _delete_sessions(person: User) -> None:
    """A login that is halfway may hold the address, but no account yet."""
    address = re.compile(rf"(?<![\w.+-]){re.escape(person.email)}(?!\.?[\w-])", re.IGNORECASE)
    for session in Session.objects.all():
        content = session.get_decoded()
        if content.get(SESSION_KEY) == str(person.pk) or address.search(str(content)):
            session.delete()


def remove(person: User, regions: list[str]) -> None:
    """Leave only a closed account with a name, at which the frozen rows can go on pointing."""
    for model in PROPOSALS:
        model.objects.filter(proposer=person, state__in=[State.WAITING, State.DECLINED]).delete()
        model.objects.filter(proposer=person).update(proposer=None)
    for field in relations():
        if field.model not in STAYING:
            field.model._base_manager.filter(**{field.name: person}).delete()
    StandardAdvice.objects.filter(region__in=regions, name=person.name).update(name="–")
    Letter.objects.filter(to__iexact=person.email).delete()
    _delete_sessions(person)
    has_edited = Event.objects.filter(user=person, as_planner=True).exists()
    # A fresh instance gives every other field its default, also one that is added later.
    closed = User(pk=person.pk, name=person.name, email=person.erased_address(has_edited), is_active=False)
    closed.set_unusable_password()
    closed.save(force_update=True)
