"""Where an installation keeps its data."""

import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Any

from platformdirs import user_data_path


def data_dir() -> Path:
    chosen = os.environ.get("GRISK_DATA_DIR")
    return Path(chosen).expanduser().resolve() if chosen else user_data_path("grisk", appauthor=False)


def demo_dir() -> Path:
    return data_dir() / "demo"


def secret_key(folder: Path) -> str:
    """Made once, readable only by its owner. Of two processes that start together, both get the first one's."""
    path = folder / "secret-key"
    if not path.exists():
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        with tempfile.NamedTemporaryFile("w", dir=folder) as fresh, suppress(FileExistsError):
            fresh.write(secrets.token_urlsafe(50))
            fresh.flush()
            os.link(fresh.name, path)
    return path.read_text().strip()


def sqlite(folder: Path) -> dict[str, Any]:
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    return {"ENGINE": "django.db.backends.sqlite3", "NAME": folder / "grisk.sqlite3", "OPTIONS": SQLITE_OPTIONS}


# IMMEDIATE makes writers take turns from the start of a transaction, as row locks do on PostgreSQL.
SQLITE_OPTIONS = {"transaction_mode": "IMMEDIATE", "timeout": 60, "init_command": "PRAGMA journal_mode=WAL"}
