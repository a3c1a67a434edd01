import gc
import shutil
from contextlib import suppress
from fnmatch import fnmatch

import pytest
from django.db import transaction
from django.utils import translation
from hypothesis import settings

from tests import servers

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=100, database=None)
settings.load_profile("seeded")
gc.set_threshold(50_000)  # At the default, the search for garbage takes 6% of the time.


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(config, items):
    for item in items:
        name = item.nodeid.partition("[")[0]
        if any(fnmatch(name, pattern) for pattern in config.getini("slow_tests")):
            item.add_marker("slow")


def pytest_collection_finish():
    gc.freeze()  # What is imported stays, so the search for garbage can pass it by.


def pytest_addoption(parser):
    parser.addini("slow_tests", "Patterns of the tests that get the marker `slow`.", "linelist")


@pytest.fixture(autouse=True)
def in_dutch():
    """A request leaves its language active, which must not reach the next test."""
    with translation.override("nl"):
        yield


@pytest.fixture(scope="session")
def run_folder(tmp_path_factory, worker_id):
    """The processes of one run share this folder."""
    own = tmp_path_factory.getbasetemp()
    return own if worker_id == "master" else own.parent


@pytest.fixture(scope="session")
def demo_data(tmp_path_factory, run_folder):
    """The data folder of `grisk demo`. It is filled once in a run, so a test works on a copy."""
    shared = run_folder / "filled-demo"
    if not shared.exists():
        own = tmp_path_factory.mktemp("demo") / "data"
        with servers.running("demo", own):
            pass
        with suppress(OSError):  # Another process was first.
            own.rename(shared)
    return shared


@pytest.fixture
def demo_database(demo_data, tmp_path, django_db_blocker):
    """The test works in a copy of the demo. As with `db`, nothing is committed, so no job starts by itself."""
    from tests.releases.installation import database

    copy = shutil.copytree(demo_data / "demo", tmp_path / "demo")
    with django_db_blocker.unblock(), database(copy / "grisk.sqlite3"), transaction.atomic():
        yield
        transaction.set_rollback(True)
