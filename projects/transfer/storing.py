"""From checked rows to a project. It must run in a transaction, since a rule can still refuse a row."""

from typing import Any

import shapely
from django.db import IntegrityError

from projects.advice.models import Review
from projects.dossiers.models import Event, Project
from projects.surroundings import summary, uses
from projects.surroundings.actions import insert_objects
from projects.surroundings.models import PopulationObject, fingerprint
from projects.transfer import checks, fields
from projects.transfer.fields import Links, Row
from projects.transfer.models import UncheckedScores
from projects.transfer.parts import Part

_CHUNK = 10_000


def _objects(part: Part, project: Project, rows: list[Row], links: Links) -> None:
    figures = summary.key_figures(project.region)
    shapes = shapely.from_wkb([row["shape"] for row in rows])
    objects = []
    for row, area, bounds in zip(rows, shapely.area(shapes).tolist(), shapely.bounds(shapes).tolist(), strict=True):
        values = row | {"project_id": project.pk, "is_given": row["day"] is not None, "area_m2": area}
        values["presence"] = part.columns["presence"].store(row["presence"], links)
        values["origin_date"] = row["origin_date"].isoformat()
        values["x0"], values["y0"], values["x1"], values["y1"] = bounds
        if not values["is_given"]:
            amounts = {name: row[name] for name in uses.AMOUNTS}
            values["day"], values["night"] = uses.count(row["use"], amounts, area, figures) or (None, None)
        values["fingerprint"] = fingerprint(values)
        objects.append(dict(sorted(values.items())))  # The columns get one order, whatever the file's.
    insert_objects(objects)


def _instance(part: Part, project: Project, row: Row, links: Links) -> Any:
    values = {
        part.model._meta.get_field(name).attname: codec.store(row[name], links)
        for name, codec in part.columns.items()
        if not isinstance(codec, fields.References)
    }
    return part.model(**values, **part.initial, **({"project": project} if part.to_project == "project" else {}))


def _one_by_one(part: Part, project: Project, rows: list[Row], links: Links) -> None:
    for number, row in enumerate(rows, 1):
        instance = _instance(part, project, row, links)
        with checks.at(part.name, number):
            part.rule(instance)
            try:
                instance.save()
            except IntegrityError:
                raise checks.twice() from None
        for name in part.named(fields.References):
            getattr(instance, name).set(part.columns[name].store(row[name], links))
        if part.key:
            links.ids[part.model][row["key"]] = instance.pk


def store(project: Project, parts: dict[Part, list[Row]]) -> None:
    """Store the rows in a project that has nothing yet."""
    project.situations.all().delete()
    links = Links()
    for part, rows in parts.items():
        if part.model is PopulationObject:
            for start in range(0, len(rows), _CHUNK):
                _objects(part, project, rows[start : start + _CHUNK], links)
        elif part.model is Event:
            Event.objects.bulk_create((_instance(part, project, row, links) for row in rows), _CHUNK)
        else:
            _one_by_one(part, project, rows, links)
    if project.population.exists() or project.areas.exists() or project.downloads.exists():
        summary.renew(project)
    scored = Review.objects.filter(source__project=project, scores__isnull=False).distinct()
    UncheckedScores.objects.bulk_create(UncheckedScores(review=review) for review in scored)
