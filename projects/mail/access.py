"""The mail that lets someone in: an invitation, or a link to a new password."""

from django.urls import reverse
from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from projects.accounts import links
from projects.accounts.models import User
from projects.accounts.providers import identities
from projects.mail import outbox
from projects.mail.models import Letter


def invite(person: User, region: str, code: str) -> None:
    if person.is_new:
        text = _(
            "You have been added to grisk, for the safety region {region}. Open this link to get started. "
            "It works once, for seven days."
        )
        path = links.INVITATION.path(person)
    else:
        text = _("You have been added to grisk, for the safety region {region}. Log in with the account that you have.")
        path = reverse("login")
    kind = Letter.Kind.INVITATION if person.is_new else Letter.Kind.NOTICE
    outbox.cancel_invitation(person, code)
    outbox.write([person], _("Invitation"), format_lazy(text, region=region), path, code, kind)


def invite_to_join(person: User, region: str, code: str, path: str) -> None:
    text = _(
        "The safety region {region} invites you to grisk, where you have an account already. Open this link to "
        "accept, and choose a new password. It works once, for seven days."
    )
    outbox.cancel_invitation(person, code)
    outbox.write([person], _("Invitation"), format_lazy(text, region=region), path, code, Letter.Kind.JOINING)


def offer_new_password(email: str) -> None:
    person = User.objects.with_access().filter(email=email.lower()).first()
    if person is None:
        return
    if identities.is_tied(person) and not person.has_usable_password():
        # A password would be a way round the organisation's own rules for logging in.
        text, path = _("You have no password for grisk: you log in through your organisation."), reverse("login")
    else:
        text = _(
            "Open this link to choose a new password for grisk. It works once, for an hour. "
            "If you did not ask for it, you need do nothing."
        )
        path = links.RESET.path(person)
    outbox.write([person], _("Forgotten password"), text, path, kind=Letter.Kind.PASSWORD)
