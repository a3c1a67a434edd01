"""How objects stand to one source under the Bkl, once its exceptions are applied."""

from dataclasses import dataclass

import numpy as np
import shapely
from django.utils.functional import cached_property
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from projects.law.annex import AnnexPart
from projects.law.exceptions import LIFT_THE_LIMIT, Ground, Position, SourceGround, grounds_for
from projects.law.old_law import BEVT
from projects.law.zones import ATTENTION_KINDS, AreaKind
from projects.sources.models import Source
from projects.surroundings import route_zones
from projects.surroundings.population import People
from projects.surroundings.uses import Use, Vulnerability
from projects.surroundings.zones import Hazard

Mask = NDArray[np.bool_]
_CARE_OR_EVENTS = (Use.CARE, Use.MEETING, Use.SPORT, Use.OTHER)


def reach_into(shapes: NDArray[np.object_], zone: BaseGeometry) -> Mask:
    """Measure to the facade (Bkl, article 5.9): any part inside counts, and lying against the edge does not."""
    shapely.prepare(zone)
    inside = shapely.intersects(zone, shapes)
    inside[inside] = ~shapely.touches(zone, shapes[inside])
    return inside


def may_carry(source: Source | None, risk_area: BaseGeometry) -> bool:
    """Article 5.16, paragraph 1, names only activities of part E. Whether this is one, the planner must state."""
    return bool(source and source.annex_part == AnnexPart.ANY_SITE and risk_area.covers(source.centre))


def carriers(hazards: list[Hazard], risk_area: BaseGeometry) -> list[Source]:
    """List the sources for which the risicogebied can be designated."""
    stated = [hazard.source for hazard in hazards if hazard.source and hazard.source.exception == SourceGround.LISTED]
    return [source for source in stated if may_carry(source, risk_area)]


@dataclass(frozen=True)
class LegalPosition:
    """Each mask has one entry for each of the people."""

    hazard: Hazard
    people: People
    risk_area: BaseGeometry
    is_under_bkl: bool  # The old law has exceptions of its own, which grisk does not hold.
    risk_area_holds: bool  # Until it has an activity that article 5.16 names, it only restricts.

    def _zone(self, *kinds: AreaKind) -> BaseGeometry:
        return shapely.union_all([zone.geometry for kind, zone in self.hazard.zones.items() if kind in kinds])

    @cached_property
    def _is_site(self) -> bool:
        return bool(self.hazard.source and not self.hazard.source.is_route)

    @cached_property
    def is_free_waterway(self) -> bool:
        """Articles 5.7 and 5.11a set no limit along most inland waters of the basisnet."""
        sections = self.hazard.source.sections if self.hazard.source and self.is_under_bkl else []
        return bool(sections) and all("no_pr_limit" in section.remarks for section in sections)

    @cached_property
    def annex_part(self) -> AnnexPart:
        return self.hazard.source.annex_part if self.hazard.source else AnnexPart.UNKNOWN

    @cached_property
    def source_is_in_risk_area(self) -> bool:
        centre = self.hazard.source.centre if self.hazard.source else None
        return self.annex_part.is_site and centre is not None and self.risk_area.covers(centre)

    @property
    def has_limit_lifted(self) -> bool:
        """Article 5.16, paragraph 5, speaks of any activity in the area, and not only of those that carry it."""
        return self.risk_area_holds and self.source_is_in_risk_area

    def limit(self, for_very_vulnerable: bool = False) -> BaseGeometry:
        """Give the area in which a limit for the PR holds."""
        if self.is_free_waterway:
            return shapely.Polygon()
        area = self._zone(AreaKind.PR_5, AreaKind.PR_6, *([AreaKind.VERY_VULNERABLE] if for_very_vulnerable else []))
        return area.difference(self.risk_area) if self.has_limit_lifted and not area.is_empty else area

    @cached_property
    def _in_contour(self) -> Mask:
        shapes, is_very = self.people.shapes, self.people.vulnerability == Vulnerability.VERY
        return np.where(is_very, reach_into(shapes, self.limit(True)), reach_into(shapes, self.limit()))

    @cached_property
    def _in_strip(self) -> Mask:
        return reach_into(self.people.shapes, self.hazard.strip.geometry if self.hazard.strip else shapely.Polygon())

    @cached_property
    def in_attention_area(self) -> Mask:
        """Article 5.16 leaves out the part of an aandachtsgebied that lies in a risicogebied."""
        area = self._zone(*ATTENTION_KINDS)
        is_cut = self.risk_area_holds and not area.is_empty
        return reach_into(self.people.shapes, area.difference(self.risk_area) if is_cut else area)

    @cached_property
    def _above_route(self) -> Mask:
        source = self.hazard.source
        return reach_into(self.people.shapes, route_zones.full_width(source) if source else shapely.Polygon())

    @cached_property
    def _in_risk_area(self) -> Mask:
        return reach_into(self.people.shapes, self.risk_area)

    @property
    def meets_a_rule(self) -> Mask:
        """Only these objects can have a ground."""
        is_added_inside = self.people.is_new & self.in_attention_area
        return self._in_contour | self._in_strip | self._above_route | self._in_risk_area | is_added_inside

    def grounds(self, indices: NDArray[np.intp]) -> list[list[Ground]]:
        """Give for each of these objects the grounds that can hold."""
        if not self.is_under_bkl or not len(indices):
            return [[] for _index in indices]
        people, source = self.people, self.hazard.source
        outside_pr_5 = ~reach_into(people.shapes, self._zone(AreaKind.PR_5)) & (AreaKind.PR_5 in self.hazard.zones)
        is_new = people.is_new
        of_source = {
            "by_site": self._is_site,
            "by_pipeline": bool(source and source.source_type.has_strip),
            "by_basisnet": bool(source and source.is_basisnet),
            "by_road_or_rail": bool(source and source.source_type.decree is BEVT and source.source_type.model),
        }
        positions = (
            Position(
                is_very_vulnerable=people.vulnerability[index] == Vulnerability.VERY,
                is_limited=people.vulnerability[index] == Vulnerability.LIMITED,
                is_new=is_new[index],
                may_be_care_or_events=people.use[index] in _CARE_OR_EVENTS,
                is_inside_limit=self._in_contour[index],
                is_shown_outside_pr_5=outside_pr_5[index],
                is_in_attention_area=self.in_attention_area[index],
                is_in_strip=self._in_strip[index],
                is_above_route=self._above_route[index],
                is_in_risk_area=self._in_risk_area[index],
                **of_source,
            )
            for index in indices
        )
        return [grounds_for(position) for position in positions]

    @cached_property
    def holding(self) -> NDArray[np.object_]:
        """Give each object's stated ground if its conditions hold now, since the object may have changed."""
        stated = self.people.exception
        held, indices = np.full(len(stated), "", dtype=object), np.flatnonzero(stated != "")
        for index, possible in zip(indices, self.grounds(indices), strict=True):
            held[index] = stated[index] if stated[index] in possible else ""
        return held

    def has(self, *grounds: Ground) -> Mask:
        return np.array([ground in grounds for ground in self.holding], dtype=bool)

    @cached_property
    def is_limited(self) -> Mask:
        return np.asarray((self.people.vulnerability == Vulnerability.LIMITED) | self.has(Ground.ONCE_LIMITED))

    @cached_property
    def inside_limit(self) -> Mask:
        return (self._in_contour & ~self.has(*LIFT_THE_LIMIT)) | self.has(Ground.OPEN_TUNNEL)

    @property
    def barred_from_strip(self) -> Mask:
        is_vulnerable = self.people.vulnerability != Vulnerability.LIMITED
        return np.asarray(self._in_strip & is_vulnerable & ~self.has(Ground.PIPELINE_TIE))

    @property
    def barred_from_risk_area(self) -> Mask:
        return self._in_risk_area & ~self.has(Ground.BEFORE_AREA, Ground.NEEDED)

    @property
    def breaks_risk_boundary(self) -> bool:
        """Article 5.16 sets the limit on the boundary. A sliver from drawing the same circle twice does not count."""
        if self.risk_area.is_empty or not self.annex_part.is_site:
            return False
        contour = self._zone(AreaKind.PR_5, AreaKind.PR_6)
        overlay = shapely.difference if self.source_is_in_risk_area else shapely.intersection
        return not contour.is_empty and not overlay(contour, self.risk_area).buffer(-0.1).is_empty
