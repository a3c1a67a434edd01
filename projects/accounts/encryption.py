"""The keys of authenticator apps are stored encrypted under the secret key, which no backup holds."""

import base64
from collections.abc import Iterable
from contextlib import suppress

from cryptography.fernet import Fernet, InvalidToken
from django.conf import settings
from django.utils.crypto import salted_hmac


def _cipher(secret_key: object) -> Fernet:
    derived = salted_hmac("grisk.second-factor", "", str(secret_key).strip(), algorithm="sha256")
    return Fernet(base64.urlsafe_b64encode(derived.digest()))


def encrypt(text: str) -> str:
    return _cipher(settings.SECRET_KEY).encrypt(text.encode()).decode()


def decrypt(stored: str, earlier_keys: Iterable[str] = ()) -> str | None:
    """Return None if no key fits."""
    for key in (settings.SECRET_KEY, *earlier_keys):
        with suppress(InvalidToken):
            return _cipher(key).decrypt(stored).decode()
    return None
