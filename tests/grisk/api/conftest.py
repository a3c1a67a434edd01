import pytest
from django.db import transaction

from tests import world
from tests.grisk.api import caller
from tests.projects.transfer.support import small_report_files


@pytest.fixture(autouse=True)
def without_rates(settings):
    settings.GRISK_API_RATE = settings.GRISK_API_ANONYMOUS_RATE = settings.GRISK_API_FAILURE_RATE = 0


@pytest.fixture
def users(db):
    return world.people()


@pytest.fixture(scope="module")
def finished(django_db_setup, django_db_blocker):
    """Finalising is slow, so a module's tests share one project. Each test's own changes are rolled back."""
    with django_db_blocker.unblock(), transaction.atomic():
        users = world.people()
        with small_report_files():
            project = caller.finished(users)
        project.users = users
        yield project
        transaction.set_rollback(True)
