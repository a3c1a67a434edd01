import tomllib
from pathlib import Path
from typing import Any

from django.apps import AppConfig
from django.db.models.signals import post_migrate


def load_regions(apps: Any = None, using: str = "default", **kwargs: Any) -> None:
    """Bring the tables in line with regions.toml. A municipality that has gone stays, for its old projects."""
    from django.apps import apps as installed

    try:
        region, municipality = ((apps or installed).get_model("regions", name) for name in ("Region", "Municipality"))
    except LookupError:  # The database was migrated back to before these tables.
        return
    listed = tomllib.loads(Path(__file__).with_name("regions.toml").read_text(encoding="utf-8"))
    upsert = {"update_conflicts": True, "unique_fields": ["code"], "update_fields": ["name"]}
    regions = [region(code=code, name=entry["name"]) for code, entry in listed.items()]
    municipalities = [
        municipality(code=code, name=name, region_id=region_code)
        for region_code, entry in listed.items()
        for code, name in entry["municipalities"].items()
    ]
    region.objects.using(using).bulk_create(regions, **upsert)
    municipality.objects.using(using).bulk_create(municipalities, **upsert)


class RegionsConfig(AppConfig):
    name = "projects.regions"

    def ready(self) -> None:
        post_migrate.connect(load_regions, sender=self)
