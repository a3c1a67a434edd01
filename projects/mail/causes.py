"""Why a mail was not delivered, and what to do about it."""

import re
import smtplib
import ssl
from dataclasses import dataclass
from enum import StrEnum

from django.conf import settings
from django.utils.translation import gettext_lazy as _

from projects.mail.oauth import TokenError

MAX_REPLY = 400


class Cause(StrEnum):
    UNREACHABLE = "unreachable"
    CERTIFICATE = "certificate"
    TLS = "tls"
    TOKEN = "token"
    PASSWORD = "password"
    APPLICATION = "application"
    SENDER = "sender"
    RECIPIENT = "recipient"
    MESSAGE = "message"
    OTHER = "other"


ADVICE = {
    Cause.UNREACHABLE: _(
        "The mail server cannot be reached, or breaks off. Have the host, the port and the kind of encryption in "
        "EMAIL_URL checked, and the firewall."
    ),
    Cause.CERTIFICATE: _(
        "The mail server's certificate is not trusted. Have it renewed, or have the host in EMAIL_URL corrected. "
        "An organisation's own certificate authority goes in GRISK_CA_FILE."
    ),
    Cause.TLS: _(
        "No encrypted connection could be made. Have EMAIL_URL checked: smtps:// is for TLS from the start (port "
        "465), and smtp+tls:// for STARTTLS (port 587)."
    ),
    Cause.TOKEN: _(
        "grisk gets no token to log in at the mail server. Have the GRISK_MAIL_OAUTH settings checked, and whether "
        "the client secret has expired."
    ),
    Cause.PASSWORD: _(
        "The mail server refuses the login. Have the user name and password in EMAIL_URL checked. If the server no "
        "longer takes passwords, grisk needs OAuth or a relay."
    ),
    Cause.APPLICATION: _(
        "The mail server refuses grisk's token. Have it checked that the application may send from the mailbox in "
        "EMAIL_URL, and that SMTP AUTH is on for that mailbox."
    ),
    Cause.SENDER: _(
        "The mail server does not let grisk send. Have GRISK_MAIL_FROM checked, and whether the server asks for a "
        "login or allows grisk to relay."
    ),
    Cause.RECIPIENT: _(
        "The mail server refuses this address. Check its spelling. If that is right, show the server's reply to "
        "whoever runs the mail server."
    ),
    Cause.MESSAGE: _("The mail server refuses this message. Show its reply to whoever runs the mail server."),
    Cause.OTHER: _("grisk could not send this mail. Ask whoever runs this installation to look in the log."),
}


@dataclass(frozen=True)
class Failure:
    cause: Cause
    reply: str
    is_final: bool = False

    @property
    def stops_all(self) -> bool:
        return self.cause not in (Cause.RECIPIENT, Cause.MESSAGE, Cause.OTHER)


def _cause(error: Exception, reply: str) -> Cause:
    match error:
        case TokenError():
            return Cause.TOKEN
        case ssl.SSLCertVerificationError():
            return Cause.CERTIFICATE
        case ssl.SSLError() | smtplib.SMTPNotSupportedError():
            return Cause.TLS
        case smtplib.SMTPAuthenticationError():
            return Cause.APPLICATION if settings.GRISK_MAIL_OAUTH else Cause.PASSWORD
        case smtplib.SMTPSenderRefused():
            return Cause.SENDER
        case smtplib.SMTPRecipientsRefused():
            return Cause.RECIPIENT
        case smtplib.SMTPDataError():
            # Exchange checks only at the end whether the mailbox may send under this name.
            return Cause.SENDER if "SendAsDenied" in reply or " 5.7.60 " in reply else Cause.MESSAGE
        case OSError():
            return Cause.UNREACHABLE
    return Cause.OTHER


def _reply(error: Exception) -> str:
    if isinstance(error, smtplib.SMTPRecipientsRefused):
        code, text = next(iter(error.recipients.values()))
        return _reply(smtplib.SMTPResponseException(code, text))
    if isinstance(error, smtplib.SMTPResponseException):
        said = error.smtp_error
        return f"{error.smtp_code} {said.decode(errors='replace') if isinstance(said, bytes) else said}"
    # Other errors quote the value that they choked on, which may be a secret.
    return str(error) if isinstance(error, OSError | TokenError) else type(error).__name__


def _without_secrets(reply: str, body: str) -> str:
    """A filter may quote the link that it dislikes, and an administrator reads the reply."""
    paths = re.findall(r"https?://[^/\s]+(/\S+)", body)
    tokens = [part for path in paths for part in re.split("[/:]", path) if len(part) >= 20]
    for secret in filter(None, (*paths, *tokens, settings.EMAIL_HOST_PASSWORD)):
        reply = reply.replace(secret, "…")
    return " ".join("".join(char if char.isprintable() else " " for char in reply).split())[:MAX_REPLY]


def failure_of(error: Exception, body: str = "") -> Failure:
    reply = _reply(error)
    cause = _cause(error, reply)
    # A refusal by policy (5.7.x), such as "may not relay", ends when somebody mends a setting.
    is_final = cause == Cause.RECIPIENT and reply.startswith("5") and not reply[4:].startswith("5.7.")
    return Failure(cause, _without_secrets(reply, body), is_final)
