"""The mail that is stuck or was given up, as administrators see it. They never see a subject or a text."""

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from projects.accounts.models import User
from projects.mail import delivery
from projects.mail.models import Letter


def letters() -> QuerySet[Letter]:
    return Letter.objects.exclude(cause="").defer("subject", "body").order_by("-written", "-pk")


def in_region(region: str, viewer: User) -> QuerySet[Letter]:
    """Mail about an account counts in its owner's regions. The first administrator also sees that of no region."""
    members = User.objects.filter(memberships__region=region)
    of_account = Q(to__in=members.values("email"))
    if viewer.is_superuser:
        of_account |= ~Q(to__in=User.objects.filter(memberships__isnull=False).values("email"))
    return letters().filter(Q(region=region) | Q(of_account, region=""))


def invitation(person: User, region: str) -> Letter | None:
    kinds = (Letter.Kind.INVITATION, Letter.Kind.JOINING)
    return letters().filter(to=person.email, region=region, kind__in=kinds).first()


def try_now(stuck: QuerySet[Letter]) -> None:
    stuck.filter(is_given_up=False, is_being_sent=False).update(due=timezone.now())
    transaction.on_commit(delivery.wake)
