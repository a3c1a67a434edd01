"""An article, and the parts of it that a justification must answer."""

from dataclasses import dataclass

from django.utils.translation import gettext as _


@dataclass(frozen=True)
class Part:
    number: str  # It reads like "13, item h".
    topic: str
    short_cut: str = ""  # Reasons under this topic let the planner skip the part.
    lapsed: str = ""  # It says why this part does not apply.


@dataclass(frozen=True)
class Article:
    law: str
    title: str
    scope: str
    parts: list[Part]


def items(article: str, topics: str, short_cut: str = "", first: str = "a") -> list[Part]:
    """Return the items of an article, which are lettered in the order of the topics."""
    text = _("%(article)s, item %(letter)s")
    return [
        Part(text % {"article": article, "letter": chr(ord(first) + index)}, topic, short_cut)
        for index, topic in enumerate(topics.split())
    ]


def scope(rule: str, is_covered: bool) -> str:
    """Return the rule, with a remark where its article is not written for the project's kind of decision."""
    remark = _("That this list is followed for this kind of decision is grisk's choice.")
    return rule if is_covered else f"{rule} {remark}"
