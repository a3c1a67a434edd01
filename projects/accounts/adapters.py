"""grisk's rules for allauth. They hold for every login, whether by password, passkey or identity provider."""

from datetime import timedelta
from typing import Any

from allauth.account.adapter import DefaultAccountAdapter
from allauth.account.internal.flows.login import clear_authentication_records
from allauth.account.internal.stagekit import clear_login
from allauth.mfa.adapter import DefaultMFAAdapter
from allauth.mfa.totp.internal.auth import generate_totp_secret
from django.conf import settings
from django.db import connection
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from projects.accounts import encryption, entering, factors, limits, passkeys
from projects.accounts.forms import refusal_as_error
from projects.accounts.models import User


def _clear_expired_codes() -> None:
    """Django does this only when the cache is full."""
    now = connection.ops.adapt_datetimefield_value(timezone.now().replace(microsecond=0))
    with connection.cursor() as cursor:
        cursor.execute("DELETE FROM accounts_cache WHERE expires < %s", [now])


class AccountAdapter(DefaultAccountAdapter):
    error_messages = DefaultAccountAdapter.error_messages | {
        "email_password_mismatch": _("The e-mail address or the password is not right."),
        "incorrect_password": _("The password is not right."),
    }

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

    def authenticate(self, request: HttpRequest, **credentials: Any) -> User | None:
        with refusal_as_error():
            limits.count_password(request, credentials["email"])
        if user := super().authenticate(request, **credentials):
            limits.forget_passwords(request, user.email)
        return user

    def pre_login(self, request: HttpRequest, user: User, **kwargs: Any) -> HttpResponse | None:
        if not user.has_access:
            clear_login(request)
            message = _("You are no longer a member of any region. Ask the administrator of your safety region.")
            return entering.back_to_login(request, str(message))
        if request.user.is_authenticated and factors.is_on(user):
            self.logout(request)  # allauth asks a second factor only of someone who is not logged in.
        request.session.cycle_key()  # A login that waits for its second factor gets a session of its own.
        return None

    def login(self, request: HttpRequest, user: User) -> None:
        super().login(request, user)
        clear_authentication_records(request)  # This login's passkey must not count for a later one.
        request.session.pop(passkeys.UNPROVEN, None)
        request.session.set_expiry(timedelta(seconds=settings.SESSION_COOKIE_AGE))  # Activity does not extend it.
        request.session.clear_expired()
        _clear_expired_codes()

    def post_login(self, request: HttpRequest, user: User, *, redirect_url: str | None, **kwargs: Any) -> HttpResponse:
        return redirect(entering.landing(user, redirect_url or ""))


class FactorAdapter(DefaultMFAAdapter):
    error_messages = DefaultMFAAdapter.error_messages | {
        "incorrect_code": _("This code is not right, or was used already. Each code works once.")
    }

    def encrypt(self, text: str) -> str:
        return encryption.encrypt(text)

    def decrypt(self, encrypted_text: str) -> str:
        if encrypted_text.startswith(factors.DIGEST_PREFIX):
            return encrypted_text
        # An unreadable key becomes one that nobody has, so that allauth goes on to the recovery codes.
        return encryption.decrypt(encrypted_text) or generate_totp_secret()

    def build_totp_svg(self, url: str) -> str:
        """allauth's image is transparent, so it cannot be scanned from a screen in high contrast."""
        return super().build_totp_svg(url).replace("<path", '<rect width="100%" height="100%" fill="white"/><path', 1)

    def get_public_key_credential_rp_entity(self) -> dict[str, str]:
        return {"id": passkeys.host(self.request), "name": "grisk"}
