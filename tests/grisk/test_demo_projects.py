import pytest
from django.utils import translation

from grisk.demo.builder import STAND_IN, Builder
from grisk.demo.examples import mal_example
from projects.accounts.models import User
from projects.dossiers.access import Scope
from projects.dossiers.models import Project
from projects.overview.listing import my_projects
from projects.reports.models import Answer
from tests import editions, world


@pytest.fixture
def planner(demo_database):
    return User.objects.get(email="planner@demo.example")


def test_the_projects_are_fictional_and_at_different_stages(planner):
    projects = my_projects(Scope(planner))
    assert all("fictie" in project.name for project in projects)
    assert {project.stage for project in projects} == {"draft", "asked", "sent_back", "signed", "final"}
    assert Answer.objects.exists() and not Answer.objects.filter(text=STAND_IN).exists()
    for language in ("nl", "en"):
        with translation.override(language):
            faults = [fault for project in Project.objects.all() for fault in editions.faults(project)]
        assert not faults, "\n".join(dict.fromkeys(faults))


def test_the_mkba_example_of_the_mal_is_reproduced(db):
    """Mal Groepsrisico, bijlage 2, table 1. It prints the last balance as −17.8, against its own rows."""
    users = world.people()
    project = mal_example(lambda **details: Builder(users.planner, users.fire, **details)).project
    text = world.Browser(users.planner).text(project.url("mkba_result"))
    for row in (
        "Costs of the measures 0 0 −4.2 −14.8",
        "Costs of emergency response 0 −1.2 0 0",
        "Spatial effects 0 −3.8 0 3.0",
        "Balance 0 −5.0 −4.2 −11.7",
        "Expected deaths per year 1.2·10⁻⁵ 2.4·10⁻⁵ 1.2·10⁻⁵ 6·10⁻⁶",
    ):
        assert row in text
