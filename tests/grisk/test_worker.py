"""A job through a real broker and a real `grisk worker`."""

import os
import subprocess
import sys
import uuid

import pytest
from django.db import connection

from tests import servers, world

BROKER = os.environ.get("GRISK_TEST_BROKER_URL", "")


@pytest.mark.skipif(not BROKER, reason="GRISK_TEST_BROKER_URL names no broker")
def test_an_import_runs_in_a_worker(transactional_db, settings, tmp_path):
    settings.CELERY_BROKER_URL, settings.GRISK_QUEUE = BROKER, f"grisk-test-{uuid.uuid4().hex}"
    environment = servers.environment(
        tmp_path, DATABASE_URL=servers.url_of(connection), CELERY_BROKER_URL=BROKER, GRISK_QUEUE=settings.GRISK_QUEUE
    )
    users = world.people()
    project, planner = world.bare(users).project, world.Browser(users.planner)
    page = planner.upload(project.url("population_import"), "plan.csv", "x;y;personen\n155200;463000;7\n")
    job = planner.save(page).url
    assert planner.get(job, {"poll": ""}).json()["state"] == "Waiting to start"
    with subprocess.Popen([sys.executable, "-m", "grisk", "worker", "--concurrency", "1"], env=environment) as worker:
        try:
            servers.wait_until(lambda: not planner.get(job, {"poll": ""}).json()["is_open"])
        finally:
            worker.terminate()
    assert "Objects added: 1." in planner.text(job) and project.population.get().night == 7
