"""The checks of the database, the disk and the broker."""

import os
import shutil
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

from django.conf import settings
from django.db import Error, connection
from django.db.migrations.executor import MigrationExecutor

from grisk import health
from grisk.doctor.findings import Finding, State

LEAST_MB, LOW_MB = 100, 1000
HEARTBEAT_SECONDS = 6  # A worker's heart beats every two seconds.


def database(folder: Path) -> Finding:
    if connection.vendor == "sqlite" and not os.path.exists(connection.settings_dict["NAME"]):
        place = "at DATABASE_URL" if os.environ.get("DATABASE_URL") else f"in {folder}"
        advice = "Start `grisk serve` once, or give this command the server's GRISK_DATA_DIR and DATABASE_URL."
        return Finding(State.FAILED, f"There is no database {place}. {advice}")
    try:
        executor = MigrationExecutor(connection)
        pending = executor.migration_plan(executor.loader.graph.leaf_nodes())
        is_writable = _is_writable()
    except Error as error:
        said = str(error).partition("\n")[0]
        is_file = connection.vendor == "sqlite"
        advice = "Check the file's rights, or restore a backup." if is_file else "Check DATABASE_URL and the server."
        return Finding(State.FAILED, f"It cannot be used ({said}). {advice}")
    if pending:
        return Finding(State.FAILED, f"Migrations still to run: {len(pending)}. Make a backup, and restart grisk.")
    if not is_writable:
        return Finding(State.FAILED, "It is read-only. Give grisk the right to write to it.")
    return Finding(State.OK, f"{connection.display_name} answers, and is up to date.")


def _is_writable() -> bool:
    if connection.vendor == "sqlite":
        return os.access(connection.settings_dict["NAME"], os.W_OK)
    with connection.cursor() as cursor:
        cursor.execute("SHOW transaction_read_only")
        return cursor.fetchone()[0] == "off"


def disk(folder: Path) -> Finding:
    try:
        place = next(path for path in (folder, *folder.parents) if path.exists())
        free = shutil.disk_usage(place).free // 10**6
        with tempfile.TemporaryFile(dir=place, buffering=0) as file:
            file.write(b"grisk")
    except OSError as error:
        advice = "Free some space or mend its rights, and run this as the server's user."
        return Finding(State.FAILED, f"Nothing can be written in {folder} ({error.strerror}). {advice}")
    if free < LOW_MB:
        state = State.FAILED if free < LEAST_MB else State.NOTE
        return Finding(state, f"Only {free} MB is free for {folder}. Free some space.")
    return Finding(State.OK, f"{free / 1000:.1f} GB is free for {folder}.")


def _hears_worker(broker: Any) -> bool:
    """A worker that is busy still has a heartbeat, and listening for it queues no task."""
    from projects.jobs.celery import app

    names: list[str] = []
    receiver = app.events.Receiver(broker, handlers={"worker-heartbeat": lambda event: names.append(event["hostname"])})
    deadline = time.monotonic() + HEARTBEAT_SECONDS
    with receiver.Consumer() as (listening, _channel, _consumers):
        while time.monotonic() < deadline:
            with suppress(TimeoutError):
                listening.drain_events(timeout=1)
            if any(name.startswith(f"{settings.GRISK_QUEUE}@") for name in names):
                return True
    return False


def broker() -> Finding:
    if not settings.CELERY_BROKER_URL:
        return Finding(State.OFF, "Long tasks run inside the server.")
    from kombu.exceptions import OperationalError

    with health.broker_connection() as link:
        try:
            link.ensure_connection(max_retries=0)
        except (OperationalError, *link.connection_errors, *link.channel_errors) as error:
            advice = "Check CELERY_BROKER_URL, and that the broker runs."
            if "CERTIFICATE_VERIFY_FAILED" in str(error):
                advice = "Use the host name on its certificate, and name your own authority in GRISK_CA_FILE."
            return Finding(State.FAILED, f"It cannot be used ({error}). {advice}")
        if not _hears_worker(link):
            advice = "Start `grisk worker` with the same CELERY_BROKER_URL and GRISK_QUEUE."
            return Finding(State.FAILED, f"It answers, but the queue {settings.GRISK_QUEUE} has no worker. {advice}")
    return Finding(State.OK, "It answers, and a worker is running.")
