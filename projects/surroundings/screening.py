"""The screening finds which zones the plan touches, and which objects lie in them."""

from dataclasses import dataclass
from functools import cached_property, reduce
from operator import or_

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from calculations.fn_curve import assess
from projects.dossiers.models import Project, Situation
from projects.law.zones import ATTENTION_KINDS, PR_KINDS, TOXIC_CAP, AreaKind
from projects.sources.models import Source
from projects.surroundings.population import IS_ESTIMATE, People, overlapping
from projects.surroundings.route_zones import national_fire_rules
from projects.surroundings.uses import Vulnerability
from projects.surroundings.zones import Hazard

MOST_BOXES = 100  # SQLite limits the depth of a condition.


def reach_into(shapes: NDArray[np.object_], zone: BaseGeometry) -> NDArray[np.bool_]:
    """Measure to the facade (Bkl, article 5.9): any part inside counts, and lying against the edge does not."""
    shapely.prepare(zone)
    inside = shapely.intersects(zone, shapes)
    inside[inside] = ~shapely.touches(zone, shapes[inside])
    return inside


@dataclass(frozen=True)
class Finding:
    """A finding sets one source against the plan."""

    hazard: Hazard
    distance: float | None  # It runs from the source to the plan.
    from_centre: float | None
    distances: dict[AreaKind, float]
    touched: set[AreaKind]
    new_objects: dict[AreaKind, People]
    over_the_limit: People  # These are vulnerable and lie inside PR 10⁻⁶.
    need_reasons: People  # These are of limited vulnerability and lie inside it.
    already_inside: People  # These exist, and the decision does not concern them.
    touches_strip: bool
    barred_from_strip: People  # These are vulnerable and lie in a pipeline's strip.
    has_national_fire_rules: bool  # The plan touches a brandvoorschriftengebied by national rule.

    def touches(self, *kinds: AreaKind) -> bool:
        return bool(self.touched.intersection(kinds))

    def has_new_objects(self, *kinds: AreaKind) -> bool:
        return any(len(self.new_objects[kind]) for kind in kinds if kind in self.new_objects)

    @property
    def needs_voorschriftengebied(self) -> bool:
        """A very vulnerable building is permitted in a fire or explosion area (article 5.14)."""
        zones = (self.new_objects.get(kind) for kind in (AreaKind.FIRE, AreaKind.EXPLOSION))
        return any(people is not None and (people.vulnerability == Vulnerability.VERY).any() for people in zones)

    def unknown_kinds(self, regime: str) -> list[AreaKind]:
        """List what cannot be tested. Not knowing a zone is not the same as there being none."""
        tested = list(ATTENTION_KINDS) if regime == Project.Regime.OMGEVINGSWET else [AreaKind.INFLUENCE]
        if self.hazard.source:
            return [kind for kind in (AreaKind.PR_6, *tested) if kind not in self.hazard.zones]
        # Loose contours near the plan show that there is a source, even if they are of a kind that does not count.
        is_near = any(distance <= TOXIC_CAP for distance in self.distances.values())
        return tested if is_near and self.hazard.zones.keys().isdisjoint(tested) else []


@dataclass(frozen=True)
class Screening:
    project: Project
    situation: Situation
    has_plan: bool
    has_new_objects: bool
    findings: list[Finding]

    def finding_for(self, source: Source) -> Finding | None:
        return next((finding for finding in self.findings if finding.hazard.source == source), None)

    @property
    def is_old_law(self) -> bool:
        return self.project.regime == Project.Regime.OLD_LAW

    @cached_property
    def kinds(self) -> tuple[AreaKind, ...]:
        of_regime = (AreaKind.INFLUENCE,) if self.is_old_law else ATTENTION_KINDS
        return (*PR_KINDS, AreaKind.VERY_VULNERABLE, *of_regime)


def short_justification(source: Source, situation: Situation) -> bool | None:
    """Tell whether the figures allow the short cut of the source's decree. It is None while curves are missing."""
    before, after = source.signed_curve(Situation.Kind.BASELINE), source.curve_for(situation)
    if before is None or after is None:
        return None
    short_cut = source.source_type.decree.short_cut
    ratios = (assess(source.kind, curve).max_ratio for curve in (before, after))
    return bool(short_cut and short_cut.is_allowed(*ratios))


def _near(project: Project, situation: Situation, hazards: list[Hazard]) -> People:
    """Read all who may be inside a zone with a limit, in one query."""
    kinds = (AreaKind.PR_5, AreaKind.PR_6, AreaKind.VERY_VULNERABLE)
    limits = ([zone.geometry for kind, zone in hazard.zones.items() if kind in kinds] for hazard in hazards)
    bounds = [area.bounds for area in map(shapely.union_all, limits) if not area.is_empty]
    bounds += [hazard.strip.geometry.bounds for hazard in hazards if hazard.strip]
    if len(bounds) > MOST_BOXES:
        bounds = [shapely.union_all([shapely.box(*box) for box in bounds]).bounds]
    objects = project.population.filter(~IS_ESTIMATE)
    people = People.of(objects.filter(reduce(or_, map(overlapping, bounds))) if bounds else objects.none())
    return people.where(people.exist_in(situation))


def _concerned(project: Project, plan: list[BaseGeometry], people: People) -> NDArray[np.bool_]:
    """A permit concerns all that lies around the source; a plan, what it adds or covers."""
    is_permit = project.decision == Project.Decision.PERMIT
    return people.is_new | is_permit | reach_into(people.shapes, shapely.union_all(plan))


def _finding(project: Project, hazard: Hazard, plan: list[BaseGeometry], new: People, people: People) -> Finding:
    zones = {kind: zone.geometry for kind, zone in hazard.zones.items() if not zone.geometry.is_empty}
    shapes = np.array([*plan, *new.shapes], dtype=object)
    limit = shapely.union_all([zones.get(kind) for kind in (AreaKind.PR_5, AreaKind.PR_6)])
    for_very = shapely.union_all([limit, zones.get(AreaKind.VERY_VULNERABLE)])
    strip = hazard.strip.geometry if hazard.strip else shapely.Polygon()
    in_strip = people.where(reach_into(people.shapes, strip) & (people.vulnerability != Vulnerability.LIMITED))
    national = national_fire_rules(hazard.source, hazard.zones) if hazard.source else None
    is_very = people.vulnerability == Vulnerability.VERY
    people = people.where(np.where(is_very, reach_into(people.shapes, for_very), reach_into(people.shapes, limit)))
    concerned = _concerned(project, plan, people)
    is_limited = people.vulnerability == Vulnerability.LIMITED
    place = hazard.source.geometry if hazard.source else None
    centre = hazard.source.centre if hazard.source else None
    return Finding(
        hazard=hazard,
        distance=float(shapely.distance(shapes, place).min()) if place is not None and len(shapes) else None,
        from_centre=float(shapely.distance(shapes, centre).min()) if centre and len(shapes) else None,
        distances={kind: float(shapely.distance(shapes, zone).min()) for kind, zone in zones.items() if len(shapes)},
        touched={kind for kind, zone in zones.items() if reach_into(shapes, zone).any()},
        new_objects={kind: new.where(reach_into(new.shapes, zone)) for kind, zone in zones.items()},
        over_the_limit=people.where(concerned & ~is_limited),
        need_reasons=people.where(concerned & is_limited),
        already_inside=people.where(~concerned),
        touches_strip=bool(reach_into(shapes, strip).any()),
        barred_from_strip=in_strip.where(_concerned(project, plan, in_strip)),
        has_national_fire_rules=national is not None and bool(reach_into(shapes, national).any()),
    )


def screen(
    project: Project, situation: Situation, plan: list[BaseGeometry], new: People, hazards: list[Hazard]
) -> Screening:
    """The plan is its areas, with the new objects that exist in the situation."""
    new = new.where(new.exist_in(situation))
    has_plan = bool(plan or len(new))
    hazards = hazards if has_plan or project.decision == Project.Decision.PERMIT else []
    near = _near(project, situation, hazards)
    findings = [_finding(project, hazard, plan, new, near) for hazard in hazards]
    return Screening(project, situation, has_plan, bool(len(new)), findings)
