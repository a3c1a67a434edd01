"""On SQLite the renewal of a project gives way to whoever waits to write."""

import os
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest
from django.db import transaction
from shapely import Point

from projects import after_change
from projects.common import giving_way
from projects.dossiers.models import Renewal
from projects.jobs import renewing
from projects.surroundings.models import PopulationObject
from tests import servers, world
from tests.faults.racing import elsewhere
from tests.grisk.api.caller import Caller

pytestmark = pytest.mark.skipif(bool(os.environ.get("GRISK_TEST_DATABASE_URL")), reason="PostgreSQL locks rows")


def test_waiting_writers_go_first_three_times_and_then_the_renewal_goes_on(committed, monkeypatch):
    block = world.bare(committed).building(Point(112_000, 400_000), "dwelling", dwellings=10)
    figure = f"regions/{world.REGION}/reference-values/dwelling_persons/"
    Caller(committed.administrator).patch(figure, value=3, origin="Fictief")
    writers = []

    @transaction.atomic
    def write():
        return PopulationObject.objects.get(pk=block.pk).night, Renewal.objects.count()

    def run(project, user, real=after_change.run):
        real(project, user)
        writers.append(threads.submit(elsewhere, write))
        servers.wait_until(lambda: giving_way.waiting)
        project.refresh_from_db()

    monkeypatch.setattr(after_change, "run", run)
    monkeypatch.setattr(renewing, "time", SimpleNamespace(sleep=lambda seconds: writers[-1].result()))
    with ThreadPoolExecutor(1) as threads:
        renewing.renew_next()
    # Ten dwellings hold 10 × 2.4 persons before the renewal, and 10 × 3 after it.
    assert [writer.result() for writer in writers] == [(24, 1)] * 3 + [(30, 0)]
