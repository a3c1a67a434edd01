"""A method with its input at one source: the only way to a method's verdict."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from django.utils.translation import get_language, ngettext
from django.utils.translation import gettext as _

from calculations.checks import InputError
from projects.common.blocks import Block, Notice, Paragraph
from projects.common.descriptions import LabelledPairs
from projects.common.errors import in_words
from projects.common.references import Reference
from projects.common.verdicts import Caveat, Verdict, distinct
from projects.common.wording import joined
from projects.dossiers.models import Situation
from projects.studies.accident import Accident
from projects.studies.inputs import StudyInput
from projects.studies.method import Method, StudyContext
from projects.studies.methods import METHODS
from projects.studies.upper_bound import UpperBound
from projects.surroundings import caveats as map_caveats


def with_statements(context: StudyContext, caveats: Iterable[Caveat]) -> list[Caveat]:
    """Return each caveat once, with the reason of the statement that lifts it."""
    if context.is_try:
        return distinct(caveats)
    reasons = {statement.caveat: statement.reason for statement in context.source.statements.all()}
    return [
        replace(caveat, reason=reasons.get(caveat.key, ""), statement_url=context.url("caveat", caveat.key))
        if caveat.claim
        else caveat
        for caveat in distinct(caveats)
    ]


def zone_caveats(context: StudyContext, situation: Situation, is_only_test: bool = False) -> Iterator[Caveat]:
    """Yield what the zones add to any verdict on the source's group risk."""
    if not (project_map := context.project_map):
        return
    # The zones are tested against what the decision adds, and the baseline adds nothing.
    tested = context.plan if situation.kind == Situation.Kind.BASELINE else situation
    if finding := project_map.screening(tested).finding_for(context.source):
        yield from map_caveats.too_near(finding)
        yield from map_caveats.former_lpg_distance(context.source, finding)
    yield from map_caveats.untested_zones(project_map, context.source, tested, is_only_test)
    yield from project_map.incomplete_downloads(of_people=False)


def left_out_note(situations: Iterable[Situation]) -> list[Block]:
    names = [f"“{situation}”" for situation in situations]
    text = ngettext(
        "%(situations)s is not shown, because it has no verdict yet.",
        "%(situations)s are not shown, because they have no verdict yet.",
        len(names),
    )
    return [Paragraph(text % {"situations": joined(names)})] if names else []


@dataclass(frozen=True)
class BoundStudy:
    """What a method rests on can change later, so its result may turn into a reason why there is none."""

    method: Method
    context: StudyContext
    data: StudyInput
    _found: dict[tuple[str, str], list[Caveat]] = field(default_factory=dict, init=False, compare=False, repr=False)

    def describe(self) -> LabelledPairs:
        return self.method.describe(self.context, self.data)

    def for_comparison(self) -> list[Block]:
        """Give a notice, where the source's curves come from elsewhere."""
        origins = {entry.origin for entry in self.context.source.curves.all()}
        if not self.method.origin or not origins or self.method.origin in origins:
            return []
        text = _("The advice, the threshold and the conclusion rest on the source's other FN curves.")
        return [Notice(text, "warning", _("This result is for comparison only."))]

    def _find_input_caveats(self, situation: Situation) -> Iterator[Caveat]:
        method, context, data = self.method, self.context, self.data
        source, project_map = context.source, context.project_map
        of_method, gaps = list(method.caveats(context, data, situation)), list[Caveat]()
        if project_map:
            reach = method.reach(context, data, situation)
            if reach is not None and (counted := method.counted_area(context, data, situation)) is not None:
                gaps = list(map_caveats.uncovered(project_map, source, counted))
                if gaps and (advice := method.population_advice(context, data, situation)):
                    gaps = [replace(gap, text=f"{gap.text} {advice}", remedy=_("Load the buildings")) for gap in gaps]
                yield from gaps
                if not any(caveat.kind == "estimated" for caveat in of_method):
                    yield from map_caveats.estimated(project_map, source, counted)
                yield from map_caveats.plan_out_of_reach(project_map, source, situation, reach)
            yield from map_caveats.unknown_persons(project_map, source, situation, reach)
            yield from project_map.incomplete_downloads(of_people=True)
        # A map that is not loaded is empty, and one statement covers both.
        yield from (caveat for caveat in of_method if not (gaps and caveat.kind == "no_people" and not caveat.figures))
        if method.uses_baseline_curve(data) and not context.is_try:
            for other in bound_studies(context):
                if other.method.origin and other.method.origin == source.origin_for(context.baseline):
                    yield from other._input_caveats(context.baseline)

    def _input_caveats(self, situation: Situation) -> list[Caveat]:
        key = situation.key, get_language()
        if key not in self._found:
            self._found[key] = list(self._find_input_caveats(situation))
        return self._found[key]

    def input_caveats(self, situation: Situation) -> list[Caveat]:
        """Each situation is compared with the baseline and builds on the plan, so their gaps count for it too."""
        caveats: list[Caveat] = []
        involved = (situation, self.context.baseline, self.context.plan)
        for key, counted in {counted.key: counted for counted in involved}.items():
            try:
                caveats += [caveat for caveat in self._input_caveats(counted) if caveat.is_gap or key == situation.key]
            except InputError as error:
                remedy = self.context.change_input(self.method.key)
                caveats.append(Caveat("no_result", in_words(error), *remedy, is_gap=True))
        return with_statements(self.context, caveats)

    def is_blocked(self, situation: Situation) -> bool:
        return self.method.is_signed_for and any(caveat.is_blocking for caveat in self.input_caveats(situation))

    def finding(self, focus: Situation) -> Notice:
        try:
            return self.method.finding(self.context, self.data, focus)
        except InputError as error:
            return _no_result_notice(error)

    def verdict(self, focus: Situation | None = None) -> Verdict:
        focus = focus or self.context.plan
        if not self.method.is_signed_for:
            return Verdict.of(self.finding(focus), [])
        caveats = distinct([*zone_caveats(self.context, focus), *self.input_caveats(focus)])
        has_result = not any(caveat.kind == "no_result" for caveat in caveats)
        return Verdict.of(self.finding(focus) if has_result else None, caveats)

    def result(self, focus: Situation | None = None, level: int = 2) -> list[Block]:
        focus = focus or self.context.plan
        if (verdict := self.verdict(focus)).is_blocked:
            return [verdict]
        situations = self.context.situations
        blocked = [situation for situation in situations if situation.is_alternative and self.is_blocked(situation)]
        context = replace(self.context, situations=[situation for situation in situations if situation not in blocked])
        try:
            return [verdict, *left_out_note(blocked), *self.method.details(context, self.data, focus, level)]
        except InputError as error:
            return [_no_result_notice(error)]

    def preview(self) -> list[Block]:
        """Give the result of input that is not saved, whose caveats cannot be resolved yet."""
        if (blocks := self.method.preview(self.context, self.data)) is not None:
            return blocks
        measured = replace(self, data=self.data.replace(map=self.method.measure(self.context, self.data)))
        return [block.as_notice() if isinstance(block, Verdict) else block for block in measured.result()]

    def expected_deaths(self, situation: Situation) -> float | None:
        try:
            return self.method.expected_deaths(self.context, self.data, situation)
        except InputError:
            return None

    @property
    def gives_only_a_bound(self) -> bool:
        return self.method.gives_only_a_bound(self.context.source, self.data)

    def upper_bound(self, situation: Situation) -> UpperBound | None:
        try:
            return self.method.upper_bound(self.context, self.data, situation)
        except InputError:
            return None

    def accidents(self, situation: Situation) -> list[Accident]:
        try:
            return self.method.accidents(self.context, self.data, situation)
        except InputError:
            return []

    def other_outcomes(self) -> LabelledPairs:
        """Give the verdict on each alternative."""
        shown = self.method.situations_shown(self.context)
        return [(str(situation), str(self.verdict(situation))) for situation in shown if situation.is_alternative]

    def signed(self) -> Any:
        try:
            return self.method.signed(self.context, self.data)
        except InputError:
            return None

    def references(self) -> list[Reference]:
        return self.method.references(self.context, self.data)


def _no_result_notice(error: InputError) -> Notice:
    return Notice(in_words(error), "warning", _("This cannot be worked out yet."))


def bound_studies(context: StudyContext) -> list[BoundStudy]:
    return [BoundStudy(method, context, data) for method in METHODS.values() if (data := method.load(context))]
