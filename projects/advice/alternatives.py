"""Whether the alternative that is chosen is worse than what the fire service signed for."""

from calculations.fn_curve import FIRST_N
from projects.dossiers.models import Situation
from projects.law.zones import ATTENTION_KINDS, AreaKind
from projects.studies.source_results import SourceResult

Figures = dict[str, float]
_TOLERANCE = 1e-6  # Stored figures come from another machine's sums.


def figures_of(result: SourceResult, situation: Situation) -> Figures:
    """Return the figures that the advice depends on. For each of them, higher is worse."""
    figures: Figures = {}
    if assessed := result.all_curves.of(situation):
        curve = assessed.curve
        figures["ratio"] = assessed.figures.max_ratio
        figures["most_deaths"] = curve.n_max if curve.n_max >= FIRST_N else 0
        # A region may give its threshold a slope of 1, and then another point of the curve counts.
        deaths = (FIRST_N, *(n for n, _f in curve.points if n >= FIRST_N))
        figures["f_times_n"] = max(n * curve.f_at(n) for n in deaths)
    elif study := result.judging_study:
        figures["expected_deaths"] = study.expected_deaths(situation) or 0
        figures["fails"] = float(study.finding(situation).tone == "warning")
    elif result.bounding_study and (bound := result.bounding_study.upper_bound(situation)):
        figures["upper_bound"], figures["most_deaths"] = bound.ratio, bound.deaths if bound.ratio else 0
    if finding := result.project_map.screening(situation).finding_for(result.source):
        figures["over_the_limit"], figures["need_reasons"] = len(finding.over_the_limit), len(finding.need_reasons)
        for kind in (AreaKind.PR_7, AreaKind.PR_8, AreaKind.INFLUENCE, *ATTENTION_KINDS):
            if (added := finding.new_objects.get(kind)) is not None:
                persons = added.persons.max(axis=1, initial=0)
                figures[f"{kind}_less_self_reliant"] = float(persons[~added.self_reliant].sum())
                if result.is_untested:
                    figures[f"{kind}_persons"] = float(persons.sum())
    return figures


def is_worse(chosen: Figures, *signed: Figures) -> bool:
    limits = {name: max(figures.get(name, 0) for figures in signed) for name in chosen}
    return any(value > limits[name] * (1 + _TOLERANCE) for name, value in chosen.items())
