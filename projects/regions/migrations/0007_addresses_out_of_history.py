"""A line about a member ended in their address. It now points at the account, and reads the same until that is erased."""

from typing import Any

from django.db import migrations


def take_out(apps: Any, schema_editor: Any) -> None:
    accounts = {
        f" ({email})": pk for pk, email in apps.get_model("accounts", "User").objects.values_list("pk", "email")
    }
    for change in apps.get_model("regions", "RegionChange").objects.filter(of_settings=False):
        title = change.words["en"]["title"]
        ending = title[title.rfind(" (") :]
        if ending in accounts:
            change.about_id = accounts[ending]
            for words in change.words.values():
                words["title"] = words["title"].removesuffix(ending)
            change.save()


def put_back(apps: Any, schema_editor: Any) -> None:
    for change in apps.get_model("regions", "RegionChange").objects.filter(about__isnull=False):
        for words in change.words.values():
            words["title"] += f" ({change.about.email})"
        change.about = None
        change.save()


class Migration(migrations.Migration):
    dependencies = [("regions", "0006_history_names_accounts")]

    operations = [migrations.RunPython(take_out, put_back)]
