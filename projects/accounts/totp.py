"""The second factor: codes from an authenticator app (RFC 6238), and recovery codes for when that is lost."""

import base64
import hashlib
import re
import secrets
from time import time
from urllib.parse import quote

from django.conf import settings
from django.db import transaction
from django.db.models import Q
from django.utils.crypto import constant_time_compare, get_random_string
from django.utils.translation import gettext as _

from projects.accounts import limits
from projects.accounts.models import SecondFactor, User
from projects.common.errors import Refused

STEP_SECONDS = 30
RECOVERY_CODES = 10
_RECOVERY_ALPHABET = "abcdefghjkmnpqrstuvwxyz23456789"  # No two of these look alike.


def is_on(user: User) -> bool:
    return SecondFactor.objects.filter(user=user).exists()


def is_required(user: User) -> bool:
    signs_or_manages = Q(memberships__is_fire_service=True) | Q(memberships__is_administrator=True)
    return settings.GRISK_REQUIRE_TOTP and (
        user.is_superuser or User.objects.filter(signs_or_manages, pk=user.pk).exists()
    )


def is_missing(user: User) -> bool:
    return is_required(user) and not is_on(user)


def new_key() -> str:
    return base64.b32encode(secrets.token_bytes(20)).decode()


def in_fours(text: str, between: str) -> str:
    return between.join(re.findall(".{4}", text))


def qr_code(user: User, key: str) -> str:
    """Return the image as a data URL, so that the key is in no address that could be logged."""
    import qrcode  # type: ignore[import-untyped]
    from qrcode.image.svg import SvgPathFillImage  # type: ignore[import-untyped]

    address = f"otpauth://totp/grisk:{quote(user.email)}?secret={key}&issuer=grisk"
    image = qrcode.make(address, image_factory=SvgPathFillImage).to_string()
    return "data:image/svg+xml;base64," + base64.b64encode(image).decode()


def _normalised(code: str) -> str:
    return re.sub(r"[\s-]", "", code).lower()


def _digest(recovery_code: str) -> str:
    """A fast hash will do for 79 random bits."""
    return hashlib.sha256(_normalised(recovery_code).encode()).hexdigest()


def step_of(key: str, code: str) -> int | None:
    """Find the half minute of the code, which cryptography's TOTP does not tell. A phone's clock may be one off."""
    from cryptography.hazmat.primitives.hashes import SHA1
    from cryptography.hazmat.primitives.twofactor.hotp import HOTP

    codes, now = HOTP(base64.b32decode(key), 6, SHA1()), int(time()) // STEP_SECONDS
    steps = (now + 1, now, now - 1)
    return next((step for step in steps if constant_time_compare(codes.generate(step), _normalised(code))), None)


def renew_recovery_codes(user: User) -> list[str]:
    codes = [in_fours(get_random_string(16, _RECOVERY_ALPHABET), "-") for _number in range(RECOVERY_CODES)]
    SecondFactor.objects.filter(user=user).update(recovery_digests=[_digest(code) for code in codes])
    return codes


@transaction.atomic
def switch_on(user: User, key: str, code: str) -> list[str]:
    """Return the recovery codes, and end the sessions that began without a code."""
    step = step_of(key, code)
    if step is None:
        raise Refused(_("This code is not right. Enter the code that the app shows now, and check your phone's clock."))
    if not SecondFactor.objects.get_or_create(user=user, defaults={"key": key, "last_step": step})[1]:
        raise Refused(_("Two-step verification is on."))
    user.end_sessions()
    return renew_recovery_codes(user)


@transaction.atomic
def switch_off(user: User) -> None:
    SecondFactor.objects.filter(user=user).delete()
    limits.CODES.forget(user.pk)
    user.end_sessions()


@transaction.atomic
def _use_up(user: User, code: str) -> bool:
    factor = SecondFactor.objects.select_for_update().filter(user=user).first()
    if factor is None:
        return False
    step = step_of(factor.key, code)
    if step is not None and step > factor.last_step:
        factor.last_step = step
    elif _digest(code) in factor.recovery_digests:
        factor.recovery_digests.remove(_digest(code))
    else:
        return False
    factor.save()
    return True


def check(user: User, code: str) -> None:
    """Accept each code once. Call this outside a transaction, or a failure is rolled back and not counted."""
    limits.CODES.count(user.pk)
    if not _use_up(user, code):
        raise Refused(_("This code is not right, or was used already. Wait for the app's next code."))
    limits.CODES.forget(user.pk)
