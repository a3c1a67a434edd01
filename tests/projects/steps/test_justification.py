import json

import pytest
import shapely
from shapely import Point, box

from projects.advice import actions as advice
from projects.advice.models import Signature
from projects.common.errors import Refused
from projects.common.files import gdal
from projects.measures.actions import save_choices
from projects.mkba.models import Decision
from projects.reports import actions
from projects.reports.data import ReportData
from projects.reports.models import DesignationChoice, Report
from tests import world
from tests.grisk.api.caller import Caller

X, Y = 155_000, 463_000
OWN_WORDS = {"reasoning": "Afweging.", "conclusion": "Conclusie.", "read": "on"}
LEAVE = {"mkba": "leave", "mkba_reason": "fixed"}
ADVISED = {key: {"nl": key, "en": key} for key in ("escape-routes", "risk-communication")}


def report_data(case):
    return ReportData(case.project.afresh())


@pytest.fixture
def site(users):
    """The plan lies from 100 to 150 m from the plant, so wholly in its explosion area and in no other zone."""
    case = world.bare(users)
    case.invite(users.reader, "read")
    zones = {"pr_6": 40, "fire_distance": 60, "explosion_distance": 160, "toxic_distance": 0}
    case.plant = case.source(name="Fabriek", type="establishment", x=X, y=Y, **zones)
    case.curve(case.plant, case.baseline, world.BASELINE)
    case.curve(case.plant, case.plan, world.PLAN)
    case.area("plan", box(X + 100, Y - 10, X + 150, Y + 10))
    case.building(box(X + 100, Y - 10, X + 110, Y + 10), "dwelling", day=20, night=40)
    case.choices, case.draft = case.project.url("justification"), case.project.url("justification_draft")
    return case


@pytest.fixture
def advising(monkeypatch):
    """The fire service ticks two measures as it signs."""
    save = Signature.save

    def with_measures(signature, *args, **kwargs):
        signature.measures = ADVISED
        save(signature, *args, **kwargs)

    monkeypatch.setattr(Signature, "save", with_measures)


def add_childcare(case):
    case.building(box(X + 140, Y - 10, X + 150, Y + 10), "childcare", name="Opvang", day=20, night=0)


def sign_again(case):
    advice.ask(case.planner, case.plant)
    case.sign(case.plant)


def test_nothing_of_the_threshold_shows_before_the_signature(site, planner):
    text = planner.text(site.choices)
    assert "opens when the fire service has signed" in text and "is advised" not in text
    assert (
        "fire service has signed"
        in planner.refusal(site.draft, voorschriftengebied="A.", protection="B.", **OWN_WORDS)["__all__"]
    )


def test_a_few_choices_and_two_texts_give_a_final_report(site, planner, users):
    world.signed(site)
    assert set(planner.refusal(site.choices, mkba="leave")) == {"mkba_reason", "explosion"}
    assert planner.save(site.choices, **LEAVE, explosion="whole").url == site.draft
    assert "designates that part of the plan" in world.Browser(users.reader).text(site.draft)
    assert world.Browser(users.reader).post(site.choices, LEAVE).status_code == 403
    assert set(planner.refusal(site.draft)) == set(OWN_WORDS)
    assert planner.save(site.draft, **OWN_WORDS).url == site.project.url("report")
    assert not site.project.answers.exists() and not report_data(site).checklist.open
    page = planner.get(site.project.url("report")).content.decode()
    assert page.count("data-main") == 1 and "/1/motivation.pdf" in page.partition("data-main")[2].partition(">")[0]


def test_an_mkba_that_is_not_advised_is_left_without_a_reason_until_that_is_untrue(site, planner):
    for situation in (site.baseline, site.plan):
        site.curve(site.plant, situation, [(10, 1e-9)], "steps")
    world.signed(site)
    planner.save(site.choices, explosion="whole")
    assert "No source exceeds" in Decision.objects.get().reason and not report_data(site).missing_decisions()
    road = site.source(name="Weg", type="road")
    type(road).objects.filter(pk=road.pk).update(no_curve_reason="Geen tellingen.")
    world.signed(site, type(road).objects.get(pk=road.pk))
    assert report_data(site).missing_decisions()


def test_a_reason_that_the_figures_contradict_is_not_offered(site, planner):
    world.signed(site)
    assert "mkba_reason" in planner.refusal(site.choices, mkba="leave", mkba_reason="no_rise", explosion="whole")
    assert planner.save(site.choices, mkba="make", explosion="whole").url == site.project.url("mkba_settings")


def test_a_waiver_lapses_when_a_very_vulnerable_building_comes(site, planner):
    world.signed(site)
    planner.save(site.choices, **LEAVE, explosion="waived", explosion_reason="other_measures")
    assert report_data(site).designations[0].geometry.is_empty
    add_childcare(site)
    sign_again(site)
    [area] = report_data(site).designations
    assert (area.choice, area.geometry.area) == (None, 200)
    assert "no longer fits" in planner.text(site.choices)
    assert "explosion" in planner.refusal(site.choices, explosion="waived", explosion_reason="other_measures")
    with pytest.raises(Refused, match=r"5\.14"):
        waiver = DesignationChoice(project=site.project, kind="explosion", extent="waived", reason="Te duur.")
        actions.save_designation(site.planner, waiver)
    texts = {"voorschriftengebied": "Wij zien ervan af.", **OWN_WORDS}
    assert "Choose whether to designate" in planner.refusal(site.draft, **texts)["__all__"]


def test_a_measure_that_needs_a_voorschriftengebied_does_not_go_with_a_waiver(site, planner):
    world.signed(site)
    save_choices(site.planner, site.project, {"safety-glazing": (True, "")})
    planner.save(site.choices, **LEAVE, explosion="waived", explosion_reason="other_measures")
    assert "needs the whole explosievoorschriftengebied" in planner.refusal(site.draft, **OWN_WORDS)["__all__"]


def test_a_smaller_area_holds_the_mandatory_part_and_is_exported(site, planner):
    add_childcare(site)
    world.signed(site)
    reason = {"explosion_reason": "own", "explosion_reason_text": "Verder weg helpt het weinig."}
    planner.save(site.choices, **LEAVE, explosion="smaller", explosion_distance="120", **reason)
    content = planner.get(site.project.url("designated_areas", "gpkg")).content
    meta, _ids, shapes, _fields = gdal.library().raw.read(content, layer=0)
    # It is 20 by 20 m up to the distance, less 2.8 m² for the arc, and 10 by 20 m for the childcare centre.
    assert (meta["crs"], shapely.from_wkb(shapes[0]).area) == ("EPSG:28992", pytest.approx(597.2, abs=0.3))
    [feature] = json.loads(planner.get(site.project.url("designated_areas", "geojson")).content)["features"]
    assert feature["properties"]["layer"] == "explosievoorschriftengebied"


def test_a_program_that_knows_no_choices_finalises_and_the_law_prevails(site, users, planner, advising):
    add_childcare(site)
    world.signed(site).decide("leave", "Fictief.")
    program, root = Caller(users.planner), f"projects/{site.project.pk}"
    waiver = {"extent": "waived", "reason": "Te duur."}
    assert program.error("PATCH", f"{root}/voorschriftengebieden/explosion/", waiver)[0] == 409
    program.patch(f"{root}/justification/", chosen_situation_id=site.plan.pk, reasoning="A.", conclusion="B.")
    still_open = [item["topic"] for item in program.all(f"{root}/checklist/") if item["state"] == "open"]
    assert {"medical_aid", "voorschriftengebied", "advised_measures"} <= set(still_open)
    for topic in still_open:
        assert program.patch(f"{root}/checklist/{topic}/", answer="Wij zien ervan af.")["state"] == "answered"
    draft = program.get(f"{root}/draft/")
    assert len(draft["to_choose"]) == 3
    program.post(f"{root}/reports/", seen=draft["seen"])
    text = planner.text(site.project.url("version", 1))
    assert "prevails over any other text" in text and "has recorded no decision on" in text


def test_a_program_can_make_the_choices(site, users, advising):
    world.signed(site)
    program, root = Caller(users.planner), f"projects/{site.project.pk}"
    assert program.all(f"{root}/voorschriftengebieden/")[0]["options"] == ["whole", "smaller", "waived"]
    assert (
        shapely.from_wkt(program.patch(f"{root}/voorschriftengebieden/explosion/", extent="whole")["wkt"]).area == 1000
    )
    assert program.error("PATCH", f"{root}/advised-measures/escape-routes/", {"is_taken": False})[2] == "reason"
    for measure in program.all(f"{root}/advised-measures/"):
        assert program.patch(f"{root}/advised-measures/{measure['key']}/", is_taken=True)["is_taken"]
    program.patch(f"{root}/justification/", uses_drafts=True)
    assert {item["state"] for item in program.all(f"{root}/checklist/")} == {"from_project"}


def test_each_advised_measure_is_taken_or_left_with_a_reason(site, planner, advising):
    world.scored(site).sign(site.plant, "Houd de weg vrij.", "conditions")
    choices = LEAVE | {"explosion": "whole", "measures": ["escape-routes"], "conditions": "all"}
    assert set(planner.refusal(site.choices, **choices)) == {"measures_reason"}
    planner.save(site.choices, **choices, measures_reason="cannot_secure")
    assert [(measure.is_taken, bool(measure.reason)) for measure in report_data(site).measures] == [
        (True, False),
        (False, True),
    ]
    dutch = world.Browser(site.planner, "nl").text(site.draft)
    assert "cannot secure" not in dutch and "takes over all" not in dutch
    planner.save(site.draft, **OWN_WORDS)


def test_only_an_edited_text_is_stored_and_it_can_go_back_to_the_draft(site, planner):
    world.signed(site)
    opened = planner.form(site.draft)
    site.curve(site.plant, site.plan, world.BASELINE)
    planner.save(site.draft, opened, medical_aid="Twee ambulanceroutes.", save="")
    assert [answer.topic for answer in site.project.answers.all()] == ["medical_aid"]
    assert report_data(site).prose("medical_aid") == "Twee ambulanceroutes."
    planner.save(site.draft, save="")
    assert report_data(site).checklist.item("medical_aid").state == "read_again"
    planner.save(site.draft, medical_aid_reset="on", save="")
    assert not site.project.answers.exists()


def test_a_draft_that_changed_meanwhile_is_shown_anew_with_what_was_typed(site, planner):
    world.signed(site)
    planner.save(site.choices, **LEAVE, explosion="whole")
    opened = planner.form(site.draft)
    planner.save(site.choices, explosion="waived", explosion_reason="no_new_buildings")
    again = world.fields_of(planner.submit(site.draft, opened, **OWN_WORDS))
    assert not Report.objects.exists()
    assert again["reasoning"] == ["Afweging."] and "does not designate" in again["voorschriftengebied"][0]


def test_no_choice_or_edit_hides_a_breach(site, planner):
    site.building(Point(X + 30, Y), "dwelling", name="Huis", day=1, night=2)
    world.signed(site)
    planner.save(site.choices, **LEAVE, explosion="whole", fire="whole")
    assert "pr_breach" in planner.refusal(site.draft, **OWN_WORDS)
    planner.save(site.draft, pr_breach="Het mag.", save="")
    assert "Huis" in report_data(site).prose("pr_breach").partition("Het mag.")[2]


@pytest.mark.parametrize("name", ["checklist", "report_text", "finalise"])
def test_an_old_address_leads_to_the_draft(case, planner, name):
    assert planner.get(case.project.url(name)).url == case.project.url("justification_draft")


@pytest.mark.parametrize("outcome", ["against", "no_objection"])
def test_the_choices_show_the_ratios_and_an_advice_against(users, planner, outcome):
    case = world.scored(world.with_curves(users))
    case.sign(case.plant, "Fictief advies.", outcome=outcome)
    text = planner.text(case.project.url("justification"))
    assert "“Fabriek” is 1.1 times the orientation value and" in text
    assert ("advises against the decision" in text) == (outcome == "against")
    assert "two different ratios" in text and "two different ratios" in planner.text(case.project.url("project_answer"))
