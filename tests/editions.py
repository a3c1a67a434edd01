"""What every edition of a report must keep to."""

import re

from projects.reports import document
from projects.reports.chapters import blocks_of
from projects.reports.chapters.appendices import unconfirmed
from projects.reports.data import ReportData
from projects.reports.models import Edition

_START = r"(?:^|[.;:] )"
FORBIDDEN = {
    "speaks to the user": (
        r"(?i:(?<!/)\b(?:u|uw|you|your)\b)"
        rf"|{_START}(?:Vul|Kies|Teken|Controleer|Voer|Verplaats|Enter|Choose|Draw|Check|Fill|Move|Write) "
    ),
    "prints a research note": r"(?i)geen bron|no source (?:found|checked)|geheugen|memory|tweede hand|second-hand",
    "counts parts of a death": r"\d[.,]\d{1,2} (?:of meer |or more )?(?:doden|deaths|lives)|N = \d+[.,]\d{1,2}\b",
}
_DEATHS = re.compile(
    r"(?i)(?:aantal doden N|number of deaths N|deaths N|grootste aantal doden|largest number of deaths)"
)
_FRACTION = re.compile(r"\d+[.,](?:\d{1,2}|\d{4,})")
MOST_UNCONFIRMED = 2


def lines_of(block):
    rows = [row["cells"] if isinstance(row, dict) else row for row in block.get("rows", [])]
    texts = [block.get(name, "") for name in ("title", "text", "caption", "alt")]
    return [*filter(None, texts), *block.get("lines", []), *(cell for row in rows for cell in row)]


def _deaths_in(table):
    rows = [row["cells"] for row in table["rows"]]
    in_column = [cells[0] for cells in rows] if _DEATHS.match(table["head"][0]) else []
    return in_column + [cell for cells in rows if _DEATHS.match(cells[0]) for cell in cells[1:]]


def _faults_of(data, edition):
    blocks = document.build(data.project, blocks_of(data, edition), edition=edition, draw=document.not_drawn)["blocks"]
    lines = [line for block in blocks for text in lines_of(block) for line in text.split("\n")]
    for fault, pattern in FORBIDDEN.items():
        yield from (f"{fault}: {line}" for line in lines if re.search(pattern, line))
    cells = [cell for block in blocks if block["type"] == "table" for cell in _deaths_in(block)]
    yield from (f"counts parts of a death: {cell}" for cell in cells if _FRACTION.fullmatch(cell))
    if len(mentions := [line for line in lines if re.search("(?i)onbevestigd|unconfirmed", line)]) > MOST_UNCONFIRMED:
        yield f"keeps saying unconfirmed: {mentions}"
    if edition != Edition.FULL:
        return
    for value in unconfirmed(data):
        if sum(line == str(value.name) or line.startswith(f"{value.name}: ") for line in lines) != 1:
            yield f"does not list it once: {value.name}"
    titles = [result.verdict().title for result in data.results if not result.is_blocked()]
    for title in titles:
        if sum(title in line for line in lines) > 2 * titles.count(title):
            yield f"repeats the verdict: {title}"
    if not any(result.comparison.curves for result in data.results) and any("10⁻³/N²" in line for line in lines):
        yield "explains a curve that it does not have"


def faults(project):
    """List what is wrong with the editions, in the active language."""
    data = ReportData(project)
    return [f"{edition}: {fault}" for edition in Edition for fault in _faults_of(data, edition)]
