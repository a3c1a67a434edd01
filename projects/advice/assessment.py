"""Each situation's curve against the threshold of each signed scenario."""

from dataclasses import dataclass, replace

from django.utils.functional import cached_property

from calculations import threshold
from projects.advice.sign_off import SignOff, require_signed
from projects.dossiers.models import Project, Situation
from projects.regions.models import Region
from projects.regions.vocabulary import FACTORS, ScenarioType
from projects.sources.comparison import Assessed, Comparison


@dataclass(frozen=True)
class ThresholdTest:
    """One curve against one set of scores."""

    curve: Assessed
    scenario: threshold.Scenario
    proposed: bool  # The scores are the planner's, and nobody signed them.
    result: threshold.ScenarioResult
    region: Region

    @cached_property
    def clearing(self) -> dict[str, float]:
        values = {key: self.region.values_of(key) for key in FACTORS}
        kind, settings = self.curve.kind, self.region.threshold_settings()
        return threshold.clearing_scores(kind, self.curve.curve, self.scenario, settings, values)


@dataclass(frozen=True)
class ScenarioAssessment:
    type: ScenarioType
    tests: list[ThresholdTest]
    situation: Situation  # This is the situation that is decided.

    @property
    def decided(self) -> ThresholdTest:
        return next(test for test in self.tests if test.curve.situation == self.situation)

    @property
    def counted(self) -> list[ThresholdTest]:
        """The plan goes on counting beside a chosen alternative, since the MKBA is what leads to that choice."""
        return [self.plan] if self.decided is self.plan else [self.plan, self.decided]

    @property
    def plan(self) -> ThresholdTest:
        return next(test for test in self.tests if test.curve.situation.kind == Situation.Kind.PLAN)


@dataclass(frozen=True)
class SourceAssessment:
    sign_off: SignOff
    comparison: Comparison
    scenarios: list[ScenarioAssessment]  # A source without curves or without a verdict has none.
    special: list[str]

    @property
    def region(self) -> Region:
        return self.sign_off.source.project.region

    @property
    def mkba_advised(self) -> bool:
        """Whether the signed scores call for an MKBA, in the plan or in the alternative that is chosen."""
        tests = (test for scenario in self.scenarios for test in scenario.counted)
        return bool(self.special) or any(test.result.mkba_advised for test in tests)


def _assess_source(sign_off: SignOff) -> SourceAssessment:
    assert sign_off.review
    region = sign_off.source.project.region
    settings = region.threshold_settings()
    values = {key: region.values_of(key) for key in FACTORS}
    result = sign_off.result
    curves = [assessed for assessed in result.all_curves.curves if not result.is_blocked(assessed.situation)]
    comparison = replace(result.all_curves, curves=curves)
    proposals = {(row.situation_id, row.scenario_type): row.classes() for row in sign_off.review.proposals.all()}

    def test(assessed: Assessed, scenario: threshold.Scenario, proposed: bool) -> ThresholdTest:
        result = threshold.assess_scenario(assessed.kind, assessed.curve, scenario, settings)
        return ThresholdTest(assessed, scenario, proposed, result, region)

    scenarios = []
    for name in sign_off.scenario_types if comparison.of(result.decided) else ():
        signed, tests = sign_off.signed_scenario(name.value), []
        for assessed in comparison.curves:
            tests.append(test(assessed, signed, proposed=False))
            classes = proposals.get((assessed.situation.pk, name.value), {})
            hoped_for = replace(signed, type=signed.type, **{key: values[key][index] for key, index in classes.items()})
            if hoped_for != signed:
                tests.append(test(assessed, hoped_for, proposed=True))
        scenarios.append(ScenarioAssessment(name, tests, result.decided))
    return SourceAssessment(sign_off, comparison, scenarios, sign_off.review.special)


def assess_project(project: Project) -> list[SourceAssessment]:
    """This raises NotSigned until every source is signed."""
    return [_assess_source(sign_off) for sign_off in require_signed(project)]


def mkba_advised(assessments: list[SourceAssessment]) -> bool:
    return any(source.mkba_advised for source in assessments)
