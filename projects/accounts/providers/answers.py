"""What a provider sends is checked here. By itself, allauth follows redirects and checks no signature or nonce."""

from collections.abc import Mapping
from typing import Any

import jwt
import requests
from django.utils.crypto import constant_time_compare
from django.utils.translation import gettext as _

from projects.accounts.providers.provider import Provider, Refusal

TIMEOUT_SECONDS, CLOCK_LEEWAY_SECONDS = 10, 60
ALGORITHMS = ["RS256", "RS384", "RS512", "PS256", "PS384", "PS512", "ES256", "ES384", "ES512"]
ENDPOINTS = ("authorization_endpoint", "token_endpoint", "jwks_uri")
ASK_THE_PROVIDER = "Pass this on to whoever runs the provider."


def error_in(answer: Mapping[str, Any]) -> str:
    return ": ".join(str(answer[name]) for name in ("error", "error_description") if answer.get(name))


class Session(requests.Session):
    """It returns only answers with status 200 and a JSON object."""

    def request(self, method: Any, url: Any, *args: Any, **options: Any) -> requests.Response:
        unreachable = _("Your organisation's login cannot be reached. Try again later.")
        try:
            response = super().request(
                method, url, *args, **options | {"timeout": TIMEOUT_SECONDS, "allow_redirects": False}
            )
        except (requests.RequestException, ValueError) as error:
            advice = "Check {prefix}ISSUER, and this server's firewall, proxy and trusted certificates."
            raise Refusal(f"{url} cannot be reached ({type(error).__name__})", advice, unreachable) from error
        try:
            answer = response.json()
        except (ValueError, RecursionError):
            answer = None
        if response.status_code == 200 and isinstance(answer, dict):
            response.headers["Content-Type"] = "application/json"  # Otherwise allauth may read it as a form.
            return response
        cause = f"{url} gave status {response.status_code}, where 200 with a JSON object is needed"
        said = error_in(answer) if isinstance(answer, dict) else ""
        if response.status_code >= 500:
            raise Refusal(cause, ASK_THE_PROVIDER, unreachable, said)
        settings = "{prefix}CLIENT_ID and {prefix}CLIENT_SECRET" if method == "POST" else "{prefix}ISSUER"
        raise Refusal(cause, f"Check {settings}.", said=said)


def fetch(url: str, **headers: str) -> dict[str, Any]:
    with Session() as session:
        return dict(session.get(url, headers=headers).json())


def discover(provider: Provider) -> dict[str, Any]:
    """Fetch the provider's settings for each login, so that a change there needs no restart."""
    document = fetch(provider.issuer.rstrip("/") + "/.well-known/openid-configuration")
    if document.get("issuer") != provider.issuer:
        advice = "{prefix}ISSUER must be exactly the issuer of your organisation."
        raise Refusal(f"The provider calls itself {document.get('issuer')!r}", advice)
    schemes = ("https://",) if provider.issuer.startswith("https://") else ("https://", "http://")
    for name in (*ENDPOINTS, *document.keys() & {"userinfo_endpoint"}):
        if not str(document.get(name)).startswith(schemes):
            raise Refusal(f"The provider's {name} is missing or not https", ASK_THE_PROVIDER)
    return document


def signing_keys(document: Mapping[str, Any]) -> list[jwt.PyJWK]:
    try:
        keys = jwt.PyJWKSet.from_dict(fetch(document["jwks_uri"])).keys
    except (jwt.PyJWTError, AttributeError, KeyError, TypeError, ValueError):
        keys = []
    if usable := [key for key in keys if key.algorithm_name in ALGORITHMS and key.public_key_use != "enc"]:
        return usable
    raise Refusal(f"{document['jwks_uri']} has no RSA or ECDSA key for signatures", ASK_THE_PROVIDER)


def verified_claims(provider: Provider, document: Mapping[str, Any], id_token: str, nonce: str) -> dict[str, Any]:
    keys = signing_keys(document)
    try:
        name = jwt.get_unverified_header(id_token).get("kid")
        key = next((key for key in keys if not name or key.key_id == name), None)
        if key is None:
            raise Refusal("The ID token is signed with a key that the provider does not publish", ASK_THE_PROVIDER)
        claims = jwt.decode(
            id_token,
            key.key,
            ALGORITHMS,
            audience=provider.client_id,
            issuer=provider.issuer,
            leeway=CLOCK_LEEWAY_SECONDS,
            options={"require": ["exp", "iat", "sub", "nonce"]},
        )
    except (jwt.PyJWTError, TypeError, ValueError) as error:
        advice = "Check this server's clock, {prefix}ISSUER and {prefix}CLIENT_ID."
        raise Refusal(f"The ID token is not valid ({type(error).__name__}: {error})", advice) from error
    if not constant_time_compare(ascii(claims["nonce"]), ascii(nonce)):
        raise Refusal("The ID token has the nonce of another login", ASK_THE_PROVIDER)
    if claims.get("azp", provider.client_id) != provider.client_id:
        raise Refusal("The ID token was given to another client (azp)", "Check {prefix}CLIENT_ID.")
    if provider.tenant and claims.get("tid", provider.tenant) != provider.tenant:
        raise Refusal("The ID token is of another tenant (tid)", "Check {prefix}ISSUER.")
    if not (0 < len(claims["sub"]) <= 255 and claims["sub"].isprintable()):
        raise Refusal("The ID token has no usable subject", ASK_THE_PROVIDER)
    return claims


def with_user_info(claims: dict[str, Any], url: str, access_token: str) -> dict[str, Any]:
    """The user info only adds an address, or confirms the ID token's own. It replaces nothing."""
    info = fetch(url, Authorization=f"Bearer {access_token}")
    if info.get("sub") != claims["sub"]:
        raise Refusal("The user info is of another subject", ASK_THE_PROVIDER)
    if "email" in claims and str(claims["email"]).lower() != str(info.get("email")).lower():
        return claims
    return {name: info[name] for name in ("email", "email_verified") if name in info} | claims
