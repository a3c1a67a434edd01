"""These caveats follow from the map."""

from collections.abc import Iterator
from functools import lru_cache

import shapely
from django.utils.translation import gettext as _
from django.utils.translation import ngettext, ngettext_lazy
from shapely.geometry.base import BaseGeometry

from calculations.spatial.events import PART_M
from projects.common import formats
from projects.common.quantities import METRES
from projects.common.references import Reference
from projects.common.verdicts import Caveat
from projects.dossiers.models import Project, Situation
from projects.law.distances import LPG_CLASSES
from projects.law.old_law import BEVT_REACH
from projects.law.zones import ATTENTION_KINDS, TOXIC_CAP, AreaKind, zones_in_words
from projects.sources.models import Source
from projects.surroundings import route_caveats
from projects.surroundings.project_map import ProjectMap
from projects.surroundings.screening import Finding, reach_into
from projects.surroundings.screening_results import named
from projects.surroundings.uses import M2_PER_HA
from projects.surroundings.zones import around

UNCOVERED = "uncovered"
KILOMETRE = 1000
_SLIVER_M = 1  # Two polygons of one circle differ by a strip that is narrower than twice this.
_TOO_NEAR = {
    "pr_limit": ngettext_lazy(
        "%(objects)s is vulnerable, and lies too near the source for the limit of PR 10⁻⁶.",
        "%(objects)s are vulnerable, and lie too near the source for the limit of PR 10⁻⁶.",
        "count",
    ),
    "pipeline_strip": ngettext_lazy(
        "%(objects)s is vulnerable, and lies in the strip along the pipeline (article 5.19 of the Bkl).",
        "%(objects)s are vulnerable, and lie in the strip along the pipeline (article 5.19 of the Bkl).",
        "count",
    ),
    "pr_standard": ngettext_lazy(
        "%(objects)s is of limited vulnerability, and lies inside PR 10⁻⁶.",
        "%(objects)s are of limited vulnerability, and lie inside PR 10⁻⁶.",
        "count",
    ),
    "risk_area": ngettext_lazy(
        "%(objects)s lies in the risicogebied, without a ground that article 5.17 of the Bkl allows.",
        "%(objects)s lie in the risicogebied, without a ground that article 5.17 of the Bkl allows.",
        "count",
    ),
}


def _outline(area: BaseGeometry) -> list[int]:
    """Give figures that tell an area from another, rounded so that they are the same on every machine."""
    return [round(value) for value in (*area.bounds, area.area / 10)]


def _hectares(area: BaseGeometry) -> str:
    return formats.number(area.area / M2_PER_HA)


def zone_reach(project_map: ProjectMap, source: Source) -> BaseGeometry | None:
    """Give how far a source reaches where no method says so. None means that it may reach anywhere."""
    zones = project_map.zones(source)
    areas = [zone.geometry for zone in zones.values()]
    outer_zones = (zones[kind] for kind in (*ATTENTION_KINDS, AreaKind.INFLUENCE) if kind in zones)
    if all(zone.geometry.is_empty for zone in outer_zones):
        if source.geometry is None:
            return None
        areas.append(around(source.geometry.wkb, TOXIC_CAP))
    return shapely.union_all(areas)


@lru_cache(maxsize=32)
def _rest(counted: bytes, covered: bytes | None) -> BaseGeometry | None:
    """Give the counted area that is not covered, unless it is only a sliver. Both come as WKB."""
    rest = shapely.from_wkb(counted)
    rest = rest.difference(shapely.from_wkb(covered)) if covered else rest
    return None if rest.buffer(-_SLIVER_M).is_empty else rest


def uncovered(project_map: ProjectMap, source: Source, counted: BaseGeometry) -> Iterator[Caveat]:
    """Flag the part of the counted area for which nobody has loaded the people."""
    if (rest := _rest(counted.wkb, project_map.covered.wkb if project_map.coverage else None)) is None:
        return
    if rest.area < counted.area * 0.999:
        text = _("The existing population is not loaded for %(rest)s of the %(all)s ha within the source's reach.")
    else:
        text = _("The existing population is not loaded for the %(all)s ha within the source's reach.")
    yield Caveat(
        UNCOVERED,
        text % {"rest": _hectares(rest), "all": _hectares(counted)},
        _("Load the population of the whole reach"),
        source.project.url("population"),
        is_gap=True,
        claim=_("Nobody stays there but the people who are on the map."),
        figures=_outline(rest),
        area=rest,
    )


def estimated(project_map: ProjectMap, source: Source, counted: BaseGeometry) -> Iterator[Caveat]:
    area = shapely.union_all(project_map.estimates).intersection(counted)
    if area.area:
        text = _("For %(area)s ha within the source's reach, the population is an estimate from a density.")
        yield Caveat("estimated", text % {"area": _hectares(area)})


def plan_out_of_reach(
    project_map: ProjectMap, source: Source, situation: Situation, reach: BaseGeometry
) -> Iterator[Caveat]:
    """One mistyped digit puts a source kilometres from its plan."""
    plan = project_map.plan(situation)
    if source.geometry is not None and not plan.is_empty and not plan.intersects(reach):
        text = _("The plan lies %(distance)s from the source, beyond its reach, and so adds nothing to this result.")
        text %= {"distance": METRES.write(round(plan.distance(source.geometry)))}
        url = source.project.url("source_place", source.pk)
        yield Caveat("out_of_reach", text, _("Check the place of the source"), url)


def unknown_persons(
    project_map: ProjectMap, source: Source, situation: Situation, reach: BaseGeometry | None
) -> Iterator[Caveat]:
    objects = project_map.unknown_objects
    chosen = objects.exist_in(situation) | ~objects.is_new
    if reach is not None:
        chosen &= reach_into(objects.shapes, reach)
    if not (count := int(chosen.sum())):
        return
    if reach is None:
        text = ngettext(
            "The number of persons is unknown for %(count)s object, which may lie within the source's reach.",
            "The number of persons is unknown for %(count)s objects, which may lie within the source's reach.",
            count,
        )
    else:
        text = ngettext(
            "The number of persons is unknown for %(count)s object within the source's reach.",
            "The number of persons is unknown for %(count)s objects within the source's reach.",
            count,
        )
    yield Caveat(
        "unknown_persons",
        text % {"count": formats.exact(count)},
        _("Complete these objects"),
        source.project.url("population") + "?show=unknown",
        is_gap=True,
        claim=_("These objects may count as empty."),
        figures=[count, round(float(shapely.bounds(objects.shapes[chosen]).sum()))],
    )


def _route_gap(source: Source, kind: str, text: str, figures: object) -> Caveat:
    remedy, url = _("Draw the route further"), source.project.url("source_place", source.pk)
    claim = _("The route really ends where it is drawn.")
    return Caveat(kind, text, remedy, url, is_gap=True, claim=claim, figures=figures)


def short_route(source: Source) -> Iterator[Caveat]:
    """The orientation value holds for a whole kilometre, so a curve that is summed along less is too low."""
    if source.is_route and (route := source.geometry) is not None and route.length < KILOMETRE - PART_M:
        text = _("The route is drawn for only %(length)s, while the group risk is that of a whole kilometre.")
        yield _route_gap(source, "short_route", text % {"length": METRES.write(round(route.length))}, _outline(route))


def route_end(
    project_map: ProjectMap, source: Source, situation: Situation, reach_m: float | None = None
) -> Iterator[Caveat]:
    """An accident beyond the drawn end could still reach the plan. Without `reach_m`, the zones give the reach."""
    route, plan = source.geometry, project_map.plan(situation)
    if not source.is_route or route is None or plan.is_empty:
        return
    if reach_m is None:
        edges = [zone.geometry for zone in project_map.zones(source).values() if not zone.geometry.is_empty]
        reach_m = max([BEVT_REACH, *(min(edge.hausdorff_distance(route), TOXIC_CAP) for edge in edges)])
    ends = [end for end in shapely.get_parts(shapely.line_merge(route).boundary) if end.distance(plan) < reach_m]
    if ends:
        text = _("The route as drawn stops %(distance)s from the plan, while its accidents reach %(reach)s.")
        shown = {"distance": METRES.write(round(min(plan.distance(ends)))), "reach": METRES.write(round(reach_m))}
        yield _route_gap(source, "route_end", text % shown, sorted([round(end.x), round(end.y)] for end in ends))


def untested_zones(project_map: ProjectMap, source: Source, situation: Situation, is_gap: bool) -> Iterator[Caveat]:
    """Say which zones are unknown or estimated, and what the basisnet leaves open."""
    yield from _unknown_zones(project_map, source, situation, is_gap)
    if source.details:
        yield from route_caveats.estimated_zones(
            source, project_map.zones(source), project_map.screening(situation).kinds
        )
        yield from route_caveats.other_stretch(source, project_map.plan(situation))
        yield from route_caveats.of_sections(source)


def _unknown_zones(project_map: ProjectMap, source: Source, situation: Situation, is_gap: bool) -> Iterator[Caveat]:
    """This is a gap for a source that has no curve either, since then nothing at all is tested."""
    project, screening = source.project, project_map.screening(situation)
    finding = screening.finding_for(source)
    is_drawn = screening.has_plan or (project.decision == Project.Decision.PERMIT and project_map.has_population)
    if not finding or not is_drawn or (source.geometry is None and not finding.hazard.zones):
        unknown = []
        text = _("The source's zones are not tested, because the source or the plan is not on the map.")
        remedy, url = _("Put the source and the plan on the map"), project.url("map")
    elif unknown := finding.unknown_kinds(project.regime):
        text = ngettext(
            "It is not known how far %(zones)s reaches, so that zone is not tested.",
            "It is not known how far %(zones)s reach, so those zones are not tested.",
            len(unknown),
        ) % {"zones": zones_in_words(unknown)}
        remedy, url = _("Enter their distances, or 0 for a zone that does not exist"), project.url("source", source.pk)
    else:
        return
    if is_gap:
        text += " " + _("There is no FN curve either.")
    claim = _("The decision can be taken without this test.") if is_gap else ""
    yield Caveat("zones", text, remedy, url, is_gap, claim, [source.type, *unknown])


def too_near(finding: Finding) -> Iterator[Caveat]:
    """Name the objects that lie where a rule bars them or asks for reasons."""
    objects = {
        "pr_limit": finding.over_the_limit,
        "pipeline_strip": finding.barred_from_strip,
        "pr_standard": finding.need_reasons,
        "risk_area": finding.barred_from_risk_area,
    }
    for kind, people in objects.items():
        if len(people):
            yield Caveat(kind, _TOO_NEAR[kind] % {"count": len(people), "objects": named(people)})
    if finding.position.breaks_risk_boundary:
        beyond = _("PR 10⁻⁶ reaches beyond the risicogebied (article 5.16 of the Bkl).")
        across = _("PR 10⁻⁶ crosses the boundary of the risicogebied from outside (article 5.16 of the Bkl).")
        yield Caveat("risk_boundary", beyond if finding.position.source_is_in_risk_area else across)


def former_lpg_caveat(former: Reference, is_certain: bool) -> Caveat:
    if is_certain:
        text = _("The plan lies within %(distance)s of the fill point, which was the legal distance before 2016.")
    else:
        text = _("The plan may lie within %(distance)s of the fill point, which was the legal distance before 2016.")
    advice = _(
        "Today's shorter distance assumes a heat-resistant coating on the tanker, and cannot be relied on unless that "
        "is secured (Raad van State, ECLI:NL:RVS:2022:11)."
    )
    remedy = _("Keep vulnerable buildings beyond the former distance, or secure the coating lastingly.")
    return Caveat("former_lpg_distance", f"{text % {'distance': former.shown}} {advice}", remedy)


def former_lpg_distance(source: Source, finding: Finding) -> Iterator[Caveat]:
    """A station whose throughput is not known gets the largest distance."""
    if not source.source_type.has_lpg_fill_point and source.standard not in LPG_CLASSES:
        return
    throughput = LPG_CLASSES.get(source.standard, max(LPG_CLASSES.values()))
    former = source.project.region.lpg_distances(throughput)[1]
    if finding.from_centre is not None and finding.from_centre < former.value:
        yield former_lpg_caveat(former, is_certain=source.standard in LPG_CLASSES)
