"""A document for the print page. A stored one may come from an imported file, so only what is named here passes."""

import re
from typing import Any

from projects.reports.document import Document


class Unreadable(Exception):
    pass


def _text(value: Any) -> str:
    if not isinstance(value, str):
        raise TypeError(value)
    return value.encode(errors="replace").decode()


def _matching(pattern: str, value: Any) -> str:
    return value if re.fullmatch(pattern, _text(value)) else ""


def _pairs(rows: Any) -> list[tuple[str, str]]:
    return [(_text(label), _text(value)) for label, value in rows]


def _checked_block(block: dict[str, Any]) -> dict[str, Any]:
    match block["type"]:
        case "heading":
            level = {1: 1, 2: 2}.get(block["level"], 3)
            return {"text": _text(block["text"]), "level": level, "number": _matching(r"[0-9.]+", block["number"])}
        case "paragraph":
            return {"text": _text(block["text"]), "style": _matching("lead|small|formula", block["style"])}
        case "notice":
            tone = _matching("good|warning", block["tone"])
            return {"text": _text(block["text"]), "title": _text(block["title"]), "tone": tone}
        case "bullets":
            return {"lines": list(map(_text, block["lines"]))}
        case "facts":
            return {"rows": _pairs(block["rows"])}
        case "table":
            rows = [
                {"cells": list(map(_text, row["cells"])), "style": _matching("total|group", row["style"])}
                for row in block["rows"]
            ]
            head = list(map(_text, block["head"]))
            return {"caption": _text(block["caption"]), "head": head, "rows": rows, "numeric": bool(block["numeric"])}
        case "drawing":
            return {name: _text(block[name]) for name in ("caption", "alt", "svg")}
    raise ValueError(block["type"])


def _in_css(text: Any) -> str:
    """Escape a text for between quotes in a stylesheet, where HTML's escapes do not work."""
    return "".join(f"\\{ord(character):06x} " for character in _text(text))


def shown(document: Document) -> Document:
    try:
        return {
            **{name: _text(document[name]) for name in ("status", "kind", "title", "notice")},
            "language": _matching("[a-z]{2}", document["language"]),
            "draft": bool(document["draft"]),
            "is_short": bool(document["is_short"]),
            "logo": _matching("[A-Za-z0-9+/=]+", document["logo"]),
            "cover": _pairs(document["cover"]),
            "words": {name: _text(document["words"][name]) for name in ("contents", "logo")},
            "margins": {
                **{name: _in_css(document[name]) for name in ("status", "trace")},
                **{name: _in_css(document["words"][name]) for name in ("page", "of")},
            },
            "blocks": [_checked_block(block) | {"type": block["type"]} for block in document["blocks"]],
        }
    except (KeyError, TypeError, ValueError):
        raise Unreadable from None
