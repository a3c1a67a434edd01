"""These guards are ones that requests does not give by itself. Each test has a server of its own on loopback."""

import ssl
import threading
from contextlib import contextmanager, suppress
from datetime import UTC, datetime, timedelta
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from ipaddress import ip_address

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from django.utils import translation

from projects.surroundings.registers.client import RegisterError, Service

SERVICE = Service("Service", "GRISK_BAG_URL")
OK = b"HTTP/1.0 200 OK\r\n\r\nanswer"


@pytest.fixture(autouse=True)
def in_english(settings):
    settings.GRISK_MAP_TIMEOUT = 5
    with translation.override("en"):
        yield


@contextmanager
def serving(respond, context=None):
    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            respond(self)

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        if context:
            server.socket = context.wrap_socket(server.socket, server_side=True)
        threading.Thread(target=server.serve_forever, args=(0.005,), daemon=True).start()
        try:
            yield f"{'https' if context else 'http'}://127.0.0.1:{server.server_port}/"
        finally:
            server.shutdown()


def test_the_body_of_a_redirect_is_not_read():
    def respond(request):
        request.wfile.write(OK if request.path == "/new" else b"HTTP/1.0 302 Found\r\nLocation: /new\r\n\r\n")
        if request.path != "/new":
            request.rfile.read()  # This body ends only when the client hangs up.

    with serving(respond) as url:
        assert SERVICE.get(url) == b"answer"


def test_a_dripping_answer_is_hung_up_on(settings):
    settings.GRISK_MAP_TIMEOUT, hung_up = 0.2, threading.Event()

    def respond(request):
        request.wfile.write(OK)
        with suppress(ConnectionError):
            while not hung_up.wait(0.01):
                request.wfile.write(b".")
        hung_up.set()

    with serving(respond) as url:
        with pytest.raises(RegisterError, match="took too long"):
            SERVICE.get(url)
        assert hung_up.wait(5)


def test_no_password_is_sent_and_loopback_takes_no_proxy(tmp_path, monkeypatch):
    (tmp_path / "netrc").write_text("default login fictional password fictional")
    monkeypatch.setenv("NETRC", str(tmp_path / "netrc"))
    received, proxied = [], []

    def respond(request):
        received.append([request.headers[name] for name in ("Authorization", "User-Agent", "Accept-Encoding")])
        request.wfile.write(OK)

    with serving(respond) as url, serving(proxied.append) as proxy:
        monkeypatch.setenv("http_proxy", proxy)
        monkeypatch.setenv("no_proxy", "")
        SERVICE.get(url)
        assert (received, proxied) == ([[None, "grisk", "identity"]], [])
        monkeypatch.setattr("projects.surroundings.registers.client._LOOPBACK", ())
        with pytest.raises(RegisterError, match="could not be reached"):
            SERVICE.get(url)
        assert [request.path for request in proxied] == [url]


def test_a_certificate_counts_once_the_machine_trusts_it(tmp_path, monkeypatch):
    key, now, pem = ec.generate_private_key(ec.SECP256R1()), datetime.now(UTC), serialization.Encoding.PEM
    name = x509.Name.from_rfc4514_string("CN=Fictional")
    certificate = (
        x509.CertificateBuilder(name, name, key.public_key(), 1, now - timedelta(1), now + timedelta(1))
        .add_extension(x509.SubjectAlternativeName([x509.IPAddress(ip_address("127.0.0.1"))]), critical=False)
        .sign(key, hashes.SHA256())
    )
    secret = key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    (path := tmp_path / "server.pem").write_bytes(certificate.public_bytes(pem) + secret)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(path)
    with serving(lambda request: request.wfile.write(OK), context) as url:
        with pytest.raises(RegisterError, match="could not be reached"):
            SERVICE.get(url)
        monkeypatch.setenv("SSL_CERT_FILE", str(path))
        assert SERVICE.get(url) == b"answer"
