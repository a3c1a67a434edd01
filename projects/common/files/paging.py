"""A service gives its objects a page at a time, and a download of one page says so in one of several ways."""

from collections.abc import Sequence
from typing import Any

from projects.common.files.dialogue import Dialogue

_TOTALS = ("numbermatched", "totalfeatures", "totalelements", "totalcount", "totalitems", "total", "count")
_MORE = ("next", "nextlink", "@odata.nextlink", "hasnext", "exceededtransferlimit")
_PLACES = ("properties", "page", "meta", "metadata", "pagination", "links", "_links")


def _members(page: dict[str, Any]) -> dict[str, Any]:
    parts = [*(page[place] for place in _PLACES if isinstance(page.get(place), dict)), page]
    return {name.lower(): value for part in parts for name, value in part.items()}


def _count(value: object) -> int:
    text = str(value).removesuffix(".0") if isinstance(value, int | float | str) else ""
    return int(text) if text.isdecimal() and len(text) < 15 else 0  # It may also be "unknown".


def _promises_more(page: dict[str, Any]) -> bool:
    links = page["links"] if isinstance(page.get("links"), list) else []
    values = (value.get("href") if isinstance(value, dict) else value for value in map(page.get, _MORE))
    is_linked = any(isinstance(link, dict) and str(link.get("rel")).lower() == "next" for link in links)
    return is_linked or any(value and str(value).lower() != "false" for value in values)


def note_missing(pages: Sequence[dict[str, Any]], held: int, dialogue: Dialogue) -> None:
    """`held` counts the objects of all pages together."""
    members = [_members(page) for page in pages]
    total = max((_count(page.get(name)) for page in members for name in _TOTALS), default=0)
    # Some services link to a next page even from the last one. A plain count may be that of the page alone.
    is_whole = any(_count(page.get(name)) == held for page in members for name in _TOTALS[:3])
    if total > held:
        dialogue.note_incomplete(held, total)
    elif members and (members[-1].get("exceededtransferlimit") is True or not is_whole) and _promises_more(members[-1]):
        dialogue.note_incomplete(held, None)
    elif (returned := sum(_count(page.get("numberreturned")) for page in members)) > held:
        dialogue.note_incomplete(held, returned)
