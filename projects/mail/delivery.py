"""Delivering the outbox, on a thread of each process that writes mail or serves pages."""

import logging
import smtplib
import threading
from datetime import timedelta

from django.conf import settings
from django.core.mail import EmailMessage
from django.db import connection
from django.utils import timezone

from projects.mail.models import Letter

logger = logging.getLogger(__name__)

POLL_SECONDS = 60
SHORTEST_WAIT, LONGEST_WAIT = timedelta(minutes=2), timedelta(hours=1)
GIVE_UP_AFTER = timedelta(days=3)

_woken, _started = threading.Event(), threading.Lock()


def _is_refused_for_good(error: OSError) -> bool:
    replies = error.recipients.values() if isinstance(error, smtplib.SMTPRecipientsRefused) else None
    return replies is not None and all(status >= 500 for status, _text in replies)


def _deliver(letter: Letter) -> None:
    now = timezone.now()
    age = now - letter.written
    # Putting off the next try claims the letter: of several processes, only one succeeds.
    claim = Letter.objects.filter(pk=letter.pk, due=letter.due)
    if not claim.update(due=now + min(max(age, SHORTEST_WAIT), LONGEST_WAIT)):
        return
    try:
        EmailMessage(letter.subject, letter.body, to=[letter.to], headers={"Auto-Submitted": "auto-generated"}).send()
    except OSError as error:
        gives_up = age > GIVE_UP_AFTER or _is_refused_for_good(error)
        logger.warning("Mail %s is %s: %s", letter.pk, "dropped" if gives_up else "delayed", type(error).__name__)
        if not gives_up:
            return
    letter.delete()


def deliver_due() -> None:
    for letter in Letter.objects.filter(due__lte=timezone.now()).order_by("due"):
        _deliver(letter)


def _deliver_forever() -> None:
    while True:
        _woken.wait(POLL_SECONDS)
        _woken.clear()
        try:
            deliver_due()
        except Exception:  # The database may be away, and the next round tries again.
            logger.exception("The outbox could not be delivered")
        finally:
            connection.close()


def wake() -> None:
    if settings.GRISK_SENDS_MAIL and _started.acquire(blocking=False):
        threading.Thread(target=_deliver_forever, daemon=True, name="mail-delivery").start()
    _woken.set()
