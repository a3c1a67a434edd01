"""Logging in: by password, and then with a code."""

from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters

from projects.accounts import entering, providers
from projects.accounts.forms import CodeForm, LoginForm
from projects.accounts.models import SecondFactor, User
from projects.common.views import posted


@login_not_required
@never_cache
@sensitive_post_parameters()
def login(request: HttpRequest, **context: object) -> HttpResponse:
    form = LoginForm(request, posted(request))
    next_url = entering.local(request.POST.get("next", request.GET.get("next", "")))
    if form.is_valid():
        return entering.begin(request, form.get_user(), next_url)
    context |= {
        "form": form,
        "next": next_url,
        "needs_setup": not User.objects.exists(),
        "has_unsent": next_url.startswith("/unsent/"),
        "providers": providers.configured(),
    }
    return render(request, "accounts/login.html", context)


def _back_to_login(request: HttpRequest, message: str, next_url: str = "") -> HttpResponse:
    messages.error(request, message)
    return redirect(reverse("login") + (f"?{urlencode({'next': next_url})}" if next_url else ""))


@login_not_required
@never_cache
@sensitive_post_parameters()
def code(request: HttpRequest) -> HttpResponse:
    pending = entering.awaiting_code(request)
    if pending is None:
        return _back_to_login(request, _("Logging in took too long, or began in another browser. Try again."))
    user, next_url = pending
    form = CodeForm(user, posted(request))
    if not form.is_valid():
        return render(request, "accounts/code.html", {"form": form})
    if len(SecondFactor.objects.get(user=user).recovery_digests) <= 2:
        messages.warning(request, _("Your recovery codes are running out. Make new ones under Two-step verification."))
    return entering.finish(request, user, next_url)
