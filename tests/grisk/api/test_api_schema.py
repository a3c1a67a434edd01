"""The schema is valid, and the API keeps to it. GRISK_TEST_API_EXAMPLES sets the length of the run."""

import json
import os

import pytest
import schemathesis
from django.core.handlers.wsgi import WSGIHandler
from django.core.management import call_command
from django.core.signals import request_finished, request_started
from django.db import close_old_connections, transaction
from hypothesis import HealthCheck, Phase, given, settings
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi import checks

from grisk.api.examples import EXAMPLES as INPUTS
from tests.grisk.api.caller import Caller, token_for

EXAMPLES = int(os.environ.get("GRISK_TEST_API_EXAMPLES", 2))
CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_schema_conformance,
]


def test_the_schema_is_valid_and_has_no_warnings(tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "schema.yaml")
    assert "/api/v1/projects/{project_id}/sources/" in (tmp_path / "schema.yaml").read_text("utf-8")


@pytest.fixture
def application():
    """As Django's test client, this keeps the connection that holds the test's data."""
    for signal in (request_started, request_finished):
        signal.disconnect(close_old_connections)
    yield WSGIHandler()
    for signal in (request_started, request_finished):
        signal.connect(close_old_connections)


def _role(path, method):
    is_advisers = path.endswith(("/signing/", "/sign/", "/send-back/", "/revise/"))
    if is_advisers or ("/scores/" in path and method == "patch"):
        return "fire"
    return "administrator" if "/regions/" in path else "planner"


@pytest.mark.django_db
def test_schemathesis_finds_no_server_error_or_mismatch(finished, application):
    schema = schemathesis.openapi.from_wsgi("/api/v1/schema/", application)
    tokens = {role: token_for(user) for role, user in vars(finished.users).items()}
    answered = set()

    def try_out(operation, mode, real):
        has_input = operation.body or operation.query or not real

        @settings(
            max_examples=EXAMPLES if has_input else 1, phases=[Phase.generate], suppress_health_check=list(HealthCheck)
        )
        @given(operation.as_strategy(generation_mode=mode))
        def run(case):
            if real:  # Random ids would never get past the 404.
                case.path_parameters = {name: finished.values[name] for name in case.path_parameters or ()}
                case.headers = {}
            headers = {"Authorization": f"Bearer {tokens[_role(operation.path, operation.method)]}"}
            with transaction.atomic():
                response = case.call(headers=headers)
                transaction.set_rollback(True)
            case.validate_response(response, checks=CHECKS)
            if response.status_code < 300:
                answered.add(operation.label)

        run()

    operations = [result.ok() for result in schema.get_all_operations()]
    modes = schemathesis.GenerationMode
    for operation in operations:
        try_out(operation, modes.POSITIVE, real=True)
        if operation.body and (EXAMPLES > 10 or operation.method == "post"):
            try_out(operation, modes.NEGATIVE, real=True)
        if EXAMPLES > 10:
            try_out(operation, modes.POSITIVE, real=False)
    assert {operation.label for operation in operations if operation.method == "get"} <= answered


@pytest.mark.django_db
def test_the_examples_in_the_schema_are_accepted(finished):
    callers = {role: Caller(getattr(finished.users, role)) for role in ("planner", "administrator")}
    statuses = {}
    for path, methods in Caller().get("schema/")["paths"].items():
        for method, operation in methods.items():
            if example := INPUTS.get(operation["operationId"]):
                body = json.dumps(example).replace("[2]", f"[{finished.case.plan.pk}]").encode()
                with transaction.atomic():
                    response = callers[_role(path, method)].send(method.upper(), path.format(**finished.values), body)
                    transaction.set_rollback(True)
                statuses[operation["operationId"]] = response.status_code < 300
    assert statuses == dict.fromkeys(INPUTS, True)
