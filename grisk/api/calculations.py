"""The calculations over HTTP. They read and store no project data, so they ask for no token."""

from typing import Any

from drf_spectacular.utils import OpenApiExample, OpenApiParameter, OpenApiResponse, extend_schema
from rest_framework.exceptions import NotFound
from rest_framework.request import Request
from rest_framework.response import Response

from calculations import methods
from grisk.api.views import View, error_responses

# A request holds a thread of the server, so it gets seconds where the command gets minutes.
MAX_SCENE_BYTES = 10_000_000
MAX_SCENE_WORK = 1e8

_CURVE = {"kind": "establishment", "curve": {"shape": "line", "points": [[10, 2e-6], [100, 2e-7]]}}
_PLACE = {"type": "Point", "coordinates": [155000, 463000]}
EXAMPLES: dict[str, dict[str, Any]] = {
    "fn-curve": _CURVE,
    "threshold": {**_CURVE, "scenarios": [{"type": "bleve", "z": 0.5, "b": 0.3, "ic": 1, "bc": 0.2}]},
    "mkba": {
        "base_year": 2026,
        "horizon_years": 20,
        "alternatives": [
            {"name": "Baseline", "deaths_per_year": 1.2e-5},
            {"name": "Project", "deaths_per_year": 2.4e-5},
            {"name": "Alternative", "measure_investment": 3_000_000, "deaths_per_year": 1.2e-5},
        ],
    },
    "hand-method": {
        "contours": {"r6": 100, "r7": 300, "r8": 500},
        "existing": {"pllf": 5.9e-6},
        "plan": {"density_per_ha": 30, "sector_deg": 20, "r_min": 400, "r_max": 800},
    },
    "lpg": {
        "throughput_m3": 1000,
        "site": {"parking": "isolated"},
        "periods": [{"name": "day", "fraction": 0.44}, {"name": "night", "fraction": 0.56}],
        "objects": [{"name": "Office", "persons": [150, 40], "zones": [0.2, 0.8, 0]}],
    },
    "lpg-zoning": {"throughput_m3": 1500},
    "spatial": {
        "kind": "establishment",
        "periods": [{"name": "always", "fraction": 1, "outdoor": 0.07}],
        "events": [{"frequency": 1e-7, "outdoor": [[100, 1]], "location": _PLACE}],
        "population": {
            "type": "FeatureCollection",
            "features": [{"type": "Feature", "properties": {"persons": [60]}, "geometry": _PLACE}],
        },
    },
}


class Calculation(View):
    permission_classes = ()

    @extend_schema(
        operation_id="calculate",
        summary="Run a method",
        description="The same JSON as `grisk calc`. Choose the example that has the method's name; its figures are "
        "fictional. The manual gives each method's fields. Messages about the input are in English.",
        tags=["calculations"],
        auth=[{}, {"token": []}],  # type: ignore[list-item]
        parameters=[OpenApiParameter("method", str, "path", enum=list(methods.METHODS))],
        request={"application/json": {"type": "object"}},
        examples=[OpenApiExample(name, example, request_only=True) for name, example in EXAMPLES.items()],
        responses={200: OpenApiResponse({"type": "object"}, "The result.")} | error_responses(400, 401, 404, 429),
    )
    def post(self, request: Request, method: str) -> Response:
        if method not in methods.METHODS:
            raise NotFound(f"The methods are: {', '.join(methods.METHODS)}")
        data = self.body(min(methods.most_bytes(method), MAX_SCENE_BYTES))
        return Response(methods.run_spatial(data, MAX_SCENE_WORK) if method == "spatial" else methods.run(method, data))
