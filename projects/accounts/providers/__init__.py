"""Logging in at an organisation's identity provider, by OpenID Connect through django-allauth."""

from django.conf import settings

from projects.accounts.providers.provider import Provider, Refusal

__all__ = ["Provider", "Refusal", "check", "configured", "for_address"]


def configured() -> list[Provider]:
    return sorted((Provider(**each) for each in settings.GRISK_PROVIDERS), key=lambda each: each.label.casefold())


def for_address(email: str) -> Provider | None:
    """No two providers share a domain."""
    return next((provider for provider in configured() if provider.covers(email)), None)


def check(provider: Provider) -> str:
    """Try the provider's discovery document, issuer and keys. Return what to do, or nothing if all is well."""
    from projects.accounts.providers import answers

    try:
        answers.signing_keys(answers.discover(provider))
    except Refusal as refusal:
        return refusal.for_operator(provider)
    return ""
