"""`grisk read`. No test here may use the database."""

import json
import os
import subprocess
import sys

import pytest

from grisk.cli import main


@pytest.fixture
def run(tmp_path, capsys):
    def run(what, text, *arguments):
        path = tmp_path / "één.csv"
        path.write_text(text, encoding="utf-8")
        return main(["read", what, str(path), *arguments]), *capsys.readouterr()

    return run


def test_a_curve(run):
    status, out, _err = run("fn-curve", "N;F\n10;1,3E-08")
    assert (status, json.loads(out)) == (0, {"curves": [{"name": "één", "shape": "line", "points": [[10, 1.3e-8]]}]})


def test_population_says_what_is_unknown_and_reads_its_own_output(run):
    status, out, err = run("population", "x;y;functie;bvo\n155000;463000;kantoor;300\n155010;463000;;")
    office, unknown = (feature["properties"] for feature in json.loads(out)["features"])
    assert (status, office["persons"], unknown["persons"], unknown["persons_unknown"]) == (0, [10, 0], [0, 0], True)
    assert "persons_unknown" not in office and "not known: 1 (row 3)" in err
    assert run("population", out)[1] == out


def test_an_open_question_says_how_to_answer(run):
    text = "10;1E-6\n100;4E-6"
    status, out, err = run("fn-curve", text)
    assert (status, out) == (2, "") and "Row 2" in err and "--set kind=VALUE" in err and "outcomes" in err
    assert json.loads(run("fn-curve", text, "--set", "kind=outcomes")[1])["curves"][0]["shape"] == "steps"


@pytest.mark.parametrize("answer", ["shape=round", "colour=red"])
def test_a_slip_in_an_answer_is_refused(run, answer):
    assert run("fn-curve", "10;1E-6", "--set", answer)[:2] == (2, "")


def test_a_missing_file(tmp_path, capsys):
    assert main(["read", "geometry", str(tmp_path / "weg")]) == 2
    assert "cannot read" in capsys.readouterr().err


def test_it_needs_no_settings_and_no_data_folder(tmp_path):
    environment = {key: value for key, value in os.environ.items() if key != "DJANGO_SETTINGS_MODULE"}
    command = [sys.executable, "-c", "from grisk.cli import main; raise SystemExit(main(['read', 'geometry', '-']))"]
    environment["GRISK_DATA_DIR"] = str(tmp_path / "data")
    done = subprocess.run(command, input=b"POINT (155000 463000)", capture_output=True, env=environment, check=True)
    assert json.loads(done.stdout)["features"][0]["geometry"] == {"type": "Point", "coordinates": [155000, 463000]}
    assert not (tmp_path / "data").exists()
