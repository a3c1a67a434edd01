from datetime import timedelta

import pytest
from django.utils import timezone

from projects.dossiers.models import Project
from projects.jobs import actions, runner
from projects.jobs.models import Job
from tests import world


@pytest.fixture
def start(case, users, monkeypatch):
    """A job that renames the project, after doing `meanwhile`."""

    def make(meanwhile=lambda job: None, then=lambda: None):
        def handler(job, progress):
            meanwhile(job)

            def store():
                Project.objects.update(name="Hernoemd")
                then()
                return ["Klaar."]

            return store

        monkeypatch.setitem(runner.HANDLERS, "test", handler)
        return actions.start(users.planner, case.project, "test", "Proef", "/")

    return make


def outcome():
    return world.run_jobs().state, Project.objects.get().name


def test_a_job_runs_once(start):
    runs = []
    job = start(runs.append)
    assert outcome() == ("done", "Hernoemd")
    runner.run(job.pk)
    assert len(runs) == 1


def test_a_job_that_is_cancelled_while_it_runs_stores_nothing_and_can_be_retried(start, planner):
    job = start(lambda job: job.pk == first and planner.post(job.project.url("job_cancel", job.pk)))
    first = job.pk
    assert outcome() == ("cancelled", "Fictief plan")
    planner.post(job.project.url("job_retry", job.pk))
    assert outcome() == ("done", "Hernoemd")


def test_a_job_that_breaks_while_storing_stores_nothing(start):
    start(then=lambda: 1 / 0)
    assert outcome() == ("failed", "Fictief plan")


def test_a_planner_who_lost_access_stores_nothing(start, users):
    start(lambda job: users.planner.memberships.all().delete())
    assert outcome() == ("failed", "Fictief plan")


def test_a_silent_job_is_marked_failed(start, planner):
    job = start()
    assert planner.get(job.get_absolute_url(), {"poll": ""}).json()["is_open"]
    Job.objects.update(state="running", heard=timezone.now() - timedelta(minutes=1))
    assert "The task was interrupted." in planner.text(job.get_absolute_url())
