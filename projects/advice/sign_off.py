"""Where the advice on each source stands, and the gate that the signatures open."""

from dataclasses import dataclass

from django.db.models import prefetch_related_objects
from django.utils.functional import cached_property
from django.utils.translation import gettext as _

from calculations import threshold
from projects.advice import alternatives, snapshots
from projects.advice.models import Outcome, Review, Scores, Signature, State
from projects.common.descriptions import Change, LabelledPairs, checksum
from projects.common.errors import Refused
from projects.dossiers.models import Project
from projects.regions.models import Municipality
from projects.regions.vocabulary import ScenarioType
from projects.sources.models import Source
from projects.studies.source_results import SourceResult, source_results
from projects.surroundings.summary import summary_of


@dataclass(frozen=True)
class SignOff:
    result: SourceResult
    review: Review | None

    @property
    def source(self) -> Source:
        return self.result.source

    def describe_source(self) -> LabelledPairs:
        """Describe the source, with a note if areas on the map go before its distances."""
        has_areas = str(self.source.pk) in summary_of(self.source.project).get("areas", {})
        note = _("Where an area of the same kind is on the map, it goes before the distance given here.")
        return self.source.describe() + ([(_("Contours and areas on the map"), note)] if has_areas else [])

    @cached_property
    def snapshot(self) -> snapshots.Snapshot:
        """The data that a signature would cover now."""
        assert self.review
        return snapshots.take(self.result, self.review)

    @cached_property
    def _comparable_snapshot(self) -> snapshots.Snapshot:
        """The present data in the layout of the last signature."""
        assert self.review and self.signature
        layout = snapshots.layout_of(self.signature.snapshot)
        return self.snapshot if layout == snapshots.LAYOUT else snapshots.take(self.result, self.review, layout)

    @cached_property
    def signature(self) -> Signature | None:
        """The latest signature, valid or not."""
        return next(iter(self.review.signatures.all()), None) if self.review else None

    @cached_property
    def state(self) -> State:
        stored = State(self.review.state) if self.review else State.DRAFT
        if stored not in (State.SIGNED, State.VOIDED):
            return stored
        holds = self.signature and self.signature.checksum == checksum(self._comparable_snapshot)
        return State.SIGNED if holds else State.VOIDED

    @property
    def is_signed(self) -> bool:
        return self.state == State.SIGNED

    @property
    def outcome(self) -> Outcome | None:
        """The outcome of the signature, while that is valid."""
        return Outcome(self.signature.outcome) if self.signature and self.is_signed else None

    @property
    def status(self) -> str:
        """The state in words. Signed is not approved, so it comes with the outcome."""
        if self.outcome is None:
            return str(self.state.label)
        if not self.outcome:
            return _("Signed, outcome not stated")
        return _("Signed: %(outcome)s") % {"outcome": self.outcome.label.lower()}

    @property
    def status_style(self) -> str:
        if self.outcome is None or self.outcome == Outcome.NO_OBJECTION:
            return self.state.value
        return self.outcome.value

    @property
    def decided_figures(self) -> alternatives.Figures:
        return alternatives.figures_of(self.result, self.result.decided)

    @cached_property
    def needs_new_advice(self) -> bool:
        """Whether the signature is valid, but the alternative that is chosen is worse than what it covers."""
        result = self.result
        if not (self.signature and self.is_signed and result.decided.is_alternative):
            return False
        plan = alternatives.figures_of(result, result.context.plan)
        return alternatives.is_worse(self.decided_figures, plan, self.signature.alternative or {})

    @property
    def is_open_request(self) -> bool:
        return self.state == State.ASKED

    @property
    def can_be_asked(self) -> bool:
        return self.state in (State.DRAFT, State.SENT_BACK, State.VOIDED) or self.needs_new_advice

    @property
    def scenario_types(self) -> list[ScenarioType]:
        return [ScenarioType(name) for name in self.review.scenario_types] if self.review else []

    def scores_for(self, scenario_type: str) -> Scores | None:
        stored = self.review.scores.all() if self.review else []
        return next((scores for scores in stored if scores.scenario_type == scenario_type), None)

    def changes_since_signing(self) -> list[Change]:
        if not self.signature or self.is_signed:
            return []
        then, now = self.signature.snapshot, self._comparable_snapshot
        places = Municipality.objects.filter(pk__in=[then["municipality"], now["municipality"]])
        names = {place.code: place.name for place in places}
        return snapshots.changes_between(then, now, names)

    def missing_to_ask(self) -> list[str]:
        missing = []
        if not self.result.has_basis:
            missing.append(_("The baseline and the project situation each need an FN curve."))
        if not self.scenario_types:
            missing.append(_("At least one governing scenario must be chosen."))
        if set(self.scenario_types) - set(self.source.possible_scenarios):
            missing.append(_("A warehouse fire is no scenario for transport. The scenarios must be chosen again."))
        return missing

    def missing_to_sign(self) -> list[str]:
        unscored = [name for name in self.scenario_types if not self.scores_for(name)]
        return self.missing_to_ask() + [_("“%(name)s” has no scores yet.") % {"name": name.label} for name in unscored]

    def signed_scenario(self, scenario_type: str) -> threshold.Scenario:
        assert self.signature
        return threshold.Scenario(scenario_type, **self.signature.snapshot["scores"][scenario_type]["values"])


def sign_offs(project: Project) -> list[SignOff]:
    """Read the sign-off of every source, in a fixed number of queries."""
    return project.read_once("sign_offs", _read_sign_offs)


def _read_sign_offs(project: Project) -> list[SignOff]:
    results = source_results(project)
    lookups = ("review__scores", "review__signatures", "review__proposals")
    prefetch_related_objects([result.source for result in results], *lookups)
    return [SignOff(result, getattr(result.source, "review", None)) for result in results]


def sign_off_of(source: Source) -> SignOff:
    return next(sign_off for sign_off in sign_offs(source.project) if sign_off.source == source)


def all_signed(sign_offs: list[SignOff]) -> bool:
    return bool(sign_offs) and all(sign_off.is_signed for sign_off in sign_offs)


class NotSigned(Refused):
    def __init__(self, sign_offs: list[SignOff]) -> None:
        super().__init__(_("This step opens when the fire service has signed for every risk source."))
        self.sign_offs = sign_offs


def require_signed(project: Project) -> list[SignOff]:
    """Raise NotSigned until every source is signed. This guards the threshold, the MKBA and finalising."""
    current = sign_offs(project)
    if not all_signed(current):
        raise NotSigned(current)
    return current
