from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.browser.visitor import PHONE, WCAG_22_AA


def test_a_file_is_checked_before_it_is_stored(demo):
    planner = demo("planner")
    page = planner.page
    planner.open("/projects/1/map/population/import/")
    rows = "".join(f"Fictief {n};{155_000 + 9 * (n % 50)};{463_000 + 9 * (n // 50)};woning;1;2\n" for n in range(2500))
    table = f"naam;x;y;functie;overdag;nacht\nFictieve kiosk;155000;462950;winkel;12000;0\nZoek;;;woning;1;2\n{rows}"
    planner.upload("stad.csv", table.encode())
    planner.sees("grisk has a question about this file.")
    expect(page.locator("main select:visible")).to_have_count(1)
    planner.fill(read_unplaced="skip")
    page.locator("[data-main]").click()
    planner.sees("14.500", "5.000", "These numbers look unlikely.", "What was understood of the first rows")
    planner.check("totals")
    expect(page.locator("main select:visible")).to_have_value("skip")
    page.locator("main form summary").click()
    page.set_viewport_size(PHONE)
    expect(page.locator("html")).to_have_js_property("scrollWidth", PHONE["width"])
    results = Axe().run(page, options=WCAG_22_AA)
    assert not results.violations_count, results.generate_report()
