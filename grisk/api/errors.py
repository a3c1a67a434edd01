"""The one format of every error."""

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
# By status: its codes, and what they mean.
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


class Changed(Exception):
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
    field = field[:200].encode(errors="replace").decode()  # an unknown field's name is the caller's own text
    message = str(text).encode(errors="replace").decode()
    return {"field": field or None, "message": f"{field}: {message}" if field else message}


def _details(faults: Any, path: tuple[str, ...] = ()) -> Iterator[dict[str, Any]]:
    if isinstance(faults, str):
        yield _detail(".".join(filter(None, path)), faults)
        return
    for key, inner in faults.items() if isinstance(faults, dict) else enumerate(faults):
        is_step = key != "non_field_errors" and not (isinstance(faults, list) and isinstance(inner, str))
        yield from _details(inner, (*path, str(key)) if is_step else path)


def error(status: int, message: object, field: str = "", code: str = "", **headers: str) -> Response:
    body = {"code": code or MEANINGS[status][0][0], **_detail(field, message)}
    return Response({"error": body}, status, headers={name.replace("_", "-"): x for name, x in headers.items()})


def respond(exception: Any, context: dict[str, Any]) -> Response:
    match exception:
        case exceptions.ValidationError():
            found = list(_details(exception.detail))[:MAX_DETAILS]
            return Response(
                {"error": {"code": "invalid", **found[0], **({"details": found} if found[1:] else {})}}, 400
            )
        case InputError():
            return error(400, exception.message, exception.field)
        case SuspiciousOperation():
            return error(400, _("The request cannot be read."))
        case exceptions.AuthenticationFailed():
            return error(401, exception.detail, WWW_Authenticate="Bearer")
        case PermissionDenied():
            return error(403, str(exception) or _("Your role does not allow this."))
        case exceptions.NotFound():
            return error(404, exception.detail)
        case Http404():
            return error(404, _("This does not exist, or you have no access to it."))
        case exceptions.MethodNotAllowed():
            return error(405, _("This route takes only %(methods)s.") % {"methods": context["view"].headers["Allow"]})
        case Refused():
            return error(409, exception, code="not_signed" if isinstance(exception, NotSigned) else "refused")
        case Changed():
            return error(412, _("This changed after you read it, so nothing was saved. Read it again."))
        case exceptions.Throttled():
            wait = str(vars(exception)["wait"])
            return error(429, _("Too many requests. Try again in %(wait)s s.") % {"wait": wait}, Retry_After=wait)
    if outages.is_outage(exception):
        raise exception  # their middleware answers, as it does when the view is never reached
    request = context["request"]._request
    got_request_exception.send(None, request=request)
    logging.getLogger(__name__).error("%s %r failed", request.method, request.path, exc_info=exception)
    return error(500, _("Something went wrong in grisk. The cause is in the server's log."))
