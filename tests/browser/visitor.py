"""One user in a browser. Every page they reach is checked for errors, accessibility and fit on a phone."""

import os
import re
from pathlib import Path
from urllib.parse import urlsplit

from axe_playwright_python.sync_playwright import Axe
from django.utils.translation import gettext
from playwright.sync_api import expect

from projects.common.descriptions import checksum

WCAG_22_AA = {"runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"], "resultTypes": ["violations"]}
WIDE, PHONE = {"width": 1280, "height": 900}, {"width": 360, "height": 740}
PASSWORD = "lang-genoeg-wachtwoord"


class Visitor:
    """Buttons and links are named by their English text, and found by its Dutch translation."""

    checked = None  # a folder with a file for each kind of page that has been checked in full

    def __init__(self, browser, url, tiles=""):
        self.url, self.problems = url, []
        context = browser.new_context(viewport=WIDE, locale="nl-NL")
        context.set_default_timeout(90_000)  # Finalising is slow on a busy machine.
        context.add_init_script(
            "addEventListener('securitypolicyviolation', e => console.error('CSP: ' + e.violatedDirective))"
        )
        self._own = (url, tiles or url, "data:", "blob:")
        context.on("request", self._note_outside)  # routing would switch the browser's cache off
        self.page = context.new_page()
        self.page.on("console", lambda message: message.type == "error" and self.problems.append(message.text))
        self.page.on("pageerror", lambda error: self.problems.append(str(error)))

    def _note_outside(self, request):
        if not request.url.startswith(self._own):
            self.problems.append(f"Loads from outside: {request.url}")

    def open(self, target, status=200):
        response = self.page.goto(target if target.startswith("http") else self.url + target)
        assert response.status == status
        self.problems[:] = [line for line in self.problems if f"status of {status}" not in line]
        self.check()

    def control(self, name, after=""):
        pattern = re.compile(f"^{re.escape(gettext(name))}.*{re.escape(after)}")
        return self.page.get_by_role("link", name=pattern).or_(self.page.get_by_role("button", name=pattern))

    def click(self, name, after=""):
        self.follow(self.page.get_by_role("main").locator(self.control(name, after)).first)

    def step(self, name):
        header = self.page.locator("header")
        link = header.get_by_role("link", name=re.compile(rf"^\s*(\d )?{re.escape(gettext(name))}\s*$"))
        if not link.count():
            header.locator(".more summary").click()
        self.follow(link)

    def go_on(self, **answers):
        """Answer what the page asks, and take its main action."""
        self.fill(**answers)
        self.follow(self.page.locator("main [data-main]"))

    def follow(self, control):
        with self.page.expect_navigation():
            control.click()
        self.check()

    def fill(self, **answers):
        for name, answer in answers.items():
            field = self.page.locator(f"main [name='{name}']")
            kind = field.first.evaluate("field => field.type")
            if kind in ("radio", "checkbox"):
                (field if answer is True else field.and_(self.page.locator(f"[value='{answer}']"))).check()
            elif kind == "select-one":
                field.select_option(answer)
            else:
                field.fill(answer)

    def submit(self, **answers):
        self.fill(**answers)
        self.follow(self.page.locator("main form.form .actions button").first)

    def save(self, **answers):
        self.submit(**answers)
        expect(self.page.locator(".notice.summary")).to_have_count(0)

    def sees(self, *texts, where="main"):
        for text in texts:
            expect(self.page.locator(where)).to_contain_text(gettext(text))

    def pixel_at(self, point):
        script = """async (map, point) => {
            const {x, y} = map.leaflet.latLngToContainerPoint((await import("/static/map.js")).toMap(point));
            const {left, top} = map.getBoundingClientRect();
            return [Math.round(left + map.clientLeft + x), Math.round(top + map.clientTop + y)];
        }"""
        return self.page.locator(".map").first.evaluate(script, list(point))

    def look_at(self, point, zoom):
        script = """async (map, [point, zoom]) => {
            map.scrollIntoView({block: "center"});
            map.leaflet.setView((await import("/static/map.js")).toMap(point), zoom, {animate: false});
        }"""
        self.page.locator(".map").first.evaluate(script, [list(point), zoom])

    def draw(self, tool, points, zoom):
        """With the mouse. An area is closed by a click on its first point, and a line by one on its last."""
        self.page.locator(f"[data-draw={tool}]").click()
        self.look_at([sum(axis) / len(points) for axis in zip(*points, strict=True)], zoom)
        for point in points + {"point": [], "line": points[-1:], "polygon": points[:1]}[tool]:
            self.page.mouse.move(*self.pixel_at(point), steps=2)
            self.page.mouse.click(*self.pixel_at(point))
        expect(self.page.locator("[name=place]")).to_have_value(re.compile(rf"^([\d.]+ [\d.]+\n?){{{len(points)}}}$"))

    def upload(self, name, content):
        self.page.locator("[type=file]").set_input_files({"name": name, "mimeType": "text/csv", "buffer": content})
        self.save()

    def fill_empty_boxes(self):
        for box in self.page.locator("main textarea").all():
            box.fill(box.input_value() or "Fictief antwoord.")

    def download(self, name):
        with self.page.expect_download() as download:
            self.control(name).first.click()
        return Path(download.value.path()).read_bytes()

    def check(self, variant=""):
        """Axe runs once for each kind of page, in each of its states."""
        page = self.page
        expect(page.locator(":is([data-figure], [data-map]):not([data-drawn=yes])")).to_have_count(0, timeout=30_000)
        state = page.evaluate(
            "[...new Set([...document.querySelectorAll('main :is(.notice, .tag, .chart)')].map(e => e.className))]"
        )
        path = re.sub(r"\d+|(?<=setup/)\w+|(?<=invitation/)\w+|(?<=checklist/)\w+", "n", urlsplit(page.url).path)
        if not (mark := self.checked / checksum([path, variant, sorted(state)])).exists():
            mark.touch()
            results = Axe().run(page, options=WCAG_22_AA)
            assert not results.violations_count, f"{page.url}\n{results.generate_report()}"
            self._photograph(path, "wide")
            page.set_viewport_size(PHONE)
            expect(page.locator("html")).to_have_js_property("scrollWidth", PHONE["width"])
            self._photograph(path, "phone")
            page.set_viewport_size(WIDE)
        assert not self.problems, page.url

    def _photograph(self, path, size):
        if folder := os.environ.get("GRISK_TEST_SCREENSHOTS"):
            self.page.wait_for_timeout(400)  # charts redraw after a resize
            name = (
                f"{len(list(self.checked.iterdir())):03}{path.removeprefix('/projects/n/').replace('/', '-')}{size}.png"
            )
            self.page.screenshot(path=Path(folder, name), full_page=True)
