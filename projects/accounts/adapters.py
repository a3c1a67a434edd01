"""grisk's rules for allauth. They hold for every login, whether by password, passkey or identity provider."""

from datetime import timedelta
from typing import Any

from allauth.account.adapter import DefaultAccountAdapter
from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from projects.accounts import entering, limits
from projects.accounts.models import User


class AccountAdapter(DefaultAccountAdapter):
    def is_open_for_signup(self, request: HttpRequest) -> bool:
        return False

    def get_client_ip(self, request: HttpRequest) -> str:
        return limits.ip_address(request)

    def is_safe_url(self, url: str) -> bool:
        return bool(entering.local(url))

    def add_message(self, request: HttpRequest, level: int, *args: Any, message: str = "", **kwargs: Any) -> None:
        """grisk words its own confirmations, so those from allauth's templates are left out."""
        if message:
            super().add_message(request, level, message=message)

    def pre_login(self, request: HttpRequest, user: User, **kwargs: Any) -> HttpResponse | None:
        if not user.has_access:
            message = _("You are no longer a member of any region. Ask the administrator of your safety region.")
            return entering.back_to_login(request, message)
        request.session.cycle_key()  # A login that waits for its second factor gets a session of its own.
        return None

    def login(self, request: HttpRequest, user: User) -> None:
        super().login(request, user)
        request.session.set_expiry(timedelta(seconds=settings.SESSION_COOKIE_AGE))  # Activity does not extend it.
        request.session.clear_expired()

    def post_login(self, request: HttpRequest, user: User, *, redirect_url: str | None, **kwargs: Any) -> HttpResponse:
        return redirect(entering.landing(user, redirect_url or ""))
