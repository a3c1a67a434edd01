"""`grisk serve`, `grisk demo` and `grisk worker` migrate, and then work until interrupted."""

import logging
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
from grisk.demo import folder
from grisk.proxies import MAX_REQUEST_BYTES


def try_to_prepare(prepare: Callable[[], None]) -> bool:
    """What an operator can mend is told in a sentence, without a traceback."""
    try:
        prepare()
    except (ImproperlyConfigured, OperationalError, OSError) as error:
        print(f"grisk: cannot start: {error}", file=sys.stderr)
        return False
    connection.close()  # A forked process must not inherit it.
    return True


def _run(host: str, port: int, prepare: Callable[[str], None]) -> int:
    """The port is taken first, so that a second start touches no data. `prepare` gets the address."""
    try:
        listener = socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        print(f"grisk: cannot listen on {host}, port {port}: {error.strerror}. Try another --port.", file=sys.stderr)
        return 1
    local = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    url = f"http://{f'[{local}]' if ':' in local else local}:{listener.getsockname()[1]}"
    if not try_to_prepare(lambda: prepare(url)):
        return 1
    from grisk.wsgi import application

    print("Stop it with Ctrl+C.", flush=True)
    signal.signal(signal.SIGTERM, lambda number, frame: sys.exit())
    waitress.serve(
        application,
        sockets=[listener],
        threads=8,
        clear_untrusted_proxy_headers=False,  # grisk.proxies reads these.
        ident="grisk",
        max_request_body_size=MAX_REQUEST_BYTES,
    )
    return 0


def _set_up() -> None:
    django.setup()
    if settings.GRISK_BROKER_WARNING:
        logging.getLogger(__name__).warning(settings.GRISK_BROKER_WARNING)
    with storage.migration_lock():
        call_command("migrate", verbosity=0, interactive=False)


def prepare_site(url: str) -> None:
    """Migrate, and say where to go."""
    _set_up()
    from grisk import secret_keys
    from projects.accounts.models import User
    from projects.regions.setup import setup_path

    if len(settings.SECRET_KEY) < 50:
        print("Warning: GRISK_SECRET_KEY is too short to be safe. Give it at least 50 random characters.")
    for line in secret_keys.encrypt_anew():
        print(line)
    url, first_link = settings.GRISK_URL or url, setup_path()
    print(f"grisk is running at {url}/\nIts data folder is {settings.DATA_DIR}")
    if not User.objects.exists():
        print(f"To make the first administrator, open {url}{first_link}")
    sys.stdout.flush()


def serve(host: str, port: int) -> int:
    return _run(host, port, prepare_site)


def worker(concurrency: int) -> int:
    def prepare() -> None:
        if not settings.CELERY_BROKER_URL:
            raise ImproperlyConfigured("set CELERY_BROKER_URL. Without it, the server runs long tasks itself.")
        settings.DATA_DIR.mkdir(mode=0o700, parents=True, exist_ok=True)
        _set_up()

    if not try_to_prepare(prepare):
        return 1
    from grisk import worker_signals  # noqa: F401
    from projects.jobs.celery import app

    # By this name `grisk doctor` tells our workers from others on a shared broker.
    options = [f"--hostname={settings.GRISK_QUEUE}@%h", f"--concurrency={concurrency}"]
    app.worker_main(["--quiet", "worker", *options, "--without-gossip", "--without-mingle"])
    return 0


def demo(port: int, reset: bool) -> int:
    def prepare(url: str) -> None:
        if reset:
            folder.reset(storage.demo_dir())
        _set_up()
        from grisk.demo.examples import fill_once

        fill_once()
        print(f"The grisk demo is running at {url}/\nIts fictional data is in {storage.demo_dir()}")

    return _run("127.0.0.1", port, prepare)
