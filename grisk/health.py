"""`/healthz` is middleware, so that it needs no session, no known host and no HTTPS."""

import logging
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any

from django.conf import settings
from django.db import connection
from django.http import HttpRequest, HttpResponse, JsonResponse

logger = logging.getLogger(__name__)

PATIENCE_SECONDS = 3.0


def _check_database() -> None:
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1 FROM django_migrations LIMIT 1")
    finally:
        connection.close()


def broker_connection() -> Any:
    from kombu import Connection

    options = {"socket_connect_timeout": PATIENCE_SECONDS, "socket_timeout": PATIENCE_SECONDS}
    url, tls = settings.CELERY_BROKER_URL, settings.GRISK_BROKER_TLS
    return Connection(url, ssl=tls, connect_timeout=PATIENCE_SECONDS, transport_options=options)


def _check_broker() -> None:
    with broker_connection() as broker:
        broker.ensure_connection(max_retries=0)


# Each service has one thread, so one that hangs holds up neither the answer nor the other, and no threads pile up.
_database_thread, _broker_thread = ThreadPoolExecutor(1), ThreadPoolExecutor(1)


def _state(name: str, check: Future[None] | None, deadline: float) -> str:
    if check is None:
        return "not used"
    try:
        check.result(deadline - time.monotonic())
    except Exception as error:
        check.cancel()
        logger.warning("The %s is down: %s", name, type(error).__name__)
        return "down"
    return "ok"


def middleware(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    def handle(request: HttpRequest) -> HttpResponse:
        if request.path.rstrip("/") != "/healthz":
            return get_response(request)
        deadline = time.monotonic() + PATIENCE_SECONDS
        checks = {
            "database": _database_thread.submit(_check_database),
            "broker": _broker_thread.submit(_check_broker) if settings.CELERY_BROKER_URL else None,
        }
        states = {name: _state(name, check, deadline) for name, check in checks.items()}
        status, code = ("down", 503) if "down" in states.values() else ("ok", 200)
        headers = {"Cache-Control": "no-store", "X-Content-Type-Options": "nosniff"}
        return JsonResponse({"status": status, **states}, status=code, headers=headers)

    return handle
