"""Where passkeys work, and when one is enough to log in."""

import hashlib
import ipaddress
from urllib.parse import urlsplit

from allauth.mfa.models import Authenticator
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from projects.accounts import links

# This marks the session that connected the first app. That takes no password, so its codes do not show who is there.
UNPROVEN = "connected_first_app"
USE_WITH_PASSWORD = _("Log in once with your present password and this passkey. After that, the passkey is enough.")


def host(request: HttpRequest) -> str:
    """A passkey is tied to this name. Behind a proxy, the request itself may carry another."""
    return urlsplit(links.absolute(request, "/")).hostname or ""


def are_possible(request: HttpRequest) -> bool:
    """Browsers offer passkeys only to a name, and only over HTTPS or on localhost."""
    try:
        ipaddress.ip_address(host(request))
    except ValueError:
        return links.absolute(request, "/").startswith("https:") or host(request) == "localhost"
    return False


def _password_mark(passkey: Authenticator) -> str:
    return hashlib.sha256(passkey.user.password.encode()).hexdigest()


def tie_to_password(request: HttpRequest, passkey: Authenticator) -> None:
    """Call this when the passkey is used by someone who has also shown a first factor."""
    if request.session.get(UNPROVEN):
        return
    passkey.data["password_mark"] = _password_mark(passkey)
    Authenticator.objects.filter(pk=passkey.pk).update(data=passkey.data)


def is_enough(passkey: Authenticator) -> bool:
    """A new password must shut out whoever added a passkey with the old one.

    Someone without a password keeps going through their provider, which may have blocked them.
    """
    return passkey.user.has_usable_password() and passkey.data.get("password_mark") == _password_mark(passkey)
