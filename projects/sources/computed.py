"""Curves that grisk computes. They are stored like any other, and renewed in the transaction of each change."""

from calculations.curves import Curve
from projects.dossiers.models import Project, Situation
from projects.sources.models import ENGINES, FnCurve, Source, sources_of


def _set_curve(entry: FnCurve, curve: Curve | None) -> bool:
    """Put the curve into the entry, and say whether that changed the entry."""
    before = entry.pending, entry.shape, entry.points
    entry.pending = curve is None
    entry.shape = curve.shape.value if curve else ""
    # The points are rounded, so that the last digit of another machine's sums does not void a signature.
    entry.points = [[float(f"{value:.11g}") for value in point] for point in curve.points] if curve else []
    return before != (entry.pending, entry.shape, entry.points)


def fill(entry: FnCurve) -> None:
    entry.pending = False
    if engine := ENGINES.get(entry.origin):
        _set_curve(entry, engine.curves(entry.source, [entry.situation])[0])


def _entries_to_compute(source: Source, situations: list[Situation], origin: str) -> list[FnCurve]:
    """An alternative with no curve of its own is computed as the plan is."""
    entries = [entry for entry in source.curves.all() if entry.origin == origin]
    if any(entry.situation.kind == Situation.Kind.PLAN for entry in entries):
        bare = [situation for situation in situations if situation.is_alternative and not source.entry_for(situation)]
        entries += [FnCurve(source=source, situation=situation, origin=origin) for situation in bare]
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
                    if _set_curve(entry, curve) or not entry.pk:
                        entry.save()
