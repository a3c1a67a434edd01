"""The Markdown files: complete in both languages, and in the words of the interface."""

import re
from collections import defaultdict
from pathlib import Path

import polib
import pytest
from django.conf import settings

from projects.help import book
from projects.help.search import fold

LANGUAGES = [code for code, _name in settings.LANGUAGES]
TOPICS = sorted(file.stem for file in (book.FOLDER / "en").iterdir())


def bold(section):
    return [words for token in section.tokens for words in re.findall(r"\*\*(.+?)\*\*", token.content)]


def in_both_languages():
    for topic in TOPICS:
        yield from zip(book.read("en", topic), book.read("nl", topic), strict=True)


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_contents_list_every_file_under_its_own_title(language):
    topics = book.book(language).topics
    assert sorted(file.stem for file in (book.FOLDER / language).iterdir()) == TOPICS
    assert sorted([book.CONTENTS, book.TERMS, *(topic.place.topic for topic in topics)]) == TOPICS
    assert [topic.title for topic in topics] == [topic.sections[0].heading for topic in topics]


def test_both_languages_have_the_same_sections_with_the_same_links():
    def outline(section):
        blocks = [token.type for token in section.tokens]
        return blocks, sorted(link.meta["place"].id_in_whole for link in book.links(section.tokens))

    for english, dutch in in_both_languages():
        assert outline(dutch) == outline(english), english.place


def test_both_languages_give_the_same_figures():
    def figures(section):
        return sorted(re.findall(r"\d+|⁻[⁰¹²³⁴⁵⁶⁷⁸⁹]+", section.text))

    for english, dutch in in_both_languages():
        assert figures(dutch) == figures(english), english.place


def test_words_in_bold_are_those_of_the_interface():
    translations = defaultdict(set)
    for message in polib.mofile(str(settings.LOCALE_PATHS[0] / "nl" / "LC_MESSAGES" / "django.mo")):
        translations[message.msgid.lower()].add(message.msgstr.lower())
    wrong = [
        f"{words} / {translated}: the interface has {translations[words.lower()]}"
        for english, dutch in in_both_languages()
        for words, translated in zip(bold(english), bold(dutch), strict=True)
        if translated.lower() not in translations[words.lower()]
    ]
    assert not wrong, "\n".join(wrong)


def test_a_link_that_leads_nowhere_is_an_error(tmp_path, monkeypatch):
    (tmp_path / "en").mkdir()
    (tmp_path / "en" / "broken.md").write_text("# Title\n\nSee [this](#gone).\n\n## Here\n")
    monkeypatch.setattr(book, "FOLDER", tmp_path)
    with pytest.raises(ValueError, match="gone"):
        book.read("en", "broken")


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_files_hold_no_html_and_no_heading_twice(language):
    for topic in TOPICS:
        sections = book.read(language, topic)
        assert not re.search(r"<\W?\w", " ".join(section.text for section in sections)), topic
        assert len({section.heading for section in sections[1:]}) == len(sections) - 1, topic


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_terms_are_in_alphabetical_order(language):
    names = [fold(term.name) for term in book.book(language).terms]
    assert len(names) > 50 and names == sorted(set(names))


def test_the_manual_links_to_help_that_exists():
    root = Path(settings.ASSETS_DIR)
    found = [
        (page.parent / path, anchor)
        for page in (root / "README.md", *(root / "docs").rglob("*.md"))
        for path, anchor in re.findall(r"\]\(([./]*projects/help/[^)#]+)#?([^)]*)\)", page.read_text(encoding="utf-8"))
    ]
    assert found
    for file, anchor in found:
        assert file.is_file()
        assert anchor in [section.place.anchor for section in book.read("en", file.stem)], file
