"""Joining a region with an account that another region's administrator may hold.

Without mail, an administrator sees a new member's link and can choose the password with it. So such an account gets
rights in a further region only through a link of that region, and whoever held it until then is put out.
"""

from dataclasses import dataclass

from django.conf import settings
from django.core import signing
from django.db import transaction
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from projects.accounts.models import User
from projects.common.descriptions import in_each_language
from projects.common.errors import Refused
from projects.mail import outbox
from projects.mail.access import invite_to_join
from projects.regions.models import Invitation, Member

_SALT = "grisk.join"


@dataclass(frozen=True)
class Link:
    invitation: Invitation
    # A mailed link proves the address. One that an administrator saw needs the present password too, or it would
    # give that administrator the account's other regions.
    by_mail: bool


def path(invitation: Invitation, by_mail: bool) -> str:
    return reverse("join", args=[signing.dumps([invitation.pk, by_mail], salt=_SALT)])


def read(token: str) -> Link | None:
    try:
        pk, by_mail = signing.loads(token, salt=_SALT, max_age=settings.PASSWORD_RESET_TIMEOUT)
    except signing.BadSignature:
        return None
    invitation = Invitation.objects.filter(pk=pk, user__is_active=True).select_related("user", "region").first()
    return Link(invitation, by_mail) if invitation else None


def send(invitation: Invitation) -> None:
    invite_to_join(invitation.user, invitation.region.name, invitation.region.code, path(invitation, by_mail=True))


def _record(user: User, action: object, invitation: Invitation) -> None:
    invitation.region.record(user, action, invitation, after=in_each_language(invitation.describe_roles))


def invite(user: User, invitation: Invitation) -> Invitation:
    invitation.save()
    _record(user, _("Member invited"), invitation)
    send(invitation)
    return invitation


@transaction.atomic
def accept(link: Link, password: str) -> None:
    invitation = link.invitation
    person = invitation.user.locked()
    is_unchanged = person.password == invitation.user.password
    if not (is_unchanged and Invitation.objects.filter(pk=invitation.pk).delete()[0]):
        raise Refused(gettext("This link was used already or has expired."))
    person.set_password(password)  # This ends the sessions.
    if link.by_mail:
        person.link_seen_in = []
    person.save()
    person.tokens.all().delete()
    outbox.cancel_invitation(person, invitation.region.code)
    roles = {name: getattr(invitation, name) for name in Member.ROLES}
    Member.objects.create(region=invitation.region, user=person, **roles)
    _record(person, _("Invitation accepted"), invitation)
