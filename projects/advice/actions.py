"""The steps of the sign-off, each locked, checked and recorded."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field
from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from projects.accounts.models import User
from projects.advice import letters, results, signing_page
from projects.advice.models import (
    DeletedSource,
    MeasureWords,
    Outcome,
    ProposedScores,
    Review,
    Scores,
    Signature,
    State,
    describe_advised,
    describe_taken,
)
from projects.advice.sign_off import SignOff, require_signed, sign_off_of, sign_offs
from projects.common.descriptions import LabelledPairs, checksum, in_each_language
from projects.common.errors import Refused
from projects.common.models import log_words
from projects.dossiers.access import Role
from projects.dossiers.history import acting, changing, describe_stored, record
from projects.dossiers.models import Project, Situation
from projects.regions.vocabulary import FACTORS
from projects.sources.models import Source


@dataclass(frozen=True)
class Transition:
    role: Role
    allowed_from: tuple[State, ...]
    to: State
    action: StrOrPromise
    mailed_state: State | None = None  # The mail tells of this state, if not of the new one.


CHANGED_MEANWHILE = _("Something changed after you opened this page, so nothing was signed. Check it all once more.")

ASK = Transition(Role.PLANNER, (State.DRAFT, State.SENT_BACK, State.VOIDED), State.ASKED, _("Advice asked"))
SEND_BACK = Transition(Role.FIRE_SERVICE, (State.ASKED,), State.SENT_BACK, _("Request sent back"))
SIGN = Transition(Role.FIRE_SERVICE, (State.ASKED,), State.SIGNED, _("Advice signed"))
REVISE = Transition(
    Role.FIRE_SERVICE, (State.SIGNED, State.VOIDED), State.ASKED, _("Signature withdrawn for revision"), State.VOIDED
)


@dataclass(frozen=True)
class Advised:
    """What the fire service advises beside its scores, under the names of the fields that store it."""

    advice: str = ""
    measures: MeasureWords = field(default_factory=dict)
    t1_per_death: float | None = None
    t2_per_death: float | None = None

    @classmethod
    def of(cls, stored: Any) -> "Advised":
        """Read it from a signature or a standard advice."""
        return cls(stored.advice, stored.measures, stored.t1_per_death, stored.t2_per_death)

    def describe(self) -> LabelledPairs:
        return describe_advised(self.measures, self.t1_per_death, self.t2_per_death)


def _require_state(sign_off: SignOff, allowed: tuple[State, ...]) -> None:
    if sign_off.state not in allowed:
        raise Refused(
            gettext("This cannot be done now. The advice stands at: %(state)s.") % {"state": sign_off.state.label}
        )


@contextmanager
def _transition(
    transition: Transition,
    user: User,
    source: Source,
    explanation: str = "",
    outcome: Outcome | None = None,
    describe: Callable[[], LabelledPairs] = list,
) -> Iterator[SignOff]:
    with acting(user, source.project, transition.role):
        sign_off = sign_off_of(source)
        if not (transition is ASK and sign_off.needs_new_advice):
            _require_state(sign_off, transition.allowed_from)
        yield sign_off
        reply = {} if transition is ASK else {"reply": explanation if transition is SEND_BACK else ""}
        Review.objects.filter(source=source).update(state=transition.to, **reply)
        label = "" if outcome is None else outcome.label
        details = in_each_language(
            lambda: [(gettext("Outcome"), str(label)), (gettext("Explanation"), explanation), *describe()]
        )
        record(user, source.project, log_words(transition.action, source, after=details), transition.role)
        letters.notify(sign_off, transition.mailed_state or transition.to)


def save_scenarios(user: User, review: Review) -> None:
    with changing(user, review.source.project, _("Scenarios chosen"), review, describe_stored(review)):
        review.save(update_fields=["scenario_types", "special", "note"] if review.pk else None)


def ask(user: User, source: Source, measures: MeasureWords | None = None) -> None:
    """`measures` are those that the plan takes now."""
    taken = measures or {}
    with _transition(ASK, user, source, describe=lambda: describe_taken(taken)) as sign_off:
        if missing := sign_off.missing_to_ask():
            raise Refused(" ".join(missing))
        Review.objects.filter(source=source).update(measures=taken)
        Project.objects.filter(pk=source.project_id).update(advice_asked=True)


def save_scores(user: User, scores: Scores) -> None:
    source = scores.review.source
    with changing(user, source.project, _("Scores entered"), scores, describe_stored(scores), Role.FIRE_SERVICE):
        _require_state(sign_off_of(source), SIGN.allowed_from)
        if scores.one_route:
            scores.b = 0
        scores.save()


def send_back(user: User, source: Source, reason: str) -> None:
    with _transition(SEND_BACK, user, source, reason):
        if not reason.strip():
            raise Refused(gettext("Say what the planner must change or add."))


def to_sign(sign_off: SignOff) -> dict[str, Any]:
    """Gather all that the adviser sees, under the names of the signature's fields that will hold it."""
    scored = [scores for name in sign_off.scenario_types if (scores := sign_off.scores_for(name))]
    return {
        "snapshot": sign_off.snapshot,
        "page": signing_page.take(sign_off),
        "words": in_each_language(lambda: {scores.scenario_type: scores.describe() for scores in scored}),
        "alternative": sign_off.decided_figures if sign_off.result.decided.is_alternative else None,
    }


def signing_token(sign_off: SignOff) -> str:
    return checksum(to_sign(sign_off)) if sign_off.review else ""


def sign(
    user: User, source: Source, token: str, advice: str = "", outcome: str = Outcome.NOT_STATED, **more: Any
) -> None:
    """`more` holds the other fields of `Advised`."""
    advised = Advised(advice, **more)
    with _transition(SIGN, user, source, advice, Outcome(outcome), advised.describe) as sign_off:
        if missing := sign_off.missing_to_sign():
            raise Refused(" ".join(missing))
        signed = to_sign(sign_off)
        if token != checksum(signed):
            raise Refused(str(CHANGED_MEANWHILE))
        assert sign_off.review
        Signature.objects.create(
            review=sign_off.review,
            user=user,
            name=user.name,
            email=user.email,
            gave_self_role=source.project.region.members.filter(user=user, gave_self_fire_service=True).exists(),
            checksum=checksum(sign_off.snapshot),
            outcome=outcome,
            **asdict(advised),
            **signed,
        )
        Review.objects.filter(source=source).update(outcome=outcome, draft={})


def page_token(sign_off: SignOff, signed: dict[str, Any], offered: MeasureWords) -> str:
    """Stand for all that the fire service's page shows: what is signed, and what there was to choose from."""
    assert sign_off.review
    region, kind = sign_off.source.project.region, sign_off.source.kind
    classes = in_each_language(lambda: [region.classes(key, kind) for key in FACTORS])
    return checksum([signed, classes, offered, sign_off.review.draft])


def advise(
    user: User,
    source: Source,
    token: str,
    offered: MeasureWords,
    scores: dict[str, dict[str, Any]],
    advised: Advised,
    outcome: str | None,
) -> None:
    """Save the scores of each scenario and sign, or do neither. Without an outcome the advice stays a draft."""
    with acting(user, source.project, Role.FIRE_SERVICE):
        sign_off = sign_off_of(source)
        _require_state(sign_off, SIGN.allowed_from)
        if token != page_token(sign_off, to_sign(sign_off), offered):
            unsaved = gettext("Something changed after you opened this page. Check it, and save once more.")
            raise Refused(unsaved if outcome is None else str(CHANGED_MEANWHILE))
        for name, answers in scores.items():
            stored = sign_off.scores_for(name)
            row = Scores(pk=stored.pk if stored else None, review=sign_off.review, scenario_type=name, **answers)
            save_scores(user, row)
        if outcome is None:
            Review.objects.filter(source=source).update(draft=asdict(advised))
        else:
            sign(user, source, signing_token(sign_off_of(source)), outcome=outcome, **asdict(advised))


def delete_source(user: User, source: Source) -> None:
    """Once advice was asked, the report keeps the source and that advice."""
    with changing(user, source.project, _("Risk source deleted"), source, describe_stored(source)):
        sign_off = sign_off_of(source)
        if sign_off.state != State.DRAFT:
            signature = sign_off.signature
            DeletedSource.objects.create(
                project=source.project,
                name=sign_off.source.name,
                outcome=signature.outcome if signature else "",
                advice=signature.whole_advice if signature else "",
                words=in_each_language(lambda: results.describe_deleted_source(sign_off, user)),
            )
        source.delete()


def revise(user: User, source: Source) -> None:
    with _transition(REVISE, user, source):
        pass


def save_proposals(user: User, situation: Situation, proposals: list[ProposedScores]) -> None:
    """Replace the scores proposed for an alternative."""
    project = situation.project

    def describe() -> LabelledPairs:
        return [
            (f"{proposal}: {FACTORS[key]}", str(project.region.classes(key, proposal.review.source.kind)[index]))
            for proposal in situation.proposals.select_related("review__source")
            for key, index in proposal.classes().items()
        ]

    with changing(user, project, _("Scores proposed, not signed"), situation, describe):
        require_signed(project)
        situation.proposals.all().delete()
        ProposedScores.objects.bulk_create(proposal for proposal in proposals if proposal.classes())


def record_lapses(project: Project, user: User) -> None:
    """Write in the history when a change voids a signature, or its undoing brings one back."""
    for sign_off in sign_offs(project):
        if sign_off.review and sign_off.review.state != sign_off.state:
            Review.objects.filter(pk=sign_off.review.pk).update(state=sign_off.state)
            changes = in_each_language(sign_off.changes_since_signing)
            words = log_words(
                _("Signature valid again") if sign_off.is_signed else _("Signature voided"),
                sign_off.source,
                {code: [(change.label, change.before) for change in listed] for code, listed in changes.items()},
                {code: [(change.label, change.after) for change in listed] for code, listed in changes.items()},
            )
            record(user, project, words, Role.READER, of_content=False)
            if not sign_off.is_signed:
                letters.notify(sign_off, State.VOIDED)
