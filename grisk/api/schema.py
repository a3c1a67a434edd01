"""The OpenAPI schema, and the page to try it."""

from functools import cache
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import translation
from rest_framework.request import Request
from rest_framework.response import Response

from grisk.api.views import View
from projects.regions.vocabulary import FACTORS, ScenarioType
from projects.reports.models import Edition, Format
from projects.room.gis_files import MEDIA_TYPES
from projects.studies.methods import METHODS

_PATH_CHOICES = {
    "scenario_type": ScenarioType.values,
    "factor": list(FACTORS),
    "edition": Edition.values,
    "file_format": Format.values,
    "gis_format": list(MEDIA_TYPES),
    "study": list(METHODS),
}


def postprocess(result: dict[str, Any], **context: Any) -> dict[str, Any]:
    """Add what the generator misses: input takes no other fields, and output always has all of its own."""
    for name, component in result["components"]["schemas"].items():
        if name.endswith("Request"):
            component["additionalProperties"] = False
        elif name != "Fault":
            component["required"] = list(component["properties"])
            for field in component["properties"].values():
                field.pop("maxItems", None)  # That limit holds only for input.
    for operation in (operation for methods in result["paths"].values() for operation in methods.values()):
        for parameter in operation.get("parameters", ()):
            if choices := _PATH_CHOICES.get(parameter["name"]):
                parameter["schema"] = {"type": "string", "enum": choices}
    return result


@cache
def _schema() -> Any:
    from drf_spectacular.generators import SchemaGenerator

    with translation.override("en"):
        return SchemaGenerator().get_schema(public=True)


class Schema(View):
    authentication_classes = permission_classes = throttle_classes = ()
    schema = None

    def get(self, request: Request) -> Response:
        return Response(_schema())


@login_not_required
def docs(request: HttpRequest) -> HttpResponse:
    return render(request, "api/docs.html")
