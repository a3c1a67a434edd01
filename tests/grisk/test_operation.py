"""What an operator relies on: the settings, the proxy's headers, the health check, the log and the CSP."""

import logging
import os
import socket
import subprocess
import sys
import time

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.db import OperationalError
from django.test import Client

from grisk import addresses, health, logs
from tests import servers, world


@pytest.fixture
def log(caplog):
    caplog.handler.setFormatter(logs.Formatter())
    return caplog


def test_check_deploy_is_clean_with_an_https_address(tmp_path):
    command = [sys.executable, "-m", "grisk", "manage", "check", "--deploy", "--fail-level", "WARNING"]
    said = subprocess.check_output(command, env=servers.environment(tmp_path, GRISK_URL="https://grisk.example.org"))
    assert b"no issues (1 silenced)" in said


@pytest.mark.skipif(not os.environ.get("GRISK_TEST_DATABASE_URL"), reason="needs PostgreSQL")
def test_processes_on_one_postgresql_share_the_generated_key(tmp_path):
    command = [sys.executable, "-c", "from django.conf import settings; print(settings.SECRET_KEY)"]
    with servers.empty_database() as url:
        given = {"DATABASE_URL": url, "DJANGO_SETTINGS_MODULE": "grisk.settings"}
        together = [
            subprocess.Popen(command, env=servers.environment(tmp_path / name, **given), stdout=subprocess.PIPE)
            for name in "ab"
        ]
        one, two = (process.communicate()[0] for process in together)
    assert one == two and len(one) > 50


@pytest.mark.parametrize(
    "url",
    [
        "hunter2",
        "postgres://grisk:hunter2/x@db/grisk",
        "postgres://grisk:12/hunter2@db/grisk",
        "postgres://grisk:12#hunter2@db/grisk",
        "postgres://grisk:hunter2@db:port/grisk",
        "postgres://grisk:hunter2@db",
        "mysql://grisk:hunter2@db/grisk",
    ],
)
def test_a_malformed_url_is_explained_and_not_repeated(url):
    with pytest.raises(ImproperlyConfigured, match=r"DATABASE_URL must .* postgres://user:password@") as refusal:
        addresses.database(url)
    assert "hunter2" not in str(refusal.value) and refusal.value.__context__ is None


def test_a_url_keeps_its_password_and_its_own_options():
    found = addresses.database("postgres://grisk:a%2Fb%40c+d@db/grisk?sslmode=require&connect_timeout=9")
    assert (found["PASSWORD"], found["CONN_HEALTH_CHECKS"]) == ("a/b@c+d", True)
    assert found["OPTIONS"].items() >= {"sslmode": "require", "connect_timeout": 9}.items()


@pytest.mark.parametrize(
    ("proxies", "forwarded", "client"),
    [
        (0, "192.0.2.7", "127.0.0.1"),
        (1, "192.0.2.7", "192.0.2.7"),
        (1, "198.51.100.1, 192.0.2.7:4711", "192.0.2.7"),
        (2, "198.51.100.1, 2001:db8::7, 10.0.0.1", "2001:db8::7"),
        (2, "192.0.2.7", "127.0.0.1"),
        (1, "unknown", "127.0.0.1"),
    ],
)
def test_only_the_counted_proxies_are_believed(settings, proxies, forwarded, client):
    settings.GRISK_PROXY_COUNT = proxies
    request = Client().get("/static/logo.svg", headers={"X-Forwarded-For": forwarded}).wsgi_request
    assert request.META["REMOTE_ADDR"] == client and "HTTP_X_FORWARDED_FOR" not in request.META


@pytest.mark.parametrize(
    ("proxies", "scheme", "status"), [(0, "", 200), (0, "http", 200), (1, "", 200), (1, "https", 200), (1, "http", 301)]
)
def test_only_a_trusted_word_that_it_came_over_http_redirects(settings, proxies, scheme, status):
    settings.GRISK_PROXY_COUNT, settings.SECURE_SSL_REDIRECT = proxies, True
    assert Client().get("/static/logo.svg", headers={"X-Forwarded-Proto": scheme}).status_code == status


def test_health_needs_no_session_host_or_https(db, settings):
    settings.SECURE_SSL_REDIRECT = True
    response = Client().get("/healthz", headers={"Host": "10.0.0.5:8000"})
    assert (response.status_code, response.json()) == (200, {"status": "ok", "database": "ok", "broker": "not used"})
    assert not response.cookies


@pytest.mark.parametrize("hangs", [False, True])
def test_health_tells_quickly_of_a_broker_that_refuses_or_hangs(db, settings, monkeypatch, log, hangs):
    monkeypatch.setattr(health, "PATIENCE_SECONDS", 0.7)
    with socket.socket() as broker:
        broker.bind(("127.0.0.1", 0))
        if hangs:
            broker.listen()
        settings.CELERY_BROKER_URL = f"redis://:hunter2@127.0.0.1:{broker.getsockname()[1]}/0"
        started = time.monotonic()
        response = Client().get("/healthz")
        assert time.monotonic() - started < 3
    assert (response.status_code, response.json()) == (503, {"status": "down", "database": "ok", "broker": "down"})
    assert "The broker is down" in log.text and "hunter2" not in log.text


def test_health_tells_of_the_database(db, monkeypatch):
    def refuse(self):
        raise OperationalError("no server at db.internal")

    monkeypatch.setattr("django.db.backends.base.base.BaseDatabaseWrapper.cursor", refuse)
    response = Client().get("/healthz")
    monkeypatch.undo()
    assert (response.status_code, response.json()) == (
        503,
        {"status": "down", "database": "down", "broker": "not used"},
    )


def test_a_request_is_one_line_with_no_token_or_query(db, log):
    token = "hunter2"
    link = f"/invitation/MQ/{token}/"
    paths = (f"{link}?q=Geheim", link.rstrip("/"), f"{link}mistyped/", "/projects/12/?q=Geheim")
    ids = [Client().get(path)["X-Request-ID"] for path in paths]
    lines = log.text.splitlines()
    assert len(lines) == len(set(ids)) == 4 and token not in log.text and "Geheim" not in log.text
    assert "GET /invitation/<uidb64>/<token>/ 200" in lines[0] and "GET /projects/12/ 302" in lines[3]


def test_the_error_page_gives_the_id_under_which_the_log_has_the_cause(db, log, monkeypatch):
    monkeypatch.setattr("projects.regions.setup.is_open", int)  # its error quotes the token
    response = Client(raise_request_exception=False).get("/setup/hunter2/")
    code = response["X-Request-ID"]
    assert response.status_code == 500 and code in world.text_of(response)
    assert "default-src 'self'" in response["Content-Security-Policy"]
    assert f"[{code}] Failed" in log.text and "in first_administrator" in log.text and "ValueError" in log.text
    assert "hunter2" not in log.text


def test_libraries_lose_their_passwords_and_paths(log):
    logging.getLogger("kombu").error("No redis://:hunter2@host/0", exc_info=OperationalError("smtp://a:hunter2@mail"))
    logging.getLogger("waitress").error("Exception while serving %s", "/setup/hunter2/")
    assert "hunter2" not in log.text and "redis://...@host/0" in log.text and "smtp://...@mail" in log.text


def test_every_kind_of_answer_has_the_csp(db):
    users = world.people()
    project, client = world.bare(users).project, world.Browser(users.planner)
    answers = [
        (200, client.get("/healthz")),
        (200, client.get("/static/logo.svg")),
        (200, client.get(project.url("draft_xlsx"))),
        (302, Client().get(project.url("report"))),
        (400, client.get("/login/", headers={"Host": "elsewhere.example.org"})),
        (401, client.get("/api/v1/projects/")),
        (403, Client(enforce_csrf_checks=True).post("/login/")),
        (404, client.get("/nothing/")),
        (413, client.post("/login/", CONTENT_LENGTH="200000001")),
    ]
    for status, response in answers:
        assert response.status_code == status and "default-src 'self'" in response["Content-Security-Policy"]
