"""A method's input arrives whole and under the rules of its form, or is refused with its field."""

import json

import jsonschema
import pytest
from shapely import Point

from projects.studies.methods import METHODS
from tests import world
from tests.grisk.api.caller import Caller

X, Y = 155_000, 463_000
BLAST = {"name": "Klap", "presence": ["baseline", "plan"], "frequency": 1e-6, "table": [[0, 1, 1], [100.125, 1, 1]]}


@pytest.fixture
def case(users):
    case = world.bare(users)
    case.api, case.url = Caller(users.planner, "nl"), f"projects/{case.project.pk}/"
    return case


def test_every_method_takes_its_example_and_what_it_gives_back(case):
    methods = case.api.all("methods/")
    assert [method["key"] for method in methods] == list(METHODS)
    for method in methods:
        source = case.source(name=method["key"], type=method["source_types"][0], x=X, y=Y, pr_6=100, pr_8=500)
        url = f"{case.url}sources/{source.pk}/methods/{method['key']}/"
        assert case.api.error("GET", url)[0] == 404
        stored = case.api.patch(url, input=method["example"] or {"events": [BLAST]})["input"]
        jsonschema.validate(stored, method["input_schema"])
        events = case.project.history.count()
        assert case.api.patch(url, input=stored)["input"].items() <= stored.items()
        assert case.project.history.count() == events
        result = case.api.get(f"{url}result/")
        assert result["verdict"]["blocked"] == (method["example"] is None) == (not result["working"])
        assert case.api.get(f"{case.url}sources/{source.pk}/")["pr_8"] == 500
        case.api.delete(url)
        assert case.api.all(f"{case.url}sources/{source.pk}/methods/") == []


def test_what_was_assumed_or_left_out_of_a_station_does_not_become_an_answer(case):
    details = {"lpg": {"throughput_m3": 400}}
    made = case.api.post(f"{case.url}sources/", name="Pomp", type="lpg_station", x=X, y=Y, details=details)
    source = f"{case.url}sources/{made['id']}/"
    url, events = f"{source}methods/lpg/", case.project.history.count()
    for given, field in [
        ({"station": {"coating": True}, "reservoir_is_far": False}, "input.station.parking"),
        ({"station": {"parking": "other"}}, "input.reservoir_is_far"),
    ]:
        assert case.api.error("PATCH", url, {"input": given}) == (400, "invalid", field)
    answered = {"reservoir_is_far": False, "station": {"parking": "other"}}
    for given, field in [
        ({"station": {"parking": "roof"}}, "input.station.parking"),
        ({"station": {"parking": "other", "throughput_m3": "400"}}, "input.station.throughput_m3"),
        ({"station": {"parking": "other", "building_m": 5, "absent": ["building"]}}, "input"),
        ({"station": {"parking": "other", "situation_reason": "A"}}, "input.station.situation_reason"),
        ({"changes": {"plan": {"situation_reason": "a\0"}}}, "input.changes.plan.situation_reason"),
        ({"changes": {"plan": {"fire_situation": 6}}}, "input.changes.plan"),  # This needs a reason.
        ({"changes": {"99": {}}}, "input.changes.99"),
        ({"periods": [{"name": "Dag", "percent": 101}]}, "input.periods.0.percent"),
        ({"periods": [{"name": "Dag", "percent": 50, "counts_as": "day"}]}, "input.periods.0"),
        ({"map": {"objects": []}}, "input.map"),
        ({"nonsense": 1}, "input.nonsense"),
    ]:
        assert case.api.error("PATCH", url, {"input": answered | given}) == (400, "invalid", field), given
    assert case.api.error("PATCH", url, b'{"input": {"a": ' + b"[" * 500 + b"]" * 500 + b"}}")[0] == 400
    assert case.api.error("GET", f"{source}methods/hand-method/")[0] == 404
    assert case.project.history.count() == events

    station = {"parking": "other", "absent": None}
    study = case.api.patch(url, input=answered | {"station": station, "changes": {"plan": {"throughput_m3": 900}}})
    assert (study["follows_source"], study["input"]["station"]["absent"]) == (False, [])
    assert case.api.get(source)["standard"] == "lpg_medium"
    assert case.api.patch(url, input={"changes": {"plan": None}})["input"]["changes"] == {}


def test_events_replace_a_typed_curve_only_when_asked_and_give_the_room_to_build(case):
    plant = case.source(name="Fabriek", type="establishment", x=X, y=Y)
    case.curve(plant, case.baseline, world.BASELINE)
    case.curve(plant, case.plan, world.PLAN)
    case.building(Point(X + 50, Y), "office", day=20, night=20)
    url = f"{case.url}sources/{plant.pk}/methods/spatial/"
    study = case.api.patch(url, input={"events": [BLAST]})
    assert (study["input"]["events"][0]["table"], study["is_counted"]) == (BLAST["table"], False)
    world.run_jobs()
    case.state(plant, "Weiland.")
    assert case.api.post(f"{url}use/")["is_counted"]
    # All 20 die once in a million years, against an orientation value of 10⁻³ / 20².
    assert case.api.get(f"{url}result/")["curve"]["figures"]["max_ratio"] == pytest.approx(0.4)
    options = {"pattern": "always", "against": "orientation_value", "situation_id": case.plan.pk}
    assert case.api.post(f"{case.url}maps/room/", **options)["is_open"]
    world.run_jobs()
    features = json.loads(case.api.send("GET", f"{case.url}maps/results/geojson/").content)["features"]
    assert {row["properties"]["layer"] for row in features} == {"pr_contours", "shares", "room"}
