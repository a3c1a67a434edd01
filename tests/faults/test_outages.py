"""The database or the queue is away: a clear message, nothing lost, and no restart of grisk."""

import os
import sqlite3
from contextlib import closing, contextmanager
from unittest.mock import patch

import pytest
from django.db import DatabaseError, connection, connections
from django.urls import reverse

from grisk.outages import is_outage
from projects.jobs import actions as jobs
from tests import world
from tests.faults.processes import SILENCE, Grisk, PostgreSQL, Redis, Server, Visitor, free_port
from tests.grisk.api.caller import Caller, token_for

TEXT = 'Een "lange" <b>tekst</b>\r\nmet twee regels. ' + "En meer. " * 2000 + "Einde."
on_postgresql = bool(os.environ.get("GRISK_TEST_DATABASE_URL"))


@contextmanager
def pragma(name, value):
    with connection.cursor() as cursor:
        (before,) = cursor.execute(f"PRAGMA {name}").fetchone()
        cursor.execute(f"PRAGMA {name} = {value}")
        try:
            yield
        finally:
            cursor.execute(f"PRAGMA {name} = {before}")


@contextmanager
def locked():
    with pragma("busy_timeout", 0), closing(sqlite3.connect(connection.settings_dict["NAME"])) as other:
        other.execute("BEGIN IMMEDIATE")
        yield


def full():
    connection.cursor().execute("VACUUM")
    return pragma("max_page_count", 1)  # it cannot go below the present size


@pytest.mark.skipif(on_postgresql, reason="These are SQLite's ways to fail")
@pytest.mark.parametrize("fault", [locked, full])
def test_sqlite_cannot_write(committed, fault):
    project, planner = world.bare(committed).project, world.Browser(committed.planner, "nl")
    planner.raise_request_exception = False
    url, caller = project.url("justification_draft"), Caller(committed.planner)
    caller.client.raise_request_exception = False
    form = planner.form(url) | {"save": ""}
    with fault():
        page = planner.submit(url, form, reasoning=TEXT)
        error = caller.error("PATCH", f"projects/{project.pk}/justification/", {"reasoning": TEXT})
    assert (page.status_code, page["Content-Language"], error) == (503, "nl", (503, "unavailable", None))
    assert 'Een "lange" <b>tekst</b> met twee regels.' in world.text_of(page)
    assert world.fields_of(page)["csrfmiddlewaretoken"] == form["csrfmiddlewaretoken"]
    planner.save(url, world.fields_of(page))
    assert project.justification.reasoning == TEXT.replace("\r", "")


@pytest.mark.skipif(on_postgresql, reason="These are SQLite's ways to fail")
def test_a_password_is_not_given_back(committed):
    planner = world.Browser(committed.planner)
    planner.raise_request_exception = False
    committed.reader.set_password("geheim genoeg")
    committed.reader.save()
    with locked():
        page = planner.post(reverse("login"), {"username": committed.reader.email, "password": "geheim genoeg"})
    assert page.status_code == 503 and b"geheim" not in page.content


def test_a_fault_in_a_query_is_no_outage(committed):
    with pytest.raises(DatabaseError) as fault:
        connection.cursor().execute("SELECT * FROM nowhere")
    assert not is_outage(fault.value)


@contextmanager
def connected_to(database):
    usual = connections["default"]
    connections["default"] = own = usual.copy()
    own.settings_dict |= {"NAME": "postgres", "USER": "postgres", "HOST": "127.0.0.1", "PORT": database.port}
    try:
        yield
    finally:
        own.close()
        connections["default"] = usual


@pytest.mark.skipif(not on_postgresql, reason="It runs once, with PostgreSQL")
def test_the_same_server_and_worker_outlive_redis_and_postgresql(django_db_blocker, tmp_path):
    port = free_port()
    with PostgreSQL() as database, Redis(tmp_path) as broker, django_db_blocker.unblock(), connected_to(database):
        shared = {"DATABASE_URL": database.url, "CELERY_BROKER_URL": broker.url, "GRISK_JOB_SILENCE": str(SILENCE)}
        with Server(tmp_path, port, **shared), Grisk(tmp_path, "worker", "--concurrency=1", **shared):
            users = world.people()
            project, planner = world.bare(users).project, Visitor(users.planner, port)
            url, bearer = project.url("justification_draft"), {"Authorization": f"Bearer {token_for(users.planner)}"}
            assert planner.outcome(planner.start_import(project, 1)) == "Done"

            broker.stop()
            planner.save(url, conclusion="Bewaard zonder Redis.", save="")
            job = planner.start_import(project, 20)
            assert "The queue for long tasks cannot be reached." in planner.text(job)
            broker.start()
            assert planner.outcome(planner.press(job + "retry/")) == "Done"

            form = planner.form(url) | {"save": ""}
            database.crash()
            page = planner.submit(url, form, reasoning=TEXT)
            assert page.status_code == 503 and "grisk cannot use its database" in world.text_of(page)
            assert planner.get(job + "?poll").status_code == 503
            answer = planner.get("/api/v1/projects/", headers=bearer)
            assert (answer.status_code, answer.json()["error"]["code"]) == (503, "unavailable")
            database.start()
            planner.save(url, world.fields_of(page))

            assert planner.outcome(planner.start_import(project, 300)) == "Done"

            connection.close()
            with patch.object(jobs, "_dispatch"):  # as if Redis went down with the message in it
                own = world.Browser(users.planner)
                lost = own.save(
                    own.upload(project.url("population_import"), "x.csv", "x;y;personen\n155000;463000;4000")
                ).url
            assert planner.outcome(lost) == "Done"

            assert sorted(project.population.values_list("night", flat=True)) == [1, 20, 300, 4000]
            stored = project.justification
            assert (stored.conclusion, stored.reasoning) == ("Bewaard zonder Redis.", TEXT.replace("\r", ""))
