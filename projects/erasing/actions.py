"""Who may erase whom, and what the regions are told of it."""

from collections.abc import Mapping

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from projects.accounts.models import ERASED_DOMAIN, User
from projects.common.descriptions import in_each_language
from projects.common.errors import Refused
from projects.erasing import data
from projects.regions import actions as members
from projects.regions.models import Invitation, Member, Region, RegionChange

_TIES = ((Member, "user"), (Invitation, "user"), (RegionChange, "about"))


def people_of(regions: QuerySet[Region]) -> QuerySet[User]:
    """Return whoever is or was a member of these regions, or was invited to one."""
    known = Q()
    for model, field in _TIES:
        known |= Q(pk__in=model.objects.filter(region__in=regions, **{f"{field}__isnull": False}).values(field))
    return User.objects.filter(known).exclude(email__endswith=ERASED_DOMAIN).order_by("name", "pk")


def regions_of(person: User) -> QuerySet[Region]:
    known = Q()
    for model, field in _TIES:
        known |= Q(pk__in=model.objects.filter(**{field: person}).values("region"))
    return Region.objects.filter(known).order_by("pk")


def erasable_by(user: User) -> QuerySet[User]:
    """A former region counts too, or an administrator could erase anyone who left one by first adding them."""
    managed = members.managed_regions(user)
    people = people_of(managed).exclude(pk=user.pk)
    if user.is_superuser:
        return people
    return people.filter(is_superuser=False).exclude(pk__in=people_of(Region.objects.exclude(pk__in=managed)))


def check(person: User) -> None:
    """Refuse to leave the installation or a region without an administrator."""
    others = User.objects.filter(is_active=True).exclude(pk=person.pk)
    if person.is_superuser and not others.filter(is_superuser=True).exists():
        text = gettext("This is the only first administrator. Make another one first, with “%(command)s”.")
        raise Refused(text % {"command": "grisk manage createsuperuser"})
    for member in person.memberships.filter(is_administrator=True):
        if not member.region.members.filter(is_administrator=True).exclude(user=person).exists():
            text = gettext("This is the only administrator of %(region)s. Appoint another one first.")
            raise Refused(text % {"region": member.region})


def _locked(person: User) -> User:
    """The regions come first, as when a member is removed."""
    list(regions_of(person).select_for_update(no_key=True))
    if person.is_superuser:  # Two of them could be erased at once.
        list(User.objects.filter(is_superuser=True).order_by("pk").select_for_update(no_key=True))
    person = person.locked()
    if person.is_erased:
        raise Refused(gettext("This account is erased already."))
    return person


def _record(user: User | None, region: Region, person: User) -> None:
    count = members.count_without_editor(region, person)
    left = in_each_language(lambda: [(gettext("Projects left without a planner"), str(count))] if count else [])
    region.record(user, _("Account erased"), person, after=left)


@transaction.atomic
def erase_as_administrator(user: User, person: User, successors: Mapping[str, User | None]) -> None:
    """`successors` has, by the code of a region, who takes over the projects that only this person can edit."""
    person = _locked(person)
    if not erasable_by(user).contains(person):
        raise PermissionDenied
    check(person)
    regions = list(regions_of(person))
    for region in regions:
        if members.count_without_editor(region, person):
            members.hand_over(user, region, successors.get(region.code), leaving=person)
        _record(user, region, person)
    data.remove(person, [region.code for region in regions])


@transaction.atomic
def erase_as_operator(person: User) -> None:
    """Projects that only this person can edit wait until their region's administrator chooses a successor."""
    person = _locked(person)
    check(person)
    regions = list(regions_of(person))
    for region in regions:
        _record(None, region, person)
    data.remove(person, [region.code for region in regions])
