import gc
from fnmatch import fnmatch

import pytest
from django.utils import translation
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=100, database=None)
settings.load_profile("seeded")
gc.set_threshold(50_000)  # At the default, the search for garbage takes 6% of the time.


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(config, items):
    for item in items:
        name = item.nodeid.partition("[")[0]
        if any(fnmatch(name, pattern) for pattern in config.getini("slow_tests")):
            item.add_marker("slow")


def pytest_addoption(parser):
    parser.addini("slow_tests", "Patterns of the tests that get the marker `slow`.", "linelist")


@pytest.fixture(autouse=True)
def in_dutch():
    """A request leaves its language active, which must not reach the next test."""
    with translation.override("nl"):
        yield
