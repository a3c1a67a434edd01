"""The one way into a session, whether by password, invitation or identity provider."""

from datetime import timedelta
from time import time

from django.conf import settings
from django.contrib.auth import login
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme

from projects.accounts import totp, unsent
from projects.accounts.models import User

SECONDS_FOR_THE_CODE = 600


def local(wanted: str) -> str:
    """The address if it lies on this site, or else nothing."""
    return wanted if wanted.startswith("/") and url_has_allowed_host_and_scheme(wanted, None) else ""


def begin(request: HttpRequest, user: User, wanted: str = "") -> HttpResponse:
    """For someone who has shown who they are. With a second factor, they are not logged in yet."""
    if not totp.is_on(user):
        return finish(request, user, wanted)
    request.session.cycle_key()
    request.session["entering"] = {
        "user": user.pk,
        "hash": user.get_session_auth_hash(),
        "until": time() + SECONDS_FOR_THE_CODE,
        "wanted": wanted,
    }
    return redirect("login_code")


def awaiting_code(request: HttpRequest) -> tuple[User, str] | None:
    """Who has begun, and the page that they wanted."""
    begun = request.session.get("entering")
    if not begun or begun["until"] < time():
        return None
    user = User.objects.with_access().filter(pk=begun["user"]).first()
    return (user, begun["wanted"]) if user and user.get_session_auth_hash() == begun["hash"] else None


def finish(request: HttpRequest, user: User, wanted: str = "") -> HttpResponse:
    request.session.pop("entering", None)
    login(request, user)
    request.session.set_expiry(timedelta(seconds=settings.SESSION_COOKIE_AGE))  # from now, however it is used
    request.session.clear_expired()
    return redirect(landing(user, wanted))


def landing(user: User, wanted: str = "") -> str:
    """An unsent form comes before the start page, or its author might never find it."""
    wanted, start = local(wanted), reverse("start")
    if wanted and wanted != start:
        return wanted
    form = unsent.of(user).first()
    return reverse("unsent", args=[form.pk]) if form else start
