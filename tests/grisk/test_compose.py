"""The compose file: its form, and its own commands against a real PostgreSQL and Redis."""

import os
import posixpath
import re
import shutil
import socket
import subprocess
import sys
import uuid
from contextlib import ExitStack
from pathlib import Path
from urllib.parse import urlsplit

import pytest
import redis
import requests
from django.urls import reverse

from tests import compose, servers, world

DATABASE, BROKER = (os.environ.get(f"GRISK_TEST_{name}_URL", "") for name in ("DATABASE", "BROKER"))
SECRETS = {"GRISK_SECRET_KEY": "$" + uuid.uuid4().hex * 2, "POSTGRES_PASSWORD": "p@ss/w:rd#? 100%$x"}


def test_the_file_fits_the_compose_schema():
    command = ["check_jsonschema", "--builtin-schema", "vendor.compose-spec", compose.ROOT / "docker-compose.yml"]
    subprocess.run([sys.executable, "-m", *command], check=True)


def test_nothing_runs_as_root_or_unwatched_and_only_the_web_is_published():
    services = compose.services(**SECRETS)
    assert {name: each["ports"] for name, each in services.items() if "ports" in each} == {
        "web": ["127.0.0.1:8000:8000"]
    }
    for service in services.values():
        user = compose.instructions("USER")[-1] if "build" in service else service["user"]
        assert user not in ("root", "0") and service["restart"] == "unless-stopped" and service["healthcheck"]["test"]
    assert services["worker"]["depends_on"]["web"] == {"condition": "service_healthy"}


@pytest.mark.parametrize("name", SECRETS)
def test_a_secret_has_no_default(name):
    assert f"\n{name}=\n" in (compose.ROOT / ".env.example").read_text()
    with pytest.raises(compose.MissingVariable, match=f"set {name} in .env"):
        compose.services(**SECRETS | {name: ""})


@pytest.mark.parametrize("name", ["web", "worker"])
def test_the_example_settings_and_their_certificate_reach_grisk(name):
    service = compose.services(**SECRETS)[name]
    example = dict(re.findall(r"^#(\w+)=(.*)", (compose.ROOT / ".env.example").read_text(), re.MULTILINE))
    assert [file["path"] for file in service["env_file"]] == [".env"]
    assert example.keys() & service["environment"].keys() == {"GRISK_URL"}  # These would override the file's.
    assert f"./certificates:{posixpath.dirname(example['GRISK_CA_FILE'])}:ro" in service["volumes"]


class Container:
    """A service's command, environment and health check, with this computer's hosts, ports, folders and secrets."""

    def __init__(self, name, folder, database, queue):
        with socket.create_server(("127.0.0.1", 0)) as free:
            port = free.getsockname()[1]
        self.service, self.host = compose.services(**SECRETS, GRISK_PORT=str(port))[name], f"127.0.0.1:{port}"
        self.folder, self.log_file = folder, folder.with_suffix(".log")
        here = {
            "postgres://grisk@postgres:5432/grisk": database,
            "redis://redis:6379/0": BROKER,
            "/data": str(folder),
            "/opt/grisk/bin:$PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}",
        }
        env_file = {"GRISK_QUEUE": queue, "GRISK_PROXY_COUNT": "1"}
        given = {key: here.get(value, value) for key, value in compose.environment(self.service).items()}
        self.environment = servers.environment(folder, PYTHONPATH=str(compose.ROOT), **env_file | given)

    def _run(self, words, **options):
        local = [re.sub(r"(0\.0\.0\.0|127\.0\.0\.1):8000", self.host, word) for word in words]
        return subprocess.Popen(local, env=self.environment, cwd=self.folder, **options)

    def __enter__(self):
        self.folder.mkdir()
        with self.log_file.open("w") as log:
            self.process = self._run(compose.command(self.service), stdout=log)
        return self

    def __exit__(self, *error):
        self.process.terminate()
        self.process.wait()

    def wait_for(self, words):
        servers.wait_until(lambda: words in self.log or self.process.poll() is not None)
        assert words in self.log

    def is_healthy(self):
        return self._run(compose.health_check(self.service), stderr=subprocess.DEVNULL).wait() == 0

    @property
    def log(self):
        return self.log_file.read_text()


class Visitor(requests.Session):
    def __init__(self):
        super().__init__()
        self.trust_env = False
        self.headers.update({"Accept-Language": "en", "X-Forwarded-For": "192.0.2.7"})

    def open(self, web, path):
        response = self.get(f"http://{web.host}{path}", allow_redirects=False)
        assert response.status_code == 200, web.log
        return response

    def save(self, shown_by, sent_to, path, files=None, **answers):
        form = world.fields_of(self.open(shown_by, path)) | answers
        response = self.post(f"http://{sent_to.host}{path}", form, files=files, allow_redirects=False)
        assert response.status_code == 302, world.text_of(response)
        return response.headers["Location"]


def forget_queue(name):
    with redis.from_url(BROKER) as broker:
        broker.delete(name, f"_kombu.binding.{name}")


@pytest.mark.skipif(not (DATABASE and BROKER), reason="needs GRISK_TEST_DATABASE_URL and GRISK_TEST_BROKER_URL")
def test_two_web_servers_and_a_worker_start_together_and_share_everything(tmp_path):
    queue = f"grisk-test-{uuid.uuid4().hex}"
    with ExitStack() as stack:
        database = stack.enter_context(servers.empty_database())
        stack.callback(forget_queue, queue)
        one, two = (stack.enter_context(Container("web", tmp_path / name, database, queue)) for name in "ab")
        assert not one.is_healthy()
        for web in (one, two):
            web.wait_for("Booting worker")
            assert web.is_healthy()
        worker = stack.enter_context(Container("worker", tmp_path / "worker", database, queue))
        assert not worker.is_healthy()

        visitor, password = stack.enter_context(Visitor()), "een lang wachtwoord"
        assert visitor.open(one, "/healthz").json() == {"status": "ok", "database": "ok", "broker": "ok"}
        setup = re.search(r"administrator, open http://localhost:\d+(/setup/\S+)", one.log)[1]
        account = {"name": "Proef", "email": "proef@example.org", "password": password, "password_again": password}
        visitor.save(one, two, setup, region=world.REGION, is_planner="on", **account)
        visitor.save(two, one, "/projects/new/", name="Geheim plan", municipality=world.BREDA, decision="plan")

        table = {"file": ("plan.csv", "x;y;personen\n155200;463000;7\n")}
        preview = visitor.save(one, one, reverse("population_import", args=[1]), table)
        job = visitor.save(two, two, preview)
        worker.wait_for("[job-1] Ended")
        assert "Objects added: 1." in world.text_of(visitor.open(one, job))
        report = visitor.open(two, "/projects/1/report/draft.pdf")
        assert report.content.startswith(b"%PDF") and "default-src 'self'" in report.headers["Content-Security-Policy"]

        servers.wait_until(worker.is_healthy)
        two.wait_for(f"[{report.headers['X-Request-ID']}] 192.0.2.7 GET /projects/1/report/draft.pdf 200")
        assert one.log.count("Booting worker") == 3 and not [*one.folder.iterdir(), *two.folder.iterdir()]
        for container in (one, two, worker):
            container.process.terminate()  # together, which is quicker
            log = re.sub("To make the first administrator.*", "", container.log)
            assert not [word for word in (*SECRETS.values(), setup, password, "Geheim", "Traceback") if word in log]


@pytest.mark.parametrize(
    ("name", "url", "program"), [("postgres", DATABASE, "pg_isready"), ("redis", BROKER, "redis-cli")]
)
def test_the_health_checks_of_the_stores_tell_up_from_down(name, url, program):
    if not url or not shutil.which(program):
        pytest.skip(f"needs {name} and {program}")

    def passes(host, port):
        words = compose.health_check(compose.services(**SECRETS)[name])
        local = [re.sub("5432|6379", str(port or r"\g<0>"), word).replace("127.0.0.1", host) for word in words]
        return subprocess.run(local, capture_output=True).returncode == 0

    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        assert passes(urlsplit(url).hostname, urlsplit(url).port) and not passes(*closed.getsockname())
