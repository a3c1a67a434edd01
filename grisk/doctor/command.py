"""Load the settings, run the checks and print a line for each."""

import logging
import os
import re
import secrets
import tempfile
import traceback
from functools import partial
from pathlib import Path

import django
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured

from grisk import storage
from grisk.doctor import server
from grisk.doctor.findings import Check, Finding, State, run_together

# With the start of Django, these stay within a minute.
DATABASE_SECONDS, OTHER_SECONDS = 12, 30


def _load_settings(folder: Path, scratch: str) -> Finding:
    """On SQLite, loading the settings would make a data folder and a key that are missing."""
    try:
        if not os.environ.get("DATABASE_URL", "").startswith("postgres"):
            if not folder.exists():
                os.environ["GRISK_DATA_DIR"] = scratch
            if not (os.environ.get("GRISK_SECRET_KEY") or (folder / "secret-key").exists()):
                os.environ["GRISK_SECRET_KEY"] = secrets.token_urlsafe(50)
        django.setup()
    except (ImproperlyConfigured, OSError) as error:
        problem = str(error)
    except ValueError:  # The error does not name the setting, but the line that read it does.
        names = re.findall(r'env\.\w+\("(\w+)"', traceback.format_exc())
        problem = f"{names[0] if names else 'A setting'} has a value that cannot be read"
    else:
        return Finding(State.OK, "They can be read.")
    return Finding(State.FAILED, f"{problem.rstrip('.')}. Mend this first: the other checks need the settings.")


def _checks(has_database: bool) -> dict[str, Check]:
    from grisk.doctor import mail, maps, sign_in

    checks: dict[str, Check] = {"Broker": server.broker}
    if settings.GRISK_BROKER_WARNING:
        checks["Broker's URL"] = lambda: Finding(State.NOTE, settings.GRISK_BROKER_WARNING)
    checks["Mail"] = mail.server
    if has_database:
        checks["Outbox"] = mail.outbox
    return checks | sign_in.checks(has_database) | maps.checks(has_database)


def _print(findings: dict[str, Finding]) -> bool:
    for name, finding in findings.items():
        print(finding.line(name), flush=True)
    return all(finding.state != State.FAILED for finding in findings.values())


def examine() -> int:
    logging.disable()  # Libraries would write between the lines.
    folder = storage.data_dir()
    with tempfile.TemporaryDirectory() as scratch:
        if not _print({"Settings": _load_settings(folder, scratch)}):
            _print({"Disk": server.disk(folder)})
            return 1
        has_database = _print(run_together({"Database": partial(server.database, folder)}, DATABASE_SECONDS))
        checks: dict[str, Check] = {"Disk": partial(server.disk, folder), **_checks(has_database)}
        return 0 if _print(run_together(checks, OTHER_SECONDS)) and has_database else 1
