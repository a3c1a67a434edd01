import re

from playwright.sync_api import expect


def test_help_opens_beside_a_form_and_can_be_searched(demo):
    planner = demo("planner")
    form = planner.page
    planner.click("New project")
    planner.fill(name="Half getypt")
    for link, heading in (("Help bij dit scherm", "Projectgegevens"), ("Uitleg.*Geldend recht", "Welk recht geldt?")):
        with form.context.expect_page() as opened:
            form.get_by_role("link", name=re.compile(link)).press("Enter")
        expect(opened.value.locator(":target h2")).to_have_text(heading)
        expect(opened.value.locator(":target h2")).to_be_in_viewport()
        expect(form.get_by_label("Projectnaam")).to_have_value("Half getypt")

    planner.page = opened.value
    planner.page.get_by_role("searchbox").fill("windroos")
    planner.follow(planner.control("Search"))
    planner.follow(planner.page.get_by_role("link", name="Breedte en richting"))
    expect(planner.page.locator(":target")).to_contain_text("Een windroos toont waar de wind vandaan komt")
