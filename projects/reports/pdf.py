"""The document as a PDF. The text goes to Typst as data, so none of it can be read as markup."""

import json
import re
from base64 import b64decode
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from projects.common import fonts
from projects.reports.document import Document, column_shares

TEMPLATE = Path(__file__).with_name("report.typ")
PICTURE_DPI = 200
_PICTURE = b"""
#set page(width: auto, height: auto, margin: 0pt)
#image(bytes(sys.inputs.svg), format: "svg", width: 166mm)
"""
_HEADING_PAGES = b"""
#context [#metadata(query(heading).filter(it => it.numbering != none).map(it => it.location().page())) <pages>]
"""
_LONG_WORD = re.compile(r"[^\s\u00a0]{36}(?=\S)")


def _printable(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: item if key == "svg" else _printable(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_printable(item) for item in value]
    if isinstance(value, str):
        # A long address would run off the page, so it gets places where it may break.
        return _LONG_WORD.sub("\\g<0>\u200b", fonts.printable(value))
    return value


@cache
def _fonts() -> Any:
    import typst

    folders = sorted({path.parent for path in fonts.files()})
    return typst.Fonts(include_system_fonts=False, include_embedded_fonts=False, font_paths=folders)


def _inputs(document: Document) -> dict[str, str]:
    blocks = document["blocks"]
    blocks = [block | {"shares": column_shares(block)} if block["type"] == "table" else block for block in blocks]
    # Typst reads no base64, but it does read a list of bytes.
    data = _printable(document | {"blocks": blocks, "logo": ""}) | {"logo": list(b64decode(document["logo"]))}
    return {"document": json.dumps(data)}


def render(document: Document) -> bytes:
    import typst

    return typst.compile(TEMPLATE, font_paths=_fonts(), sys_inputs=_inputs(document), pdf_standards=["a-2a", "ua-1"])


def heading_pages(document: Document) -> list[int]:
    """Give the page of each numbered heading."""
    import typst

    source = TEMPLATE.read_bytes() + _HEADING_PAGES
    answer = typst.query(source, "<pages>", field="value", one=True, font_paths=_fonts(), sys_inputs=_inputs(document))
    return json.loads(answer)


@lru_cache(32)
def _picture(svg: str) -> bytes:
    """The editions of a report share their drawings."""
    import typst

    page = typst.compile(_PICTURE, font_paths=_fonts(), sys_inputs={"svg": svg}, format="png", ppi=PICTURE_DPI)
    return page[0] if isinstance(page, list) else page


def pictures(svgs: list[str]) -> list[bytes]:
    """Turn each drawing into a PNG, for a program that cannot be relied on to show SVG."""
    return list(map(_picture, svgs))
