"""A backup of SQLite writes nothing in the data folder, so it does not matter whether that is full or read-only."""

import gzip
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest
from django.db import connection

from grisk.backup import BackupError, sqlite_reading
from tests import servers
from tests.releases.installation import database

# This is a server that has committed a row, which is only in the -wal.
SERVER = """import sqlite3, sys
database = sqlite3.connect(sys.argv[1], isolation_level=None)
database.execute("INSERT INTO notes VALUES ('committed')")
database.execute("BEGIN")
database.execute("INSERT INTO notes VALUES ('not committed')")
print(flush=True)
sys.stdin.read()"""


def state_of(folder):
    return folder.stat().st_mtime_ns, {x.name: (x.stat().st_mtime_ns, x.read_bytes()) for x in folder.iterdir()}


@pytest.fixture
def path(tmp_path, django_db_blocker):
    path = tmp_path / "data ?#%" / "grisk.sqlite3"
    with django_db_blocker.unblock(), database(path):
        with closing(sqlite3.connect(path)) as made:
            made.executescript("PRAGMA journal_mode=WAL; CREATE TABLE notes (text); INSERT INTO notes VALUES ('old')")
        yield path


def notes():
    with connection.cursor() as cursor:
        return [text for (text,) in cursor.execute("SELECT text FROM notes").fetchall()]


@pytest.mark.parametrize("server", ["stopped", "running", "killed", "killed, no -shm", "killed, empty -shm"])
def test_what_is_committed_is_read_and_the_folder_is_untouched(path, tmp_path, server):
    command, pipes = [sys.executable, "-c", SERVER, path], {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(command, **pipes) as process:
        process.stdout.readline()
        if server != "running":
            process.stdin.close() if server == "stopped" else process.kill()
            process.wait()
        assert (b"committed" in path.read_bytes()) == (server == "stopped")
        if "no -shm" in server:
            path.with_name(f"{path.name}-shm").unlink()
        if "empty -shm" in server:
            path.with_name(f"{path.name}-shm").write_bytes(b"")
        before = state_of(path.parent)
        with sqlite_reading.snapshot(path, tmp_path):
            assert notes() == ["old", "committed"]
        assert state_of(path.parent) == before and list(tmp_path.iterdir()) == [path.parent]


def test_a_copy_during_which_a_server_wrote_is_not_used(path, tmp_path, monkeypatch):
    copy, writes = shutil.copyfile, ["new"]

    def copy_during_a_write(source, target):
        copy(source, target)
        if writes:
            with closing(sqlite3.connect(path)) as server, server:
                server.execute("UPDATE notes SET text = ?", [writes.pop()])

    monkeypatch.setattr(shutil, "copyfile", copy_during_a_write)
    monkeypatch.setattr(sqlite_reading, "TRIES", 2)
    with sqlite_reading.snapshot(path, tmp_path):
        assert notes() == ["new"]
    writes += ["one", "two"]
    with pytest.raises(BackupError, match="changed each time"), sqlite_reading.snapshot(path, tmp_path):
        pass


def test_the_command_makes_no_key_or_other_file(tmp_path):
    folder = tmp_path / "data"
    folder.mkdir()
    with closing(sqlite3.connect(folder / "grisk.sqlite3")) as made:
        made.executescript(
            """PRAGMA journal_mode=WAL;
            CREATE TABLE django_migrations (id integer PRIMARY KEY, app, name, applied datetime);
            INSERT INTO django_migrations VALUES (1, 'sessions', '0001_initial', '2026-01-01 00:00:00')"""
        )
    before, environment = state_of(folder), servers.environment(folder, TMPDIR=str(folder), HOME=str(folder))
    command = [sys.executable, "-m", "grisk", "backup", tmp_path / "backup.gz"]
    done = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "") and state_of(folder) == before
    assert b'"table":"django_session"' in gzip.decompress((tmp_path / "backup.gz").read_bytes())
