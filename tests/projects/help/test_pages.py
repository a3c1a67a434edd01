"""Reading and searching the help, without logging in."""

import re

import pytest

from projects.help.book import Place, book
from projects.help.search import search
from tests import world


def found(query, language="nl"):
    return [hit.place for hit in search(query, language)]


@pytest.mark.parametrize("language", ["nl", "en"])
def test_every_link_leads_to_a_page_and_an_anchor_that_exist(language):
    browser, pages, links = world.Browser(language=language), {}, {("/help/", "")}
    while waiting := {path for path, _anchor in links} - set(pages):
        for path in waiting:
            response = browser.get(path)
            assert response.status_code == 200, path
            html = response.content.decode()
            pages[path] = re.findall(r' id="([^"]+)"', html)
            assert len(set(pages[path])) == len(pages[path]) and '.md"' not in html, path
            links |= {(to or path, anchor) for to, anchor in re.findall(r'href="(/help/[^"#]*|(?=#))#?([^"]*)"', html)}
    assert len(pages) == len(book(language).topics) + 3
    assert [(path, anchor) for path, anchor in links if anchor and anchor not in pages[path]] == []


def test_a_dutch_link_gets_the_anchor_that_both_languages_share():
    html = world.Browser(language="nl").get("/help/group-risk/").content.decode()
    assert '<a href="/help/law/#limits-for-the-pr">grenswaarde</a>' in html
    assert '<section id="orientation-value"><h2>Oriëntatiewaarde</h2>' in html


def test_the_page_with_everything_holds_every_section_and_term():
    text = world.Browser().text("/help/all/")
    assert all(section.heading in text for topic in book("en").topics for section in topic.sections)
    assert all(term.meaning in text for term in book("en").terms)


@pytest.mark.parametrize("path", ["/help/nothing/", "/help/README/"])
def test_an_unknown_topic_is_not_found(path):
    assert world.Browser().get(path).status_code == 404


@pytest.mark.parametrize("query", ["oriëntatiewaarde", "ORIENTATIEWAARDE", "orie\u0308ntatie", "oriëntatiewaarden"])
def test_search_ignores_case_accents_and_plurals(query):
    assert found(query)[0] == Place("group-risk", "orientation-value")


@pytest.mark.parametrize(
    ("query", "language", "place"),
    [
        ("sluiters", "nl", Place("example", "add-a-measure")),  # part of snelafsluiters
        ("brandweerhandtekening", "nl", Place("advice", "when-is-the-signature-void")),  # two words in the help
        ("Wat is een windroos?", "nl", Place("spatial", "width-and-direction")),
        ("wachtwoord vergeten", "nl", Place("start", "logging-in")),
        ("10-6 grenswaarde", "nl", Place("law", "limits-for-the-pr")),
        ("IC", "en", Place("scores", "intervention-capacity-ic")),
    ],
)
def test_search_finds(query, language, place):
    assert place in found(query, language)[:2]


def test_search_keeps_to_the_language_of_the_page():
    assert not found("windroos", "en") and not found("wind rose", "nl")


def test_a_result_marks_the_words_as_they_are_written():
    html = world.Browser(language="nl").get("/help/search/", {"q": "coordinaten muis"}).content.decode()
    assert "Tekenen of <mark>coördinaten</mark> typen" in html
    assert re.search(r"… [^<]*Zonder <mark>muis</mark> typt u", html)


def test_without_a_result_the_words_that_would_give_one_are_offered():
    response = world.Browser().get("/help/search/", {"q": "threshold xylophone"})
    assert "Nothing was found for “threshold xylophone”." in world.text_of(response)
    assert response.context["found_alone"] == ["threshold"]


@pytest.mark.parametrize(
    "query", ["", "   ", "<script>alert(1)</script>", "(.*[", "\\", "\0", "😀", "İß" * 9000], ids=range(8)
)
def test_odd_questions_find_nothing_and_stay_text(query):
    response = world.Browser().get("/help/search/", {"q": query})
    assert "Look in the index of terms" in world.text_of(response)
    assert b"<script>alert" not in response.content
