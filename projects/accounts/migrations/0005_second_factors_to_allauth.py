from typing import Any

from allauth.mfa.totp.internal.auth import TOTP, format_hotp_value, hotp_value
from django.db import migrations

from projects.accounts.encryption import encrypt


def move(apps: Any, schema_editor: Any) -> None:
    authenticators = apps.get_model("mfa", "Authenticator").objects
    for old in apps.get_model("accounts", "SecondFactor").objects.order_by("pk"):
        app = authenticators.create(user_id=old.user_id, type="totp", data={"secret": encrypt(old.key)})
        digests = [f"sha256:{digest}" for digest in old.recovery_digests]
        authenticators.create(user_id=old.user_id, type="recovery_codes", data={"migrated_codes": digests})
        # The codes up to the last used step were spent. allauth remembers those that are still valid.
        for step in range(max(0, old.last_step - 2), old.last_step + 1):
            TOTP(app).validate_code(format_hotp_value(hotp_value(old.key, step)))
    if schema_editor.connection.vendor == "sqlite":
        schema_editor.execute("PRAGMA secure_delete = ON")  # The dropped keys would stay readable in the file.


class Migration(migrations.Migration):
    dependencies = [("accounts", "0004_provider_identities"), ("mfa", "0003_authenticator_type_uniq")]

    operations = [migrations.RunPython(move), migrations.DeleteModel("SecondFactor")]
