"""Backups go from SQLite into the database under test, and back."""

import errno
import gzip
import json
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from datetime import UTC, datetime
from types import SimpleNamespace

import pytest
from django.apps import apps
from django.core.management import call_command
from django.db import IntegrityError, connection

from grisk.backup import BackupError, databases, file
from grisk.backup.restoring import restore
from grisk.backup.saving import save
from grisk.backup.tables import TRANSIENT, DatabaseTable
from grisk.demo.roles import ROLES
from projects.accounts.models import Token, User
from projects.advice.models import Review
from projects.dossiers.models import Project, Situation
from projects.jobs.models import Job, Upload
from projects.mail.models import Letter
from projects.regions.actions import save_settings
from projects.regions.models import Region
from tests import servers, world
from tests.releases import installation
from tests.releases.installation import database

MOMENT = datetime(2026, 10, 25, 0, 30, 0, 123456, UTC)  # in the hour that Dutch clocks repeat
NUMBERS = {"zz": 1.0, "a": [1e16, 5e-324, 0.1 + 0.2, 1], "text": "🔥\\\t\n"}


def everything():
    """Read by the models, not by the code under test."""
    return {
        model._meta.label: [
            [bytes(x) if isinstance(x, memoryview) else x for x in row]
            for row in sorted(model._base_manager.values_list(), key=lambda row: row[0])
        ]
        for model in apps.get_models(include_auto_created=True)
        if model._meta.db_table not in TRANSIENT
    }


@pytest.fixture(scope="module")
def original(tmp_path_factory, django_db_blocker):
    folder = tmp_path_factory.mktemp("original")
    made = SimpleNamespace(database=folder / "grisk.sqlite3", backup=folder / "backup.gz")
    with django_db_blocker.unblock(), database(made.database):
        call_command("migrate", verbosity=0)
        project = installation.fill()
        upload = Upload.objects.create(project=project, name="\\N\t", content=bytes(range(256)), time=MOMENT)
        Job.objects.filter(pk=project.jobs.first().pk).update(result=NUMBERS, upload=upload)
        Region.objects.filter(pk=world.REGION).update(weight_z=0.1 + 0.2)
        Letter.objects.create(to="planner@example.org", subject="Waiting")
        deleted = Situation.objects.create(project=project, name="Deleted")
        made.deleted_id = deleted.pk
        deleted.delete()
        made.rows, made.contents = everything(), installation.contents()
        save(made.backup)
    return made


@pytest.fixture
def copy(original, tmp_path, django_db_blocker):
    path = tmp_path / "data" / "grisk.sqlite3"
    path.parent.mkdir()
    shutil.copy(original.database, path)
    with django_db_blocker.unblock(), database(path):
        yield path


@pytest.fixture
def target(tmp_path, django_db_blocker):
    with django_db_blocker.unblock(), servers.empty_database() as url, database(url or tmp_path / "target.sqlite3"):
        yield


def rewritten(backup, path, change):
    path.write_bytes(gzip.compress(b"\n".join(change(gzip.decompress(backup.read_bytes()).splitlines())), 1))
    return path


def test_everything_comes_back_and_nothing_is_overwritten_unasked(original, target, tmp_path):
    assert len(restore(original.backup)) == 1
    assert everything() == original.rows
    assert installation.contents() == original.contents
    assert set(next(iter(original.contents.values()))["advice"].values()) == {"signed"}
    assert not Letter.objects.exists()
    if connection.vendor == "sqlite":
        assert repr(Job.objects.get(upload__time=MOMENT).result) == repr(NUMBERS)

    save(tmp_path / "again.gz")
    with database(tmp_path / "back.sqlite3"):
        restore(tmp_path / "again.gz")
        assert (everything(), installation.contents()) == (original.rows, original.contents)
        assert Situation.objects.create(project=Project.objects.first(), name="New").pk == original.deleted_id + 1
    assert Situation.objects.create(project=Project.objects.first(), name="New").pk == original.deleted_id + 1

    changed = everything()
    with pytest.raises(BackupError, match="holds data"):
        restore(original.backup)
    short = rewritten(original.backup, tmp_path / "short.gz", lambda lines: lines[:-1])
    with pytest.raises(BackupError, match="do not add up"):
        restore(short, replace=True)
    assert everything() == changed != original.rows
    restore(original.backup, replace=True)
    assert everything() == original.rows
    assert not list(tmp_path.glob(".grisk-*"))
    assert TRANSIENT.issubset(connection.introspection.table_names())
    with pytest.raises(IntegrityError, match="cannot be changed"):
        databases.query("UPDATE advice_signature SET name = 'Someone else'")


def test_a_renewal_goes_on_after_a_restore(copy, tmp_path):
    region = Region.objects.get(pk=world.REGION)
    region.weight_z, region.class_values = 1, {"z": [0.01, 0.21, 0.51, 0.99]}
    save_settings(region.members.filter(is_administrator=True).first().user, region)
    save(tmp_path / "halfway.gz")

    with servers.empty_database() as url, database(url or tmp_path / "target.sqlite3"):
        assert len(restore(tmp_path / "halfway.gz")) == 1
        signed = set(Review.objects.filter(state="signed"))
        world.renew_projects()
        assert signed and set(Review.objects.filter(state="voided")) == signed


def test_an_older_state_is_migrated_and_what_cannot_go_on_is_ended(copy, tmp_path):
    Job.objects.update(state="running", language="en")
    User.objects.filter(email="planner@example.org").update(email=ROLES[0].email)
    databases.query("UPDATE sources_source SET pr_6 = 41 WHERE id = 1")
    call_command("migrate", "auth", "0008", verbosity=0)  # auth_group.name grows in a later one
    call_command("migrate", "sessions", "zero", verbosity=0)
    save(tmp_path / "older.gz")
    assert ["sessions", "0001_initial"] not in next(file.lines(tmp_path / "older.gz"))["migrations"]

    with servers.empty_database() as url, database(url or tmp_path / "target.sqlite3"):
        _done, demo, warning = restore(tmp_path / "older.gz")
        call_command("migrate", "--check")
        assert {(job.state, *job.notes) for job in Job.objects.all()} == {("failed", "The task was interrupted.")}
        account = User.objects.get(email=ROLES[0].email)
        assert "demo" in demo and not (account.is_active or account.has_usable_password() or Token.objects.exists())
        assert "signature for source 1 no longer matches" in warning


def test_a_backup_is_of_one_moment_and_keeps_no_writer_waiting(copy, tmp_path, monkeypatch):
    rows = DatabaseTable.rows

    def rows_during_a_write(table):
        with closing(sqlite3.connect(copy, timeout=0)) as other, other:
            other.execute("UPDATE dossiers_project SET name = 'Meanwhile'")
        return rows(table)

    monkeypatch.setattr(DatabaseTable, "rows", rows_during_a_write)
    save(tmp_path / "backup.gz")
    assert Project.objects.first().name == "Meanwhile"
    assert b"Meanwhile" not in gzip.decompress((tmp_path / "backup.gz").read_bytes())


def test_a_backup_that_fails_leaves_the_earlier_one(original, copy, tmp_path, monkeypatch):
    def full_disk(table):
        raise OSError(errno.ENOSPC, "No space left on device")

    path = tmp_path / "backup.gz"
    shutil.copy(original.backup, path)
    with pytest.raises(BackupError, match="exists already"):
        save(path)
    with pytest.raises(BackupError, match="not a backup"):
        save(copy, replace=True)
    monkeypatch.setattr(DatabaseTable, "rows", full_disk)
    with pytest.raises(OSError, match="No space"):
        save(path, replace=True)
    assert path.read_bytes() == original.backup.read_bytes() and not list(tmp_path.glob(".grisk-*"))


def test_a_damaged_foreign_or_newer_file_is_refused(original, copy, tmp_path):
    whole, path = original.backup.read_bytes(), tmp_path / "bad.gz"
    header = next(file.lines(original.backup))

    def headed(**changes):
        return gzip.compress(json.dumps(header | changes, separators=(",", ":")).encode())

    for content, message in (
        (b"", "not a backup"),
        (copy.read_bytes(), "not a backup"),
        (whole[:-1], "cut off"),
        (whole[:-5000] + bytes([whole[-5000] ^ 1]) + whole[-4999:], "damaged"),
        (headed(version=2), "newer grisk"),
        (headed(grisk="10.0.0"), r"newer grisk \(10.0.0\)"),
        (headed(migrations=[["reports", "0999_later"]]), "lacks the migration reports.0999_later"),
        (headed(migrations=None), "first line"),
    ):
        path.write_bytes(content)
        with pytest.raises(BackupError, match=message):
            restore(path, replace=True)
    assert everything() == original.rows


def test_the_commands(copy, tmp_path):
    def grisk(*arguments):
        command = [sys.executable, "-m", "grisk", *map(str, arguments)]
        return subprocess.run(command, env=servers.environment(copy.parent), capture_output=True, text=True)

    path = tmp_path / "backup.gz"
    saved = grisk("backup", path)
    assert (saved.returncode, saved.stderr) == (0, "")
    assert sys.platform == "win32" or path.stat().st_mode & 0o777 == 0o600
    refused = grisk("restore", path)
    assert refused.returncode == 1 and refused.stderr.count("\n") == 1 and "add --replace" in refused.stderr
