"""Regions that exist keep their key figures. A new installation gets its regions only after the migrations."""

from typing import Any

from django.db import migrations, models


def keep_figures(apps: Any, schema_editor: Any) -> None:
    for region in apps.get_model("regions", "Region").objects.all():
        region.has_former_figures = True
        if "m2_lodging" in region.reference_values:  # This one figure held for cells too.
            region.reference_values["m2_cells"] = region.reference_values["m2_lodging"]
        region.save(update_fields=["has_former_figures", "reference_values"])


class Migration(migrations.Migration):
    dependencies = [("regions", "0003_derive_from_history")]

    operations = [
        migrations.AddField("region", "has_former_figures", models.BooleanField(default=False, editable=False)),
        migrations.RunPython(keep_figures, migrations.RunPython.noop),
    ]
