"""The facts that an answer in the checklist rests on. When they change, the answer asks to be read again.

They hold no words or ids, so that a translation, a new name or a copy of the project changes nothing.
"""

from typing import TYPE_CHECKING, Any

from projects.advice import alternatives, snapshots
from projects.advice.models import Review
from projects.common.facts import checksum
from projects.surroundings import summary

if TYPE_CHECKING:
    from projects.reports.case import Case

_ON_THE_MAP = ("decision", "regime", "source", "shape", "map", "plan_areas")
_OF_THE_RISK = ("curves", "studies", "without_curves", "statements")
_MAP_TOPICS = ("pr_limit", "pr_breach", "pr_standard", "voorschriftengebied", "density")
_ADVICE_TOPICS = ("response", "self_rescue", "medical_aid", "advice", "conditions", "departure")


def basis_of(case: "Case", topic: str) -> str:
    keys = _ON_THE_MAP if topic in _MAP_TOPICS else _ON_THE_MAP + _OF_THE_RISK
    facts: list[Any] = [summary.signed_population(summary.summary_of(case.project), case.decided)]
    for standing in case.standings:
        snapshot = standing.snapshot if standing.review else snapshots.take(standing.result, Review())
        facts.append({key: snapshot.get(key) for key in keys})
        if topic in _ADVICE_TOPICS:
            signature = standing.signature
            facts.append([snapshot["scores"], *((signature.outcome, signature.advice) if signature else ())])
        elif topic not in _MAP_TOPICS and case.decided.is_alternative:
            figures = alternatives.figures_of(standing.result, case.decided)
            facts.append({name: f"{value:.6g}" for name, value in figures.items()})
    if topic in _ADVICE_TOPICS:
        facts.append([source.advice for source in case.deleted_sources])
    return checksum(facts)
