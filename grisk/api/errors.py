"""Every error of the API has one format."""

import logging
from collections.abc import Iterator
from typing import Any

from django.core.exceptions import PermissionDenied, SuspiciousOperation
from django.core.signals import got_request_exception
from django.http import Http404
from django.utils.translation import gettext as _
from rest_framework import exceptions, serializers
from rest_framework.response import Response

from calculations.checks import InputError
from grisk import outages
from projects.advice.sign_off import NotSigned
from projects.common.errors import Refused

MAX_DETAILS = 50
# Each status has its codes and its meaning.
MEANINGS = {
    400: (["invalid"], "The input is wrong or too large. Nothing was saved."),
    401: (["not_authenticated"], "The token is missing or gives no access."),
    403: (["forbidden"], "Your role does not allow this."),
    404: (["not_found"], "It does not exist, or not for you."),
    405: (["method_not_allowed"], "The route does not take this method."),
    409: (["refused", "not_signed"], "The workflow does not allow this now."),
    412: (["changed"], "It changed after you read it. Nothing was saved."),
    429: (["throttled"], "Too many requests. `Retry-After` gives the seconds to wait."),
    500: (["server_error"], "A fault in grisk."),
    503: (["unavailable"], "The database is off, busy or full. `Retry-After` gives the seconds to wait."),
}


class PreconditionFailed(Exception):
    """`If-Match` names another version than the stored one."""


class Detail(serializers.Serializer):
    field = serializers.CharField(allow_null=True, help_text="Names and list positions from 0, joined by dots.")
    message = serializers.CharField(help_text="For people. It starts with the field, if there is one.")


class Fault(Detail):
    code = serializers.ChoiceField([code for codes, _meaning in MEANINGS.values() for code in codes])
    details = Detail(many=True, required=False, help_text=f"Where there are several faults: the first {MAX_DETAILS}.")


class Error(serializers.Serializer):
    error = Fault()


def _detail(field: str, text: object) -> dict[str, Any]:
    field = field[:200].encode(errors="replace").decode()  # An unknown field's name is the caller's own text.
    message = str(text).encode(errors="replace").decode()
    return {"field": field or None, "message": f"{field}: {message}" if field else message}


def _flatten(errors: Any, path: tuple[str, ...] = ()) -> Iterator[dict[str, Any]]:
    if isinstance(errors, str):
        yield _detail(".".join(filter(None, path)), errors)
        return
    for key, nested in errors.items() if isinstance(errors, dict) else enumerate(errors):
        is_in_path = key != "non_field_errors" and not (isinstance(errors, list) and isinstance(nested, str))
        yield from _flatten(nested, (*path, str(key)) if is_in_path else path)


def error_response(status: int, message: object, field: str = "", code: str = "", headers: Any = None) -> Response:
    body = {"code": code or MEANINGS[status][0][0], **_detail(field, message)}
    return Response({"error": body}, status, headers=headers)


def exception_handler(exception: Any, context: dict[str, Any]) -> Response:
    match exception:
        case exceptions.ValidationError():
            details = list(_flatten(exception.detail))[:MAX_DETAILS]
            body = {"code": "invalid", **details[0]} | ({"details": details} if len(details) > 1 else {})
            return Response({"error": body}, 400)
        case InputError():
            return error_response(400, exception.message, exception.field)
        case SuspiciousOperation():
            return error_response(400, _("The request cannot be read."))
        case exceptions.AuthenticationFailed():
            return error_response(401, exception.detail, headers={"WWW-Authenticate": "Bearer"})
        case PermissionDenied():
            return error_response(403, str(exception) or _("Your role does not allow this."))
        case exceptions.NotFound():
            return error_response(404, exception.detail)
        case Http404():
            return error_response(404, _("This does not exist, or you have no access to it."))
        case exceptions.MethodNotAllowed():
            allowed = context["view"].headers["Allow"]
            return error_response(405, _("This route takes only %(methods)s.") % {"methods": allowed})
        case Refused():
            return error_response(409, exception, code="not_signed" if isinstance(exception, NotSigned) else "refused")
        case PreconditionFailed():
            return error_response(412, _("This changed after you read it, so nothing was saved. Read it again."))
        case exceptions.Throttled():
            wait = str(vars(exception)["wait"])
            message = _("Too many requests. Try again in %(wait)s s.") % {"wait": wait}
            return error_response(429, message, headers={"Retry-After": wait})
    if outages.is_outage(exception):
        raise exception  # The middleware for outages answers, as it does when the view is never reached.
    request = context["request"]._request
    got_request_exception.send(None, request=request)
    logging.getLogger(__name__).error("%s %r failed", request.method, request.path, exc_info=exception)
    return error_response(500, _("Something went wrong in grisk. The cause is in the server's log."))
