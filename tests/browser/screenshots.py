"""Takes the README's pictures. Its name keeps it out of a test run, unless it is asked for."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browser.test_three_jobs import X, Y, rectangle, take_a_measure_and_ask_for_advice, typed
from tests.browser.visitor import WIDE, Visitor

IMAGES = Path(__file__).parents[2] / "docs" / "images"


class Photographer(Visitor):
    def check(self, variant=""):
        """The browser tests run axe on these pages, so this only waits for the maps and charts."""
        expect(self.page.locator(":is([data-figure], [data-map]):not([data-drawn=yes])")).to_have_count(0)

    def photograph(self, name, down_to):
        self.check()
        box = self.page.locator(down_to).last.bounding_box()
        clip = {"x": 0, "y": 0, "width": WIDE["width"], "height": box["y"] + box["height"] + 12}
        self.page.screenshot(path=IMAGES / f"{name}.png", full_page=True, clip=clip)


@pytest.fixture
def visitor_class():
    return Photographer


def test_the_pictures_are_taken(team):
    _administrator, planner, adviser = team
    planner.open("/")
    planner.go_on(type="lpg_station", throughput_m3="1000", distance="50", dwellings="40", surroundings="density_quiet")
    planner.photograph("first-answer", down_to="main")
    planner.go_on(municipality="Breda", decision="omgevingsplan")
    planner.go_on(place=typed(rectangle(50, -20, 90, 20)))
    planner.go_on(place=typed([(X, Y)]))
    expect(planner.page.locator(".measure-ticks")).to_be_visible(timeout=60_000)
    planner.photograph("answer", down_to=".measure-ticks")
    take_a_measure_and_ask_for_advice(planner)
    adviser.open("/")
    adviser.go_on()
    adviser.photograph("fire-service", down_to="main [name=reason]")
