from collections.abc import Iterable, Iterator, Sequence
from functools import partial

import shapely
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from shapely.geometry.base import BaseGeometry

from calculations.checks import InputError, gettext_noop
from calculations.curves import Curve
from calculations.spatial.exposure import require_feasible
from projects.accounts.models import User
from projects.common import formats
from projects.common.blocks import Block, Notice
from projects.common.descriptions import LabelledPairs, in_each_language, in_this_language
from projects.common.errors import in_words
from projects.common.quantities import DEGREES, METRES
from projects.common.references import Reference
from projects.common.verdicts import Caveat
from projects.dossiers import presence
from projects.dossiers.models import Project, Situation
from projects.jobs.models import Job
from projects.regions.vocabulary import ScenarioType
from projects.sources import results as source_results
from projects.sources.comparison import Comparison
from projects.sources.models import Source, curve_from
from projects.studies.accident import Accident
from projects.studies.lpg import caveats as lpg_caveats
from projects.studies.lpg.method import LpgSteps
from projects.studies.method import Method, StudyContext
from projects.studies.spatial import modelled, results
from projects.studies.spatial.form import EventsForm
from projects.studies.spatial.inputs import Event, Figures, Measurements, SpatialInput
from projects.studies.spatial.run_input import PERIOD_REFERENCES, RunInput, run_input_of
from projects.studies.spatial.worst_accidents import uncounted_accidents, worst_accidents
from projects.studies.upper_bound import UpperBound
from projects.surroundings import caveats as map_caveats
from projects.surroundings.population import People, overlapping
from projects.surroundings.project_map import ProjectMap
from projects.surroundings.zones import around


def _event_in_words(event: Event, is_route: bool) -> str:
    unit = gettext("per km per year") if is_route else gettext("per year")
    rows = (f"{METRES.write(at)}: {formats.exact(out)} / {formats.exact(within)}" for at, out, within in event.table)
    lethality = gettext("Lethality outdoors / indoors") + ": " + "; ".join(rows)
    lines = [event.name, f"{formats.exact(event.frequency)} {unit}", lethality]
    if event.sector_deg:
        rose = " ".join(map(formats.exact, event.directions or ()))
        lines.append(gettext("Sector") + f": {DEGREES.write(event.sector_deg)}" + (f"; {rose} %" if rose else ""))
    if event.day_percent is not None:
        lines.append(gettext("By day") + f": {formats.percent(event.day_percent)}")
    if event.x is not None:
        lines.append(f"RD {event.x:.10g} {event.y:.10g}")
    return "\n".join(lines)


def _require_feasible(run: RunInput) -> None:
    """Raise an InputError for what cannot be run, before any work is done."""
    accidents, population = run.accidents, run.source.project.population
    if not population.exists():
        raise InputError("", gettext_noop("There is no population on the map yet."))
    require_feasible(accidents, population.filter(overlapping(accidents.bounds(accidents.reach))).count())


def _names(run: RunInput, index: int) -> dict[str, str]:
    scenario, name = run.scenario_of(index), run.events[index].name
    if run.model and name != (label := str(ScenarioType(scenario).label)):
        name = f"{label} ({name[0].lower() + name[1:] if name[1].islower() else name})"
    return {"scenario": scenario, "name": name}


class Spatial(Method[SpatialInput]):
    key = "spatial"
    name = _("Calculation on the map")
    question = _(
        "What does the plan do to the group risk? You need the source's events, and the population on the map."
    )
    publication = (
        "Ale, Laheij, Uijt de Haag. Handrekenmethode voor het groepsrisico bij Externe Veiligheid, §7.1. "
        "RIVM 610066004, 1996."
    )
    appendix_text = _(
        "For each event, accident point, direction and period, the deaths are the persons on the map times the "
        "lethality at their distance, indoors and outdoors. These outcomes are summed into the FN curve; for a route, "
        "those of its worst kilometre. The room at a place is the most persons that can be added there before the "
        "limit is exceeded. The result is indicative."
    )
    input, form = SpatialInput, EventsForm
    position = 40
    origin, origin_label = "spatial", _("Computed on the map (indicative)")
    is_indicative = is_quick_to_measure = runs_as_job = True
    help_screens = {
        "spatial": "study_edit:spatial",
        "spatial#what-you-need": "events_import events_import_check",
        "spatial#reading-the-result": "study:spatial",
    }
    help_fields = {
        "EventsForm": {
            "events-*-frequency": "spatial#frequency",
            "events-*-table": "spatial#lethality-by-distance",
            "events-*-directions": "spatial#width-and-direction",
        }
    }

    def ready(self) -> None:
        from projects.jobs.runner import HANDLERS
        from projects.studies.spatial import live, runs
        from projects.surroundings.views.population import LIVE_RESULTS

        HANDLERS[runs.JOB] = runs.calculate
        LIVE_RESULTS.append(live.preview_object)

    def start_job(self, user: User, project: Project) -> Job | None:
        from projects.studies.spatial import runs

        return runs.start(user, project)

    def blank(self, context: StudyContext) -> SpatialInput:
        return self.own_input(context.source) or SpatialInput(from_lpg=LpgSteps().has_input(context.source))

    def own_input(self, source: Source) -> SpatialInput | None:
        return SpatialInput(from_model=True) if source.model_input else None

    def gives_only_a_bound(self, source: Source, data: SpatialInput) -> bool:
        return data.follows_source and modelled.is_upper_bound(source.model_input)

    def withholds_curves(self, source: Source, data: SpatialInput) -> bool:
        """A model's curves come unasked, so they give way where the planner goes on without a curve."""
        return self.gives_only_a_bound(source, data) or (data.follows_source and bool(source.no_curve_reason))

    def lost_with(self, source: Source, data: SpatialInput, alternative: Situation) -> Iterable[str]:
        if alternative.key in data.changes:
            yield gettext("What it changes about “%(source)s” is lost.") % {"source": source}

    def is_complete(self, context: StudyContext, data: SpatialInput) -> bool:
        return bool(data.from_lpg or data.from_model or data.events)

    def is_pending(self, data: SpatialInput) -> bool:
        return data.map is not None and None in data.map.curves.values()

    def measure(self, context: StudyContext, data: SpatialInput) -> Measurements:
        try:
            runs = [run_input_of(context, data, situation) for situation in context.situations]
            for run in {run.events_checksum: run for run in runs if run.events}.values():
                _require_feasible(run)
        except InputError as error:
            return Measurements(curves={}, problem=in_each_language(partial(in_words, error)))
        wanted = context.source.spatial_results.filter(checksum__in=[run.checksum for run in runs])
        stored = {row[0]: row[1:] for row in wanted.values_list("checksum", "points", "details__figures")}
        curves, figures = {}, dict[str, object]()
        for run in runs:
            points, run_figures = stored.get(run.checksum, (None, None)) if run.events else ([], None)
            curves[run.situation.key] = [] if points and run.is_upper_bound else points
            figures |= {run.situation.key: run_figures} if run_figures else {}
        return Measurements.model_validate({"curves": curves} | ({"figures": figures} if figures else {}))

    def _figures(self, data: SpatialInput, situation: Situation) -> Figures | None:
        return data.map.figures.get(situation.key) if data.map else None

    def upper_bound(self, context: StudyContext, data: SpatialInput, situation: Situation) -> UpperBound | None:
        if not (self.gives_only_a_bound(context.source, data) and (figures := self._figures(data, situation))):
            return None
        return results.upper_bound_of(
            run_input_of(context, data, situation), figures.ratio, figures.accidents[0].deaths
        )

    def accidents(self, context: StudyContext, data: SpatialInput, situation: Situation) -> list[Accident]:
        run = run_input_of(context, data, situation)
        if figures := self._figures(data, situation):
            worst = figures.accidents
        elif run.model:
            worst = uncounted_accidents(run)
        elif run.events and not data.problem and (stored := run.result()):  # Release 0.1.0 stored no accidents.
            within_reach = overlapping(run.accidents.bounds(run.accidents.reach))
            people = People.of(context.source.project.population.filter(within_reach))
            worst = worst_accidents(run, run.outcomes(stored).deaths, people.where(people.exist_in(situation)))
        else:
            return []
        return [accident.model_copy(update=_names(run, accident.event)) for accident in worst]

    def signed(self, context: StudyContext, data: SpatialInput) -> dict[str, list[float]] | None:
        """An upper bound leaves no curve to sign for, so its figures stand in."""
        bounds = {row.key: self.upper_bound(context, data, row) for row in (context.baseline, context.plan)}
        figures = {key: [bound.deaths, bound.critical_frequency or 0] for key, bound in bounds.items() if bound}
        return {key: [float(f"{value:.6g}") for value in values] for key, values in figures.items()} or None

    def describe_signed(self, signed: dict[str, list[float]]) -> LabelledPairs:
        text = gettext("%(deaths)s deaths in a rupture; the orientation value at %(frequency)s per km per year")
        return [
            (str(Situation.Kind(key).label), text % {"deaths": formats.fixed(n), "frequency": formats.scientific(f, 3)})
            for key, (n, f) in sorted(signed.items())
        ]

    def curves(self, context: StudyContext, data: SpatialInput, situations: Sequence[Situation]) -> list[Curve | None]:
        if self.gives_only_a_bound(context.source, data):
            return [None] * len(situations)
        stored = (data.map.curves.get(situation.key) if data.map else None for situation in situations)
        return [None if points is None else curve_from("steps", points) for points in stored]

    def before_supplying_curves(self, source: Source, data: SpatialInput) -> SpatialInput:
        return data.replace(qra=results.qra_baseline(source, data))

    def describe(self, context: StudyContext, data: SpatialInput) -> LabelledPairs:
        pairs = [(gettext("Take the events from the LPG steps"), gettext("Yes"))] if data.from_lpg else []
        if data.follows_source:
            pairs.append((gettext("Events"), gettext("From the source's model")))
            for situation in context.situations:
                changes = (
                    modelled.describe_changes(data.changes[situation.key]) if situation.key in data.changes else []
                )
                pairs += [(f"{situation}: {label}", text) for label, text in changes]
        if data.day_percent is not None:
            pairs.append((gettext("Share of the unloadings by day"), formats.percent(data.day_percent)))
        for number, event in enumerate(data.events, 1):
            exists = presence.in_words(event.presence, context.situations)
            described = _event_in_words(event, context.source.is_route)
            pairs.append((gettext("Event") + f" {number}", f"{described}\n{exists}"))
        return pairs

    def _comparison(self, context: StudyContext, data: SpatialInput) -> Comparison:
        return results.comparison_of(context, self.curves(context, data, context.situations))

    def finding(self, context: StudyContext, data: SpatialInput, focus: Situation) -> Notice:
        if bound := self.upper_bound(context, data, focus):
            return bound.finding(focus)
        comparison = self._comparison(context, data)
        if not (assessed := comparison.of(focus)):
            raise InputError("", gettext_noop("There is no current result."))
        return source_results.finding(comparison, assessed)

    def details(self, context: StudyContext, data: SpatialInput, focus: Situation, level: int) -> list[Block]:
        if self.gives_only_a_bound(context.source, data):
            return [results.notes(context, run_input_of(context, data, focus))]
        return results.result(context, data, self._comparison(context, data), run_input_of(context, data, focus), level)

    def caveats(self, context: StudyContext, data: SpatialInput, situation: Situation) -> Iterable[Caveat]:
        source, url = context.source, context.url("study", self.key)
        if problem := data.problem:
            yield Caveat("no_result", in_this_language(problem), is_gap=True)
            return
        curve = self.curves(context, data, [situation])[0]
        if not data.map or data.map.curves.get(situation.key) is None:
            text = gettext("The calculation on the map has no current result for “%(situation)s”.")
            yield Caveat("no_result", text % {"situation": situation}, gettext("Calculate"), url, is_gap=True)
        if data.from_lpg and (entered := LpgSteps().load(context)):
            yield from lpg_caveats.of_station(context, entered, situation)
        run = run_input_of(context, data, situation)
        if run.model:
            yield modelled.indicative(modelled.model_of(source))
            if (figures := self._figures(data, situation)) and figures.estimated:
                text = gettext(
                    "Of the expected deaths, %(share)s are among people who are not drawn as buildings, but spread "
                    "evenly from a density or a square of the CBS."
                )
                yield Caveat("estimated", text % {"share": results.percent(figures.estimated)})
        if not run.events and situation.kind != Situation.Kind.BASELINE:
            text = gettext("The source has no events in “%(situation)s”.") % {"situation": situation}
            claim = gettext("The source causes no accidents in that situation.")
            yield Caveat("no_events", text, gettext("Change the input"), url, is_gap=True, claim=claim)
        elif run.events and context.project_map:
            short = list(map_caveats.short_route(source))
            reach = run.model.fire_reach or None if run.model else run.accidents.reach
            yield from short or map_caveats.route_end(context.project_map, source, situation, reach)
            bound = self.upper_bound(context, data, situation)
            is_empty = not bound.deaths if bound else curve and not curve.points
            if is_empty and situation.kind != Situation.Kind.BASELINE:
                text = gettext("Nobody on the map stays within the reach of the source's accidents.")
                remedy = gettext("Check the place of the source"), context.url("source_place")
                yield Caveat("no_people", text, *remedy, is_gap=True, claim=gettext("Nobody stays there."))
        if results.differs_from_qra(self._comparison(context, data), data):
            text = gettext(
                "For the baseline, the calculation on the map differs from the QRA by more than a factor of 3."
            )
            yield Caveat("differs_from_qra", text)

    def reach(self, context: StudyContext, data: SpatialInput, situation: Situation) -> BaseGeometry | None:
        """Along a route, only the kilometres count that the plan can change."""
        if data.problem or not (run := run_input_of(context, data, situation)).events:
            return shapely.Polygon()
        accidents = run.accidents
        if (route := accidents.route) is None:
            circles = [around(shapely.Point(site.points[0]).wkb, site.reach) for site in accidents.sites]
            return shapely.union_all(circles)
        plan = context.project_map.plan(context.plan).convex_hull if context.project_map else shapely.Polygon()
        near = route.intersection(plan.buffer(accidents.reach + map_caveats.KILOMETRE))
        return around((route if near.is_empty else near).wkb, accidents.reach)

    def counted_area(self, context: StudyContext, data: SpatialInput, situation: Situation) -> BaseGeometry | None:
        return self.reach(context, data, situation)

    def population_advice(self, context: StudyContext, data: SpatialInput, situation: Situation) -> str:
        model = run_input_of(context, data, situation).model
        return modelled.population_advice(model) if model else ""

    def preview(self, context: StudyContext, data: SpatialInput) -> list[Block]:
        try:
            return results.events_preview(run_input_of(context, data, context.plan))
        except InputError as error:
            return [Notice(in_words(error), "warning")]

    def references(self, context: StudyContext, data: SpatialInput) -> list[Reference]:
        model = context.source.model_input
        assumed = modelled.assumptions(model) if model and data.follows_source else ()
        return [context.region.reference(key) for key in (*PERIOD_REFERENCES, *assumed)]


METHOD = Spatial()


def spatial_contexts(project: Project) -> Iterator[tuple[StudyContext, SpatialInput]]:
    """Yield the sources that can be calculated on the map, read afresh."""
    project = Project.objects.select_related("municipality__region", "surroundings").get(pk=project.pk)
    situations = list(project.situations.all())
    project_map = ProjectMap(project)
    for source in project.sources.filter(studies__method=Spatial.key).prefetch_related("studies"):
        context = StudyContext.of(source, situations, project_map)
        if (data := METHOD.load(context)) and data.map and not data.problem:
            yield context, data


def current_run_inputs(project: Project, with_bounds: bool = False) -> list[RunInput]:
    """An upper bound is calculated, but nothing may be built on it."""
    contexts = spatial_contexts(project)
    runs = (run_input_of(context, data, situation) for context, data in contexts for situation in context.situations)
    return [run for run in runs if run.events and (with_bounds or not run.is_upper_bound)]
