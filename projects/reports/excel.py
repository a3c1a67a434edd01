"""The tables of a document as a workbook: a sheet of contents, and a sheet for each table."""

import io
import re
import textwrap
from collections.abc import Iterator
from functools import cache
from itertools import takewhile
from typing import Any, NamedTuple

from django.utils import translation
from django.utils.translation import gettext as _

from projects.common import formats
from projects.reports.document import Document

MAX_SHEET_NAME = 31  # Excel allows no more.
_FROM_SUPERSCRIPT = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
# This matches just what projects.common.formats writes, in English marks, with a unit, a rank or an N after it.
_NUMBER = re.compile(
    r"""(?P<euro>€\s)? (?P<sign>[+−]?)
    (?P<whole>0|[1-9][0-9]{0,2}(?:,[0-9]{3})*) (?:\.(?P<decimals>[0-9]+))?
    (?:·10(?P<power>⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]{1,3}))?
    (?P<after>%|\s(?:m|m²|m³|ha|\([0-9]+\)|[a-z]+\sN\s=\s[0-9.,]+))?""",
    re.VERBOSE,
)


class Number(NamedTuple):
    value: float
    format: str  # This Excel format makes it read as in the report.


def number_in(text: str) -> Number | None:
    """Read a number in the active language. Whatever is not exactly one written number stays text."""
    match = _NUMBER.fullmatch(text if formats.decimal_mark() == "." else text.translate(str.maketrans(",.", ".,")))
    if not match:
        return None
    decimals, after = match["decimals"] or "", text[match.start("after") :] if match["after"] else ""
    power = int((match["power"] or "0").translate(_FROM_SUPERSCRIPT)) - 2 * (after == "%")
    value = float(f"{match['sign'].replace(formats.MINUS, '-')}{match['whole'].replace(',', '')}.{decimals}e{power}")
    places = f".{'0' * len(decimals)}" if decimals else ""
    digits = f"0{places}E+00" if match["power"] else f"#,##0{places}"
    before = ('"€ "' if match["euro"] else "") + ("+" if match["sign"] == "+" else "")
    return Number(value, before + digits + (after if after in ("", "%") else f'"{after}"'))


def _tables(document: Document) -> Iterator[tuple[str, dict[str, Any]]]:
    """Yield each table with the headings above it."""
    headings: list[str] = []
    for block in document["blocks"]:
        if block["type"] == "heading":
            headings[block["level"] - 1 :] = [f"{block['number']} {block['text']}".strip()]
        elif block["type"] == "table":
            yield " › ".join(headings), block


def _summary(document: Document) -> list[tuple[str, str]]:
    """Return the verdicts and caveats of the first chapter, without which the tables would reassure."""
    chapter = takewhile(lambda block: block.get("level") != 1, document["blocks"][1:])
    rows: list[tuple[str, str]] = []
    for block in chapter:
        if block["type"] == "notice":
            rows.append((block["title"], block["text"]))
        elif block["type"] == "facts":
            rows += [(label, text) for label, text in block["rows"]]
    return rows


def _sheet_name(caption: str) -> str:
    """It starts with the table's number, so no two are the same."""
    name = " ".join(re.sub(r"[^A-Za-z0-9À-ÿ’-]+", " ", caption.replace("'", "’")).split()[1:])
    return textwrap.shorten(name, MAX_SHEET_NAME, placeholder="…", break_on_hyphens=False)


class _WorkbookWriter:
    def __init__(self, book: Any, document: Document) -> None:
        self.book, self.document = book, document
        self.style = cache(lambda **style: book.add_format({"valign": "top", **style}))

    def text(self, sheet: Any, row: int, column: int, text: str, **style: Any) -> None:
        # XlsxWriter takes text between these tags for its own XML.
        text += " " if text.endswith("</r>") else ""
        # The prefix keeps =1+1 text also after someone has edited the cell.
        sheet.write_string(row, column, text, self.style(quote_prefix=text.startswith(tuple("=+-@")), **style))

    def sheet(self, name: str, title: str, subtitle: str) -> Any:
        sheet = self.book.add_worksheet(name)
        sheet.hide_gridlines(2)
        sheet.set_row(0, 22)
        sheet.set_paper(9)  # This is A4.
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        marks = "  ·  ".join(filter(None, [self.document["status"], self.document["trace"]]))
        sheet.set_footer(f"&L{marks}&R&P / &N")
        self.text(sheet, 0, 0, title, bold=True, font_size=14, font_color="#12395b")
        self.text(sheet, 1, 0, subtitle, font_color="#4d5a67")
        return sheet

    def table(self, place: str, table: dict[str, Any]) -> None:
        subtitle = [place, self.document["status"], _("The verdicts and their caveats stand on the first sheet.")]
        sheet = self.sheet(_sheet_name(table["caption"]), table["caption"], " · ".join(subtitle))
        # A first column holds names, which stay text even if they look like numbers, unless it counts deaths.
        first_number = 0 if table["head"][0] == _("Number of deaths N") else 1
        for column, title in enumerate(table["head"]):
            is_numeric = table["numeric"] and column >= first_number
            common = {"align": "right" if is_numeric else "left", "text_wrap": True}
            self.text(sheet, 3, column, title, bold=True, font_color="white", bg_color="#12395b", **common)
            longest = len(title) + 2  # The title is bold.
            for index, row in enumerate(table["rows"], 4):
                text = row["cells"][column] if column < len(row["cells"]) else ""
                style = {"bold": row["style"] != "body", "bottom": 1, "bottom_color": "#c9d1d9", **common}
                style |= {"bg_color": "#f3f5f7"} if row["style"] == "group" else {}
                longest = max(longest, len(text))
                if is_numeric and (number := number_in(text)):
                    sheet.write_number(index, column, number.value, self.style(num_format=number.format, **style))
                elif text:
                    self.text(sheet, index, column, text, **style)
                else:
                    sheet.write_blank(index, column, None, self.style(**style))
            sheet.set_column(column, column, min(max(longest + 3, 14), 60))
        sheet.freeze_panes(4, 1)
        sheet.repeat_rows(3)

    def contents(self, tables: list[tuple[str, dict[str, Any]]]) -> None:
        document = self.document
        sheet = self.sheet(document["words"]["contents"], document["title"], document["kind"])
        sheet.set_column(0, 1, 70)
        rounding = _("The numbers are rounded as in the report.") if tables else _("The report has no tables yet.")
        pairs = [*document["cover"], (_("Note"), f"{rounding} {document['notice']}".strip()), *_summary(document)]
        for row, (label, value) in enumerate(pairs, 3):
            self.text(sheet, row, 0, label, font_color="#4d5a67", text_wrap=True)
            self.text(sheet, row, 1, value, text_wrap=True)
        link = self.style(font_color="#0b5cab", underline=1, text_wrap=True)
        for row, (place, table) in enumerate(tables, len(pairs) + 4):
            sheet.write_url(row, 0, f"internal:'{_sheet_name(table['caption'])}'!A1", link, table["caption"])
            self.text(sheet, row, 1, place, text_wrap=True)


def render(document: Document) -> bytes:
    import xlsxwriter

    output, tables = io.BytesIO(), list(_tables(document))
    with translation.override(document["language"]), xlsxwriter.Workbook(output, {"in_memory": True}) as workbook:
        workbook.set_properties({"title": f"{document['kind']}: {document['title']}"})
        book = _WorkbookWriter(workbook, document)
        book.contents(tables)
        for place, table in tables:
            book.table(place, table)
    return output.getvalue()
