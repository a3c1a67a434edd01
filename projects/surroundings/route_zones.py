"""The zones that follow from a route's sections of the basisnet, or from a pipe's diameter and pressure."""

from collections.abc import Callable, Iterator

import shapely
from django.utils.translation import gettext as _
from shapely.geometry.base import BaseGeometry
from shapely.ops import substring

from calculations.source_models import pipeline
from calculations.source_models.inputs import ROAD_WIDTHS, GasPipeline, Rail
from projects.common.quantities import METRES
from projects.dossiers.models import Project
from projects.law.bkl import strip_width
from projects.law.distances import Standard
from projects.law.old_law import BEVT
from projects.law.zones import PR_KINDS, AreaKind
from projects.sources import details
from projects.sources.basisnet import Section
from projects.sources.models import Source
from projects.surroundings.zone import Zone, Zones, around, with_source

_OFF_TRACK_M = 100  # A segment's end points lie at most this far from a track that was drawn by hand.
_LEVELS = {1e-5: AreaKind.PR_5, 1e-6: AreaKind.PR_6, 1e-7: AreaKind.PR_7, 1e-8: AreaKind.PR_8}
Stretch = tuple[Section, BaseGeometry]


def stretches(chosen: list[Section], track: BaseGeometry) -> list[Stretch]:
    """Give each section its part of the track. A part that none can claim gets all, so that the largest zone holds."""
    if not isinstance(track, shapely.LineString) or len(chosen) == 1:
        return [(section, track) for section in chosen]
    spans = []
    for section in chosen:
        if section.chord and section.is_near(track, _OFF_TRACK_M):
            start, end = sorted(track.project(shapely.Point(point)) for point in section.chord.coords)
            spans += [(start, end, section)] if end > start else []
    claimed: list[Stretch] = [(section, substring(track, start, end)) for start, end, section in spans]
    reached = 0.0
    for start, end in [*sorted(span[:2] for span in spans), (track.length, track.length)]:
        if start > reached + 1:
            claimed += [(section, substring(track, reached, start)) for section in chosen]
        reached = max(reached, end)
    return claimed or [(section, track) for section in chosen]


def _along(parts: list[Stretch], reach: Callable[[Section], float]) -> BaseGeometry:
    reaches = {(part.wkb, reach(section)) for section, part in parts}
    return shapely.union_all([around(*pair) for pair in sorted(reaches)])


def _span(distances: list[float]) -> str:
    low, high = METRES.write(min(distances)), METRES.write(max(distances))
    return high if low == high else _("%(low)s to %(high)s") % {"low": low, "high": high}


def _ceiling(kind: AreaKind, parts: list[Stretch]) -> Zone:
    def reach(section: Section) -> float:
        """Article 5.8 of the Bkl extends the limit to the route's full width."""
        ceiling = section.ceilings[kind]
        return max(ceiling, (section.width_m or 0) / 2) if ceiling and kind == AreaKind.PR_6 else ceiling

    ceilings = [section.ceilings[kind] for section, _part in parts]
    if min(ceilings) == max(ceilings):
        how = _("The ceiling in the Regeling basisnet: %(distance)s from the middle")
    elif parts[0][0].chord:
        how = _("The ceilings in the Regeling basisnet: %(distance)s from the middle, each along its own segment")
    else:
        how = _("The largest of the ceilings in the Regeling basisnet, which are %(distance)s from the middle")
    how %= {"distance": _span(ceilings)}
    if any(reach(section) > section.ceilings[kind] for section, _part in parts):
        how += "; " + _("at least the full width of the route (article 5.8 of the Bkl)")
    return Zone(_along(parts, reach), how)


def _own_width(source: Source) -> float | None:
    if "waterway_width_m" in source.details:
        return float(source.details["waterway_width_m"])
    own = details.own_figures(source.type, source.details)
    if source.sections or "width_m" in own:
        return own.get("width_m")
    return Rail.width_m if source.source_type.has_tracks else ROAD_WIDTHS[own.get("road_type", "motorway")]


def full_width(source: Source) -> BaseGeometry:
    """Give the ground that a road, railway or waterway covers. It is empty where the width is not known."""
    if source.source_type.decree is not BEVT or (track := source.geometry) is None:
        return shapely.Polygon()
    own = _own_width(source) if source.source_type.model or "waterway_width_m" in source.details else None
    if parts := stretches(source.sections, track):
        return _along(parts, lambda section: (own or section.width_m or 0) / 2)
    return around(track.wkb, (own or 0) / 2)


def over_the_full_width(source: Source, limit: Zone) -> Zone:
    """Article 5.8 of the Bkl widens a limit that covers only a part of the route's width, also one that is typed."""
    is_typed = bool(source.pr_6) and source.project.regime == Project.Regime.OMGEVINGSWET
    if not is_typed or (width := full_width(source)).is_empty or limit.geometry.buffer(0.01).covers(width):
        return limit
    how = f"{limit.how}; " + _("at least the full width of the route (article 5.8 of the Bkl)")
    return Zone(limit.geometry.union(width), how)


def _areas(source: Source, track: BaseGeometry, parts: list[Stretch]) -> Iterator[tuple[AreaKind, Zone]]:
    """The track is the route's middle, so half the width is added. A waterway without a width gets no areas."""
    own = _own_width(source)
    widths = [max(section.widest_m or 0, own or 0) for section, _part in parts] or [own or 0]
    if own is None and not any(widths):
        return
    for kind, key in ((AreaKind.FIRE, "basisnet_fire"), (AreaKind.EXPLOSION, "basisnet_explosion")):
        reference = source.project.region.reference(key)
        how = _("%(distance)s from the edge, to be cautious with a route that is %(width)s wide")
        how = with_source(how % {"distance": reference.shown, "width": _span(widths)}, reference)
        if parts:
            area = _beyond_the_edge(parts, reference.value, own)
        else:
            area = around(track.wkb, reference.value + widths[0] / 2)
        if not parts and source.standard != Standard.BASISNET:
            how += "; " + _("the law sets this area only for the basisnet, and grisk uses it here as a precaution")
        yield kind, Zone(area, how, reference)


def _beyond_the_edge(parts: list[Stretch], distance: float, own_width: float | None) -> BaseGeometry:
    return _along(parts, lambda section: distance + max(section.widest_m or 0, own_width or 0) / 2)


def _pipeline_zones(source: Source, track: BaseGeometry) -> Zones:
    zones: Zones = {}
    if source.details.get("no_contour"):
        zones[AreaKind.PR_6] = Zone(shapely.Polygon(), _("Confirmed by the planner"))
    if isinstance(pipe := source.model_input, GasPipeline):
        reach = round(pipeline.lethality_distances(pipe.diameter_inch, pipe.pressure_bar)[1])
        how = _("%(distance)s from the line: an estimate from the diameter and the pressure")
        estimate = Zone(around(track.wkb, reach), how % {"distance": METRES.write(reach)}, is_estimate=True)
        zones |= {AreaKind.FIRE: estimate, AreaKind.INFLUENCE: estimate}
        if pipe.pr_contour and (kind := _LEVELS.get(pipe.pr_contour.level)):
            how = _("%(distance)s from the line") % {"distance": METRES.write(pipe.pr_contour.distance_m)}
            zones[kind] = Zone(around(track.wkb, pipe.pr_contour.distance_m), how)
    return zones


def from_details(source: Source, track: BaseGeometry) -> Zones:
    if source.source_type.has_strip:
        return _pipeline_zones(source, track)
    parts = stretches(source.sections, track)
    known = [kind for kind in PR_KINDS if parts and all(kind in section.ceilings for section, _part in parts)]
    return {kind: _ceiling(kind, parts) for kind in known} | dict(_areas(source, track, parts))


def national_fire_rules(source: Source, zones: Zones) -> BaseGeometry | None:
    """Return the part of the fire area that is a brandvoorschriftengebied by national rule."""
    chosen, fire, track = source.sections, zones.get(AreaKind.FIRE), source.geometry
    if not fire or not any(section.has_fire_rules for section in chosen):
        return None
    if track is None or all(section.has_fire_rules for section in chosen):
        return fire.geometry
    marked = [(section, part) for section, part in stretches(chosen, track) if section.has_fire_rules]
    distance = max(source.project.region.reference("basisnet_fire").value, source.fire_distance or 0)
    return fire.geometry.intersection(_beyond_the_edge(marked, distance, _own_width(source)))


def strip(source: Source) -> Zone | None:
    """Return a pipeline's belemmeringengebied."""
    if not source.source_type.has_strip or (track := source.geometry) is None:
        return None
    width = strip_width(source.details.get("model", {}).get("pressure_bar"))
    how = _("%(distance)s from the line (article 5.18 of the Bkl)") % {"distance": METRES.write(width)}
    return Zone(around(track.wkb, width), how)
