"""`grisk serve` and `grisk demo`: migrate, then serve until interrupted."""

import shutil
import signal
import socket
import sys
from collections.abc import Callable

import django
import waitress
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.management import call_command
from django.db import OperationalError, connection

from grisk import storage

MAX_REQUEST_BYTES = 200_000_000


def _run(host: str, port: int, prepare: Callable[[str], None]) -> int:
    """The port is taken first, so that a second start touches no data. `prepare` gets the address."""
    try:
        listener = socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        print(f"grisk: cannot listen on {host}, port {port}: {error.strerror}. Try another --port.", file=sys.stderr)
        return 1
    local = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    url = f"http://{f'[{local}]' if ':' in local else local}:{listener.getsockname()[1]}"
    try:
        prepare(url)
    except (ImproperlyConfigured, OperationalError, OSError) as error:
        print(f"grisk: cannot start: {error}", file=sys.stderr)
        return 1
    from grisk.wsgi import application

    connection.close()
    print("Stop it with Ctrl+C.", flush=True)
    signal.signal(signal.SIGTERM, lambda number, frame: sys.exit())
    scheme = "https" if settings.SESSION_COOKIE_SECURE else "http"
    waitress.serve(
        application,
        sockets=[listener],
        threads=8,
        url_scheme=scheme,
        ident="grisk",
        max_request_body_size=MAX_REQUEST_BYTES,
    )
    return 0


def _migrate() -> None:
    django.setup()
    call_command("migrate", verbosity=0, interactive=False)


def serve(host: str, port: int) -> int:
    def prepare(url: str) -> None:
        _migrate()
        from projects.accounts.models import User
        from projects.regions.setup import setup_path

        url = settings.GRISK_URL or url
        print(f"grisk is running at {url}/\nIts data folder is {settings.DATA_DIR}")
        if not User.objects.exists():
            print(f"To make the first administrator, open {url}{setup_path()}")

    return _run(host, port, prepare)


def worker(concurrency: int) -> int:
    django.setup()
    if not settings.CELERY_BROKER_URL:
        print("grisk: set CELERY_BROKER_URL. Without it, the server runs long tasks itself.", file=sys.stderr)
        return 1
    from projects.jobs.celery import app

    app.worker_main(["worker", f"--concurrency={concurrency}", "--without-gossip", "--without-mingle"])
    return 0


def demo(port: int, reset: bool) -> int:
    def prepare(url: str) -> None:
        if reset and storage.demo_dir().exists():
            shutil.rmtree(storage.demo_dir())
        _migrate()
        from grisk.demo.examples import fill_once

        fill_once()
        print(f"The grisk demo is running at {url}/\nIts fictional data is in {storage.demo_dir()}")

    return _run("127.0.0.1", port, prepare)
