"""The links with which someone chooses a password. Each works once, because it is signed over the present one."""

from typing import Any

from django.conf import settings
from django.contrib.auth.tokens import PasswordResetTokenGenerator
from django.http import HttpRequest
from django.urls import reverse
from django.utils.http import base36_to_int, urlsafe_base64_encode

from projects.accounts.models import User


class PasswordLink(PasswordResetTokenGenerator):
    def __init__(self, url_name: str, seconds: int) -> None:
        super().__init__()
        self.url_name, self.seconds, self.key_salt = url_name, seconds, f"grisk.{url_name}"

    def _make_hash_value(self, user: Any, timestamp: int) -> str:
        return f"{super()._make_hash_value(user, timestamp)}-{user.access_version}"

    def check_token(self, user: Any, token: str | None) -> bool:
        if not (token and super().check_token(user, token)):
            return False
        age = self._num_seconds(self._now()) - base36_to_int(token.partition("-")[0])
        return age <= self.seconds and user.has_access

    def path(self, user: User) -> str:
        return reverse(self.url_name, args=[urlsafe_base64_encode(str(user.pk).encode()), self.make_token(user)])


INVITATION = PasswordLink("invitation", settings.PASSWORD_RESET_TIMEOUT)
RESET = PasswordLink("password_reset", 3600)


def absolute(request: HttpRequest, path: str) -> str:
    """Without GRISK_URL, only this computer's own names are accepted as a host."""
    return settings.GRISK_URL + path if settings.GRISK_URL else request.build_absolute_uri(path)
