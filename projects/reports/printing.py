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


def _like(pattern: str, value: Any) -> str:
    return value if re.fullmatch(pattern, _text(value)) else ""


def _pairs(rows: Any) -> list[tuple[str, str]]:
    return [(_text(label), _text(value)) for label, value in rows]


def _piece(given: dict[str, Any]) -> dict[str, Any]:
    match given["type"]:
        case "heading":
            level = {1: 1, 2: 2}.get(given["level"], 3)
            return {"text": _text(given["text"]), "level": level, "number": _like(r"[0-9.]+", given["number"])}
        case "paragraph":
            return {"text": _text(given["text"]), "style": _like("lead|small|formula", given["style"])}
        case "notice":
            tone = _like("good|warning", given["tone"])
            return {"text": _text(given["text"]), "title": _text(given["title"]), "tone": tone}
        case "bullets":
            return {"lines": list(map(_text, given["lines"]))}
        case "facts":
            return {"rows": _pairs(given["rows"])}
        case "table":
            rows = [
                {"cells": list(map(_text, row["cells"])), "style": _like("total|group", row["style"])}
                for row in given["rows"]
            ]
            head = list(map(_text, given["head"]))
            return {"caption": _text(given["caption"]), "head": head, "rows": rows, "numeric": bool(given["numeric"])}
        case "drawing":
            return {name: _text(given[name]) for name in ("caption", "alt", "svg")}
    raise ValueError(given["type"])


def _in_css(text: Any) -> str:
    """For between quotes in a stylesheet, where HTML's escapes do not work."""
    return "".join(f"\\{ord(character):06x} " for character in _text(text))


def shown(given: Document) -> Document:
    try:
        return {
            **{name: _text(given[name]) for name in ("status", "kind", "title", "notice")},
            "language": _like("[a-z]{2}", given["language"]),
            "draft": bool(given["draft"]),
            "is_short": bool(given["is_short"]),
            "logo": _like("[A-Za-z0-9+/=]+", given["logo"]),
            "cover": _pairs(given["cover"]),
            "words": {name: _text(given["words"][name]) for name in ("contents", "logo")},
            "margins": {
                **{name: _in_css(given[name]) for name in ("status", "trace")},
                **{name: _in_css(given["words"][name]) for name in ("page", "of")},
            },
            "blocks": [_piece(each) | {"type": each["type"]} for each in given["blocks"]],
        }
    except (KeyError, TypeError, ValueError):
        raise Unreadable from None
