"""Areas, zones, exceptions and measures through the API."""

import math

import pytest
from shapely import Point, box
from shapely.geometry import shape

from tests import world
from tests.grisk.api.caller import Caller, feature, polygon

X, Y = 155_000, 463_000


@pytest.fixture
def case(users):
    case = world.bare(users)
    case.plant = case.source(name="Fabriek", type="establishment", x=X, y=Y, pr_6=40, toxic_distance=0)
    case.api, case.url = Caller(users.planner), f"projects/{case.project.pk}/"
    return case


def test_a_drawn_contour_goes_before_the_distance_and_an_unknown_zone_is_named(case):
    def zones():
        return {row["properties"]["kind"]: row["geometry"] for row in case.api.get(f"{case.url}zones/")["features"]}

    assert shape(zones()["pr_6"]).area == pytest.approx(math.pi * 40**2, rel=0.01)
    assert (zones().keys(), zones()["toxic"]) == ({"pr_6", "toxic"}, None)
    contour = polygon(box(X - 50, Y - 50, X + 50, Y + 50), kind="pr_6", source_id=case.plant.pk)
    area = f"{case.url}areas/{case.api.post(f'{case.url}areas/', **contour)['id']}/"
    assert case.api.patch(area, properties={"origin": "QRA"})["properties"]["source_id"] == case.plant.pk
    assert shape(zones()["pr_6"]).area == 100**2
    answer = case.api.get(f"{case.url}answer/")
    assert (answer["has_plan"], answer["legal"]["title"]) == (False, "That cannot be said yet.")
    plot = case.area("plan", box(X + 45, Y, X + 60, Y + 10))
    [finding] = case.api.get(f"{case.url}answer/")["findings"]
    assert (finding["touched"], finding["unknown"]) == (["pr_6"], ["fire", "explosion"])
    for body, field in [
        ({"geometry": feature()["geometry"]}, "geometry"),
        ({"properties": {"source_id": case.plant.pk + 1}}, "properties.source_id"),
        ({"properties": {"kind": "plan", "source_id": case.plant.pk}}, "properties.source_id"),
    ]:
        assert case.api.error("PATCH", area, body) == (400, "invalid", field)
    assert case.api.error("POST", f"{area}demolish/")[0] == 409
    assert case.api.error("GET", f"{case.url}answer/?situation_id={case.baseline.pk}")[2] == "situation_id"
    case.api.delete(area)
    assert [row["id"] for row in case.api.get(f"{case.url}areas/")["features"]] == [plot.pk]


def test_the_plan_demolishes_what_lies_in_its_area(case):
    shed = case.building(Point(X + 100, Y), "office", "baseline plan", day=5, night=0)
    area = case.area("plan", box(X + 90, Y - 10, X + 110, Y + 10))
    case.api.post(f"{case.url}areas/{area.pk}/demolish/")
    assert case.api.get(f"{case.url}population/{shed.pk}/")["properties"]["situation_ids"] == [case.baseline.pk]


def test_an_exception_is_taken_only_where_its_conditions_are_met(case):
    home = case.building(Point(X + 30, Y), "dwelling", dwellings=10)
    url = f"{case.url}exceptions/objects/{home.pk}/"

    def barred():
        return case.api.get(f"{case.url}answer/")["findings"][0]["barred_object_ids"]

    [listed] = case.api.all(f"{case.url}exceptions/")
    assert (listed["object_id"], listed["options"], barred()) == (home.pk, ["tied"], [home.pk])
    assert case.api.error("PATCH", url, {"ground": "closed_tunnel"}) == (400, "invalid", "ground")
    assert case.api.patch(url, ground="tied")["holds"] and barred() == []
    case.api.patch(f"{case.url}population/{home.pk}/", properties={"vulnerability": "very"})
    assert (case.api.get(url)["holds"], barred()) == (False, [home.pk])
    assert case.api.patch(url, ground=None)["ground"] is None
    of_plant = f"{case.url}exceptions/sources/{case.plant.pk}/"
    assert case.api.error("PATCH", of_plant, {"ground": "listed"}) == (400, "invalid", "ground")
    case.area("risk_area", box(X - 50, Y - 50, X + 50, Y + 50))
    assert case.api.patch(of_plant, ground="listed")["holds"]


def test_a_measure_keeps_the_rules_of_its_form(case):
    details = {"lpg": {"throughput_m3": 900}}
    case.api.post(f"{case.url}sources/", name="Pomp", type="lpg_station", x=X, y=Y + 500, details=details)
    url = f"{case.url}measures/limit-throughput/"
    assert case.api.get(url)["effects"] == []  # The station has no verdict.
    for body, field in [({"amount": 900.5}, "amount"), ({"is_taken": False}, "reason"), ({"reason": "A"}, "reason")]:
        assert case.api.error("PATCH", url, body) == (400, "invalid", field)
    assert case.api.error("PATCH", f"{case.url}measures/escape-routes/", {"amount": 1})[2] == "amount"
    assert case.api.error("GET", f"{case.url}measures/nonsense/")[0] == 404
    hours = case.api.patch(f"{case.url}measures/delivery-hours/", amount=2)
    assert (hours["is_taken"], hours["amount_in_words"]) == (None, "only at night")
    assert case.api.patch(url, is_taken=True, amount=499.5)["amount"] == 499.5
    assert case.api.patch(url, is_taken=False, reason="Te duur.")["reason"] == "Te duur."
    assert case.api.patch(url, is_taken=None)["is_taken"] is None
    assert len(case.api.all(f"{case.url}situations/")) == 2
