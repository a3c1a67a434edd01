"""This keeps a project's `Surroundings` in line with its objects, its areas and the region's key figures."""

from collections import defaultdict
from typing import Any

from django.db.models import Count, F, Q, QuerySet, Sum, Value
from django.db.models.functions import Coalesce, Round
from django.utils.translation import gettext as _

from projects.common import formats
from projects.common.descriptions import LabelledPairs, checksum
from projects.dossiers.models import Project, Situation
from projects.dossiers.presence import exists_in
from projects.regions.former_figures import with_implied
from projects.regions.models import Region
from projects.regions.references import KEY_FIGURES
from projects.surroundings import uses
from projects.surroundings.models import PopulationObject, Surroundings

Totals = tuple[int, float, float]  # It holds the objects, the persons by day and the persons at night.
# This is `uses.is_small_dwelling` for the database.
IS_SMALL = Q(use=uses.Use.DWELLING, dwellings=1, floor_area__gt=0, floor_area__lt=uses.SMALL_DWELLING_M2)


def key_figures(region: Region) -> uses.Figures:
    return {figure.key: figure.value for figure in region.references(KEY_FIGURES)}


def summary_of(project: Project) -> dict[str, Any]:
    stored = getattr(project, "surroundings", None)
    return stored.summary if stored else {}


def _thousandths(name: str) -> Sum:
    """Whole numbers add up to the same in any order."""
    return Sum(Round(F(name) * 1000), default=0)


def renew(project: Project) -> None:
    """Renew the summary, as is needed after any change of an object or an area."""
    groups = project.population.values("presence").order_by("presence")
    counts = {"count": Count("pk"), "unknown": Count("pk", filter=Q(day=None))}
    sums = {"mark": Sum("fingerprint"), "keys": Sum("pk")}
    population = [
        {name: value if name == "presence" else int(value) for name, value in group.items()}
        for group in groups.annotate(**counts, **sums, by_day=_thousandths("day"), at_night=_thousandths("night"))
    ]
    areas = defaultdict(list)
    for source, kind, shape in project.areas.exclude(source=None).values_list("source", "kind", "shape"):
        areas[str(source)].append(checksum([kind, bytes(shape).hex()]))
    stored = Surroundings.objects.get_or_create(project=project, defaults={"figures": key_figures(project.region)})[0]
    stored.summary = {"population": population, "areas": {key: checksum(sorted(areas[key]))[:12] for key in areas}}
    if project.downloads.exists():
        stored.summary["has_downloads"] = True
    stored.revision += 1
    stored.save()
    project.surroundings = stored


def _sums(summary: dict[str, Any], situation: Situation, *names: str) -> list[int]:
    groups = [group for group in summary.get("population", []) if exists_in(group["presence"].split(), situation)]
    return [sum(group[name] for group in groups) for name in names]


def totals(summary: dict[str, Any], situation: Situation) -> Totals:
    count, day, night = _sums(summary, situation, "count", "by_day", "at_night")
    return count, day / 1000, night / 1000


def identity(summary: dict[str, Any], situation: Situation) -> list[int]:
    """The identity changes with any change to the situation's objects but that of a name."""
    return _sums(summary, situation, "mark", "keys", "by_day", "at_night")


def signed_population(summary: dict[str, Any], situation: Situation) -> list[int]:
    """Give figures like those of `identity` that stay the same in a copy of the project."""
    return _sums(summary, situation, "mark", "by_day", "at_night")


def unknown_count(summary: dict[str, Any]) -> int:
    return sum(group["unknown"] for group in summary.get("population", []))


def signed(summary: dict[str, Any], source_id: int) -> dict[str, Any]:
    """Give what a signature covers of the map: the population of the baseline and the plan, and the source's areas."""
    covered: dict[str, Any] = {}
    signed_for = [Situation(kind=kind) for kind in (Situation.Kind.BASELINE, Situation.Kind.PLAN)]
    if any(marks := [_sums(summary, situation, "mark")[0] for situation in signed_for]):
        covered["mark"] = checksum(marks)[:12]
        covered |= {situation.key: list(totals(summary, situation)) for situation in signed_for}
    if areas := summary.get("areas", {}).get(str(source_id)):
        covered["areas"] = areas
    return covered


def describe_signed(covered: dict[str, Any]) -> LabelledPairs:
    pairs = [(_("Contours and areas on the map"), f"#{covered['areas']}")] if "areas" in covered else []
    if "mark" in covered:
        text = _("Objects: %(count)s. Persons: %(day)s by day, %(night)s at night.")
        for kind in (Situation.Kind.BASELINE, Situation.Kind.PLAN):
            count, day, night = map(formats.persons, covered[kind])
            shown = {"count": count, "day": day, "night": night}
            pairs.append((_("%(situation)s: population") % {"situation": kind.label}, text % shown))
        pairs.append((_("Places, uses and classes of the objects"), f"#{covered['mark']}"))
    return pairs


def _recount(objects: QuerySet[PopulationObject], use: str, figures: uses.Figures, is_small: bool = False) -> None:
    """Count the persons as `uses.count` does, but in the database. A new figure can make unknown persons known."""
    day: Any = Value(0.0)
    night: Any = Value(0.0)
    is_known = Q()
    for name in uses.AMOUNTS:
        if rate := uses.rate(use, name, figures, is_small):
            units: Any = Coalesce(name, 0.0) * (F("area_m2") / uses.M2_PER_HA if name == "density" else 1)
            day, night = day + units * rate[0], night + units * rate[1]
            is_known |= Q(**{f"{name}__isnull": False})
    objects.filter(is_known, use=use, is_given=False).update(day=day, night=night)


def recount_persons(project: Project) -> None:
    stored = Surroundings.objects.filter(project=project).select_related("project__municipality__region").first()
    if stored and with_implied(stored.figures) != (figures := key_figures(stored.project.region)):
        for use in uses.Use.values:
            _recount(project.population.all(), use, figures)
        _recount(project.population.filter(IS_SMALL), uses.Use.DWELLING, figures, is_small=True)
        Surroundings.objects.filter(pk=stored.pk).update(figures=figures)
        renew(project)
