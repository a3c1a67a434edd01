"""SIGKILL at the worst moment: the work is written, and its transaction is still open."""

import os
from functools import partial

import pytest
from django.db import connection
from shapely import Point

from calculations.fn_curve import assess
from projects.dossiers.models import Project, Renewal
from projects.regions.models import Region
from projects.sources.models import Source
from projects.studies.models import SpatialResult
from projects.surroundings.models import PopulationObject
from tests import servers, world
from tests.faults.processes import SILENCE, Grisk, Redis, Server, Visitor, free_port

RECORDING = 'INSERT INTO "dossiers_event"'  # a job has then written its rows
PRUNING = 'SELECT "studies_spatialresult"."id" AS "pk"'  # a run has then written its results
EVENT = {"events-0-name": "Explosie", "events-0-frequency": "1e-7", "events-0-table": "100 m 100%"}


@pytest.fixture
def case(committed):
    case = world.bare(committed)
    case.plant = case.source(name="Fabriek", type="establishment", x=155_000, y=463_000)
    return case


def retried(planner, job):
    assert planner.outcome(job.get_absolute_url()) == "Failed"
    assert "Nothing was stored. The task was interrupted." in planner.text(job.get_absolute_url())
    return planner.outcome(planner.press(job.project.url("job_retry", job.pk)))


def import_and_run(case, planner, start):
    """`start` gives the process that runs jobs."""
    project = case.project
    with start() as process, process.killed_at(RECORDING):
        planner.start_import(project, 30)
    assert project.jobs.get().state == "running" and not project.population.exists()

    with start() as process:
        assert retried(planner, project.jobs.get()) == "Done"
        assert project.population.get().night == 30
        with process.killed_at(PRUNING):
            planner.save(project.url("study", case.plant.pk, "spatial") + "edit/", **EVENT)
    assert project.jobs.first().state == "running" and not SpatialResult.objects.filter(source=case.plant).exists()


def finish_run(case, planner):
    assert retried(planner, case.project.jobs.first()) == "Done"
    source = Source.objects.get(pk=case.plant.pk)
    # 30 deaths at 10⁻⁷ a year, against 10⁻³/N².
    assert assess(source.kind, source.curve_for(case.plan)).max_ratio == pytest.approx(0.09, rel=0.005, abs=0)


def test_a_server_is_killed_during_an_import_a_run_and_a_report(case, tmp_path):
    port = free_port()
    start = partial(Server, tmp_path, port, DATABASE_URL=servers.url_of(connection), GRISK_JOB_SILENCE="1")
    planner, url = Visitor(case.planner, port), case.project.url("justification_draft")
    import_and_run(case, planner, start)
    with start() as server:
        finish_run(case, planner)
        case.state(case.plant, "Rondom ligt weiland.")
        world.signed(case).decide("leave", "Fictieve reden.")
        case.conclude(case.plan, "Afweging.", "Verantwoord.")
        form, lines = planner.form(url), case.project.history.count()
        with server.killed_at('INSERT INTO "reports_reportfile"'):
            planner.submit(url, form, read="on")
    assert not case.project.reports.exists() and case.project.history.count() == lines

    world.Browser(case.planner).save(url, read="on")  # The words were saved, so the earlier form is out of date.
    report = case.project.reports.get()
    assert (report.number, report.files.count(), report.pdf[:4]) == (1, 9, b"%PDF")


@pytest.mark.skipif(not os.environ.get("GRISK_TEST_DATABASE_URL"), reason="It runs once, with PostgreSQL")
def test_a_worker_is_killed_during_an_import_and_a_run(case, tmp_path):
    port = free_port()
    with Redis(tmp_path) as broker:
        shared = {"DATABASE_URL": servers.url_of(connection), "CELERY_BROKER_URL": broker.url}
        start = partial(Grisk, tmp_path, "worker", "--concurrency=1", **shared)
        with Server(tmp_path, port, GRISK_JOB_SILENCE=str(SILENCE), **shared):
            planner = Visitor(case.planner, port)
            import_and_run(case, planner, start)
            with start():
                finish_run(case, planner)


def test_a_server_is_killed_during_a_renewal_and_a_worker_goes_on(committed, tmp_path):
    Project.objects.update(archived=True)  # The change passes the projects of other tests by.
    first, second = cases = [world.bare(committed) for _ in range(2)]
    blocks = [case.building(Point(112_000, 400_000), "dwelling", dwellings=10) for case in cases]
    nights = PopulationObject.objects.filter(pk__in=[block.pk for block in blocks]).order_by("pk").values_list("night")
    port, shared = free_port(), {"DATABASE_URL": servers.url_of(connection)}
    with Server(tmp_path, port, **shared) as server, server.killed_at('UPDATE "surroundings_surroundings"'):
        page = f"/regions/{world.REGION}/references/dwelling_persons/"
        Visitor(committed.administrator, port).submit(page, value="3", source="Fictief")
    assert list(nights.all()) == [(24,), (24,)]
    with Redis(tmp_path) as broker:
        shared["CELERY_BROKER_URL"] = broker.url
        with Server(tmp_path, port, **shared), Grisk(tmp_path, "worker", "--concurrency=1", **shared):
            servers.wait_until(lambda: not Renewal.objects.filter(project=second.project).exists())
            assert list(nights.all()) == [(24,), (30,)]
            Visitor(committed.planner, port).text(first.project.get_absolute_url())
    assert list(nights.all()) == [(30,), (30,)]
    Region.objects.update(reference_values={})
