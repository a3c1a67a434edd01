"""A project goes from its start to its report through the API alone."""

import hashlib
from io import BytesIO

import pytest
from pypdf import PdfReader

from tests import world
from tests.grisk.api.caller import Caller, feature

NAME = '=1+1 <script> #read("x") 🚒'


def close(value):
    return pytest.approx(value, rel=1e-9, abs=0)


def test_from_a_new_project_to_the_finalised_report(users):
    planner, fire, administrator = (Caller(user) for user in (users.planner, users.fire, users.administrator))
    assert planner.get("me/")["memberships"][0]["is_planner"]
    breda = next(town["code"] for town in planner.all("municipalities/") if town["name"] == "Breda")
    made = planner.post("projects/", name=NAME, decision="plan", municipality_code=breda)
    assert (made["name"], made["stage"], made["regime"]) == (NAME, "draft", "omgevingswet")
    project = f"projects/{made['id']}/"
    reader = next(user["id"] for user in planner.all(f"{project}colleagues/") if user["name"] == "Reader")
    planner.post(f"{project}participants/", user_id=reader, right="read")
    baseline, plan = (situation["id"] for situation in planner.all(f"{project}situations/"))

    plant = planner.post(f"{project}sources/", name="Fabriek", type="establishment", pr_6=40, x=112_000, y=400_000)
    source = plant["id"]
    curves, advice = f"{project}sources/{source}/curves/", f"{project}advice/{source}/"
    planner.patch(f"{curves}{baseline}/", points=world.BASELINE)
    figures = planner.patch(f"{curves}{plan}/", points=world.PLAN)["figures"]
    assert (figures["max_ratio"], figures["max_ratio_n"]) == (close(4.4e-7 * 50**2 / 1e-3), 50)
    office = feature(112_300, use="office", given_day=80, given_night=0, situation_ids=[plan])
    assert planner.post(f"{project}population/", **office)["properties"]["day"] == 80

    assert fire.all("projects/") == []
    assert planner.error("POST", f"{advice}ask/") == (409, "refused", None)
    planner.patch(advice, scenario_types=["bleve"])
    planner.post(f"{advice}ask/")
    assert fire.post(f"{advice}send-back/", reason="Welke school?")["state"] == "sent_back"
    assert planner.get(advice)["reply"] == "Welke school?"
    planner.post(f"{advice}ask/")

    assert [score_class["value"] for score_class in fire.get(f"{advice}classes/")["z"]] == [0, 0.2, 0.5, 1]
    reasons = {f"{factor}_reason": "Fictief" for factor in ("z", "b", "ic", "bc")}
    fire.patch(f"{advice}scores/bleve/", z_class=0, b_class=1, ic_class=2, bc_class=1, one_route=False, **reasons)
    stale = fire.get(f"{advice}signing/")["seen"]
    assert fire.patch(f"{advice}scores/bleve/", z_class=2)["values"] == {"z": 0.5, "b": 0.3, "ic": 1, "bc": 0.2}
    assert fire.error("POST", f"{advice}sign/", {"seen": stale}) == (409, "refused", None)
    assert planner.error("GET", f"{project}threshold/") == (409, "not_signed", None)
    fire.post(f"{advice}sign/", seen=fire.get(f"{advice}signing/")["seen"])
    assert fire.post(f"{advice}revise/")["signature"] is None
    signed = fire.post(f"{advice}sign/", seen=fire.get(f"{advice}signing/")["seen"], advice="Fictief advies.")
    assert (signed["state"], signed["signature"]["signed_by"]) == ("signed", "Fire")

    voided = planner.patch(f"{project}sources/{source}/", pr_6=41) and planner.get(advice)
    assert (voided["state"], voided["changes_since_signing"][0]["after"]) == ("voided", "41 m")
    planner.patch(f"{project}sources/{source}/", pr_6=40)

    def trials(situation):
        of_source = planner.get(f"{project}threshold/")["sources"][0]["trials"]
        return [trial for trial in of_source if trial["situation_id"] == situation]

    # The scores add up to 2, so the threshold is 10⁻⁴ / N². With these weights they add up to 2.25.
    assert trials(plan)[0]["max_ratio"] == close(4.4e-7 * 50**2 / 1e-4)
    administrator.patch(f"regions/{world.REGION}/", weight_z=0.5, weight_ic=1.5, discount_percent=2)
    assert trials(plan)[0]["threshold_at_10"] == close(10 ** (-5 + 2.25 / 2) / 100)

    mkba = f"{project}mkba/"
    assert planner.patch(f"{mkba}decision/", choice="make", reason="Geadviseerd.")["advised"]
    settings = planner.patch(f"{mkba}settings/", horizon_years=10, response_way="none", damage_way="none")
    assert settings["discount_percent"] == 2
    safer = planner.post(f"{project}situations/", name="Veiliger")["id"]
    assert planner.patch(f"{curves}{safer}/", origin="scaled", f_factor=0.5)["figures"]["max_ratio"] == close(0.55)
    wall = planner.post(f"{mkba}measures/", name="Muur", investment=1_200_000, annual=10_000)
    assert wall["source_ids"] == [source]
    planner.patch(f"{mkba}effects/{safer}/", measure_ids=[wall["id"]])
    planner.patch(f"{mkba}proposed-scores/{safer}/{source}/bleve/", b_class=2)
    assert [(trial["proposed"], trial["values"]["b"]) for trial in trials(safer)] == [(False, 0.3), (True, 1)]
    outcome = planner.get(f"{mkba}result/")["situations"][2]
    assert (outcome["situation_id"], outcome["balance"]) == (safer, close(-1.2e6 - 1e4 * (1 - 1.02**-10) / 0.02))

    draft = planner.get(f"{project}draft/")
    assert "Write your conclusion." in draft["missing"]
    planner.patch(
        f"{project}justification/", chosen_situation_id=safer, reasoning="Afweging.", conclusion="Verantwoord."
    )
    still_open = [item["topic"] for item in planner.all(f"{project}checklist/") if item["state"] == "open"]
    answered = [planner.patch(f"{project}checklist/{topic}/", answer="Fictief.")["state"] for topic in still_open]
    assert set(answered) == {"answered"}
    assert planner.patch(f"{project}report-settings/", left_out=["methods"])["edition"] == "full"
    assert planner.error("POST", f"{project}reports/", {"seen": draft["seen"]}) == (409, "refused", None)
    report = planner.post(f"{project}reports/", seen=planner.get(f"{project}draft/")["seen"])
    assert {file["format"] for file in report["files"]} == {"pdf", "docx", "xlsx"}
    for file in report["files"]:
        content = fire.send("GET", f"{project}reports/1/files/{file['edition']}/{file['format']}/").content
        assert hashlib.sha256(content).hexdigest() == file["sha256"]
    pages = PdfReader(BytesIO(planner.send("GET", f"{project}reports/1/files/full/pdf/").content)).pages
    assert "Verantwoord." in " ".join(page.extract_text() for page in pages)
    assert planner.all(f"{project}history/")[0]["title"] == "Report finalised: version 1"
    (level,) = fire.all(f"monitoring/sources/{source}/")
    assert (level["report_number"], level["ratio"], level["baseline_ratio"]) == (1, close(0.55), close(0.4))

    assert planner.post(f"{project}archive/")["stage"] == "final"
    assert (planner.all("projects/?archived=false"), len(planner.all("projects/?search=fabriek+breda"))) == ([], 1)
    assert planner.error("PATCH", project, {"name": "Anders"}) == (403, "forbidden", None)
    assert not planner.post(f"{project}restore/")["archived"]
    assert planner.error("DELETE", project) == (409, "refused", None)
