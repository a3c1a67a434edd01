"""`grisk calc` and its API route. No test here may use the database: only counting the rate needs one."""

import json
import os
import subprocess
import sys

import pytest
from django.test import Client

from calculations.methods import MAX_INPUT_BYTES, METHODS, load
from grisk.cli import main

CURVE = {"kind": "establishment", "curve": {"shape": "line", "points": [[10, 1e-4], [1000, 1e-8]]}}
INPUTS = {
    "fn-curve": CURVE,
    "threshold": {**CURVE, "scenarios": [{"type": "bleve", "z": 1, "b": 1, "ic": 1, "bc": 1}]},
    "mkba": {"base_year": 2026, "horizon_years": 20, "alternatives": [{"name": "Eén café"}]},
}
BAD = [
    pytest.param(b"{}", "kind", "kind: is missing", id="missing"),
    pytest.param(json.dumps(CURVE).replace("1e-08", "NaN").encode(), "curve.points.1.1", "finite number", id="nan"),
    pytest.param(b"N;F\n10;1e-5", None, "not valid JSON", id="not json"),
    pytest.param(b"[]", None, "must be a JSON object", id="list"),
    pytest.param(b"", None, "the input is empty", id="empty"),
    pytest.param(b"{}".ljust(MAX_INPUT_BYTES + 1), None, "larger than 2000000 bytes", id="just too large"),
    pytest.param(b"{}".ljust(2 * MAX_INPUT_BYTES), None, "larger than 2000000 bytes", id="far too large"),
]


@pytest.fixture(autouse=True)
def without_a_rate(settings):
    settings.GRISK_API_ANONYMOUS_RATE = 0


@pytest.fixture
def calc(tmp_path, capsys):
    def run(method, content):
        path = tmp_path / "invoer één.json"
        path.write_bytes(content)
        return main(["calc", method, str(path)]), *capsys.readouterr()

    return run


def post(method, content, content_type="application/json"):
    return Client(enforce_csrf_checks=True).generic("POST", f"/api/v1/calculations/{method}/", content, content_type)


@pytest.mark.parametrize("method", INPUTS)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_the_command_and_the_api_give_the_same_json_however_the_file_was_saved(calc, method, encoding):
    saved = json.dumps(INPUTS[method], indent=2, ensure_ascii=False).replace("\n", "\r\n").encode(encoding)
    code, out, err = calc(method, saved)
    response = post(method, saved)
    assert (code, err, response.status_code, response["Content-Type"]) == (0, "", 200, "application/json")
    assert json.loads(out) == response.json() == post(method, json.dumps(INPUTS[method])).json()


@pytest.mark.parametrize(("content", "field", "message"), BAD)
def test_bad_input_exits_2_or_answers_400_with_the_same_message(calc, content, field, message):
    code, out, err = calc("fn-curve", content)
    response = post("fn-curve", content)
    assert (code, out, response.status_code) == (2, "", 400)
    assert err.startswith(f"grisk calc: {field or 'the input'}")
    assert message in err
    said = err.removeprefix("grisk calc: ").removesuffix("\n")
    assert response.json() == {"error": {"code": "invalid", "field": field, "message": said}}


@pytest.mark.parametrize("name", ["absent.json", ""], ids=["absent", "folder"])
def test_a_file_that_cannot_be_read_is_named(tmp_path, capsys, name):
    assert main(["calc", "mkba", str(tmp_path / name)]) == 2
    assert capsys.readouterr().err.startswith(f"grisk calc: cannot read {tmp_path / name}: ")


def test_the_command_lists_the_methods_for_an_unknown_one(capsys):
    with pytest.raises(SystemExit) as caught:
        main(["calc", "fn", "-"])
    assert caught.value.code == 2
    assert "fn-curve" in capsys.readouterr().err


def test_the_command_reads_standard_input_without_django_or_a_data_folder(tmp_path):
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "grisk", "calc", "fn-curve", "-"],
        input=json.dumps(CURVE).encode("utf-16"),
        capture_output=True,
        cwd=tmp_path,
        env={**os.environ, "GRISK_DATA_DIR": str(tmp_path / "data"), "DATABASE_URL": "not a database"},
        check=True,
    )
    assert json.loads(done.stdout)["indicator"] == pytest.approx(10, rel=1e-9, abs=0)  # Indicator hoogte groepsrisico
    assert b"calculations.methods" in done.stderr
    assert b" django" not in done.stderr
    assert list(tmp_path.iterdir()) == []


def test_the_small_methods_run_without_any_large_library():
    script = (
        "import sys, grisk.cli; from calculations.methods import load, run\n"
        "for key in ('threshold', 'mkba', 'hand-method', 'lpg', 'lpg-zoning'): run(key, load(key).example)\n"
        "print(*{'django', 'numpy', 'pydantic', 'shapely'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).split() == []


@pytest.mark.parametrize("content_type", ["application/x-www-form-urlencoded", "text/plain"])
def test_the_api_reads_json_under_any_content_type(content_type):
    assert post("mkba", json.dumps(INPUTS["mkba"]), content_type).json()["alternatives"][0]["name"] == "Eén café"


def test_the_api_lists_the_methods_for_an_unknown_one():
    response = post("fn", json.dumps(CURVE))
    error = response.json()["error"]
    assert (response.status_code, error["code"], error["field"]) == (404, "not_found", None)
    assert "fn-curve, hand-method, lpg" in error["message"]


def test_the_api_takes_only_post(client):
    response = client.get("/api/v1/calculations/mkba/")
    assert (response.status_code, response.json()["error"]["code"]) == (405, "method_not_allowed")
    assert "POST" in response["Allow"]


@pytest.mark.parametrize("method", METHODS)
def test_the_schemas_example_of_each_method_runs(method):
    assert post(method, json.dumps(load(method).example)).status_code == 200
