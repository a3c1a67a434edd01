"""The token with which grisk logs in at the mail server: OAuth's client credentials grant (RFC 6749, section 4.4)."""

import json
import ssl
import time
from http.client import HTTPException
from typing import Any
from urllib.error import HTTPError
from urllib.parse import urlencode
from urllib.request import urlopen

from django.conf import settings

MAX_BYTES = 100_000
MARGIN_SECONDS = 60

_kept = "", 0.0  # A process keeps its token, and the moment at which it ends, in memory only.


class TokenError(Exception):
    pass


def tls_context() -> ssl.SSLContext:
    context = ssl.create_default_context()
    if settings.GRISK_CA_FILE:
        context.load_verify_locations(settings.GRISK_CA_FILE)
    return context


def _ask() -> dict[str, Any]:
    fields = {"grant_type": "client_credentials", **settings.GRISK_MAIL_OAUTH}
    url = fields.pop("token_url")
    try:
        try:
            response = urlopen(url, urlencode(fields).encode(), settings.EMAIL_TIMEOUT, context=tls_context())
        except HTTPError as refusal:  # Its body says why.
            response = refusal
        with response:
            body = response.read(MAX_BYTES)
    except (OSError, HTTPException) as error:
        raise TokenError(str(getattr(error, "reason", error))) from error
    try:
        answer = dict(json.loads(body))
    except (ValueError, TypeError):
        answer = {}
    if not (answer.get("access_token") and isinstance(answer["access_token"], str)):
        said = " ".join(str(answer[key]) for key in ("error", "error_description") if key in answer)
        raise TokenError(f"HTTP {response.status} {said}".replace(fields["client_secret"], "…"))
    return answer


def token() -> str:
    global _kept
    value, ends = _kept
    if time.time() >= ends:
        answer = _ask()
        value, seconds = answer["access_token"], str(answer.get("expires_in"))
        _kept = value, time.time() + (int(seconds) if seconds.isdecimal() else 0) - MARGIN_SECONDS
    return value


def forget() -> None:
    global _kept
    _kept = "", 0.0
