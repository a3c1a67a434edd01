"""The signed advice in words."""

from django.utils import timezone
from django.utils.translation import gettext as _

from projects.accounts.models import User
from projects.advice import signing_page
from projects.advice.models import Outcome, flat_scores
from projects.advice.sign_off import SignOff
from projects.common import formats
from projects.common.blocks import Block, DefinitionList, Heading, Notice, Paragraph, Tone
from projects.common.descriptions import LabelledPairs
from projects.regions.vocabulary import Z_CLASSES_UNCONFIRMED

_TONES: dict[str, Tone] = {Outcome.NOT_STATED: "info", Outcome.NO_OBJECTION: "good"}  # The others warn.


def outcome_sentence(outcome: str) -> str:
    sentences: dict[str, str] = {
        Outcome.NOT_STATED: _("The outcome of the fire service's advice is not stated."),
        Outcome.NO_OBJECTION: _("The fire service has no objection."),
        Outcome.CONDITIONS: _("The fire service has no objection, on conditions."),
        Outcome.AGAINST: _("The fire service advises against the decision."),
    }
    return sentences[outcome]


def signed_by(sign_off: SignOff) -> str:
    assert sign_off.signature
    text = _("Signed by %(name)s on %(time)s, on behalf of the fire service of safety region %(region)s.") % {
        "name": sign_off.signature.signer,
        "time": formats.date_time(sign_off.signature.time),
        "region": sign_off.source.project.region,
    }
    return f"{text} {gave_self_role()}" if sign_off.signature.gave_self_role else text


def gave_self_role() -> str:
    return _("The signer gave themselves the fire service's role in grisk.")


def new_advice_needed(sign_off: SignOff) -> str:
    text = _("For %(source)s, the alternative that is chosen is worse than what the fire service signed for.")
    return text % {"source": sign_off.source} + " " + _("New advice is needed.")


def cover_of_alternative(sign_offs: list[SignOff]) -> str:
    """Say how the signatures stand to the alternative that is chosen."""
    if worse := [sign_off for sign_off in sign_offs if sign_off.needs_new_advice]:
        return new_advice_needed(worse[0])
    if all(row.signature and row.signature.alternative == row.decided_figures for row in sign_offs):
        return _("The fire service saw the alternative that is chosen when it signed.")
    return _("The signature does not cover the alternative that is chosen, but that is no worse than what was signed.")


def describe_deleted_source(sign_off: SignOff, user: User) -> LabelledPairs:
    """Describe a source that is about to be deleted, as the report will go on printing it."""
    signature = sign_off.signature
    pairs = [
        (_("Deleted"), f"{formats.date_time(timezone.now())}, {user.name}"),
        *sign_off.describe_source()[1:],
        (_("Group risk"), str(sign_off.result.verdict())),
        (_("The advice stood at"), sign_off.status),
    ]
    if sign_off.review and sign_off.review.reply:
        pairs.append((_("Why it was sent back"), sign_off.review.reply))
    if signature:
        pairs.append((_("Outcome"), f"{outcome_sentence(signature.outcome)} {signed_by(sign_off)}"))
        pairs += [(_("Advice to the municipality"), signature.advice)] if signature.advice else []
        pairs += [*signature.describe_advised(), *flat_scores(signature.score_groups())]
    return pairs


def as_signed(sign_off: SignOff, whole: bool) -> list[Block]:
    """Show what the fire service saw. Unless `whole` is set, leave out the working that still reads the same."""
    assert sign_off.signature and sign_off.review
    if not (page := sign_off.signature.page):
        text = _(
            "This signature is from grisk 0.1.0. It covers the source's figures, the curves, the population, the "
            "scenarios and the scores. It does not cover the texts, the plan area, the legal regime or a method shown "
            "for comparison, which stand here as they are now."
        )
        return [Paragraph(text, "small"), *signing_page.sections(sign_off)[0]]
    request, *working = signing_page.stored_sections(page)
    present = [] if whole else signing_page.sections(sign_off)
    pictures = signing_page.accidents(page) if whole else []
    return [*request, *pictures, *(block for section in working if section not in present for block in section)]


def unconfirmed_classes(sign_off: SignOff) -> list[Block]:
    confirmed = sign_off.source.project.region.z_classes_confirmed
    return [] if confirmed else [Paragraph(str(Z_CLASSES_UNCONFIRMED), "small")]


def advice_in_short(sign_off: SignOff, level: int = 2) -> list[Block]:
    signature = sign_off.signature
    assert signature
    tone = _TONES.get(signature.outcome, "warning")
    blocks: list[Block] = [Notice(signed_by(sign_off), tone, outcome_sentence(signature.outcome))]
    if sign_off.needs_new_advice:
        blocks.append(Notice(new_advice_needed(sign_off), "warning"))
    if signature.advice:
        blocks += [Heading(_("Advice to the municipality"), level), Paragraph(signature.advice)]
    return [*blocks, DefinitionList(advised)] if (advised := signature.describe_advised()) else blocks


def signed_advice(sign_off: SignOff, level: int = 2) -> list[Block]:
    assert sign_off.signature
    blocks = advice_in_short(sign_off, level)
    for scenarios, pairs in sign_off.signature.score_groups():
        blocks += [Heading(_("Scores: %(scenario)s") % {"scenario": scenarios}, level), DefinitionList(pairs)]
    text = _("Checksum of what was signed: %(checksum)s") % {"checksum": sign_off.signature.checksum[:16]}
    return [*blocks, Paragraph(text, "small")]
