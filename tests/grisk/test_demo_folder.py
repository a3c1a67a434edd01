"""`grisk demo` touches only what it made."""

import lzma
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest
from django.core.exceptions import ImproperlyConfigured

from grisk.demo import folder as demo
from grisk.demo.roles import ROLES
from tests import servers

RELEASE = Path(__file__).parents[1] / "releases" / "0.1.0"
OF_THE_DEMO = [(role.email, True, False) for role in ROLES]
FIRST_ADMINISTRATOR = ("beheer@example.org", True, True)


@pytest.fixture
def folder(tmp_path):
    (made := tmp_path / "demo").mkdir()
    (made / "secret-key").write_text("an earlier key")
    return made


def contents(folder):
    return {str(path.relative_to(folder)): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def with_accounts(folder, accounts):
    """Returns the open connection. Until it is closed, the accounts are only in the log."""
    stored = sqlite3.connect(folder / "grisk.sqlite3", isolation_level=None)
    stored.execute("PRAGMA journal_mode=WAL")
    stored.execute("CREATE TABLE accounts_user (email, is_active, is_superuser)")
    stored.executemany("INSERT INTO accounts_user VALUES (?, ?, ?)", accounts)
    return stored


@pytest.mark.parametrize("flags", [[], ["--reset"]])
def test_the_demo_leaves_a_real_installation_and_its_backup_as_they_are(folder, flags):
    (folder / "grisk.sqlite3").write_bytes(lzma.decompress((RELEASE / "database.sqlite3.xz").read_bytes()))
    (folder / "backup.gz").write_bytes((RELEASE / "backup.gz").read_bytes())
    before, command = contents(folder), [sys.executable, "-m", "grisk", "demo", "--port", "0", *flags]
    done = subprocess.run(command, env=servers.environment(folder.parent), capture_output=True, text=True, timeout=60)
    assert done.returncode == 1 and done.stderr.startswith(f"grisk: cannot start: {folder} holds")
    assert contents(folder) == before


@pytest.mark.parametrize(
    ("accounts", "is_marked"),
    [
        ([], False),  # it still waits for its first administrator
        ([FIRST_ADMINISTRATOR], True),  # put where a demo was
        ([*OF_THE_DEMO, FIRST_ADMINISTRATOR], True),  # a demo that was taken into use
        ([(role.email, False, False) for role in ROLES], True),  # restored from a demo's backup
    ],
)
def test_a_database_in_real_use_is_refused(folder, accounts, is_marked):
    with_accounts(folder, accounts).close()
    if is_marked:
        (folder / demo.MARK).touch()
    before = contents(folder)
    with pytest.raises(ImproperlyConfigured, match="Nothing was changed"):
        demo.reset(folder)
    assert contents(folder) == before


def test_an_installation_that_is_running_is_refused(folder):
    (folder / demo.MARK).touch()
    with closing(with_accounts(folder, [FIRST_ADMINISTRATOR])), pytest.raises(ImproperlyConfigured):
        demo.reset(folder)


def test_a_key_alone_and_a_file_that_is_no_database_are_refused(folder):
    with pytest.raises(ImproperlyConfigured):
        demo.reset(folder)
    (folder / demo.MARK).touch()
    (folder / "grisk.sqlite3").write_bytes((RELEASE / "backup.gz").read_bytes())
    with pytest.raises(ImproperlyConfigured):
        demo.reset(folder)


def test_a_demo_that_was_stopped_before_it_was_filled_can_be_reset(tmp_path):
    folder = demo.claim(tmp_path / "demo")
    with_accounts(folder, []).close()
    demo.reset(folder)
    assert list(contents(folder)) == [demo.MARK]


def test_a_demo_without_a_mark_starts_afresh_and_other_files_stay(folder):
    """As 0.1.0 left it, with a member whom a visitor added."""
    with_accounts(folder, [*OF_THE_DEMO, ("gast@example.org", True, False)]).close()
    (folder / "real").mkdir()
    others = {"backup.gz": b"a backup", "grisk.sqlite3.bak": b"a copy", str(Path("real/grisk.sqlite3")): b"real"}
    for name, content in others.items():
        (folder / name).write_bytes(content)
    with servers.running("demo", folder.parent, "--reset"):
        assert others.items() <= contents(folder).items()
        assert (folder / "secret-key").read_text() != "an earlier key"
    (folder / demo.MARK).unlink()
    demo.reset(folder)
    assert contents(folder) == others | {demo.MARK: b""}
