import html
import re

import pytest

from projects.common.charts import paper
from projects.reports import draft_figures
from tests import world


@pytest.fixture
def builds(monkeypatch):
    """Count how often a figure builds the report. A chart is drawn as its description."""
    calls, build = [], draft_figures.blocks_of
    monkeypatch.setattr(draft_figures, "blocks_of", lambda *given: calls.append(given) or build(*given))
    monkeypatch.setattr(paper, "svg", repr)
    return calls


def images(case, planner):
    page = planner.get(case.project.url("draft")).content.decode()
    return [html.unescape(url) for url in re.findall(r'<img src="(/[^"]+)"', page)]


def test_figures_build_the_report_once_at_most(case, planner, builds):
    urls = images(world.signed(case), planner)
    drawn = [planner.get(url).content for url in urls]
    assert len(set(drawn)) == len(set(urls)) > 2 and b"FN curves" in drawn[0] and not builds

    draft_figures._kept.cache_clear()  # Another process of the server has not seen the page.
    assert [planner.get(url).content for url in urls] == drawn and len(builds) == 1


def test_a_figure_is_never_another_than_its_page_meant(case, planner, builds):
    first = case.project.url("draft_figure", 1)
    before = images(case, planner)[0]
    drawn = planner.get(before).content
    assert planner.get(first).content == drawn
    case.curve(case.plant, case.plan, [(10, 1e-4), (100, 1e-6)])
    now = planner.get(first).content
    assert now != drawn and planner.get(images(case, planner)[0]).content == now
    assert planner.get(before).status_code == planner.get(case.project.url("draft_figure", 99)).status_code == 404
