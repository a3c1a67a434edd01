"""What goes or changes when a source, an alternative or a project is deleted, in words.

The rows are found by following the database's own relations. Each model that they reach needs an entry in `NAMED`,
and a test fails while one is missing.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from django.db import models
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext
from django_stubs_ext import StrOrPromise

from projects.common import formats
from projects.common.descriptions import LabelledPairs
from projects.dossiers.models import Project, Situation
from projects.dossiers.presence import exists_in

Rows = models.QuerySet[Any]
# This turns rows of one model, of which there is at least one, into whole sentences.
Describer = Callable[[Rows], Iterable[str]]

MAX_NAMES = 10
# A higher app that names an alternative by its key adds a function here, which says what is lost with it.
LOST_WITH_ALTERNATIVE: list[Callable[[Situation], Iterable[str]]] = []


def quoted_names(things: Iterable[object]) -> dict[str, str]:
    names = [f"“{name}”" for name in dict.fromkeys(map(str, things))]
    return {"names": ", ".join(names[:MAX_NAMES] + ["…"] * (len(names) > MAX_NAMES))}


def _not_mentioned(rows: Rows) -> list[str]:
    """Say nothing of what is worked out again by itself, or is part of something that is named."""
    return []


def _curves_of_source(rows: Rows) -> Iterator[str]:
    situations = (curve.situation for curve in rows.select_related("situation").order_by("situation"))
    yield _("Its FN curves are deleted, in: %(names)s.") % quoted_names(situations)


def _studies(rows: Rows) -> Iterator[str]:
    count = rows.count()
    yield ngettext(
        "All that was entered for %(count)s method is deleted.",
        "All that was entered for %(count)s methods is deleted.",
        count,
    ) % {"count": count}


def _areas(rows: Rows) -> Iterator[str]:
    areas = rows.select_related("source").defer("shape")
    yield _("Its contours and areas on the map are deleted: %(names)s.") % quoted_names(areas)


def _naming(text: StrOrPromise, field: str, order: str) -> Describer:
    """Fill in the sentence with this field of each row."""
    return lambda rows: [text % quoted_names(rows.order_by(order).values_list(field, flat=True))]


_CURVES = gettext_lazy("Its FN curves are deleted, for: %(names)s.")
_PROPOSALS = gettext_lazy("The scores that were proposed for %(names)s are deleted.")
_SIGNATURES = gettext_lazy("The signature of %(names)s is deleted. The report keeps the last advice and its scores.")
_UNSERVED = gettext_lazy("These measures stay, with their costs, but no longer serve this source: %(names)s.")
_UNCHOSEN = gettext_lazy("Its choice of measures is deleted. The measures themselves stay: %(names)s.")


# The keys are what is deleted, and then a model that is reached from it. The sentences come in this order.
NAMED: dict[str, dict[str, Describer]] = {
    "sources.Source": {
        "sources.FnCurve": _curves_of_source,
        "sources.Statement": lambda rows: [_("Your statements on what is missing are deleted.")],
        "studies.Study": _studies,
        "studies.SpatialResult": lambda rows: [_("The results of its calculation on the map are deleted.")],
        "surroundings.Area": _areas,
        "surroundings.IncompleteDownload_sources": _not_mentioned,
        "advice.Review": lambda rows: [_("Its governing scenarios and the request for advice are deleted.")],
        "advice.Scores": lambda rows: [_("The fire service's scores and their reasons are deleted.")],
        "transfer.UncheckedScores": _not_mentioned,
        "advice.Signature": _naming(_SIGNATURES, "name", "-pk"),
        "advice.ProposedScores": _naming(_PROPOSALS, "situation__name", "pk"),
        "mkba.Measure_sources": _naming(_UNSERVED, "measure__name", "measure"),
        "monitoring.Level": lambda rows: [_("It no longer shows in the monitoring.")],
    },
    "dossiers.Situation": {
        "reports.Justification": lambda rows: [
            _("It is the situation chosen in the report. You will have to choose another, and reread your reasoning.")
        ],
        "sources.FnCurve": _naming(_CURVES, "source__name", "source"),
        "advice.ProposedScores": _naming(_PROPOSALS, "review__source__name", "pk"),
        "mkba.Effects": lambda rows: [_("Its effects in the MKBA and their reasons are deleted.")],
        "mkba.Effects_measures": _naming(_UNCHOSEN, "measure__name", "measure"),
        "measures.MeasuresAlternative": _not_mentioned,
        "monitoring.Level": _not_mentioned,
    },
}


def reached(model: type[models.Model], path: str = "pk") -> Iterator[tuple[Any, str]]:
    """Yield each model whose rows go or change with a row of `model`, and the lookup from it to that row."""
    for relation in model._meta.get_fields(include_hidden=True):
        if isinstance(relation, models.ManyToOneRel):  # This includes one-to-one, and a many-to-many's table.
            lookup = f"{relation.field.name}__{path}"
            yield relation.related_model, lookup
            if relation.on_delete is models.CASCADE:
                yield from reached(relation.related_model, lookup)  # type: ignore[arg-type]


def _by_relation(instance: Any) -> Iterator[str]:
    conditions: dict[Any, models.Q] = {}
    for model, lookup in reached(type(instance)):
        conditions[model] = conditions.get(model, models.Q()) | models.Q(**{lookup: instance.pk})
    named = NAMED[instance._meta.label]
    for model in sorted(conditions, key=lambda model: list(named).index(model._meta.label)):
        if (rows := model._base_manager.filter(conditions[model])).exists():
            yield from named[model._meta.label](rows)


def is_only_in(presence: list[str], situation: Situation, situations: Iterable[Situation]) -> bool:
    return [other for other in situations if exists_in(presence, other)] == [situation]


def _by_key(situation: Situation) -> Iterator[str]:
    """Objects and the methods' input name an alternative by its key, which the database does not follow."""
    project: Any = situation.project
    situations = list(project.situations.all())
    presences = project.population.values_list("presence", flat=True).distinct()
    only_here = [presence for presence in presences if is_only_in(presence.split(), situation, situations)]
    objects = project.population.filter(presence__in=only_here)
    if count := objects.count():
        yield ngettext(
            "%(count)s object exists only in this alternative, and will count nowhere: %(names)s.",
            "%(count)s objects exist only in this alternative, and will count nowhere: %(names)s.",
            count,
        ) % {"count": formats.fixed(count), **quoted_names(objects.only("project", "name", "use").order_by("pk"))}
    for describe in LOST_WITH_ALTERNATIVE:
        yield from describe(situation)


def _is_on_room_map(instance: Any) -> bool:
    room_map = getattr(instance.project, "room_map", None)
    if room_map is None:
        return False
    if isinstance(instance, Situation):
        return room_map.options["situation"] == instance.key
    return room_map.options["source"] in (None, instance.pk) and instance.spatial_results.exists()


def consequences(instance: models.Model) -> list[str]:
    """Give a sentence for each thing that goes or changes with a Source or a Situation."""
    lines = list(_by_relation(instance))
    if isinstance(instance, Situation):
        lines += _by_key(instance)
    if _is_on_room_map(instance):
        lines.append(_("The map of the room to build has to be made again."))
    return lines


def signed_advice(project: Project) -> LabelledPairs:
    """Say who signed for which source, and when. The history also knows the sources that were deleted."""
    events = project.history.filter(words__en__title__startswith="Advice signed: ", user__isnull=False)
    by_title: dict[str, list[str]] = {}
    for event in events.select_related("user").order_by("pk"):
        signer = f"{event.user.name_and_address}, {formats.date_time(event.time)}"
        by_title.setdefault(event.title, []).append(signer)
    return [(title, "\n".join(signers)) for title, signers in by_title.items()]
