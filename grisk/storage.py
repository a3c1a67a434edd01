"""An installation keeps its database and its secret key in these places."""

import os
import secrets
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any

from django.db import connection, connections
from platformdirs import user_data_path

# PostgreSQL names an advisory lock by a number.
_MIGRATION_LOCK, _KEY_LOCK = int.from_bytes(b"grisk-m"), int.from_bytes(b"grisk-k")


def data_dir() -> Path:
    chosen = os.environ.get("GRISK_DATA_DIR")
    return Path(chosen).expanduser().resolve() if chosen else user_data_path("grisk", appauthor=False)


def demo_dir() -> Path:
    return data_dir() / "demo"


def secret_key(folder: Path) -> str:
    """The key is made once, and only its owner can read it. Processes that start together get the same one."""
    path = folder / "secret-key"
    if not path.exists():
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        handle, temporary = tempfile.mkstemp(dir=folder)
        try:
            with os.fdopen(handle, "w") as file:
                file.write(secrets.token_urlsafe(50))
            # Both fail if the name is taken. On Windows that is a rename, which also works on a disk without links.
            with suppress(FileExistsError):
                (os.rename if os.name == "nt" else os.link)(temporary, path)
        finally:
            Path(temporary).unlink(missing_ok=True)
    return path.read_text().strip()


def shared_secret_key(folder: Path) -> str:
    """Keep the key in PostgreSQL, which all processes share. A key that the data folder already has moves along.

    The table is no model's, because the key may be needed before any migration has run.
    """
    key_file = folder / "secret-key"
    # No request's rollback can touch a separate connection.
    with closing(connections.create_connection("default")) as separate, separate.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s)", [_KEY_LOCK])
        cursor.execute("CREATE TABLE IF NOT EXISTS grisk_secret_key (value text NOT NULL)")
        cursor.execute(
            "INSERT INTO grisk_secret_key SELECT %s WHERE NOT EXISTS (SELECT FROM grisk_secret_key)",
            [key_file.read_text().strip() if key_file.exists() else secrets.token_urlsafe(50)],
        )
        cursor.execute("SELECT value FROM grisk_secret_key")
        return str(cursor.fetchone()[0])


@contextmanager
def migration_lock() -> Iterator[None]:
    """Processes that start together take turns. The lock goes with its connection, so a killed one leaves none."""
    if connection.vendor == "postgresql":
        with closing(connections.create_connection("default")) as separate, separate.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_lock(%s)", [_MIGRATION_LOCK])
            yield
    else:
        with closing(sqlite3.connect(f"{connection.settings_dict['NAME']}-lock", timeout=3600)) as lock:
            lock.execute("BEGIN EXCLUSIVE")
            yield


def sqlite(folder: Path) -> dict[str, Any]:
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    return {"ENGINE": "django.db.backends.sqlite3", "NAME": folder / "grisk.sqlite3", "OPTIONS": SQLITE_OPTIONS}


# IMMEDIATE makes writers take turns from the start of a transaction, as row locks do on PostgreSQL.
SQLITE_OPTIONS = {
    "transaction_mode": "IMMEDIATE",
    "timeout": 60,
    "cached_statements": 1024,  # The default is too few for the queries of one change.
    "init_command": "PRAGMA journal_mode=WAL; PRAGMA mmap_size=268435456",
}
