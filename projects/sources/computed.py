"""Curves that grisk computes. They are stored like any other, and renewed in the transaction of each change."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from calculations.curves import Curve
from projects.dossiers.models import Project, Situation
from projects.sources.models import FnCurve, Source, sources_of


class Engine(NamedTuple):
    has_input: Callable[[Source], bool]
    curves: Callable[[Source, Sequence[Situation]], list[Curve | None]]  # None where there is no valid result now


# By origin. The apps that compute curves fill this.
ENGINES: dict[str, Engine] = {}


def _take(entry: FnCurve, curve: Curve | None) -> bool:
    """Returns whether that changed the entry."""
    before = entry.pending, entry.shape, entry.points
    entry.pending = curve is None
    entry.shape = curve.shape.value if curve else ""
    # Rounded, so that the last digit of another machine's sums does not void a signature.
    entry.points = [[float(f"{x:.11g}") for x in point] for point in curve.points] if curve else []
    return before != (entry.pending, entry.shape, entry.points)


def fill(entry: FnCurve) -> None:
    entry.pending = False
    if engine := ENGINES.get(entry.origin):
        _take(entry, engine.curves(entry.source, [entry.situation])[0])


def _entries_to_compute(source: Source, situations: list[Situation], origin: str) -> list[FnCurve]:
    """An alternative with no curve of its own is computed as the plan is."""
    entries = [entry for entry in source.curves.all() if entry.origin == origin]
    if any(entry.situation.kind == Situation.Kind.PLAN for entry in entries):
        bare = [each for each in situations if each.is_alternative and not source.entry_for(each)]
        entries += [FnCurve(source=source, situation=each, origin=origin) for each in bare]
    return entries


def update_curves(project: Project) -> None:
    if not FnCurve.objects.filter(source__project=project, origin__in=ENGINES).exists():
        return
    project = project.afresh()
    situations = list(project.situations.all())
    for source in sources_of(project):
        for origin, engine in ENGINES.items():
            if entries := _entries_to_compute(source, situations, origin):
                curves = engine.curves(source, [entry.situation for entry in entries])
                for entry, curve in zip(entries, curves, strict=True):
                    if _take(entry, curve) or not entry.pk:
                        entry.save()
