"""The backup file holds lines of JSON in gzip."""

import gzip
import json
import os
import tempfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from grisk.backup import BackupError

FORMAT, VERSION = "grisk-backup", 1
_START = f'{{"format":"{FORMAT}"'.encode()


def _refuse_existing(path: Path) -> None:
    if os.path.lexists(path):
        raise BackupError(f"{path} exists already. Choose another name, or add --replace.")


def _is_backup(path: Path) -> bool:
    try:
        with gzip.open(path) as file:
            return file.read(len(_START)) == _START
    except (gzip.BadGzipFile, EOFError, zlib.error):
        return False


@contextmanager
def writing(path: Path, replace: bool) -> Iterator[Callable[[Any], object]]:
    """Give a function that writes one line. The file gets its name only when it is whole."""
    if not replace:
        _refuse_existing(path)
    elif path.exists() and not (path.is_file() and (path.stat().st_size == 0 or _is_backup(path))):
        raise BackupError(f"{path} is not a backup of grisk, so it is not replaced. Choose another name.")
    if not path.parent.is_dir():
        raise BackupError(f"there is no folder {path.parent}.")
    handle, name = tempfile.mkstemp(".partial", ".grisk-backup-", path.parent)  # Only its owner can read it.
    temporary, encode = Path(name), json.JSONEncoder(separators=(",", ":"), allow_nan=False).encode
    try:
        with os.fdopen(handle, "wb") as file:
            with gzip.GzipFile("", "wb", 4, file) as packed:
                yield lambda line: packed.write(f"{encode(line)}\n".encode())
            file.flush()
            os.fsync(handle)
        if not replace:
            with suppress(OSError):  # The name is taken, or the file system has no links.
                os.link(temporary, path)  # Unlike a rename, this fails if the name was taken meanwhile.
                return
            _refuse_existing(path)
        temporary.replace(path)
    finally:
        temporary.unlink(missing_ok=True)


def damaged(cause: str) -> BackupError:
    return BackupError(f"the backup is damaged: {cause}. Nothing was changed.")


def check(path: Path) -> None:
    """Read the whole file, since gzip's checksum comes last. So damage is never taken for a fault in the data."""
    if not _is_backup(path):
        raise BackupError(f"{path} is not a backup of grisk, or its start is damaged.")
    try:
        with gzip.open(path) as file:
            while file.read(1 << 20):
                pass
    except EOFError:
        raise damaged("it is cut off") from None
    except (gzip.BadGzipFile, zlib.error):
        raise damaged("its checksum does not match") from None


def lines(path: Path) -> Iterator[Any]:
    with gzip.open(path) as file:
        for number, line in enumerate(file, 1):
            try:
                yield json.loads(line)
            except (ValueError, RecursionError):
                raise damaged(f"line {number} is not JSON") from None
