"""Renewing the marked projects in the background, each in a short transaction of its own.

The marks are the whole state of this job, so it goes on after a restart or a restore.
"""

import logging
import threading
import time
from datetime import timedelta

from django.conf import settings
from django.db import connection, transaction
from django.db.models import QuerySet
from django.utils import timezone

from projects.common.giving_way import GaveWay, atomic_giving_way
from projects.dossiers.access import lock
from projects.dossiers.models import Renewal
from projects.dossiers.renewal import NotRenewed, newly_marked

logger = logging.getLogger(__name__)

POLL_SECONDS = 30
PROJECTS_AT_A_TIME = 20
# A writer that waits for SQLite looks again every 0.1 s at the least, so it cannot miss a longer pause.
SHORTEST_PAUSE_SECONDS = 0.11
NEXT_TRY = timedelta(minutes=2)
TIMES_TO_GIVE_WAY = 3


def _due() -> QuerySet[Renewal]:
    return Renewal.objects.filter(due__lte=timezone.now())


def _renew(project_id: int) -> None:
    """Taking the lock renews the project. The last try does not give way, or a busy server would never be done."""
    for _ in range(TIMES_TO_GIVE_WAY):
        try:
            with atomic_giving_way():
                return lock(project_id)
        except GaveWay:
            time.sleep(SHORTEST_PAUSE_SECONDS)
    with transaction.atomic():
        lock(project_id)


def renew_next() -> bool:
    """Return whether a project was due."""
    if not (mark := _due().order_by("due", "pk").first()):
        return False
    # Putting off the next try claims the project. One that fails, or kills its process, so holds up no other.
    next_try = timezone.now() + NEXT_TRY
    if Renewal.objects.filter(pk=mark.pk, due=mark.due).update(due=next_try):
        try:
            _renew(mark.pk)
        except NotRenewed:
            Renewal.objects.filter(pk=mark.pk, due=next_try).update(has_failed=True)
    return True


def renew_several() -> bool:
    """Return whether more may be due. The pauses leave others the database, and at least half of the processor."""
    for _ in range(PROJECTS_AT_A_TIME):
        start = time.thread_time()
        if not renew_next():
            return False
        time.sleep(max(SHORTEST_PAUSE_SECONDS, time.thread_time() - start))
    return True


def _hand_to_a_worker() -> bool:
    if not settings.CELERY_BROKER_URL:
        return False
    from kombu.exceptions import OperationalError

    from projects.jobs.celery import renew_projects

    try:
        renew_projects.delay()
    except OperationalError as error:
        logger.error("The renewal could not be queued, so the server does it: %s", error)
        return False
    return True


def start_if_stalled(due_before: int | None) -> int:
    """Start the work, unless the number of projects that are due shows that it is under way. Return that number."""
    due = _due().count()
    if due and due_before in (None, due) and not _hand_to_a_worker():
        while renew_several():
            pass
    return due


def _watch_forever() -> None:
    due = None
    while True:
        try:
            due = start_if_stalled(due)
        except Exception:  # The database may be away, and the next round tries again.
            logger.exception("The marked projects could not be renewed")
        finally:
            connection.close()
        if newly_marked.wait(POLL_SECONDS):
            newly_marked.clear()
            due = None


def watch() -> None:
    threading.Thread(target=_watch_forever, daemon=True, name="renewal").start()
