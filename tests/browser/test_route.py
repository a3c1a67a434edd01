"""The whole route, from an empty installation to the PDF.

The figures by hand, with the orientation value OW = 10⁻³/N²:
- baseline: 1.6·10⁻⁷ at N = 50, where OW = 4·10⁻⁷, so 0.4; plan: 4.4·10⁻⁷, so 1.1; the alternative halves F: 0.55.
- scores 0.5, 0, 0.3, 0.5 with weights 1: log F = −5 + 0.65 − 2 at N = 10, so 4.5·10⁻⁷.
  With weights 2, 1, 0.5, 0.5: log F = −5 + 0.7 − 2, so 5·10⁻⁷.
- € 1,200,000 and € 10,000 a year for 20 years at 5.5% (annuity 11.95038): € 1,319,504, or € 110,415 a year.
"""

import re

from playwright.sync_api import expect

from tests.papers import pages_of, picture

RISE = "Het groepsrisico stijgt van 0,4 naar 1,1 maal de oriëntatiewaarde"


def describe_the_project(planner):
    planner.click("New project")
    planner.submit(name="Fictief plan <b>Noord</b>", description="Veertig woningen.")
    planner.sees("There is a problem")
    expect(planner.page.locator("#id_description")).to_have_value("Veertig woningen.")
    planner.save(municipality="Breda", decision="plan")
    planner.step("Sources")
    planner.click("Use the full form")
    planner.save(name="Fabriek", type="establishment", x="112.000", y="400000", pr_6="40 m", pr_7="120,5")
    planner.sees("112000", "120,5 m")


def enter_the_curves(planner):
    planner.step("FN curves")
    planner.click("Enter the curve")
    planner.fill(points="1 3E-6\n10 2e-6\n50 5e-6")
    planner.sees("The curve cannot be drawn yet.", "Regel 3", where="#preview")
    planner.save(points="1 3E-6\n10 2e-6\n50 1,6·10⁻⁷\n100 1 x 10^-9")
    planner.click("Enter the curve")
    planner.fill(points="Doden\tFrequentie\n1\t3,00E-06\n10\t2,00E-06\n50\t4,40E-07\n150\t1,00E-09\n")
    planner.sees(RISE, where="#preview")
    planner.check()
    expect(planner.page.locator("#preview .plot .main-svg .scatterlayer")).to_have_count(2)
    planner.save()
    planner.sees(RISE)


def get_the_advice(planner, adviser):
    project = planner.page.url.split("curves/")[0]
    planner.open(project + "threshold/", status=403)
    planner.click("Go to the advice")
    planner.page.locator("[name^=scenario_types][value=bleve]").check()
    planner.go_on()

    adviser.open("/")
    adviser.sees("Waiting for you")
    adviser.go_on()
    adviser.click("Send back")
    adviser.save(reason="Hoe ver reikt 1% letaliteit?")
    planner.open("/")
    planner.go_on()
    planner.sees("Hoe ver reikt 1% letaliteit?")
    planner.go_on()

    adviser.open(project + "advice/")
    adviser.fill(z=2, one_route="True", ic=1, bc=2, reason="Fictieve reden.")
    expect(adviser.page.locator("#field-b")).to_be_hidden()
    adviser.save(advice="Maak een tweede toegangsweg.", checked=True, outcome="no_objection")
    return project


def void_and_sign_again(planner, adviser, project):
    planner.step("Sources")
    planner.follow(planner.page.locator(".rows a[href*='/sources/']").first)
    planner.save(pr_6="45")
    for visitor in (planner, adviser):
        visitor.open(project + "advice/")
        visitor.sees("The signature is void", "40 m", "45 m")
    planner.open(project + "mkba/", status=403)
    planner.step("Advice")
    planner.go_on()
    adviser.step("Advice")
    adviser.save(checked=True, outcome="no_objection")


def change_the_weights(administrator, planner):
    planner.step("Threshold")
    planner.sees("A cost-benefit analysis (MKBA) is advised.", "4,5·10⁻⁷")
    administrator.step("Settings")
    administrator.follow(administrator.page.locator("a[href$='/threshold/']"))
    administrator.fill(weight_z="2", weight_ic="0,5")
    administrator.sees("4,5", where="#preview .notice")
    administrator.fill(weight_bc="0,5")
    expect(administrator.page.locator("#preview .chart")).to_have_count(1)
    administrator.check()
    administrator.save()
    administrator.step("History")
    planner.step("Threshold")
    planner.sees("5·10⁻⁷")
    planner.click("See what changed")
    planner.click("Seen: hide the notice")


def weigh_a_measure(planner):
    planner.step("MKBA")
    planner.click("Make your choice")
    planner.save(choice="make", reason="De drempelwaarde wordt overschreden.")
    planner.page.get_by_role("button", name="2,25%").click()
    expect(planner.page.locator("#id_discount_percent")).to_have_value("2,25")
    planner.save(discount_percent="5,5%", damage_way="none")
    planner.click("Add a measure")
    planner.save(name="Sprinklers", investment="€ 1.200.000,-", annual="10.000")
    planner.click("Add an alternative")
    planner.save(name="Met sprinklers")
    planner.follow(planner.page.locator(".row-links a[href*='/mkba/situations/']").nth(1))
    planner.save(response_score="worse")
    planner.click("Measures and effects")
    planner.save(measures=True, response_score="neutral")
    planner.follow(planner.page.locator(".row-links a[href*='/curves/']"))
    planner.save(origin="scaled", f_factor="0,5")
    planner.click("Proposed scores")
    planner.page.locator("select[name$='_b']").select_option("2")
    planner.save()
    planner.click("See the result")
    planner.sees("Cost per death avoided", "Does the ranking hold?", "−1,3", "110.415")


def choose_chapters_and_logo(planner):
    planner.follow(planner.page.locator("a[href$='/report/settings/']"))
    planner.page.locator("[value=room]").uncheck()
    planner.save()
    planner.click("Add the municipality's logo")
    planner.upload("logo.png", picture())
    expect(planner.page.locator("main img")).to_have_js_property("naturalWidth", 300)


def trace_a_copy(planner, page):
    planner.click("Word, Excel and other files")
    planner.click("Trace a printed report")
    planner.submit(code=re.search(r"Controlegetal (\S+)", page)[1])
    planner.sees("Fictief plan <b>Noord</b>", "SHA-256")
    planner.click("Fictief plan")


def write_the_report(planner):
    planner.step("Report")
    choose_chapters_and_logo(planner)
    planner.step("Justification")
    planner.page.get_by_label("Met sprinklers", exact=True).check()
    planner.go_on()
    planner.fill_empty_boxes()
    planner.fill(reasoning="De sprinklers halveren de kans.", conclusion="Verantwoord met #sprinklers & *toezicht*.")
    planner.follow(planner.page.locator("button[name=save]"))
    planner.step("Report")
    draft = planner.page.request.get(planner.page.url + "draft.pdf").body()
    planner.click("Read the draft")
    printed = planner.page.pdf(prefer_css_page_size=True)
    planner.follow(planner.control("Back to the project"))
    planner.click("Edit and finalise")
    planner.go_on(read=True)
    return draft, printed, planner.download("Annex: the full report")


def test_three_users_go_from_an_empty_project_to_the_pdf(team):
    administrator, planner, adviser = team
    describe_the_project(planner)
    enter_the_curves(planner)
    project = get_the_advice(planner, adviser)
    void_and_sign_again(planner, adviser, project)
    change_the_weights(administrator, planner)
    weigh_a_measure(planner)
    draft, printed, final = write_the_report(planner)

    assert all("CONCEPT" in page for page in pages_of(draft) + pages_of(printed))
    pages = pages_of(final)
    text = " ".join(pages)
    assert "CONCEPT" not in text
    assert "Fictief plan <b>Noord</b>" in pages[0]
    assert "stijgt van 0,4 naar 0,55 maal" in pages[2] and "Verantwoord met #sprinklers & *toezicht*." in pages[2]
    for expected in ("1,1", "−1,3", "110.415", "Adviseur", "Maak een tweede toegangsweg.", f"3 van {len(pages)}"):
        assert expected in text
    assert "5·10⁻⁷" in text.replace(" ", "")

    trace_a_copy(planner, pages[1])
    planner.step("History")
    planner.sees("Report finalised", "Signature voided")
    planner.click("Next")
    planner.sees("Risk source added")
    planner.step("Tasks")
    expect(planner.page.locator(".tasks .tag.done")).to_have_count(5)
