import os

import pytest
from django.core.management import call_command

from tests import world

collect_ignore = ["test_kills.py", "test_outages.py"] if os.name == "nt" else []  # They need groups of processes.


@pytest.fixture(scope="module")
def transactional_db(django_db_setup, django_db_blocker):
    """As pytest-django's, which goes by this name. Emptying the database is slow, so it is done once a file."""
    with django_db_blocker.unblock():
        yield
        call_command("flush", verbosity=0, interactive=False)


@pytest.fixture(scope="module")
def committed(transactional_db):
    """People whom other threads and processes see too."""
    return world.people()
