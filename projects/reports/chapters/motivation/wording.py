"""Small helpers for running text."""

from collections.abc import Iterable

from projects.common.blocks import Block, Paragraph
from projects.common.charts import shorten
from projects.surroundings.screening_results import listed

MAX_NAMED = 4


def names(things: Iterable[object], most: int = MAX_NAMED) -> str:
    """Write “a, b and c”. Beyond `most` names, the rest is counted."""
    return listed([shorten(str(thing), 60) for thing in things], most)


def paragraph(*sentences: str) -> list[Block]:
    """Join the sentences that apply. Without any, there is no paragraph."""
    text = " ".join(filter(None, sentences))
    return [Paragraph(text)] if text else []
