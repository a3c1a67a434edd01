"""Starting, cancelling and retrying a job."""

import logging
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.core.cache import cache
from django.db import transaction
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from projects.accounts.models import User
from projects.common.descriptions import in_each_language
from projects.common.errors import Refused
from projects.dossiers.history import acting
from projects.dossiers.models import Project
from projects.jobs import runner
from projects.jobs.models import Job

logger = logging.getLogger(__name__)

MAX_OPEN_JOBS = 5
LONGEST_WAIT = timedelta(minutes=15)


def _dispatch(job_id: int) -> None:
    if not settings.CELERY_BROKER_URL:
        runner.run_on_thread(job_id)
        return
    from kombu.exceptions import OperationalError

    from projects.jobs.celery import run_job

    try:
        run_job.delay(job_id)
    except OperationalError as error:
        logger.error("Job %s could not be queued: %s", job_id, error)
        reason = _("The queue for long tasks cannot be reached. Try again in a few minutes.")
        Job.objects.filter(pk=job_id, state=Job.State.QUEUED).update(state=Job.State.FAILED, notes=[reason])


def _queue(job: Job) -> Job:
    with acting(job.user, job.project):
        others = open_jobs(job.project)
        duplicates = job.project.jobs.filter(state__in=Job.OPEN, kind=job.kind, input=job.input, upload=job.upload_id)
        if duplicate := duplicates.first():  # A form that is sent twice must not import twice.
            return duplicate
        if len(others) >= MAX_OPEN_JOBS:
            raise Refused(_("This project has too many tasks running. Wait until one has ended."))
        job.language = translation.get_language()
        job.save()
        transaction.on_commit(lambda: _dispatch(job.pk))
    return job


def start(user: User, project: Project, kind: str, title: object, next_url: str, **details: Any) -> Job:
    """`title` is turned into text once for each language."""
    titles = in_each_language(lambda: str(title))
    return _queue(Job(user=user, project=project, kind=kind, titles=titles, next_url=next_url, **details))


def retry(user: User, job: Job) -> Job:
    if job.state not in (Job.State.FAILED, Job.State.CANCELLED):
        raise Refused(_("Only a task that failed or was cancelled can be tried again."))
    fields = {name: getattr(job, name) for name in ("project", "kind", "titles", "input", "upload_id", "next_url")}
    return _queue(Job(user=user, **fields))


def cancel(user: User, job: Job) -> None:
    with acting(user, job.project):
        Job.objects.filter(pk=job.pk, state__in=Job.OPEN).update(state=Job.State.CANCELLED)


def checked(job: Job) -> Job:
    """Queue a silent job again if it never started, and else mark it failed, so that no progress bar hangs."""
    silence = timezone.now() - job.last_heartbeat
    if not job.is_open or job.pk in runner.running_here or silence.total_seconds() <= settings.GRISK_JOB_SILENCE:
        return job
    is_queued = job.state == Job.State.QUEUED
    if is_queued and silence <= LONGEST_WAIT:
        # Its message may be lost. If it is not, the second one does no harm.
        if cache.add(f"job-{job.pk}-sent-again", True, settings.GRISK_JOB_SILENCE):
            transaction.on_commit(lambda: _dispatch(job.pk))
        return job
    reason = _("No worker has started this task.") if is_queued else _("The task was interrupted.")
    Job.objects.filter(pk=job.pk, state=job.state, last_heartbeat=job.last_heartbeat).update(
        state=Job.State.FAILED, notes=[reason]
    )
    job.refresh_from_db()
    return job


def open_jobs(project: Project) -> list[Job]:
    return [job for job in map(checked, project.jobs.filter(state__in=Job.OPEN)) if job.is_open]
