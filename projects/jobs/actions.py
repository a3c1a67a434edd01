"""Starting, cancelling and retrying a job."""

from datetime import timedelta
from typing import Any

from django.conf import settings
from django.db import transaction
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from projects.accounts.models import User
from projects.common.errors import Refused
from projects.common.facts import in_each_language
from projects.dossiers.history import acting
from projects.dossiers.models import Project
from projects.jobs import runner
from projects.jobs.models import Job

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
    except OperationalError:
        runner.fail(job_id, _("The queue for long tasks cannot be reached. Try again in a few minutes."))


def _queue(job: Job) -> Job:
    with acting(job.user, job.project):
        if len(open_jobs(job.project)) >= MAX_OPEN_JOBS:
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
    same = {name: getattr(job, name) for name in ("project", "kind", "titles", "input", "upload_id", "next_url")}
    return _queue(Job(user=user, **same))


def cancel(user: User, job: Job) -> None:
    with acting(user, job.project):
        Job.objects.filter(pk=job.pk, state__in=Job.OPEN).update(state=Job.State.CANCELLED)


def checked(job: Job) -> Job:
    """A job that has gone silent is marked failed, so that no progress bar hangs."""
    is_queued = job.state == Job.State.QUEUED
    patience = (
        LONGEST_WAIT if is_queued and settings.CELERY_BROKER_URL else timedelta(seconds=settings.GRISK_JOB_SILENCE)
    )
    if job.is_open and job.pk not in runner.running_here and timezone.now() - job.heard > patience:
        reason = _("No worker has started this task.") if is_queued else _("The task was interrupted.")
        Job.objects.filter(pk=job.pk, state=job.state, heard=job.heard).update(state=Job.State.FAILED, notes=[reason])
        job.refresh_from_db()
    return job


def open_jobs(project: Project) -> list[Job]:
    return [job for job in map(checked, project.jobs.filter(state__in=Job.OPEN)) if job.is_open]
