"""Every route checks access, takes the lock, reads the input and writes the response in the same way."""

import inspect
from collections.abc import Callable, Container, Sequence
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
from grisk.api import errors, pagination
from grisk.api.examples import EXAMPLES
from grisk.api.fields import refuse
from projects.accounts.models import User
from projects.advice.sign_off import require_signed
from projects.common.descriptions import checksum
from projects.common.files.limits import too_large
from projects.common.files.results import MAX_FILE_BYTES
from projects.dossiers.access import Role, bring_up_to_date, lock, rights_of, visible_projects

Data = dict[str, Any]
_IF_MATCH = OpenApiParameter("If-Match", str, "header", description="The `ETag` that you read, to overwrite no one.")


class View(APIView):
    http_method_names = ["get", "post", "patch", "delete", "head"]
    user: User

    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        """Answer with JSON, or with the file that the route names, whatever `Accept` says."""
        return JSONRenderer(), JSONRenderer.media_type

    def finalize_response(self, request: Request, response: Any, *args: Any, **kwargs: Any) -> Any:
        add_never_cache_headers(response)
        return super().finalize_response(request, response, *args, **kwargs)

    def check_access(self, writes: bool) -> None:
        """Find what the route is about, and check the user's rights to it."""

    def path_choice(self, name: str, choices: Container[str]) -> str:
        if self.kwargs[name] not in choices:
            raise Http404
        return self.kwargs[name]

    def body(self, limit: int = methods.MAX_INPUT_BYTES) -> Any:
        stream = self.request.stream
        return methods.parse(stream.read(limit + 1) if stream else b"", limit)

    def file(self) -> bytes:
        """The body is the file itself."""
        if self.request.content_type.startswith("multipart/"):
            refuse(_("Send the file itself as the body, and not in a form."))
        length = self.request.headers.get("Content-Length", "")
        size = int(length) if length.isascii() and length.isdecimal() else 0
        if size > MAX_FILE_BYTES:
            refuse(too_large())
        content: bytes = self.request.stream.read(size) if self.request.stream else b""
        if not content or len(content) < size:
            refuse(_("The file is empty, or did not arrive whole."))
        return content


class ProjectView(View):
    # As on the pages, someone else's project is a 404, and a change runs with the project locked.
    read_role, write_role = Role.READER, Role.PLANNER
    signed_only = False

    def check_access(self, writes: bool) -> None:
        self.project = get_object_or_404(visible_projects(self.user), pk=self.kwargs["project_id"])
        if writes:
            lock(self.project.pk)
            self.project = get_object_or_404(visible_projects(self.user), pk=self.project.pk)
        else:
            bring_up_to_date(self.project)
            self.project.start_reading()
        rights_of(self.user, self.project).require(self.write_role if writes else self.read_role)
        if self.signed_only:
            require_signed(self.project)

    def get_related(self, queryset: Any, name: str) -> Any:
        """Find the object whose id the path gives as `<name>_id`."""
        return get_object_or_404(queryset, pk=self.kwargs[f"{name}_id"])


class UnknownRoute(View):
    authentication_classes = permission_classes = throttle_classes = ()
    schema = None

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        raise NotFound(_("There is no such route. Each ends with a slash; /api/v1/schema/ lists them."))


def or_not_entered(instance: Any) -> Any:
    """What is not entered yet is a 404, until a PATCH makes it."""
    if instance is None:
        raise NotFound(_("This has not been entered yet."))
    return instance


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
    if (if_match := view.request.headers.get("If-Match")) is None:
        return
    try:
        etag = _etag(view.get.response_data(view))
    except (Http404, NotFound):
        raise errors.PreconditionFailed from None
    # A proxy that compresses marks the tag as weak.
    if not {etag, "*"} & {tag.strip().removeprefix("W/") for tag in if_match.split(",")}:
        raise errors.PreconditionFailed


def operation(
    name: str,
    response: type[Serializer] | None = None,
    *,
    request: type[Serializer] | None = None,
    status: int = 200,
    media_types: Sequence[str] = (),
    query: Sequence[OpenApiParameter] = (),
    takes_file: bool = False,
    locks_itself: bool = False,
) -> Callable[[Callable[..., Any]], Any]:
    """Turn a method of a `View` into an operation, and describe it in the schema.

    The method gets what the `request` serializer has read, and returns what the `response` serializer writes: for a
    page, the whole list. A PATCH reads with `response` by default. With `media_types`, it returns a download. DRF's
    generic views do not fit, since they save through the serializer and grisk saves through forms and actions.
    With `locks_itself`, a slow change runs outside the transaction that checks the access. So does a method that
    `takes_file`, so that nobody waits while a large file arrives.
    """
    locks_itself = locks_itself or takes_file

    def decorate(method: Callable[..., Any]) -> Any:
        verb = method.__name__
        incoming = request or (response if verb == "patch" else None)
        is_paged = response is not None and issubclass(response, pagination.Page)
        parameters = [*query, *(pagination.PARAMETERS if is_paged else ())]
        overwrites = verb in ("patch", "delete")

        def response_data(view: View) -> Any:
            arguments = [incoming(partial=verb == "patch").to_internal_value(view.body())] if incoming else []
            result = method(view, *arguments)
            if is_paged:
                result = pagination.paginate(view.request, result)
            return response(result, context={"view": view}).data if response else result

        @wraps(method)
        def handle(view: View, http_request: Any, **path: Any) -> HttpResponse:
            view.user, writes = http_request.user, http_request.method not in SAFE_METHODS
            with transaction.atomic() if writes else nullcontext():
                view.check_access(writes)
                for unknown in http_request.query_params.keys() - {parameter.name for parameter in parameters}:
                    refuse(_("This route has no such parameter."), unknown or "?")
                if overwrites:
                    _require_unchanged(view)
                result: Any = None if locks_itself else response_data(view)
            if locks_itself:
                result = response_data(view)
            if media_types:
                return result
            if response is None:
                return Response(status=204)
            return Response(result, status, headers={"ETag": _etag(result)} if verb != "post" else None)

        handle.response_data = response_data  # type: ignore[attr-defined]
        summary, _blank_line, description = inspect.cleandoc(method.__doc__ or "").partition("\n\n")
        downloads: dict[Any, Any] = {(200, media_type): bytes for media_type in media_types}
        success = downloads or ({status: response} if response else {204: None})
        return extend_schema(
            operation_id=name,
            summary=summary.rstrip("."),
            description=description or summary,
            tags=[method.__module__.rpartition(".")[2]],
            request={"application/octet-stream": bytes} if takes_file else incoming,
            examples=[OpenApiExample("Fictional", EXAMPLES[name], request_only=True)] if name in EXAMPLES else [],
            parameters=[*parameters, *([_IF_MATCH] if overwrites else [])],
            responses=success | error_responses(400, 401, 403, 404, 409, *([412] if overwrites else []), 429),
        )(handle)

    return decorate
