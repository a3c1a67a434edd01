"""Types the help's example into the pages, from the help's own text, and looks for each result that it quotes.

The quoted figures are hand sums: 4.8e-7 * 50² / 1e-3 = 1.2; a threshold of 10^(-5 + 2.8 / 2) / 50² = 1.005e-7, which
the curve passes 4.8 times; and 400,000 + 10,000 * (1 - 1.0225^-20) / 0.0225 = 559,637.
"""

import pytest

from projects.dossiers.models import Project
from projects.help import book
from tests import world


class Example:
    """The example's tables, blocks of points and quotes, each to be used once and in order."""

    def __init__(self, language):
        self.tables, self.points, self.quotes = [], [], []
        tokens = [token for section in book.read(language, "example") for token in section.tokens]
        for index, token in enumerate(tokens):
            if token.type == "tbody_open":
                self.tables.append([])
            elif token.type == "td_open" and tokens[index - 1].type == "tr_open":
                self.tables[-1].append((tokens[index + 1].content, book.plain(tokens[index + 4])))
            elif token.type == "fence":
                self.points.append(token.content)
            elif token.type == "inline" and token.level == 2:
                self.quotes.append(book.plain(token))

    def type_table(self, browser, url, unnamed=(), **more):
        """A label in bold is the field's own. The fields of other rows are `unnamed`."""
        page, unnamed = browser.get(url), iter(unnamed)
        form = page.context["form"]
        by_label = {str(field.label): field.name for field in form}
        for label, value in self.tables.pop(0):
            name = by_label[label.replace("**", "")] if label.startswith("**") else next(unnamed)
            if options := [each.data for each in form[name] if "selected" in each.data]:
                [value] = [str(each["value"]) for each in options if str(each["label"]).partition(" – ")[0] == value]
            more[name] = value
        return browser.save(url, world.fields_of(page), **more)

    def read(self, browser, url):
        quote = self.quotes.pop(0)
        assert quote in browser.text(url)


@pytest.mark.parametrize("language", ["nl", "en"])
def test_the_example_gives_what_the_help_says(users, language):
    example = Example(language)
    planner, fire = world.Browser(users.planner, language), world.Browser(users.fire, language)
    example.type_table(planner, "/projects/new/")
    project = Project.objects.get()
    url = project.url
    example.type_table(planner, url("source_add"))
    source = project.sources.get().pk
    for situation in project.situations.all():
        planner.save(url("curve", source, situation.pk), points=example.points.pop(0))
    example.read(planner, url("curves"))

    example.type_table(planner, url("advice"))
    example.type_table(fire, url("advise", source), checked="on")
    example.read(planner, url("threshold"))
    example.read(planner, url("threshold"))

    example.type_table(planner, url("mkba_decision"))
    left_out = {f"{category}_way": "none" for category in ("response", "damage", "economy", "land", "liveability")}
    example.type_table(planner, url("mkba_settings"), **left_out)
    example.type_table(planner, url("measure_add"))
    example.type_table(planner, url("situation_add"))
    alternative = project.situations.latest("pk").pk
    planner.save(url("effects", alternative), measures=project.measures.get().pk)
    example.type_table(planner, url("curve", source, alternative))
    example.read(planner, url("curve", source, alternative))
    example.read(planner, url("mkba_result"))

    example.type_table(planner, url("justification"))
    empty = [name for name, value in planner.form(url("justification_draft")).items() if value == [""]]
    example.type_table(planner, url("justification_draft"), **dict.fromkeys(empty, "Fictief."), read="on")
    example.read(planner, url("report"))
    assert not (example.tables or example.points or example.quotes)
