from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from typing import Any

import shapely
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from shapely.geometry.base import BaseGeometry

from calculations.checks import InputError, gettext_noop
from calculations.curves import Curve
from calculations.spatial.exposure import require_feasible
from projects.common import formats
from projects.common.blocks import Block, Notice
from projects.common.descriptions import LabelledPairs, in_each_language, in_this_language
from projects.common.errors import in_words
from projects.common.quantities import DEGREES, METRES
from projects.common.references import Reference
from projects.common.rows import Document
from projects.common.verdicts import Caveat
from projects.dossiers import presence
from projects.dossiers.models import Project, Situation
from projects.sources import results as source_results
from projects.sources.comparison import Comparison
from projects.sources.models import FnCurve, Source, curve_from
from projects.studies.lpg import caveats as lpg_caveats
from projects.studies.lpg.method import LpgSteps
from projects.studies.method import Method, StudyContext
from projects.studies.spatial import results, scene
from projects.studies.spatial.form import EventsForm
from projects.studies.spatial.scene import Scene, scene_of
from projects.surroundings import caveats as map_caveats
from projects.surroundings.population import overlapping
from projects.surroundings.project_map import ProjectMap
from projects.surroundings.zones import around


def _event_in_words(row: Document, is_route: bool) -> str:
    unit = gettext("per km per year") if is_route else gettext("per year")
    table = "; ".join(
        f"{METRES.write(at)}: {formats.exact(out)} / {formats.exact(within)}" for at, out, within in row["table"]
    )
    lines = [
        row["name"],
        f"{formats.exact(row['frequency'])} {unit}",
        gettext("Lethality outdoors / indoors") + f": {table}",
    ]
    if row["sector_deg"]:
        rose = " ".join(map(formats.exact, row["directions"] or ()))
        lines.append(gettext("Sector") + f": {DEGREES.write(row['sector_deg'])}" + (f"; {rose} %" if rose else ""))
    if row["day_percent"] is not None:
        lines.append(gettext("By day") + f": {formats.percent(row['day_percent'])}")
    if row["x"] is not None:
        lines.append(f"RD {row['x']:.10g} {row['y']:.10g}")
    return "\n".join(lines)


def _ready(found: Scene) -> Scene:
    """Raises InputError for what cannot be run, before any work is done."""
    accidents, population = found.accidents, found.source.project.population
    if not population.exists():
        raise InputError("", gettext_noop("There is no population on the map yet."))
    require_feasible(accidents, population.filter(overlapping(accidents.bounds(accidents.reach))).count())
    return found


class Spatial(Method):
    key = "spatial"
    name = _("Calculation on the map")
    question = _(
        "What does the plan do to the group risk? You need the source's events, and the population on the map."
    )
    publication = (
        "Ale, Laheij, Uijt de Haag. Handrekenmethode voor het groepsrisico bij Externe Veiligheid, §7.1. "
        "RIVM 610066004, 1996."
    )
    form = EventsForm
    origin = FnCurve.Origin.SPATIAL
    is_quick_to_measure = runs_as_job = True

    def blank(self, context: StudyContext) -> Document:
        return {"from_lpg": LpgSteps().has_input(context.source), "day_percent": None, "events": [], "qra": None}

    def is_complete(self, context: StudyContext, data: Document) -> bool:
        return bool(data["from_lpg"] or data["events"])

    def measure(self, context: StudyContext, data: Document) -> Any:
        """The points of each situation's curve; None while there is no current result."""
        curves: Document = {}
        try:
            scenes = [scene_of(context, data, each) for each in context.situations]
            for each in {each.events_checksum: each for each in scenes if each.rows}.values():
                _ready(each)
        except InputError as error:
            return {"curves": curves, "problem": in_each_language(partial(in_words, error))}
        wanted = context.source.spatial_results.filter(checksum__in=[each.checksum for each in scenes])
        stored = dict(wanted.values_list("checksum", "points"))
        return {"curves": {each.situation.key: stored.get(each.checksum) if each.rows else [] for each in scenes}}

    def curves(self, context: StudyContext, data: Document, situations: Sequence[Situation]) -> list[Curve | None]:
        found = ((data["map"] or {"curves": {}})["curves"].get(each.key) for each in situations)
        return [None if points is None else curve_from("steps", points) for points in found]

    def before_supplying_curves(self, source: Source, data: Document) -> Document:
        return data | {"qra": results.qra_baseline(source, data)}

    def describe(self, context: StudyContext, data: Document) -> LabelledPairs:
        pairs = [(gettext("Take the events from the LPG steps"), gettext("Yes"))] if data["from_lpg"] else []
        if data["day_percent"] is not None:
            pairs.append((gettext("Share of the unloadings by day"), formats.percent(data["day_percent"])))
        for number, row in enumerate(data["events"], 1):
            lines = [
                _event_in_words(row, context.source.is_route),
                presence.in_words(row["presence"], context.situations),
            ]
            pairs.append((gettext("Event") + f" {number}", "\n".join(lines)))
        return pairs

    def _comparison(self, context: StudyContext, data: Document) -> Comparison:
        return results.comparison_of(context, self.curves(context, data, context.situations))

    def finding(self, context: StudyContext, data: Document, focus: Situation) -> Notice:
        comparison = self._comparison(context, data)
        if not (own := comparison.of(focus)):
            raise InputError("", gettext_noop("There is no current result."))
        return source_results.finding(comparison, own)

    def details(self, context: StudyContext, data: Document, focus: Situation, level: int) -> list[Block]:
        return results.result(context, data, self._comparison(context, data), scene_of(context, data, focus), level)

    def caveats(self, context: StudyContext, data: Document, situation: Situation) -> Iterable[Caveat]:
        source, url = context.source, context.url("study", self.key)
        if problem := (data["map"] or {}).get("problem"):
            yield Caveat("no_result", in_this_language(problem), is_gap=True)
            return
        if (curve := self.curves(context, data, [situation])[0]) is None:
            text = gettext("The calculation on the map has no current result for “%(situation)s”.")
            yield Caveat("no_result", text % {"situation": situation}, gettext("Calculate"), url, is_gap=True)
        if data["from_lpg"] and (entered := LpgSteps().load(context)):
            yield from lpg_caveats.of_station(context, entered, situation)
        own = scene_of(context, data, situation)
        if not own.rows and situation.kind != Situation.Kind.BASELINE:
            text = gettext("The source has no events in “%(situation)s”.") % {"situation": situation}
            claim = gettext("The source causes no accidents in that situation.")
            yield Caveat("no_events", text, gettext("Change the input"), url, is_gap=True, claim=claim)
        elif own.rows and context.project_map:
            short = list(map_caveats.short_route(source))
            yield from short or map_caveats.route_end(context.project_map, source, situation, own.accidents.reach)
            if curve and not curve.points and situation.kind != Situation.Kind.BASELINE:
                text = gettext("Nobody on the map stays within the reach of the source's accidents.")
                remedy = gettext("Check the place of the source"), context.url("source_place")
                yield Caveat("no_people", text, *remedy, is_gap=True, claim=gettext("Nobody stays there."))
        if results.differs_from_qra(self._comparison(context, data), data):
            text = gettext(
                "For the baseline, the calculation on the map differs from the QRA by more than a factor of 3."
            )
            yield Caveat("differs_from_qra", text)

    def reach(self, context: StudyContext, data: Document, situation: Situation) -> BaseGeometry | None:
        """Along a route, only the kilometres count that the plan can change."""
        own = scene_of(context, data, situation)
        if "problem" in (data["map"] or {}) or not own.rows:
            return shapely.Polygon()
        accidents = own.accidents
        if (route := accidents.route) is None:
            return shapely.union_all([around(shapely.Point(x.points[0]).wkb, x.reach) for x in accidents.sites])
        plan = context.project_map.plan(context.plan).convex_hull if context.project_map else shapely.Polygon()
        near = route.intersection(plan.buffer(accidents.reach + map_caveats.KILOMETRE))
        return around((route if near.is_empty else near).wkb, accidents.reach)

    def counted_area(self, context: StudyContext, data: Document, situation: Situation) -> BaseGeometry | None:
        return self.reach(context, data, situation)

    def preview(self, context: StudyContext, data: Document) -> list[Block]:
        try:
            return results.events_preview(scene_of(context, data, context.plan))
        except InputError as error:
            return [Notice(in_words(error), "warning")]

    def references(self, context: StudyContext, data: Document) -> list[Reference]:
        return [context.region.reference(key) for key in scene.PERIOD_REFERENCES]


def spatial_contexts(project: Project) -> Iterator[tuple[StudyContext, Document]]:
    """The sources that can be calculated on the map, read afresh."""
    project = Project.objects.select_related("municipality__region", "surroundings").get(pk=project.pk)
    situations = list(project.situations.all())
    project_map = ProjectMap(project)
    for source in project.sources.filter(studies__method=Spatial.key).prefetch_related("studies"):
        context = StudyContext.of(source, situations, project_map)
        if (data := Spatial().load(context)) and data["map"] and "problem" not in data["map"]:
            yield context, data


def current_scenes(project: Project) -> list[Scene]:
    scenes = (
        scene_of(context, data, each) for context, data in spatial_contexts(project) for each in context.situations
    )
    return [each for each in scenes if each.rows]
