"""Logging in: by password or through the identity provider, and then with a code."""

from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.core import signing
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters

from projects.accounts import entering, limits, links, rates
from projects.accounts.forms import CodeForm, LoginForm
from projects.accounts.models import SecondFactor, User
from projects.common.errors import Refused
from projects.common.views import posted

FLOW_COOKIE, FLOW_SECONDS = "oidc_flow", 900
PROVIDER_LOGINS_PER_MINUTE = 300  # The limit is for one IP address. Each login makes the server call the provider.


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
        "has_provider": bool(settings.GRISK_OIDC_ISSUER),
        "provider_label": settings.GRISK_OIDC_LABEL,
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


def _callback_url(request: HttpRequest) -> str:
    if wait := rates.seconds_to_wait(f"oidc {limits.ip_address(request)}", PROVIDER_LOGINS_PER_MINUTE):
        raise Refused(_("Too many people are logging in. Try again in %(seconds)s seconds.") % {"seconds": wait})
    return links.absolute(request, reverse("oidc_callback"))


@login_not_required
@never_cache
def oidc_start(request: HttpRequest) -> HttpResponse:
    """A link leads here, since after a form the CSP's form-action would stop the redirect to the provider."""
    if not settings.GRISK_OIDC_ISSUER:
        raise Http404
    from projects.accounts import oidc

    next_url = entering.local(request.GET.get("next", ""))
    try:
        url, flow = oidc.start(_callback_url(request))
    except Refused as refusal:
        return _back_to_login(request, str(refusal), next_url)
    response = redirect(url)
    value = signing.dumps(flow | {"wanted": next_url}, salt=FLOW_COOKIE)
    response.set_cookie(
        FLOW_COOKIE, value, FLOW_SECONDS, secure=settings.SESSION_COOKIE_SECURE, httponly=True, samesite="Lax"
    )
    return response


@login_not_required
@never_cache
def oidc_callback(request: HttpRequest) -> HttpResponse:
    if not settings.GRISK_OIDC_ISSUER:
        raise Http404
    from projects.accounts import oidc

    try:
        flow = signing.loads(request.COOKIES.get(FLOW_COOKIE, ""), salt=FLOW_COOKIE, max_age=FLOW_SECONDS)
    except signing.BadSignature:
        flow = {}
    try:
        response = entering.begin(request, oidc.finish(flow, request.GET, _callback_url(request)), flow["wanted"])
    except Refused as refusal:
        response = _back_to_login(request, str(refusal), flow.get("wanted", ""))
    response.delete_cookie(FLOW_COOKIE)
    return response
