"""Putting a source on the map, with the plan in mind."""

import shapely
from django.utils.translation import gettext as _
from shapely.geometry.base import BaseGeometry

from projects.common.quantities import METRES
from projects.dossiers.models import Project
from projects.law.zones import AreaKind
from projects.sources import basisnet, details
from projects.sources.models import Source
from projects.sources.tracks import BESIDE_M, one_track


def plan_outline(project: Project) -> BaseGeometry | None:
    """Return the hull of the plan areas and the new objects, or None while the plan is not on the map."""
    areas = project.areas.filter(kind=AreaKind.PLAN).values_list("shape", flat=True)
    boxes = project.population.exclude(presence__contains="baseline").values_list("x0", "y0", "x1", "y1")
    shapes = [*(shapely.from_wkb(bytes(area)) for area in areas), *(shapely.box(*box) for box in boxes)]
    return shapely.GeometryCollection(shapes).convex_hull if shapes else None


def _track(source: Source, pieces: BaseGeometry, plan: BaseGeometry | None) -> BaseGeometry:
    track = one_track(pieces, plan, centred=not source.source_type.has_strip)
    # Without a plan, nothing tells which of several branches matters.
    return track if plan or track.buffer(2 * BESIDE_M).covers(pieces) else shapely.line_merge(pieces)


def place(source: Source, shape: BaseGeometry | None, is_imported: bool = False) -> None:
    """A route in pieces becomes one track, and a single line stays as it was drawn.

    Of a line of the basisnet that was chosen whole, the segments near the plan or else along the track remain.
    """
    if shape is not None and source.is_route:
        plan = plan_outline(source.project)
        if is_imported or not isinstance(shape, shapely.LineString):
            shape = _track(source, shape, plan)
        chosen = source.sections
        if chosen and chosen[0].chord:
            name, codes = chosen[0].name, [section.code for section in chosen]
            if codes == basisnet.line_codes(source.type, name):
                nearby = basisnet.line_codes(source.type, name, plan or shape)
                source.details = details.with_codes(source.type, source.details, nearby)
    source.place(shape)


def joined_note(source: Source) -> list[str]:
    """Tell the planner what became of the pieces, since branches and far parts are left out."""
    if not isinstance(track := source.geometry, shapely.LineString):
        return []
    text = _("“%(source)s” is now one track of %(length)s. Check on the map that it is the one you mean.")
    return [text % {"source": source, "length": METRES.write(round(track.length))}]
