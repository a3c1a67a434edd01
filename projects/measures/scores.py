"""What a measure that bears on a score would do to the threshold. Only the fire service can say whether it does."""

from dataclasses import replace

from django.utils.translation import gettext as _

from calculations import threshold
from projects.advice.assessment import ScenarioAssessment, SourceAssessment
from projects.common import formats
from projects.mkba.catalogue.entries import Entry
from projects.regions.vocabulary import FACTORS

_SECOND_ACCESS = "second-access"


def factors_of(entry: Entry) -> list[str]:
    return [key for key in FACTORS if key in entry.works_on]


def bears_on(entry: Entry) -> str:
    names = ", ".join(str(FACTORS[key].name).lower() for key in factors_of(entry))
    return _("This bears on: %(scores)s.") % {"scores": names} if names else ""


def _one_class_better(entry: Entry, source: SourceAssessment, scenario: ScenarioAssessment) -> dict[str, float]:
    scores, better = source.sign_off.scores_for(scenario.type), {}
    for key in factors_of(entry):
        higher = [value for value in source.region.values_of(key) if value > getattr(scenario.plan.scenario, key)]
        # With one access route B stays in its lowest class, whatever else is done.
        is_held_down = key == "b" and scores and scores.one_route and entry.key != _SECOND_ACCESS
        if higher and not is_held_down:
            better[key] = min(higher)
    return better


def on_threshold(entry: Entry, assessments: list[SourceAssessment]) -> str:
    """Tell it for the scenario that the measure serves and that lies highest against its threshold."""
    served = [
        (source, scenario)
        for source in assessments
        for scenario in source.scenarios
        if scenario.type in entry.scenarios and source.sign_off.source.type in entry.source_types
    ]
    if not served or not factors_of(entry):
        return ""
    source, scenario = max(served, key=lambda pair: pair[1].plan.result.max_ratio)
    if not (better := _one_class_better(entry, source, scenario)):
        return _("With the scores as signed, this cannot raise the threshold.")
    test = scenario.plan
    hoped_for = replace(test.scenario, type=test.scenario.type, **better)
    result = threshold.assess_scenario(test.curve.kind, test.curve.curve, hoped_for, source.region.threshold_settings())
    before, after = formats.ratio_pair(test.result.max_ratio, result.max_ratio)
    shown = {"scores": ", ".join(FACTORS[key].symbol for key in better), "before": before, "after": after}
    return _("With %(scores)s one class better (not signed): from %(before)s to %(after)s times the threshold.") % shown
