"""The map suggests a class of Z, and the fire service decides."""

from dataclasses import dataclass

import numpy as np
import shapely
from django.utils.translation import gettext as _
from shapely.geometry.base import BaseGeometry

from calculations.source_models.assessment import assess
from projects.common import formats
from projects.common.blocks import Block, Notice, Paragraph
from projects.common.quantities import METRES
from projects.dossiers.models import Situation
from projects.law.zones import PR_KINDS, AreaKind
from projects.sources.models import Source
from projects.surroundings import results
from projects.surroundings.population import People, overlapping
from projects.surroundings.screening import reach_into
from projects.surroundings.screening_results import named
from projects.surroundings.uses import Use
from projects.surroundings.zones import Zones, around, zones_of

ROUTE_REACH = 200  # This comes from the Mal Groepsrisico, bijlage 1.
WORST, NEAR, FURTHER, BEST = range(4)
_COMPUTED_LEVELS = {AreaKind.PR_7: "1e-7", AreaKind.PR_8: "1e-8"}
_CARE_AND_SCHOOLS = (Use.CARE, Use.SCHOOL, Use.EDUCATION)


@dataclass(frozen=True)
class _Finding:
    """This is the lowest class for which the map holds people."""

    index: int
    reason: str
    needs: tuple[AreaKind, ...]  # Without these zones a lower class cannot be ruled out.


def _zones(source: Source, zones: Zones) -> dict[AreaKind, BaseGeometry]:
    """For a route, 200 m takes the place of the area of influence."""
    known = {kind: zone.geometry for kind, zone in zones.items() if kind in PR_KINDS}
    if source.is_route and source.geometry is not None:
        known[AreaKind.INFLUENCE] = around(source.geometry.wkb, ROUTE_REACH)
    elif not source.is_route and AreaKind.INFLUENCE in zones:
        known[AreaKind.INFLUENCE] = zones[AreaKind.INFLUENCE].geometry
    return known


def _computed(source: Source, zones: Zones) -> tuple[dict[AreaKind, BaseGeometry], list[str]]:
    """Give the model's PR 10⁻⁷ and 10⁻⁸ where no other is known, with the sentences that say so."""
    levels = {kind: level for kind, level in _COMPUTED_LEVELS.items() if kind not in zones}
    if not levels or (model := source.model_input) is None or (track := source.geometry) is None:
        return {}, []
    result = assess(model)
    if result.frequency_basis != "upper_bound":
        text = _("The %(zone)s is computed at %(distance)s.")
    elif source.details.get("no_contour"):
        text = _("The %(zone)s is computed at %(distance)s at most.")
    else:
        return {}, []
    reaches = {kind: round(result.pr_m[level]) for kind, level in levels.items()}
    notes = [text % {"zone": kind.label, "distance": METRES.write(reach)} for kind, reach in reaches.items()]
    return {kind: around(track.wkb, reach) for kind, reach in reaches.items()}, notes


def _inside(people: People, known: dict[AreaKind, BaseGeometry], *kinds: AreaKind) -> People:
    return people.where(reach_into(people.shapes, shapely.union_all([known.get(kind) for kind in kinds])))


def _people_in(source: Source, known: dict[AreaKind, BaseGeometry]) -> People:
    reach, population = shapely.union_all(list(known.values())), source.project.population
    people = People.of(population.none() if reach.is_empty else population.filter(overlapping(reach.bounds)))
    return _inside(people.where(people.exist_in(Situation(kind=Situation.Kind.PLAN))), known, *known)


def _find(source: Source, dependent: People, known: dict[AreaKind, BaseGeometry]) -> _Finding:
    def stay_in(people: People) -> str:
        return _("The map shows less self-reliant people at “%(objects)s”.") % {"objects": named(people)}

    if nearest := _inside(dependent, known, AreaKind.PR_5, AreaKind.PR_6, AreaKind.PR_7):
        return _Finding(WORST, stay_in(nearest), ())
    if near := _inside(dependent, known, AreaKind.PR_8):
        return _Finding(NEAR, stay_in(near), (AreaKind.PR_7,))
    if in_care := dependent.where(np.isin(dependent.use, _CARE_AND_SCHOOLS)):
        return _Finding(NEAR, f"{stay_in(in_care)} {_why_care_counts(source)}", (AreaKind.PR_7,))
    if dependent:
        return _Finding(FURTHER, stay_in(dependent), (AreaKind.PR_7, AreaKind.PR_8))
    text = _("The map holds no less self-reliant people there. It cannot tell whether people can be warned.")
    return _Finding(BEST, text, (AreaKind.PR_7, AreaKind.PR_8, AreaKind.INFLUENCE))


def _why_care_counts(source: Source) -> str:
    if source.is_route:
        return _(
            "For establishments, the Mal Groepsrisico names care homes and schools beside the second class, though "
            "the third covers them too. grisk takes the lower of the two, also within 200 m of a route."
        )
    return _(
        "The Mal Groepsrisico names care homes and schools inside the 1% lethality limit beside the second class, "
        "though the third covers them too. grisk takes the lower of the two."
    )


def _gaps(finding: _Finding, people: People, known: dict[AreaKind, BaseGeometry], is_complete: bool) -> list[str]:
    """Say why the map may miss people who would lower the class."""
    if finding.index == WORST:
        return []
    gaps = [] if is_complete else [_("The population is incomplete or estimated.")]
    unknown = people.where(people.use == Use.UNKNOWN)
    if finding.index == NEAR:
        unknown = _inside(unknown, known, AreaKind.PR_5, AreaKind.PR_6, AreaKind.PR_7)
    if unknown:
        gaps.append(_("It is not known what “%(objects)s” is used for.") % {"objects": named(unknown)})
    return gaps


def suggestion(source: Source, is_complete: bool = True) -> list[Block]:
    """`is_complete` is false where the map's population does not cover the source's reach, or is an estimate."""
    zones = zones_of(source, source.areas.all())
    if (not zones and source.geometry is None) or not source.project.population.exists():
        return []
    computed, computed_notes = _computed(source, zones)
    known = _zones(source, zones) | computed
    people = _people_in(source, known)
    finding = _find(source, people.where(~people.self_reliant), known)
    labels = {AreaKind.INFLUENCE: _("Place of the route")} if source.is_route else {}
    lacking = "; ".join(labels.get(kind, str(kind.label)) for kind in finding.needs if kind not in known)
    unknown = [_("The class depends on what is not known here (%(zones)s).") % {"zones": lacking}] if lacking else []
    gaps = _gaps(finding, people, known, is_complete)
    influence = zones.get(AreaKind.INFLUENCE)
    if finding.index == BEST and influence and influence.reference:  # Only LPG has a prescribed one.
        unknown.append(_("For LPG the 1% lethality limit lies beyond the prescribed area of influence."))

    blocks: list[Block] = []
    if unknown or (gaps and finding.index == BEST):
        reasons = [] if finding.index == BEST else [finding.reason]
        blocks.append(Notice(" ".join([*unknown, *gaps, *reasons]), "warning", _("The map suggests no class")))
    else:
        suggested = source.project.region.classes("z", source.kind)[finding.index]
        blocks.append(
            Notice(finding.reason, "info", _("The map suggests %(class)s") % {"class": formats.exact(suggested.value)})
        )
        if gaps:
            blocks.append(Notice(" ".join(gaps), "warning", _("The class may be lower")))
    cautions = [_("This follows the default classes and the planner's map.")]
    cautions += computed_notes
    if influence and not source.is_route:
        cautions.append(
            _("The area of influence stands for the 1% lethality limit, which for LPG and ammonia lies further out.")
        )
    return [*blocks, *results.unknown_notice(int(people.is_unknown.sum())), Paragraph(" ".join(cautions), "small")]
