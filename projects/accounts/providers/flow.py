"""allauth runs the code flow, with state and PKCE, and then asks for the second factor. These classes steer it."""

import secrets
from typing import Any
from urllib.parse import quote_plus

from allauth.socialaccount.adapter import DefaultSocialAccountAdapter
from allauth.socialaccount.models import SocialAccount, SocialApp, SocialLogin, SocialToken
from allauth.socialaccount.providers.base import AuthProcess
from allauth.socialaccount.providers.oauth2.client import OAuth2Client
from allauth.socialaccount.providers.oauth2.views import OAuth2CallbackView
from allauth.socialaccount.providers.openid_connect.provider import OpenIDConnectProvider
from allauth.socialaccount.providers.openid_connect.views import OpenIDConnectOAuth2Adapter
from allauth.utils import get_request_param
from django.http import Http404, HttpRequest, HttpResponse
from django.utils.crypto import salted_hmac
from django.utils.functional import cached_property
from django.utils.translation import gettext as _

from projects.accounts import links
from projects.accounts.providers import Provider, Refusal, answers, configured, identities
from projects.accounts.providers.provider import as_key


def _nonce(state: str) -> str:
    """A state holds once and in one session, and so does the nonce that follows from it."""
    return salted_hmac("grisk.oidc.nonce", state, algorithm="sha256").hexdigest()


class Client(OAuth2Client):
    def get_redirect_url(self, authorization_url: str, scope: list[str], extra_params: dict[str, str]) -> str:
        """The endpoint may have a query of its own."""
        query = super().get_redirect_url("", scope, extra_params).removeprefix("?")
        return f"{authorization_url}{'&' if '?' in authorization_url else '?'}{query}"

    def get_access_token(self, *args: Any, **kwargs: Any) -> Any:
        if self.basic_auth:  # RFC 6749, 2.3.1 asks for this encoding.
            self.consumer_key: str = quote_plus(self.consumer_key)
            self.consumer_secret: str = quote_plus(self.consumer_secret)
        return super().get_access_token(*args, **kwargs)


class Exchange(OpenIDConnectOAuth2Adapter):
    client_class = Client

    def __init__(self, request: HttpRequest, provider: Provider) -> None:
        super().__init__(request, provider.key)
        self.provider = provider

    @cached_property
    def openid_config(self) -> dict[str, Any]:
        return answers.discover(self.provider)

    @property
    def basic_auth(self) -> bool:
        """Basic is the standard's default, for a provider that lists no methods."""
        return "client_secret_post" not in str(self.openid_config.get("token_endpoint_auth_methods_supported"))

    def get_callback_url(self, request: HttpRequest, app: SocialApp) -> str:
        return links.absolute(request, self.provider.callback_path)

    def parse_token(self, data: dict[str, Any]) -> SocialToken:
        """allauth would keep the tokens in the session while it waits for the second factor."""
        return SocialToken()

    def complete_login(self, request: HttpRequest, app: SocialApp, token: SocialToken, **kwargs: Any) -> SocialLogin:
        provider, tokens, nonce = self.provider, kwargs["response"], _nonce(get_request_param(request, "state"))
        claims = answers.verified_claims(provider, self.openid_config, str(tokens.get("id_token")), nonce)
        if not identities.is_known(provider, claims):
            # Entra's user info holds nothing that its ID token lacks.
            may_add = not (provider.tenant or identities.CONFIRMATIONS & claims.keys())
            if may_add and "userinfo_endpoint" in self.openid_config:
                claims = answers.with_user_info(claims, self.profile_url, tokens["access_token"])
            identities.tie(provider, claims)
        account = SocialAccount(provider=provider.key, uid=as_key(claims["sub"]))
        return SocialLogin(account=account, provider=self.get_provider())


class Connection(OpenIDConnectProvider):
    def __init__(self, request: HttpRequest, provider: Provider) -> None:
        app = SocialApp(
            provider=self.id, provider_id=provider.key, client_id=provider.client_id, secret=provider.secret
        )
        app.settings = {"oauth_pkce_enabled": True, "scope": ["openid", "email"]}
        super().__init__(request, app)
        self.provider = provider

    def get_oauth2_adapter(self, request: HttpRequest) -> Exchange:
        return Exchange(request, self.provider)

    def serialize(self) -> dict[str, Any]:
        """allauth would find the provider again by its client ID, which tenants may share."""
        return {"id": self.provider.key}


class Hooks(DefaultSocialAccountAdapter):
    def get_provider(self, request: HttpRequest, provider: str, client_id: str | None = None) -> Connection:
        for each in configured():
            if each.key == provider:
                return Connection(request, each)
        raise Http404

    def get_requests_session(self) -> answers.Session:
        return answers.Session()

    def is_open_for_signup(self, request: HttpRequest, sociallogin: SocialLogin) -> bool:
        return False

    def on_authentication_error(
        self, request: HttpRequest, provider: Any, error: Any = None, exception: Any = None, extra_context: Any = None
    ) -> None:
        if "state" not in extra_context:  # Anyone can write such a link, so its words are not shown.
            advice = "If this goes on, check that people open grisk at GRISK_URL and accept cookies."
            message = _("Logging in took too long, or began in another browser. Try again.")
            raise Refusal("The answer belongs to no login that this browser began lately", advice, message)
        if exception:  # Its text may hold a token.
            raise Refusal(f"The provider gave no access token ({type(exception).__name__})", answers.ASK_THE_PROVIDER)
        advice = "Unless the person cancelled, pass this on to whoever runs the provider."
        message = _("Your organisation's login was cancelled or refused.")
        raise Refusal("The provider gave no code", advice, message, answers.error_in(request.GET))


def start(request: HttpRequest, provider: Provider, next_url: str) -> HttpResponse:
    """allauth's own view would take the scope, further parameters and the process from the address."""
    state = secrets.token_urlsafe(32)
    return Connection(request, provider).redirect(
        request, AuthProcess.LOGIN, next_url, state_id=state, auth_params={"nonce": _nonce(state)}
    )


def finish(request: HttpRequest, provider: Provider) -> HttpResponse:
    return OAuth2CallbackView.adapter_view(Exchange(request, provider))(request)
