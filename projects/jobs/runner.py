"""Running a job, in a Celery worker or on a thread of the server.

A job first does its slow work, and then stores all of it in the transaction that marks it done. So a job that is
cancelled or killed leaves nothing behind.
"""

import logging
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from django.conf import settings
from django.core.exceptions import PermissionDenied
from django.db import DatabaseError, InterfaceError, connection
from django.db.models import QuerySet
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from projects.common.errors import Refused
from projects.dossiers.history import acting
from projects.jobs.models import Job

logger = logging.getLogger(__name__)

Progress = Callable[[float], None]
Store = Callable[[], list[str]]  # It returns its notes, and may set the job's `result` and `next_url`.
# Each app adds the handlers for its kinds of job.
HANDLERS: dict[str, Callable[[Job, Progress], Store]] = {}

# This process runs these jobs. On SQLite their heartbeats wait while anything is stored.
running_here: set[int] = set()
_slots = threading.Semaphore(2)


class _Stopped(Exception):
    """The job was cancelled, or given up for lost."""


@contextmanager
def _heartbeat(job: Job) -> Iterator[Progress]:
    finished, stopped = threading.Event(), threading.Event()

    def beat() -> None:
        while not finished.wait(settings.GRISK_JOB_PULSE):
            try:
                if not _running(job).update(last_heartbeat=timezone.now(), percent=job.percent):
                    stopped.set()
            except (DatabaseError, InterfaceError):
                connection.close()  # The next try connects again.
        connection.close()

    def progress(share: float) -> None:
        if stopped.is_set():
            raise _Stopped
        job.percent = int(95 * min(max(share, 0), 1))

    threading.Thread(target=beat, daemon=True).start()
    running_here.add(job.pk)
    try:
        yield progress
    finally:
        running_here.discard(job.pk)
        finished.set()


def _running(job: Job) -> QuerySet[Job]:
    return Job.objects.filter(pk=job.pk, state=Job.State.RUNNING)


def _reconnect() -> None:
    """The database may have been restarted since the connection was last used."""
    if not connection.in_atomic_block:
        connection.close()


def _work(job: Job, progress: Progress) -> None:
    store = HANDLERS[job.kind](job, progress)
    progress(1)
    _reconnect()
    with acting(job.user, job.project):
        job.project.refresh_from_db()  # The region's key figures may have changed meanwhile.
        notes = store()
        done = {"state": Job.State.DONE, "percent": 100, "notes": notes, "result": job.result, "next_url": job.next_url}
        if not _running(job).update(**done):
            raise _Stopped


def _fail(job_id: int, reason: str) -> None:
    Job.objects.filter(pk=job_id, state__in=Job.OPEN).update(state=Job.State.FAILED, notes=[reason])


def run(job_id: int) -> None:
    """Run a job unless it was started before, so that a message that is delivered twice does no harm."""
    _reconnect()
    claim = Job.objects.filter(pk=job_id, state=Job.State.QUEUED)
    if not claim.update(state=Job.State.RUNNING, last_heartbeat=timezone.now()):
        return
    job = Job.objects.select_related("project__municipality__region", "user").get(pk=job_id)
    with translation.override(job.language), _heartbeat(job) as progress, _slots:
        try:
            _work(job, progress)
        except (Refused, PermissionDenied) as refusal:
            _fail(job_id, str(refusal))
        except _Stopped:
            pass
        except Exception:
            logger.exception("Job %s failed", job_id)
            _reconnect()
            _fail(job_id, _("Something went wrong. If it happens again, tell whoever runs this installation."))


def run_on_thread(job_id: int) -> None:
    def work() -> None:
        try:
            run(job_id)
        finally:
            connection.close()

    threading.Thread(target=work, daemon=True, name=f"job-{job_id}").start()
