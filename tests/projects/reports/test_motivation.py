import io
import re

import docx
import pytest
from django.utils import translation
from shapely import Point, box

from grisk.demo import examples
from grisk.demo.builder import Builder
from projects.common.errors import Refused
from projects.measures.actions import save_choices
from projects.reports import actions, document, files
from projects.reports.chapters import blocks_of
from projects.reports.chapters.motivation import plan
from projects.reports.data import ReportData
from projects.surroundings.uses import NewObject
from tests import world
from tests.papers import pages_of, word_text

X, Y = 155_000, 463_000
REASONING = "Het plan voorziet in een grote behoefte, en een andere plek is er niet. " * 8
CONCLUSION = "De raad stemt in met het plan, mits de maatregelen in de regels worden opgenomen. " * 3
FINDING = "De brandweer heeft dit ter plaatse bekeken en met de meldkamer en de omliggende posten besproken"
MEASURES = ("escape-routes", "firefighting-water", "second-access", "risk-communication")


def data_of(case):
    return ReportData(case.project.afresh())


def text_of(case, language="en"):
    with translation.override(language):
        tree = document.build(
            case.project, blocks_of(data_of(case), "motivation"), None, "motivation", document.not_drawn
        )
    rows = [row["cells"] for block in tree["blocks"] for row in block.get("rows", [])]
    texts = [text for block in tree["blocks"] for text in (block.get("text", ""), *block.get("lines", []))]
    return " ".join(" ".join([*texts, *(" | ".join(row) for row in rows)]).split())


def pages(case):
    pdf = files.draft_file(data_of(case), "motivation", "pdf")
    return pages_of(pdf)


def complete(case, advice="Leg de vluchtroutes van de bron af en zorg voor bluswater. " * 4):
    """Every source gets its own findings for each scenario, as the longest real advice has."""
    save_choices(case.planner, case.project, dict.fromkeys(MEASURES, (True, "")))
    for source in case.project.sources.all():
        scenarios = source.proposed_scenarios or ["bleve"]
        case.ask(source, scenarios)
        for name in scenarios:
            case.score(source, name, (2, 1, 1, 2), [f"{FINDING} ({source.pk}, {name})."] * 4)
        case.sign(source, f"{advice}({source.pk})", "conditions")
    case.decide("leave", "De maatregelen worden hoe dan ook genomen.")
    case.conclude(case.plan, REASONING, CONCLUSION)
    return case


def by_a_station(start):
    case = start(name="40 woningen aan de Voorbeeldweg", municipality_id=world.BREDA, decision="omgevingsplan")
    case.area("plan", box(X + 50, Y - 40, X + 130, Y + 40))
    case.existing([NewObject(box(X - 120, Y, X - 70, Y + 12), "dwelling", dwellings=8)], "Fictief", world.EVERYWHERE)
    case.building(box(X + 60, Y - 30, X + 120, Y + 30), "dwelling", dwellings=40)
    station = case.source(name="Tankstation De Voorbeeldpomp", type="lpg_station", x=X, y=Y, standard="lpg_medium")
    case.study(station, "lpg", objects=[], from_map=True)
    return case


def with_sources(users, count, **details):
    """All but the first exceed the orientation value, and the last one most."""
    case = world.bare(users, **details)
    case.area("plan", box(X - 50, Y - 50, X + 50, Y + 50))
    case.building(box(X - 30, Y - 30, X + 30, Y + 30), "dwelling", dwellings=40)
    for number in range(1, count + 1):
        zones = {"pr_6": 20, "fire_distance": 250, "explosion_distance": 300, "influence_distance": 300}
        place = Point(X + 150 + number, Y + 5 * number)
        source = case.source(name=f"Opslagbedrijf nummer {number}", type="establishment", x=place.x, y=place.y, **zones)
        case.curve(source, case.baseline, [(10, 1e-7)])
        case.curve(source, case.plan, [(10, number * 1e-5 if number > 1 else 2e-6)])
    return case


@pytest.mark.parametrize("example", [by_a_station, examples.flats_by_the_railway, examples.school_by_the_pipeline])
def test_five_pages_hold_each_kind_of_source(users, example):
    case = complete(example(lambda **details: Builder(users.planner, users.fire, **details)))
    printed = pages(case)
    assert len(printed) <= 5
    text = " ".join(printed)
    assert "Figuur 1" in text and text.count("taalmodel") == 1 and text.count("onbevestigd") <= 1
    assert not re.search(r"\b(u|uw|vul|aanvaardbaar|acceptabel|verantwoord)\b|,\d+ doden", text, re.IGNORECASE)


@pytest.mark.parametrize("regime", ["omgevingswet", "old_law"])
def test_five_pages_hold_many_sources_and_hide_none_that_fails(users, regime, monkeypatch):
    # Typed curves need nothing that follows a change, which would take most of the time.
    monkeypatch.setattr("projects.after_change.run", lambda project, user: None)
    case = complete(with_sources(users, 10, regime=regime), advice="Dit is een lang advies. " * 150)
    assert len(pages(case)) <= 5
    text = text_of(case)
    # Against 10⁻⁵ at 10 deaths, source N lies at N times the orientation value, from the second on.
    assert "nummer 10 rises from 0.01 to 10 times" in text and "from 0.01 to 3: exceeded" in text
    assert "2 other risk sources" in text
    assert "exceeded for Opslagbedrijf nummer 2." in text
    assert "The annex holds the whole advice." in text


def test_the_planners_words_are_never_cut(case):
    world.weighed(world.signed(case))
    long_text = " ".join(f"Zin {number}." for number in range(3000))
    actions.save_answers(case.planner, case.project, {"response": long_text, "risk": "Eigen tekst."}, ["risk"])
    text = text_of(case)
    assert long_text in text and "Eigen tekst." in text
    # The planner's text took the figures away, so the table gives them.
    assert "The group risk of Fabriek" not in text and "Fabriek | not tested | from 0.4 to 0.55" in text


def test_a_version_stores_it_with_the_name_of_its_annex(case, monkeypatch):
    case.area("plan", box(X, Y, X + 50, Y + 50))
    world.weighed(world.signed(case))
    drawn, draw = [], document.drawing
    monkeypatch.setattr(document, "drawing", lambda block: drawn.append(repr(block)) or draw(block))
    report = case.finalise()
    assert len(drawn) == len(set(drawn)) > 2
    content = bytes(report.files.get(edition="motivation", format="docx").content)
    assert "versie 1 van" in word_text(content) and report.code in word_text(content)
    word = docx.Document(io.BytesIO(content))
    assert not word.tables and not [line for line in word.paragraphs if line.style.name.startswith(("toc", "Notice"))]
    assert ("Heading 1", "Conclusie") in [(line.style.name, line.text) for line in word.paragraphs]

    with pytest.raises(Refused, match="versie 1"):
        case.finalise()
    monkeypatch.setattr(plan, "_chosen", lambda data: ["Dit staat alleen in de motivering."])
    assert case.finalise().number == 2


def test_a_draft_says_what_is_not_there_yet(case, users):
    text = text_of(case)
    assert "has not yet signed an advice on Fabriek" in text and "This is a draft." in text
    assert "No search of the Register" in text and "zones are not tested" in text
    assert "about 150 lives" in text and "without naming a risk analysis" in text
    browser = world.Browser(users.planner)
    assert "draft.docx?motivation" in browser.get(case.project.url("report")).content.decode()
    assert "This is a draft." in browser.text(case.project.url("draft") + "?motivation")
    assert "otivation" in browser.get(case.project.url("draft_docx") + "?motivation")["Content-Disposition"]
    assert "No risk source has been assessed yet." in text_of(world.bare(users))


def test_a_gap_and_its_statement_stand_in_full(users):
    case = world.bare(users, decision="permit", regime="old_law")
    source = case.source(name="Loods", type="categorial", no_curve_reason="Er is geen berekening.")
    text = text_of(case)
    assert "belongs to the permit" in text and "article 12 of the Bevi" in text and "Bkl" not in text
    assert "no verdict yet" in text and "There is no FN curve either." in text
    case.state(source, "De loods wordt gesloopt.")
    text = text_of(case)
    assert "Not tested" in text and "has not been calculated" in text
    assert text.count("can be taken without this test. Its reason: De loods wordt gesloopt.") == 1


def test_a_breach_stands_whatever_the_planner_writes(users):
    case = with_sources(users, 1)
    case.building(box(X + 140, Y, X + 150, Y + 10), "school", name="De Regenboog", pupils=100)
    actions.save_answers(case.planner, case.project, {"pr_breach": "Niets aan de hand."}, ["pr_breach"])
    text = text_of(case)
    assert "Niets aan de hand." in text and text.count("break the limit: De Regenboog") == 1
    assert "“De Regenboog” counts as a very vulnerable building." in text


def test_it_says_a_thing_once_and_names_what_the_advice_may_miss(users):
    case = with_sources(users, 1)
    case.building(Point(X + 51, Y + 5), "childcare", name="Opvang", day=20, night=0)
    source = case.project.sources.get()
    case.ask(source, ["bleve"])
    case.score(source, "bleve", (2, 1, 1, 2), ["Eén reden."] * 4)
    case.sign(source, "Bouw hier niet.", "against")
    case.answer(departure="De woningen zijn nodig.")
    text = text_of(case)
    assert text.count("Eén reden.") == 1 and text.count("take account of") == 1
    assert "less self-reliant people to 100 m from Opslagbedrijf nummer 1, in “Opvang”" in text
    assert "for the following reasons. De woningen zijn nodig." in text


def test_dutch_quotes_each_name_and_counts_what_has_none(users):
    case = with_sources(users, 2)
    for x in (X + 32, X + 40):
        case.building(box(x, Y, x + 5, Y + 5), "school", pupils=100)
    text = text_of(complete(case), "nl")
    assert text.count("Opslagbedrijf nummer") > 10
    assert not re.findall(r".{30}[^“]Opslagbedrijf nummer \d(?! \|)", text)
    assert "maakt 40 woningen en 2 scholen mogelijk" in text and "onbekende soort" not in text
