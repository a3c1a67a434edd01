"""Every list comes in pages."""

from functools import cache
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.utils.urls import replace_query_param

from grisk.api.fields import Integer, Object, Text, refuse

# The default and the highest value.
_LIMITS = {"page": (1, 1_000_000), "page_size": (100, 1000)}
PARAMETERS = [
    OpenApiParameter(name, {"type": "integer", "minimum": 1, "maximum": most, "default": default})
    for name, (default, most) in _LIMITS.items()
]


class Page(Object):
    count = Integer("Of all pages together.")
    next = Text("The path and query of the next page.", allow_null=True)
    previous = Text(allow_null=True)


@cache
def page_of(item: type[serializers.Serializer]) -> type[Page]:
    return type(f"{item.__name__}Page", (Page,), {"results": item(many=True)})


def _number(request: Request, name: str) -> int:
    default, most = _LIMITS[name]
    text = request.query_params.get(name, str(default))
    if not (text.isascii() and text.isdecimal() and len(text) < 10 and 1 <= int(text) <= most):
        refuse(_("Give a whole number from 1 to %(limit)s.") % {"limit": most}, name)
    return int(text)


def page(request: Request, items: Any) -> dict[str, Any]:
    number, size = _number(request, "page"), _number(request, "page_size")
    count = items.count() if isinstance(items, QuerySet) else len(items)
    here = request.get_full_path()
    return {
        "count": count,
        "next": replace_query_param(here, "page", number + 1) if number * size < count else None,
        "previous": replace_query_param(here, "page", number - 1) if number > 1 else None,
        "results": list(items[(number - 1) * size : number * size]),
    }
