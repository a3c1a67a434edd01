from datetime import timedelta

import pytest
from django.core.cache import cache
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
    Job.objects.update(state="running", last_heartbeat=timezone.now() - timedelta(minutes=1))
    assert "The task was interrupted." in planner.text(job.get_absolute_url())


def test_trying_again_twice_starts_one_job(start, planner):
    job = start()
    Job.objects.update(state="failed")
    first, second = (planner.post(job.project.url("job_retry", job.pk)).url for _click in range(2))
    assert first == second == Job.objects.get(state="queued").get_absolute_url()


def test_a_job_that_nobody_starts_is_queued_again_and_in_the_end_fails(
    start, planner, monkeypatch, django_capture_on_commit_callbacks
):
    sent, url = [], start().get_absolute_url()
    monkeypatch.setattr(actions, "_dispatch", sent.append)
    cache.clear()
    Job.objects.update(last_heartbeat=timezone.now() - timedelta(minutes=1))
    with django_capture_on_commit_callbacks(execute=True):
        assert all(planner.get(url, {"poll": ""}).json()["is_open"] for _poll in range(3))
    assert sent == [Job.objects.get().pk]
    Job.objects.update(last_heartbeat=timezone.now() - timedelta(minutes=16))
    assert "No worker has started this task." in planner.text(url)


def test_a_copy_that_is_cancelled_says_that_it_is_empty(case, planner, monkeypatch):
    monkeypatch.setattr("projects.transfer.actions.MOST_AT_ONCE", -1)
    url = planner.save(case.project.url("project_copy"), name="Variant").url
    planner.post(url + "cancel/")
    assert "Variant (still empty)" in planner.text("/")
    assert "The new project is still empty." in planner.text(url) and "Delete the empty project" in planner.text(url)
    planner.post(url + "retry/")
    copy = world.run_jobs().project
    assert (copy.name, copy.sources.get().name) == ("Variant", "Fabriek")
    assert "still empty" not in planner.text(url)
