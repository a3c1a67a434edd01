"""docs/identity-providers.md explains these settings. A further provider has its name after GRISK_OIDC_."""

import os
import re
from collections import Counter
from typing import Any
from urllib.parse import urlsplit

from django.core.exceptions import ImproperlyConfigured

from grisk.sign_in_settings import _env_flag, _env_text

SOCIALACCOUNT_ADAPTER = "projects.accounts.providers.flow.Hooks"
SOCIALACCOUNT_EMAIL_VERIFICATION = "none"
SOCIALACCOUNT_STORE_TOKENS = False

_PREFIX = "GRISK_OIDC_"
_NEEDED = ("GRISK_OIDC_ISSUER", "GRISK_OIDC_CLIENT_ID", "GRISK_OIDC_CLIENT_SECRET")
_VARIABLES = (*_NEEDED, "GRISK_OIDC_DOMAINS", "GRISK_OIDC_LABEL", "GRISK_OIDC_TRUST_EMAIL")
_NAMED = re.compile(f"{_PREFIX}(.+)_(?:{'|'.join(each.removeprefix(_PREFIX) for each in _VARIABLES)})")
# Any Microsoft account can log in at these. The number is the tenant of all personal accounts.
_NO_TENANT = re.compile(r"/(common|organizations|consumers|9188040d-6c67-4c5b-b112-36a304b66dad)/v2\.0/?$", re.I)


def _issuer(variable: str) -> str:
    issuer = _env_text(variable)
    try:
        is_safe = issuer.startswith("https://") or urlsplit(issuer).hostname in ("localhost", "127.0.0.1", "::1")
    except ValueError:
        is_safe = False
    if not is_safe:
        raise ImproperlyConfigured(f"{variable} must start with https://")
    if _NO_TENANT.search(issuer):
        raise ImproperlyConfigured(f"{variable} must name one tenant: https://login.microsoftonline.com/TENANT-ID/v2.0")
    return issuer


def _domains(variable: str, is_needed: bool) -> tuple[str, ...]:
    domains = tuple(dict.fromkeys(_env_text(variable).lower().replace(",", " ").split()))
    is_missing = not domains and (is_needed or _env_text(variable))
    if is_missing or not all(re.fullmatch(r"[a-z0-9-]+(\.[a-z0-9-]+)+", domain) for domain in domains):
        raise ImproperlyConfigured(f"{variable} must list the provider's mail domains, such as example.org,example.com")
    return domains


def _provider(name: str, needs_domains: bool) -> dict[str, Any]:
    prefix = f"{_PREFIX}{name}_" if name else _PREFIX
    if name and (name == "CALLBACK" or not re.fullmatch("[A-Z0-9_]+", name)):
        raise ImproperlyConfigured(f"{prefix}ISSUER needs another name, of capitals, digits and underscores")
    issuer, client, secret, domains, label, trust = (each.replace(_PREFIX, prefix) for each in _VARIABLES)
    if not all(map(_env_text, (issuer, client, secret))):
        raise ImproperlyConfigured(f"Set all of {issuer}, {client} and {secret}")
    return {
        "name": name.lower(),
        "issuer": _issuer(issuer),
        "client_id": _env_text(client),
        "secret": _env_text(secret),
        "domains": _domains(domains, needs_domains),
        "given_label": _env_text(label),
        "trusts_email": _env_flag(trust),
    }


def read_providers() -> list[dict[str, Any]]:
    names = sorted(
        {found[1] for variable in os.environ if (found := _NAMED.fullmatch(variable)) and _env_text(variable)}
    )
    unnamed = [""] if any(map(_env_text, _NEEDED)) else []
    providers = [_provider(name, needs_domains=bool(names)) for name in unnamed + names]
    for value, count in Counter(value for each in providers for value in (each["issuer"], *each["domains"])).items():
        if count > 1:
            raise ImproperlyConfigured(f"{value} is in the {_PREFIX} settings of {count} providers. Give it to one")
    return providers


GRISK_PROVIDERS = read_providers()
