"""The screening finds which zones the plan touches, and which objects lie in them."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import reduce
from operator import or_

import numpy as np
import shapely
from django.utils.functional import cached_property
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from calculations.fn_curve import assess
from projects.dossiers.models import Project, Situation
from projects.law.exceptions import LIFT_THE_GROUP_RISK, SPARED_ARTICLES, Ground, SourceGround
from projects.law.zones import ATTENTION_KINDS, PR_KINDS, TOXIC_CAP, AreaKind
from projects.sources.models import Source
from projects.surroundings.legal_position import LegalPosition, carriers, may_carry, reach_into
from projects.surroundings.population import IS_ESTIMATE, IS_NEW, People, overlapping
from projects.surroundings.route_zones import national_fire_rules
from projects.surroundings.uses import Vulnerability
from projects.surroundings.zones import Hazard

MOST_BOXES = 100  # SQLite limits the depth of a condition.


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
    has_own_fire_area: bool  # It touches a part of the fire area that no national rule covers.
    # A very vulnerable building is permitted in a fire or explosion area that the municipality designates.
    needs_voorschriftengebied: bool
    touches_limit: bool
    permitted: People  # The decision adds these, or covers them, and the Bkl's rules hold for them.
    under_group_risk: People  # The plan adds these where article 5.15 holds for them.
    touches_risk_area: bool
    barred_from_risk_area: People
    position: LegalPosition  # It is that of all objects which the decision concerns.
    source_grounds: list[SourceGround]  # The conditions of these hold, so the planner can state one.

    @property
    def source_ground(self) -> SourceGround | None:
        """Give the stated ground if its conditions hold now, since the project may have changed."""
        stated = self.hazard.source.exception if self.hazard.source else ""
        return SourceGround(stated) if stated in self.source_grounds else None

    def is_spared(self, article: str) -> bool:
        return article in SPARED_ARTICLES.get(self.source_ground or "", ())

    def touches(self, *kinds: AreaKind) -> bool:
        return bool(self.touched.intersection(kinds))

    def has_new_objects(self, *kinds: AreaKind) -> bool:
        return any(len(self.new_objects[kind]) for kind in kinds if kind in self.new_objects)

    @property
    def is_barred(self) -> bool:
        barred = (self.over_the_limit, self.barred_from_strip, self.barred_from_risk_area)
        return any(map(len, barred)) or self.position.breaks_risk_boundary

    def unknown_kinds(self, regime: str) -> list[AreaKind]:
        """List what cannot be tested. Not knowing a zone is not the same as there being none."""
        tested = list(ATTENTION_KINDS) if regime == Project.Regime.OMGEVINGSWET else [AreaKind.INFLUENCE]
        if self.hazard.source:
            limits = [] if self.position.is_free_waterway else [AreaKind.PR_6]
            return [kind for kind in (*limits, *tested) if kind not in self.hazard.zones]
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


def people_near(project: Project, hazards: list[Hazard], plan: list[BaseGeometry]) -> People:
    """Read in one query all who may be inside a zone with a limit, or in the plan, or are new, in any situation."""
    kinds = (AreaKind.PR_5, AreaKind.PR_6, AreaKind.VERY_VULNERABLE, AreaKind.RISK_AREA)
    limits = ([zone.geometry for kind, zone in hazard.zones.items() if kind in kinds] for hazard in hazards)
    bounds = [area.bounds for area in (*map(shapely.union_all, limits), *plan) if not area.is_empty]
    bounds += [hazard.strip.geometry.bounds for hazard in hazards if hazard.strip]
    if len(bounds) > MOST_BOXES:
        bounds = [shapely.union_all([shapely.box(*box) for box in bounds]).bounds]
    objects = project.population.filter(~IS_ESTIMATE)
    return People.of(objects.filter(reduce(or_, map(overlapping, bounds), IS_NEW)) if hazards else objects.none())


def _concerned(project: Project, plan: list[BaseGeometry], people: People) -> NDArray[np.bool_]:
    """A permit concerns all that lies around the source; a plan, what it adds or covers."""
    is_permit = project.decision == Project.Decision.PERMIT
    return people.is_new | is_permit | reach_into(people.shapes, shapely.union_all(plan))


def _only_keeps(project: Project, situation: Situation, source: Source, plan: list[BaseGeometry], new: People) -> bool:
    """Articles 5.3a and 5.15a spare an activity as far as it existed, and never what is newly permitted beside it."""
    is_about_it = project.decision == Project.Decision.PERMIT or any(area.covers(source.centre) for area in plan)
    if len(new) or not is_about_it:
        return False
    before, after = source.signed_curve(Situation.Kind.BASELINE), source.curve_for(situation)
    if before is None or after is None:
        return True
    was, becomes = assess(source.kind, before), assess(source.kind, after)
    return becomes.max_ratio <= was.max_ratio and becomes.pll <= was.pll


def _finding(
    project: Project,
    situation: Situation,
    hazard: Hazard,
    plan: list[BaseGeometry],
    new: People,
    people: People,
    rest: People,
    risk_area: BaseGeometry,
    risk_area_holds: bool,
) -> Finding:
    zones = {kind: zone.geometry for kind, zone in hazard.zones.items() if not zone.geometry.is_empty}
    shapes, nowhere = np.array([*plan, *new.shapes], dtype=object), shapely.Polygon()
    is_under_bkl = project.regime == Project.Regime.OMGEVINGSWET
    position = LegalPosition(hazard, people, risk_area, is_under_bkl, risk_area_holds)
    # Only an object in the contour, or one with an exception, can count as inside the limit.
    others = rest.where(rest.meeting(position.limit(for_very_vulnerable=True)) | (rest.exception != ""))
    strip = hazard.strip.geometry if hazard.strip else nowhere
    national = (national_fire_rules(hazard.source, hazard.zones) if hazard.source else None) or nowhere
    own_fire = zones.get(AreaKind.FIRE, nowhere).difference(national)
    designated = shapely.union_all([own_fire, zones.get(AreaKind.EXPLOSION)])
    in_plan = people.is_new | reach_into(people.shapes, shapely.union_all(plan))
    permitted = people.where(in_plan & ~position.has(Ground.PRESENT))
    very = permitted.shapes[permitted.vulnerability == Vulnerability.VERY]
    # An object that an exception lets in does not make the plan touch the limit.
    outlines = np.array([*plan, *people.shapes[in_plan & position.inside_limit]], dtype=object)
    place = hazard.source.geometry if hazard.source else None
    centre = hazard.source.centre if hazard.source else None
    source_grounds = [SourceGround.LISTED] if may_carry(hazard.source, risk_area) else []
    if is_under_bkl and hazard.source and _only_keeps(project, situation, hazard.source, plan, new):
        source_grounds += [SourceGround.LAWFUL, SourceGround.LAWFUL_2025]
    return Finding(
        hazard=hazard,
        distance=float(shapely.distance(shapes, place).min()) if place is not None and len(shapes) else None,
        from_centre=float(shapely.distance(shapes, centre).min()) if centre and len(shapes) else None,
        distances={kind: float(shapely.distance(shapes, zone).min()) for kind, zone in zones.items() if len(shapes)},
        touched={kind for kind, zone in zones.items() if reach_into(shapes, zone).any()},
        new_objects={kind: new.where(reach_into(new.shapes, zone)) for kind, zone in zones.items()},
        over_the_limit=people.where(position.inside_limit & ~position.is_limited),
        need_reasons=people.where(position.inside_limit & position.is_limited),
        already_inside=others.where(replace(position, people=others).inside_limit),
        touches_strip=bool(reach_into(shapes, strip).any()),
        barred_from_strip=people.where(position.barred_from_strip),
        has_national_fire_rules=bool(reach_into(shapes, national).any()),
        has_own_fire_area=bool(reach_into(shapes, own_fire).any()),
        needs_voorschriftengebied=bool(reach_into(very, designated).any()),
        touches_limit=bool(reach_into(outlines, position.limit(for_very_vulnerable=len(very) > 0)).any()),
        permitted=permitted,
        under_group_risk=people.where(people.is_new & position.in_attention_area & ~position.has(*LIFT_THE_GROUP_RISK)),
        touches_risk_area=bool(reach_into(shapes, risk_area).any()),
        barred_from_risk_area=people.where(in_plan & position.barred_from_risk_area),
        position=position,
        source_grounds=source_grounds,
    )


def screen(
    project: Project,
    situation: Situation,
    plan: list[BaseGeometry],
    new: People,
    hazards: list[Hazard],
    read_near: Callable[[], People],
) -> Screening:
    """The plan is its areas, with the new objects that exist in the situation."""
    new = new.where(new.exist_in(situation))
    has_plan = bool(plan or len(new))
    hazards = hazards if has_plan or project.decision == Project.Decision.PERMIT else []
    near = read_near() if hazards else new
    exists, concerned = near.exist_in(situation), _concerned(project, plan, near)
    people, rest = near.where(exists & concerned), near.where(exists & ~concerned)
    # A risicogebied is drawn like a zone, but is no hazard. The old law does not have it.
    drawn = [hazard.zones[AreaKind.RISK_AREA].geometry for hazard in hazards if AreaKind.RISK_AREA in hazard.zones]
    risk_area = drawn[0] if drawn and project.regime == Project.Regime.OMGEVINGSWET else shapely.Polygon()
    hazards = [hazard for hazard in hazards if AreaKind.RISK_AREA not in hazard.zones]
    holds = bool(carriers(hazards, risk_area))
    findings = [_finding(project, situation, hazard, plan, new, people, rest, risk_area, holds) for hazard in hazards]
    return Screening(project, situation, has_plan, bool(len(new)), findings)
