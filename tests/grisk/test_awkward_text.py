"""Text that means something to HTML, a spreadsheet, Typst or matplotlib, put into every name and note."""

import io
import json
import re
import zipfile
from html import unescape

import pytest
from django.db import models
from django.db.models.signals import pre_save

from grisk.demo import examples
from grisk.demo.builder import Builder
from projects.advice.sign_off import sign_offs
from projects.common.models import Frozen
from tests import world
from tests.papers import pages_of, sheets_of, word_text

MARKUP = '=1+1 <script> #read("x") $\\foo$'
AWKWARD = f"{MARKUP} 🔥 "
TYPED = re.compile(r"name|case_number|address|basis|origin|description|note|text|reasoning|conclusion|(\w+_)?reason")


def spoil(instance, **kwargs):
    for field in [] if isinstance(instance, Frozen) else instance._meta.fields:
        value = getattr(instance, field.attname)
        if TYPED.fullmatch(field.name) and not field.choices and value and not value.startswith(MARKUP):
            line_break = "\n" if isinstance(field, models.TextField) else ""
            setattr(instance, field.name, (AWKWARD + line_break + value)[: field.max_length])
        if field.name == "data" and instance._meta.model_name == "study":
            for row in (*value.get("events", ()), *value.get("objects", ()), *value.get("plots", ())):
                row["name"] = AWKWARD + row["name"].removeprefix(AWKWARD)


@pytest.fixture
def awkward(db):
    pre_save.connect(spoil)
    try:
        users = world.people()
        case = examples.station_quarter(lambda **details: Builder(users.planner, users.fire, **details))
        case.plant = case.source(name="Tankstation", type="lpg_station", address="Weg 1", description="Klein")
        case.study(case.plant, "lpg")
        factory = case.source(name="Fabriek", type="establishment")
        case.study(factory, "hand-method")
        for each in sign_offs(case.project):
            world.scored(case, each.source).sign(each.source, f"{AWKWARD}\nAdvies")
        world.weighed(case).run_jobs()
        case.finalise()
    finally:
        pre_save.disconnect(spoil)
    return case


def pages_from(browser, start):
    """Every page that links lead to, within the project and the monitoring."""
    queue, pages = [start, "/", "/monitoring/"], {}
    while queue:
        link = queue.pop()
        if link not in pages and "." not in link and "export" not in link:
            response = browser.get(link, follow=True)
            assert response.status_code == 200, link
            pages[link] = response.content.decode() if "text/html" in response["Content-Type"] else ""
            queue += re.findall(rf'href="({start}[^"#?]*|/monitoring/[^"#?]*)', pages[link])
    return pages


def test_it_comes_out_as_text_everywhere(awkward):
    browser, url = world.Browser(awkward.planner), awkward.project.url
    pages = pages_from(browser, url("project"))
    assert len(pages) > 50
    for link, html in pages.items():
        assert "<script>" not in html, link
        assert not html or AWKWARD in unescape(html), link
        for figure in re.findall(r'data-figure="([^"]*)"', html):
            assert "<script>" not in json.dumps(json.loads(unescape(figure))), link  # Plotly reads markup

    files = {kind: browser.get(url("version_file", 1, "full", kind)) for kind in ("pdf", "docx", "xlsx")}
    printed = " ".join(pages_of(files["pdf"].content))
    for name in ("Stationskwartier", "Tankstation", "Veiliger", "Muur", "Advies", "Afweging", "Reden Z"):
        assert f"{MARKUP} [fire] {name}" in printed
    written = word_text(files["docx"].content)
    assert f"{AWKWARD}Muur" in written and f"{AWKWARD}\nAfweging." in written
    cells = [cell for rows in sheets_of(files["xlsx"].content).values() for row in rows for cell in row]
    assert f"{AWKWARD}Veiliger" in cells
    with zipfile.ZipFile(io.BytesIO(files["xlsx"].content)) as book:
        assert not any(b"<f>" in book.read(name) for name in book.namelist())

    for response in (*files.values(), browser.get(url("project_export")), browser.get(url("maps_export", "gpkg"))):
        assert re.fullmatch(
            r'attachment; filename="[\w.-]*11-script-readx-foo[\w.-]+"', response["Content-Disposition"]
        )
