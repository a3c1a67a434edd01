"""The report as one tree of plain data, from which the print page and all files are made.

A finalised report stores this tree, so the print page must go on reading every FORMAT that was released.
"""

from base64 import b64encode
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import asdict, dataclass, replace
from datetime import datetime
from typing import Any

from django.conf import settings
from django.utils import timezone
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from projects.common import formats
from projects.common.blocks import Block, Bullets, Figure, Heading, MapFigure, Offers, Paragraph, Table
from projects.common.charts import paper, shorten
from projects.common.descriptions import checksum
from projects.common.maps import paper as maps
from projects.common.on_paper import on_paper
from projects.common.verdicts import Verdict
from projects.dossiers.models import Project
from projects.regions.public_maps import TILES, service_url
from projects.reports.data import ReportData
from projects.reports.models import Edition, printed_code
from projects.surroundings.registers import tiles
from projects.surroundings.registers.client import RegisterError

FORMAT = 1
BACKGROUND_PIXELS = 1100
MAX_COLUMNS = 5  # Beside the first column, no more fit on a page.
PAGE_LETTERS = 94  # This many letters fit across a table.

Document = dict[str, Any]
Draw = Callable[[Figure | MapFigure], tuple[str, str]]


@dataclass(frozen=True)
class Version:
    number: int
    by: str
    time: datetime
    checksum: str = ""  # It is that of the full report, so it is known only once that is built.


def _split_columns(table: Table) -> Iterator[Table]:
    for start in range(1, len(table.head), MAX_COLUMNS):
        columns = slice(start, start + MAX_COLUMNS)
        rows = [replace(row, cells=[row.cells[0], *row.cells[columns]]) for row in table.rows]
        yield replace(table, head=[table.head[0], *table.head[columns]], rows=rows)


def _width(text: str) -> float:
    """Estimate the width of a text, in letters."""
    return sum(0.55 if character in " \u00a0,./()-ijlrtf" else 1.1 for character in text)


def column_shares(table: dict[str, Any]) -> list[float]:
    """Divide the page's width. Each column gets room for its longest word, and long texts share the rest."""
    rows = [row["cells"] for row in table["rows"] if row["style"] != "group"]
    least, more = [], []
    for column, title in enumerate(table["head"]):
        texts = [title, *(row[column] for row in rows)]
        word = min(max(_width(word) for text in texts for word in text.split(" ")), 24)
        least.append(word + 2.5)
        more.append(min(max(map(_width, texts)), 70) - word + 4)
    spare = max(PAGE_LETTERS - sum(least), 0)
    widths = [base + spare * extra / sum(more) for base, extra in zip(least, more, strict=True)]
    return [width / sum(widths) for width in widths]


def _background_credit() -> str:
    return _("Background: %(credit)s.") % {"credit": settings.GRISK_TILES_CREDIT}


def drawing(block: Figure | MapFigure) -> tuple[str, str]:
    """Return the drawing as SVG, and the credit for its background."""
    if isinstance(block, Figure):
        return paper.svg(block.chart), ""
    if not service_url(TILES):
        return maps.svg(block.map, None), ""
    try:
        background, credit = tiles.background(maps.frame(block.map), BACKGROUND_PIXELS), _background_credit()
    except RegisterError:
        background, credit = None, _("The background map could not be fetched.")
    return maps.svg(block.map, background), credit


def fingerprint(block: Figure | MapFigure) -> str:
    """Figures that are drawn alike have the same fingerprint, in every process."""
    return checksum(block.chart) if isinstance(block, Figure) else maps.fingerprint(block.map)


def drawing_once() -> Draw:
    """Give a `drawing` that remembers, since the editions of a version share their maps."""
    drawn: dict[str, tuple[str, str]] = {}

    def draw(block: Figure | MapFigure) -> tuple[str, str]:
        if (key := fingerprint(block)) not in drawn:
            drawn[key] = drawing(block)
        return drawn[key]

    return draw


def not_drawn(block: Figure | MapFigure) -> tuple[str, str]:
    """Leave the drawing empty, for a page that fetches its drawings afterwards."""
    return "", _background_credit() if isinstance(block, MapFigure) and service_url(TILES) else ""


def _numbered(blocks: list[Block], is_short: bool, draw: Draw) -> Iterator[dict[str, Any]]:
    count: Counter[str] = Counter()
    for block in on_paper(blocks):
        match block:
            case Heading(level=1) if not is_short:
                count["chapter"] += 1
                count["section"] = 0
                yield asdict(block) | {"number": str(count["chapter"])}
            case Heading(level=2) if not is_short:
                count["section"] += 1
                yield asdict(block) | {"number": f"{count['chapter']}.{count['section']}"}
            case Heading():
                yield asdict(block) | {"number": ""}
            case Figure(chart=chart):
                count["figure"] += 1
                caption = _("Figure %(number)s. %(title)s") % {"number": count["figure"], "title": chart.title}
                yield {"type": "drawing", "caption": caption, "alt": chart.alt, "svg": draw(block)[0]}
            case MapFigure(map=view):
                count["figure"] += 1
                caption = _("Figure %(number)s. %(title)s") % {"number": count["figure"], "title": view.title}
                svg, credit = draw(block)
                yield {"type": "drawing", "caption": caption, "alt": view.alt, "svg": svg, "has_credit": True}
                credits = [_("Coordinates in RD (EPSG:28992)."), view.credit, credit]
                yield asdict(Paragraph(" ".join(filter(None, credits)), "small"))
            case Table():
                for part in _split_columns(block):
                    count["table"] += 1
                    caption = _("Table %(number)s. %(title)s") % {"number": count["table"], "title": part.caption}
                    rows = [{"cells": list(row.cells), "style": row.style} for row in part.rows]
                    yield asdict(replace(part, caption=caption, rows=[])) | {"rows": rows}
            case Verdict():
                yield asdict(block.as_notice())
            case Bullets(lines=[]) | Offers(offers=[]):
                pass
            case Offers(offers=offers):
                yield asdict(Bullets([offer.text for offer in offers]))
            case _:
                yield asdict(block)


def _annex(version: Version | None) -> Paragraph:
    """Pasted text loses the foot of its pages, so the motivation itself names the version that it belongs to."""
    if not version:
        return Paragraph(_("This is a draft. Its annex is the draft of the full report, which has no version yet."))
    text = _(
        "The annex to this motivation is the full report “%(title)s”, version %(number)s of %(date)s, with checksum "
        "%(code)s. It holds the input, the calculations and the signed advice."
    )
    shown = {"number": version.number, "date": formats.date(version.time), "code": printed_code(version.checksum)}
    return Paragraph(text % (shown | {"title": _("Justification of the group risk")}))


def build(
    project: Project,
    blocks: list[Block],
    version: Version | None = None,
    edition: str = Edition.FULL,
    draw: Draw = drawing,
) -> Document:
    """Build the document, which is a draft if it has no version."""
    if version:
        status = _("Final, version %(number)s") % {"number": version.number}
        dated = [(_("Finalised on"), formats.date_time(version.time)), (_("Finalised by"), version.by)]
    else:
        status = _("DRAFT, not finalised")
        dated = [(_("Printed on"), formats.date_time(timezone.now()))]
    notice = _("Fictional example: no real decision can rest on this report.") if settings.GRISK_DEMO else ""
    kind, is_short = _("Justification of the group risk"), edition != Edition.FULL
    if is_motivation := edition == Edition.MOTIVATION:
        kind, blocks = _("Motivation of external safety"), [*blocks, Heading(_("Annex"), 1), _annex(version)]
    return {
        "format": FORMAT,
        "language": get_language(),
        "draft": version is None,
        "status": status,
        "is_short": is_short,  # A short one has no cover page and no table of contents.
        "is_compact": is_motivation,  # A compact one has smaller figures, and no table about itself.
        "kind": kind,
        "title": project.name,
        "running_title": shorten(project.name, 80),
        "author": project.municipality.name,
        "logo": b64encode(ReportData(project).logo).decode(),
        "notice": notice,
        "footer": notice or kind,
        "checksum": "",
        "trace": "",
        "cover": [
            (_("Municipality"), project.municipality.name),
            (_("Safety region"), project.region.name),
            *([(_("Case number"), project.case_number)] if project.case_number else []),
            (_("Status"), status),
            *dated,
            (_("Made with"), f"grisk {settings.GRISK_VERSION}"),
        ],
        "words": {
            "contents": _("Contents"),
            "page": _("Page"),
            "of": _("of"),
            "about": _("About this document"),
            "logo": _("Logo of %(municipality)s") % {"municipality": project.municipality.name},
        },
        "blocks": list(_numbered(blocks, is_short, draw)),
    }


def stamped(document: Document, checksum: str) -> Document:
    """Put the checksum of the document's version on its cover and on every page."""
    code = printed_code(checksum)
    trace = _("Checksum %(code)s") % {"code": code}
    return document | {
        "checksum": checksum,
        "trace": trace,
        "footer": f"{trace} · {document['footer']}",
        "cover": [*document["cover"], (_("Checksum"), code)],
    }
