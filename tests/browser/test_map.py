"""The map: drawing with the mouse, files, and the registers' stand-in."""

import pytest
from django.utils.translation import gettext
from playwright.sync_api import expect

from projects.common.numbers import read_number
from tests import registers
from tests.papers import pages_of

X, Y = 155_000, 463_000
# 20% of the first lies within 100 m, and 60% of the second within 130 m.
BUILDINGS = [
    ("Kantoor 1", 94, 124, "150", "40"),
    ("Kantoor 2", -142, -112, "100", "10"),
    ("Bedrijf", 50, 70, "10", "4"),
]
PUBLISHED = [(260, 1.30e-8), (220, 2.27e-8), (54, 3.93e-8), (50, 5.15e-8), (40, 6.66e-8), (12, 8.58e-8)]


@pytest.fixture
def services():
    with registers.stand_in() as stand_in:
        yield stand_in.settings


@pytest.fixture
def planner(demo):
    visitor = demo("planner")
    visitor.click("New project")
    visitor.save(name="Fictief plan", municipality="Zundert", decision="plan")
    return visitor


def test_the_lpg_example_drawn_with_the_mouse_gives_its_published_curve(planner):
    planner.step("Sources")
    planner.click("Use the full form")
    planner.save(name="Station", type="lpg_station")
    planner.step("Map")
    planner.click("Place it on the map")
    planner.draw("point", [(X, Y)], zoom=22)
    planner.save()
    for name, west, east, day, night in BUILDINGS:
        planner.click("Add a building or site")
        corners = [(X + west, Y - 2), (X + east, Y - 2), (X + east, Y + 2), (X + west, Y + 2)]
        planner.draw("polygon", corners, zoom=20.75)
        planner.fill(name=name, use=gettext("Office"), day=day, night=night)
        planner.sees(f": {day} ", where="#preview")
        planner.save()
    planner.step("Methods")
    planner.click("Start")
    for neighbour in planner.page.locator("[name=absent]").all():
        neighbour.check()
    planner.save(reservoir_is_far="False", throughput_m3="1000", parking="isolated")
    planner.sees("There is no verdict yet.")
    planner.click("Resolve this")
    planner.save(answer="state", reason="Rondom ligt alleen weiland.")
    planner.step("Methods")
    planner.click("See the result")
    rows = planner.page.locator("table").last.locator("tbody tr").all()
    cells = [row.locator("th, td").all_inner_texts() for row in rows]
    drawn = [(read_number(row[0]).value, read_number(row[2]).value) for row in cells]
    assert drawn == [pytest.approx(point, rel=0.01, abs=0) for point in PUBLISHED]


def test_registers_and_a_file_fill_the_map_which_goes_into_the_report(planner):
    # An empty plan opens on its municipality, which the stand-in finds at X, Y.
    shown = planner.page.locator(".map").bounding_box()
    middle = [shown["x"] + shown["width"] / 2, shown["y"] + shown["height"] / 2]
    assert planner.pixel_at((X, Y)) == pytest.approx(middle, abs=3)
    assert planner.pixel_at((X + 1000, Y))[0] - middle[0] == pytest.approx(85, abs=3)  # A pixel is 11.7 m at zoom 13.
    planner.step("Map")
    planner.click("Draw the plan area")
    planner.page.get_by_role("searchbox").fill("Voorbeeld")
    planner.page.keyboard.press("Enter")
    planner.page.locator(".map-says button").first.click()
    expect(planner.page.locator(".map-says")).to_contain_text(f"{X} {Y}")
    planner.draw("polygon", [(X + 20, Y + 40), (X + 90, Y + 40), (X + 90, Y + 80), (X + 20, Y + 80)], zoom=17)
    before = planner.page.locator("[name=place]").input_value().split()
    planner.page.locator(".map-mover").press("Shift+ArrowRight")
    assert float(planner.page.locator("[name=place]").input_value().split()[0]) == pytest.approx(float(before[0]) + 10)
    planner.save()
    planner.sees("That cannot be said yet.")

    planner.step("Map")
    planner.click("Find risk sources in the REV")
    planner.page.locator("form.form .actions button").click()
    planner.page.locator("[name=chosen]").first.check()
    planner.check()
    planner.save()
    planner.click("Population")
    planner.click("Fetch buildings from the BAG")
    planner.page.locator("form.form .actions button").click()
    planner.sees("38", where=".notice.good")
    planner.click("Continue")
    planner.click("Import population")
    planner.upload("plan.csv", f"naam;x;y;overdag;nacht\nFictieve school;{X + 50};{Y + 60};200;0\n".encode())
    planner.page.locator("[name=situations][value=baseline]").uncheck()
    planner.page.locator("form.form .actions button").first.click()
    planner.click("Continue")
    planner.click("Zones and distances")
    planner.sees("Yes: the group risk must be taken into account.", "5.15")
    planner.step("Report")
    text = " ".join(pages_of(planner.page.request.get(planner.page.url + "draft.pdf").body()))
    assert "Fictieve school" in text and "Kadaster" in text and "EPSG:28992" in text
