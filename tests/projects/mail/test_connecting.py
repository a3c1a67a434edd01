"""TLS, passwords and OAuth, against a mail server and a token service on loopback."""

import json
import threading
import time
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qsl, quote

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.utils import timezone

from grisk import addresses
from grisk.doctor import mail as doctor
from projects.mail import delivery, oauth
from projects.mail.models import Letter
from tests.certificates import Certificate

pytestmark = [pytest.mark.django_db, pytest.mark.filterwarnings("ignore::DeprecationWarning:aiosmtpd")]

MAILBOX = "grisk@example.org"
CLIENT = {"GRISK_MAIL_OAUTH_CLIENT_ID": "app", "GRISK_MAIL_OAUTH_CLIENT_SECRET": "g&heim~é"}


@pytest.fixture
def certificate(tmp_path, settings):
    made = Certificate(tmp_path)
    settings.GRISK_CA_FILE = made.file
    return made


def send():
    """Give the letter if it is stuck."""
    letter = Letter.objects.create(to="planner@example.org", subject="Proef", body="Tekst")
    delivery.deliver_due()
    return Letter.objects.filter(pk=letter.pk).first()


@pytest.mark.parametrize(
    ("scheme", "host", "speaks", "is_trusted", "cause"),
    [
        ("smtps", "127.0.0.1", "ssl_context", True, None),
        ("smtp+ssl", "127.0.0.1", "ssl_context", True, None),
        ("smtp+tls", "127.0.0.1", "tls_context", True, None),
        ("smtps", "127.0.0.1", "tls_context", True, "tls"),
        ("smtp+tls", "127.0.0.1", None, True, "tls"),
        ("smtps", "127.0.0.1", "ssl_context", False, "certificate"),
        ("smtp+tls", "127.0.0.1", "tls_context", False, "certificate"),
        ("smtps", "localhost", "ssl_context", True, "certificate"),
    ],
)
def test_tls_is_as_the_url_says(server, use_url, certificate, settings, scheme, host, speaks, is_trusted, cause):
    use_url(f"{scheme}://{host}:{server.port}")
    settings.GRISK_CA_FILE = certificate.file if is_trusted else ""
    with server.open(**({speaks: certificate.context} if speaks else {})):
        stuck = send()
    assert (stuck and stuck.cause, len(server.received)) == (cause, 0 if cause else 1)


@pytest.mark.parametrize(("port", "starts_plain"), [("", False), (":465", False), (":587", True), (":25", True)])
def test_smtps_keeps_working_on_the_ports_of_starttls(port, starts_plain):
    config = addresses.mail(f"smtps://mail.example.org{port}")
    assert (config["EMAIL_USE_TLS"], config.get("EMAIL_USE_SSL", False)) == (starts_plain, not starts_plain)


@pytest.mark.parametrize("password", ["geheim", "gehëim €/"])
@pytest.mark.parametrize(("mechanism", "other"), [("PLAIN", "LOGIN"), ("LOGIN", "PLAIN")])
def test_any_password_logs_in_and_a_wrong_one_says_so(server, use_url, certificate, password, mechanism, other):
    user = "grisk" if password.isascii() else "andré"
    use_url(f"smtp+tls://{quote(user)}:{quote(password, safe='')}@127.0.0.1:{server.port}")
    with server.open(tls_context=certificate.context, auth_required=True, auth_exclude_mechanism=[other]):
        stuck = send()
        assert (stuck.cause, stuck.reply[:9]) == ("password", "535 5.7.8")
        assert doctor.server().state == doctor.outbox().state == "FAILED"
        server.accepts = user, password
        assert (doctor.server().state, server.received) == ("ok", [])
        assert send() is None
        delivery.deliver_due()  # The first letter does not wait for its turn, now that the server works.
    assert (server.logins[-1], len(server.received)) == ((mechanism, user, password), 2)
    assert doctor.outbox().state == "ok"


def test_the_doctor_notices_a_missing_login(server, use_url, certificate):
    use_url(f"smtp+tls://127.0.0.1:{server.port}")
    with server.open(tls_context=certificate.context, auth_required=True):
        finding = doctor.server()
    assert finding.state == "FAILED" and "530 5.7.0" in finding.text


class TokenService(BaseHTTPRequestHandler):
    def log_message(self, *_):
        pass

    def do_POST(self):
        self.server.asked.append(dict(parse_qsl(self.rfile.read(int(self.headers["Content-Length"])).decode())))
        status, answer = self.server.answer
        self.send_response(status)
        self.end_headers()
        self.wfile.write(json.dumps(answer).encode())


@pytest.fixture
def tokens(server, use_url, certificate, settings, monkeypatch):
    monkeypatch.setenv("no_proxy", "*")
    use_url(url := f"smtp+tls://{quote(MAILBOX)}@127.0.0.1:{server.port}")
    server.accepts = MAILBOX, "token-1"
    with HTTPServer(("127.0.0.1", 0), TokenService) as service, server.open(tls_context=certificate.context):
        service.socket = certificate.context.wrap_socket(service.socket, server_side=True)
        service.asked, service.answer = [], (200, {"access_token": "token-1", "expires_in": 3599})
        environment = CLIENT | {"GRISK_MAIL_OAUTH_TOKEN_URL": f"https://127.0.0.1:{service.server_port}/token"}
        settings.GRISK_MAIL_OAUTH = addresses.mail_oauth(environment, addresses.mail(url))
        threading.Thread(target=service.serve_forever, args=(0.005,), daemon=True).start()
        yield service
        service.shutdown()
    oauth.forget()


def test_a_token_is_used_until_it_nearly_expires(server, tokens, monkeypatch):
    assert (send(), send()) == (None, None)
    assert server.logins == [("XOAUTH2", MAILBOX, "token-1")] * 2
    scope = "https://outlook.office365.com/.default"
    assert tokens.asked == [
        {"grant_type": "client_credentials", "client_id": "app", "client_secret": "g&heim~é", "scope": scope}
    ]
    later = time.time() + 3550
    monkeypatch.setattr(oauth.time, "time", lambda: later)
    assert (send(), len(tokens.asked)) == (None, 2)


def test_a_refused_token_is_not_used_again(server, tokens):
    server.accepts = MAILBOX, "token-2"
    assert send().cause == "application"
    tokens.answer = 200, {"access_token": "token-2"}
    Letter.objects.update(due=timezone.now())
    delivery.deliver_due()
    assert len(server.received) == 1


@pytest.mark.parametrize(
    ("answer", "reply"),
    [
        ((401, {"error": "invalid_client", "error_description": "Not\r\ng&heim~é"}), "HTTP 401 invalid_client Not …"),
        ((200, {"access_token": 1}), "HTTP 200"),
        ((502, "Bad gateway"), "HTTP 502"),
    ],
)
def test_the_token_service_gives_the_cause(tokens, answer, reply):
    tokens.answer = answer
    stuck = send()
    assert (stuck.cause, stuck.reply) == ("token", reply)


def test_neither_token_nor_secret_travels_unprotected(server, tokens, settings):
    settings.GRISK_MAIL_OAUTH["token_url"] = f"https://localhost:{tokens.server_port}/token"
    assert "CERTIFICATE_VERIFY_FAILED" in send().reply
    settings.EMAIL_USE_TLS = False
    assert (send().cause, tokens.asked, server.logins) == ("tls", [], [])


@pytest.mark.parametrize(
    ("url", "token_url", "message"),
    [
        ("smtp://grisk@host", "https://example.org/token", "needs TLS"),
        ("smtp+tls://host", "https://example.org/token", "the mailbox"),
        ("smtp+tls://grisk@host", "http://example.org/token", "TOKEN_URL must look like https"),
        ("smtp+tls://grisk@host", "", "also needs GRISK_MAIL_OAUTH_TOKEN_URL"),
    ],
)
def test_oauth_that_is_half_set_or_unprotected_is_refused(url, token_url, message):
    with pytest.raises(ImproperlyConfigured, match=message):
        addresses.mail_oauth(CLIENT | {"GRISK_MAIL_OAUTH_TOKEN_URL": token_url}, addresses.mail(url))
