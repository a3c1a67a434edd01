"""Small helpers for running text."""

from collections.abc import Iterable

from projects.common.blocks import Block, Paragraph
from projects.common.charts import shorten
from projects.common.wording import source_name
from projects.surroundings.screening_results import listed

MAX_NAMED = 4
MAX_LETTERS = 60


def names(sources: Iterable[object], most: int = MAX_NAMED) -> str:
    """Name sources as “a, b and c”. Beyond `most` names, the rest is counted."""
    return listed([source_name(shorten(str(source), MAX_LETTERS)) for source in sources], most)


def paragraph(*sentences: str) -> list[Block]:
    """Join the sentences that apply. Without any, there is no paragraph."""
    text = " ".join(filter(None, sentences))
    return [Paragraph(text)] if text else []
