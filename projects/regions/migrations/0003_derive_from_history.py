"""Fills the new fields from the regions' history."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from django.db import migrations


def _lines_about_members(apps: Any) -> Iterator[tuple[Any, str]]:
    """The oldest first, each with the member's address. A title reads "Member added: name (address)"."""
    for line in apps.get_model("regions", "RegionChange").objects.filter(of_settings=False).order_by("pk"):
        action, _colon, subject = line.words["en"]["title"].partition(": ")
        if action in ("Member added", "Roles changed"):
            yield line, subject.rpartition(" (")[2].removesuffix(")")


def derive_own_role(apps: Any, schema_editor: Any) -> None:
    giver = {}
    for line, email in _lines_about_members(apps):
        if any(label == "Fire service" and after == "Yes" for label, _before, after in line.words["en"]["changes"]):
            giver[line.region_id, email] = line.user_id
    for member in apps.get_model("regions", "Member").objects.filter(is_fire_service=True).select_related("user"):
        if giver.get((member.region_id, member.user.email)) == member.user_id:
            member.gave_self_fire_service = True
            member.save(update_fields=["gave_self_fire_service"])


def derive_links_seen(apps: Any, schema_editor: Any) -> None:
    """0.1.0 kept no record of who saw a link, so every region that ever added the address counts."""
    regions = defaultdict(set)
    for line, email in _lines_about_members(apps):
        regions[email].add(line.region_id)
    for email, code in apps.get_model("regions", "Member").objects.values_list("user__email", "region"):
        regions[email].add(code)
    for user in apps.get_model("accounts", "User").objects.filter(is_superuser=False):
        is_new = user.password.startswith("!") and user.last_login is None
        if is_new and len(regions[user.email]) > 1:
            user.access_version += 1  # which voids the open links
        else:
            user.link_seen_in = sorted(regions[user.email])
        user.save(update_fields=["access_version", "link_seen_in"])


class Migration(migrations.Migration):
    dependencies = [("regions", "0002_invitations_and_own_role")]

    operations = [
        migrations.RunPython(derive_own_role, migrations.RunPython.noop),
        migrations.RunPython(derive_links_seen, migrations.RunPython.noop),
    ]
