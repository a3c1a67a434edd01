"""Who may reach a page, and what becomes of a form that may not."""

from collections.abc import Callable
from typing import Any
from urllib.parse import urlencode, urlsplit

from django.contrib.auth.middleware import LoginRequiredMiddleware
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse

from projects.accounts import factors, unsent
from projects.accounts.models import UnsentForm

SETTING_UP = ("second_factor", "second_factor_confirm", "passkey_add")
# These hold a code that is as secret as a password.
NEVER_KEPT = (*SETTING_UP, "second_factor_app", "second_factor_off", "passkey_remove", "recovery_codes", "unsent")


def _needs_login(view: Callable) -> bool:
    return getattr(view, "login_required", True)


def _keep_unsent_form(request: HttpRequest) -> UnsentForm | None:
    match = request.resolver_match
    if request.method != "POST" or not match or not _needs_login(match.func) or match.url_name in NEVER_KEPT:
        return None
    return unsent.keep(request)


def _page_to_return_to(request: HttpRequest) -> str:
    if kept := _keep_unsent_form(request):
        return reverse("unsent", args=[kept.pk])
    if request.method == "POST" and (came_from := urlsplit(request.headers.get("Referer", "")).path):
        return came_from  # The URL that a button posts to may have no page.
    return request.get_full_path()


class Gate(LoginRequiredMiddleware):
    def process_view(self, request: HttpRequest, view: Callable, *args: Any) -> HttpResponse | None:
        if not _needs_login(view):
            return None
        user = request.user
        if not user.is_authenticated:
            return redirect_to_login(_page_to_return_to(request))
        if factors.is_missing(user) and request.path not in map(reverse, SETTING_UP):
            return redirect(f"{reverse('second_factor')}?{urlencode({'next': _page_to_return_to(request)})}")
        if request.method == "POST":
            # Views see only the form's own fields.
            fields = request.POST.copy()
            fields.pop(unsent.MARK_FIELD, None)
            request.resent = fields.pop(unsent.RESENT_FIELD, [""])[0]  # type: ignore[attr-defined]
            request.POST = fields  # type: ignore[assignment]
        return None

    def process_response(self, request: HttpRequest, response: HttpResponseBase) -> HttpResponseBase:
        """A form that was sent again is now saved, or shown filled in. After an error it stays, to be copied."""
        if (form_id := getattr(request, "resent", "")) and response.status_code < 400:
            unsent.drop(request.user.pk, form_id)
        return response


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    """Each login brings a new CSRF token, so this is what a form meets after a login in another tab."""
    kept = _keep_unsent_form(request)
    if kept and (not request.user.is_authenticated or request.user == kept.user):
        return redirect(reverse("unsent", args=[kept.pk]))
    return render(request, "403_csrf.html", {"kept_for_another": bool(kept)}, status=403)
