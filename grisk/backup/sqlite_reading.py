"""Reading SQLite without writing beside it, so that a backup works while that folder is full or read-only.

An ordinary connection makes the -wal and -shm files, also to read. `immutable=1` does not, but it misses what is still
in the -wal and trusts that no server writes meanwhile.
"""

import filecmp
import shutil
import tempfile
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from django.db import OperationalError, connections
from django.db.backends.base.base import BaseDatabaseWrapper

from grisk.backup import BackupError

TRIES = 20
_PARTS = ("", "-wal", "-journal")


def _begin(address: str, *pragmas: str) -> BaseDatabaseWrapper:
    """Give a connection whose transaction has fixed the moment that it reads."""
    reader = connections["default"].copy()
    commands = "; ".join(f"PRAGMA {pragma}" for pragma in (*pragmas, "temp_store=MEMORY"))
    reader.settings_dict |= {"NAME": address, "OPTIONS": {"init_command": commands}}
    try:
        with reader.cursor() as cursor:
            cursor.execute("BEGIN DEFERRED")
            cursor.execute("SELECT count(*) FROM sqlite_master")
    except BaseException:
        reader.close()
        raise
    return reader


def _stamps(path: Path) -> dict[str, tuple[int, int]]:
    found = {part: file.stat() for part in _PARTS if (file := Path(f"{path}{part}")).exists()}
    return {part: (stat.st_size, stat.st_mtime_ns) for part, stat in found.items() if stat.st_size or not part}


def _copied_whole(path: Path, copy: Path) -> bool:
    """Copy the files, and say whether nobody wrote meanwhile. A clock can be coarse, so the bytes are compared too."""
    for part in _PARTS:
        Path(f"{copy}{part}").unlink(missing_ok=True)
    filecmp.clear_cache()
    try:
        before = _stamps(path)
        for part in before:
            shutil.copyfile(f"{path}{part}", f"{copy}{part}")
        is_same = all(filecmp.cmp(f"{path}{part}", f"{copy}{part}", shallow=False) for part in before)
        return is_same and _stamps(path) == before
    except FileNotFoundError:  # The server has closed its last connection, which removes the -wal.
        return False


def _open(path: Path, copy: Path) -> BaseDatabaseWrapper:
    for _try in range(TRIES):
        if all(Path(f"{path}{part}").exists() for part in ("-wal", "-shm")):
            with suppress(OperationalError):  # A full disk can leave a -shm that is of no use.
                return _begin(f"{path.as_uri()}?mode=ro&readonly_shm=1")
        if _copied_whole(path, copy):
            return _begin(copy.as_uri(), "locking_mode=EXCLUSIVE")  # This needs no -shm, which a share may refuse.
        time.sleep(0.1)
    raise BackupError(f"{path} changed each time that it was read. Try again, or stop grisk first.")


@contextmanager
def snapshot(path: Path, scratch: Path) -> Iterator[None]:
    """Read the database under SQLite's own locks if it is open somewhere, and otherwise from a copy in `scratch`."""
    default = connections["default"]
    with (
        tempfile.TemporaryDirectory(prefix=".grisk-backup-", dir=scratch) as folder,
        closing(_open(path.resolve(), Path(folder).resolve() / "copy.sqlite3")) as reader,
    ):
        connections["default"] = reader
        try:
            yield
        finally:
            connections["default"] = default
