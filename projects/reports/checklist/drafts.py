"""The sentences that follow from a project's figures. They are never stored, so they follow every change.

They state facts and never judge. What the map cannot show is left to the planner, and never taken to be absent.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from itertools import product

import shapely
from django.utils.translation import gettext as _

from projects.advice.models import Outcome
from projects.advice.results import outcome_sentence, signed_by
from projects.advice.sign_off import SignOff
from projects.common import formats
from projects.dossiers.models import Project
from projects.law.old_law import DECREES, ShortCut
from projects.law.zones import ATTENTION_KINDS, AreaKind
from projects.regions.vocabulary import FACTORS
from projects.reports.checklist.articles import near_sources
from projects.reports.project_data import ProjectData
from projects.sources.models import Source
from projects.studies.bound import with_statements
from projects.studies.source_results import zones_verdict
from projects.surroundings import screening_results
from projects.surroundings.caveats import estimated, uncovered
from projects.surroundings.population import People, overlapping
from projects.surroundings.screening import Finding, reach_into
from projects.surroundings.screening_results import named
from projects.surroundings.uses import M2_PER_HA


@dataclass(frozen=True)
class Draft:
    sentences: list[str] = field(default_factory=list)
    suffices: bool = False  # If so, the sentences answer the topic by themselves.
    step: str = ""  # This is the URL name of the step that must fill it, where no words of the planner can.


def _sign_offs(data: ProjectData, sources: list[Source]) -> list[SignOff]:
    return [sign_off for sign_off in data.sign_offs if sign_off.source in sources]


def _risk(data: ProjectData, sources: list[Source]) -> Draft:
    results = [result for result in data.worst_first if result.source in sources]
    is_complete = bool(results) and not any(result.is_blocked() for result in results)
    return Draft([f"{result.source}. {result.verdict()}" for result in results], is_complete, "curves")


def _short_cut(data: ProjectData, sources: list[Source], rule: ShortCut) -> Draft:
    return Draft([*_risk(data, near_sources(data, sources)).sentences, str(rule.rule_when_met)])


def _advice(data: ProjectData, sources: list[Source]) -> Draft:
    sign_offs, sentences = _sign_offs(data, sources), []
    for sign_off in sign_offs:
        if sign_off.outcome is None:
            sentences.append(f"{sign_off.source}. " + _("There is no signed advice."))
        else:
            sentences.append(f"{sign_off.source}. {outcome_sentence(sign_off.outcome)} {signed_by(sign_off)}")
    is_complete = all(sign_off.is_signed and not sign_off.needs_new_advice for sign_off in sign_offs)
    return Draft(sentences, is_complete, "advice")


def _scores(data: ProjectData, sources: list[Source], factors: list[str]) -> Draft:
    text, sentences = _("%(source)s (%(scenario)s). The fire service on %(factor)s: %(score)s"), []
    for sign_off in _sign_offs(data, sources):
        for name in sign_off.scenario_types if sign_off.is_signed else ():
            assert sign_off.signature
            words = dict(sign_off.signature.scores_in_words(name))
            about = {"source": sign_off.source, "scenario": name.label}
            for factor in (str(FACTORS[key]) for key in factors):
                sentences.append(text % (about | {"factor": factor, "score": words[factor]}))
    return Draft(sentences)


def _alternatives(data: ProjectData, sources: list[Source]) -> Draft:
    results = [result for result in data.results if result.source in sources and result.source.has_curves]
    pairs = product(results, data.project.alternatives)
    return Draft([f"{result.source}, {situation}. {result.verdict(situation)}" for result, situation in pairs])


def _advice_with(data: ProjectData, sources: list[Source], outcome: Outcome) -> Draft:
    matching = [sign_off for sign_off in data.sign_offs if sign_off.outcome == outcome]
    advice = [(sign_off.source.name, sign_off.signature.advice) for sign_off in matching if sign_off.signature]
    advice += [(source.name, source.advice) for source in data.deleted_sources if source.outcome == outcome]
    return Draft([f"{name}. {outcome_sentence(outcome)} “{text}”" for name, text in advice])


def _measures(data: ProjectData, sources: list[Source]) -> Draft:
    names = data.measure_names(data.decided)
    text = _("The situation chosen, %(situation)s, holds these measures: %(measures)s.")
    return Draft([text % {"situation": data.decided, "measures": "; ".join(names)}] if names else [])


def _density(data: ProjectData, sources: list[Source]) -> Draft:
    """The map seldom holds the people all along a route, so there it gives no density."""
    hazards = [hazard for hazard in data.project_map.hazards if hazard.source in sources] if data.has_map else []
    known = [(hazard.source, hazard.zones.get(AreaKind.INFLUENCE)) for hazard in hazards]
    zones = [(source, zone.geometry) for source, zone in known if source and zone and not zone.geometry.is_empty]
    if not zones:
        return Draft()
    bounds = shapely.GeometryCollection([zone for _source, zone in zones]).bounds
    around = People.of(data.project.population.filter(overlapping(bounds)))
    sentences, suffices = [], len(zones) == len(sources)
    for source, zone in zones:
        inside = around.where(reach_into(around.shapes, zone))
        for situation in (data.project.baseline, data.decided):
            day, night = inside.persons[inside.exist_in(situation)].sum(axis=0).tolist()
            text = _(
                "%(source)s, %(situation)s: the objects on the map that reach into the area of influence hold "
                "%(day)s persons by day and %(night)s at night."
            ) % {"source": source, "situation": situation, "day": formats.fixed(day), "night": formats.fixed(night)}
            if not source.is_route:
                hectares = zone.area / M2_PER_HA
                shown = {"area": hectares, "day": day / hectares, "night": night / hectares}
                per_hectare = _("Over %(area)s ha, that is %(day)s and %(night)s per hectare.")
                text += " " + per_hectare % {name: formats.number(value) for name, value in shown.items()}
            sentences.append(text)
        if unknown := int(inside.is_unknown.sum()):
            sentences.append(f"{source}. " + _("Objects whose persons are unknown: %(count)s.") % {"count": unknown})
        gaps = [] if source.is_route else list(uncovered(data.project_map, source, zone))
        estimates = list(estimated(data.project_map, source, zone))
        results = [result for result in data.results if result.source == source]
        stated = [gap for result in results for gap in with_statements(result.context, gaps)]
        sentences += [f"{source}. {caveat}" for caveat in (*stated, *estimates)]
        suffices &= not (unknown or source.is_route or any(gap.is_blocking for gap in stated))
    return Draft(sentences, suffices)


def _against_zones(data: ProjectData, kinds: tuple[AreaKind, ...], inside: Callable[[Finding], str]) -> Draft:
    """The draft suffices only if the plan is shown to lie outside every such zone."""
    if not (screening := data.screening):
        return Draft()
    sentences, outside = [], []
    for finding in screening.findings:
        unknown = [kind for kind in finding.unknown_kinds(data.project.regime) if kind in kinds]
        touched = [kind for kind in kinds if kind in finding.touched]
        pairs = ((_("The plan touches: %(zones)s."), touched), (_("Not known: %(zones)s."), unknown))
        lines = [text % {"zones": "; ".join(str(kind.label) for kind in group)} for text, group in pairs if group]
        if lines := list(filter(None, [*lines, inside(finding)])):
            sentences.append(" ".join([f"{finding.hazard.name}.", *lines]))
        elif finding.hazard.source and screening.has_plan:
            outside.append(finding.hazard.name)
    caveats = zones_verdict(data.project_map, data.results, data.decided).caveats
    sentences += [str(caveat) for caveat in caveats if caveat.is_gap]
    suffices = bool(outside) and not sentences
    if outside:
        texts = {
            AreaKind.PR_6: _("On the map, the plan touches no PR 10⁻⁶ contour of: %(sources)s."),
            AreaKind.EXPLOSION: _("On the map, the plan touches no fire or explosion area of: %(sources)s."),
            AreaKind.TOXIC: _("On the map, the plan touches no aandachtsgebied of: %(sources)s."),
        }
        sentences.append(texts[kinds[-1]] % {"sources": "; ".join(outside)})
    zones = (zone for finding in screening.findings for kind, zone in finding.hazard.zones.items() if kind in kinds)
    used = {zone.reference.key: zone.reference for zone in zones if zone.reference}
    sentences += [str(reference) for reference in used.values() if not reference.confirmed]
    if any(key.startswith("lpg_pr_") for key in used):
        return Draft([*sentences, *screening_results.coating_warning(screening)])
    # A permit concerns all that lies around the source, and not only the plan area.
    return Draft(sentences, suffices and data.project.decision != Project.Decision.PERMIT)


def _naming(text: str, people: People) -> str:
    return f"{text} {named(people)}." if len(people) else ""


def _pr_limit(data: ProjectData, sources: list[Source]) -> Draft:
    text, kinds = _("These objects break the limit:"), (AreaKind.VERY_VULNERABLE, AreaKind.PR_5, AreaKind.PR_6)
    return _against_zones(data, kinds, lambda finding: _naming(text, finding.over_the_limit))


def _pr_standard(data: ProjectData, sources: list[Source]) -> Draft:
    text = _("These objects of limited vulnerability lie inside PR 10⁻⁶:")
    return _against_zones(data, (AreaKind.PR_5, AreaKind.PR_6), lambda finding: _naming(text, finding.need_reasons))


def _voorschriftengebied(data: ProjectData, sources: list[Source]) -> Draft:
    text = _("The plan permits a very vulnerable building there, so a voorschriftengebied must be designated.")
    kinds = (AreaKind.FIRE, AreaKind.EXPLOSION)
    return _against_zones(data, kinds, lambda finding: text if finding.needs_voorschriftengebied else "")


def _protection(data: ProjectData, sources: list[Source]) -> Draft:
    text = _("It adds buildings or sites there, so route b holds: it must protect the people, or limit their presence.")
    kinds = ATTENTION_KINDS
    zones = _against_zones(data, kinds, lambda finding: text if finding.has_new_objects(*kinds) else "")
    return Draft(zones.sentences + _measures(data, sources).sentences, zones.suffices)


_DRAFTERS: dict[str, Callable[[ProjectData, list[Source]], Draft]] = {
    **{decree.short_cut.topic: partial(_short_cut, rule=decree.short_cut) for decree in DECREES if decree.short_cut},
    "pr_limit": _pr_limit,
    "pr_breach": _pr_limit,
    "pr_standard": _pr_standard,
    "voorschriftengebied": _voorschriftengebied,
    "density": _density,
    "risk": _risk,
    "protection": _protection,
    "decision_measures": _measures,
    "alternatives": _alternatives,
    "response": partial(_scores, factors=["b", "ic"]),
    "self_rescue": partial(_scores, factors=["z"]),
    "medical_aid": partial(_scores, factors=["bc"]),
    "advice": _advice,
    "conditions": partial(_advice_with, outcome=Outcome.CONDITIONS),
    "departure": partial(_advice_with, outcome=Outcome.AGAINST),
}


def draft(data: ProjectData, topic: str, sources: list[Source]) -> Draft:
    return _DRAFTERS[topic](data, sources) if topic in _DRAFTERS else Draft()
