import pytest
from django.utils import translation
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=100, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def in_dutch():
    """A request leaves its language active, which must not reach the next test."""
    with translation.override("nl"):
        yield
