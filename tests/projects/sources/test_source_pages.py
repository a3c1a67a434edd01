import json

import pytest

from projects.common.charts import screen
from projects.sources.models import Source
from tests import world


def test_the_result_opens_with_the_change(case, planner):
    text = planner.text(case.project.url("curves"))
    assert "The group risk rises from 0.4 to 1.1 times the orientation value." in text
    assert "Largest ratio to the orientation value 0.4 1.1 +175% Deaths N at that ratio 50 50" in text


@pytest.mark.parametrize(
    ("answers", "ratio"),
    [
        ({"type": "pipeline"}, "0.11"),
        ({"type": "lpg_station", "orientation": "transport"}, "1.1"),
        ({"type": "other", "orientation": "transport"}, "0.11"),
        ({"type": "other", "orientation": "establishment"}, "1.1"),
    ],
)
def test_the_type_decides_the_orientation_value(case, planner, answers, ratio):
    planner.save(case.project.url("source", case.plant.pk), **answers)
    assert f"to {ratio} times the orientation value" in planner.text(case.project.url("curves"))


@pytest.mark.parametrize(
    ("answers", "field"),
    [
        ({"type": "other"}, "orientation"),
        ({"x": "155000"}, "y"),
        ({"x": "463000", "y": "463000"}, "x"),
        ({"pr_7": "39"}, "pr_7"),
        ({"pr_6": "veertig"}, "pr_6"),
        ({"pr_6": "nan"}, "pr_6"),
    ],
)
def test_a_bad_source_names_its_field(case, planner, answers, field):
    assert list(planner.refusal(case.project.url("source", case.plant.pk), **answers)) == [field]


@pytest.mark.parametrize(("language", "metres"), [("nl", 1200), ("en", 1.2)])
def test_the_language_decides_what_1_200_means_and_the_page_says_so(case, users, language, metres):
    browser = world.Browser(users.planner, language)
    response = browser.save(case.project.url("source", case.plant.pk), pr_6="1.200")
    assert Source.objects.get().pr_6 == metres
    assert "1.200" in str(list(browser.get(response.url).context["messages"])[1])


def test_a_rising_curve_names_its_line_and_keeps_the_text(case, planner):
    typed = "N F\n\n100 1e-5\n10 1e-6"
    response = planner.submit(case.project.url("curve", case.plant.pk, case.plan.pk), points=typed)
    assert "Line 3: F rises" in world.text_of(response)
    assert world.fields_of(response)["points"] == [typed]


def test_the_preview_shows_the_typed_curve_and_stores_nothing(case, planner):
    url = case.project.url("curve_preview", case.plant.pk, case.plan.pk)
    response = planner.post(url, {"origin": "typed", "shape": "line", "points": "10 3e-5"})
    assert "rises from 0.4 to 3 times" in world.text_of(response)
    assert "to 1.1 times" in planner.text(case.project.url("curves"))


def test_a_new_source_has_no_risk_in_the_baseline(case, planner):
    planner.save(case.project.url("curve", case.plant.pk, case.baseline.pk), origin="no_risk")
    assert "rises from 0 to 1.1 times" in planner.text(case.project.url("curves"))
    assert world.weighed(world.signed(case)).finalise().pdf.startswith(b"%PDF")


def test_a_scaled_curve_follows_the_plan(case, planner):
    case.scale(case.plant, case.alternative("Half"), n_factor=0.5)
    case.curve(case.plant, case.plan, [(40, 1e-6)])
    # 10⁻⁶ · 40² / 10⁻³ = 1.6, and a quarter of that with half the deaths.
    assert "0.4 1.6 +300% 0.4 Deaths N at that ratio 50 40 20" in planner.text(case.project.url("curves"))


def test_a_name_stays_text_in_the_page_and_in_the_chart(case, planner):
    case.alternative('<a href="x">&')
    response = planner.get(case.project.url("curves"))
    assert '<a href="x">' not in response.content.decode()
    chart = next(block.chart for block in response.context["sources"][0]["result"] if block.type == "figure")
    assert "<a" not in json.dumps(screen.figure(chart))
