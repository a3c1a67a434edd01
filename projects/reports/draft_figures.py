"""The browser fetches the drawings of a draft one by one. They are kept, so that none builds the report again."""

import threading
from dataclasses import dataclass, field
from functools import lru_cache

from django.utils.translation import get_language

from projects.common.blocks import Block, Figure, MapFigure
from projects.reports.chapters import blocks_of
from projects.reports.data import ReportData
from projects.reports.document import fingerprint


@dataclass
class _Draft:
    figures: dict[str, Figure | MapFigure] = field(default_factory=dict)  # A fingerprint covers all that is drawn.
    building: threading.Lock = field(default_factory=threading.Lock)


@lru_cache(maxsize=8)
def _kept(project_id: int, edition: str, language: str) -> _Draft:
    return _Draft()


def keep(data: ReportData, edition: str, blocks: list[Block]) -> list[str]:
    """Keep the figures among the blocks, and give their fingerprints in order."""
    figures = [(fingerprint(block), block) for block in blocks if isinstance(block, Figure | MapFigure)]
    _kept(data.project.pk, edition, get_language()).figures = dict(figures)
    return [key for key, _figure in figures]


def find(data: ReportData, edition: str, number: int, key: str) -> Figure | MapFigure | None:
    """A process that did not make the page builds the report once. The number counts only without a fingerprint."""
    draft = _kept(data.project.pk, edition, get_language())
    with draft.building:
        if key not in draft.figures:
            keys = keep(data, edition, blocks_of(data, edition))
            key = key or dict(enumerate(keys, 1)).get(number, "")
        return draft.figures.get(key)
