"""The help, read from the Markdown files in `text/`: one folder a language, one file a topic.

The files link to each other as a git browser expects, by file name and by a heading's own words. On the site a section
has the anchor of the English heading in the same place, so that one address serves both languages.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from urllib.parse import unquote

from django.urls import reverse
from django.utils.safestring import SafeString, mark_safe
from markdown_it import MarkdownIt
from markdown_it.token import Token

FOLDER = Path(__file__).parent / "text"
CONTENTS, TERMS = "README", "terms"

_markdown = MarkdownIt("commonmark", {"html": False}).enable("table")


@dataclass(frozen=True)
class Place:
    topic: str
    anchor: str = ""

    @property
    def url(self) -> str:
        if self.topic == TERMS:
            return reverse("help_terms")
        return reverse("help_topic", args=[self.topic]) + (f"#{self.anchor}" if self.anchor else "")

    @property
    def id_in_whole(self) -> str:
        """The HTML id on the page that holds all topics."""
        return f"{self.topic}--{self.anchor}" if self.anchor else self.topic


@dataclass(frozen=True)
class Section:
    """A heading and what follows it. A topic's first section is its title and introduction, and has no anchor."""

    place: Place
    heading: str
    tokens: Sequence[Token]

    @property
    def html(self) -> SafeString:
        return _html(self.tokens, lambda place: place.url)

    @property
    def html_in_whole(self) -> SafeString:
        return _html(self.tokens, lambda place: f"#{place.id_in_whole}")

    @property
    def text(self) -> str:
        return " ".join(filter(None, map(plain, self.tokens)))


@dataclass(frozen=True)
class Topic:
    place: Place
    title: str
    summary: str
    sections: Sequence[Section]


@dataclass(frozen=True)
class Part:
    title: str
    topics: list[Topic]


@dataclass(frozen=True)
class Term:
    name: str
    meaning: str
    place: Place


@dataclass(frozen=True)
class Book:
    introduction: str
    parts: Sequence[Part]
    terms: Sequence[Term]

    @property
    def topics(self) -> list[Topic]:
        return [topic for part in self.parts for topic in part.topics]


@cache
def book(language: str) -> Book:
    """The contents file gives the parts, and the topics in their order."""
    opening, *chapters = read(language, CONTENTS)
    parts = []
    for chapter in chapters:
        topics = [
            Topic(place, title, summary, read(language, place.topic))
            for title, summary, place in _entries(chapter)
            if place.topic != TERMS
        ]
        parts.append(Part(chapter.heading, topics))
    return Book(opening.text, parts, [Term(*entry) for entry in _entries(read(language, TERMS)[0])])


def read(language: str, topic: str) -> list[Section]:
    """Read a topic's sections, and give each link its `Place`. A link that leads nowhere raises an error."""
    sections = []
    for (heading, tokens), anchor in zip(_split(language, topic), _anchors("en", topic), strict=True):
        for link in links(tokens):
            file, _, fragment = unquote(str(link.attrs["href"])).partition("#")
            target = file.removesuffix(".md") or topic
            link.meta["place"] = Place(target, _anchors("en", target)[_anchors(language, target).index(fragment)])
        sections.append(Section(Place(topic, anchor), heading, tokens))
    return sections


def links(tokens: Sequence[Token]) -> list[Token]:
    return [child for token in tokens for child in token.children or () if child.type == "link_open"]


def plain(token: Token) -> str:
    parts = token.children or [token]
    return " ".join("".join(" " if part.type == "softbreak" else part.content for part in parts).split())


@cache
def _split(language: str, topic: str) -> list[tuple[str, list[Token]]]:
    tokens = _markdown.parse((FOLDER / language / f"{topic}.md").read_text(encoding="utf-8"))
    starts = [index for index, token in enumerate(tokens) if token.type == "heading_open"]
    ends = [*starts[1:], len(tokens)]
    return [(plain(tokens[start + 1]), tokens[start + 3 : end]) for start, end in zip(starts, ends, strict=True)]


def _anchors(language: str, topic: str) -> list[str]:
    """Make the anchors of a topic's headings, as GitHub and GitLab do."""
    headings = [heading for heading, _tokens in _split(language, topic)[1:]]
    return ["", *(re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings)]


def _entries(section: Section) -> Iterator[tuple[str, str, Place]]:
    """Read the lines of a list, each written as `[name](link): text`."""
    for token in section.tokens:
        if token.type == "inline" and token.level > 1:
            name, _, text = plain(token).partition(": ")
            yield name, text[0].upper() + text[1:], links([token])[0].meta["place"]


def _html(tokens: Sequence[Token], address: Callable[[Place], str]) -> SafeString:
    def addressed(token: Token) -> Token:
        if token.type == "link_open":
            return token.copy(attrs={"href": address(token.meta["place"])})
        return token.copy(children=[addressed(child) for child in token.children]) if token.children else token

    html = _markdown.renderer.render([addressed(token) for token in tokens], _markdown.options, {})
    # On a phone a wide table scrolls, also by keyboard.
    return mark_safe(re.sub(r"(?s)<table>.*?</table>", r'<div class="scroll" tabindex="0">\g<0></div>', html))
