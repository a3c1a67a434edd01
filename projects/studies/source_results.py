"""The group risk of each source with its caveats. Every page, file and API answer takes its verdict from here."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from django.utils.functional import cached_property
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from projects.common.blocks import Block, Notice
from projects.common.verdicts import Caveat, Verdict, distinct
from projects.common.wording import joined
from projects.dossiers.models import Project, Situation
from projects.sources import computed, results
from projects.sources.comparison import Comparison, compare
from projects.sources.models import Source, sources_of
from projects.studies.bound import BoundStudy, bound_studies, left_out_note, with_statements, zone_caveats
from projects.studies.method import StudyContext
from projects.surroundings import caveats as map_caveats
from projects.surroundings import screening_results
from projects.surroundings.project_map import ProjectMap


@dataclass(frozen=True)
class SourceResult:
    source: Source
    situations: list[Situation]
    decided: Situation
    project_map: ProjectMap
    _input_caveats: dict[tuple[str, str], list[Caveat]] = field(default_factory=dict, init=False, compare=False)
    _details: dict[str, list[Block]] = field(default_factory=dict, init=False, compare=False)
    _verdicts: dict[tuple[str, str], Verdict] = field(default_factory=dict, init=False, compare=False)

    @cached_property
    def context(self) -> StudyContext:
        return StudyContext.of(self.source, self.situations, self.project_map)

    @cached_property
    def studies(self) -> list[BoundStudy]:
        return bound_studies(self.context)

    @cached_property
    def judging_study(self) -> BoundStudy | None:
        """Return the method that judges a source without curves."""
        judging = (study for study in self.studies if study.expected_deaths(self.context.plan) is not None)
        return None if self.source.expects_curves else next(judging, None)

    @cached_property
    def bounding_study(self) -> BoundStudy | None:
        """Return the method that gives an upper bound for a source without curves."""
        if self.source.expects_curves or self.source.no_curve_reason:
            return None
        return next((study for study in self.studies if study.gives_only_a_bound), None)

    @property
    def goes_without_curves(self) -> bool:
        has_other_basis = self.judging_study or self.bounding_study or self.source.no_curve_reason
        return not self.source.expects_curves and bool(has_other_basis)

    @property
    def has_basis(self) -> bool:
        """Say whether there is something for the fire service to advise on."""
        return self.source.has_curves or self.goes_without_curves

    @property
    def is_uncounted(self) -> bool:
        """The planner goes on without an expected number of deaths."""
        return self.goes_without_curves and not self.judging_study

    @property
    def _has_only_a_reason(self) -> bool:
        return self.is_uncounted and not self.bounding_study

    @property
    def is_untested(self) -> bool:
        """The planner goes on with no curve, and with no method that settles the matter."""
        bound = self.bounding_study.upper_bound(self.decided) if self.bounding_study else None
        return self.is_uncounted and not (bound and bound.settles)

    def studies_behind(self, situation: Situation) -> list[BoundStudy]:
        if study := self.judging_study or self.bounding_study:
            return [study]
        origins = {self.source.origin_for(counted) for counted in (self.context.baseline, self.context.plan, situation)}
        return [study for study in self.studies if study.method.origin and study.method.origin in origins]

    def _missing_curves(self, situation: Situation) -> Iterator[Caveat]:
        project, needed = self.source.project, (situation, self.context.baseline, self.context.plan)
        if study := self.judging_study:
            if study.expected_deaths(situation) is None and situation.is_alternative:
                text = _("The method gives no expected number of deaths for “%(situation)s”.")
                yield Caveat("no_figure", text % {"situation": situation})
            if situation != self.context.baseline and not study.method.tests_plan(self.context, study.data, situation):
                text = _("The method has no plot of the plan to test.")
                claim = _("The decision adds no people within the source's reach.")
                yield Caveat("no_plot", text, *self.context.change_input(study.method.key), is_gap=True, claim=claim)
        elif not self.is_uncounted and (lacking := [other for other in needed if self.source.curve_for(other) is None]):
            text = _("There is no valid FN curve for %(situations)s.")
            names = dict.fromkeys(f"“{other}”" for other in sorted(lacking, key=self.situations.index))
            text %= {"situations": joined(names)}
            yield Caveat("no_result", text, _("Enter or calculate it"), project.url("curves"), is_gap=True)

    def _find_input_caveats(self, situation: Situation) -> Iterator[Caveat]:
        studies = self.studies_behind(situation)
        for study in studies:
            yield from study.input_caveats(situation)
        yield from self._missing_curves(situation)
        if not studies:
            reach = map_caveats.zone_reach(self.project_map, self.source) if self.project_map.has_population else None
            for counted in (situation, self.context.plan):
                yield from map_caveats.unknown_persons(self.project_map, self.source, counted, reach)
                yield from map_caveats.route_end(self.project_map, self.source, counted)
            yield from self.project_map.incomplete_downloads(of_people=True)
        if self._has_only_a_reason:
            yield from zone_caveats(self.context, situation, is_only_test=True)

    def input_caveats(self, situation: Situation) -> list[Caveat]:
        """Return the caveats of what the result rests on. Only these can block."""
        key = situation.key, get_language()
        if key not in self._input_caveats:
            self._input_caveats[key] = with_statements(self.context, self._find_input_caveats(situation))
        return self._input_caveats[key]

    def _disagreeing(self, situation: Situation) -> Iterator[Caveat]:
        counted = self.studies_behind(situation)
        for study in self.studies:
            is_compared = study.method.is_signed_for and study not in counted and not study.gives_only_a_bound
            if is_compared and not study.is_blocked(situation):
                finding = study.finding(situation)
                if finding.tone == "warning":
                    text = _("The method “%(method)s” does not count here, and finds otherwise: %(finding)s")
                    shown = {"method": study.method.name, "finding": f"{finding.title} {finding.text}".strip()}
                    yield Caveat(f"other_{study.method.key}", text % shown)

    def is_blocked(self, situation: Situation | None = None) -> bool:
        return any(caveat.is_blocking for caveat in self.input_caveats(situation or self.decided))

    @cached_property
    def all_curves(self) -> Comparison:
        return compare(self.source, self.situations)

    @cached_property
    def comparison(self) -> Comparison:
        """Return the curves that may be shown. A computed one is left out while a caveat blocks it."""
        shown = [
            curve
            for curve in self.all_curves.curves
            if self.source.origin_for(curve.situation) not in computed.ENGINES or not self.is_blocked(curve.situation)
        ]
        return replace(self.all_curves, curves=shown)

    def _finding(self, situation: Situation) -> Notice | None:
        if self.judging_study:
            return self.judging_study.finding(situation)
        if study := self.bounding_study:
            return study.finding(situation) if study.upper_bound(situation) else None
        if self._has_only_a_reason:
            return Notice(self.source.no_curve_reason, "warning", _("Not tested: this source has no FN curve."))
        focus = self.all_curves.of(situation)
        return results.finding(self.all_curves, focus) if focus else None

    def verdict(self, situation: Situation | None = None) -> Verdict:
        """Give the verdict on the situation that is decided, unless another is given."""
        situation = situation or self.decided
        key = situation.key, get_language()
        if key not in self._verdicts:
            self._verdicts[key] = self._find_verdict(situation)
        return self._verdicts[key]

    def _find_verdict(self, situation: Situation) -> Verdict:
        finding = self._finding(situation)
        tests_zones = (self.has_basis or finding) and not self._has_only_a_reason
        zones = zone_caveats(self.context, situation) if tests_zones else []
        is_reassuring = finding and (finding.tone != "warning" or self.is_untested)
        others = self._disagreeing(situation) if is_reassuring else []
        if finding and self.judging_study and situation.is_alternative:
            finding = replace(finding, text=f"{situation}: {finding.text}")
        return Verdict.of(finding, distinct([*zones, *self.input_caveats(situation), *others]))

    def details(self) -> list[Block]:
        """Give the charts and figures that follow the verdict."""
        if (language := get_language()) not in self._details:
            self._details[language] = self._find_details()
        return list(self._details[language])

    def _find_details(self) -> list[Block]:
        left_out = [curve.situation for curve in self.all_curves.curves if not self.comparison.of(curve.situation)]
        if not self.comparison.curves:
            return []
        return [*left_out_note(left_out), *results.details(self.comparison, self.comparison.of(self.decided))]

    def severity(self) -> tuple[int, float]:
        """This sorts the worst source first: one that fails a test, then one without a verdict, then by its ratio."""
        finding, assessed = self._finding(self.decided), self.all_curves.of(self.decided)
        ratio = assessed.figures.max_ratio if assessed else 0
        barring = ("pr_limit", "pipeline_strip", "risk_area", "risk_boundary")
        breaks_limit = any(caveat.kind in barring for caveat in self.verdict().caveats)
        if breaks_limit or (finding and finding.tone == "warning" and not self.is_untested):
            return 0, -ratio
        return (1 if self.is_blocked() else 2 if self.is_untested else 3), -ratio

    def every_gap(self) -> list[Caveat]:
        """Return the gaps of each situation and each method, also of those that are shown for comparison."""
        studies = [study for study in self.studies if study.method.is_signed_for]
        lists = [self.input_caveats(situation) for situation in self.situations]
        lists += [study.input_caveats(situation) for study in studies for situation in self.situations]
        return distinct(caveat for caveats in lists for caveat in caveats if caveat.is_gap)


def source_results(project: Project) -> list[SourceResult]:
    """This takes a fixed number of queries."""
    return project.read_once("source_results", _read)


def _read(project: Project) -> list[SourceResult]:
    sources = list(sources_of(project).prefetch_related("studies", "statements"))
    situations, decided, project_map = list(project.situations.all()), project.decided(), ProjectMap(project, sources)
    return [SourceResult(source, situations, decided, project_map) for source in sources]


def result_of(source: Source) -> SourceResult:
    return next(result for result in source_results(source.project) if result.source == source)


def caveats_of(results: Sequence[SourceResult], situation: Situation | None = None) -> list[Caveat]:
    """Return the caveats of several sources. One that they share stands once, with their names."""
    names: dict[str, list[str]] = {}
    first: dict[str, Caveat] = {}
    for result in results:
        for caveat in result.verdict(situation).caveats:
            # A gap is resolved for one source at a time, so it keeps its own line and link.
            line = f"{result.source.pk if caveat.is_gap else ''} {caveat}"
            names.setdefault(line, []).append(result.source.name)
            first.setdefault(line, caveat)
    return [caveat.about(screening_results.listed(names[line])) for line, caveat in first.items()]


def zones_verdict(project_map: ProjectMap, results: Sequence[SourceResult], situation: Situation) -> Verdict:
    """Say whether the sources matter for the plan. A route's end bears on that, but the population's gaps do not."""
    kinds = ("route_end", "other_stretch", "tunnel", "former_lpg_distance")
    caveats = [
        caveat.about(result.source)
        for result in results
        for caveat in distinct([*zone_caveats(result.context, situation), *result.input_caveats(situation)])
        if caveat.kind in kinds
    ]
    caveats += project_map.incomplete_downloads(of_people=False)
    return Verdict.of(screening_results.finding_on_zones(project_map.screening(situation)), caveats)


def zones_details(project_map: ProjectMap, results: Sequence[SourceResult], situation: Situation) -> list[Block]:
    by_source = {result.source: result for result in results}
    screening = project_map.screening(situation)
    return screening_results.findings(screening, lambda source: by_source[source].verdict(situation).caveats)
