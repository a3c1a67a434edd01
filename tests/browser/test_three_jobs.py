"""Three plans go from an empty installation to a signed motivation, by each page's main action.

The public maps are off, and nobody types a frequency or an effect distance.
"""

import re

import pytest
from playwright.sync_api import expect

from grisk.demo.without_a_qra import RAIL_X as X
from grisk.demo.without_a_qra import RAIL_Y as Y
from tests.browser.counting import CountingVisitor
from tests.papers import pages_of


@pytest.fixture
def visitor_class():
    return CountingVisitor


def rectangle(west, south, east, north):
    return [(X + dx, Y + dy) for dx, dy in ((west, south), (east, south), (east, north), (west, north))]


def typed(points):
    return "\n".join(f"{x} {y}" for x, y in points)


def start_with_a_first_answer(team, **question):
    _administrator, planner, adviser = team
    planner.start_counting()
    adviser.start_counting()
    planner.open("/")
    planner.go_on(**question)
    planner.sees("aandachtsgebied")
    planner.go_on(municipality="Breda", decision="omgevingsplan")
    return planner, adviser


def take_a_measure_and_ask_for_advice(planner):
    expect(planner.page.locator(".measure-ticks")).to_be_visible(timeout=60_000)  # The page waits for its calculation.
    planner.check()
    planner.go_on(measures=planner.page.locator("[name=measures]").last.get_attribute("value"))
    planner.go_on()


def advise(adviser, measure):
    adviser.open("/")
    adviser.go_on()
    adviser.sees("What one accident would do")
    adviser.fill(z=2, one_route="False", b=1, ic=1, bc=2, reason="Fictieve reden.", measures=measure)
    adviser.go_on(outcome="conditions", advice="Houd de vluchtroute vrij.", checked=True)
    adviser.assert_at_most(views=4, fields=12, free_text=2, words=900)
    return measure


def justify(planner, advised, **choices):
    """Return the text of the motivation and of its annex."""
    planner.go_on()
    planner.go_on()
    planner.sees("The fire service advises this.")
    planner.sees("This was in your request.")
    planner.go_on(**choices, measures=advised, conditions="all")
    expect(planner.page.locator("[name=reasoning]")).to_be_visible(timeout=60_000)  # A measure may be calculated first.
    planner.check()
    planner.go_on(reasoning="Fictieve afweging.", conclusion="Fictieve conclusie.", read=True)
    planner.assert_at_most(views=14, fields=24, free_text=3, words=2000)
    with planner.page.expect_download() as download:
        planner.page.locator("main [data-main]").click()
    pages = pages_of(download.value.path().read_bytes())
    assert len(pages) <= 5
    annex = pages_of(planner.download("Annex: the full report"))
    motivation, annex = (" ".join(" ".join(text).split()) for text in (pages, annex))
    for expected in ("Houd de vluchtroute vrij.", "Fictieve afweging.", "Fictieve conclusie.", "voorschriftengebied"):
        assert expected in motivation
    return motivation, annex


def test_40_dwellings_by_an_lpg_station(team):
    question = {"throughput_m3": "1000", "distance": "50", "dwellings": "40", "surroundings": "density_quiet"}
    planner, adviser = start_with_a_first_answer(team, type="lpg_station", **question)
    planner.draw("polygon", rectangle(50, -20, 90, 20), zoom=19)
    planner.go_on()
    planner.draw("point", [(X, Y)], zoom=19)
    planner.go_on()
    take_a_measure_and_ask_for_advice(planner)
    choices = {"mkba": "leave", "mkba_reason": "measures", "fire": "whole", "explosion": "whole"}
    motivation, _annex = justify(planner, advise(adviser, "limit-throughput"), **choices)
    assert re.search(r"stijgt van \S+ naar \S+ maal de oriëntatiewaarde", motivation)


def test_flats_with_a_childcare_centre_by_a_named_railway(team):
    question = {"distance": "60", "dwellings": "300", "surroundings": "density_quiet"}
    line = "Breda aansl. - Tilburg aansl. (route 12)"
    planner, adviser = start_with_a_first_answer(team, type="rail", railway=line, **question)
    planner.fill(place=typed(rectangle(-100, 60, 100, 170)))
    planner.click("Save and add another")
    planner.go_on(place=typed([(X, Y + 150)]), use="childcare", pupils="60")
    planner.go_on(place=typed([(X - 1500, Y), (X + 1500, Y)]))
    take_a_measure_and_ask_for_advice(planner)
    motivation, annex = justify(planner, advise(adviser, "escape-routes"), mkba="leave", mkba_reason="measures")
    assert re.search(r"stijgt van \S+ naar \S+ maal de oriëntatiewaarde", motivation)
    assert "explosieaandachtsgebied" in motivation and "zeer kwetsbaar gebouw" in motivation
    assert "van de 239 gevallen" in annex


def test_a_school_90_m_from_a_pipe_of_36_inches(team):
    pipe = {"type": "gas_pipeline", "diameter": "36", "pressure": "66,2", "no_contour": True, "distance": "90"}
    school = {"use": "school", "pupils": "400"}
    planner, adviser = start_with_a_first_answer(team, **pipe, **school, surroundings="density_rural")
    planner.go_on(place=typed(rectangle(-30, 90, 30, 115)))
    planner.go_on(place=typed([(X - 1500, Y), (X + 1500, Y)]))
    take_a_measure_and_ask_for_advice(planner)
    motivation, _annex = justify(planner, advise(adviser, "limit-density"), mkba="leave", mkba_reason="no_curve")
    # The measure leaves 300 pupils. They and their teachers all die, and so do a few of the people around them.
    assert re.search(r"ongeveer 3\d\d ", motivation)
    assert "niet getoetst" in motivation.lower() and "brandaandachtsgebied" in motivation
    assert "maal de oriëntatiewaarde" not in motivation
