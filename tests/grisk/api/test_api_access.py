"""Every route and method of the API is tried in every role."""

import re

import pytest
from django.db import transaction

from projects.dossiers.actions import archive_project
from projects.dossiers.models import Event, Project
from tests import world
from tests.grisk.api.caller import Caller, routes

pytestmark = pytest.mark.django_db

SEES = ("planner", "reader", "fire")
MEMBERS = (*SEES, "outsider", "administrator", "other_region")
ANYONE = (*MEMBERS, "anonymous")
PLANNERS = ("planner", "reader", "outsider", "other_region")
PLANNER, FIRE, ADMINISTRATOR = ("planner",), ("fire",), ("administrator",)
_EDITED = "advice curve checklist_topic justification mkba_decision mkba_settings proposed_scores report_settings"
_PARTS = "project participant situation source population_object measure"
_LISTS = "participants situations sources population population_batches measures reports"
_ON_THE_MAP = "area study source_exception object_exception plan_measure"
EXPECTED = {
    "GET": {
        ANYONE: "docs schema",
        MEMBERS: "me municipalities projects regions methods",
        SEES: f"{_EDITED} {_PARTS} {_LISTS} caveat situation_effects population_batch history curves advice_list "
        "score_classes scores scenario_scores threshold effects mkba_result checklist "
        "designations advised_measures draft draft_file report report_file verdicts "
        f"{_ON_THE_MAP} areas coverage studies study_result zones answer exceptions plan_measures results_file "
        "designations_file",
        PLANNER: "colleagues",
        FIRE: "signing",
        ADMINISTRATOR: "region region_classes reference_values reference_value region_history",
    },
    "POST": {
        ANYONE: "calculation",
        PLANNERS: "projects",
        PLANNER: f"{_LISTS} ask archive restore areas demolish estimates study_run study_use room",
        FIRE: "sign send_back revise",
    },
    "PATCH": {
        PLANNER: f"{_EDITED} {_PARTS} caveat situation_effects designation advised_measure {_ON_THE_MAP}",
        FIRE: "scenario_scores",
        ADMINISTRATOR: "region region_classes reference_value",
    },
    "DELETE": {PLANNER: f"{_PARTS} population_batch area study"},
}
# These are the routes of jobs, imports, monitoring and members.
MORE_EXPECTED = {
    "GET": {
        MEMBERS: "ranking unranked",
        SEES: "jobs job project_export timeline",
        PLANNER: "register_sources",
        ADMINISTRATOR: "members member invitations invitation",
    },
    "POST": {
        PLANNERS: "project_import",
        PLANNER: "job_cancel job_retry uploads upload_check upload_store register_fetch register_sources",
        ADMINISTRATOR: "members member_invite member_link invitation_invite invitation_link",
    },
    "PATCH": {ADMINISTRATOR: "member"},
    "DELETE": {ADMINISTRATOR: "member invitation"},
}
ALLOWED = {
    (f"api_{name}", method): roles
    for method, groups in [*EXPECTED.items(), *MORE_EXPECTED.items()]
    for roles, names in groups.items()
    for name in names.split()
}
ROUTES = routes()


def path_of(name, values):
    return re.sub(r"<\w+:(\w+)>", lambda match: str(values[match[1]]), ROUTES[name][0])


def attempt(caller, name, method, values):
    with transaction.atomic():
        response = caller.send(method, path_of(name, values), None if method == "GET" else {})
        transaction.set_rollback(True)
    return response


def test_every_route_and_method_has_an_expectation():
    assert {(name, method) for name, (_route, methods) in ROUTES.items() for method in methods} == set(ALLOWED)
    assert [name for name, (_route, methods) in ROUTES.items() if not methods] == ["api_unknown"]


@pytest.mark.parametrize("role", ANYONE)
def test_every_route_and_method(finished, role):
    caller, wrong = Caller(getattr(finished.users, role, None)), {}
    for (name, method), roles in ALLOWED.items():
        route = ROUTES[name][0]
        if role in roles:  # An empty body may be refused, and so may a step that is not next.
            expected = {200} if method == "GET" else {200, 201, 202, 204, 400, 409}
        elif role == "anonymous":
            expected = {401}
        else:
            hidden = "region_code" in route or (re.search("project_id|source_id", route) and role not in SEES)
            expected = {404 if hidden else 403}
        if (status := attempt(caller, name, method, finished.values).status_code) not in expected:
            wrong[name, method] = status
    assert wrong == {}


def test_a_part_of_another_project_is_not_found_through_ones_own(finished):
    users = finished.users
    other = world.signed(world.with_curves(users, "Ander plan"))
    other.start_mkba(base_year=2026, discount_percent=2)
    other_ids = {"project_id": other.project.pk, "source_id": other.plant.pk, "situation_id": other.alternative("A").pk}
    callers, wrong, tried = {role: Caller(getattr(users, role)) for role in SEES}, {}, 0
    for (name, method), roles in ALLOWED.items():
        for part in re.findall(r":(\w+_id|number)>", ROUTES[name][0].partition("project_id>")[2]):
            values, tried = finished.values | other_ids | {part: finished.values[part]}, tried + 1
            if (status := attempt(callers[roles[0]], name, method, values).status_code) != 404:
                wrong[name, method, part] = status
    assert (wrong, tried > 40) == ({}, True)


def test_the_mkba_the_threshold_and_finalising_close_when_a_signature_lapses(finished):
    planner, values = Caller(finished.users.planner), finished.values
    project = f"projects/{values['project_id']}/"
    seen = planner.get(f"{project}draft/")["seen"]
    planner.patch(f"{project}sources/{values['source_id']}/", pr_6=41)
    gated = [key for key in ALLOWED if re.search("mkba|threshold", ROUTES[key[0]][0])]
    assert {attempt(planner, *key, values).json()["error"]["code"] for key in gated} == {"not_signed"}
    assert planner.error("POST", f"{project}reports/", {"seen": seen}) == (409, "not_signed", None)


def test_nobody_changes_an_archived_project(finished):
    archive_project(finished.users.planner, Project.objects.get(pk=finished.values["project_id"]))
    callers = {role: Caller(getattr(finished.users, role)) for role in SEES}
    changes = [key for key in ALLOWED if key[1] != "GET" and "project_id" in ROUTES[key[0]][0]]
    passed = [key for key in changes if attempt(callers[ALLOWED[key][0]], *key, finished.values).status_code != 403]
    assert passed == [("api_restore", "POST")]


def test_an_empty_change_changes_nothing(finished):
    """What a PATCH leaves out goes through the form as it is stored, and must come out the same."""
    callers = {role: Caller(getattr(finished.users, role), "nl") for role in (*PLANNER, *ADMINISTRATOR)}
    before = Event.objects.count(), finished.case.project.region.history.count()
    for (name, method), roles in ALLOWED.items():
        if method == "PATCH" and roles != FIRE and (name, "GET") in ALLOWED:
            caller, path = callers[roles[0]], path_of(name, finished.values)
            assert caller.get(path) == caller.patch(path), name
    assert (Event.objects.count(), finished.case.project.region.history.count()) == before
