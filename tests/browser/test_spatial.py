import re

from playwright.sync_api import expect

from grisk.demo.station_quarter import X, Y


def ratio(page):
    return float(
        re.search(r"naar (\S+) maal", page.locator("#preview .verdict").first.inner_text())[1].replace(",", ".")
    )


def test_dragging_a_building_changes_the_ratio(demo):
    planner = demo("planner")
    page = planner.page
    planner.follow(page.get_by_role("link", name="Stationskwartier"))
    planner.step("Methods")
    planner.click("See the result")
    planner.click("Move or change a planned building, with a live result")
    planner.follow(page.get_by_role("link", name="Woontoren"))
    before, sentence = ratio(page), page.locator("#preview .verdict").first.inner_text()

    planner.look_at((X + 25, Y + 150), zoom=17)
    page.mouse.move(*planner.pixel_at((X + 25, Y + 85)))
    page.mouse.down()
    page.mouse.move(*planner.pixel_at((X + 25, Y + 220)), steps=5)
    page.mouse.up()
    expect(page.locator("#preview .verdict").first).not_to_have_text(sentence)
    page.wait_for_load_state("networkidle")
    assert ratio(page) < before
    live = page.locator("#preview .verdict").first.inner_text().partition(". ")[2]

    planner.save()
    planner.step("Methods")
    page.get_by_role("link", name="Spoor door de stad").click()
    expect(page.locator("main")).to_contain_text(live)  # once the full run has ended
