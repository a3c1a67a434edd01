from collections.abc import Iterator

from django.http import HttpResponse
from django.utils.translation import gettext as _

from projects.common.blocks import Block, Figure
from projects.common.charts import series_style
from projects.common.views import form_page, posted
from projects.dossiers.access import ProjectRequest, Role, project_view
from projects.dossiers.models import Situation
from projects.measures.forms import AllMeasuresForm
from projects.measures.results import DRAFT_RULE, ProjectMeasures, alternative_of
from projects.sources.charts import fn_chart
from projects.sources.comparison import Assessed, Comparison
from projects.studies.source_results import SourceResult


def _curves(measures: ProjectMeasures, result: SourceResult, alternative: Situation | None) -> Iterator[Block]:
    """Set each measure by itself beside the plan, and beside all that are taken together."""
    source, plan = result.source, result.comparison.plan
    alone = [
        (Situation(name=choice.name), effect.curve)
        for choice in map(measures.choice, measures.computed.keys)
        for effect in choice.effects
        if effect.source == source and effect.curve
    ]
    if plan and alone:
        together = result.comparison.of(alternative) if alternative else None
        named = [*([(together.situation, together.curve)] if together else []), *alone]
        others = [
            Assessed(name, source.kind, curve, series_style(index)) for index, (name, curve) in enumerate(named, 2)
        ]
        yield Figure(fn_chart(Comparison(source, [plan, *others]), plan))


@project_view(Role.PLANNER)
def measures(request: ProjectRequest) -> HttpResponse:
    project = request.project
    form, alternative = AllMeasuresForm(posted(request), project), alternative_of(project)
    results = form.measures.computed.results
    return form_page(
        request,
        form,
        lambda form: form.save(request.user),
        title=_("Measures"),
        back=project.url("project_answer"),
        then=project.url("plan_measures" if "recalculate" in request.POST else "project_answer"),
        template="measures/all.html",
        draft_rule=DRAFT_RULE,
        # The template calls these, so that a form that is saved does not work them out.
        verdicts=lambda: [(result.source, [result.verdict(alternative)]) for result in results if alternative],
        charts=lambda: [block for result in results for block in _curves(form.measures, result, alternative)],
    )
