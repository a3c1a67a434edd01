"""An article, and the parts of it that a justification must answer."""

from dataclasses import dataclass

from django.utils.translation import gettext as _


@dataclass(frozen=True)
class Part:
    number: str  # It reads like "13, item h".
    topic: str
    short_cut: str = ""  # The topic whose reasons let the planner skip this part.
    lapsed: str = ""  # The reason why this part does not apply.


@dataclass(frozen=True)
class Article:
    law: str
    title: str
    scope: str
    parts: list[Part]


def items(article: str, topics: str, short_cut: str = "", first: str = "a") -> list[Part]:
    """The items of an article, which are lettered in the order of the topics."""
    text = _("%(article)s, item %(letter)s")
    return [
        Part(text % {"article": article, "letter": chr(ord(first) + index)}, topic, short_cut)
        for index, topic in enumerate(topics.split())
    ]


def scope(rule: str, is_covered: bool) -> str:
    """The rule, with a remark where its article is not written for the project's kind of decision."""
    return (
        rule
        if is_covered
        else rule + " " + _("That this list is followed for this kind of decision is grisk's choice.")
    )
