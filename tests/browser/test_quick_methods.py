"""The worked examples of the LPG steps and the hand method, from an empty form to the PDF."""

from playwright.sync_api import expect

from tests.papers import pages_of

OBJECTS = [
    ("Kantoor 1", "150", "40", "20", "80", ""),
    ("Kantoor 2", "100", "10", "", "60%", "40 %"),
    ("Bedrijfsgebouw", "10", "4", "100", "", ""),
]


def save_as_project(planner):
    planner.click("Save as a project")
    planner.save(name="Fictief voorbeeld", source_name="Bron", municipality="Breda", decision="plan")


def sign_and_finalise(planner, adviser):
    planner.step("Advice")
    planner.page.locator("[name^=scenario_types][value=bleve]").check()
    planner.go_on()
    adviser.open(planner.page.url)
    adviser.go_on(z=2, one_route="True", ic=1, bc=2, reason="Fictieve reden.", checked=True, outcome="no_objection")
    planner.step("Justification")
    planner.fill(mkba="leave")
    planner.go_on(mkba_reason="fixed")
    planner.fill_empty_boxes()
    planner.go_on(read=True)
    return " ".join(pages_of(planner.download("Annex: the full report")))


def test_the_lpg_example(demo_team):
    planner, adviser = demo_team
    planner.click("LPG steps")
    planner.fill(reservoir_is_far="False", throughput_m3="1.000", parking="isolated")
    for neighbour in planner.page.locator("[name=absent]").all():
        neighbour.check()
    for key, answers in enumerate(OBJECTS):
        if key:
            planner.click("Add an object")
        parts = ("name", "persons0", "persons1", "zone0", "zone1", "zone2")
        planner.fill(**{f"objects-{key}-{part}": answer for part, answer in zip(parts, answers, strict=True)})
    planner.page.locator("[name=objects-1-situations][value=baseline]").uncheck()
    planner.sees("6C", "220 doden (1,1 maal)", where="#preview")
    planner.check()
    save_as_project(planner)
    planner.click("Make an alternative")
    expect(planner.page.locator(".tabs a")).to_have_count(3)
    text = sign_and_finalise(planner, adviser)
    assert "het meest bij 220 doden (1,1 maal)" in text
    assert "0,88" in text and "6C" in text  # table 9 at 260 deaths


def test_the_hand_method_example(demo_team):
    planner, adviser = demo_team
    planner.click("Hand method")
    planner.fill(r6="100", r7="300", r8="500", existing="pllf", pllf="5,9e-6")
    planner.sees("584 m", where="#preview")
    plot = {"r_min": "400", "r_max": "800", "sector_deg": "20°", "density_per_ha": "30"}
    planner.fill(**{f"plots-0-{part}": answer for part, answer in plot.items()})
    planner.sees("By the hand method, the plan fits.", "This step decides.", where="#preview")
    planner.check()
    save_as_project(planner)
    assert "584 m" in sign_and_finalise(planner, adviser)
