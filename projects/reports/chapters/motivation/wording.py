"""Small helpers for running text."""

from collections.abc import Sequence

from django.utils.text import get_text_list
from django.utils.translation import gettext as _

from projects.common.blocks import Block, Paragraph
from projects.common.charts import shorten

MAX_NAMED = 4


def quoted(name: object) -> str:
    return f"“{shorten(str(name), 60)}”"


def enumeration(names: Sequence[str], most: int = MAX_NAMED) -> str:
    """Write “a, b and c”. Beyond `most` names, the rest is counted."""
    if len(names) > most + 1:
        names = [*names[:most], _("%(count)s others") % {"count": len(names) - most}]
    return str(get_text_list(list(names), _("and")))


def paragraph(*sentences: str) -> list[Block]:
    """Join the sentences that apply. Without any, there is no paragraph."""
    text = " ".join(filter(None, sentences))
    return [Paragraph(text)] if text else []
