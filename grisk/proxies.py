"""Read the proxies' headers and limit a request's size here, because waitress and gunicorn differ in both."""

import ipaddress
from collections.abc import Callable
from contextlib import suppress
from urllib.parse import urlsplit

from django.conf import settings
from django.core.handlers.wsgi import WSGIRequest
from django.http import HttpResponse

MAX_REQUEST_BYTES = 200_000_000


def _client_address(forwarded_for: str, proxies: int) -> str | None:
    """Each proxy adds its caller at the end. What stands before those, the client wrote itself."""
    callers = forwarded_for.split(",")
    if len(callers) >= proxies:
        caller = callers[-proxies].strip()
        with suppress(ValueError):
            return str(ipaddress.ip_address(caller))
        with suppress(ValueError):  # Some proxies add the port.
            return str(ipaddress.ip_address(urlsplit(f"//{caller}").hostname or ""))
    return None


def middleware(get_response: Callable[[WSGIRequest], HttpResponse]) -> Callable[[WSGIRequest], HttpResponse]:
    def handle(request: WSGIRequest) -> HttpResponse:
        # The headers are taken out, so that no library believes them on its own.
        forwarded_for = request.META.pop("HTTP_X_FORWARDED_FOR", "")
        scheme = request.META.pop("HTTP_X_FORWARDED_PROTO", "").partition(",")[0].strip().lower()
        proxies = settings.GRISK_PROXY_COUNT
        if proxies and (client := _client_address(forwarded_for, proxies)):
            request.META["REMOTE_ADDR"] = client
        if proxies and scheme in ("http", "https"):
            request.environ["wsgi.url_scheme"] = scheme
        elif settings.SECURE_SSL_REDIRECT:
            # grisk speaks no TLS, so a proxy does. A redirect on a guess would never end.
            request.environ["wsgi.url_scheme"] = "https"

        length = request.META.get("CONTENT_LENGTH", "")
        if length.isdecimal() and float(length) > MAX_REQUEST_BYTES:  # gunicorn has no limit of its own.
            return HttpResponse(f"> {MAX_REQUEST_BYTES // 1_000_000} MB", "text/plain", status=413)
        return get_response(request)

    return handle
