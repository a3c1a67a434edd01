"""The broker's certificate is checked, against a stand-in that only shakes hands."""

import re
import runpy
import shutil
import socket
import ssl
import threading
from concurrent.futures import Future

import pytest
from kombu.exceptions import OperationalError

from grisk import addresses, health
from tests import servers
from tests.certificates import Certificate
from tests.faults.processes import free_port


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
@pytest.mark.parametrize("options", ["ssl_cert_reqs=required", "ssl_cert_reqs=none&ssl_check_hostname=false"])
@pytest.mark.parametrize(
    ("host", "is_trusted", "speaks"),
    [("127.0.0.1", True, True), ("127.0.0.1", False, False), ("localhost", True, False)],
)
def test_only_a_trusted_broker_is_spoken_to(
    settings, monkeypatch, tmp_path, connect, scheme, options, host, is_trusted, speaks
):
    monkeypatch.setattr("celery.Celery.set_current", lambda app: None)
    certificate, outcome = Certificate(tmp_path), Future()
    with socket.create_server(("127.0.0.1", 0)) as listener:
        url = f"{scheme}://:geheim@{host}:{listener.getsockname()[1]}/0?{options}"
        monkeypatch.setenv("CELERY_BROKER_URL", url)
        authority = certificate.file if is_trusted else ""
        settings.CELERY_BROKER_URL, settings.GRISK_BROKER_TLS = addresses.broker(url, authority)
        threading.Thread(target=shake_hands, args=(listener, certificate.context, outcome), daemon=True).start()
        with connect() as broker, pytest.raises(OperationalError) as error:
            broker.ensure_connection(max_retries=0)
    assert (outcome.result(10), "CERTIFICATE_VERIFY_FAILED" in str(error.value)) == (speaks, not speaks)


@pytest.mark.parametrize("option", ["ssl_cert_reqs=none", "ssl_cert_reqs=CERT_OPTIONAL", "ssl_check_hostname=False"])
def test_the_check_cannot_be_switched_off(option):
    url = f"rediss://host/0?{option}"
    checked = {"ssl_ca_certs": None, "ssl_cert_reqs": ssl.CERT_REQUIRED, "ssl_check_hostname": True}
    assert addresses.broker(url) == ("rediss://host/0", checked)
    assert "GRISK_CA_FILE" in addresses.broker_warning(url)


@pytest.mark.parametrize("url", ["", "rediss://host/0", "amqps://host/?ssl_cert_reqs=CERT_REQUIRED", "redis://host/0"])
def test_other_urls_get_no_warning(url):
    assert addresses.broker_warning(url) == ""


def test_a_url_of_0_1_0_starts_with_a_warning(demo_data, tmp_path):
    folder = tmp_path / "data"
    folder.mkdir()
    shutil.copy(demo_data / "demo" / "grisk.sqlite3", folder)
    url = f"rediss://:geheim@127.0.0.1:{free_port()}/0?ssl_cert_reqs=none"
    with servers.running("serve", folder, CELERY_BROKER_URL=url) as server:
        assert re.search("WARNING.*checks it regardless.*GRISK_CA_FILE", server.said) and "geheim" not in server.said
