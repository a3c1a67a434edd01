"""The law's answer for a stored project: may it be built, what is asked, and where a voorschriftengebied lies."""

from collections.abc import Sequence
from dataclasses import dataclass

import shapely
from django.utils.translation import gettext as _
from shapely.geometry.base import BaseGeometry

from projects.common.blocks import Notice
from projects.common.verdicts import Verdict, distinct
from projects.dossiers.models import Situation
from projects.law import asks
from projects.law.zones import AreaKind
from projects.sources.models import Source
from projects.studies.bound import zone_caveats
from projects.studies.source_results import SourceResult
from projects.surroundings import screening_results
from projects.surroundings.project_map import ProjectMap
from projects.surroundings.route_zones import national_fire_rules
from projects.surroundings.screening import reach_into
from projects.surroundings.uses import Vulnerability

_OF_THE_MODEL = ("heaviest", "raised_frequency", "old_amounts")  # These bear on the curve, and not on the zones.
_OF_THE_INPUT = ("route_end", "former_lpg_distance")
_SLIVER_M2 = 0.01


@dataclass(frozen=True)
class Designation:
    """The part of the plan that article 5.14 of the Bkl makes a voorschriftengebied of one kind."""

    kind: AreaKind
    area: BaseGeometry  # Where a national rule covers only a part, this is the rest.
    mandatory_area: BaseGeometry  # Here a very vulnerable building is permitted.
    is_national: bool  # A national rule covers all of it, so the municipality has nothing to choose.
    sources: list[Source]


def legal_verdict(project_map: ProjectMap, results: Sequence[SourceResult], situation: Situation) -> Verdict:
    """Say whether this may be built here."""
    screening, caveats = project_map.screening(situation), []
    for result in results:
        of_zones = [caveat for caveat in zone_caveats(result.context, situation) if caveat.kind not in _OF_THE_MODEL]
        of_input = [caveat for caveat in result.input_caveats(situation) if caveat.kind in _OF_THE_INPUT]
        own = distinct([*of_zones, *of_input])
        caveats += [caveat.about(result.source) for caveat in own] if len(results) > 1 else own
    facts = screening_results.facts_of(screening)
    if not facts.is_barred and not (screening.has_plan and screening.findings):
        text = _("There are no risk sources yet.") if screening.has_plan else _("The plan is not on the map yet.")
        return Verdict.beside(Notice(text, "info", _("That cannot be said yet.")), caveats)
    sentences = [*screening_results.places(screening), *screening_results.of_loose_zones(screening)]
    text = " ".join(sentences) or _("This holds for the risk sources in this project.")
    return Verdict.of(asks.may_be_built(facts, text), caveats)


def law_asks(project_map: ProjectMap, situation: Situation) -> list[str]:
    """Give whole sentences, fit for a report, with the exceptions that are applied."""
    screening = project_map.screening(situation)
    applied = (sentence for finding in screening.findings for sentence in screening_results.exceptions(finding))
    return [*asks.what_it_asks(screening_results.facts_of(screening)), *dict.fromkeys(applied)]


def _ground_of(shape: BaseGeometry, plan_areas: list[BaseGeometry]) -> BaseGeometry:
    """A point does not say where a building may stand, so it stands for the plan area around it."""
    if shape.area:
        return shape
    return shapely.union_all([shape.buffer(1), *(area for area in plan_areas if area.covers(shape))])


def _polygons(area: BaseGeometry) -> BaseGeometry:
    parts = [part for part in shapely.get_parts(area) if part.area > _SLIVER_M2]
    return shapely.union_all(parts) if parts else shapely.Polygon()


def voorschriftengebieden(project_map: ProjectMap, situation: Situation) -> list[Designation]:
    screening, plan_areas = project_map.screening(situation), project_map.plan_areas
    if screening.is_old_law or not screening.has_plan:
        return []
    shapes = shapely.get_parts(project_map.plan(situation))
    plan = shapely.union_all([_ground_of(shape, plan_areas) for shape in shapes])
    designations = []
    for kind in (AreaKind.FIRE, AreaKind.EXPLOSION):
        if not (findings := [finding for finding in screening.findings if finding.touches(kind)]):
            continue
        hazards = [finding.hazard for finding in findings]
        area = _polygons(plan.intersection(shapely.union_all([hazard.zones[kind].geometry for hazard in hazards])))
        by_rule = [national_fire_rules(hazard.source, hazard.zones) for hazard in hazards if hazard.source]
        national = shapely.union_all(by_rule if kind == AreaKind.FIRE else [])
        rest = area if national.is_empty else _polygons(area.difference(national))
        is_national = rest.is_empty and not national.is_empty
        area = area if is_national else rest
        very = [
            _ground_of(shape, plan_areas)
            for people in (finding.permitted for finding in findings)
            for shape in people.shapes[reach_into(people.shapes, area) & (people.vulnerability == Vulnerability.VERY)]
        ]
        mandatory = _polygons(shapely.union_all(very).intersection(area)) if very else shapely.Polygon()
        sources = [hazard.source for hazard in hazards if hazard.source]
        designations.append(Designation(kind, area, mandatory, is_national, sources))
    return designations
