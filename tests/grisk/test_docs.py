"""The manual's links. Those to the help are checked with the help."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
README = ROOT / "README.md"
PAGES = sorted((ROOT / "docs").rglob("*.md"))


def links(page):
    found = re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8"))
    return [((page.parent / (path or page.name)).resolve(), anchor) for path, anchor in found]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


@pytest.mark.parametrize("page", [README, *PAGES], ids=lambda page: page.stem)
def test_each_link_leads_to_its_page_and_heading(page):
    for target, anchor in links(page):
        assert target.is_file()
        assert not anchor or "help" in target.parts or anchor in anchors(target), target


def test_the_readme_lists_every_page_and_the_calculations_every_method():
    listed = {target for index in (README, ROOT / "docs" / "calc.md") for target, _anchor in links(index)}
    assert {page.resolve() for page in PAGES} <= listed
