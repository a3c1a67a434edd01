"""Django's SMTP backend, with two logins that smtplib lacks: OAuth, and a name or password outside ASCII."""

import base64
import smtplib
import ssl
from contextlib import suppress
from typing import Any

from django.conf import settings
from django.core.mail.backends import smtp
from django.core.mail.message import sanitize_address
from django.utils.functional import cached_property

from projects.mail import oauth

_DONE, _GO_ON, _ACCEPTED, _NOT_OFFERED = 250, 334, 235, 504


def _authenticate(server: smtplib.SMTP, mechanism: str, *answers: str) -> None:
    code, reply = server.docmd("AUTH", mechanism)
    for answer in (*answers, ""):  # Some servers give their refusal only after an empty line.
        if code == _GO_ON:
            code, reply = server.docmd(base64.b64encode(answer.encode(errors="surrogateescape")).decode())
    if code != _ACCEPTED:
        raise smtplib.SMTPAuthenticationError(code, reply)


def _offered(server: smtplib.SMTP, *mechanisms: str) -> str:
    server.ehlo_or_helo_if_needed()
    offered = server.esmtp_features.get("auth", "").upper().split()
    for mechanism in mechanisms:
        if mechanism in offered:
            return mechanism
    raise smtplib.SMTPAuthenticationError(_NOT_OFFERED, f"No AUTH {' or '.join(mechanisms)} on this connection")


def _log_in_with_token(server: smtplib.SMTP, user: str) -> None:
    if not isinstance(server.sock, ssl.SSLSocket):
        raise smtplib.SMTPNotSupportedError("A token is only sent over TLS.")
    try:
        _authenticate(server, _offered(server, "XOAUTH2"), f"user={user}\1auth=Bearer {oauth.token()}\1\1")
    except smtplib.SMTPAuthenticationError:
        oauth.forget()  # A right that is granted later shows only in a new token.
        raise


def _log_in_with_password(server: smtplib.SMTP, user: str, password: str) -> None:
    mechanism = _offered(server, "PLAIN", "LOGIN", "CRAM-MD5")
    if (user + password).isascii():
        server.login(user, password)
    elif mechanism == "PLAIN":
        _authenticate(server, mechanism, f"\0{user}\0{password}")
    else:
        _authenticate(server, _offered(server, "LOGIN"), user, password)


class Backend(smtp.EmailBackend):
    def __init__(self, **options: Any) -> None:
        super().__init__(**options | {"password": ""})  # Django then leaves the login to `open`.

    @cached_property
    def ssl_context(self) -> ssl.SSLContext:
        return oauth.tls_context()

    def open(self) -> bool | None:
        try:
            is_new = super().open()
            server: Any = self.connection
            if is_new and settings.GRISK_MAIL_OAUTH:
                _log_in_with_token(server, settings.EMAIL_HOST_USER)
            elif is_new and settings.EMAIL_HOST_USER and settings.EMAIL_HOST_PASSWORD:
                _log_in_with_password(server, settings.EMAIL_HOST_USER, settings.EMAIL_HOST_PASSWORD)
        except Exception:
            self.close()
            raise
        return is_new

    def try_sender(self) -> None:
        """Begin a mail and go no further. A server that wants a login says so only here."""
        server: Any = self.connection
        server.ehlo_or_helo_if_needed()
        sender = sanitize_address(settings.DEFAULT_FROM_EMAIL, "utf-8")
        code, reply = server.mail(sender)
        if code != _DONE:
            raise smtplib.SMTPSenderRefused(code, reply, sender)

    def close(self) -> None:
        with suppress(OSError):  # A mail that was accepted must not be sent again over a failed goodbye.
            super().close()
