from collections.abc import Callable
from functools import wraps
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import get_object_or_404

from projects.accounts.models import Request
from projects.regions import actions

View = Callable[..., HttpResponse]


def region_view(for_settings: bool = False) -> Callable[[View], View]:
    """Hand the view its region. A POST runs with the region locked, so the form compares with what is stored."""

    def decorate(view: View) -> View:
        @wraps(view)
        def wrapped(request: Request, code: str, **kwargs: Any) -> HttpResponse:
            region = get_object_or_404(actions.managed_regions(request.user), pk=code)
            if for_settings and not actions.may_change_settings(request.user, region):
                raise PermissionDenied
            if request.method != "POST":
                return view(request, region, **kwargs)
            with transaction.atomic():
                return view(request, actions.locked(region), **kwargs)

        return wrapped

    return decorate
