"""Storing what was read. The caller provides the transaction."""

import hashlib
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from typing import Any

import shapely
from django.utils.translation import gettext
from shapely.geometry.base import BaseGeometry

from projects.accounts.models import User
from projects.common import formats
from projects.common.errors import Refused
from projects.common.files.results import Choice, File
from projects.common.maps.fields import type_of
from projects.dossiers.models import Project
from projects.jobs.readings import PARTS
from projects.law.zones import AreaKind
from projects.sources import actions as sources
from projects.sources import placing
from projects.sources.models import Source
from projects.sources.tracks import BESIDE_M
from projects.surroundings import actions
from projects.surroundings.downloads import Download, Subject
from projects.surroundings.models import Area
from projects.surroundings.readers.geometry import Shape
from projects.surroundings.uses import NewObject

AS_IN_FILE = "file"


def batch_of(file: File, choices: Sequence[Choice]) -> str:
    """The same part of the same file always gets the same name."""
    digest = hashlib.sha256(file.content)
    digest.update(repr(sorted((choice.key, choice.value) for choice in choices if choice.key in PARTS)).encode())
    return digest.hexdigest()[:16]


def store_population(
    user: User, project: Project, objects: list[NewObject], download: Download, given: dict[str, Any]
) -> list[str]:
    """`given` holds `situations`, `origin_date` and perhaps `is_complete`, which an incomplete download never is."""
    covered = actions.area_spanned(objects) if given.get("is_complete") and not download.incomplete else None
    origin = download.origin, date.fromisoformat(given["origin_date"]), download.batch
    notes = actions.add_objects(user, project, objects, given["situations"], *origin, covered)
    return notes + actions.note_download(user, project, Subject.POPULATION, download)


def fitting(project: Project, shapes: list[Shape], given: dict[str, Any]) -> list[Shape]:
    target = given["target"]
    if target == "place":
        if not (source := project.sources.filter(pk=given["source"] or 0).first()):
            raise Refused(gettext("Choose the risk source that these shapes belong to."))
        types = source.possible_shapes
    else:
        types = Source(type=target[4:]).possible_shapes if target.startswith("new ") else ["polygon"]
    fits = [type_of(shape.geometry) in types and (target != AS_IN_FILE or bool(shape.kind)) for shape in shapes]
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


def _placed(user: User, source: Source, shape: BaseGeometry) -> list[str]:
    placing.place(source, shape, is_imported=True)
    notes = placing.joined_note(source)
    sources.save_source(user, source)
    return notes


def _as_new_sources(user: User, project: Project, shapes: list[Shape], download: Download, kind: str) -> list[str]:
    example, added, notes = Source(type=kind), [], []
    for shape in _routes(shapes, example) if example.is_route else shapes:
        source = Source(project=project, type=kind, description=download.origin)
        name = shape.name if _is_named(shape) else f"{source.get_type_display()} {shape.name}".strip()
        source.name = sources.free_name(project, name)
        notes += _placed(user, source, shape.geometry)
        added.append(source)
    return notes + actions.note_download(user, project, Subject.SOURCES, download, added)


def store_shapes(
    user: User, project: Project, read: list[Shape], download: Download, given: dict[str, Any]
) -> list[str]:
    """`given` holds `target`, `source` and `skip`. Return what the planner should know of the result."""
    shapes, target = fitting(project, read, given), given["target"]
    source = project.sources.filter(pk=given["source"] or 0).first()
    counts = {"count": formats.exact(len(shapes)), "all": formats.exact(len(read))}
    notes = [gettext("Shapes stored: %(count)s of %(all)s.") % counts]
    if target.startswith("new "):
        return notes + _as_new_sources(user, project, shapes, download, target[4:])
    if target == "place" and source:
        merged = shapely.union_all([shape.geometry for shape in shapes])
        if type_of(merged) not in source.possible_shapes:
            raise Refused(gettext("A risk source has one point, or an area. This file has several points, or both."))
        notes += _placed(user, source, merged)
        return notes + actions.note_download(user, project, Subject.SHAPES, download, [source])
    areas, common = [], {"project": project, "origin": download.origin, "batch": download.batch}
    for shape in shapes:
        kind = shape.kind if target == AS_IN_FILE else target
        owner = None if kind == AreaKind.PLAN else source
        areas.append(Area(kind=kind, source=owner, name=shape.name[:120], shape=shape.geometry.wkb, **common))
    actions.add_areas(user, project, areas, download.origin)
    return notes + actions.note_download(user, project, Subject.SHAPES, download)
