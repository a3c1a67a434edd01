"""What is stored, signed and exported follows from a study's model, and stays the same when that model grows."""

import pytest
from shapely import Point

from projects.studies.lpg.inputs import LpgInput, Station, StationChanges
from projects.studies.methods import METHODS
from projects.studies.spatial.inputs import Event
from projects.studies.spatial.run_input import RunInput
from tests import world
from tests.projects.transfer import support

BLAST = {"name": "Knal", "presence": ["plan"], "frequency": 1e-6, "table": [[90, 1, 1]]}
LPG = {
    "reservoir_is_far": False,
    "station": {"throughput_m3": 1000, "parking": "other", "building_m": 0, "absent": [], "coating": False},
    "changes": {"plan": {"throughput_m3": 500}, "7": {"parking": "isolated"}},
    "periods": [{"name": "Altijd", "percent": 100}],
    "objects": [
        {"name": "Huis", "persons": [3], "zones": [100, 0, 0], "presence": ["7", "plan", "baseline"]},
        {"name": "Hal", "persons": [9], "zones": [100, 0, 0], "presence": ["7"]},
    ],
}


def test_a_signature_covers_the_figures_of_the_baseline_and_the_plan():
    assert LpgInput.model_validate(LPG | {"map": {"objects": []}}).signed_input() == {
        "station": {"throughput_m3": 1000.0, "parking": "other", "building_m": 0.0},
        "changes": {"throughput_m3": 500.0},
        "periods": [{"percent": 100.0}],
        "objects": [{"persons": [3.0], "zones": [100.0, 0.0, 0.0], "presence": ["baseline", "plan"]}],
    }


@pytest.mark.parametrize(("default", "other"), [(2.5, 0), (True, False), (False, True), (None, 0), ("a", "")])
def test_a_later_field_counts_only_once_it_leaves_its_default(case, default, other):
    class LaterEvent(Event):
        added: object = default

    case.place(case.plant, Point(support.X, support.Y))
    events = [Event(**BLAST), LaterEvent(**BLAST), LaterEvent(**BLAST, added=default), LaterEvent(**BLAST, added=other)]
    signed = [event.signed_values() for event in events]
    checksums = [RunInput(case.plant, case.plan, [event]).checksum for event in events]
    for before, unset, at_default, changed in (signed, checksums):
        assert before == unset == at_default != changed


def test_a_change_back_to_the_default_of_a_later_field_is_signed():
    class LaterChanges(StationChanges):
        added: float = 2.5

    assert (LaterChanges().signed_values(), LaterChanges(added=2.5).signed_values()) == ({}, {"added": 2.5})


def test_what_is_stored_opens_also_beyond_a_limit_and_keeps_its_whole_numbers():
    stored = BLAST | {"name": "x" * 61, "frequency": 2}
    assert repr(sorted(Event.model_validate(stored).to_json().items())) == repr(sorted(stored.items()))


def test_a_station_of_the_first_release_gets_no_list_of_absent_neighbours(users, planner):
    old = {"throughput_m3": 1000.0, "parking": "other"}
    assert (len(Station(**old).worst_values()), len(Station(**old, absent=[]).worst_values())) == (0, 5)
    case = world.bare(users)
    case.plant = case.source(name="Station", type="lpg_station")
    case.study(case.plant, "lpg", station=old)
    case.state(case.plant, "Fictief.")
    page = case.project.url("study", case.plant.pk, "lpg")
    offers = next(block for block in planner.get(page).context["blocks"] if block.type == "offers")
    planner.post(offers.url, {"offer": offers.offers[0].value})
    planner.save(page + "use/")
    copy = support.imported(users.planner, support.exported(users.planner, case.project))
    for project in (case.project, copy):
        data = project.sources.get().studies.get().data
        assert data["station"] == old and len(data["changes"]) == 1


@pytest.mark.parametrize("key", [key for key, method in METHODS.items() if method.example])
def test_each_example_passes_the_checks_of_an_import(key):
    stored = METHODS[key].example.to_json(stored_only=True)
    assert METHODS[key].input.from_import(stored, ["baseline", "plan"]).to_json() == stored
