"""The sources that a user may see, from the highest group risk down."""

from collections.abc import Iterable

from django.db import transaction
from django.db.models import Exists, OuterRef, Q, QuerySet

from projects.accounts.models import User
from projects.common.descriptions import in_each_language
from projects.dossiers.access import Scope, lock
from projects.dossiers.models import Project, Renewal, Situation
from projects.monitoring.models import Level
from projects.monitoring.use_of_values import update_used_values
from projects.reports.project_data import ProjectData
from projects.sources.models import Source
from projects.studies.source_results import SourceResult


def _level(result: SourceResult, chosen: Situation) -> Level | None:
    assessed, baseline = result.comparison.of(chosen), result.comparison.baseline
    # A risk analysis gives the level of its own situation, also while the curve of another is missing.
    if not assessed or any(gap.is_blocking and gap.kind != "no_result" for gap in result.input_caveats(chosen)):
        return None
    return Level(
        source=result.source,
        situation=chosen,
        indicator=assessed.figures.indicator,
        ratio=assessed.figures.max_ratio,
        baseline_indicator=baseline.figures.indicator if baseline else None,
        baseline_ratio=baseline.figures.max_ratio if baseline else None,
        is_indicative=result.source.is_indicative,
        caveats=in_each_language(lambda: result.verdict(chosen).caveat_lines),
    )


def update_levels(project: Project) -> None:
    """The situation that counts is the one chosen in the justification, or else the one that is decided.

    The use of the reference values is renewed with the levels, because it needs the same results.
    """
    data = ProjectData(project)
    chosen = data.justification.chosen or project.decided()
    levels = [level for result in data.results if (level := _level(result, chosen))]
    Level.objects.filter(source__project=project).delete()
    Level.objects.bulk_create(levels)
    update_used_values(data)


def renew_unchecked(levels: Iterable[Level]) -> bool:
    """Give the levels that release 0.1.0 stored their caveats, and return whether there were any such levels."""
    project_ids = {level.source.project_id for level in levels if level.caveats is None}
    for project in Project.objects.filter(pk__in=project_ids) if project_ids else ():
        with transaction.atomic():
            lock(project.pk)
            update_levels(project.for_reading())
    return bool(project_ids)


def _is_renewing(project: str) -> Exists:
    return Exists(Renewal.objects.filter(project=OuterRef(project)))


def _visible(user: User, project: str) -> Q:
    """An adviser can see thousands, so the database goes down an index. A planner's few are looked up and sorted."""
    scope = Scope(user)
    if scope.advises_in:
        return Q(Exists(scope.visible().filter(pk=OuterRef(project))))
    return Q(**{f"{project}__in": scope.visible()})


def unranked(user: User, source_type: str = "") -> QuerySet[Source]:
    without_verdict = Q(~Exists(Level.objects.filter(source=OuterRef("pk"))))
    if Renewal.objects.exists():  # Mostly none is marked, which saves a second look at every source.
        without_verdict |= Q(is_renewing=True)
    sources = Source.objects.annotate(is_renewing=_is_renewing("project")).filter(without_verdict)
    sources = sources.filter(_visible(user, "project")).select_related("project__municipality").defer("shape")
    return (sources.filter(type=source_type) if source_type else sources).order_by("-pk")


def visible_sources(user: User) -> QuerySet[Source]:
    return Source.objects.filter(project__in=Scope(user).visible())


def ranked(user: User, by: str, source_type: str = "") -> QuerySet[Level]:
    levels = Level.objects.filter(_visible(user, "source__project"), ~_is_renewing("source__project"))
    if source_type:
        levels = levels.filter(source__type=source_type)
    levels = levels.select_related("source__project__municipality", "situation").defer("source__shape")
    return levels.order_by(f"-{by}", "-pk")
