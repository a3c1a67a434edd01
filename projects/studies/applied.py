"""A method with its input at one source: the only way to a method's verdict."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from django.utils.translation import gettext as _

from calculations.checks import InputError
from projects.common.blocks import Block, Notice, Paragraph
from projects.common.errors import in_words
from projects.common.facts import FactList
from projects.common.rows import Document
from projects.common.verdicts import Caveat, Verdict, distinct
from projects.dossiers.models import Situation
from projects.regions.references import Reference
from projects.studies.method import Method, Setting
from projects.studies.methods import METHODS
from projects.surroundings import caveats as map_caveats


def with_statements(setting: Setting, caveats: Iterable[Caveat]) -> list[Caveat]:
    """Each caveat once, with the reason of the statement that lifts it."""
    if setting.is_try:
        return distinct(caveats)
    reasons = {statement.caveat: statement.reason for statement in setting.source.statements.all()}
    return [
        replace(caveat, reason=reasons.get(caveat.key, ""), statement_url=setting.url("caveat", caveat.key))
        if caveat.claim
        else caveat
        for caveat in distinct(caveats)
    ]


def zone_caveats(setting: Setting, situation: Situation, is_only_test: bool = False) -> Iterator[Caveat]:
    """What the zones add to any verdict on the source's group risk."""
    if not (project_map := setting.project_map):
        return
    # The zones are tested against what the decision adds, and the baseline adds nothing.
    tested = setting.plan if situation.kind == Situation.Kind.BASELINE else situation
    if finding := project_map.screening(tested).finding_for(setting.source):
        yield from map_caveats.inside_pr_contour(finding)
        yield from map_caveats.former_lpg_distance(setting.source, finding)
    yield from map_caveats.untested_zones(project_map, setting.source, tested, is_only_test)


def left_out_note(situations: Iterable[Situation]) -> list[Block]:
    names = "; ".join(map(str, situations))
    return (
        [Paragraph(_("Not shown, because there is no verdict yet: %(situations)s.") % {"situations": names})]
        if names
        else []
    )


@dataclass(frozen=True)
class Applied:
    """What a method rests on can change later, so its result may turn into a reason why there is none."""

    method: Method
    setting: Setting
    data: Document

    def facts(self) -> FactList:
        return self.method.facts(self.setting, self.data)

    def for_comparison(self) -> list[Block]:
        """A notice, where the source's curves come from elsewhere."""
        origins = {entry.origin for entry in self.setting.source.curves.all()}
        if not self.method.origin or not origins or self.method.origin in origins:
            return []
        text = _("The advice, the threshold and the conclusion rest on the source's other FN curves.")
        return [Notice(text, "warning", _("This result is for comparison only."))]

    def _input_caveats(self, situation: Situation) -> Iterator[Caveat]:
        method, setting, data = self.method, self.setting, self.data
        source, project_map = setting.source, setting.project_map
        own, gaps = list(method.caveats(setting, data, situation)), list[Caveat]()
        if project_map and (reach := method.reach(setting, data, situation)) is not None:
            if (counted := method.counted_area(setting, data, situation)) is not None:
                gaps = list(map_caveats.uncovered(project_map, source, counted))
                yield from gaps
                yield from map_caveats.estimated(project_map, source, counted)
                yield from map_caveats.plan_out_of_reach(project_map, source, situation, reach)
            yield from map_caveats.unknown_persons(project_map, source, situation, reach)
        elif project_map:
            yield from map_caveats.unknown_persons(project_map, source, situation, None)
        # A map that is not loaded is empty, and one statement covers both.
        yield from (caveat for caveat in own if not (gaps and caveat.kind == "no_people" and not caveat.figures))
        if method.uses_baseline_curve(data) and not setting.is_try:
            for other in applied_in(setting):
                if other.method.origin and other.method.origin == source.origin_for(setting.baseline):
                    yield from other._input_caveats(setting.baseline)

    def input_caveats(self, situation: Situation) -> list[Caveat]:
        """Each situation is compared with the baseline and builds on the plan, so their gaps count for it too."""
        caveats: list[Caveat] = []
        for counted in {each.key: each for each in (situation, *self.setting.situations[:2])}.values():
            try:
                caveats += [
                    each for each in self._input_caveats(counted) if each.is_gap or counted.key == situation.key
                ]
            except InputError as error:
                url = self.setting.url("study_edit", self.method.key)
                remedy = _("Change the input") if url else ""
                caveats.append(Caveat("no_result", in_words(error), remedy, url, is_gap=True))
        return with_statements(self.setting, caveats)

    def is_blocked(self, situation: Situation) -> bool:
        return self.method.is_signed_for and any(caveat.is_blocking for caveat in self.input_caveats(situation))

    def finding(self, focus: Situation) -> Notice:
        try:
            return self.method.finding(self.setting, self.data, focus)
        except InputError as error:
            return _cannot(error)

    def verdict(self, focus: Situation | None = None) -> Verdict:
        focus = focus or self.setting.plan
        if not self.method.is_signed_for:
            return Verdict.of(self.finding(focus), [])
        caveats = distinct([*zone_caveats(self.setting, focus), *self.input_caveats(focus)])
        has_result = not any(caveat.kind == "no_result" for caveat in caveats)
        return Verdict.of(self.finding(focus) if has_result else None, caveats)

    def result(self, focus: Situation | None = None, level: int = 2) -> list[Block]:
        focus = focus or self.setting.plan
        if (verdict := self.verdict(focus)).is_blocked:
            return [verdict]
        blocked = [each for each in self.setting.situations if each.is_alternative and self.is_blocked(each)]
        setting = replace(self.setting, situations=[each for each in self.setting.situations if each not in blocked])
        try:
            return [verdict, *left_out_note(blocked), *self.method.details(setting, self.data, focus, level)]
        except InputError as error:
            return [_cannot(error)]

    def preview(self) -> list[Block]:
        """The result of input that is not saved, whose caveats cannot be resolved yet."""
        if (own := self.method.preview(self.setting, self.data)) is not None:
            return own
        measured = replace(self, data=self.data | {"map": self.method.measure(self.setting, self.data)})
        return [block.as_notice() if isinstance(block, Verdict) else block for block in measured.result()]

    def expected_deaths(self, situation: Situation) -> float | None:
        try:
            return self.method.expected_deaths(self.setting, self.data, situation)
        except InputError:
            return None

    def other_outcomes(self) -> FactList:
        """The verdict on each alternative."""
        alternatives = [each for each in self.method.situations_shown(self.setting) if each.is_alternative]
        return [(str(each), str(self.verdict(each))) for each in alternatives]

    def signed(self) -> Any:
        try:
            return self.method.signed(self.setting, self.data)
        except InputError:
            return None

    def unconfirmed(self) -> list[Reference]:
        return [each for each in self.method.references(self.setting, self.data) if not each.confirmed]


def _cannot(error: InputError) -> Notice:
    return Notice(in_words(error), "warning", _("This cannot be worked out yet."))


def applied_in(setting: Setting) -> list[Applied]:
    return [Applied(method, setting, data) for method in METHODS.values() if (data := method.load(setting))]
