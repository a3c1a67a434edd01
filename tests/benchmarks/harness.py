"""Each benchmark is run as `python -m tests.benchmarks.NAME`, and fails when it misses a target."""

import json
import logging
import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

from tests import servers


@contextmanager
def installation():
    """Set Django up on an empty database, with the map services off. Give the data folder and the database's URL."""
    with tempfile.TemporaryDirectory() as folder, servers.empty_database() as url:
        data = Path(folder, "data")
        environment = servers.environment(data, DATABASE_URL=url, DJANGO_SETTINGS_MODULE="grisk.settings")
        os.environ.clear()
        os.environ.update(environment)
        import django
        from django.conf import settings
        from django.core.management import call_command

        django.setup()
        logging.disable(logging.INFO)
        settings.GRISK_JOB_PULSE = 3600  # Examples run their jobs in a transaction that no pulse can see into.
        settings.ALLOWED_HOSTS.append("testserver")
        call_command("migrate", verbosity=0)
        yield data, url


def seconds(work, repeat=1, clock=time.perf_counter):
    times = []
    for _ in range(repeat):
        start = clock()
        work()
        times.append(clock() - start)
    return statistics.median(times)


def processor_seconds(work, repeat=1):
    """Other programs on a busy machine disturb this less than they do the clock."""
    return seconds(work, repeat, time.process_time)


def peak_mib():
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def apart(module, *arguments):
    """Run a part of a benchmark in a process of its own, so that its memory is its own. It prints JSON."""
    return json.loads(subprocess.check_output([sys.executable, "-m", module, *map(str, arguments)]))


class Report:
    def __init__(self):
        self.missed = False

    def line(self, what, value, at_most=None, at_least=None):
        misses = (at_most is not None and value > at_most) or (at_least is not None and value < at_least)
        target = f"at most {at_most}" if at_most is not None else f"at least {at_least}" if at_least is not None else ""
        print(f"{what:66} {value:10.3f}  {target}{'  MISSED' if misses else ''}", flush=True)
        self.missed |= misses

    def end(self):
        sys.exit(int(self.missed))
