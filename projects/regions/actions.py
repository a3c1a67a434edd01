"""What an administrator may do, each step checked and recorded."""

from django.conf import settings
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import QuerySet
from django.dispatch import Signal
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from projects.accounts import limits
from projects.accounts.models import User
from projects.common.errors import Refused
from projects.common.facts import in_each_language
from projects.common.models import log_words
from projects.mail.access import invite
from projects.regions.models import Member, Region, RegionChange

# Sent with `region` and `user` when class values or reference values change, inside that transaction.
values_changed = Signal()


def regions_in_role(user: User, role: str) -> QuerySet[Region]:
    return Region.objects.filter(pk__in=Member.objects.filter(user=user, **{role: True}).values("region"))


def managed_regions(user: User) -> QuerySet[Region]:
    """Those whose members the user manages."""
    return Region.objects.all() if user.is_superuser else regions_in_role(user, "is_administrator")


def may_change_settings(user: User, region: Region) -> bool:
    return regions_in_role(user, "is_administrator").contains(region)


def locked(region: Region) -> Region:
    """The region as stored, held until the transaction ends."""
    return Region.objects.select_for_update(no_key=True).get(pk=region.pk)


@transaction.atomic
def save_settings(user: User, region: Region) -> None:
    if not may_change_settings(user, region):
        raise PermissionDenied
    stored = locked(region)
    before = in_each_language(stored.facts)
    region.threshold_settings()  # refuses weights that do not add up
    region.save()
    after = in_each_language(region.facts)
    if before != after:
        words = log_words(_("Region settings changed"), "", before, after)
        RegionChange.objects.create(region=region, user=user, of_settings=True, words=words)
    if (stored.class_values, stored.reference_values) != (region.class_values, region.reference_values):
        values_changed.send(Region, region=region, user=user)


@transaction.atomic
def add_member(user: User, region: Region, email: str, name: str, **roles: bool) -> Member:
    locked(region)
    person = User.objects.filter(email=email.lower()).first() or User.objects.create_user(email, name)
    if region.members.filter(user=person).exists():
        raise Refused(gettext("%(email)s is already a member of this region.") % {"email": person.email})
    member = Member(region=region, user=person, **roles)
    save_member(user, member)
    if person != user:
        invite(person, region.name)
    return member


@transaction.atomic
def invite_again(user: User, member: Member) -> None:
    if not managed_regions(user).contains(member.region):
        raise PermissionDenied
    if not settings.GRISK_SENDS_MAIL:
        raise Refused(gettext("This installation sends no mail."))
    if not member.user.is_new:
        raise Refused(gettext("This member has accepted the invitation already."))
    limits.INVITATIONS.count(member.user_id)
    invite(member.user, member.region.name)


@transaction.atomic
def save_member(user: User, member: Member) -> None:
    stored = _check_member_change(user, member, stays_administrator=member.is_administrator)
    member.save()
    before = in_each_language(stored.role_facts) if stored else None
    after = in_each_language(member.role_facts)
    if before != after:
        words = log_words(_("Roles changed") if stored else _("Member added"), member, before, after)
        RegionChange.objects.create(region=member.region, user=user, of_settings=False, words=words)


@transaction.atomic
def remove_member(user: User, member: Member) -> None:
    _check_member_change(user, member, stays_administrator=False)
    words = log_words(_("Member removed"), member)
    RegionChange.objects.create(region=member.region, user=user, of_settings=False, words=words)
    person = User.objects.select_for_update(no_key=True).get(pk=member.user_id)  # two regions may remove at once
    member.delete()
    if not person.memberships.exists():
        # For good: adding the person again revives nothing.
        person.tokens.all().delete()
        if not person.is_superuser:
            person.unsent_forms.all().delete()
            person.end_sessions()


def _check_member_change(user: User, member: Member, stays_administrator: bool) -> Member | None:
    """Returns the member as stored."""
    if not managed_regions(user).contains(locked(member.region)):
        raise PermissionDenied
    administrators = member.region.members.filter(is_administrator=True)
    if not stays_administrator and [other.pk for other in administrators] == [member.pk]:
        raise Refused(gettext("This is the region's only administrator. Appoint another one first."))
    return Member.objects.filter(pk=member.pk).first()


def may_pass_on_invitation(user: User, member: Member) -> bool:
    """The link gives the account away, so only someone who manages all of its regions gets to see it."""
    person = member.user
    foreign = person.memberships.exclude(region__in=managed_regions(user)).exists()
    return person.is_new and not (person.is_superuser or foreign)
