import logging

from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from projects.accounts import entering, limits, rates
from projects.accounts.providers import Provider, Refusal, configured

logger = logging.getLogger(__name__)

LOGINS_PER_MINUTE = 300  # The limit is for one IP address. Each login makes the server call the provider.
WANTED = "wanted_after_provider"


def _named(name: str) -> Provider:
    for provider in configured():
        if provider.name == name:
            return provider
    raise Http404


def _count(request: HttpRequest) -> None:
    if wait := rates.seconds_to_wait(f"oidc {limits.ip_address(request)}", LOGINS_PER_MINUTE):
        message = _("Too many people are logging in. Try again in %(seconds)s seconds.") % {"seconds": wait}
        raise Refusal(
            "Too many logins came from one network address", "Behind a proxy, set GRISK_PROXY_COUNT.", message
        )


def _refuse(request: HttpRequest, provider: Provider, refusal: Refusal, next_url: str) -> HttpResponse:
    logger.warning("A login through %s was refused. %s", provider.label, refusal.for_operator(provider))
    return entering.back_to_login(request, refusal.for_user(provider), next_url)


@login_not_required
@never_cache
def start(request: HttpRequest, name: str = "") -> HttpResponse:
    """A link leads here, since after a form the CSP's form-action would stop the redirect to the provider."""
    from projects.accounts.providers import flow

    provider, next_url = _named(name), entering.local(request.GET.get("next", ""))
    try:
        _count(request)
        request.session[WANTED] = next_url
        return flow.start(request, provider, next_url)
    except Refusal as refusal:
        return _refuse(request, provider, refusal, next_url)


@login_not_required
@never_cache
def callback(request: HttpRequest, name: str = "") -> HttpResponse:
    from projects.accounts.providers import flow

    provider = _named(name)
    try:
        _count(request)
        return flow.finish(request, provider)
    except Refusal as refusal:
        return _refuse(request, provider, refusal, request.session.get(WANTED, ""))
