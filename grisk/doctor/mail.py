import os

from django.conf import settings
from django.core.mail import get_connection

from grisk.doctor.findings import Finding, State
from projects.mail import smtp, stuck
from projects.mail.causes import ADVICE, failure_of


def server() -> Finding:
    if not settings.GRISK_SENDS_MAIL:
        return Finding(State.OFF, "EMAIL_URL is not set, so administrators pass on invitations.")
    backend = get_connection()
    if not isinstance(backend, smtp.Backend):
        return Finding(State.NOTE, "EMAIL_URL names no mail server, so no mail reaches anyone.")
    try:
        backend.open()
        backend.try_sender()
    except Exception as error:
        failure = failure_of(error)
        return Finding(State.FAILED, f"{ADVICE[failure.cause]} The reply was: {failure.reply}")
    finally:
        backend.close()
    logs_in = settings.GRISK_MAIL_OAUTH or settings.EMAIL_HOST_PASSWORD
    text = f"The server accepts {'the login and ' if logs_in else ''}the sender. Nothing was sent."
    if logs_in and not (backend.use_tls or backend.use_ssl):
        return Finding(State.NOTE, f"{text} The password travels unencrypted: write smtp+tls:// in EMAIL_URL.")
    if backend.use_tls and os.environ.get("EMAIL_URL", "").startswith("smtps:"):
        return Finding(State.NOTE, f"{text} This port uses STARTTLS: write smtp+tls:// in EMAIL_URL.")
    return Finding(State.OK, text)


def outbox() -> Finding:
    letters = list(stuck.letters()) if settings.GRISK_SENDS_MAIL else []
    if not letters:
        return Finding(State.OK, "No mail is stuck.")
    waiting = [letter for letter in letters if not letter.is_given_up]
    latest = (waiting or letters)[0]
    return Finding(
        State.FAILED if waiting else State.NOTE,
        f"Stuck: {len(waiting)}, given up: {len(letters) - len(waiting)}. Each region's list of members shows them. "
        f"{latest.advice} The reply was: {latest.reply}",
    )
