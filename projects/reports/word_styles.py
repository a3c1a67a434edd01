"""The styles of the Word file. All its looks are here, so pasted text takes on the house style of a toelichting."""

from typing import Any

from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm, Pt, RGBColor

TEXT_WIDTH = Mm(166)
INK, MUTED, BRAND, RULE, WASH, RED = "1B2733", "4D5A67", "12395B", "C9D1D9", "F3F5F7", "B3261E"
TONES = {"info": ("0B5CAB", "EAF2FA"), "good": ("17663F", "E8F4ED"), "warning": ("A35A00", "FDF3E1")}
TABLE = "Report Table"
_HEADING_NUMBERS = 90  # The template does not use this id.

# Each style has a size, a colour, boldness, space before and after, and whether it stays with the next.
_PARAGRAPHS = {
    "Normal": (10, INK, False, 0, 7, False),
    "Title": (24, BRAND, True, 4, 14, True),
    "Subtitle": (14, MUTED, False, 0, 4, True),
    "Heading 1": (17, BRAND, True, 22, 8, True),
    "Heading 2": (12.5, BRAND, True, 15, 5, True),
    "Heading 3": (10.5, BRAND, True, 12, 4, True),
    "Heading 4": (10, INK, True, 9, 3, True),
    "TOC Heading": (17, BRAND, True, 0, 8, True),
    "toc 1": (10, INK, True, 6, 1, False),
    "toc 2": (10, INK, False, 0, 1, False),
    "Caption": (9, INK, True, 11, 4, True),
    "List Bullet": (10, INK, False, 0, 4, False),
    "Header": (8, MUTED, False, 0, 0, False),
    "Footer": (8, MUTED, False, 0, 0, False),
    "Lead": (11, INK, False, 4, 7, True),
    "Small": (8.5, MUTED, False, 3, 7, False),
    "Formula": (9, INK, False, 3, 7, False),
    "Figure": (10, INK, False, 0, 6, False),
    "Table Text": (9, INK, False, 0, 0, False),
    "Table Number": (9, INK, False, 0, 0, False),
    "Table Label": (9, MUTED, False, 0, 0, False),
    "After Table": (4, INK, False, 0, 2, False),
    **{f"Notice {tone}": (10, INK, False, 8, 10, False) for tone in TONES},
}


def element(tag: str, content: str = "", **attributes: object) -> Any:
    """Make a WordprocessingML element that python-docx lacks. `content` is our own XML, never a user's text."""
    node = parse_xml(f"<w:{tag} {nsdecls('w')}>{content}</w:{tag}>")
    for name, value in attributes.items():
        node.set(qn(f"w:{name}"), str(value))
    return node


def _paragraph_styles(styles: Any) -> None:
    for name, (size, colour, bold, before, after, stays) in _PARAGRAPHS.items():
        style = styles[name] if name in styles else styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH, "toc" in name)
        if name != "Normal":
            style.base_style = styles["Normal"]
        for unwanted in style.element.xpath("w:rPr | w:pPr/w:pBdr | w:pPr/w:tabs | w:pPr/w:contextualSpacing"):
            unwanted.getparent().remove(unwanted)
        style.font.name, style.font.size, style.font.bold = "Arial", Pt(size), bold or None
        style.font.color.rgb = RGBColor.from_string(colour)
        spacing = style.paragraph_format
        spacing.space_before, spacing.space_after, spacing.keep_with_next = Pt(before), Pt(after), stays
        spacing.line_spacing, spacing.widow_control = 1.0 if "Table" in name else 1.12, True
    styles["Table Number"].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    styles["TOC Heading"].paragraph_format.page_break_before = True
    for name in ("Header", "Footer"):
        styles[name].paragraph_format.tab_stops.add_tab_stop(TEXT_WIDTH, WD_TAB_ALIGNMENT.RIGHT)
    for name, indent, hanging in (("toc 1", 9, 9), ("toc 2", 20, 11)):
        styles[name].paragraph_format.left_indent = Mm(indent)
        styles[name].paragraph_format.first_line_indent = Mm(-hanging)
        styles[name].paragraph_format.tab_stops.add_tab_stop(Mm(indent))
        styles[name].paragraph_format.tab_stops.add_tab_stop(TEXT_WIDTH, WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS)


def _box(style: Any, line: str, fill: str) -> None:
    style.paragraph_format.keep_together = True
    style.paragraph_format.left_indent, style.paragraph_format.right_indent = Pt(11), Pt(7)
    sides = (("top", 4, 5, fill), ("left", 24, 8, line), ("bottom", 4, 5, fill), ("right", 4, 6, fill))
    border = '<w:{} w:val="single" w:sz="{}" w:space="{}" w:color="{}"/>'
    borders = "".join(border.format(*side) for side in sides)
    spacing = style.element.pPr.find(qn("w:spacing"))
    spacing.addprevious(element("pBdr", borders))
    spacing.addprevious(element("shd", val="clear", color="auto", fill=fill))


def _table_style(styles: Any) -> None:
    style = styles.add_style(TABLE, WD_STYLE_TYPE.TABLE)
    lines = "".join(f'<w:{side} w:val="single" w:sz="4" w:color="{RULE}"/>' for side in ("bottom", "insideH"))
    margins = "".join(f'<w:{side} w:w="65" w:type="dxa"/>' for side in ("top", "left", "bottom", "right"))
    style.element.append(
        element("tblPr", f"<w:tblBorders>{lines}</w:tblBorders><w:tblCellMar>{margins}</w:tblCellMar>")
    )
    under = f'<w:tcBorders><w:bottom w:val="single" w:sz="8" w:color="{INK}"/></w:tcBorders>'
    style.element.append(element("tblStylePr", f"<w:tcPr>{under}</w:tcPr>", type="firstRow"))


def _number_headings(word: Any) -> None:
    """Word numbers the headings itself, so a chapter can be moved or pasted elsewhere."""
    levels = "".join(
        f'<w:lvl w:ilvl="{level}"><w:start w:val="1"/><w:numFmt w:val="decimal"/>'
        f'<w:pStyle w:val="Heading{level + 1}"/><w:lvlText w:val="{text}"/>'
        '<w:pPr><w:ind w:left="624" w:hanging="624"/></w:pPr></w:lvl>'
        for level, text in enumerate(("%1", "%1.%2"))
    )
    numbering = word.part.numbering_part.element
    numbering.find(qn("w:num")).addprevious(element("abstractNum", levels, abstractNumId=_HEADING_NUMBERS))
    number = numbering.add_num(_HEADING_NUMBERS).numId
    for level in range(2):
        reference = word.styles[f"Heading {level + 1}"].element.pPr.get_or_add_numPr()
        reference.get_or_add_ilvl().val, reference.get_or_add_numId().val = level, number


def apply(word: Any, language: str, numbered: bool) -> None:
    section = word.sections[0]
    section.page_width, section.page_height = Mm(210), Mm(297)
    section.left_margin = section.right_margin = Mm(22)
    section.top_margin = section.bottom_margin = Mm(25)
    _paragraph_styles(word.styles)
    for tone, colours in TONES.items():
        _box(word.styles[f"Notice {tone}"], *colours)
    _box(word.styles["Formula"], WASH, WASH)
    _table_style(word.styles)
    if numbered:
        _number_headings(word)
    word.styles.element.xpath("w:docDefaults//w:lang")[0].set(qn("w:val"), language)
    # Without this, Word opens the file in the mode of an old version.
    for mode in word.settings.element.xpath("w:compat/w:compatSetting[@w:name='compatibilityMode']"):
        mode.set(qn("w:val"), "15")
