"""Users log in at their organisation's provider by OpenID Connect's code flow, with state, nonce and PKCE."""

import hashlib
import logging
import secrets
from collections.abc import Mapping
from typing import Any
from urllib.parse import quote_plus, urlencode

import jwt
import requests
from django.conf import settings
from django.utils.crypto import constant_time_compare
from django.utils.http import urlsafe_base64_encode
from django.utils.translation import gettext as _

from projects.accounts.models import User
from projects.common.errors import Refused

logger = logging.getLogger(__name__)

TIMEOUT_SECONDS, CLOCK_LEEWAY_SECONDS = 10, 60
ALGORITHMS = ["RS256", "RS384", "RS512", "PS256", "PS384", "PS512", "ES256", "ES384", "ES512"]
ENDPOINTS = ("authorization_endpoint", "token_endpoint", "jwks_uri")


def _unusable(cause: str) -> Refused:
    logger.error("The identity provider's answer was refused: %s", cause)
    return Refused(
        _("Your organisation's login gave an answer that grisk cannot accept. Tell whoever runs this installation.")
    )


def _request_json(method: str, url: str, **options: Any) -> dict[str, Any]:
    try:
        response = requests.request(method, url, timeout=TIMEOUT_SECONDS, allow_redirects=False, **options)
        if response.status_code >= 500:
            response.raise_for_status()
    except requests.RequestException as error:
        logger.error("The identity provider cannot be reached at %s: %s", url, type(error).__name__)
        raise Refused(_("Your organisation's login cannot be reached. Try again later.")) from error
    try:
        answer = response.json()
    except ValueError:
        answer = None
    if response.status_code != 200 or not isinstance(answer, dict):
        raise _unusable(f"{url} gave status {response.status_code}, where 200 with a JSON object is needed")
    return answer


def _provider() -> dict[str, Any]:
    """Fetch the provider's settings for each login, so that a change there needs no restart."""
    issuer = settings.GRISK_OIDC_ISSUER
    provider = _request_json("GET", issuer.rstrip("/") + "/.well-known/openid-configuration")
    if provider.get("issuer") != issuer:
        raise _unusable(f"it calls itself {provider.get('issuer')!r}, which is not GRISK_OIDC_ISSUER")
    schemes = ("https://",) if issuer.startswith("https://") else ("https://", "http://")
    for name in (*ENDPOINTS, *provider.keys() & {"userinfo_endpoint"}):
        if not str(provider.get(name)).startswith(schemes):
            raise _unusable(f"its {name} is missing or not https")
    return provider


def start(callback: str) -> tuple[str, dict[str, str]]:
    """Give the address to send the browser to, and the secrets that it must bring back."""
    flow = {name: secrets.token_urlsafe(32) for name in ("state", "nonce", "verifier")}
    query = {
        "response_type": "code",
        "scope": "openid email",
        "client_id": settings.GRISK_OIDC_CLIENT_ID,
        "redirect_uri": callback,
        "state": flow["state"],
        "nonce": flow["nonce"],
        "code_challenge": urlsafe_base64_encode(hashlib.sha256(flow["verifier"].encode()).digest()),
        "code_challenge_method": "S256",
    }
    endpoint = _provider()["authorization_endpoint"]
    return endpoint + ("&" if "?" in endpoint else "?") + urlencode(query), flow


def _exchange(provider: Mapping[str, Any], code: str, verifier: str, callback: str) -> dict[str, Any]:
    form = {"grant_type": "authorization_code", "code": code, "redirect_uri": callback, "code_verifier": verifier}
    client, secret = settings.GRISK_OIDC_CLIENT_ID, settings.GRISK_OIDC_CLIENT_SECRET
    url = provider["token_endpoint"]
    if "client_secret_post" in (provider.get("token_endpoint_auth_methods_supported") or ()):
        return _request_json("POST", url, data=form | {"client_id": client, "client_secret": secret})
    return _request_json("POST", url, data=form, auth=(quote_plus(client), quote_plus(secret)))


def _verified(provider: Mapping[str, Any], id_token: str, nonce: str) -> dict[str, Any]:
    client = settings.GRISK_OIDC_CLIENT_ID
    try:
        name = jwt.get_unverified_header(id_token).get("kid")
        keys = jwt.PyJWKSet.from_dict(_request_json("GET", provider["jwks_uri"]))
        claims = jwt.decode(
            id_token,
            (keys[name] if name else keys.keys[0]).key,
            ALGORITHMS,
            audience=client,
            issuer=settings.GRISK_OIDC_ISSUER,
            leeway=CLOCK_LEEWAY_SECONDS,
            options={"require": ["exp", "iat", "sub", "nonce"]},
        )
    except (jwt.PyJWTError, KeyError, TypeError) as error:
        raise _unusable(f"the ID token is not valid ({type(error).__name__})") from error
    if not constant_time_compare(str(claims["nonce"]), nonce) or claims.get("azp", client) != client:
        raise _unusable("the ID token belongs to another login")
    if not (0 < len(claims["sub"]) <= 255 and claims["sub"].isprintable()):
        raise _unusable("the ID token has no usable subject")
    return claims


def _first_login(claims: Mapping[str, Any]) -> User:
    """Tie an invited user to their subject."""
    issuer, email = settings.GRISK_OIDC_ISSUER, claims.get("email")
    is_verified = claims.get("email_verified", settings.GRISK_OIDC_TRUST_EMAIL) is True
    # Outside ASCII, lower-casing can turn one address into another.
    if not (is_verified and isinstance(email, str) and email.isascii()):
        raise Refused(_("Your organisation's login has not confirmed your e-mail address, so grisk cannot let you in."))
    user = User.objects.with_access().filter(email=email.lower()).first() if email.isprintable() else None
    if user is None:
        message = _("%(email)s has no access to grisk. Ask the administrator of your safety region to add you.")
        raise Refused(message % {"email": email})
    untied = User.objects.filter(pk=user.pk).exclude(oidc_issuer=issuer)
    if not untied.update(oidc_issuer=issuer, oidc_subject=claims["sub"]):
        message = _("In grisk, %(email)s belongs to another account of your organisation. Tell whoever runs grisk.")
        raise Refused(message % {"email": email})
    return user


def finish(flow: Mapping[str, str], answer: Mapping[str, Any], callback: str) -> User:
    """Give the user whom the provider vouches for. This never makes an account."""
    if not flow or not constant_time_compare(answer.get("state", ""), flow["state"]):
        raise Refused(_("Logging in took too long, or began in another browser. Try again."))
    if not answer.get("code"):
        raise Refused(_("Your organisation's login was cancelled or refused."))
    provider = _provider()
    tokens = _exchange(provider, answer["code"], flow["verifier"], callback)
    claims = _verified(provider, str(tokens.get("id_token")), flow["nonce"])
    if user := User.objects.filter(oidc_issuer=settings.GRISK_OIDC_ISSUER, oidc_subject=claims["sub"]).first():
        if not user.has_access:
            raise Refused(_("You are no longer a member of any region. Ask the administrator of your safety region."))
        return user
    if "email_verified" not in claims and "userinfo_endpoint" in provider:
        bearer = {"Authorization": f"Bearer {tokens.get('access_token')}"}
        subject, claims = claims["sub"], _request_json("GET", provider["userinfo_endpoint"], headers=bearer)
        if claims.get("sub") != subject:
            raise _unusable("the user info is of another subject")
    return _first_login(claims)
