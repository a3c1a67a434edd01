import pytest
from shapely import box

from projects.accounts.models import User
from tests import registers, world
from tests.registers import X, Y


@pytest.fixture
def stand_in(settings):
    """The services behind the switch, which is still off."""
    with registers.stand_in() as server:
        settings.GRISK_PUBLIC_URLS = server.settings
        yield server


@pytest.fixture
def owner(users):
    return User.objects.create_superuser("owner@example.org", "Beheerder", "a fictional password")


@pytest.fixture
def project(users):
    project = world.bare(users).project
    project.areas.create(kind="plan", shape=box(X + 100, Y - 50, X + 120, Y - 30).wkb)
    return project
