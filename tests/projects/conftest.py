import pytest

from tests import world


@pytest.fixture
def users(db):
    return world.people()


@pytest.fixture
def case(users):
    """A project with one source and both its curves."""
    return world.with_curves(users)


@pytest.fixture
def planner(users):
    return world.Browser(users.planner)


@pytest.fixture
def fire(users):
    return world.Browser(users.fire)


@pytest.fixture
def administrator(users):
    return world.Browser(users.administrator)
