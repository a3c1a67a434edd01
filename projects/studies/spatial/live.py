"""What one changed building does to the curve. Deaths are linear in the people, so only it is calculated."""

from dataclasses import replace

import numpy as np
from django.db.models import prefetch_related_objects
from django.utils.translation import gettext as _

from calculations.geometry import Floats
from calculations.spatial.exposure import deaths_of
from calculations.spatial.outcomes import Outcomes
from projects.common.blocks import Block, Figure, Notice
from projects.common.verdicts import Verdict
from projects.dossiers.models import Situation
from projects.dossiers.presence import exists_in
from projects.sources import charts, results
from projects.studies.bound import BoundStudy
from projects.studies.method import StudyContext
from projects.studies.spatial.method import METHOD, spatial_contexts
from projects.studies.spatial.results import comparison_of, upper_bound_of
from projects.studies.spatial.run_input import RunInput, read_results, run_input_of
from projects.surroundings.models import PopulationObject

MAX_SOURCES = 5


def _deaths(run: RunInput, item: PopulationObject | None) -> Floats | float:
    if item is None or item.day is None or not exists_in(item.presence.split(), run.situation):
        return 0.0
    return deaths_of(run.accidents, np.array([item.geometry], dtype=object), np.array([[item.day, item.night]], float))


def outcomes_with(run: RunInput, stored: PopulationObject | None, changed: PopulationObject) -> Outcomes | None:
    """Return None where there is no current result."""
    if not (run.events and (result := run.result())):
        return None
    deaths = run.outcomes(result).deaths - _deaths(run, stored) + _deaths(run, changed)
    return Outcomes(run.source.kind, run.accidents, np.maximum(deaths, 0), deadliest_tie=True)


def _preview_bound(study: BoundStudy, run: RunInput, outcomes: Outcomes) -> Notice:
    bound = upper_bound_of(run, float(outcomes.ratios.max()), float(outcomes.deaths.max()))
    verdict = Verdict.of(bound.finding(run.situation), study.verdict(run.situation).caveats)
    return replace(verdict, title=f"{run.source}. {verdict.title}").as_notice()


def _shown(context: StudyContext, item: PopulationObject) -> list[Situation]:
    holding = (situation for situation in context.with_decision if exists_in(item.presence.split(), situation))
    return [context.baseline, next(holding, context.plan)]


def preview_object(item: PopulationObject) -> list[Block]:
    blocks: list[Block] = []
    stored = PopulationObject.objects.filter(pk=item.pk).first() if item.pk else None
    contexts = list(spatial_contexts(item.project))[:MAX_SOURCES]
    prefetch_related_objects([context.source for context, _data in contexts], "curves__situation", "statements")
    read_results([run_input_of(context, data, each) for context, data in contexts for each in _shown(context, item)])
    for context, data in contexts:
        source, shown = context.source, _shown(context, item)
        if METHOD.gives_only_a_bound(source, data):
            run = run_input_of(context, data, shown[1])
            if outcomes := outcomes_with(run, stored, item):
                blocks.append(_preview_bound(BoundStudy(METHOD, context, data), run, outcomes))
                continue
        curves = METHOD.curves(context, data, shown)
        for index, situation in enumerate(shown):
            if any(version and exists_in(version.presence.split(), situation) for version in (stored, item)):
                run = run_input_of(context, data, situation)
                if run.events and not run.is_upper_bound:
                    outcomes = outcomes_with(run, stored, item)
                    curves[index] = outcomes.short_curve if outcomes else None
        if None in curves:
            blocks.append(Notice(_("%(source)s has no current result on the map yet.") % {"source": source}))
            continue
        comparison = comparison_of(replace(context, situations=shown), curves)
        focus = comparison.curves[1]
        caveats = BoundStudy(METHOD, context, data).verdict(shown[1]).caveats
        verdict = Verdict.of(results.finding(comparison, focus), caveats)
        blocks.append(replace(verdict, title=f"{source}. {verdict.title}").as_notice())
        blocks += [] if verdict.is_blocked else [Figure(charts.fn_chart(comparison, focus))]
    return blocks
