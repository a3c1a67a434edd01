"""The draft of each topic. It is never stored, so it follows every change."""

from collections.abc import Callable
from functools import partial

from projects.advice.models import Outcome
from projects.law.old_law import DECREES
from projects.reports.checklist.prose import advice, choices, risk, zones
from projects.reports.checklist.prose.draft import Draft
from projects.reports.project_data import ProjectData
from projects.sources.models import Source

_SHORT_CUTS = [decree.short_cut for decree in DECREES if decree.short_cut]
_DRAFTERS: dict[str, Callable[[ProjectData, list[Source]], Draft]] = {
    **{rule.topic: partial(risk.short_cut, rule=rule) for rule in _SHORT_CUTS},
    "pr_limit": zones.pr_limit,
    "pr_breach": zones.pr_limit,
    "pr_standard": zones.pr_standard,
    "pipeline_strip": zones.pipeline_strip,
    "voorschriftengebied": choices.voorschriftengebied,
    "density": risk.density,
    "risk": risk.level,
    "protection": choices.protection,
    "decision_measures": choices.decision_measures,
    "advised_measures": choices.advised_measures,
    "alternatives": risk.alternatives,
    "response": partial(advice.scores, factors=["b", "ic", advice.ALL_SCORES]),
    "self_rescue": advice.self_rescue,
    "medical_aid": partial(advice.scores, factors=["bc"]),
    "advice": advice.outcome,
    "conditions": advice.conditions,
    "departure": partial(advice.quoted, wanted=Outcome.AGAINST),
}


def draft(data: ProjectData, topic: str, sources: list[Source]) -> Draft:
    return _DRAFTERS[topic](data, sources) if topic in _DRAFTERS else Draft()
