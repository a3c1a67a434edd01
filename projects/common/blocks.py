"""Blocks are the pieces of a result. A page and the report show the same blocks, so they cannot disagree.

All text in a block is plain text, never markup.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from projects.common.charts import Chart
from projects.common.descriptions import LabelledPairs
from projects.common.maps import Map

Tone = Literal["info", "good", "warning"]


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 2  # Level 1 is a chapter of the report, or the title of a page.
    type: str = field(default="heading", init=False)


@dataclass(frozen=True)
class Paragraph:
    text: str
    style: Literal["body", "lead", "small", "formula"] = "body"
    type: str = field(default="paragraph", init=False)


@dataclass(frozen=True)
class Notice:
    text: str
    tone: Tone = "info"
    title: str = ""
    type: str = field(default="notice", init=False)


@dataclass(frozen=True)
class Bullets:
    lines: Sequence[str]
    type: str = field(default="bullets", init=False)


@dataclass(frozen=True)
class DefinitionList:
    rows: LabelledPairs
    type: str = field(default="facts", init=False)


@dataclass(frozen=True)
class Row:
    cells: Sequence[str]  # The first one heads the row.
    style: Literal["body", "total", "group"] = "body"  # A group has one cell, across the table.


@dataclass(frozen=True)
class Table:
    caption: str
    head: Sequence[str]
    rows: Sequence[Row]
    numeric: bool = True  # All columns but the first are aligned right.
    type: str = field(default="table", init=False)


@dataclass(frozen=True)
class Figure:
    chart: Chart
    type: str = field(default="figure", init=False)


@dataclass(frozen=True)
class Offer:
    text: str
    value: str


@dataclass(frozen=True)
class Offers:
    """Each line has a button that posts its value to `url`. With no url, as on paper, this is a plain list."""

    offers: Sequence[Offer]
    button: str
    url: str = ""
    type: str = field(default="offers", init=False)


@dataclass(frozen=True)
class MapFigure:
    map: Map
    type: str = field(default="map", init=False)


Block = Heading | Paragraph | Notice | Bullets | DefinitionList | Table | Figure | MapFigure | Offers
