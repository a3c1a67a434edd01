"""The `grisk` command as a real process, on a free loopback port."""

import os
import re
import shutil
import subprocess
import sys
import threading
import time
import uuid
from contextlib import contextmanager
from dataclasses import dataclass, field
from urllib.parse import urlsplit

import psycopg

# The headless shell draws the same pages as the whole Chromium, in two thirds of the time.
BROWSER = os.environ.get("GRISK_TEST_BROWSER") or shutil.which("chromium-headless-shell") or shutil.which("chromium")
QUIET_BROWSER = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-sync",
    "--disable-quic",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",  # nothing outside can be reached
]

# Without an address, not even a server whose administrator says yes can reach a real map service.
NO_PUBLIC_MAPS = {f"GRISK_PUBLIC_{name}_URL": "" for name in ("TILES", "ADDRESS", "BAG", "REV")}


@dataclass
class Server:
    url: str
    said: str
    log: list = field(default_factory=list)  # the lines after the start, as they come

    @property
    def setup_url(self):
        return re.search(r"http\S+/setup/\S+", self.said)[0]


def environment(data_dir, **extra):
    inherited = {
        key: value
        for key, value in os.environ.items()
        if not key.startswith(("GRISK_", "DJANGO_", "CELERY_", "EMAIL_"))
    }
    return inherited | NO_PUBLIC_MAPS | {"GRISK_DATA_DIR": str(data_dir), "DATABASE_URL": ""} | extra


@contextmanager
def running(command, data_dir, *arguments, program=(sys.executable, "-m", "grisk"), **extra):
    process = subprocess.Popen(
        [*program, command, "--port", "0", *arguments],
        env=environment(data_dir, **extra),
        cwd=data_dir.parent,
        stdout=subprocess.PIPE,
        text=True,
    )
    log = []
    # A pipe that nobody reads fills up, and then the server hangs.
    reader = threading.Thread(target=lambda: log.extend(process.stdout), daemon=True)
    try:
        said = ""
        while "Ctrl+C" not in said:
            line = process.stdout.readline()
            assert line, f"grisk {command} ended after saying: {said}"
            said += line
        reader.start()
        yield Server(re.search(r"running at (\S+)/", said)[1], said, log)
    finally:
        process.terminate()
        process.wait()
        if reader.is_alive():
            reader.join(5)


@contextmanager
def empty_database():
    """A DATABASE_URL of its own on the PostgreSQL under test; on SQLite, none."""
    url = os.environ.get("GRISK_TEST_DATABASE_URL")
    if not url:
        yield ""
        return
    name = f"test_grisk_{uuid.uuid4().hex}"
    with psycopg.connect(url, autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
        try:
            yield urlsplit(url)._replace(path=f"/{name}").geturl()
        finally:
            connection.execute(f"DROP DATABASE {name} WITH (FORCE)")


def url_of(connection):
    """The DATABASE_URL by which another process reaches the test database."""
    name = connection.settings_dict["NAME"]
    if connection.vendor == "sqlite":
        return f"sqlite:///{name}"
    return urlsplit(os.environ["GRISK_TEST_DATABASE_URL"])._replace(path=f"/{name}").geturl()


def wait_until(holds, patience=90):
    """The patience only keeps a broken test from hanging."""
    end = time.monotonic() + patience
    while not (found := holds()):
        assert time.monotonic() < end, "it never happened"
        time.sleep(0.1)
    return found
