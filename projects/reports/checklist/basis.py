"""The facts that an answer in the checklist rests on. When they change, the answer asks to be read again.

They hold no words or ids, so that a translation, a new name or a copy of the project changes nothing.
"""

from typing import Any

from projects.advice import alternatives, snapshots
from projects.advice.models import Review
from projects.common.descriptions import checksum
from projects.reports.project_data import ProjectData
from projects.surroundings import summary

_ON_THE_MAP = ("decision", "regime", "source", "shape", "map", "plan_areas")
_OF_THE_RISK = ("curves", "studies", "without_curves", "statements")
_MAP_TOPICS = ("pr_limit", "pr_breach", "pr_standard", "pipeline_strip", "voorschriftengebied", "density")
_ADVICE_TOPICS = ("response", "self_rescue", "medical_aid", "advice", "conditions", "departure", "advised_measures")


def _choices(data: ProjectData, topic: str) -> list[Any]:
    """A project without choices adds nothing here, so its answers keep the basis that they had."""
    choices: list[Any] = []
    if topic in ("voorschriftengebied", "protection"):
        chosen = (area for area in data.designations if area.stored and area.choice)
        choices += [[area.kind, area.choice, area.distance] for area in chosen]
    if topic in ("protection", "decision_measures", "advised_measures"):
        choices += [[measure.is_taken, measure.is_advised, measure.key] for measure in data.measures]
    return choices


def basis_of(data: ProjectData, topic: str) -> str:
    keys = _ON_THE_MAP if topic in _MAP_TOPICS else _ON_THE_MAP + _OF_THE_RISK
    inputs: list[Any] = [summary.signed_population(summary.summary_of(data.project), data.decided)]
    for sign_off in data.sign_offs:
        snapshot = sign_off.snapshot if sign_off.review else snapshots.take(sign_off.result, Review())
        inputs.append({key: snapshot.get(key) for key in keys})
        if topic in _ADVICE_TOPICS:
            signature = sign_off.signature
            inputs.append([snapshot["scores"], *((signature.outcome, signature.advice) if signature else ())])
        elif topic not in _MAP_TOPICS and data.decided.is_alternative:
            figures = alternatives.figures_of(sign_off.result, data.decided)
            inputs.append({name: f"{value:.6g}" for name, value in figures.items()})
    if topic in _ADVICE_TOPICS:
        inputs.append([source.advice for source in data.deleted_sources])
    return checksum(inputs + _choices(data, topic))
