"""For `gunicorn --config python:grisk.gunicorn_config`. The first process migrates; the ones it forks then serve."""

import os
import sys
from typing import Any

from grisk import server
from grisk.logs import LOGGING

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "grisk.settings")

wsgi_app = "grisk.wsgi:application"  # not preloaded: it starts the mail's thread, which a fork would lose
workers = int(os.environ.get("WEB_CONCURRENCY") or 3)
threads = 4
logconfig_dict = LOGGING
secure_scheme_headers: dict[str, str] = {}  # grisk.entrance decides
control_socket_disable = True


def on_starting(arbiter: Any) -> None:
    if not server.is_prepared(lambda: server.prepare_site(f"http://{arbiter.cfg.bind[0]}")):
        sys.exit(1)
