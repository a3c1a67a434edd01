"""`/healthz`. It is middleware, so that it needs no session, no known host and no HTTPS."""

import logging
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor

from django.conf import settings
from django.db import connection
from django.http import HttpRequest, HttpResponse, JsonResponse

logger = logging.getLogger(__name__)

PATIENCE_SECONDS = 3.0


def _ask_database() -> None:
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1 FROM django_migrations LIMIT 1")
    finally:
        connection.close()


def _ask_broker() -> None:
    from kombu import Connection

    options = {"socket_connect_timeout": PATIENCE_SECONDS, "socket_timeout": PATIENCE_SECONDS}
    with Connection(settings.CELERY_BROKER_URL, connect_timeout=PATIENCE_SECONDS, transport_options=options) as broker:
        broker.ensure_connection(max_retries=0)


# A thread for each service: one that hangs holds up neither the answer nor the other, and threads do not pile up.
_database, _broker = ThreadPoolExecutor(1), ThreadPoolExecutor(1)


def _state(name: str, answer: Future[None] | None, deadline: float) -> str:
    if answer is None:
        return "not used"
    try:
        answer.result(deadline - time.monotonic())
    except Exception as error:
        answer.cancel()
        logger.warning("The %s is down: %s", name, type(error).__name__)
        return "down"
    return "ok"


def _report() -> HttpResponse:
    deadline = time.monotonic() + PATIENCE_SECONDS
    answers = {
        "database": _database.submit(_ask_database),
        "broker": _broker.submit(_ask_broker) if settings.CELERY_BROKER_URL else None,
    }
    states = {name: _state(name, answer, deadline) for name, answer in answers.items()}
    is_down = "down" in states.values()
    return JsonResponse(
        {"status": "down" if is_down else "ok", **states},
        status=503 if is_down else 200,
        headers={"Cache-Control": "no-store", "X-Content-Type-Options": "nosniff"},
    )


def middleware(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    def answer(request: HttpRequest) -> HttpResponse:
        return _report() if request.path.rstrip("/") == "/healthz" else get_response(request)

    return answer
