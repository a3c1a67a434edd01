"""What a change of the secret key means for the authenticator apps, whose keys are encrypted under it."""

import os

from allauth.mfa.models import Authenticator
from django.conf import settings
from django.db import connection

from grisk import storage
from projects.accounts import encryption


def _earlier_keys() -> list[str]:
    """A key that grisk generated is still at hand after GRISK_SECRET_KEY or another database took its place."""
    keys = [settings.GRISK_OLD_SECRET_KEY]
    if (path := storage.data_dir() / "secret-key").exists():
        keys.append(path.read_text())
    if "grisk_secret_key" in connection.introspection.table_names():
        with connection.cursor() as cursor:
            cursor.execute("SELECT value FROM grisk_secret_key")
            keys += [value for (value,) in cursor.fetchall()]
    return [key for key in keys if key]


def _under_another_key() -> list[tuple[Authenticator, str | None]]:
    """List the apps that the present key does not open, each with its own key if an earlier one does."""
    apps = Authenticator.objects.filter(type=Authenticator.Type.TOTP)
    closed = [app for app in apps if encryption.decrypt(app.data["secret"]) is None]
    keys = _earlier_keys() if closed else []
    return [(app, encryption.decrypt(app.data["secret"], keys)) for app in closed]


def count_unreadable() -> int:
    """Count the authenticator apps that no known key opens. This changes nothing."""
    return sum(secret is None for _app, secret in _under_another_key())


def unreadable_advice(count: int) -> str:
    return (
        f"the secret key does not fit {count:,} of the authenticator apps, so their codes are refused. "
        "Set GRISK_OLD_SECRET_KEY to the earlier secret key, and start grisk. If that key is lost, these users log in "
        "with a recovery code or passkey and connect their app again, or you run `grisk manage reset_totp ADDRESS`."
    )


def encrypt_anew() -> list[str]:
    """Bring what an earlier key opens under the present one, and return the lines to print."""
    found = _under_another_key()
    opened = [(app, secret) for app, secret in found if secret]
    for app, secret in opened:
        Authenticator.objects.filter(pk=app.pk).update(data={"secret": encryption.encrypt(secret)})
    lines = [f"Authenticator apps brought under the present secret key: {len(opened):,}."] if opened else []
    if lost := len(found) - len(opened):
        lines.append(f"Warning: {unreadable_advice(lost)}")
    return lines


def what_to_keep() -> str:
    if os.environ.get("GRISK_SECRET_KEY"):
        place = "GRISK_SECRET_KEY"
    elif connection.vendor == "postgresql":
        place = "SELECT value FROM grisk_secret_key"
    else:
        place = str(storage.data_dir() / "secret-key")
    return f"Keep the secret key too ({place}), apart from the backup. Authenticator apps need it after a restore."
