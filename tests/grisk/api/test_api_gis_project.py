"""A GIS department does a project without a QRA, by a railway and an LPG station, through the API alone."""

import hashlib
from io import BytesIO

import pytest
import shapely
from pypdf import PdfReader
from shapely import box
from shapely.geometry import shape

from projects.common.files import gdal
from tests import world
from tests.grisk.api.caller import Caller, feature, polygon

X, Y = 155_000, 463_000
PLOT = box(X - 20, Y + 80, X + 20, Y + 120)  # It lies 80 m from the railway, and 100 m from the fill point.
TRACK = {"type": "LineString", "coordinates": [[X - 1300, Y], [X + 1300, Y]]}


def test_from_the_plan_area_to_the_motivation(users):
    planner, fire = Caller(users.planner), Caller(users.fire)
    made = planner.post("projects/", name="Fictief plan", decision="plan", municipality_code=world.BREDA)
    project = f"projects/{made['id']}/"
    baseline, plan = (situation["id"] for situation in planner.all(f"{project}situations/"))

    def verdicts():
        world.run_jobs()
        assert not any(job["is_open"] for job in planner.all(f"{project}jobs/"))
        return [row["verdict"] for row in planner.all(f"{project}verdicts/")]

    # The plan and the sources.
    planner.post(f"{project}areas/", **polygon(PLOT, kind="plan", name="Kavel"))
    planner.post(f"{project}population/", **polygon(PLOT, use="dwelling", dwellings=100, situation_ids=[plan]))
    model = {"amounts": {"A": 4000, "C3": 1000}}
    rail = planner.post(f"{project}sources/", name="Spoor", type="rail", geometry=TRACK, details={"model": model})["id"]
    details = {"lpg": {"throughput_m3": 1000}}
    made = planner.post(f"{project}sources/", name="Pomp", type="lpg_station", x=X + 120, y=Y + 100, details=details)
    station = made["id"]
    assert made["standard"] == "lpg_large"
    steps, on_map = f"{project}sources/{station}/methods/lpg/", f"{project}sources/{rail}/methods/spatial/"
    planner.patch(
        steps,
        input={
            "reservoir_is_far": False,
            "station": {"parking": "isolated", "fire_situation": 6, "situation_reason": "Fictief."},
        },
    )

    # Nobody is loaded yet, and that does not read as nobody there.
    assert [verdict["blocked"] for verdict in verdicts()] == [True, True]
    assert planner.get(f"{steps}result/")["curve"] is None
    gaps = [row["properties"] for row in planner.get(f"{project}population/coverage/")["features"]]
    assert {(gap["state"], gap["source_id"]) for gap in gaps} == {("missing", rail), ("missing", station)}
    homes = [feature(X + x, Y + y, use="dwelling", dwellings=2) for x in (-300, 300) for y in (-300, 300)]
    batch = {"type": "FeatureCollection", "origin": "Fictief", "situation_ids": [baseline, plan], "is_complete": True}
    planner.post(f"{project}population/batches/", features=homes, **batch)
    planner.post(f"{project}population/estimates/", density=5)
    coverage = planner.get(f"{project}population/coverage/")["features"]
    assert [row["properties"]["state"] for row in coverage] == ["loaded", "estimated"]
    assert shape(coverage[0]["geometry"]).area == 600**2
    assert planner.post(f"{on_map}run/")["job"]["is_open"] and planner.get(on_map)["is_pending"]
    assert [verdict["blocked"] for verdict in verdicts()] == [False, False]
    assert planner.post(f"{on_map}run/")["job"] is None

    # The answer.
    answer = planner.get(f"{project}answer/")
    found = {row["source_id"]: row for row in answer["findings"]}
    assert (found[rail]["distance"], found[station]["distance"]) == (80, 100)
    assert all("explosion" in row["touched"] and "pr_6" not in row["touched"] for row in found.values())
    assert answer["asks"] and not answer["legal"]["blocked"]
    result = planner.get(f"{on_map}result/")
    curve = planner.get(f"{project}sources/{rail}/curves/{plan}/")
    assert result["is_counted"] and result["curve"]["figures"]["pll"] == pytest.approx(curve["figures"]["pll"])
    assert "source_model" in [caveat["kind"] for caveat in result["verdict"]["caveats"]]

    # Only the plan's people are within the station's reach. Half of them halves each N, which quarters F·N².
    assert "limit-density" in [row["key"] for row in planner.all(f"{project}measures/") if row["is_offered"]]
    measure = planner.patch(f"{project}measures/limit-density/", is_taken=True, amount=50)
    effect = next(effect for effect in measure["effects"] if effect["source_id"] == station)
    assert effect["after"] == pytest.approx(effect["before"] / 4, rel=0.02) and effect["before"] > 0
    verdicts()
    with_measure = planner.get(f"{steps}result/?situation_id={measure['situation_id']}")["curve"]
    assert with_measure["figures"]["max_ratio"] == pytest.approx(effect["after"])

    # The advice.
    reasons = {f"{factor}_reason": "Fictief" for factor in ("z", "b", "ic", "bc")}
    for source in (rail, station):
        advice = f"{project}advice/{source}/"
        planner.patch(advice, scenario_types=["bleve"])
        assert [row["key"] for row in planner.post(f"{advice}ask/")["measures"]] == ["limit-density"]
        fire.patch(f"{advice}scores/bleve/", z_class=2, b_class=1, ic_class=2, bc_class=1, one_route=False, **reasons)
        seen = fire.get(f"{advice}signing/")["seen"]
        fire.post(
            f"{advice}sign/", seen=seen, advice="Fictief advies.", outcome="conditions", measures=["escape-routes"]
        )

    # The choices and the report.
    planner.patch(f"{project}mkba/decision/", choice="leave", reason="Fictieve reden.")
    planner.patch(f"{project}advised-measures/escape-routes/", is_taken=True)
    designated = planner.patch(f"{project}voorschriftengebieden/explosion/", extent="whole")
    assert shape(designated["geometry"]).equals(PLOT)
    words = {"reasoning": "Afweging.", "conclusion": "Fictieve conclusie.", "uses_drafts": True}
    planner.patch(f"{project}justification/", chosen_situation_id=measure["situation_id"], **words)
    for item in planner.all(f"{project}checklist/"):
        if item["state"] == "open":
            planner.patch(f"{project}checklist/{item['topic']}/", answer="Fictief.")
    planner.patch(f"{project}report-settings/", left_out=["studies", "curves", "methods"])
    draft = planner.get(f"{project}draft/")
    assert (draft["missing"], draft["to_choose"]) == ([], [])
    report = planner.post(f"{project}reports/", seen=draft["seen"])
    content = planner.send("GET", f"{project}reports/1/files/motivation/pdf/").content
    assert hashlib.sha256(content).hexdigest() in [file["sha256"] for file in report["files"]]
    text = " ".join(" ".join(page.extract_text() for page in PdfReader(BytesIO(content)).pages).split())
    assert all(words in text for words in ("Spoor", "Pomp", "50% of the plan", "Fictieve conclusie."))

    def layer(route, name):
        package = planner.send("GET", f"{project}maps/{route}/gpkg/").content
        return gdal.library().raw.read(package, layer=name)

    assert shapely.from_wkb(layer("voorschriftengebieden", "explosievoorschriftengebied")[2][0]).equals(PLOT)
    assert shapely.from_wkb(layer("results", "worst_kilometre")[2][0]).length == pytest.approx(1000)
    assert set(layer("results", "left_out")[3][0]) == {"Pomp"}
