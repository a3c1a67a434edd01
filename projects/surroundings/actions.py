from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from datetime import date
from operator import attrgetter, itemgetter
from typing import Any

import shapely
from django.db import connection
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from shapely.geometry.base import BaseGeometry

from projects.accounts.models import User
from projects.common import formats
from projects.common.descriptions import LabelledPairs, checksum
from projects.common.errors import Refused
from projects.dossiers.history import changing, describe_stored
from projects.dossiers.models import Project
from projects.dossiers.presence import EXISTING
from projects.law.zones import AreaKind
from projects.sources.models import Source
from projects.surroundings import downloads, summary, uses
from projects.surroundings.models import Area, Coverage, PopulationObject, fingerprint, what_counts
from projects.surroundings.population import ESTIMATE_PREFIX, IS_ESTIMATE, IS_NEW, People, overlapping
from projects.surroundings.uses import AMOUNTS, NewObject

MAX_OBJECTS = 300_000
MAX_AREAS = 1000
_CHUNK = 10_000


@contextmanager
def _changing(
    user: User, project: Project, action: object, subject: object, describe: Callable[[], LabelledPairs] | None = None
) -> Iterator[None]:
    with changing(user, project, action, subject, describe or (lambda: _totals(project))):
        yield
        if project.population.count() > MAX_OBJECTS:
            message = gettext("A project can have at most %(limit)s objects.")
            raise Refused(message % {"limit": formats.exact(MAX_OBJECTS)})
        if project.areas.count() > MAX_AREAS:
            raise Refused(gettext("A project can have at most %(limit)s areas.") % {"limit": formats.exact(MAX_AREAS)})
        summary.renew(project)


def _totals(project: Project) -> LabelledPairs:
    """The history of a change to many objects holds the totals."""
    stored = summary.summary_of(fresh := Project.objects.get(pk=project.pk))
    covered = shapely.union_all([area.geometry for area in project.coverage.all()])
    counts = [
        (gettext("Objects"), sum(group["count"] for group in stored.get("population", []))),
        (gettext("Objects with unknown persons"), summary.unknown_count(stored)),
        (gettext("Contours and areas on the map"), project.areas.count()),
        (gettext("Hectares with their whole population"), round(covered.area / uses.M2_PER_HA, 2)),
    ]
    pairs = [(label, formats.exact(count)) for label, count in counts]
    if incomplete := downloads.still_open(fresh):
        pairs.append((gettext("Incomplete downloads"), "\n".join(map(downloads.in_words, incomplete))))
    return pairs + summary.describe_signed(summary.signed(stored, 0))


def save_object(user: User, item: PopulationObject) -> PopulationObject:
    action = _("Object changed") if item.pk else _("Object added")
    with _changing(user, item.project, action, item, describe_stored(item)):
        item.complete(summary.key_figures(item.project.region))
        if item.batch.startswith(ESTIMATE_PREFIX):
            stored = PopulationObject.objects.get(pk=item.pk)
            if stored.presence != item.presence or not item.geometry.buffer(1).covers(stored.geometry):
                item.project.coverage.filter(batch=item.batch).delete()
        item.save()
    return item


def delete_object(user: User, item: PopulationObject) -> None:
    with _changing(user, item.project, _("Object deleted"), item, describe_stored(item)):
        if item.batch and item.project.population.filter(batch=item.batch).count() == 1:
            _drop_coverage(item.project, item.batch)
        item.delete()


def save_area(user: User, area: Area) -> Area:
    with _changing(user, area.project, _("Area changed") if area.pk else _("Area added"), area, describe_stored(area)):
        area.save()
    return area


def delete_area(user: User, area: Area) -> None:
    with _changing(user, area.project, _("Area deleted"), area, describe_stored(area)):
        area.delete()


def add_areas(user: User, project: Project, areas: Sequence[Area], origin: str) -> None:
    with _changing(user, project, _("Areas imported"), origin):
        Area.objects.bulk_create(areas[: MAX_AREAS + 1])


def _counted(item: NewObject, area: float, figures: uses.Figures) -> dict[str, Any]:
    amounts = {name: getattr(item, name) for name in AMOUNTS}
    day, night = item.given or uses.count(item.use, amounts, area, figures) or (None, None)
    vulnerability = item.vulnerability or uses.vulnerability_of(item.use, item.floor_area, bool(item.dwellings))
    return {
        **amounts,
        **{"is_given": item.given is not None, "day": day, "night": night},
        **{"use": str(item.use), "vulnerability": str(vulnerability)},
        "self_reliant": uses.is_self_reliant(item.use) if item.self_reliant is None else item.self_reliant,
    }


def _rows(objects: Sequence[NewObject], figures: uses.Figures, common: dict[str, Any]) -> Iterator[dict[str, Any]]:
    shapes = [item.geometry for item in objects]
    measured = zip(shapely.to_wkb(shapes), shapely.area(shapes).tolist(), shapely.bounds(shapes).tolist(), strict=True)
    basis = attrgetter("use", "given", "vulnerability", "self_reliant", *AMOUNTS)
    alike: dict[object, tuple[dict[str, Any], bytes]] = {}  # Most objects differ only in their name and place.
    for item, (wkb, area, (x0, y0, x1, y1)) in zip(objects, measured, strict=True):
        key = basis(item), item.density and area
        if not (known := alike.get(key)):
            shared = common | _counted(item, area, figures)
            known = alike[key] = shared, what_counts(shared)
        shared, counts = known
        row = shared | {"shape": wkb, "area_m2": area, "x0": x0, "y0": y0, "x1": x1, "y1": y1}
        row["name"], row["register_id"] = item.name[:120], item.register_id[:40]
        row["fingerprint"] = fingerprint(row, counts)
        yield row


def insert_objects(rows: Sequence[dict[str, Any]]) -> None:
    """This is ten times as fast as bulk_create, which matters while others wait for the database."""
    names = [name for name in rows[0] if any(row[name] is not None for row in rows)]  # SQLite is slow to take a None.
    table, columns = PopulationObject._meta.db_table, ", ".join(map(connection.ops.quote_name, names))
    with connection.cursor() as cursor:
        marks = ", ".join(["%s"] * len(names))
        cursor.executemany(f"INSERT INTO {table} ({columns}) VALUES ({marks})", list(map(itemgetter(*names), rows)))


def add_objects(
    user: User,
    project: Project,
    objects: Sequence[NewObject],
    presence: Sequence[str],
    origin: str,
    day: date,
    batch: str,
    covered: BaseGeometry | None = None,
) -> list[str]:
    """Return notes on what was stored. An object that the project already has from a register is left as it is.

    `covered` is the area of which these objects are the whole existing population.
    """
    with _changing(user, project, _("Population imported"), origin):
        known = set(project.population.exclude(register_id="").values_list("register_id", flat=True))
        fresh = [item for item in objects if item.register_id not in known]
        if any(not item.register_id for item in fresh) and project.population.filter(batch=batch).exists():
            raise Refused(
                gettext("This file was imported before. Remove that import first, or its people count twice.")
            )
        common = {"project_id": project.pk, "presence": " ".join(presence), "batch": batch}
        common |= {"origin": origin[:200], "origin_date": day.isoformat()}
        figures, unknown = summary.key_figures(project.region), 0
        for start in range(0, len(fresh), _CHUNK):
            rows = list(_rows(fresh[start : start + _CHUNK], figures, common))
            unknown += sum(row["day"] is None for row in rows)
            insert_objects(rows)
        if covered is not None and covered.area and set(EXISTING) <= set(presence):
            Coverage.objects.create(project=project, batch=batch, shape=covered.wkb)
            _shrink_estimates(project, covered, batch)
            if not batch.startswith(ESTIMATE_PREFIX):
                downloads.complete_within(project, covered, batch)
    counts = {
        gettext("Objects added: %(count)s."): len(fresh),
        gettext("Already in the project, and left as they were: %(count)s."): len(objects) - len(fresh),
        gettext("With an unknown number of persons, listed for you to complete: %(count)s."): unknown,
    }
    return [text % {"count": formats.exact(n)} for index, (text, n) in enumerate(counts.items()) if n or not index]


def note_download(
    user: User, project: Project, subject: str, download: downloads.Download, sources: Sequence[Source] = ()
) -> list[str]:
    """Remember that what was just imported is incomplete, or that it completes an earlier import."""
    if not (download.incomplete or download.completes):
        return []
    with _changing(user, project, _("Completeness of a download noted"), download.origin):
        return downloads.register(project, subject, download, sources)


def _shrink_estimates(project: Project, covered: BaseGeometry, batch: str) -> None:
    """Real buildings take the place of an estimate, or their people would count twice."""
    for estimate in project.population.filter(IS_ESTIMATE).exclude(batch=batch):
        if (rest := estimate.geometry.difference(covered)).area < 1:
            project.coverage.filter(batch=estimate.batch).delete()
            estimate.delete()
        else:
            estimate.shape = rest.wkb
            estimate.complete(summary.key_figures(project.region))
            estimate.save()
            for area in project.coverage.filter(batch=estimate.batch):
                area.shape = area.geometry.difference(covered).wkb
                area.save()


def area_spanned(objects: Sequence[NewObject]) -> BaseGeometry:
    return shapely.GeometryCollection([item.geometry for item in objects]).convex_hull


def estimate_population(user: User, project: Project, area: BaseGeometry, density_per_ha: float) -> None:
    """Give an area residents at an even density. The plan areas get none, since the planner draws what stays there."""
    plan_areas = [plan.geometry for plan in project.areas.filter(kind=AreaKind.PLAN)]
    parts = shapely.get_parts(area.difference(shapely.union_all(plan_areas)) if plan_areas else area)
    if not (polygons := [part for part in parts if part.area > 1]):
        raise Refused(
            gettext("All of this area is plan area. Draw who stays there, and state that there are no others.")
        )
    name = gettext("Surroundings (estimate)")
    estimate = NewObject(shapely.union_all(polygons), uses.Use.DWELLING, name, density=density_per_ha)
    batch = ESTIMATE_PREFIX + checksum(area.wkb_hex)[:7]
    origin = gettext("Estimate from a density")
    add_objects(user, project, [estimate], EXISTING, origin, timezone.localdate(), batch, covered=area)


def _drop_coverage(project: Project, batch: str) -> None:
    """A later import skips the register's objects that this batch brought, so its coverage rests on them too."""
    project.coverage.filter(batch=batch).delete()
    downloads.reopen(project, batch)
    registered = People.of(project.population.filter(batch=batch).exclude(register_id=""))
    for area in project.coverage.exclude(batch__startswith=ESTIMATE_PREFIX):
        if shapely.intersects(area.geometry, registered.shapes).any():
            downloads.reopen(project, area.batch)
            area.delete()


def delete_batch(user: User, project: Project, batch: str, origin: str) -> None:
    with _changing(user, project, _("Import removed"), origin):
        _drop_coverage(project, batch)
        project.population.filter(batch=batch).delete()


def _rewrite(project: Project, objects: QuerySet[PopulationObject], change: Callable[[PopulationObject], None]) -> None:
    figures, keys = summary.key_figures(project.region), list(objects.values_list("pk", flat=True))
    columns = [field.attname for field in PopulationObject._meta.concrete_fields]
    for start in range(0, len(keys), _CHUNK):
        chunk = project.population.filter(pk__in=keys[start : start + _CHUNK])
        items = list(chunk)
        for item in items:
            change(item)
            item.complete(figures)
        chunk.delete()  # They are put back under the same keys, because bulk_update would take minutes.
        insert_objects([{name: getattr(item, name) for name in columns} for item in items])


def complete_unknown(user: User, project: Project, use: str, new_use: str, answers: dict[str, Any]) -> None:
    """Give all objects of one use whose persons are unknown the same use and figures."""

    def change(item: PopulationObject) -> None:
        item.use = new_use
        for name, value in answers.items():
            setattr(item, name, value)
        if new_use != use:
            item.vulnerability = uses.vulnerability_of(new_use, item.floor_area, bool(item.dwellings))
            item.self_reliant = uses.is_self_reliant(new_use)

    with _changing(user, project, _("Unknown persons completed"), uses.Use(use).label):
        _rewrite(project, project.population.filter(use=use, day=None), change)


def demolish(user: User, area: Area) -> None:
    """What exists in the area is from now on in the baseline alone."""
    project, outline = area.project, area.geometry
    with _changing(user, project, _("Objects demolished by the plan"), area):
        near = People.of(project.population.filter(overlapping(outline.bounds), ~IS_ESTIMATE, ~IS_NEW))
        inside = near.pk[shapely.covers(outline, shapely.point_on_surface(near.shapes))].tolist()
        for start in range(0, len(inside), _CHUNK):
            chosen = project.population.filter(pk__in=inside[start : start + _CHUNK])
            _rewrite(project, chosen, lambda item: setattr(item, "presence", "baseline"))
