"""The document as a PDF. The text goes to Typst as data, so none of it can be read as markup."""

import json
import re
from pathlib import Path
from typing import Any

from projects.common import fonts
from projects.reports.document import Document

TEMPLATE = Path(__file__).with_name("report.typ")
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


def render(document: Document) -> bytes:
    import typst

    folders = sorted({path.parent for path in fonts.files()})
    return typst.compile(
        TEMPLATE,
        font_paths=typst.Fonts(include_system_fonts=False, include_embedded_fonts=False, font_paths=folders),
        sys_inputs={"document": json.dumps(_printable(document))},
        pdf_standards=["a-2a", "ua-1"],
    )
