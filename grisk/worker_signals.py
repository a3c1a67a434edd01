"""A Celery worker writes lines in the log, and gives a sign of life for a health check."""

import logging
import time
from typing import Any

from celery import signals
from django.conf import settings

from projects.common.tracing import current_id

logger = logging.getLogger("grisk.worker")
_started: dict[str, float] = {}


@signals.setup_logging.connect
def keep_our_logging(**kwargs: Any) -> None:
    """Celery leaves the logging alone once this signal has a receiver."""


@signals.worker_ready.connect
def log_ready(**kwargs: Any) -> None:
    logger.info("The worker is ready for the queue %s", settings.GRISK_QUEUE)


@signals.heartbeat_sent.connect
def touch_heartbeat_file(**kwargs: Any) -> None:
    """Celery's heart beats every few seconds, and only while it has a broker."""
    (settings.DATA_DIR / "worker-alive").touch()


@signals.task_prerun.connect
def log_task_start(task_id: str, args: list[int], **kwargs: Any) -> None:
    current_id.set(f"job-{args[0]}" if args else "renewal")
    _started[task_id] = time.monotonic()
    logger.info("Started")


@signals.task_postrun.connect
def log_task_end(task_id: str, **kwargs: Any) -> None:
    logger.info("Ended after %.1f s", time.monotonic() - _started.pop(task_id))
    current_id.set("")
