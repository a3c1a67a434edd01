"""What one measure would do to the plan's curve, by the method that made that curve. Nothing here is stored."""

from dataclasses import dataclass

import numpy as np
from django.core.cache.backends.locmem import LocMemCache
from django.utils.functional import cached_property
from django.utils.translation import gettext as _

from calculations import fn_curve
from calculations.checks import InputError
from calculations.curves import Curve
from calculations.geometry import Floats
from calculations.spatial.exposure import deaths_of
from calculations.spatial.outcomes import Outcomes
from projects.common import formats
from projects.common.descriptions import checksum
from projects.dossiers.models import Situation
from projects.measures import changes
from projects.measures.changes import Amounts
from projects.sources.models import Source
from projects.studies.bound import BoundStudy
from projects.studies.lpg import measuring
from projects.studies.lpg.calculation import calculate
from projects.studies.lpg.inputs import LpgInput
from projects.studies.models import SpatialResult
from projects.studies.source_results import SourceResult
from projects.studies.spatial.inputs import SpatialInput
from projects.studies.spatial.run_input import RunInput, run_input_of
from projects.surroundings.population import People

_TRIED = Situation(pk=0, kind=Situation.Kind.ALTERNATIVE)  # It is never saved, so it is like the plan.
_CACHE = LocMemCache("measure-effects", {"TIMEOUT": None, "OPTIONS": {"MAX_ENTRIES": 200}})


@dataclass(frozen=True)
class Effect:
    """The figures are ratios to the orientation value. Without a curve they are the deaths in the worst accident."""

    source: Source
    before: float
    after: float
    curve: Curve | None

    @property
    def is_noticeable(self) -> bool:
        write = formats.ratio if self.curve else formats.fixed
        return write(self.before) != write(self.after)

    def __str__(self) -> str:
        if self.curve is None:
            shown = {"before": formats.fixed(self.before), "after": formats.fixed(self.after)}
            if self.is_noticeable:
                return _("The worst accident goes from about %(before)s to %(after)s deaths.") % shown
            return _("The worst accident still takes about %(before)s lives.") % shown
        shown = {"before": formats.ratio(self.before), "after": formats.ratio(self.after)}
        if self.is_noticeable:
            return _("The group risk goes from %(before)s to %(after)s times the orientation value.") % shown
        return _("The group risk stays at %(after)s times the orientation value.") % shown


def _study_behind(result: SourceResult) -> BoundStudy | None:
    """A typed curve has none, and a result that a gap blocks must not show through a measure."""
    plan = result.context.plan
    if result.is_blocked(plan):
        return None
    origin = result.source.origin_for(plan)
    return result.bounding_study or next(
        (row for row in result.studies if origin and row.method.origin == origin), None
    )


class Effects:
    def __init__(self, results: list[SourceResult], people: People, moved_from: Source | None) -> None:
        self.results, self.people, self.moved_from = results, people, moved_from
        self._known: dict[str, list[Effect]] = {}

    @cached_property
    def _studies(self) -> list[BoundStudy]:
        return [study for result in self.results if (study := _study_behind(result))]

    @cached_property
    def _runs(self) -> dict[int, RunInput]:
        return {
            study.context.source.pk: run_input_of(study.context, study.data, study.context.plan)
            for study in self._studies
            if isinstance(study.data, SpatialInput)
        }

    @cached_property
    def _stored(self) -> dict[tuple[int, str], SpatialResult]:
        checksums = [run.checksum for run in self._runs.values()]
        rows = SpatialResult.objects.filter(source__in=self._runs, checksum__in=checksums).defer("contours")
        return {(row.source_id, row.checksum): row for row in rows}

    def _by_lpg_steps(self, study: BoundStudy, data: LpgInput, amounts: Amounts, changed: People) -> Effect | None:
        context, tried = study.context, changes.station_with(amounts, data, _TRIED.key)
        if data.map and data.from_map and changes.differ(self.people, changed):
            existing = [row for row in data.map.objects if "baseline" in row.presence]
            tried = tried.replace(map=data.map.replace(objects=existing + measuring.objects_near(context, changed)))
        if tried == data:
            return None
        before, after = calculate(context, data, context.plan).result, calculate(context, tried, _TRIED).result
        return Effect(context.source, before.max_ratio, after.max_ratio, after.curve)

    def _on_the_map(self, run: RunInput, changed: People) -> Effect | None:
        """Deaths are linear in the people, so only the plan's own are calculated again."""
        stored = self._stored.get((run.source.pk, run.checksum))
        if not stored or not changes.differ(self.people, changed):
            return None

        def deaths(people: People) -> Floats:
            key = checksum(
                [run.events_checksum, [bytes(shape).hex() for shape in people.shape], people.persons.tolist()]
            )
            if (known := _CACHE.get(key)) is None:
                _CACHE.set(key, known := deaths_of(run.accidents, people.shapes, people.persons))
            return np.asarray(known)

        before = run.outcomes(stored)
        remaining = np.maximum(before.deaths - deaths(self.people) + deaths(changed), 0).round(9)
        after = Outcomes(run.source.kind, run.accidents, remaining, deadliest_tie=True)
        if run.is_upper_bound:
            return Effect(run.source, float(before.deaths.max()), float(after.deaths.max()), None)
        ratios = (fn_curve.assess(run.source.kind, outcomes.short_curve).max_ratio for outcomes in (before, after))
        return Effect(run.source, next(ratios), next(ratios), after.short_curve)

    def _of_study(self, study: BoundStudy, amounts: Amounts, changed: People) -> Effect | None:
        try:
            if isinstance(study.data, LpgInput):
                return self._by_lpg_steps(study, study.data, amounts, changed)
            run = self._runs.get(study.context.source.pk)
            return self._on_the_map(run, changed) if run else None
        except InputError:
            return None

    def of(self, amounts: Amounts) -> list[Effect]:
        """Give the effect on each source for which it can be computed."""
        if (key := checksum(dict(amounts))) not in self._known:
            changed = changes.people_with(amounts, self.people, self.moved_from)
            effects = (self._of_study(study, amounts, changed) for study in self._studies)
            self._known[key] = [effect for effect in effects if effect]
        return self._known[key]
