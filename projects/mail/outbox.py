"""Writing mail. It is stored with the change that it tells of, and sent only if that change is committed."""

from collections.abc import Iterable

from django.conf import settings
from django.db import transaction

from projects.accounts.models import User
from projects.common.descriptions import in_each_language
from projects.mail import delivery
from projects.mail.models import Letter


def write(recipients: Iterable[User], subject: object, text: object, path: str) -> None:
    """`subject` and `text` are lazy translations; a letter holds both languages, since a reader's is not known."""
    if not settings.GRISK_SENDS_MAIL:
        return
    subjects = in_each_language(lambda: str(subject)).values()
    texts = in_each_language(lambda: f"{text}\n\n{settings.GRISK_URL}{path}\n").values()
    letter = {"subject": "grisk: " + " / ".join(subjects), "body": "\n---\n\n".join(texts)}
    for address in sorted({user.email for user in recipients if user.is_active}):
        if not Letter.objects.filter(to=address, **letter).exists():  # One change can void many signatures.
            Letter.objects.create(to=address, **letter)
    transaction.on_commit(delivery.wake)
