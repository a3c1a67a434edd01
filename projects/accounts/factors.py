"""grisk's rules for the second factor. allauth keeps and checks the apps, passkeys and recovery codes."""

import hashlib
import re

from allauth.mfa.base.internal.flows import delete_dangling_recovery_codes
from allauth.mfa.models import Authenticator
from allauth.mfa.totp.internal import auth as totp
from django.conf import settings
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils.crypto import get_random_string

from projects.accounts import encryption, limits
from projects.accounts.models import User

APP, PASSKEY, RECOVERY = Authenticator.Type.TOTP, Authenticator.Type.WEBAUTHN, Authenticator.Type.RECOVERY_CODES
RECOVERY_CODES, DIGEST_PREFIX = 10, "sha256:"
_RECOVERY_ALPHABET = "abcdefghjkmnpqrstuvwxyz23456789"  # No two of these look alike.


def of(user: User, *types: str) -> QuerySet[Authenticator]:
    return Authenticator.objects.filter(user=user, type__in=types).order_by("pk")


def is_on(user: User) -> bool:
    return of(user, APP, PASSKEY).exists()


def is_required(user: User) -> bool:
    signs_or_manages = Q(memberships__is_fire_service=True) | Q(memberships__is_administrator=True)
    return settings.GRISK_REQUIRE_TOTP and (
        user.is_superuser or User.objects.filter(signs_or_manages, pk=user.pk).exists()
    )


def is_missing(user: User) -> bool:
    return is_required(user) and not is_on(user)


def has_unreadable_app(user: User) -> bool:
    return any(encryption.decrypt(app.data["secret"]) is None for app in of(user, APP))


def in_fours(text: str, between: str) -> str:
    return between.join(re.findall(".{4}", text))


def as_stored(code: str) -> str:
    """An app's code stays as it is. Anything else is hashed as a recovery code, so a stolen digest is no code."""
    code = re.sub(r"[\s-]", "", code).lower()
    # A fast hash will do for 79 random bits.
    return code if re.fullmatch("[0-9]{6}", code) else DIGEST_PREFIX + hashlib.sha256(code.encode()).hexdigest()


def use_up_until(app: Authenticator, code: str) -> None:
    """Use up the code and the app's earlier ones. allauth alone would accept an older code that someone saw."""
    key = encryption.decrypt(app.data["secret"]) or ""
    valid = [totp.format_hotp_value(totp.hotp_value(key, step)) for step in totp.yield_hotp_counters_from_time()]
    if code in valid:  # It may have expired just now, and then the earlier ones have too.
        for each in valid[: valid.index(code) + 1]:
            app.wrap().validate_code(each)


def renew_recovery_codes(user: User) -> list[str]:
    """allauth could read its own codes back. Those that it takes over from elsewhere can be digests."""
    codes = [in_fours(get_random_string(16, _RECOVERY_ALPHABET), "-") for _number in range(RECOVERY_CODES)]
    data = {"migrated_codes": [as_stored(code) for code in codes]}
    Authenticator.objects.update_or_create(user=user, type=RECOVERY, defaults={"data": data})
    return codes


def recovery_codes_left(user: User) -> int:
    return sum(len(codes.wrap().get_unused_codes()) for codes in of(user, RECOVERY))


@transaction.atomic
def remove(user: User, factors: QuerySet[Authenticator]) -> None:
    """The recovery codes go with the last factor."""
    user.locked()
    factors.delete()
    delete_dangling_recovery_codes(user)
    limits.CODES.forget(user.pk)
    user.end_sessions()
