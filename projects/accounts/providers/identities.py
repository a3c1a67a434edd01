"""Which member a provider's subject is. The provider never makes an account or gives a role."""

from collections.abc import Mapping
from typing import Any

from allauth.socialaccount.models import SocialAccount
from django.db import transaction
from django.utils.translation import gettext as _

from projects.accounts.models import User
from projects.accounts.providers import Provider, Refusal, for_address
from projects.accounts.providers.provider import as_key

CONFIRMATIONS = {"email_verified", "xms_edov"}
ADD_THE_MEMBER = "If this person needs access, a region's administrator must add them."


def is_tied(user: User) -> bool:
    """Whether the user has logged in at a provider that can still let them in."""
    provider = for_address(user.email)
    return provider is not None and SocialAccount.objects.filter(user=user, provider=provider.key).exists()


def _check_domain(provider: Provider, email: str) -> None:
    if not provider.covers(email):
        raise Refusal(
            f"{email} is outside the provider's mail domains",
            "If the domain is this organisation's, add it to {prefix}DOMAINS.",
            _("%(email)s cannot log in through this organisation. Choose your own, or use your password.")
            % {"email": email},
        )


def _is_guest(provider: Provider, claims: Mapping[str, Any]) -> bool:
    """Entra also confirms a guest's address. Other providers mean something else by `idp`."""
    if not (provider.tenant or "xms_edov" in claims):
        return False
    own = (provider.issuer, f"https://sts.windows.net/{provider.tenant}/")
    return str(claims.get("acct", 0)) != "0" or claims.get("idp", provider.issuer) not in own


def _confirmed_address(provider: Provider, claims: Mapping[str, Any]) -> str:
    email = claims.get("email")
    message = _("Your organisation's login has not confirmed your e-mail address, so grisk cannot let you in.")
    # Outside ASCII, lower-casing can turn one address into another.
    if not (email and isinstance(email, str) and email.isascii() and email.isprintable()):
        advice = "Give this person an address at the provider, and let it send the claim email."
        raise Refusal("The provider sent no e-mail address in plain ASCII", advice, message)
    if _is_guest(provider, claims):
        message = _("You are a guest at this organisation. Log in through your own, or use your password.")
        raise Refusal(f"{email} is a guest in the tenant", "They need their own tenant or a password.", message)
    # Microsoft documents a Boolean, but other clients also allow for it as text.
    if claims.get("email_verified", True) is not True or str(claims.get("xms_edov", 1)).lower() not in ("true", "1"):
        advice = "Have the address or its domain verified at the provider."
        raise Refusal(f"The provider says that {email} is not verified", advice, message)
    if not (CONFIRMATIONS & claims.keys() or provider.trusts_email):
        advice = (
            "In Entra, add the optional claims email, xms_edov and acct to the ID token."
            if provider.tenant
            else "Let it send that claim, or see {prefix}TRUST_EMAIL in docs/identity-providers.md."
        )
        claim = "xms_edov" if provider.tenant else "email_verified"
        raise Refusal(f"The provider sent no {claim} for {email}", advice, message)
    return email.lower()


def is_known(provider: Provider, claims: Mapping[str, Any]) -> bool:
    """Whether the subject has logged in before. One that may no longer do so is refused."""
    user = User.objects.filter(socialaccount__provider=provider.key, socialaccount__uid=as_key(claims["sub"])).first()
    if user is None:
        return False
    _check_domain(provider, user.email)
    _check_domain(provider, str(claims.get("email") or user.email))
    if not user.has_access:
        message = _("You are no longer a member of any region. Ask the administrator of your safety region.")
        raise Refusal(f"{user.email} is no longer a member of any region", ADD_THE_MEMBER, message)
    return True


def tie(provider: Provider, claims: Mapping[str, Any]) -> None:
    """Tie an invited member to their subject, in place of any that they had at an earlier provider."""
    email = _confirmed_address(provider, claims)
    _check_domain(provider, email)
    user = User.objects.with_access().filter(email=email).first()
    if user is None:
        message = _("%(email)s has no access to grisk. Ask the administrator of your safety region to add you.")
        raise Refusal(f"{email} is not a member of any region", ADD_THE_MEMBER, message % {"email": email})
    with transaction.atomic():
        accounts, uid = SocialAccount.objects.filter(user=user.locked()), as_key(claims["sub"])
        if accounts.filter(provider=provider.key).exclude(uid=uid).exists():
            message = _("In grisk, %(email)s belongs to another account of your organisation. Tell whoever runs grisk.")
            advice = "If it is the same person, run `grisk manage reset_oidc` with their address."
            raise Refusal(f"{email} is tied to another subject", advice, message % {"email": email})
        accounts.exclude(provider=provider.key).delete()
        SocialAccount.objects.get_or_create(provider=provider.key, uid=uid, defaults={"user": user})
