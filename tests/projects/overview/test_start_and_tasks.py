import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from grisk.demo.builder import Builder
from tests import world


def test_the_task_list_follows_the_route(case, planner):
    def statuses():
        return " ".join(task.status for task in planner.get(case.project.url("project")).context["tasks"])

    assert statuses() == "done done done next closed"
    world.scored(case)
    assert statuses() == "done done done waiting closed"
    assert "Midden- en West-Brabant has yet to sign for Fabriek." in planner.text(case.project.url("project"))
    case.sign(case.plant)
    assert statuses() == "done done done done next"
    world.weighed(case).finalise()
    assert statuses() == "done done done done done"


def test_an_empty_project_starts_with_its_plan(users, planner):
    tasks = planner.get(world.bare(users).project.url("project")).context["tasks"]
    assert [task.status for task in tasks] == ["next", "to_do", "closed", "closed", "closed"]


def test_a_project_waits_for_whoever_has_the_turn(case, planner, fire):
    def turns():
        return [len(browser.get("/").context["waiting"]) for browser in (planner, fire)]

    assert turns() == [0, 0]
    world.scored(case)
    assert turns() == [0, 1]
    case.sign(case.plant)
    assert turns() == [1, 0]
    world.weighed(case).finalise()
    assert turns() == [0, 0]


@pytest.mark.parametrize(
    ("query", "found"), [("fictief BREDA", 1), ("fabriek", 1), ("tilburg", 0), ("%", 0), ("_", 0), ("'\0", 0)]
)
def test_search(case, planner, query, found):
    assert len(planner.get("/", {"q": query}).context["projects"]) == found


def test_paging_keeps_the_search_and_costs_no_query_per_project(users, planner):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            planner.get("/")
        return len(captured)

    counts = []
    for number in range(21):
        Builder(users.planner, users.fire, name=f"Plan {number}", municipality_id=world.BREDA, decision="plan")
        counts += [queries()] if number in (0, 20) else []
    assert counts[0] == counts[1]
    assert 'href="?q=plan&amp;page=2"' in planner.get("/?q=plan").content.decode()
    assert [each.name for each in planner.get("/?q=plan&page=2").context["projects"]] == ["Plan 0"]
