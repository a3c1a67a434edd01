from functools import partial

from django.utils.text import capfirst

from grisk import secret_keys
from grisk.doctor.findings import Check, Finding, State
from projects.accounts import providers


def _provider(provider: providers.Provider) -> Finding:
    if problem := providers.check(provider):
        return Finding(State.FAILED, problem)
    return Finding(State.OK, f"{provider.issuer} answers, with its keys. Only a login can try the client secret.")


def _secret_key() -> Finding:
    if count := secret_keys.count_unreadable():
        return Finding(State.FAILED, capfirst(secret_keys.unreadable_advice(count)))
    return Finding(State.OK, "Every authenticator app can be read.")


def checks(has_database: bool) -> dict[str, Check]:
    found: dict[str, Check] = {"Secret key": _secret_key} if has_database else {}
    for number, provider in enumerate(providers.configured(), 1):  # Two may have the same label.
        found[f"Provider {number} {provider.label}".strip()] = partial(_provider, provider)
    return found
