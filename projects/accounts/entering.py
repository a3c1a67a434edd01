"""The ways into a session and where they lead. allauth does the logging in, by the rules in adapters.py."""

from allauth.account.adapter import get_adapter
from allauth.account.utils import perform_login
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme, urlencode

from projects.accounts import unsent
from projects.accounts.models import User


def local(url: str) -> str:
    """Return the URL if it lies on this site, or else an empty string."""
    return url if url.startswith("/") and url_has_allowed_host_and_scheme(url, None) else ""


def begin(request: HttpRequest, user: User, next_url: str = "") -> HttpResponse:
    """Log in someone who has shown who they are, or first ask for their second factor."""
    return perform_login(request, user, redirect_url=next_url)


def finish(request: HttpRequest, user: User, next_url: str = "") -> HttpResponse:
    """Log in without asking for a second factor, as for a new account or a role of the demo."""
    get_adapter().login(request, user)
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
