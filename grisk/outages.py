"""While the database cannot be used, a page says so and gives back what was typed."""

import errno
import sqlite3
import sys
from collections.abc import Callable
from typing import Any

from django.core.signals import got_request_exception
from django.db import Error, InterfaceError, OperationalError
from django.dispatch import receiver
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils.cache import add_never_cache_headers
from django.utils.translation import gettext as _

RETRY_AFTER_SECONDS = 30
_SQLITE_CODES = {
    *(sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED, sqlite3.SQLITE_FULL),
    *(sqlite3.SQLITE_IOERR, sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_READONLY),
}
# These mean no connection, read-only, a deadlock, no disk or memory, no lock, shutting down, and a system error.
_POSTGRESQL_STATES = ("08", "25006", "40", "53", "55P03", "57", "58")
_NOT_TYPED = ("csrfmiddlewaretoken", "seen", "token")


def is_outage(error: BaseException | None) -> bool:
    """Tell whether the same request may well succeed later, which a fault in a query never does."""
    if isinstance(error, OSError):
        return error.errno == errno.ENOSPC
    if not isinstance(error, Error):
        return False
    if code := getattr(error.__cause__, "sqlite_errorcode", None):
        return code & 0xFF in _SQLITE_CODES
    if state := getattr(error.__cause__, "sqlstate", None):
        return state.startswith(_POSTGRESQL_STATES)
    return isinstance(error, OperationalError | InterfaceError)


@receiver(got_request_exception)
def _mark_outage(request: HttpRequest | None, **kwargs: Any) -> None:
    """`process_exception` would miss what fails before the view, such as reading the session."""
    if request and is_outage(sys.exception()):
        request.META["grisk.outage"] = True


def _posted_form(request: HttpRequest) -> dict[str, Any]:
    """The form's own CSRF token goes back with it: a fresh one would make a forged request good."""
    try:
        fields = [(name, value) for name, values in request.POST.lists() for value in values]
    except OSError:  # An upload does not fit on the disk.
        return {}
    if any("password" in name for name, _value in fields):
        return {}
    typed = [value for name, value in fields if value.strip() and name not in _NOT_TYPED]
    return {"fields": fields, "typed": typed, "had_files": bool(request.FILES)}


def _unavailable(request: HttpRequest) -> HttpResponse:
    response: HttpResponse
    if request.path_info.startswith("/api/v1/"):
        message = _("grisk cannot use its database right now")
        response = JsonResponse({"error": {"code": "unavailable", "field": None, "message": message}}, status=503)
    else:
        # The page is rendered without the request, so that no context processor asks the database.
        context = {"is_post": request.method == "POST", **_posted_form(request)}
        response = HttpResponse(render_to_string("503.html", context), status=503)
    response["Retry-After"] = RETRY_AFTER_SECONDS
    add_never_cache_headers(response)
    return response


def middleware(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    def respond(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        return _unavailable(request) if response.status_code == 500 and "grisk.outage" in request.META else response

    return respond
