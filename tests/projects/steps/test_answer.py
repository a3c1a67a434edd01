import re

import pytest
from shapely import LineString, Point, box

from projects.sources import basisnet
from tests import world

X, Y = 155_000, 463_000


def job(users, kind):
    """Make one of the three usual jobs, with nobody loaded around it."""
    case = world.bare(users, decision="omgevingsplan")
    case.area("plan", box(X - 30, Y + 90, X + 30, Y + 140))
    shape, line = box(X - 20, Y + 95, X + 20, Y + 120), LineString([(X - 1500, Y), (X + 1500, Y)])
    if kind == "lpg":
        case.plant = case.source(name="Tankstation", type="lpg_station", standard="lpg_medium", x=X, y=Y)
        case.building(shape, "dwelling", dwellings=40)
        case.study(case.plant, "lpg", from_map=True, objects=[])
    elif kind == "rail":
        model = basisnet.details_for("rail", ["30DC"])["model"]
        case.plant = case.source(name="Spoor", type="rail", details={"model": model}, pr_6=0, shape=line.wkb)
        case.building(shape, "dwelling", dwellings=300)
        case.building(Point(X, Y + 130), "childcare", pupils=40)
    else:
        details = {"model": {"model": "gas-pipeline", "diameter_inch": 36, "pressure_bar": 66}, "no_contour": True}
        case.plant = case.source(name="Gasleiding", type="gas_pipeline", details=details, shape=line.wkb)
        case.building(shape, "school", pupils=200)
    case.url = case.project.url("project_answer")
    case.run_jobs()
    return case


def main_action(response):
    [action] = re.findall(r"<(?:a|button)[^>]* data-main[^>]*>([^<]*)", response.content.decode())
    return action.strip()


@pytest.mark.parametrize("kind", ["lpg", "rail", "pipe"])
def test_a_density_leads_to_a_short_answer(users, planner, kind):
    case = job(users, kind)
    assert main_action(planner.get(case.url)) == "Calculate"
    assert "density" in planner.refusal(case.url)
    assert planner.save(case.url, density="density_quiet").url == case.url
    if kind != "lpg":
        assert main_action(planner.get(case.url)) == "Refresh" and b"data-poll" in planner.get(case.url).content
    case.run_jobs()
    text = planner.text(case.url)
    assert "Yes, but the law sets conditions." in text and "There is no verdict yet." not in text
    assert ("must be designated" in text) == (kind != "lpg") and "no source found" not in text
    assert ("toxic cloud area does not exist for “Tankstation”" in text) == (kind == "lpg")
    assert not re.search(r"The size of [^.]*toxic", text)
    page = world.Browser(users.planner, "nl").get(case.url)
    page.content = re.search(r"<main.*?(?=<form class=\"form\")", page.content.decode(), re.S)[0]
    assert len(world.text_of(page).split()) <= 330, world.text_of(page)
    assert planner.save(case.url).url == case.project.url("advice")


def test_the_worst_source_comes_first_and_a_reader_gets_no_form(users, planner):
    case = world.with_curves(users)
    worse = case.source(name="Zwaarder", type="establishment")
    for situation in (case.baseline, case.plan):
        case.curve(worse, situation, [(65.99, 1e-5)], "steps")
    reader, url = world.Browser(users.reader), case.project.url("project_answer")
    text = reader.text(url).partition("How high is the risk?")[2]
    assert text.index("Zwaarder") < text.index("Fabriek") and "at 66 deaths (44 times)" in text
    assert "much stricter" in text and "two different ratios" not in text
    assert not reader.form(url) and reader.post(url).status_code == 403


def test_what_is_missing_is_the_main_action(users, planner):
    case = world.bare(users)
    url = case.project.url("project_answer")
    assert planner.get(case.project.url("screening")).url == url
    assert main_action(planner.get(url)) == "Add a risk source"
    case.source(name="Fabriek", type="establishment")
    assert main_action(planner.get(url)) == "Enter or calculate it"
    assert "That cannot be said yet." in planner.text(url)
