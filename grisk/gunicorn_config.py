"""Under `gunicorn --config python:grisk.gunicorn_config`, the first process migrates and its forks then serve."""

import os
import sys
from typing import Any

from grisk import server
from grisk.logs import LOGGING

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "grisk.settings")

wsgi_app = "grisk.wsgi:application"  # It is not preloaded, as a fork would lose the mail's thread.
workers = int(os.environ.get("WEB_CONCURRENCY") or 3)
threads = 4
logconfig_dict = LOGGING
secure_scheme_headers: dict[str, str] = {}  # grisk.proxies reads these.
control_socket_disable = True


def on_starting(arbiter: Any) -> None:
    if not server.try_to_prepare(lambda: server.prepare_site(f"http://{arbiter.cfg.bind[0]}")):
        sys.exit(1)
