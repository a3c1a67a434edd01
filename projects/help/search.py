"""Full-text search in the help. It is small enough to read through for each question."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

from django.utils.functional import cached_property

from projects.help.book import Place, book

MAX_LENGTH, MAX_WORDS = 200, 10
SNIPPET_LEAD, SNIPPET_LENGTH = 60, 220
SHORTEST_PART = 4  # This holds for a part of a compound, and for a word without its ending.
ENDINGS = ("s", "n", "e", "en", "es", "ed", "ing")
FILLERS = {
    "nl": "de het een en of in op van voor met is zijn ik mijn je u wat hoe waar waarom wie kan moet betekent",
    "en": "the a an and or in on of for with to is are i my you what how where why who can must do does mean",
}

Marked = list[tuple[str, bool]]  # Each piece of a text comes with whether it was searched for.


@dataclass(frozen=True)
class _Passage:
    place: Place
    topic: str  # A term of the index has no topic title.
    heading: str
    text: str

    @cached_property
    def folded(self) -> str:
        return fold(f"{self.topic} {self.heading} {self.text}")


@dataclass(frozen=True)
class Hit:
    place: Place
    topic: str
    heading: Marked
    snippet: Marked


def fold(text: str) -> str:
    """Drop case, accents and superscripts. Each character keeps its position."""
    return "".join(unicodedata.normalize("NFKD", letter)[0].lower()[0] for letter in text).replace("−", "-")


def words_of(query: str, language: str) -> list[str]:
    typed = re.sub(r"['’]s\b", "", unicodedata.normalize("NFC", query[:MAX_LENGTH]))
    words = list(dict.fromkeys(re.findall(r"\d+(?:[-,.]\d+)+|\w+", fold(typed))))
    return ([word for word in words if word not in FILLERS[language].split()] or words)[:MAX_WORDS]


def search(query: str, language: str) -> list[Hit]:
    """Find the sections and terms that hold every word, the best first."""
    passages = _passages(language)
    patterns = [_pattern(part) for word in words_of(query, language) for part in _known_parts(word, passages)]
    if not patterns:
        return []
    hits = [passage for passage in passages if all(pattern.search(passage.folded) for pattern in patterns)]
    hits.sort(key=lambda passage: _score(passage, patterns), reverse=True)
    any_word = re.compile("|".join(sorted((pattern.pattern for pattern in patterns), key=len, reverse=True)))
    return [
        Hit(hit.place, hit.topic, _marked(hit.heading, any_word), _marked(_snippet(hit.text, any_word), any_word))
        for hit in hits
    ]


@cache
def _passages(language: str) -> list[_Passage]:
    passages = [_Passage(term.place, "", term.name, term.meaning) for term in book(language).terms]
    for topic in book(language).topics:
        passages += [_Passage(section.place, topic.title, section.heading, section.text) for section in topic.sections]
    return passages


def _pattern(word: str) -> re.Pattern[str]:
    """A word is also found inside a compound, unless it is as short as PR or Z."""
    return re.compile(rf"\b{re.escape(word)}\b" if len(word) <= 2 else re.escape(word))


def _known_parts(word: str, passages: Sequence[_Passage]) -> list[str]:
    """A word that the help lacks may be a plural, or a compound of two that it has: brandweer-advies."""
    everything = " ".join(passage.folded for passage in passages)
    if word in everything:
        return [word]
    stems = [[word.removesuffix(ending)] for ending in ENDINGS]
    halves = [[word[:cut].removesuffix("s"), word[cut:]] for cut in range(len(word), 0, -1)]
    for parts in (*stems, *halves):
        if all(len(part) >= SHORTEST_PART and part in everything for part in parts):
            return parts
    return [word]


def _score(passage: _Passage, patterns: Sequence[re.Pattern[str]]) -> tuple[float, int]:
    """Rank first by how much of the heading was asked for, then by how often the words occur."""
    heading = fold(passage.heading)
    covered = sum(len(match[0]) for pattern in patterns if (match := pattern.search(heading)))
    return covered / len(heading), sum(len(pattern.findall(passage.folded)) for pattern in patterns)


def _snippet(text: str, pattern: re.Pattern[str]) -> str:
    match = pattern.search(fold(text))
    start = text.rfind(" ", 0, max(match.start() - SNIPPET_LEAD, 0)) + 1 if match else 0
    end = text.find(" ", start + SNIPPET_LENGTH)
    return ("… " if start else "") + (text[start:] if end < 0 else text[start:end] + " …")


def _marked(text: str, pattern: re.Pattern[str]) -> Marked:
    pieces, done = [], 0
    for match in pattern.finditer(fold(text)):
        pieces += [(text[done : match.start()], False), (text[match.start() : match.end()], True)]
        done = match.end()
    return [*pieces, (text[done:], False)]
