"""The calculations over HTTP. They read and store no data, so they ask for no login."""

from typing import Any

from rest_framework.exceptions import APIException, NotFound
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from calculations import methods
from calculations.checks import InputError

# A request holds a thread of the server, so it gets seconds where the command gets minutes.
MAX_SCENE_BYTES = 10_000_000
MAX_SCENE_WORK = 1e8


def _error(status: int, code: str, message: str, field: str = "") -> Response:
    return Response({"error": {"code": code, "field": field or None, "message": message}}, status)


class Calculation(APIView):
    authentication_classes = ()
    permission_classes = ()

    def post(self, request: Request, method: str) -> Response:
        if method not in methods.METHODS:
            raise NotFound(f"The methods are: {', '.join(methods.METHODS)}")
        limit = min(methods.most_bytes(method), MAX_SCENE_BYTES)
        data = methods.parse(request.stream.read(limit + 1) if request.stream else b"", limit)
        return Response(methods.run_spatial(data, MAX_SCENE_WORK) if method == "spatial" else methods.run(method, data))

    def handle_exception(self, exc: Any) -> Response:
        if isinstance(exc, InputError):
            return _error(400, "invalid", str(exc), exc.field)
        if isinstance(exc, APIException):
            return _error(exc.status_code, exc.default_code, str(exc.detail))
        return super().handle_exception(exc)
