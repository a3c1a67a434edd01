"""Two plans go from an empty project to a signed report, and nobody types a frequency or an effect distance."""

import re

from django.utils.translation import gettext

from grisk.demo.without_a_qra import RAIL_X as X
from grisk.demo.without_a_qra import RAIL_Y as Y
from tests.papers import pages_of

REASONS = {f"{factor}_reason": "Fictieve reden." for factor in ("z", "b", "ic", "bc")}


def corners(west, south, east, north):
    return "\n".join(f"{X + dx} {Y + dy}" for dx, dy in ((west, south), (east, south), (east, north), (west, north)))


def place(planner, points):
    """The field under the map takes coordinates."""
    planner.page.locator("[name=place]").evaluate("(field, text) => { field.value = text; }", points)


def describe_the_plan(planner, name, buildings):
    planner.click("New project")
    planner.save(name=name, municipality="Breda", decision="plan")
    planner.step("Map")
    planner.click("Draw the plan area")
    place(planner, corners(-100, 60, 100, 170))
    planner.save()
    for outline, answers in buildings:
        planner.step("Map")
        planner.click("Add a building or site")
        place(planner, outline)
        planner.save(**answers)
    planner.step("Sources")
    planner.click("Add a risk source")


def draw_the_track_and_estimate_the_rest(planner):
    planner.step("Sources")
    planner.click("Place it on the map")
    place(planner, f"{X - 1500} {Y}\n{X + 1500} {Y}")
    planner.save()
    planner.step("Tasks")
    planner.sees("There is no verdict yet.")
    planner.click("Resolve this")
    planner.save(answer="estimate", density="5")
    planner.step("Methods")
    planner.click("See the result")
    planner.sees("Place of the accident")
    planner.check("result")


def sign_and_finalise(planner, adviser):
    planner.step("Advice")
    planner.click("Choose the scenarios")
    planner.save()
    planner.click("Ask for advice")
    adviser.open(planner.page.url)
    adviser.click("Give your advice")
    adviser.click("Give the scores")
    while adviser.page.locator("[name=z]").count():
        adviser.sees("What one accident would do")
        adviser.save(z=2, one_route="True", ic=1, bc=2, **REASONS)
    adviser.sees("What one accident would do")
    adviser.save(checked=True, outcome="no_objection")
    planner.step("Threshold")
    planner.step("MKBA")
    planner.click("Make your choice")
    planner.save(choice="leave", reason="Fictieve reden.")
    planner.step("Report")
    planner.answer_the_checklist()
    planner.click("Write your reasoning and conclusion")
    planner.page.locator("[name=chosen]").nth(1).check()
    planner.save(reasoning="Fictieve afweging.", conclusion="Verantwoord.")
    planner.click("Finalise the report")
    planner.save(read=True)
    return " ".join(" ".join(pages_of(planner.download("Download the PDF"))).split())


def test_flats_with_a_childcare_centre_by_a_named_railway(demo_team):
    planner, adviser = demo_team
    buildings = [
        (corners(-90, 70, 90, 90), {"name": "Flats", "use": gettext("Dwellings"), "dwellings": "300"}),
        (
            corners(-20, 135, 15, 155),
            {"name": "Opvang", "use": gettext("Childcare or day care"), "day": "60", "night": "0"},
        ),
    ]
    describe_the_plan(planner, "Fictieve flats", buildings)
    planner.save(name="Spoor", type="rail", railway="Breda aansl. - Tilburg aansl. (route 12)")
    draw_the_track_and_estimate_the_rest(planner)
    text = sign_and_finalise(planner, adviser)
    assert re.search(r"Het groepsrisico stijgt van \S+ naar \S+ maal de oriëntatiewaarde", text)
    for expected in ("Explosieaandachtsgebied", "Opvang", "van de 239 gevallen", "ronde afstanden", "Adviseur"):
        assert expected.lower() in text.lower()
    assert text.count("Bronmodel: de inhoud van een tank") == 1


def test_a_school_90_m_from_a_pipe_of_36_inches(demo_team):
    planner, adviser = demo_team
    school = {
        "name": "Basisschool",
        "use": gettext("Primary school, or a school of unknown kind"),
        "day": "400",
        "night": "0",
    }
    describe_the_plan(planner, "Fictieve school", [(corners(-30, 90, 30, 115), school)])
    planner.save(name="Leiding", type="gas_pipeline", diameter="36", pressure="66,2", no_contour=True)
    draw_the_track_and_estimate_the_rest(planner)
    text = sign_and_finalise(planner, adviser)
    # All 400 die within 180 m, and so do the 5 per hectare around them, of whom half are at home by day.
    assert re.search(r"vallen ongeveer 4[0-4]\d doden", text)
    for expected in ("Niet getoetst", "Brandaandachtsgebied", "Binnen 180 m overlijdt iedereen", "Tot 430 m"):
        assert expected.lower() in text.lower()
    assert "maal de oriëntatiewaarde" not in text
