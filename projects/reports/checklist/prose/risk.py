"""The height of the group risk, and the people behind it."""

import shapely
from django.utils.translation import gettext as _

from projects.common import formats
from projects.dossiers.models import Situation
from projects.law.old_law import ShortCut
from projects.law.zones import AreaKind
from projects.reports.checklist.articles import near_sources
from projects.reports.checklist.prose.draft import Draft, closed
from projects.reports.project_data import ProjectData
from projects.sources.models import Source
from projects.studies.bound import with_statements
from projects.studies.source_results import SourceResult
from projects.surroundings.caveats import estimated, uncovered
from projects.surroundings.population import People, overlapping
from projects.surroundings.screening import reach_into
from projects.surroundings.uses import M2_PER_HA


def _unsettled(result: SourceResult, situation: Situation) -> list[str]:
    """Say what stays open where only an upper bound is known. The deaths are told with the accident."""
    study = None if result.judging_study else result.bounding_study
    bound = study.upper_bound(situation) if study else None
    if not bound or bound.settles or bound.critical_frequency is None:
        return []
    text = _(
        "The orientation value is reached at %(frequency)s ruptures that ignite per km per year. It has not been "
        "established that the real frequency is lower, so the value may be exceeded."
    )
    unconfirmed = [] if bound.holds else [_("It is not confirmed that the pipe has no PR 10⁻⁶ contour.")]
    return [text % {"frequency": formats.scientific(bound.critical_frequency)}, *unconfirmed]


def _height(result: SourceResult, situation: Situation) -> list[str]:
    verdict, shown = result.verdict(situation), {"source": result.source.name}
    if verdict.is_blocked:
        return [_("There is no verdict yet on the group risk of %(source)s.") % shown, verdict.text]
    before, after = result.comparison.baseline, result.comparison.of(situation)
    if not (before and after):
        opening = _("The group risk of %(source)s has been examined without an FN curve.") % shown
        texts = [verdict.title, *(_unsettled(result, situation) or [verdict.text])]
        return [opening, *(closed(text) for text in texts if text)]
    old, new = before.figures.max_ratio, after.figures.max_ratio
    shown["before"], shown["after"] = formats.ratio_pair(old, new)
    if after.figures.max_ratio_n is None:
        texts = [_("No calculated accident at %(source)s takes ten or more lives.")]
    else:
        if not formats.differ(old, new):
            texts = [_("The group risk of %(source)s stays at %(after)s times the orientation value.")]
        elif new > old:
            texts = [_("The group risk of %(source)s rises from %(before)s to %(after)s times the orientation value.")]
        else:
            texts = [_("The group risk of %(source)s falls from %(before)s to %(after)s times the orientation value.")]
        shown["deaths"] = formats.fixed(after.figures.max_ratio_n)
        if after.figures.exceeds:
            texts.append(_("It exceeds that value, most of all for accidents with %(deaths)s or more deaths."))
        else:
            texts.append(_("It comes closest to that value for accidents with %(deaths)s or more deaths."))
    if result.comparison.is_indicative or result.source.is_indicative:
        texts.append(_("These figures are indicative, and do not come from a quantitative risk analysis."))
    return [text % shown for text in texts]


def _without_the_alternative(result: SourceResult, situation: Situation) -> list[str]:
    """The measures and the threshold quote the plan's own figure too, which would else come from nowhere."""
    plan, chosen = result.comparison.plan, result.comparison.of(situation)
    if not (situation.is_alternative and plan and chosen) or result.verdict(situation).is_blocked:
        return []
    if not formats.differ(plan.figures.max_ratio, chosen.figures.max_ratio):
        return []
    text = _("That holds for the chosen alternative. The original plan comes to %(ratio)s times the orientation value.")
    return [text % {"ratio": formats.ratio(plan.figures.max_ratio)}]


def level(data: ProjectData, sources: list[Source]) -> Draft:
    results = [result for result in data.worst_first if result.source in sources]
    sentences: list[str] = []
    for result in results:
        sentences += filter(None, [*_height(result, data.decided), *_without_the_alternative(result, data.decided)])
    caveats = [str(caveat.about(result.source)) for result in results for caveat in result.verdict().caveats]
    sentences += [_("This result holds subject to the caveats.")] if caveats else []
    is_known = bool(results) and not any(result.is_blocked() for result in results)
    return Draft(sentences, is_known, "curves", caveats=caveats)


def short_cut(data: ProjectData, sources: list[Source], rule: ShortCut) -> Draft:
    height = level(data, near_sources(data, sources))
    return Draft([*height.sentences, str(rule.rule_when_met)], caveats=height.caveats)


def alternatives(data: ProjectData, sources: list[Source]) -> Draft:
    results = [result for result in data.results if result.source in sources and result.source.has_curves]
    sentences, caveats = [], []
    for situation in data.project.alternatives if results else ():
        sentences.append(_("The municipality has examined the alternative “%(name)s”.") % {"name": situation})
        sentences += [text for result in results for text in _height(result, situation) if text]
        caveats += [
            str(caveat.about(result.source)) for result in results for caveat in result.verdict(situation).caveats
        ]
    sentences += [_("This result holds subject to the caveats.")] if caveats else []
    return Draft(sentences, caveats=list(dict.fromkeys(caveats)))


def density(data: ProjectData, sources: list[Source]) -> Draft:
    """The map seldom holds the people all along a route, so there it gives no density."""
    hazards = [hazard for hazard in data.project_map.hazards if hazard.source in sources] if data.has_map else []
    known = [(hazard.source, hazard.zones.get(AreaKind.INFLUENCE)) for hazard in hazards]
    zones = [(source, zone.geometry) for source, zone in known if source and zone and not zone.geometry.is_empty]
    if not zones:
        return Draft()
    bounds = shapely.GeometryCollection([zone for _source, zone in zones]).bounds
    around = People.of(data.project.population.filter(overlapping(bounds)))
    before = _(
        "Without the decision, the objects on the map in the area of influence of %(source)s hold %(day)s persons by "
        "day and %(night)s at night."
    )
    after = _("With the decision they hold %(day)s persons by day and %(night)s at night.")
    sentences, suffices = [], len(zones) == len(sources)
    for source, zone in zones:
        inside = around.where(reach_into(around.shapes, zone))
        for situation, text in ((data.project.baseline, before), (data.decided, after)):
            day, night = inside.persons[inside.exist_in(situation)].sum(axis=0).tolist()
            sentences.append(text % {"source": source, "day": formats.fixed(day), "night": formats.fixed(night)})
            if not source.is_route:
                hectares = zone.area / M2_PER_HA
                shown = {"area": hectares, "day": day / hectares, "night": night / hectares}
                per_hectare = _("Over %(area)s ha, that is %(day)s and %(night)s per hectare.")
                sentences.append(per_hectare % {name: formats.number(value) for name, value in shown.items()})
        if unknown := int(inside.is_unknown.sum()):
            sentences.append(_("For %(count)s of these objects the number of persons is unknown.") % {"count": unknown})
        gaps = [] if source.is_route else list(uncovered(data.project_map, source, zone))
        results = [result for result in data.results if result.source == source]
        stated = [gap for result in results for gap in with_statements(result.context, gaps)]
        sentences += map(str, (*stated, *estimated(data.project_map, source, zone)))
        suffices &= not (unknown or source.is_route or any(gap.is_blocking for gap in stated))
    return Draft(sentences, suffices)
