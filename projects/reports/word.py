"""The document as a Word file, to edit and to paste into a toelichting."""

import io
import re
from base64 import b64decode
from datetime import UTC, datetime
from typing import Any

from docx import Document as new_document
from docx.shared import Emu, Mm, Pt, RGBColor

from projects.reports import pdf, word_styles
from projects.reports.document import Document, column_shares
from projects.reports.word_styles import TEXT_WIDTH, element

LANGUAGES = {"nl": "nl-NL", "en": "en-GB"}
LOGO_BOX = Mm(60), Mm(25)
FIGURE_BOX = Mm(152), Mm(200)
COMPACT_FIGURE_BOX = Mm(133), Mm(200)
MAX_UNBROKEN_ROWS = 16
_PARAGRAPHS = {"body": "Normal", "lead": "Lead", "small": "Small", "formula": "Formula"}
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def _run(paragraph: Any, text: str, bold: bool = False) -> Any:
    run = paragraph.add_run(_NOT_IN_XML.sub("", text))
    if bold:
        run.bold = True
    return run


def _mark(paragraph: Any, kind: str) -> None:
    paragraph.add_run().element.append(element("fldChar", fldCharType=kind))


def _open_field(paragraph: Any, instruction: str) -> None:
    _mark(paragraph, "begin")
    code = element("instrText")
    code.text = instruction
    paragraph.add_run().element.append(code)
    _mark(paragraph, "separate")


def _field(paragraph: Any, instruction: str, shown: str) -> None:
    _open_field(paragraph, instruction)
    _run(paragraph, shown)
    _mark(paragraph, "end")


def _bookmark(number: str) -> str:
    return "_Toc9" + "".join(part.zfill(3) for part in number.split("."))


class _Writer:
    def __init__(self, document: Document) -> None:
        self.document, self.word = document, new_document()
        word_styles.apply(self.word, LANGUAGES[document["language"]], numbered=not document["is_short"])
        # python-docx would search all styles again for each paragraph.
        self.style_ids = {style.name: style.style_id for style in self.word.styles}
        self.pictures = iter(pdf.pictures([block["svg"] for block in document["blocks"] if block["type"] == "drawing"]))

    def fill(self, paragraph: Any, text: str, style: str, bold: bool = False) -> Any:
        paragraph._p.style = self.style_ids[style]
        if text:
            _run(paragraph, text, bold)
        return paragraph

    def paragraph(self, text: str, style: str = "Normal") -> Any:
        return self.fill(self.word.add_paragraph(), text, style)

    def picture(self, png: bytes, alt: str, box: tuple[int, int]) -> Any:
        paragraph = self.paragraph("", "Figure")
        shape = paragraph.add_run().add_picture(io.BytesIO(png))
        scale = min(box[0] / shape.width, box[1] / shape.height)
        shape.width, shape.height = Emu(round(shape.width * scale)), Emu(round(shape.height * scale))
        shape._inline.docPr.set("descr", _NOT_IN_XML.sub("", alt))
        return paragraph

    def caption(self, text: str) -> None:
        label, number, title = re.split(r"(\d+)", text, maxsplit=1)
        paragraph = self.paragraph(label, "Caption")
        _field(paragraph, f"SEQ {label.strip()} \\* ARABIC", number)
        _run(paragraph, title)

    def heading(self, block: dict[str, Any], index: int) -> None:
        paragraph = self.paragraph(block["text"], f"Heading {block['level']}")
        if block["number"] in ("1", "2"):
            paragraph.paragraph_format.page_break_before = True
        if block["number"]:
            paragraph._p.insert(1, element("bookmarkStart", id=index, name=_bookmark(block["number"])))
            paragraph._p.append(element("bookmarkEnd", id=index))

    def notice(self, text: str, tone: str, title: str = "") -> None:
        paragraph = self.paragraph("", f"Notice {tone}")
        if title:
            _run(paragraph, title + "\n" * bool(text), bold=True)
        _run(paragraph, text)

    def grid(self, count: int, shares: list[float], has_head: bool) -> list[Any]:
        """Add a table, and return its rows."""
        table = self.word.add_table(count, len(shares))
        table._tbl.tblStyle_val, table.autofit = self.style_ids[word_styles.TABLE], False
        properties = table._tbl.tblPr
        look = element("tblLook", val="04A0" if has_head else "0480", firstRow=int(has_head), firstColumn=1)
        properties.replace(properties.xpath("w:tblLook")[0], look)
        widths = [Emu(round(TEXT_WIDTH * share)) for share in shares]
        for column, width in zip(table.columns, widths, strict=True):
            column.width = width
        rows = list(table.rows)
        for row in rows:
            for cell, width in zip(row.cells, widths, strict=True):
                cell.width = width
        self.paragraph("", "After Table")  # Without this, two tables would become one.
        return rows

    def definition_list(self, pairs: list[tuple[str, str]]) -> None:
        for row, (label, value) in zip(self.grid(len(pairs), [0.38, 0.62], False) if pairs else [], pairs, strict=True):
            if len(value) < 600:
                row._tr.get_or_add_trPr().append(element("cantSplit"))
            self.fill(row.cells[0].paragraphs[0], label, "Table Label")
            self.fill(row.cells[1].paragraphs[0], value, "Table Text")

    def table(self, block: dict[str, Any]) -> None:
        self.caption(block["caption"])
        rows = [{"cells": block["head"], "style": "head"}, *block["rows"]]
        for row, content in zip(self.grid(len(rows), column_shares(block), True), rows, strict=True):
            row._tr.get_or_add_trPr().append(element("cantSplit"))
            if content["style"] == "head":
                row._tr.trPr.append(element("tblHeader"))
            elif content["style"] == "group":
                merged = row.cells[0].merge(row.cells[-1])
                merged._tc.get_or_add_tcPr().append(element("shd", val="clear", color="auto", fill=word_styles.WASH))
            is_short_table = len(rows) <= MAX_UNBROKEN_ROWS
            stays = content["style"] in ("head", "group") or (is_short_table and content is not rows[-1])
            for column, (cell, text) in enumerate(zip(row.cells, content["cells"], strict=False)):
                style = "Table Number" if column and block["numeric"] else "Table Text"
                paragraph = self.fill(cell.paragraphs[0], text, style, bold=content["style"] != "body")
                paragraph.paragraph_format.keep_with_next = stays or None

    def block(self, block: dict[str, Any], index: int) -> None:
        match block["type"]:
            case "heading":
                self.heading(block, index)
            case "paragraph":
                for part in re.split(r"\n\s*\n", block["text"]):
                    self.paragraph(part, _PARAGRAPHS[block["style"]])
            case "notice":
                self.notice(block["text"], block["tone"], block["title"])
            case "bullets":
                for line in block["lines"]:
                    self.paragraph(line, "List Bullet")
            case "facts":
                self.definition_list(block["rows"])
            case "table":
                self.table(block)
            case "drawing":
                self.caption(block["caption"])
                box = COMPACT_FIGURE_BOX if self.document["is_compact"] else FIGURE_BOX
                figure = self.picture(next(self.pictures), block["alt"], box)
                figure.paragraph_format.keep_with_next = block.get("has_credit")
            case unknown:
                raise ValueError(unknown)

    def status(self, paragraph: Any) -> None:
        run = _run(paragraph, self.document["status"], bold=self.document["draft"])
        if self.document["draft"]:
            run.font.color.rgb = RGBColor.from_string(word_styles.RED)

    def cover(self) -> None:
        document = self.document
        if document["logo"]:
            self.picture(b64decode(document["logo"]), document["words"]["logo"], LOGO_BOX)
        kind = self.paragraph(document["kind"], "Subtitle")
        title = self.paragraph(document["title"], "Title")
        status = self.paragraph("")
        self.status(status)
        if document["is_short"]:
            title.runs[0].font.size = Pt(18)
        else:
            kind.paragraph_format.space_before, status.paragraph_format.space_after = Mm(40), Mm(40)
            if document["notice"]:
                self.notice(document["notice"], "warning")
            self.definition_list(document["cover"])

    def contents(self) -> None:
        """Add the contents as a field. Its page numbers are those of the PDF, until a word processor renews them."""
        self.paragraph(self.document["words"]["contents"], "TOC Heading")
        headings = [block for block in self.document["blocks"] if block["type"] == "heading" and block["number"]]
        for heading, page in zip(headings, pdf.heading_pages(self.document), strict=True):
            paragraph, bookmark = self.paragraph("", f"toc {heading['level']}"), _bookmark(heading["number"])
            if heading is headings[0]:
                _open_field(paragraph, 'TOC \\o "1-2" \\h')
            first = len(paragraph.runs)
            _run(paragraph, f"{heading['number']}\t{heading['text']}\t")
            _field(paragraph, f"PAGEREF {bookmark} \\h", str(page))
            link = element("hyperlink", anchor=bookmark)
            link.extend([run.element for run in paragraph.runs[first:]])
            paragraph._p.append(link)
        _mark(paragraph, "end")
        # Word lays the pages out in its own way, so it is asked to renew the numbers on opening.
        self.word.settings.element.xpath("w:compat")[0].addprevious(element("updateFields", val="true"))

    def margins(self) -> None:
        document, words, section = self.document, self.document["words"], self.word.sections[0]
        section.different_first_page_header_footer = True
        self.status(self.fill(section.header.paragraphs[0], document["running_title"] + "\t", "Header"))
        for footer in (section.footer, section.first_page_footer):
            paragraph = self.fill(footer.paragraphs[0], f"{document['footer']}\t{words['page']} ", "Footer")
            _field(paragraph, "PAGE", "1")
            _run(paragraph, f" {words['of']} ")
            _field(paragraph, "NUMPAGES", "1")

    def properties(self) -> None:
        document, about = self.document, self.word.core_properties
        about.title = _NOT_IN_XML.sub("", f"{document['kind']}: {document['title']}")[:255]
        about.language, about.author = LANGUAGES[document["language"]], document["author"]
        about.comments = about.last_modified_by = ""
        about.created = about.modified = datetime.now(UTC)


def render(document: Document) -> bytes:
    writer = _Writer(document)
    writer.properties()
    writer.margins()
    writer.cover()
    if not document["is_short"]:
        writer.contents()
    for index, block in enumerate(document["blocks"]):
        writer.block(block, index)
    if document["is_short"] and not document["is_compact"]:
        writer.paragraph(document["words"]["about"], "Heading 2")
        writer.definition_list(document["cover"])
    output = io.BytesIO()
    writer.word.save(output)
    return output.getvalue()
