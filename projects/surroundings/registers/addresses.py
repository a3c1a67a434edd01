import re
import unicodedata
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext_lazy
from shapely import Point

from projects.common.geo import RD_BOUNDS, lie_within
from projects.surroundings.registers.client import Service

SERVICE = Service(gettext_lazy("Address search"), "GRISK_ADDRESS_URL")
MAX_RESULTS = 10
MAX_QUERY = 200
_OPERATORS = ("and", "or", "not")
_POINT = re.compile(r"POINT ?\((-?\d{1,7}(?:\.\d+)?) (-?\d{1,7}(?:\.\d+)?)\)")


@dataclass(frozen=True)
class Address:
    name: str
    x: float
    y: float


def search(query: str) -> list[Address]:
    """Give the best matches first, in RD."""
    SERVICE.url()
    # The service reads its query as Solr syntax, so only bare words go to it.
    words = re.findall(r"[^\W_]+", unicodedata.normalize("NFC", query[:MAX_QUERY]).lower())
    plain = " ".join(word for word in words if word not in _OPERATORS)
    if not plain:
        return []
    answer = SERVICE.get_json({"q": plain, "fl": "weergavenaam,centroide_rd", "rows": MAX_RESULTS}, "/free")
    response = answer.get("response")
    if not isinstance(response, dict):
        raise SERVICE.unreadable()
    docs, total = response.get("docs", []), response.get("numFound")
    if not isinstance(docs, list) or not isinstance(total, int):
        raise SERVICE.unreadable()
    if len(docs) != min(total, MAX_RESULTS):
        raise SERVICE.incomplete()
    return [_address(doc) for doc in docs]


def _address(doc: Any) -> Address:
    point = _POINT.fullmatch(str(doc.get("centroide_rd"))) if isinstance(doc, dict) else None
    if not point or not doc.get("weergavenaam"):
        raise SERVICE.unreadable()
    x, y = float(point[1]), float(point[2])
    if not lie_within(Point(x, y), RD_BOUNDS):
        raise SERVICE.unreadable()
    return Address(str(doc["weergavenaam"]), x, y)
