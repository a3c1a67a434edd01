"""The log goes to standard output. It has a line for each request, and never a secret or what a user wrote."""

import logging
import re
import secrets
import time
import traceback
from collections.abc import Callable
from http import HTTPMethod
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse

from projects.common.tracing import current_id

logger = logging.getLogger("grisk.request")

# Most errors quote the value that they choked on. These tell of a service or a setting, so their text is kept.
_SAFE_ERRORS = {"OperationalError", "InterfaceError", "ConnectionError", "ImproperlyConfigured", "ImportError"}
_URL_PASSWORD = re.compile(r"(?<=://)\S*@")
_QUERY = re.compile(r"\?\S+")
_QUOTED_REQUEST = re.compile(r"""(?<![\w:/])['"/].*""", re.DOTALL)


def _format_traceback(error: BaseException | None) -> str:
    """Format the tracebacks, the first cause first. Python's own formatter would print every error's text."""
    chain: list[BaseException] = []
    while error is not None and error not in chain:
        chain.insert(0, error)
        error = error.__cause__ or (None if error.__suppress_context__ else error.__context__)
    parts = []
    for cause in chain:
        cls = type(cause)
        is_safe = any(base.__name__ in _SAFE_ERRORS for base in cls.__mro__)
        text = ": " + str(cause).partition("\n")[0] if is_safe else ""
        frames = "".join(traceback.format_tb(cause.__traceback__))
        parts.append(f"Traceback (most recent call last):\n{frames}{cls.__module__}.{cls.__qualname__}{text}")
    return "\n".join(parts)


def _message(record: logging.LogRecord) -> str:
    """Libraries quote the request or the error, so their words are cut or replaced."""
    if record.name == "django.security.DisallowedHost":
        return "The request's host is not that of GRISK_URL"
    if record.name.startswith(("django.request", "django.security", "celery.app.trace")):
        return "Failed"
    if record.name.startswith(("waitress", "gunicorn")):
        return _QUOTED_REQUEST.sub("...", record.getMessage())
    return record.getMessage()


class Formatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        text = " ".join(_message(record).split())
        if record.exc_info and record.name != "django.security.DisallowedHost":
            text += "\n" + _format_traceback(record.exc_info[1])
        text = _QUERY.sub("?...", _URL_PASSWORD.sub("...@", text))
        moment = self.formatTime(record, "%Y-%m-%dT%H:%M:%S%z")
        return f"{moment} {record.levelname} {record.name} [{current_id.get() or '-'}] {text}"


LOGGING: dict[str, Any] = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"discreet": {"()": Formatter}},
    # Without an error, Django's line would only repeat the request's own.
    "filters": {"with_error": {"()": lambda: lambda record: bool(record.exc_info)}},
    "handlers": {"console": {"class": "logging.StreamHandler", "stream": "ext://sys.stdout", "formatter": "discreet"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        "grisk": {"level": "INFO"},
        "django": {"level": "ERROR"},
        "django.request": {"filters": ["with_error"]},
        "waitress.queue": {"level": "ERROR"},
        "gunicorn.access": {"level": "ERROR"},  # Its line for a request holds the whole path.
        "gunicorn.http": {"level": "ERROR"},  # It warns of every HEAD request.
        "gunicorn.error": {"level": "INFO", "propagate": True},
    },
}


def _route(request: HttpRequest, response: HttpResponse) -> str:
    """Give the URL pattern with only its numbers filled in, since any other part of a path may be a token."""
    if match := request.resolver_match:
        return "/" + re.sub(r"<int:(\w+)>", lambda name: str(match.kwargs.get(name[1], name[0])), match.route)
    is_file = request.path.startswith(settings.STATIC_URL) and response.status_code in (200, 206, 304)
    return request.path if is_file or request.path.rstrip("/") == "/healthz" else "-"


def middleware(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    def log(request: HttpRequest) -> HttpResponse:
        started, reset_token = time.monotonic(), current_id.set(secrets.token_hex(6))
        try:
            response = get_response(request)
            response["X-Request-ID"] = current_id.get()
            if response.status_code >= 500 or not settings.GRISK_DEMO:
                logger.log(
                    logging.ERROR if response.status_code >= 500 else logging.INFO,
                    "%s %s %s %d %.0fms",
                    request.META.get("REMOTE_ADDR", "-"),
                    request.method if request.method in HTTPMethod.__members__ else "-",
                    _route(request, response),
                    response.status_code,
                    1000 * (time.monotonic() - started),
                )
            return response
        finally:
            current_id.reset(reset_token)

    return log
