"""A zone around a source is drawn, typed as a distance, taken from its details, or fixed by law, in that order."""

from collections.abc import Iterable
from dataclasses import dataclass

import shapely
from django.utils.functional import cached_property
from django.utils.translation import gettext as _

from projects.common.quantities import METRES
from projects.dossiers.models import Project
from projects.law.distances import FIXED_ZONES
from projects.law.zones import TOXIC_CAP, AreaKind
from projects.sources.models import Source, sources_of
from projects.sources.types import PR_DISTANCES
from projects.surroundings import route_zones
from projects.surroundings.models import Area
from projects.surroundings.zone import Zone, Zones, around, with_source

_TYPED = {
    **{AreaKind(name): name for name in PR_DISTANCES},
    AreaKind.FIRE: "fire_distance",
    AreaKind.EXPLOSION: "explosion_distance",
    AreaKind.TOXIC: "toxic_distance",
    AreaKind.INFLUENCE: "influence_distance",
}


@dataclass(frozen=True)
class Hazard:
    """A hazard is a source with its zones, or imported zones of one name that belong to no source of the project."""

    name: str
    source: Source | None
    zones: Zones

    @cached_property
    def strip(self) -> Zone | None:
        """grisk holds the rule for a pipeline's strip only as the Omgevingswet has it."""
        is_tested = self.source and self.source.project.regime == Project.Regime.OMGEVINGSWET
        return route_zones.strip(self.source) if self.source and is_tested else None


def _drawn(areas: Iterable[Area]) -> Zones:
    by_kind: dict[AreaKind, list[Area]] = {}
    for area in areas:
        by_kind.setdefault(AreaKind(area.kind), []).append(area)
    return {
        kind: Zone(
            shapely.union_all([area.geometry for area in drawn]),
            "; ".join(dict.fromkeys(area.origin or _("Drawn on the map") for area in drawn)),
        )
        for kind, drawn in by_kind.items()
    }


def zones_of(source: Source, areas: Iterable[Area]) -> Zones:
    fixed = {**source.source_type.zones, **FIXED_ZONES.get(source.standard, {})}
    zones = {
        kind: Zone(shapely.Polygon(), _("The law gives this source none")) for kind, key in fixed.items() if not key
    }
    ceiling = None
    if (origin := source.origin_of_distances) is not None:
        measured = _("%(distance)s from the line") if source.is_route else _("%(distance)s from the centre")
        references = {kind: source.project.region.reference(key) for kind, key in fixed.items() if key}
        for kind, reference in references.items():
            reach = measured % {"distance": reference.shown} if reference.value else _("This source has none")
            how = with_source(reach, reference)
            if source.is_route:
                how += "; " + _("the route's width is not known, and is not counted")
            zones[kind] = Zone(around(origin.wkb, reference.value), how, reference)
        if source.details and source.is_route:
            zones |= route_zones.from_details(source, origin)
            ceiling = zones[AreaKind.PR_6] if source.sections else None
        for kind, name in _TYPED.items():
            if (distance := getattr(source, name)) is not None:
                zones[kind] = Zone(around(origin.wkb, distance), measured % {"distance": METRES.write(distance)})
    zones |= _drawn(areas)
    if ceiling and (entered := zones[AreaKind.PR_6]) is not ceiling:  # Nothing entered lowers a legal ceiling.
        zones[AreaKind.PR_6] = Zone(ceiling.geometry.union(entered.geometry), f"{ceiling.how}; {entered.how}")
    if (given := zones.get(AreaKind.PR_6)) and source.is_basisnet:
        zones[AreaKind.PR_6] = route_zones.over_the_full_width(source, given)
    if (toxic := zones.get(AreaKind.TOXIC)) and (place := source.geometry) is not None:
        cap = around(place.wkb, TOXIC_CAP)
        if not toxic.geometry.is_empty and not cap.buffer(1).covers(toxic.geometry):
            zones[AreaKind.TOXIC] = Zone(toxic.geometry.intersection(cap), toxic.how + "; " + _("capped at 1.5 km"))
    return {kind: zones[kind] for kind in AreaKind if kind in zones}


def hazards_of(project: Project, sources: Iterable[Source] | None = None) -> list[Hazard]:
    """A caller that has read all the sources with their curves may pass them."""
    drawn_areas = list(project.areas.exclude(kind=AreaKind.PLAN))
    areas = [area for area in drawn_areas if area.kind != AreaKind.RISK_AREA]
    hazards = [
        Hazard(source.name, source, zones_of(source, (area for area in areas if area.source_id == source.pk)))
        for source in (sources_of(project) if sources is None else sources)
    ]
    loose: dict[str, list[Area]] = {}
    for area in areas:
        if area.source_id is None:
            loose.setdefault(area.name or _("Areas without a risk source"), []).append(area)
    if risk_areas := [area for area in drawn_areas if area.kind == AreaKind.RISK_AREA]:
        hazards.append(Hazard(str(AreaKind.RISK_AREA.label), None, _drawn(risk_areas)))
    return hazards + [Hazard(name, None, _drawn(drawn)) for name, drawn in loose.items()]
