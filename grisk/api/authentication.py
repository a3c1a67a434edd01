"""Authentication by personal token, and the limits on the rate of requests."""

import ipaddress
from typing import Any

from django.conf import settings
from django.utils.translation import gettext as _
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from rest_framework.authentication import BaseAuthentication
from rest_framework.exceptions import AuthenticationFailed, Throttled
from rest_framework.request import Request
from rest_framework.throttling import BaseThrottle

from projects.accounts import rates, tokens
from projects.accounts.models import Token, User


def _client_address(request: Request) -> str:
    """The address never comes from a header, which anyone can write. One IPv6 connection holds a whole /64."""
    try:
        address = ipaddress.ip_address(request.META.get("REMOTE_ADDR", ""))
    except ValueError:
        return "unknown"
    if isinstance(address, ipaddress.IPv4Address):
        return str(address)
    return str(address.ipv4_mapped or ipaddress.IPv6Network((int(address), 64), strict=False))


def _throttle(caller: str, per_minute: int) -> None:
    if wait := rates.seconds_to_wait(caller, per_minute):
        raise Throttled(wait)


class BearerTokenAuthentication(BaseAuthentication):
    # DRF's TokenAuthentication stores the secrets themselves, and does not limit failed attempts.
    def authenticate(self, request: Request) -> tuple[User, Token] | None:
        scheme, _space, secret = request.headers.get("Authorization", "").partition(" ")
        is_bearer = scheme.lower() == "bearer"
        if is_bearer and (token := tokens.use(secret.strip())):
            return token.user, token
        if not is_bearer and not request.parser_context["view"].permission_classes:
            return None
        _throttle(f"failed {_client_address(request)}", settings.GRISK_API_FAILURE_RATE)
        if is_bearer:
            raise AuthenticationFailed(_("This token is unknown, revoked or expired, or its user has no access."))
        raise AuthenticationFailed(_("Send a personal token in the header “Authorization: Bearer …”."))

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"


class BearerTokenScheme(OpenApiAuthenticationExtension):
    target_class = BearerTokenAuthentication
    name = "token"

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer", "description": "A personal token, from the page API tokens."}


class RateThrottle(BaseThrottle):
    # DRF's own throttles count in a cache, which is not exact when requests arrive together.
    def allow_request(self, request: Request, view: Any) -> bool:
        if request.user.is_authenticated:
            _throttle(f"user {request.user.pk}", settings.GRISK_API_RATE)
        else:
            _throttle(f"anonymous {_client_address(request)}", settings.GRISK_API_ANONYMOUS_RATE)
        return True
