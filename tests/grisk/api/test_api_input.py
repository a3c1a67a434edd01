"""What goes in arrives exactly, or is refused with its field and in the one format."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from projects.dossiers import actions as dossiers
from tests import world
from tests.grisk.api.caller import Caller, feature


@pytest.fixture
def case(users):
    case = world.with_curves(users)
    case.api, case.url = Caller(users.planner), f"projects/{case.project.pk}/"
    case.plant_url = f"{case.url}sources/{case.plant.pk}/"
    return case


@pytest.mark.parametrize("language", ["nl", "en"])
def test_numbers_arrive_exactly_and_stay_so(users, case, language):
    world.signed(case)
    api = Caller(users.planner, language)
    amounts = {"investment": 1.234, "annual": 1234.567, "residual_percent": 0.1 + 0.2}
    measure = api.post(f"{case.url}mkba/measures/", name="Muur", **amounts)
    assert api.patch(f"{case.url}mkba/measures/{measure['id']}/", name="Wal").items() >= amounts.items()
    assert api.send("PATCH", case.plant_url, b'{"pr_6": 1.200}').json()["pr_6"] == 1.2
    points = [[1.201, 1e-5 / 3], [1201, 1e-9]]
    api.patch(f"{case.plant_url}curves/{case.plan.pk}/", points=points)
    assert api.patch(f"{case.plant_url}curves/{case.plan.pk}/", basis="QRA")["points"] == points
    line = {"type": "LineString", "coordinates": [[112_000.123456789, 400_000 + 1 / 3], [112_500, 400_100]]}
    rail = api.post(f"{case.url}sources/", name="Spoor", type="rail", geometry=line)
    assert api.patch(f"{case.url}sources/{rail['id']}/", name="Lijn")["geometry"] == line


def test_bad_input_names_its_field_and_saves_nothing(case):
    curve, safer = f"{case.plant_url}curves/{case.plan.pk}/", case.alternative("Veiliger")
    events = case.project.history.count()
    for url, body, field in [
        (case.plant_url, {"pr_6": "1.200"}, "pr_6"),
        (case.plant_url, {"pr_6": True}, "pr_6"),
        (case.plant_url, b'{"pr_6": NaN}', "pr_6"),
        (case.plant_url, b'{"pr_6": 1' + b"0" * 5000 + b"}", "pr_6"),
        (case.plant_url, {"pr_7": 39}, "pr_7"),  # This is nearer than the stored 10⁻⁶ contour.
        (case.plant_url, {"pr6": 50}, "pr6"),
        (case.plant_url, {"id": 1}, "id"),
        (case.plant_url, {"name": "a\0b"}, "name"),
        (case.plant_url, {"name": "\ud800"}, "name"),
        (case.plant_url, {"\ud800": 1}, "?"),
        (case.plant_url, {"name": None}, "name"),
        (case.plant_url, {"description": "x" * 20_001}, "description"),
        (case.plant_url, {"orientation": "transport"}, "orientation"),  # Only the type "other" takes this.
        (case.plant_url, {"geometry": {"type": "Point", "coordinates": [1e7, 0]}}, "geometry"),
        (case.plant_url, {"geometry": feature()["geometry"], "x": 112_001, "y": 400_000}, "geometry"),
        (case.plant_url, b'{"name": "a", "name": "b"}', "name"),
        (case.plant_url, b"{", None),
        (case.plant_url, b"[]", None),
        (case.plant_url, b"[" * 100_000, None),
        (case.plant_url, b"{}".ljust(2_000_001), None),
        (f"{case.plant_url}?pr_6=1", {}, "pr_6"),
        (curve, {"points": [[10, 1e-6], [100, 1e-5]]}, "points.1"),
        (curve, {"points": [[10, 1e-6], [100, "1e-7"]]}, "points.1.1"),
        (curve, {"points": [[10]]}, "points.0"),
        (curve, {"points": []}, "points"),
        (curve, {"f_factor": 0.5}, "f_factor"),
        (f"{case.plant_url}curves/{safer.pk}/", {"points": world.PLAN}, "points"),  # It still follows the plan.
        (f"{case.url}situations/{case.plan.pk}/", {"name": "Anders"}, "name"),
        (case.url, {"municipality_code": world.AMSTERDAM}, "municipality_code"),
    ]:
        assert case.api.error("PATCH", url, body) == (400, "invalid", field), str(body)[:80]
    assert case.project.history.count() == events


def test_several_faults_are_listed_in_the_language_asked(users, case):
    error = Caller(users.planner, "nl").send("PATCH", case.plant_url, {"name": "", "pr_6": -1}).json()["error"]
    assert [detail["field"] for detail in error["details"]] == ["name", "pr_6"]
    assert error["message"] == "name: Dit veld is verplicht."


def test_what_is_no_route_gets_the_same_format(case):
    for url in ("nothing/", "projects", f"projects/{10**30}/", f"projects/{'9' * 5000}/", "regions/%00/", "a%0Ab/"):
        assert case.api.error("GET", url) == (404, "not_found", None)
    assert case.api.error("DELETE", f"{case.url}sources/{10**30}/") == (404, "not_found", None)
    for method in ("PUT", "OPTIONS"):
        assert case.api.error(method, case.url) == (405, "method_not_allowed", None)
    assert case.api.error("GET", "projects/?" + "a&" * 20_000) == (400, "invalid", None)
    assert case.api.send("GET", "me/", headers={"Accept": "text/html"}).json()["name"] == "Planner"


def test_a_fault_in_grisk_gets_the_same_format_and_tells_nothing(case, monkeypatch):
    monkeypatch.setattr(dossiers, "save_project", lambda *args: {}["secret"])
    case.api.client.raise_request_exception = False
    response = case.api.send("PATCH", case.url, {})
    assert (response.status_code, response.json()["error"]["code"]) == (500, "server_error")
    assert b"secret" not in response.content


def test_if_match_keeps_a_caller_from_overwriting_another(case):
    known = {"If-Match": case.api.send("GET", case.plant_url)["ETag"]}
    changed = case.api.send("PATCH", case.plant_url, {"pr_6": 50}, headers=known)
    assert (changed.status_code, changed["ETag"]) == (200, case.api.send("GET", case.plant_url)["ETag"])
    for method in ("PATCH", "DELETE"):
        assert case.api.error(method, case.plant_url, {"pr_6": 60}, headers=known) == (412, "changed", None)
    assert case.api.get(case.plant_url)["pr_6"] == 50


def _batch(case, features):
    return {"type": "FeatureCollection", "origin": "Fictief", "situation_ids": [case.plan.pk], "features": features}


def test_a_batch_is_all_or_nothing_and_counts_once(case):
    url, houses = f"{case.url}population/", [feature(x, use="dwelling", dwellings=10) for x in range(112_000, 112_005)]
    bad = _batch(case, [*houses, feature(use="office", given_day=5)])
    assert case.api.error("POST", f"{url}batches/", bad)[2] == "features.5.properties.given_night"
    assert case.api.error("POST", f"{url}batches/", _batch(case, houses) | {"situation_ids": [0]})[2] == "situation_ids"
    assert case.api.error("POST", f"{url}batches/", _batch(case, houses * 201))[2] == "features"
    assert case.api.get(url)["count"] == 0

    made = case.api.post(f"{url}batches/", **_batch(case, houses))
    assert case.api.error("POST", f"{url}batches/", _batch(case, houses)) == (409, "refused", None)
    first = case.api.get(f"{url}?page_size=3")
    second = case.api.get(first["next"])
    stored = first["features"] + second["features"]
    assert [house["geometry"] for house in stored] == [house["geometry"] for house in houses]
    assert second["next"] is None
    # A dwelling has 2.4 persons, half of them at home by day.
    expected = {"day": 12, "night": 24, "given_day": None, "situation_ids": [case.plan.pk], "batch_id": made["id"]}
    assert stored[0]["properties"].items() >= expected.items()
    changed = case.api.patch(f"{url}{stored[0]['id']}/", properties={"dwellings": 5, "self_reliant": False})
    assert (changed["properties"]["night"], changed["properties"]["self_reliant"]) == (12, False)
    case.api.delete(f"{url}batches/{made['id']}/")
    assert case.api.get(url)["count"] == 0
    for query in ("page=0", "page=x", "page_size=1001"):
        assert case.api.error("GET", f"{url}?{query}") == (400, "invalid", query.split("=")[0])


def test_the_queries_of_a_list_do_not_grow_with_it(users, case):
    def counts():
        query_counts = []
        for url in ("projects/", *(case.url + part for part in ("sources/", "advice/", "population/", "history/"))):
            with CaptureQueriesContext(connection) as queries:
                case.api.get(url)
            query_counts.append(len(queries))
        return query_counts

    def grow(number):
        world.bare(users)
        case.ask(case.source(name=f"Bron {number}", type="road", no_curve_reason="Ver."), ["bleve"])
        case.api.post(f"{case.url}population/", **feature(use="dwelling", dwellings=1, situation_ids=[case.plan.pk]))

    grow(0)
    few = counts()
    grow(1), grow(2)
    assert counts() == few


def test_region_classes_and_reference_values_keep_the_rules_of_the_pages(users, case):
    world.signed(case)
    api, url = Caller(users.administrator), f"regions/{world.REGION}/"
    assert api.error("PATCH", url, {"weight_z": 2}) == (400, "invalid", "weight_z")
    assert api.error("PATCH", f"{url}classes/z/", {"classes": [{}, {"value": 0.6}, {}, {}]})[2] == "classes.2.value"
    changed = api.patch(f"{url}classes/z/", classes=[{}, {}, {"value": 0.6, "wording": "Eigen"}, {}], confirmed=True)
    assert [score_class["value"] for score_class in changed["classes"]] == [0, 0.2, 0.6, 1]
    assert case.api.get(f"{case.url}advice/{case.plant.pk}/")["state"] == "voided"
    rate = f"{url}reference-values/discount_mal/"
    assert api.error("PATCH", rate, {"value": 4})[2] == "origin"
    assert api.patch(rate, value=4, origin="Fictief").items() >= {"value": 4, "confirmed": False}.items()
