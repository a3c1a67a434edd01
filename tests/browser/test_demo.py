import re
from urllib.parse import urlsplit

import pytest


def walk(visitor):
    """Follow every link, to one page of each kind. Returns the kinds."""
    kinds, queue = set(), [visitor.page.url]
    while queue:
        link = queue.pop(0)
        kind = re.sub(
            r"\d+|(?<=/help/)[\w-]+|(?<=/catalogue/measures/).+|(?<=/mkba/catalogue/).+|(?<=/checklist/).+",
            "n",
            urlsplit(link).path,
        )
        if kind not in kinds and not re.search(r"\.|/schema/|/export/", kind):  # those are files
            kinds.add(kind)
            visitor.open(link)
            links = visitor.page.eval_on_selector_all("a[href^='/']", "all => all.map(a => a.getAttribute('href'))")
            queue += links
    return kinds


@pytest.mark.parametrize(
    ("role", "reaches"),
    [
        ("planner", "/projects/n/mkba/measures/n/delete/"),
        ("admin", "/regions/VRn/members/n/remove/"),
    ],
)
def test_one_click_opens_every_page_of_a_role(demo, role, reaches):
    visitor = demo(role)
    if role == "planner":  # the finished example has the most pages
        visitor.follow(visitor.page.get_by_role("link", name="voorbeeld uit de Mal"))
    assert reaches in walk(visitor)
