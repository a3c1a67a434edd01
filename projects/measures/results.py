"""The measures that fit a project, and what has become of each."""

from dataclasses import dataclass
from typing import Any

from django.utils.functional import cached_property
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from projects.advice.assessment import SourceAssessment, assess_project
from projects.advice.sign_off import SignOff, all_signed, sign_offs
from projects.common.descriptions import in_each_language, in_this_language
from projects.common.wording import joined
from projects.dossiers.models import Project, Situation
from projects.measures import changes, scores
from projects.measures.computed import Computed, amount_in_words, quoted
from projects.measures.effects import Effect
from projects.measures.models import MeasuresAlternative, PlanMeasure
from projects.mkba.catalogue import lists
from projects.mkba.catalogue.entries import Entry
from projects.mkba.catalogue.vocabulary import Taker
from projects.sources.models import Source
from projects.surroundings.uses import Vulnerability

DRAFT_RULE = gettext_lazy("The rules are drafts that a language model wrote. A lawyer has yet to check them.")
_NO_VERY_VULNERABLE = "exclude-vulnerable-uses"
# Of what cannot be computed, these suit most plans.
_USUAL = ("escape-routes", "firefighting-water", "second-access", _NO_VERY_VULNERABLE, "risk-communication")


def _serves(entry: Entry, sign_off: SignOff) -> bool:
    source = sign_off.source
    scenarios = sign_off.scenario_types or source.proposed_scenarios or source.possible_scenarios
    return source.type in entry.source_types and any(scenario in entry.scenarios for scenario in scenarios)


class ProjectMeasures:
    """This reads what the measures need of a project, at most once."""

    def __init__(self, project: Project) -> None:
        self.project = project
        self.sign_offs = sign_offs(project)
        self.computed = Computed(project, [sign_off.result for sign_off in self.sign_offs])
        self._choices: dict[str, MeasureChoice] = {}

    @cached_property
    def entries(self) -> dict[str, Entry]:
        return lists.ever_listed(self.project.region)

    @cached_property
    def rows(self) -> dict[str, PlanMeasure]:
        return {row.key: row for row in self.project.plan_measures.all()}

    @cached_property
    def seen(self) -> dict[str, Any]:
        return {key: words for row in self.sign_offs if row.review for key, words in row.review.measures.items()}

    @cached_property
    def advised(self) -> dict[str, Any]:
        return {key: words for row in self.sign_offs if row.signature for key, words in row.signature.measures.items()}

    @cached_property
    def assessments(self) -> list[SourceAssessment]:
        return assess_project(self.project) if all_signed(self.sign_offs) else []

    @cached_property
    def plans_very_vulnerable(self) -> bool:
        return bool((self.computed.people.vulnerability == Vulnerability.VERY).any())

    def _rank(self, entry: Entry) -> tuple[bool, int]:
        first = [*self.computed.keys, *_USUAL]
        if self.plans_very_vulnerable:
            first.remove(_NO_VERY_VULNERABLE)
        return Taker.MUNICIPALITY not in entry.takers, first.index(entry.key) if entry.key in first else len(first)

    def offered(self, source: Source | None = None) -> list[Entry]:
        served = [sign_off for sign_off in self.sign_offs if source in (None, sign_off.source)]
        listed = (row for row in self.entries.values() if row.is_listed and not row.is_required_of_new_buildings)
        return sorted((entry for entry in listed if any(_serves(entry, row) for row in served)), key=self._rank)

    def choice(self, key: str) -> "MeasureChoice":
        return self._choices.setdefault(key, MeasureChoice(key, self))

    @cached_property
    def in_play(self) -> list["MeasureChoice"]:
        decided = [key for key, row in self.rows.items() if row.is_taken is not None]
        return [self.choice(key) for key in dict.fromkeys([*decided, *self.seen, *self.advised])]


@dataclass(frozen=True)
class MeasureChoice:
    """One measure in one project."""

    key: str
    among: ProjectMeasures

    @property
    def entry(self) -> Entry | None:
        """A project from another installation may hold a measure that this catalogue lacks."""
        return self.among.entries.get(self.key)

    @property
    def _row(self) -> PlanMeasure:
        return self.among.rows.get(self.key) or PlanMeasure(key=self.key)

    @property
    def name(self) -> str:
        words = self.among.advised.get(self.key) or self.among.seen.get(self.key)
        return str(self.entry or (words and in_this_language(words)) or self._row)

    def __str__(self) -> str:
        return f"{self.name} ({self.amount_in_words})" if self.amount_in_words else self.name

    @property
    def is_taken(self) -> bool | None:
        return self._row.is_taken

    @property
    def reason(self) -> str:
        return self._row.reason

    @property
    def is_advised(self) -> bool:
        return self.key in self.among.advised

    @property
    def securing(self) -> str:
        return str(self.entry.securing) if self.entry else ""

    @cached_property
    def amount(self) -> float | None:
        """Give the planner's amount, or else the proposed one. A measure that changes nothing here has none."""
        if self.key not in self.among.computed.keys or (self.is_taken and self._row.amount is None):
            return None
        return self._row.amount or self.among.computed.proposed(self.key)

    @property
    def amount_in_words(self) -> str:
        return "" if self.amount is None else amount_in_words(self.key, self.amount)

    @property
    def rule(self) -> str:
        """Give the draft rule, or an empty text where no rule of the plan secures the measure."""
        if not self.entry:
            return ""
        computed, sign_offs = self.among.computed, self.among.sign_offs
        served = [row for row in sign_offs if _serves(self.entry, row)] or sign_offs
        sources = computed.sources_in_rule(self.key) or [quoted(row.source) for row in served]
        amount = "" if self.amount is None else computed.in_rule(self.key, self.amount)
        return self.entry.draft_rule(joined(sources), amount)

    @property
    def effects(self) -> list[Effect]:
        return [] if self.amount is None else self.among.computed.effects(self.key, self.amount)

    @property
    def warning(self) -> str:
        if self.key == changes.DISTANCE and self.amount and self.among.computed.leaves_plan_area(self.amount):
            return _(
                "The buildings then no longer fit inside the plan area, so the calculated effect is not reached "
                "without another boundary or layout."
            )
        if self.key == _NO_VERY_VULNERABLE and self.among.plans_very_vulnerable:
            return _("The plan itself holds a very vulnerable building, which this rule may forbid.")
        return ""

    @property
    def curve_effect(self) -> str:
        """Say what this measure alone does to the plan's curve."""
        effects = [effect for effect in self.effects if effect.is_noticeable] or self.effects[:1]
        is_one_source = len(self.among.sign_offs) == 1
        return " ".join(str(effect) if is_one_source else f"{effect.source}: {effect}" for effect in effects)

    @property
    def effect(self) -> str:
        return f"{self.curve_effect} {self.warning}".strip()

    @property
    def score_effect(self) -> str:
        """Name the scores that it bears on, and once all is signed its effect on the threshold."""
        if not self.entry:
            return ""
        return scores.on_threshold(self.entry, self.among.assessments) or scores.bears_on(self.entry)


def project_measures(project: Project) -> ProjectMeasures:
    return project.read_once("project_measures", ProjectMeasures)


def measures_of(project: Project) -> list[MeasureChoice]:
    """Return all measures that are taken, left, seen by the fire service or advised by it."""
    return project_measures(project).in_play


def offered(project: Project, source: Source | None = None) -> list[Entry]:
    """Return the measures that fit, with those that the municipality itself can take first."""
    return project_measures(project).offered(source)


def taken_words(project: Project) -> dict[str, dict[str, str]]:
    return {choice.key: in_each_language(choice.__str__) for choice in measures_of(project) if choice.is_taken}


def _read_alternative(project: Project) -> Situation | None:
    mark = MeasuresAlternative.objects.filter(project=project).select_related("situation").first()
    return mark.situation if mark else None


def alternative_of(project: Project) -> Situation | None:
    return project.read_once("measures_alternative", _read_alternative)
