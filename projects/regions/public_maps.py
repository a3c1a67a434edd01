"""Whether grisk may use the public map services. The environment decides if it says so, and else an administrator."""

from collections.abc import Callable
from contextvars import ContextVar
from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from projects.accounts.models import User
from projects.common.descriptions import LabelledPairs, in_each_language, yes_no
from projects.common.errors import Refused
from projects.common.models import log_words
from projects.regions.actions import regions_in_role
from projects.regions.models import PublicMapsChoice

TILES, ADDRESSES, BAG, REV = SERVICES = ("GRISK_TILES_URL", "GRISK_ADDRESS_URL", "GRISK_BAG_URL", "GRISK_REV_URL")

# A request reads the choice at most once. A job has no such memory, so it stops as soon as the maps go off.
_of_request: ContextVar[dict[str, bool | None] | None] = ContextVar("public_maps", default=None)


def is_set_by_operator() -> bool:
    return settings.GRISK_MAPS_FROM_ENVIRONMENT or any(getattr(settings, service) for service in SERVICES)


def choice() -> bool | None:
    """Give the administrator's last answer, or None if there never was one."""
    remembered = _of_request.get()
    if remembered is None:
        remembered = {}
    if "choice" not in remembered:
        remembered["choice"] = PublicMapsChoice.objects.values_list("is_on", flat=True).first()
    return remembered["choice"]


def url_when_on(service: str) -> str:
    return getattr(settings, service) if is_set_by_operator() else settings.GRISK_PUBLIC_URLS[service]


def service_url(service: str) -> str:
    """Every use of a service starts here. The address is empty while the service is off."""
    url = url_when_on(service)
    return url if url and (is_set_by_operator() or choice()) else ""


def public_maps_on() -> bool:
    return any(map(service_url, SERVICES))


def may_choose(user: User) -> bool:
    """The choice holds for all regions, so it is not up to one of them. The demo has only a region's administrator."""
    return user.is_superuser or (settings.GRISK_DEMO and regions_in_role(user, "is_administrator").exists())


def waits_for(user: User) -> bool:
    return not is_set_by_operator() and may_choose(user) and choice() is None


def _describe(is_on: bool | None) -> LabelledPairs:
    return [] if is_on is None else [(gettext("Use the public maps"), yes_no(is_on))]


def choose(user: User, is_on: bool) -> None:
    if not may_choose(user):
        raise PermissionDenied
    if is_set_by_operator():
        raise Refused(gettext("The server's environment variables decide this, so it cannot be changed here."))
    if (former := choice()) != is_on:
        before, after = in_each_language(lambda: _describe(former)), in_each_language(lambda: _describe(is_on))
        PublicMapsChoice.objects.create(user=user, is_on=is_on, words=log_words(_("Public maps"), "", before, after))
        if remembered := _of_request.get():
            remembered.clear()


def middleware(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    """Let the browser load tiles on a page that asked for the choice and found it on, and on no other."""

    def respond(request: HttpRequest) -> HttpResponse:
        remembered: dict[str, bool | None] = {}
        token = _of_request.set(remembered)
        try:
            response: Any = get_response(request)
        finally:
            _of_request.reset(token)
        if remembered.get("choice") and (tiles := urlsplit(url_when_on(TILES))).netloc:
            response._csp_update = {"img-src": [f"{tiles.scheme}://{tiles.netloc}"]}
        return response

    return respond
