"""Real processes that a test may kill or stop. All are its own, on free loopback ports."""

import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest
import requests
from django.conf import settings

from tests import servers, world

SILENCE = 4  # seconds; a worker gives a sign of life every second, or later on a busy machine


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def listens(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def program(name):
    folders = [os.environ["PATH"], *sorted(map(str, Path("/usr/lib/postgresql").glob("*/bin")), reverse=True)]
    return shutil.which(name, path=os.pathsep.join(folders)) or pytest.skip(f"{name} is not installed")


class Grisk:
    def __init__(self, folder, *arguments, **variables):
        self.fuse = folder / f"fuse-{arguments[0]}"
        self.fuse.write_text("")
        variables |= {"FUSE": str(self.fuse), "GRISK_SECRET_KEY": settings.SECRET_KEY}
        self.process = subprocess.Popen(
            [sys.executable, "-m", "tests.faults.doomed", *arguments],
            env=servers.environment(folder, **variables),
            cwd=Path(__file__).parents[2],
            start_new_session=True,
        )

    def __enter__(self):
        return self

    def __exit__(self, *error):
        if self.process.poll() is None:
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()

    @contextmanager
    def killed_at(self, sql):
        self.fuse.write_text(sql)
        with suppress(requests.ConnectionError, requests.exceptions.ChunkedEncodingError):
            yield
        assert self.process.wait(90) == -signal.SIGKILL


class Server(Grisk):
    def __init__(self, folder, port, **variables):
        super().__init__(folder, "serve", "--port", str(port), **variables)
        self.port = port

    def __enter__(self):
        servers.wait_until(lambda: self.process.poll() is not None or listens(self.port))
        Visitor(None, self.port).get("/")  # it answers once it has migrated
        return self


class Visitor(world.Browser):
    """A `Browser` whose requests go to a real server."""

    def __init__(self, user, port):
        super().__init__(user)
        self.root, self.http = f"http://127.0.0.1:{port}", requests.Session()
        self.http.trust_env = False
        self.http.headers.update({"Accept-Language": "en", "Connection": "close"})
        self.http.cookies.update({name: cookie.value for name, cookie in self.cookies.items()})

    def get(self, path, **options):
        return self.http.get(self.root + path, allow_redirects=False, timeout=90, **options)

    def post(self, path, data):
        response = self.http.post(self.root + path, data, allow_redirects=False, timeout=90)
        response.url = response.headers.get("Location")
        return response

    def press(self, path):
        """A button that is a form of its own. Returns where it leads."""
        return self.post(path, {"csrfmiddlewaretoken": self.http.cookies["csrftoken"]}).url

    def start_import(self, project, persons):
        check = self.save(project.url("population_import"), text=f"x;y;personen\n155050;463000;{persons}\n").url
        return self.save(check).url

    def outcome(self, job):
        """Follows the progress bar to its end."""
        servers.wait_until(lambda: not self.get(job + "?poll").json()["is_open"])
        return self.get(job + "?poll").json()["state"]


class Redis:
    def __init__(self, folder):
        self.port = free_port()
        self.url = f"redis://127.0.0.1:{self.port}/0"
        options = ["--bind", "127.0.0.1", "--port", str(self.port), "--dir", folder, "--save", ""]
        self.command = [program("redis-server"), *options]

    def start(self):
        self.process = subprocess.Popen(self.command, stdout=subprocess.DEVNULL)
        servers.wait_until(lambda: listens(self.port))
        return self

    def stop(self, *error):
        self.process.kill()
        self.process.wait()

    __enter__, __exit__ = start, stop


class PostgreSQL:
    def __init__(self):
        self.initdb, self.pg_ctl, self.port = program("initdb"), program("pg_ctl"), free_port()
        self.url = f"postgres://postgres@127.0.0.1:{self.port}/postgres"
        self.user = "nobody" if os.geteuid() == 0 else None  # it refuses to run as root

    def _run(self, *command, check=True):
        command = [*command, "-D", f"{self.folder}/data"]
        subprocess.run(command, user=self.user, cwd=self.folder, check=check, stdout=subprocess.DEVNULL)

    def __enter__(self):
        self.folder = tempfile.mkdtemp(prefix="grisk-postgresql-")
        if self.user:
            shutil.chown(self.folder, self.user)
        self._run(self.initdb, "--username=postgres", "--auth=trust", "--no-sync", "--encoding=UTF8", "--locale=C")
        self.start()
        return self

    def start(self):
        options = f"-h 127.0.0.1 -p {self.port} -c unix_socket_directories='' -c fsync=off"
        self._run(self.pg_ctl, "start", "--wait", "-o", options, "-l", f"{self.folder}/log")

    def crash(self, check=True):
        self._run(self.pg_ctl, "stop", "--wait", "--mode=immediate", check=check)

    def __exit__(self, *error):
        self.crash(check=False)
        shutil.rmtree(self.folder)
