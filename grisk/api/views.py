"""What every route does around its own work: access, the lock, reading the input and writing the answer."""

import inspect
from collections.abc import Callable, Sequence
from contextlib import nullcontext
from functools import wraps
from typing import Any

from django.db import transaction
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.cache import add_never_cache_headers
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiExample, OpenApiParameter, OpenApiResponse, extend_schema
from rest_framework.exceptions import NotFound
from rest_framework.permissions import SAFE_METHODS
from rest_framework.renderers import JSONRenderer
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import Serializer
from rest_framework.views import APIView

from calculations import methods
from grisk.api import errors, paging
from grisk.api.examples import EXAMPLES
from grisk.api.fields import refuse
from projects.accounts.models import User
from projects.advice.sign_off import require_signed
from projects.common.descriptions import checksum
from projects.dossiers.access import Role, lock, rights_of, visible_projects

Data = dict[str, Any]
_IF_MATCH = OpenApiParameter("If-Match", str, "header", description="The `ETag` that you read, to overwrite no one.")


class View(APIView):
    user: User

    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        """JSON, or the file that the route names, whatever `Accept` says."""
        return JSONRenderer(), JSONRenderer.media_type

    def _allowed_methods(self) -> list[str]:
        return [method for method in super()._allowed_methods() if method != "OPTIONS"]  # type: ignore[misc]

    def finalize_response(self, request: Request, response: Any, *args: Any, **kwargs: Any) -> Any:
        add_never_cache_headers(response)
        return super().finalize_response(request, response, *args, **kwargs)

    def enter(self, writes: bool) -> None:
        """Find what the route is about, and check the user's rights to it."""

    def body(self, limit: int = methods.MAX_INPUT_BYTES) -> Any:
        stream = self.request.stream
        return methods.parse(stream.read(limit + 1) if stream else b"", limit)


class ProjectView(View):
    # As `project_view` for the pages: someone else's project is a 404, and a change runs with the project locked.
    reader, writer = Role.READER, Role.PLANNER
    signed_only = False

    def enter(self, writes: bool) -> None:
        self.project = get_object_or_404(visible_projects(self.user), pk=self.kwargs["project_id"])
        if writes:
            lock(self.project.pk)
            self.project = get_object_or_404(visible_projects(self.user), pk=self.project.pk)
        rights_of(self.user, self.project).require(self.writer if writes else self.reader)
        if self.signed_only:
            require_signed(self.project)

    def part(self, parts: Any, name: str) -> Any:
        """The one of these parts of the project that the path names."""
        return get_object_or_404(parts, pk=self.kwargs[f"{name}_id"])


class UnknownRoute(View):
    authentication_classes = permission_classes = throttle_classes = ()
    schema = None

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        raise NotFound(_("There is no such route. Each ends with a slash; /api/v1/schema/ lists them."))


def entered(found: Any) -> Any:
    """What is not entered yet is a 404, until a PATCH makes it."""
    if found is None:
        raise NotFound(_("This has not been entered yet."))
    return found


def error_responses(*statuses: int) -> dict[Any, OpenApiResponse]:
    responses = {}
    for status in statuses:
        codes, meaning = errors.MEANINGS[status]
        example = OpenApiExample(codes[0], {"error": {"code": codes[0], "field": None, "message": "…"}})
        responses[status] = OpenApiResponse(errors.Error, meaning, [example])
    return responses


def _etag(data: Any) -> str:
    return f'"{checksum(data)[:32]}"'


def _require_unchanged(view: Any) -> None:
    if (known := view.request.headers.get("If-Match")) is None:
        return
    try:
        present = _etag(view.get.answer(view))
    except (Http404, NotFound):
        raise errors.Changed from None
    # A proxy that compresses marks the tag as weak.
    if not {present, "*"} & {tag.strip().removeprefix("W/") for tag in known.split(",")}:
        raise errors.Changed


def operation(
    name: str,
    gives: type[Serializer] | None = None,
    *,
    takes: type[Serializer] | None = None,
    status: int = 200,
    files: Sequence[str] = (),
    query: Sequence[OpenApiParameter] = (),
) -> Callable[[Callable[..., Any]], Any]:
    """Turn a method of a `View` into an operation, and describe it in the schema.

    The method gets the input if it `takes` any, and returns what `gives` writes out: for a page, the whole list. A
    PATCH takes what it gives. With `files`, their media types, the method returns a download.
    """

    def decorate(method: Callable[..., Any]) -> Any:
        verb = method.__name__
        reads = takes or (gives if verb == "patch" else None)
        is_paged = gives is not None and issubclass(gives, paging.Page)
        parameters = [*query, *(paging.PARAMETERS if is_paged else ())]
        overwrites = verb in ("patch", "delete")

        def answer(view: View) -> Any:
            if reads:
                given = reads(partial=verb == "patch").to_internal_value(view.body())
            result = method(view, given) if reads else method(view)
            if is_paged:
                result = paging.page(view.request, result)
            return gives(result, context={"view": view}).data if gives else result

        @wraps(method)
        def handle(view: View, request: Any, **path: Any) -> HttpResponse:
            view.user, writes = request.user, request.method not in SAFE_METHODS
            with transaction.atomic() if writes else nullcontext():
                view.enter(writes)
                for unknown in request.query_params.keys() - {each.name for each in parameters}:
                    refuse(_("This route has no such parameter."), unknown or "?")
                if overwrites:
                    _require_unchanged(view)
                result = answer(view)
            if files:
                return result
            if gives is None:
                return Response(status=204)
            return Response(result, status, headers={"ETag": _etag(result)} if verb != "post" else None)

        handle.answer = answer  # type: ignore[attr-defined]
        summary, _gap, description = inspect.cleandoc(method.__doc__ or "").partition("\n\n")
        success: dict[Any, Any] = {(200, kind): bytes for kind in files} or ({status: gives} if gives else {204: None})
        return extend_schema(
            operation_id=name,
            summary=summary.rstrip("."),
            description=description or summary,
            tags=[method.__module__.rpartition(".")[2]],
            request=reads,
            examples=[OpenApiExample("Fictional", EXAMPLES[name], request_only=True)] if name in EXAMPLES else [],
            parameters=[*parameters, *([_IF_MATCH] if overwrites else [])],
            responses=success | error_responses(400, 401, 403, 404, 409, *([412] if overwrites else []), 429),
        )(handle)

    return decorate
