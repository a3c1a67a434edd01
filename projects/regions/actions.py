"""What an administrator may do, each step checked and recorded."""

from collections.abc import Callable, Collection

from django.conf import settings
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Count, Q, QuerySet
from django.dispatch import Signal
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from projects.accounts import limits, links
from projects.accounts.models import User
from projects.common.descriptions import LabelledPairs, in_each_language
from projects.common.errors import Refused
from projects.mail import outbox
from projects.mail.access import invite
from projects.regions import joining
from projects.regions.models import Invitation, Member, Region

# This is sent with `region` and `user` when class values or reference values change, inside that transaction.
values_changed = Signal()
# This is sent with `region`, `user`, `successor` and `leaving`. A receiver refuses if it lacks a needed successor.
handing_over = Signal()
# These functions only count projects, since an administrator may not read them.
WITHOUT_EDITOR: list[Callable[[Region, User | None], int]] = []
PROJECTS_USING: list[Callable[[Region], dict[str, int]]] = []
_COUNTED_WITH = ("class_values", "reference_values", "has_former_figures")


def regions_in_role(user: User, role: str) -> QuerySet[Region]:
    return Region.objects.filter(pk__in=Member.objects.filter(user=user, **{role: True}).values("region"))


def managed_regions(user: User) -> QuerySet[Region]:
    """Return the regions whose members the user manages."""
    return Region.objects.all() if user.is_superuser else regions_in_role(user, "is_administrator")


def may_change_settings(user: User, region: Region) -> bool:
    return regions_in_role(user, "is_administrator").contains(region)


def locked(region: Region) -> Region:
    """Read the region afresh, and lock it until the transaction ends."""
    return Region.objects.select_for_update(no_key=True).get(pk=region.pk)


@transaction.atomic
def save_settings(user: User, region: Region, title: object = _("Region settings changed")) -> None:
    if not may_change_settings(user, region):
        raise PermissionDenied
    stored = locked(region)
    before = in_each_language(stored.describe)
    region.threshold_settings()  # This refuses weights that do not add up.
    region.save()
    after = in_each_language(region.describe)
    if before != after:
        region.record(user, title, "", before, after, of_settings=True)
    if any(getattr(stored, name) != getattr(region, name) for name in _COUNTED_WITH):
        values_changed.send(Region, region=region, user=user)


@transaction.atomic
def take_new_figures(user: User, region: Region, give_up: Collection[str] = ()) -> None:
    """The values that the region set itself stay, except those whose keys are in `give_up`."""
    region = locked(region)
    region.has_former_figures = False
    region.reference_values = {key: own for key, own in region.reference_values.items() if key not in give_up}
    save_settings(user, region, _("New key figures taken"))


@transaction.atomic
def confirm_values(user: User, region: Region, keys: Collection[str]) -> None:
    """No figure changes, so no project is calculated again or told of it."""
    if not may_change_settings(user, region):
        raise PermissionDenied
    region = locked(region)

    def describe() -> LabelledPairs:
        return [(str(value.name), value.cited(value.shown)) for value in map(region.reference, keys)]

    before = in_each_language(describe)
    for key in keys:
        if key == "z_classes":
            region.z_classes_confirmed = True
        else:
            # The value is stored with it, so that a later default does not pass for checked.
            checked = {"value": region.reference(key).value, "confirmed": True}
            own = region.reference_values.get(key, {})
            is_replaced = key in region.default_references and checked["value"] != region.default_references[key].value
            region.reference_values[key] = own | checked if is_replaced else checked
    region.save(update_fields=["z_classes_confirmed", "reference_values"])
    region.record(user, _("Values confirmed"), "", before, in_each_language(describe))


def projects_using(region: Region) -> dict[str, int]:
    return {key: count for counts in PROJECTS_USING for key, count in counts(region).items()}


def renewal_progress(region: Region) -> dict[str, int]:
    """Count the open projects, and those of them that have not caught up with the region's values."""
    counts = region.municipalities.aggregate(
        total=Count("project", filter=Q(project__archived=False)),
        waiting=Count("project__renewal"),
        failed=Count("project__renewal", filter=Q(project__renewal__has_failed=True)),
    )
    return counts | {"done": counts["total"] - counts["waiting"]}


def _require_manager(user: User, region: Region) -> None:
    if not managed_regions(user).contains(locked(region)):
        raise PermissionDenied


@transaction.atomic
def add_member(user: User, region: Region, email: str, name: str, **roles: bool) -> Member | Invitation:
    """An account that another region's administrator may hold gets an invitation, and no rights yet."""
    _require_manager(user, region)
    person = (User.objects.filter(email=email.lower()).first() or User.objects.create_user(email, name)).locked()
    if region.members.filter(user=person).exists():
        raise Refused(gettext("%(email)s is already a member of this region.") % {"email": person.email})
    if region.invitations.filter(user=person).exists():
        raise Refused(gettext("%(email)s has an invitation to this region already.") % {"email": person.email})
    if set(person.link_seen_in) - {region.code} and person != user:
        if person.has_usable_password():
            return joining.invite(user, Invitation(region=region, user=person, **roles))
        # Nobody has used that link, and from here on nobody can.
        if person.is_new:
            person.end_sessions()
        person.link_seen_in = []
        person.save(update_fields=["link_seen_in"])
    member = Member(region=region, user=person, **roles)
    save_member(user, member)
    if person != user:
        invite(person, region.name, region.code)
    return member


@transaction.atomic
def invite_again(user: User, invited: Member | Invitation) -> None:
    _require_manager(user, invited.region)
    if not settings.GRISK_SENDS_MAIL:
        raise Refused(gettext("This installation sends no mail."))
    if isinstance(invited, Member) and not invited.user.is_new:
        raise Refused(gettext("This member has accepted the invitation already."))
    limits.INVITATIONS.count(invited.user_id)
    if isinstance(invited, Member):
        invite(invited.user, invited.region.name, invited.region.code)
    else:
        joining.send(invited)


@transaction.atomic
def withdraw_invitation(user: User, invitation: Invitation) -> None:
    _require_manager(user, invitation.region)
    invitation.region.record(user, _("Invitation withdrawn"), invitation)
    outbox.cancel_invitation(invitation.user, invitation.region.code)
    invitation.delete()


@transaction.atomic
def save_member(user: User, member: Member, successor: User | None = None) -> None:
    stored = _check_member_change(user, member, stays_administrator=member.is_administrator)
    if stored and stored.is_planner and not member.is_planner:
        hand_over(user, member.region, successor, leaving=member.user)
    by_own_hand = stored.gave_self_fire_service if stored and stored.is_fire_service else member.user == user
    member.gave_self_fire_service = member.is_fire_service and by_own_hand
    member.save()
    before = in_each_language(stored.describe_roles) if stored else None
    after = in_each_language(member.describe_roles)
    if before != after:
        member.region.record(user, _("Roles changed") if stored else _("Member added"), member, before, after)


@transaction.atomic
def remove_member(user: User, member: Member, successor: User | None = None) -> None:
    stored = _check_member_change(user, member, stays_administrator=False)
    if stored and stored.is_planner:
        hand_over(user, member.region, successor, leaving=member.user)
    member.region.record(user, _("Member removed"), member)
    person = member.user.locked()  # Two regions may remove the same person at once.
    outbox.cancel_invitation(person, member.region.code)
    member.delete()
    if not person.memberships.exists():
        # This is for good, so adding the person again revives nothing.
        person.tokens.all().delete()
        if not person.is_superuser:
            person.unsent_forms.all().delete()
            person.end_sessions()


def _check_member_change(user: User, member: Member, stays_administrator: bool) -> Member | None:
    """Check that the user may make this change, and return the member as stored."""
    _require_manager(user, member.region)
    administrators = member.region.members.filter(is_administrator=True)
    if not stays_administrator and [other.pk for other in administrators] == [member.pk]:
        raise Refused(gettext("This is the region's only administrator. Appoint another one first."))
    return Member.objects.filter(pk=member.pk).first()


def successors(user: User, region: Region, leaving: User | None = None) -> QuerySet[User]:
    """The administrator who chooses is left out, or they could read any project by taking it over."""
    planners = region.members.filter(is_planner=True).exclude(user__in=filter(None, [user, leaving]))
    return User.objects.filter(pk__in=planners.values("user"), is_active=True).order_by("name")


def count_without_editor(region: Region, leaving: User | None = None) -> int:
    """Count the projects that only `leaving` can edit or, with nobody leaving, those that nobody can."""
    return sum(count(region, leaving) for count in WITHOUT_EDITOR)


@transaction.atomic
def hand_over(user: User, region: Region, successor: User | None, leaving: User | None = None) -> None:
    """Give the projects without an editor to `successor`. If no planner can succeed they wait, so access can end."""
    _require_manager(user, region)
    possible = successors(user, region, leaving)
    if successor and not possible.contains(successor):
        raise Refused(gettext("The successor must be another planner of this region."))
    if possible.exists():
        handing_over.send(Region, region=region, user=user, successor=successor, leaving=leaving)


def may_pass_on_invitation(user: User, member: Member) -> bool:
    """The link gives the account away, so only someone who manages all of its regions gets to see it."""
    person = member.user
    foreign = person.memberships.exclude(region__in=managed_regions(user)).exists()
    return person.is_new and not (person.is_superuser or foreign)


@transaction.atomic
def link_to_pass_on(user: User, member: Member) -> str:
    """Return the link, if the user may see it. The account notes where it was seen, for a region that adds it later."""
    member.user = person = member.user.locked()
    if not may_pass_on_invitation(user, member):
        return ""
    if not user.is_superuser:  # A superuser can take any role in any region anyway.
        person.link_seen_in = sorted({*person.link_seen_in, *person.memberships.values_list("region", flat=True)})
        person.save(update_fields=["link_seen_in"])
    return links.INVITATION.path(person)
