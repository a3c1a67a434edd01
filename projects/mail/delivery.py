"""Delivering the outbox, on a thread of each process that writes mail or serves pages."""

import logging
import threading
from datetime import timedelta

from django.conf import settings
from django.core.mail import EmailMessage
from django.db import connection
from django.utils import timezone

from projects.accounts.models import User
from projects.mail.causes import Cause, failure_of
from projects.mail.models import Letter

logger = logging.getLogger(__name__)

POLL_SECONDS = 60
SHORTEST_WAIT, LONGEST_WAIT = timedelta(minutes=2), timedelta(hours=1)
GIVE_UP_AFTER = timedelta(days=3)

_woken, _started = threading.Event(), threading.Lock()


def _note_failure(letter: Letter, error: Exception, age: timedelta) -> None:
    failure = failure_of(error, letter.body)
    gives_up = failure.is_final or age > GIVE_UP_AFTER
    state, trace = "given up" if gives_up else "delayed", error if failure.cause == Cause.OTHER else None
    logger.warning("Mail %s is %s (%s): %s", letter.pk, state, failure.cause, type(error).__name__, exc_info=trace)
    Letter.objects.filter(pk=letter.pk).update(
        cause=failure.cause,
        reply=failure.reply,
        stops_all=failure.stops_all,
        is_being_sent=False,
        is_given_up=gives_up,
        body="" if gives_up else letter.body,  # What stays for the administrator needs no link.
    )


def _deliver(letter: Letter) -> None:
    now = timezone.now()
    age = now - letter.written
    # Putting off the next try claims the letter: of several processes, only one succeeds.
    claim = Letter.objects.filter(pk=letter.pk, due=letter.due, is_given_up=False)
    if not claim.update(due=now + min(max(age, SHORTEST_WAIT), LONGEST_WAIT), is_being_sent=True):
        return
    try:
        EmailMessage(letter.subject, letter.body, to=[letter.to], headers={"Auto-Submitted": "auto-generated"}).send()
    except Exception as error:  # Whatever is wrong with this letter, the next one gets its turn.
        _note_failure(letter, error, age)
        return
    letter.delete()
    held_up = Letter.objects.filter(stops_all=True)
    if held_up.filter(is_being_sent=False, due__gt=now).update(due=now):
        _woken.set()  # The server works again, so the others need not wait for their hour.
    held_up.update(stops_all=False)


def deliver_due() -> None:
    # An invitation that was passed on by hand has done its work.
    entered = User.objects.filter(last_login__isnull=False).values("email")
    for letter in Letter.objects.filter(kind=Letter.Kind.INVITATION, to__in=entered):
        letter.delete()
    due = Letter.objects.filter(due__lte=timezone.now(), is_given_up=False)
    for letter in due.order_by("due"):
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
