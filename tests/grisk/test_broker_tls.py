"""The broker's certificate is checked, against a stand-in that only shakes hands."""

import runpy
import socket
import ssl
import threading
from concurrent.futures import Future

import pytest
from django.core.exceptions import ImproperlyConfigured
from kombu.exceptions import OperationalError

from grisk import addresses, health
from tests.certificates import Certificate


def of_celery():
    return runpy.run_module("projects.jobs.celery")["app"].connection_for_write(transport_options={"max_retries": 0})


def shake_hands(listener, context, outcome):
    plain = listener.accept()[0]
    listener.close()
    try:
        with context.wrap_socket(plain, server_side=True) as secure:
            outcome.set_result(bool(secure.recv(1)))
    except (ssl.SSLError, ConnectionError):
        outcome.set_result(False)


@pytest.mark.filterwarnings("ignore:'projects.jobs.celery' found")
@pytest.mark.parametrize("connect", [health.broker_connection, of_celery])
@pytest.mark.parametrize("scheme", ["rediss", "amqps"])
@pytest.mark.parametrize(
    ("host", "is_trusted", "speaks"),
    [("127.0.0.1", True, True), ("127.0.0.1", False, False), ("localhost", True, False)],
)
def test_only_a_trusted_broker_is_spoken_to(settings, monkeypatch, tmp_path, connect, scheme, host, is_trusted, speaks):
    monkeypatch.setattr("celery.Celery.set_current", lambda app: None)
    certificate, outcome = Certificate(tmp_path), Future()
    with socket.create_server(("127.0.0.1", 0)) as listener:
        url = f"{scheme}://:geheim@{host}:{listener.getsockname()[1]}/0?ssl_cert_reqs=required"
        monkeypatch.setenv("CELERY_BROKER_URL", url)
        authority = certificate.file if is_trusted else ""
        settings.CELERY_BROKER_URL, settings.GRISK_BROKER_TLS = addresses.broker(url, authority)
        threading.Thread(target=shake_hands, args=(listener, certificate.context, outcome), daemon=True).start()
        with connect() as broker, pytest.raises(OperationalError) as error:
            broker.ensure_connection(max_retries=0)
    assert (outcome.result(10), "CERTIFICATE_VERIFY_FAILED" in str(error.value)) == (speaks, not speaks)


@pytest.mark.parametrize("option", ["ssl_cert_reqs=none", "ssl_cert_reqs=CERT_OPTIONAL", "ssl_check_hostname=False"])
def test_the_check_cannot_be_switched_off(option):
    with pytest.raises(ImproperlyConfigured, match="GRISK_CA_FILE"):
        addresses.broker(f"rediss://host/0?{option}")
