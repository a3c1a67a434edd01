"""Run `grisk backup` or `grisk restore`, and print the result or one line of error."""

import os
import secrets
import signal
import sys
from pathlib import Path

import django
from django.core.exceptions import ImproperlyConfigured
from django.db import Error as DatabaseError

from grisk import storage
from grisk.backup import BackupError


def _make_no_key() -> None:
    """On SQLite the settings would write a missing key in the data folder, although a backup signs nothing."""
    has_key = os.environ.get("GRISK_SECRET_KEY") or (storage.data_dir() / "secret-key").exists()
    if not (has_key or os.environ.get("DATABASE_URL", "").startswith("postgres")):
        os.environ["GRISK_SECRET_KEY"] = secrets.token_urlsafe(50)


def _execute(command: str, path: Path, replace: bool) -> list[str]:
    if command == "backup":
        _make_no_key()
    django.setup()
    if command == "backup":
        from grisk.backup.saving import save
        from grisk.secret_keys import what_to_keep

        return [f"Saved {save(path, replace):,} rows in {path}.", what_to_keep()]
    from grisk.backup.restoring import restore

    return restore(path, replace)


def run(command: str, file: str, replace: bool) -> int:
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # Then no temporary file stays behind.
    try:
        print("\n".join(_execute(command, Path(file), replace)))
    except KeyboardInterrupt:
        problem = "interrupted"
    except OSError as error:
        problem = f"{error.filename or file}: {error.strerror or error}"
    except DatabaseError as error:
        problem = f"the database reports: {error}"
    except (BackupError, ImproperlyConfigured) as error:
        problem = str(error)
    else:
        return 0
    print(f"grisk {command}: {problem.splitlines()[0]}", file=sys.stderr)
    return 1
