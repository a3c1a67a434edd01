"""Writing mail. It is stored with the change that it tells of, and sent only if that change is committed."""

from collections.abc import Iterable

from django.conf import settings
from django.db import transaction

from projects.accounts.models import User
from projects.common.descriptions import in_each_language
from projects.mail import delivery
from projects.mail.models import Letter


def write(
    recipients: Iterable[User],
    subject: object,
    text: object,
    path: str,
    region: str = "",
    kind: str = Letter.Kind.NOTICE,
) -> None:
    """`subject` and `text` are lazy translations; a letter holds both languages, since a reader's is not known."""
    if not settings.GRISK_SENDS_MAIL:
        return
    subjects = in_each_language(lambda: str(subject)).values()
    texts = in_each_language(lambda: f"{text}\n\n{settings.GRISK_URL}{path}\n").values()
    letter = {"subject": "grisk: " + " / ".join(subjects), "body": "\n---\n\n".join(texts)}
    # While all mail fails, a new letter is stuck from the start.
    known = Letter.objects.filter(stops_all=True).order_by("due").values("cause", "reply", "stops_all").last() or {}
    for address in sorted({user.email for user in recipients if user.is_active}):
        # One change can void many signatures.
        if not Letter.objects.filter(to=address, is_given_up=False, **letter).exists():
            Letter.objects.create(to=address, region=region, kind=kind, **letter, **known)
    transaction.on_commit(delivery.wake)


def cancel_invitation(person: User, region: str) -> None:
    kinds = (Letter.Kind.INVITATION, Letter.Kind.JOINING)
    Letter.objects.filter(to=person.email, region=region, kind__in=kinds).delete()
