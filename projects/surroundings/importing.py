import hashlib
from collections import Counter
from dataclasses import replace
from datetime import date
from typing import Any

import shapely
from django import forms
from django.utils import timezone
from django.utils.text import format_lazy
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from projects.common import formats
from projects.common.blocks import Block, DefinitionList, MapFigure, Notice, Row, Table
from projects.common.charts import BLUE
from projects.common.errors import Refused
from projects.common.files.results import Options, ReadResult
from projects.common.maps import Layer, Map, bounds_around, wkb
from projects.common.maps.fields import type_of
from projects.common.quantities import METRES, NumberField
from projects.dossiers.models import Project
from projects.dossiers.presence import EXISTING, PresenceField
from projects.jobs import actions as jobs
from projects.jobs.importing import PARTS, Importer, discard_upload, uploaded_file
from projects.jobs.models import Job, Upload
from projects.jobs.runner import Progress, Store
from projects.law.zones import AreaKind
from projects.sources import actions as sources
from projects.sources import placing
from projects.sources.models import Source
from projects.sources.tracks import BESIDE_M
from projects.sources.types import SOURCE_TYPES, type_choices
from projects.surroundings import actions, summary
from projects.surroundings.forms import DateField
from projects.surroundings.models import Area
from projects.surroundings.readers.geometry import Shape, read_geometry
from projects.surroundings.readers.population import read_population
from projects.surroundings.registered import search_area
from projects.surroundings.uses import NewObject, Use


def _on_a_map(shapes: list[Any], labels: list[str]) -> MapFigure:
    layer = Layer("", wkb(shapes), BLUE, 0.3, width=1.5, labels=labels)
    return MapFigure(Map("", gettext("The file's shapes on a map"), bounds_around(shapes), [layer]))


def _read_all(job: Job, read: Any, progress: Progress, within: Any = None) -> ReadResult[Any]:
    result = read(uploaded_file(job), Options(job.input["answers"], None, within, progress))
    if result.problem:
        raise Refused(result.problem)
    return result


class PopulationImporter(Importer[NewObject]):
    title = _("Import population")
    intro = _(
        "A table with coordinates (CSV, Excel, ODS), or GeoJSON, a GeoPackage, a zipped Shapefile or GML. Extracts of "
        "the BAG and squares of the CBS can be used as they come."
    )
    read = staticmethod(read_population)

    def understood(self, items: list[NewObject]) -> list[Block]:
        figures, by_use = summary.key_figures(self.project.region), dict[str, list[Any]]()
        for item in items:
            by_use.setdefault(item.use, []).append(item.persons(figures))
        rows = []
        for use, counted in by_use.items():
            sums = (sum(persons[period] for persons in counted if persons) for period in (0, 1))
            rows.append(Row([str(Use(use).label), *map(formats.fixed, (len(counted), *sums, counted.count(None)))]))
        head = [gettext("Use"), gettext("Objects"), gettext("By day"), gettext("At night"), gettext("Persons unknown")]
        blocks: list[Block] = [Table(gettext("What was understood"), head, rows)]
        if self.project.population.exists():
            text = gettext(
                "The project already has a population. People who are in both count twice, BAG objects aside."
            )
            blocks.append(Notice(text))
        labels = [item.name or str(Use(item.use).label) for item in items]
        return [*blocks, _on_a_map([item.geometry for item in items], labels)]

    def fields(self, upload: Upload, items: list[NewObject]) -> dict[str, forms.Field]:
        hint = _("For a large file: keep only the rectangle that reaches this far around the plan and the sources.")
        return {
            "situations": PresenceField(list(self.project.situations.all()), EXISTING),
            "is_complete": forms.BooleanField(
                label=_("This file holds everyone who now stays in the area that it spans"),
                help_text=_("Tick this for an extract of the BAG or the CBS. Otherwise grisk asks about the others."),
                required=False,
            ),
            "origin": forms.CharField(label=_("Where the figures come from"), max_length=200, initial=str(upload)),
            "origin_date": DateField(label=_("Date of the figures"), initial=timezone.localdate()),
            "reach": NumberField(METRES, label=_("Only within"), help_text=hint, required=False),
        }

    def store(self, upload: Upload, items: list[NewObject], given: dict[str, Any]) -> Job:
        reach = given.pop("reach")
        given["within"] = None if reach is None else search_area(self.project, reach).bounds
        given["origin_date"] = given["origin_date"].isoformat()
        title = format_lazy("{}: {}", self.title, upload)
        return jobs.start(self.user, self.project, "population", title, self.back, input=given, upload=upload)


def _import_population(job: Job, progress: Progress) -> Store:
    given = job.input
    result = _read_all(job, read_population, progress, given["within"] and tuple(given["within"]))
    assert job.upload
    digest = hashlib.sha256(job.upload.content)
    digest.update(repr(sorted((choice.key, choice.value) for choice in result.choices if choice.key in PARTS)).encode())
    job.upload.content = b""
    covered = actions.area_spanned(result.items) if given.get("is_complete") else None

    def store() -> list[str]:
        origin = given["origin"], date.fromisoformat(given["origin_date"]), digest.hexdigest()[:16]
        notes = actions.add_objects(job.user, job.project, result.items, given["situations"], *origin, covered)
        discard_upload(job)
        return notes + result.notes

    return store


_AS_IN_FILE = "file"


class ShapeImporter(Importer[Shape]):
    title = _("Import contours, routes or plan areas")
    intro = _("GeoJSON, a GeoPackage, a zipped Shapefile, GML, or a table with WKT or coordinates, in RD or lon/lat.")
    read = staticmethod(read_geometry)

    def understood(self, items: list[Shape]) -> list[Block]:
        names = {"polygon": gettext("Areas"), "line": gettext("Lines"), "point": gettext("Points")}
        names |= {kind: str(label) for kind, label in AreaKind.choices}
        counts = Counter(names.get(item.kind or type_of(item.geometry), gettext("Other")) for item in items)
        pairs = DefinitionList([(name, formats.exact(count)) for name, count in counts.items()])
        return [pairs, _on_a_map([item.geometry for item in items], [item.name for item in items])]

    def fields(self, upload: Upload, items: list[Shape]) -> dict[str, forms.Field]:
        named = any(item.kind for item in items)
        areas = [(_AS_IN_FILE, gettext("Contours of the kinds that the file names"))] if named else []
        types = [(f"new {value}", label) for value, label in type_choices() if SOURCE_TYPES[value].orientation]
        choices = [
            ("", gettext("Choose…")),
            (gettext("Areas"), [*areas, *AreaKind.choices]),
            (gettext("The risk source chosen below"), [("place", gettext("Its route, site or centre"))]),
            (gettext("A new risk source for each shape"), types),
        ]
        known = [("", gettext("None")), *self.project.sources.values_list("pk", "name")]
        return {
            "target": forms.ChoiceField(
                label=_("Store them as"), choices=choices, initial=_AS_IN_FILE if named else ""
            ),
            "source": forms.TypedChoiceField(
                label=_("Risk source"), choices=known, coerce=int, empty_value=None, required=False
            ),
            "skip": forms.BooleanField(label=_("Leave out the shapes that do not fit"), required=False),
            "origin": forms.CharField(label=_("Where it comes from"), max_length=200, initial=str(upload)),
        }

    def store(self, upload: Upload, items: list[Shape], given: dict[str, Any]) -> Job:
        _fitting(self.project, items, given)
        title = format_lazy("{}: {}", self.title, upload)
        return jobs.start(self.user, self.project, "shapes", title, self.back, input=given, upload=upload)


def _fitting(project: Project, shapes: list[Shape], given: dict[str, Any]) -> list[Shape]:
    target = given["target"]
    if target == "place":
        if not (source := project.sources.filter(pk=given["source"] or 0).first()):
            raise Refused(gettext("Choose the risk source that these shapes belong to."))
        types = source.possible_shapes
    else:
        types = Source(type=target[4:]).possible_shapes if target.startswith("new ") else ["polygon"]
    fits = [type_of(shape.geometry) in types and (target != _AS_IN_FILE or bool(shape.kind)) for shape in shapes]
    if not any(fits) or not (all(fits) or given["skip"]):
        rows = [str(shape.row) for shape, fit in zip(shapes, fits, strict=True) if not fit]
        text = gettext("These rows have a shape of another type, or name no kind of area: %(rows)s.")
        raise Refused(text % {"rows": ", ".join(rows[:10]) + ("…" if len(rows) > 10 else "")})
    return [shape for shape, fit in zip(shapes, fits, strict=True) if fit]


def _is_named(shape: Shape) -> bool:
    return any(letter.isalpha() for letter in shape.name)  # A bare id says nothing.


def _routes(shapes: list[Shape], source: Source) -> list[Shape]:
    """Pieces that lie together are one route, unless their names differ. Pipes side by side stay apart."""
    margin = 1 if source.source_type.has_strip else BESIDE_M / 2
    corridors = shapely.get_parts(shapely.union_all([shape.geometry.buffer(margin, 2) for shape in shapes]))
    tree, groups = shapely.STRtree(corridors), dict[tuple[str, int], list[Shape]]()
    for shape in shapes:
        corridor = int(tree.query(shape.geometry, predicate="intersects").min())
        groups.setdefault((shape.name if _is_named(shape) else "", corridor), []).append(shape)
    return [
        replace(pieces[0], geometry=shapely.union_all([piece.geometry for piece in pieces]))
        for pieces in groups.values()
    ]


def _store_shapes(job: Job, shapes: list[Shape]) -> list[str]:
    """Return what the planner should know of the result."""
    notes: list[str] = []
    project, given, target = job.project, job.input, job.input["target"]
    source = project.sources.filter(pk=given["source"] or 0).first()
    if target == "place" and source:
        merged = shapely.union_all([shape.geometry for shape in shapes])
        if type_of(merged) not in source.possible_shapes:
            raise Refused(gettext("A risk source has one point, or an area. This file has several points, or both."))
        placing.place(source, merged, is_imported=True)
        notes += placing.joined_note(source)
        sources.save_source(job.user, source)
    elif target.startswith("new "):
        example = Source(type=target[4:])
        for shape in _routes(shapes, example) if example.is_route else shapes:
            new_source = Source(project=project, type=target[4:], description=given["origin"])
            name = shape.name if _is_named(shape) else f"{new_source.get_type_display()} {shape.name}".strip()
            new_source.name = sources.free_name(project, name)
            placing.place(new_source, shape.geometry, is_imported=True)
            notes += placing.joined_note(new_source)
            sources.save_source(job.user, new_source)
    else:
        areas, common = [], {"project": project, "origin": given["origin"]}
        for shape in shapes:
            kind = shape.kind if target == _AS_IN_FILE else target
            owner = None if kind == AreaKind.PLAN else source
            areas.append(Area(kind=kind, source=owner, name=shape.name[:120], shape=shape.geometry.wkb, **common))
        actions.add_areas(job.user, project, areas, given["origin"])
    return notes


def _import_shapes(job: Job, progress: Progress) -> Store:
    result = _read_all(job, read_geometry, progress)

    def store() -> list[str]:
        shapes = _fitting(job.project, result.items, job.input)
        notes = _store_shapes(job, shapes)
        discard_upload(job)
        counts = {"count": formats.exact(len(shapes)), "all": formats.exact(len(result.items))}
        return [gettext("Shapes stored: %(count)s of %(all)s.") % counts, *notes, *result.notes]

    return store


HANDLERS = {"population": _import_population, "shapes": _import_shapes}
