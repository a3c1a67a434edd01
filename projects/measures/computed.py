"""The measures that grisk can compute for one project: the amounts that it proposes, and those amounts in words."""

import math
from collections import defaultdict

import shapely
from django.utils.functional import cached_property
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from projects.common import formats
from projects.common.quantities import AREA, M3_PER_YEAR, METRES
from projects.dossiers.models import Project
from projects.law.distances import LPG_CLASSES
from projects.measures import changes
from projects.measures.changes import DAY, DENSITY, DISTANCE, NIGHT, PRESENCE, THROUGHPUT, UNLOADING
from projects.measures.effects import Effect, Effects
from projects.sources.models import Source
from projects.studies.lpg.inputs import LpgInput
from projects.studies.source_results import SourceResult
from projects.surroundings.population import IS_NEW, People
from projects.surroundings.project_map import ProjectMap
from projects.surroundings.uses import Use

_STEPS_M = (25, 50, 100)
_WORTH_MOVING = 0.9  # The shortest step that leaves at most this share of the risk is proposed.
_PROPOSED_PERCENT = 75


def quoted(source: Source) -> str:
    return f"“{source}”"


def _count_in_words(name: str, use: str, count: int) -> str:
    shown = {"count": formats.fixed(count), "area": AREA.write(count), "use": Use(use).label.lower()}
    texts = {
        "dwellings": ngettext("%(count)s dwelling", "%(count)s dwellings", count),
        "pupils": _("room for %(count)s children or pupils"),
        "floor_area": _("%(area)s of floor area (%(use)s)"),
        "persons": _("room for %(count)s persons at a time (%(use)s)"),
    }
    return texts[name] % shown


class Computed:
    def __init__(self, project: Project, results: list[SourceResult]) -> None:
        self.project, self.results = project, results
        self.project_map = results[0].project_map if results else ProjectMap(project)

    @cached_property
    def people(self) -> People:
        return changes.planned(self.project_map.new_objects)

    @cached_property
    def moved_from(self) -> Source | None:
        return changes.nearest_source((result.source for result in self.results), self.people)

    @cached_property
    def stations(self) -> dict[Source, LpgInput]:
        studies = (study for result in self.results for study in result.studies)
        return {study.context.source: study.data for study in studies if isinstance(study.data, LpgInput)}

    @cached_property
    def keys(self) -> list[str]:
        """List the measures that have something to change in this project."""
        applies = {
            DISTANCE: self.moved_from is not None,
            DENSITY: self.people.persons.any(),
            THROUGHPUT: self.highest_throughput > 1,
            UNLOADING: any(map(changes.has_day_and_night, self.stations.values())),
            PRESENCE: changes.can_close_at_night(self.people).any(),
        }
        return [key for key in applies if applies[key]]

    @property
    def highest_throughput(self) -> float:
        return max(map(changes.plan_throughput, self.stations.values()), default=0)

    @cached_property
    def _effects(self) -> Effects:
        return Effects(self.results, self.people, self.moved_from)

    def effects(self, key: str, amount: float) -> list[Effect]:
        return self._effects.of({key: amount})

    def _share_left(self, key: str, amount: float) -> float:
        return min((row.after / row.before for row in self.effects(key, amount) if row.before), default=1)

    def proposed(self, key: str) -> float:
        if key == DISTANCE:
            return next((step for step in _STEPS_M if self._share_left(key, step) <= _WORTH_MOVING), _STEPS_M[0])
        if key == THROUGHPUT:
            lower = [limit for limit in LPG_CLASSES.values() if 0 < limit < self.highest_throughput]
            return max(lower, default=math.ceil(self.highest_throughput / 2))
        if key == UNLOADING:
            return min((DAY, NIGHT), key=lambda period: self._share_left(key, period))
        return _PROPOSED_PERCENT if key == DENSITY else DAY

    def _moved(self, metres: float) -> People:
        return changes.people_with({DISTANCE: metres}, self.people, self.moved_from)

    def leaves_plan_area(self, metres: float) -> bool:
        if not self.project_map.plan_areas:
            return False
        area = shapely.union_all(self.project_map.plan_areas).buffer(0.1)
        return not shapely.covers(area, self._moved(metres).shapes).all()

    @cached_property
    def _planned_totals(self) -> dict[tuple[str, str], float]:
        """Sum the plan in the units in which it was entered, since a rule must be one that can be checked."""
        totals: dict[tuple[str, str], float] = defaultdict(float)
        for item in self.project.population.filter(IS_NEW, presence__contains="plan").order_by("pk").defer("shape"):
            if item.is_given or item.residents or item.density:
                totals["persons", item.use] += max(item.day or 0, item.night or 0)
                continue
            totals["dwellings", Use.DWELLING] += item.dwellings or 0
            totals["pupils", Use.SCHOOL] += item.pupils or 0
            totals["floor_area", item.use] += 0 if item.use == Use.DWELLING else item.floor_area or 0
        return {unit: total for unit, total in totals.items() if total}

    def in_rule(self, key: str, amount: float) -> str:
        """Give the amount as the draft rule names it."""
        if key == DISTANCE:
            assert self.moved_from
            return METRES.write(changes.distance_between(self.moved_from, self._moved(amount)))
        if key == DENSITY:
            totals = self._planned_totals.items()
            return "; ".join(_count_in_words(*unit, math.floor(total * amount / 100 + 1e-9)) for unit, total in totals)
        if key == THROUGHPUT:
            return M3_PER_YEAR.write(amount)
        # The calculation only knows that the day is 44% of the time.
        hours = _("between 08:00 and 18:30") if amount == DAY else _("between 18:30 and 08:00")
        return _("%(hours)s [check these hours]") % {"hours": hours}

    def sources_in_rule(self, key: str) -> list[str]:
        if key == DISTANCE and (source := self.moved_from):
            place = _("the middle of %(source)s") if source.is_route else _("the centre of %(source)s")
            place = _("the fill point of %(source)s") if source.source_type.has_lpg_fill_point else place
            return [place % {"source": quoted(source)}]
        return [quoted(source) for source in self.stations] if key in changes.OF_STATION else []


def amount_in_words(key: str, amount: float) -> str:
    if key in changes.QUANTITIES:
        texts = {
            DISTANCE: _("%(amount)s further away"),
            DENSITY: _("%(amount)s of the plan"),
            THROUGHPUT: _("at most %(amount)s"),
        }
        return texts[key] % {"amount": changes.QUANTITIES[key].write(amount)}
    return _("only by day") if amount == DAY else _("only at night")
