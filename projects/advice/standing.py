"""Where the advice on each source stands, and the gate that the signatures open."""

from dataclasses import dataclass
from functools import cached_property

from django.utils.translation import gettext as _

from calculations import threshold
from projects.advice import snapshots
from projects.advice.models import Review, Scores, Signature, State
from projects.common.blocks import Notice
from projects.common.errors import Refused
from projects.common.facts import Change, FactList, changes, checksum
from projects.dossiers.models import Project, Situation
from projects.regions.models import Municipality
from projects.regions.vocabulary import ScenarioType
from projects.sources import results as source_results
from projects.sources.comparison import compare
from projects.sources.models import Source, sources_of
from projects.studies.method import Applied
from projects.studies.methods import applied_to
from projects.surroundings.summary import summary_of


@dataclass(frozen=True)
class Standing:
    source: Source
    review: Review | None
    situations: list[Situation]

    @cached_property
    def studies(self) -> list[Applied]:
        return applied_to(self.source, self.situations)

    @cached_property
    def judging_study(self) -> Applied | None:
        """The method that judges a source without curves."""
        judging = (each for each in self.studies if each.expected_deaths(self.situations[1]) is not None)
        return None if self.source.expects_curves else next(judging, None)

    @property
    def goes_without_curves(self) -> bool:
        return not self.source.expects_curves and bool(self.judging_study or self.source.no_curve_reason)

    @property
    def has_basis(self) -> bool:
        """Whether there is something for the fire service to advise on."""
        return self.source.has_curves or self.goes_without_curves

    def source_facts(self) -> FactList:
        """With a word on the distances that areas on the map go before."""
        has_areas = str(self.source.pk) in summary_of(self.source.project).get("areas", {})
        note = _("Where an area of the same kind is on the map, it goes before the distance given here.")
        return self.source.facts() + ([(_("Contours and areas on the map"), note)] if has_areas else [])

    def verdict(self) -> Notice | None:
        """The group risk of the project situation, in a sentence."""
        if self.source.has_curves:
            return source_results.verdict(compare(self.source, self.situations))
        if self.judging_study:
            return self.judging_study.verdict()
        title = _("This source is assessed without an FN curve.")
        return Notice(self.source.no_curve_reason, "info", title) if self.goes_without_curves else None

    @cached_property
    def snapshot(self) -> snapshots.Snapshot:
        assert self.review
        return snapshots.take(self.source, self.review, self.studies, self.goes_without_curves)

    @cached_property
    def signature(self) -> Signature | None:
        """The latest one, valid or not."""
        return next(iter(self.review.signatures.all()), None) if self.review else None

    @cached_property
    def state(self) -> State:
        stored = State(self.review.state) if self.review else State.DRAFT
        if stored not in (State.SIGNED, State.VOIDED):
            return stored
        return State.SIGNED if self.signature and self.signature.checksum == checksum(self.snapshot) else State.VOIDED

    @property
    def is_signed(self) -> bool:
        return self.state == State.SIGNED

    @property
    def scenario_types(self) -> list[ScenarioType]:
        return [ScenarioType(name) for name in self.review.scenario_types] if self.review else []

    def scores_for(self, scenario_type: str) -> Scores | None:
        stored = self.review.scores.all() if self.review else []
        return next((scores for scores in stored if scores.scenario_type == scenario_type), None)

    def changes_since_signing(self) -> list[Change]:
        if not self.signature or self.is_signed:
            return []
        then, now = self.signature.snapshot, self.snapshot
        places = Municipality.objects.filter(pk__in=[then["municipality"], now["municipality"]])
        names = {place.code: place.name for place in places}
        return changes(snapshots.in_words(then, names), snapshots.in_words(now, names))

    def missing_to_ask(self) -> list[str]:
        missing = []
        if not self.has_basis:
            missing.append(_("The baseline and the project situation each need an FN curve."))
        if not self.scenario_types:
            missing.append(_("At least one governing scenario must be chosen."))
        if set(self.scenario_types) - set(threshold.scenario_types(self.source.kind)):
            missing.append(_("A warehouse fire is no scenario for transport. The scenarios must be chosen again."))
        return missing

    def missing_to_sign(self) -> list[str]:
        unscored = [name for name in self.scenario_types if not self.scores_for(name)]
        return self.missing_to_ask() + [_("“%(name)s” has no scores yet.") % {"name": name.label} for name in unscored]

    def signed_scenario(self, scenario_type: str) -> threshold.Scenario:
        assert self.signature
        return threshold.Scenario(scenario_type, **self.signature.snapshot["scores"][scenario_type]["values"])


def standings(project: Project) -> list[Standing]:
    """In a fixed number of queries."""
    return project.read_once("standings", _read_standings)


def _read_standings(project: Project) -> list[Standing]:
    sources = sources_of(project).select_related("review")
    sources = sources.prefetch_related("review__scores", "review__signatures", "review__proposals", "studies")
    situations = list(project.situations.all())
    return [Standing(source, getattr(source, "review", None), situations) for source in sources]


def standing_of(source: Source) -> Standing:
    return next(each for each in standings(source.project) if each.source == source)


def all_signed(found: list[Standing]) -> bool:
    return bool(found) and all(each.is_signed for each in found)


class NotSigned(Refused):
    def __init__(self, found: list[Standing]) -> None:
        super().__init__(_("This step opens when the fire service has signed for every risk source."))
        self.standings = found


def require_signed(project: Project) -> list[Standing]:
    """The gate before the threshold, the MKBA and finalising."""
    found = standings(project)
    if not all_signed(found):
        raise NotSigned(found)
    return found
