import hashlib

from django.db import migrations


def as_key(text):
    return text if len(text) <= 191 else hashlib.sha256(text.encode()).hexdigest()


def move_identities(apps, schema_editor):
    alias, accounts = schema_editor.connection.alias, apps.get_model("socialaccount", "SocialAccount").objects
    tied = apps.get_model("accounts", "User").objects.using(alias).exclude(oidc_subject="")
    for user_id, issuer, subject in tied.values_list("pk", "oidc_issuer", "oidc_subject"):
        accounts.using(alias).create(user_id=user_id, provider=as_key(issuer), uid=as_key(subject))


class Migration(migrations.Migration):
    dependencies = [("accounts", "0003_cache_table"), ("socialaccount", "0006_alter_socialaccount_extra_data")]

    operations = [
        migrations.RunPython(move_identities),
        migrations.RemoveConstraint("user", "one_user_per_subject"),
        migrations.RemoveField("user", "oidc_issuer"),
        migrations.RemoveField("user", "oidc_subject"),
    ]
