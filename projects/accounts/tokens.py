"""Making and recognising personal tokens."""

import hashlib
import secrets
from datetime import timedelta

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from projects.accounts import factors
from projects.accounts.models import Token
from projects.common.errors import Refused

MAX_TOKENS = 20
PREFIX = "grisk_"  # By this, people and scanners recognise a leaked token.


def _digest(secret: str) -> str:
    """A fast hash will do for 256 random bits."""
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


@transaction.atomic
def issue(token: Token) -> str:
    """Save the token and return its secret, which cannot be read back later."""
    owner = token.user.locked()
    names = [other.name.casefold() for other in owner.tokens.all()]
    if token.name.casefold() in names:
        raise Refused(_("You already have a token named “%(name)s”.") % {"name": token.name})
    if len(names) >= MAX_TOKENS:
        raise Refused(_("You can have at most %(limit)s tokens. Revoke one first.") % {"limit": MAX_TOKENS})
    secret = PREFIX + secrets.token_urlsafe(32)
    token.digest = _digest(secret)
    token.save()
    return secret


def use(secret: str) -> Token | None:
    """Return the token if it gives access now. Its last use is noted to the minute."""
    of_members = Token.objects.filter(user__is_active=True, user__memberships__isnull=False)
    token = of_members.select_related("user").filter(digest=_digest(secret)).first()
    if token is None or token.has_expired or factors.is_missing(token.user):
        return None
    now = timezone.now()
    if token.last_used is None or now - token.last_used > timedelta(minutes=1):
        Token.objects.filter(pk=token.pk).update(last_used=now)
    return token
