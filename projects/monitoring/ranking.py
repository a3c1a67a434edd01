"""The sources that a user may see, from the highest group risk down."""

from typing import Any

from django.db.models import Exists, OuterRef, QuerySet

from projects.accounts.models import User
from projects.dossiers.access import Scope
from projects.dossiers.models import Project
from projects.monitoring.models import Level
from projects.reports.models import Justification
from projects.sources.comparison import compare
from projects.sources.models import Source, sources_of


def renew(project: Project, **kwargs: Any) -> None:
    """The situation that counts is the one chosen in the justification, or else the plan."""
    baseline, plan, *alternatives = project.situations.all()
    chosen_id = Justification.objects.filter(project=project).values_list("chosen", flat=True).first()
    chosen = next((each for each in (baseline, *alternatives) if each.pk == chosen_id), plan)
    levels = []
    for source in sources_of(project):
        figures = {each.situation: each.figures for each in compare(source, {baseline, chosen}).curves}
        if now := figures.get(chosen):
            before = figures.get(baseline)
            levels.append(
                Level(
                    source=source,
                    situation=chosen,
                    indicator=now.indicator,
                    ratio=now.max_ratio,
                    baseline_indicator=before.indicator if before else None,
                    baseline_ratio=before.max_ratio if before else None,
                    is_indicative=source.is_indicative,
                )
            )
    Level.objects.filter(source__project=project).delete()
    Level.objects.bulk_create(levels)


def visible_sources(user: User) -> QuerySet[Source]:
    return Source.objects.filter(project__in=Scope(user).visible())


def ranked(user: User, by: str, source_type: str = "") -> QuerySet[Level]:
    scope = Scope(user)
    # An adviser can see thousands, so the database goes down the index. A planner's few are looked up and sorted.
    if scope.advises_in:
        levels = Level.objects.filter(Exists(scope.visible().filter(pk=OuterRef("source__project"))))
    else:
        levels = Level.objects.filter(source__project__in=scope.visible())
    if source_type:
        levels = levels.filter(source__type=source_type)
    levels = levels.select_related("source__project__municipality", "situation").defer("source__shape")
    return levels.order_by(f"-{by}", "-pk")
