"""The demo's folder. Its name proves nothing: a real installation or a backup may lie in a folder named `demo`."""

import sqlite3
from contextlib import closing
from pathlib import Path

from django.core.exceptions import ImproperlyConfigured

from grisk.demo.roles import ROLES

MARK, KEY, DATABASE = "made-by-the-demo", "secret-key", "grisk.sqlite3"
# The log goes before its database, so that an interrupted reset leaves none for a new database to take up.
OWN_FILES = (*(DATABASE + ending for ending in ("-wal", "-shm", "-journal", "-lock-journal", "-lock", "")), KEY)


def _accounts(database: Path) -> list[tuple[str, bool, bool]]:
    """Return for each account its address, whether it is active, and whether it runs the installation."""
    if not database.exists():
        return []
    # Without `immutable`, even reading leaves files behind. With it, SQLite would overlook what is still in the log.
    has_log = database.with_name(f"{DATABASE}-wal").exists()
    address = f"{database.as_uri()}?{'mode=ro' if has_log else 'immutable=1'}"
    with closing(sqlite3.connect(address, uri=True)) as stored:
        if not stored.execute("SELECT 1 FROM sqlite_master WHERE name = 'accounts_user'").fetchone():
            return []
        return stored.execute("SELECT email, is_active, is_superuser FROM accounts_user").fetchall()


def _is_the_demos(folder: Path) -> bool:
    """The accounts go before the mark: 0.1.0 left no mark, and real data can be put beside one."""
    try:
        accounts = _accounts(folder / DATABASE)
    except sqlite3.DatabaseError:
        return False
    if not accounts:
        return (folder / MARK).exists() or not any((folder / name).exists() for name in OWN_FILES)
    # A real installation has a superuser, or came from a restore, which closes the demo's accounts.
    active = {email for email, is_active, _is_superuser in accounts if is_active}
    return active >= {role.email for role in ROLES} and not any(is_superuser for *_rest, is_superuser in accounts)


def claim(folder: Path) -> Path:
    """Call this before anything in the folder is written."""
    if not _is_the_demos(folder):
        raise ImproperlyConfigured(
            f"{folder} holds a database or a key that is not known to be the demo's. Nothing was changed. "
            "Set GRISK_DATA_DIR to another folder for the demo."
        )
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    (folder / MARK).touch()
    return folder


def reset(folder: Path) -> None:
    claim(folder)
    for name in OWN_FILES:
        (folder / name).unlink(missing_ok=True)
