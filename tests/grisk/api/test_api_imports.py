"""Files, registers and jobs through the API. All data is fictional."""

import json

import pytest
from shapely import Point, box

from projects.dossiers.models import Project
from projects.jobs import readings
from projects.regions import public_maps
from projects.surroundings import downloads
from tests import registers, world
from tests.files import geojson, written
from tests.grisk.api.caller import Caller
from tests.projects.surroundings.test_imev import station
from tests.registers import X, Y

HOMES = f"x;y;woningen\n{X};{Y};10\n{X + 10};{Y};20\n{X + 20};{Y};30\n"


class Importing(Caller):
    def __init__(self, users):
        super().__init__(users.planner)
        self.project = world.bare(users).project
        self.url = f"projects/{self.project.pk}/"

    def upload(self, content, name="fictief.csv"):
        response = self.send(
            "POST", f"{self.url}uploads/?name={name}", content if type(content) is bytes else content.encode()
        )
        return f"{self.url}uploads/{response.json()['id']}/"

    def store(self, upload, values=None, **given):
        seen = self.post(f"{upload}check/", **given)["seen"]
        return self.post(f"{upload}store/", **given, seen=seen, values=values or {})

    def finish(self, job):
        world.run_jobs()
        return self.get(f"{self.url}jobs/{job['id']}/")


@pytest.fixture
def api(users):
    return Importing(users)


def test_population_is_shown_first_and_then_stored_by_a_job(api):
    upload = api.upload(HOMES)
    check = api.post(f"{upload}check/", kind="population")
    totals = next(table for table in check["tables"] if table["caption"] == "Totals of the whole file")
    assert (check["problem"], totals["rows"][0][1], check["findings"][0]["text"]) == ("", "3", "It holds 3 objects.")
    defaults = {field["name"]: field["default"] for field in check["asked"]}
    assert (defaults["situations"], defaults["origin"]) == (["baseline", "plan"], "fictief.csv")

    job = api.store(upload, {"situations": ["plan"], "origin_date": "2026-01-31"}, kind="population")["job"]
    assert (job["is_open"], api.project.population.count()) == (True, 0)
    assert api.finish(job)["state"] == "done"
    stored = api.project.population.order_by("dwellings")
    assert [(item.dwellings, str(item.origin_date)) for item in stored] == [(n, "2026-01-31") for n in (10, 20, 30)]
    situations = {situation["kind"]: situation["id"] for situation in api.all(f"{api.url}situations/")}
    assert api.get(f"{api.url}population/")["features"][0]["properties"]["situation_ids"] == [situations["plan"]]
    assert api.error("POST", f"{upload}check/", {"kind": "population"})[0] == 404


def test_a_slip_is_refused_with_its_field_and_stores_nothing(api):
    upload, kind = api.upload(HOMES), {"kind": "population"}
    check = api.post(f"{upload}check/", **kind)
    key = check["questions"][0]["key"]
    for slip, field in [
        ({"answers": {key: "no such option"}}, f"answers.{key}"),
        ({"answers": {"unasked": "x"}}, "answers.unasked"),
        ({"answers": {"\0": "x"}}, "answers"),
        ({"source_id": 1}, "source_id"),
        ({"kind": "curves"}, "source_id"),
        ({"values": {"is_complete": "no"}}, "values.is_complete"),
        ({"values": {"reach": "1.200"}}, "values.reach"),
        ({"values": {"situations": ["later"]}}, "values.situations"),
        ({"values": {"origin": ""}}, "values.origin"),
        ({"values": {"target": "plan"}}, "values.target"),
    ]:
        assert api.error("POST", f"{upload}store/", kind | {"seen": check["seen"]} | slip) == (400, "invalid", field)
    assert api.error("POST", f"{upload}store/", kind | {"seen": check["seen"], "for_plan": True})[0] == 409
    assert not api.project.jobs.exists()


def test_a_body_must_be_one_whole_named_file_within_the_limit(api):
    url = f"{api.url}uploads/"
    assert api.error("POST", url, b"x") == api.error("POST", f"{url}?name=%00", b"x") == (400, "invalid", "name")
    assert "empty" in api.send("POST", f"{url}?name=a").json()["error"]["message"]
    assert "150 MB" in api.send("POST", f"{url}?name=a", b"x", CONTENT_LENGTH="150000001").json()["error"]["message"]
    assert api.client.post(f"/api/v1/{url}?name=a", {"file": "x"}).status_code == 400
    assert not api.project.uploads.exists()
    assert api.send("POST", f"{url}?name=a", b"x" * 3_000_000).status_code == 201  # JSON has a lower limit.


def test_a_long_file_is_read_whole_before_it_can_be_stored(api, monkeypatch):
    monkeypatch.setattr(readings, "FIRST_ROWS", 2)
    upload = api.upload(HOMES)
    first = api.post(f"{upload}check/", kind="population")
    assert (first["seen"], first["findings"], api.finish(first["job"])["state"]) == (None, [], "done")
    api.finish(api.store(upload, kind="population")["job"])
    assert api.project.population.count() == 3


def test_an_incomplete_download_keeps_its_caveat(api):
    upload = api.upload(geojson([(Point(X, Y), {"woningen": 4})], numberMatched=740), "deel.geojson")
    check = api.post(f"{upload}check/", kind="population")
    assert check["incomplete"] == {"held": 1, "total": 740}
    assert "is_complete" not in [field["name"] for field in check["asked"]]
    api.finish(api.store(upload, kind="population")["job"])
    assert [download.origin for download in downloads.still_open(api.project)] == ["deel.geojson"]


def test_a_cancelled_import_stores_nothing_until_it_is_tried_again(api):
    upload = api.upload(geojson([(box(X, Y, X + 20, Y + 30), {})]))
    job = api.store(upload, kind="shapes", for_plan=True)["job"]
    api.post(f"{api.url}jobs/{job['id']}/cancel/")
    assert (api.finish(job)["state"], api.project.areas.count()) == ("cancelled", 0)
    assert api.finish(api.post(f"{api.url}jobs/{job['id']}/retry/"))["notes"][0] == "Shapes stored: 1 of 1."
    assert [(area.kind, area.geometry.area) for area in api.project.areas.all()] == [("plan", 600)]
    assert [job["state"] for job in api.all(f"{api.url}jobs/")] == ["done", "cancelled"]


def test_an_open_question_must_be_answered_first(api):
    layers = {name: [(box(X, Y, X + side, Y + side), {"naam": name})] for name, side in (("een", 10), ("twee", 20))}
    upload, given = api.upload(written("fictief.gpkg", layers)["fictief.gpkg"]), {"kind": "shapes", "for_plan": True}
    check = api.post(f"{upload}check/", **given)
    assert [question["key"] for question in check["questions"] if question["value"] is None] == ["layer"]
    assert (check["seen"], api.error("POST", f"{upload}store/", given | {"seen": ""})[0]) == (None, 409)
    api.finish(api.store(upload, **given, answers={"layer": "twee"})["job"])
    assert api.project.areas.get().geometry.area == 400


def test_curves_are_stored_at_once_with_a_corrected_guess(api):
    source = api.post(f"{api.url}sources/", name="Fictief", type="establishment")["id"]
    upload, given = api.upload("N;F\n10;2e-6\n100;2e-7\n"), {"kind": "curves", "source_id": source}
    api.store(upload, {"situation_plan": 0, "tool": "Fictief 1"}, **given, answers={"shape": "steps"})
    (curve,) = api.all(f"{api.url}sources/{source}/curves/")
    assert (curve["origin"], curve["shape"], curve["points"]) == ("imported", "steps", [[10, 2e-6], [100, 2e-7]])


def test_a_source_comes_from_an_imev_file(api):
    upload = api.upload(json.dumps(station()), "fictief.json")
    result = api.store(upload, {"chosen": [0]}, kind="imev")
    assert result["job"] is None
    assert [(source.name, source.type) for source in api.project.sources.all()] == [("Café Proef", "lpg_station")]


def test_the_registers_are_asked_only_when_they_are_switched_on(api, users, settings):
    api.project.areas.create(kind="plan", shape=box(X + 100, Y - 50, X + 120, Y - 30).wkb)
    fetch, found = f"{api.url}registers/fetch/", f"{api.url}registers/sources/"
    with registers.stand_in() as server:
        settings.GRISK_PUBLIC_URLS = server.settings
        assert (api.error("POST", fetch, {"register": "rev"})[0], api.get(found)["state"]) == (409, "off")
        users.administrator.is_superuser = True
        public_maps.choose(users.administrator, True)
        assert api.error("POST", fetch, {"register": "bag", "reach": 5001}) == (400, "invalid", "reach")
        assert [api.finish(api.post(fetch, register=name))["state"] for name in ("bag", "rev")] == ["done", "done"]
    assert api.project.population.filter(use="office").get().floor_area == 3000
    search = api.get(found)
    (candidate,) = search["candidates"]
    assert (search["state"], search["notes"][-1]) == ("done", "The register may be incomplete.")
    wrong = {"chosen": [{"key": candidate["key"], "type": "rail"}]}
    assert api.error("POST", found, wrong) == (400, "invalid", "chosen.0.type")
    api.post(found, chosen=[{"key": candidate["key"]}])
    assert (api.project.sources.get().name, api.get(found)["candidates"]) == (registers.STATION, [])


def test_a_project_file_goes_out_and_comes_back(api):
    api.post(f"{api.url}sources/", name="Fictieve fabriek", type="establishment")
    content = api.send("GET", f"{api.url}export/").content
    assert (api.error("POST", "projects/import/", content[:-30])[0], Project.objects.count()) == (400, 1)
    new = api.send("POST", "projects/import/", content).json()["project_id"]
    assert new != api.project.pk
    assert [source["name"] for source in api.all(f"projects/{new}/sources/")] == ["Fictieve fabriek"]
