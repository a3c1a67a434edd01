"""Every list comes in pages.

DRF's PageNumberPagination would give other JSON: absolute links, 404 past the end and no error for a bad page size.
"""

from functools import cache
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.utils.urls import replace_query_param

from grisk.api.fields import refuse

# Each parameter has a default and a highest value.
_LIMITS = {"page": (1, 1_000_000), "page_size": (100, 1000)}
PARAMETERS = [
    OpenApiParameter(name, {"type": "integer", "minimum": 1, "maximum": highest, "default": default})
    for name, (default, highest) in _LIMITS.items()
]


class Page(serializers.Serializer):
    count = serializers.IntegerField(help_text="Of all pages together.")
    next = serializers.CharField(help_text="The path and query of the next page.", allow_null=True)
    previous = serializers.CharField(allow_null=True)


@cache
def page_of(serializer: type[serializers.Serializer]) -> type[Page]:
    return type(f"{serializer.__name__}Page", (Page,), {"results": serializer(many=True)})


def _parameter(request: Request, name: str) -> int:
    default, highest = _LIMITS[name]
    text = request.query_params.get(name, str(default))
    if not (text.isascii() and text.isdecimal() and len(text) < 10 and 1 <= int(text) <= highest):
        refuse(_("Give a whole number from 1 to %(limit)s.") % {"limit": highest}, name)
    return int(text)


def paginate(request: Request, items: Any) -> dict[str, Any]:
    number, size = _parameter(request, "page"), _parameter(request, "page_size")
    count = items.count() if isinstance(items, QuerySet) else len(items)
    path = request.get_full_path()
    return {
        "count": count,
        "next": replace_query_param(path, "page", number + 1) if number * size < count else None,
        "previous": replace_query_param(path, "page", number - 1) if number > 1 else None,
        "results": list(items[(number - 1) * size : number * size]),
    }
