"""Which measures fit a project's governing scenarios and sources, and which of them fit best."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import IntEnum

from django.utils.translation import gettext as _

from projects.advice.assessment import SourceAssessment
from projects.mkba.catalogue.entries import Entry
from projects.regions.vocabulary import FACTORS, ScenarioType
from projects.sources.models import Source
from projects.sources.types import SOURCE_TYPES


class Use(IntEnum):
    """What a measure can do for one scenario of one source, the most first."""

    CAN_CLEAR = 0
    HELPS = 1
    NOT_EXCEEDED = 2
    NO_GAIN = 3


@dataclass(frozen=True)
class Need:
    source: Source
    scenario: ScenarioType
    improvable: set[str]  # It holds the curve, and the factors that are not in their best class.
    clearing: set[str]  # Each of these can end an exceedance alone. Without an exceedance it is empty.

    def is_served_by(self, entry: Entry) -> bool:
        return self.scenario in entry.scenarios and self.source.type in entry.source_types

    def use_of(self, entry: Entry) -> Use:
        if self.clearing.intersection(entry.works_on):
            return Use.CAN_CLEAR
        if self.improvable.intersection(entry.works_on):
            return Use.HELPS if self.clearing else Use.NOT_EXCEEDED
        return Use.NO_GAIN


@dataclass(frozen=True)
class Fit:
    entry: Entry
    needs: list[Need]

    @property
    def use(self) -> Use:
        return min(need.use_of(self.entry) for need in self.needs)

    @property
    def sources(self) -> list[Source]:
        return list(dict.fromkeys(need.source for need in self.needs))

    @property
    def serves(self) -> str:
        return "; ".join(f"{need.source}: {need.scenario.label}" for need in self.needs)

    def rank(self) -> tuple[int, int, bool]:
        """Sort by use, then by how much of the project is served, and then specific measures before general ones."""
        served = sum(need.use_of(self.entry) == self.use for need in self.needs)
        return self.use, -served, len(self.entry.source_types) == len(SOURCE_TYPES)

    @property
    def heading(self) -> str:
        return {
            Use.CAN_CLEAR: _("Aimed at what exceeds the threshold"),
            Use.HELPS: _("Helpful, but probably not enough alone to get below the threshold"),
            Use.NOT_EXCEEDED: _("Suitable, where no exceeded threshold asks for it"),
            Use.NO_GAIN: _("For a score that is already in its best class"),
        }[self.use]


def _needs(assessment: SourceAssessment) -> Iterable[Need]:
    sign_off, region = assessment.sign_off, assessment.region
    tests = {scenario.type: scenario.plan for scenario in assessment.scenarios}  # It is empty without curves.
    for scenario in sign_off.scenario_types:
        signed = sign_off.signed_scenario(scenario.value)
        improvable = {"f", "n", *(key for key in FACTORS if getattr(signed, key) < max(region.values_of(key)))}
        test, clearing = tests.get(scenario), set()
        if test and test.result.group_size_exceeded:
            clearing = {"n"}
        elif test and test.result.line_exceeded:
            clearing = {"f", "n", *test.clearing}
        yield Need(sign_off.source, scenario, improvable, clearing)


def fitting(entries: Iterable[Entry], assessments: list[SourceAssessment]) -> list[Fit]:
    """Return the measures that fit, the best first. Equals keep the order of `entries`."""
    needs = [need for assessment in assessments for need in _needs(assessment)]
    fits = (Fit(entry, [need for need in needs if need.is_served_by(entry)]) for entry in entries)
    return sorted((fit for fit in fits if fit.needs), key=Fit.rank)


def best_of_each_group(fits: list[Fit]) -> list[Fit]:
    best: dict[str, Fit] = {}
    for fit in fits:
        best.setdefault(fit.entry.group, fit)
    return list(best.values())
