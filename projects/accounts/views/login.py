"""The login page, and the way through the identity provider."""

from typing import Any

from allauth.account.views import LoginView
from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.core import signing
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from projects.accounts import entering, limits, links, rates
from projects.accounts.forms import LoginForm
from projects.accounts.models import User
from projects.common.errors import Refused

FLOW_COOKIE, FLOW_SECONDS = "oidc_flow", 900
PROVIDER_LOGINS_PER_MINUTE = 300  # The limit is for one IP address. Each login makes the server call the provider.


class Login(LoginView):
    form_class = LoginForm
    template_name = "accounts/login.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        next_url = self.get_next_url() or ""
        return super().get_context_data(
            next=next_url,
            needs_setup=not User.objects.exists(),
            has_unsent=next_url.startswith("/unsent/"),
            has_provider=bool(settings.GRISK_OIDC_ISSUER),
            provider_label=settings.GRISK_OIDC_LABEL,
            **kwargs,
        )


@login_not_required
def login(request: HttpRequest, **context: object) -> HttpResponse:
    return Login.as_view(extra_context=context)(request)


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
        return entering.back_to_login(request, str(refusal), next_url)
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
        response = entering.back_to_login(request, str(refusal), flow.get("wanted", ""))
    response.delete_cookie(FLOW_COOKIE)
    return response
