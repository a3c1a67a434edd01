"""An MKBA starts from the measures that are taken. Their costs stay unknown until the planner gives them."""

from collections.abc import Collection

from projects.dossiers.models import Project, Situation
from projects.measures.models import PlanMeasure
from projects.mkba.actions import MAX_MEASURES
from projects.mkba.catalogue import lists
from projects.mkba.models import Analysis, Effects, Measure


def _add(project: Project, row: PlanMeasure) -> Measure:
    entry = lists.ever_listed(project.region).get(row.key)
    description = entry.description_for_project() if entry else ""
    measure = project.measures.create(name=str(row), description=description, catalogue_key=row.key)
    sources = list(project.sources.all())
    measure.sources.set([source for source in sources if entry and source.type in entry.source_types] or sources)
    return measure


def fill(project: Project, alternative: Situation, taken: list[PlanMeasure]) -> None:
    """Add what is lacking, and leave all that the planner has entered."""
    if not (analysis := Analysis.objects.filter(project=project).first()):
        analysis = Analysis.starting_points(project)
        analysis.save()
    effects = Effects.objects.get_or_create(analysis=analysis, situation=alternative)[0]
    stored = list(project.measures.all())
    chosen = []
    for row in taken:
        same = [measure for measure in stored if measure.catalogue_key == row.key]
        same += [measure for measure in stored if measure.name.casefold() == str(row).casefold()]
        if not same and len(stored) < MAX_MEASURES:
            stored.append(_add(project, row))
            same = stored[-1:]
        chosen += same[:1]
    effects.measures.add(*chosen)


def withdraw(project: Project, keys: Collection[str]) -> None:
    """Take measures out of the alternative. One whose costs were given stays in the MKBA's list."""
    measures = project.measures.filter(catalogue_key__in=keys)
    for effects in Effects.objects.filter(situation__holds_measures__project=project):
        effects.measures.remove(*measures)
    measures.filter(investment=None, effects=None).delete()
