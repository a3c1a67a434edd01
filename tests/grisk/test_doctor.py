import shutil
import sqlite3
import subprocess
import sys
import threading
from contextlib import closing
from types import SimpleNamespace

import pytest
from allauth.mfa.models import Authenticator

from grisk.doctor import maps, server, sign_in
from grisk.doctor.findings import Finding, State, run_together
from projects.accounts import encryption
from projects.accounts.models import User
from projects.regions import public_maps
from tests import provider, servers
from tests.faults.processes import Redis, free_port
from tests.registers import stand_in

SERVICES = ("Background map", "Address search", "BAG", "REV")


def doctor(folder, **environment):
    command = [sys.executable, "-m", "grisk", "doctor"]
    done = subprocess.run(command, env=servers.environment(folder, **environment), capture_output=True, text=True)
    assert not done.stderr
    lines = {line[7:].partition(":")[0]: line for line in done.stdout.splitlines()}
    return done.returncode, lines


@pytest.fixture
def registers(settings):
    with stand_in() as running:
        for name, url in running.settings.items():
            setattr(settings, name, url)
        yield running


def map_findings():
    return run_together(maps.checks(has_database=False), 20)


def test_a_sound_installation_passes_unchanged(demo_data, tmp_path):
    database = tmp_path / "grisk.sqlite3"
    with closing(sqlite3.connect(demo_data / "demo" / database.name)) as demo, closing(sqlite3.connect(database)) as to:
        demo.backup(to)
    before = database.read_bytes()
    with stand_in() as registers, provider.running() as organisation:
        status, lines = doctor(tmp_path, **registers.settings, **organisation.environment(LABEL="Proef"))
    assert status == 0, lines
    assert all(
        lines[name].startswith("ok") for name in ("Settings", "Database", "Secret key", "Provider 1 Proef", *SERVICES)
    )
    assert sorted(path.split("/")[1] for path, _query in registers.requests) == ["bag", "locatieserver", "rev", "tiles"]
    assert (list(tmp_path.iterdir()), database.read_bytes() == before) == ([database], True)


def test_it_goes_on_while_everything_is_down_and_shows_no_password(tmp_path):
    place = f"grisk:hunter2@127.0.0.1:{free_port()}"
    urls = {"DATABASE_URL": "postgres", "CELERY_BROKER_URL": "rediss", "EMAIL_URL": "smtp"}
    environment = {name: f"{scheme}://{place}/0" for name, scheme in urls.items()}
    environment["CELERY_BROKER_URL"] += "?ssl_check_hostname=false"
    with provider.running() as gone:
        environment |= gone.environment(LABEL="Proef")
    status, lines = doctor(tmp_path, GRISK_URL="https://grisk.example.org", **environment)
    assert status == 1 and "hunter2" not in str(lines) and "Not checked" in lines["BAG"]
    assert lines["Provider 1 Proef"].startswith("FAILED")
    assert lines["Broker's URL"].startswith("note") and "GRISK_CA_FILE" in lines["Broker's URL"]
    for name, setting in zip(("Database", "Broker", "Mail"), urls, strict=True):
        assert lines[name].startswith("FAILED") and setting in lines[name]


@pytest.mark.parametrize(
    ("environment", "check", "said"),
    [
        ({}, "Database", "There is no database in"),
        ({"GRISK_MAP_TIMEOUT": "lang"}, "Settings", "GRISK_MAP_TIMEOUT has a value"),
        ({"GRISK_CA_FILE": "nergens.pem"}, "Settings", "GRISK_CA_FILE must name"),
    ],
)
def test_it_names_what_is_wrong_and_makes_no_data_folder(tmp_path, environment, check, said):
    status, lines = doctor(tmp_path / "data", **environment)
    assert (status, list(tmp_path.iterdir())) == (1, []) and said in lines[check] and "Disk" in lines


def test_only_a_worker_of_our_queue_counts(demo_data, tmp_path, settings, monkeypatch):
    folder = shutil.copytree(demo_data / "demo", tmp_path / "data")
    with Redis(tmp_path) as broker:
        settings.CELERY_BROKER_URL = broker.url
        command = [sys.executable, "-m", "grisk", "worker", "--concurrency", "1"]
        environment = servers.environment(folder, CELERY_BROKER_URL=broker.url)
        with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True) as worker:
            try:
                assert any("is ready" in line for line in worker.stdout)
                assert server.broker().state == "ok"
                settings.GRISK_QUEUE = "other"
                monkeypatch.setattr(server, "HEARTBEAT_SECONDS", 2.5)
                assert "the queue other has no worker" in server.broker().text
            finally:
                worker.terminate()


def test_a_pending_migration_fails(db, tmp_path):
    assert server.database(tmp_path).state == "ok"
    with server.connection.cursor() as cursor:
        cursor.execute("DELETE FROM django_migrations WHERE app = 'mail' AND name = '0002_causes_of_failure'")
    assert server.database(tmp_path).text.startswith("Migrations still to run: 1.")


def test_another_secret_key_fails(db, settings):
    user = User.objects.create_user("planner@example.org", "Planner")
    Authenticator.objects.create(user=user, type="totp", data={"secret": encryption.encrypt("KEY")})
    check = sign_in.checks(has_database=True)["Secret key"]
    settings.SECRET_KEY = "another"
    assert check().state == "ok"  # The data folder still holds the first.
    Authenticator.objects.update(data={"secret": encryption.encrypt("KEY")})
    settings.SECRET_KEY = "a third"
    assert check().state == "FAILED"


@pytest.mark.parametrize(("megabytes", "state"), [(99, "FAILED"), (999, "note"), (1000, "ok")])
def test_a_disk_needs_room(tmp_path, monkeypatch, megabytes, state):
    monkeypatch.setattr(server.shutil, "disk_usage", lambda path: SimpleNamespace(free=megabytes * 10**6))
    assert server.disk(tmp_path).state == state


def test_a_check_that_hangs_or_breaks_holds_up_no_other():
    never = threading.Event()
    checks = {"hangs": never.wait, "breaks": lambda: 1 / 0, "works": lambda: Finding(State.OK, "")}
    assert [finding.state for finding in run_together(checks, 0.5).values()] == ["FAILED", "FAILED", "ok"]
    never.set()


@pytest.mark.parametrize("mode", ["empty", "error", "exception", "malformed", "wrong_shape", "no_content"])
def test_a_faulty_or_empty_map_service_fails(registers, mode):
    registers.mode = mode
    findings = map_findings().values()
    assert [(state, "_URL" in text) for state, text in findings] == [("FAILED", True)] * 4
    assert len(registers.requests) == 4


@pytest.mark.parametrize(
    ("service", "field", "value"),
    [
        ("BAG", "oppervlakte", None),
        ("BAG", "pandstatus", None),
        ("BAG", "gebruiksdoel", "1131"),
        ("REV", "evactiviteit", None),
    ],
)
def test_a_changed_field_fails(registers, service, field, value):
    for _place, fields in [*registers.buildings, *registers.layers["ev_activiteiten"]]:
        fields[field] = value
    failed = {name: text for name, (state, text) in map_findings().items() if state != "ok"}
    assert list(failed) == [service] and field in failed[service]


def test_no_map_service_is_asked_before_the_administrator_says_yes(db, settings):
    def states():
        return [check().state for check in maps.checks(has_database=True).values()]

    with stand_in() as registers:
        settings.GRISK_PUBLIC_URLS = registers.settings
        assert (states(), registers.requests) == (["off"] * 4, [])
        public_maps.choose(User.objects.create_superuser("first@example.org", "Eerste"), True)
        assert states() == ["ok"] * 4
