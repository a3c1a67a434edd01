"""The one way into a session, whether by password, invitation or identity provider."""

from datetime import timedelta
from time import time

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme, urlencode

from projects.accounts import totp, unsent
from projects.accounts.models import User

SECONDS_FOR_THE_CODE = 600


def local(url: str) -> str:
    """Return the URL if it lies on this site, or else an empty string."""
    return url if url.startswith("/") and url_has_allowed_host_and_scheme(url, None) else ""


def begin(request: HttpRequest, user: User, next_url: str = "") -> HttpResponse:
    """Log in someone who has shown who they are, or first ask for their second factor."""
    if not totp.is_on(user):
        return finish(request, user, next_url)
    request.session.cycle_key()
    request.session["entering"] = {
        "user": user.pk,
        "hash": user.get_session_auth_hash(),
        "until": time() + SECONDS_FOR_THE_CODE,
        "wanted": next_url,
    }
    return redirect("login_code")


def awaiting_code(request: HttpRequest) -> tuple[User, str] | None:
    """Return the user who still has to give a code, and the URL that they asked for."""
    pending = request.session.get("entering")
    if not pending or pending["until"] < time():
        return None
    user = User.objects.with_access().filter(pk=pending["user"]).first()
    return (user, pending["wanted"]) if user and user.get_session_auth_hash() == pending["hash"] else None


def finish(request: HttpRequest, user: User, next_url: str = "") -> HttpResponse:
    request.session.pop("entering", None)
    login(request, user)
    request.session.set_expiry(timedelta(seconds=settings.SESSION_COOKIE_AGE))  # Activity does not extend it.
    request.session.clear_expired()
    return redirect(landing(user, next_url))


def landing(user: User, next_url: str = "") -> str:
    """An unsent form comes before the start page, or its author might never find it."""
    next_url, start = local(next_url), reverse("start")
    if next_url and next_url != start:
        return next_url
    form = unsent.of(user).first()
    return reverse("unsent", args=[form.pk]) if form else start


def back_to_login(request: HttpRequest, message: str, next_url: str = "") -> HttpResponse:
    messages.error(request, message)
    return redirect(reverse("login") + (f"?{urlencode({'next': next_url})}" if next_url else ""))
