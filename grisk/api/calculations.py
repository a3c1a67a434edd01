"""The calculations over HTTP. They read and store no project data, so they ask for no token."""

from drf_spectacular.utils import OpenApiExample, OpenApiParameter, OpenApiResponse, extend_schema
from rest_framework.exceptions import NotFound
from rest_framework.request import Request
from rest_framework.response import Response

from calculations import methods
from grisk.api.views import View, error_responses

# A request holds a thread of the server, so it gets seconds where the command gets minutes.
MAX_HTTP_BYTES = 10_000_000
MAX_HTTP_WORK = 1e8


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
        examples=[OpenApiExample(key, methods.load(key).example, request_only=True) for key in methods.METHODS],
        responses={200: OpenApiResponse({"type": "object"}, "The result.")} | error_responses(400, 401, 404, 429),
    )
    def post(self, request: Request, method: str) -> Response:
        if method not in methods.METHODS:
            raise NotFound(f"The methods are: {', '.join(methods.METHODS)}")
        data = self.body(min(methods.most_bytes(method), MAX_HTTP_BYTES))
        return Response(methods.run(method, data, MAX_HTTP_WORK))
