"""What the fire service advised. The gravest advice comes first, also if its source was deleted since."""

import textwrap
from typing import NamedTuple

from django.utils.translation import gettext as _

from projects.advice import results
from projects.advice.models import GRAVEST_FIRST, Outcome
from projects.common import formats
from projects.common.blocks import Block
from projects.reports.chapters.motivation.prose import Prose
from projects.reports.chapters.motivation.wording import names, paragraph
from projects.reports.checklist.prose.advice import measures_alone
from projects.reports.data import ReportData

MAX_QUOTES = 2
QUOTED_LETTERS = 900  # The quotations share these.
_RESPONSE = ("advice", "departure", "conditions", "advised_measures")


class Advice(NamedTuple):
    source: str
    outcome: str
    text: str


def _given(data: ReportData, prose: Prose) -> list[Advice]:
    order = [result.source for result in prose.results]
    sign_offs = sorted(data.sign_offs, key=lambda sign_off: order.index(sign_off.source))
    signed = [(row.source, row.signature) for row in sign_offs if row.signature and row.is_signed]
    given = [Advice(source.name, signature.outcome, signature.advice) for source, signature in signed]
    deleted = [source for source in data.deleted_sources if source.outcome or source.advice]
    given += [Advice(source.name, source.outcome, source.advice) for source in deleted]
    return sorted(given, key=lambda advice: GRAVEST_FIRST.index(Outcome(advice.outcome)))


def _standing(data: ReportData) -> list[str]:
    signatures = [row.signature for row in data.sign_offs if row.signature and row.is_signed]
    sentences = []
    if signatures:
        text = _("The fire service of safety region %(region)s signed its advice on %(date)s.")
        last = max(signature.time for signature in signatures)
        sentences.append(text % {"region": data.project.region, "date": formats.date(last)})
    if unsigned := [row.source for row in data.sign_offs if not row.is_signed]:
        text = _("The fire service has not yet signed an advice on %(sources)s.")
        sentences.append(text % {"sources": names(unsigned)})
    elif signatures and data.decided.is_alternative:
        sentences.append(results.cover_of_alternative(data.sign_offs))
    if any(signature.gave_self_role for signature in signatures):
        sentences.append(results.gave_self_role())
    if deleted := [source.name for source in data.deleted_sources]:
        text = _("After advice was asked, the municipality took %(sources)s out of the assessment.")
        sentences.append(text % {"sources": names(deleted)})
    return sentences


def _outcomes(data: ReportData, given: list[Advice]) -> list[str]:
    outcomes = dict.fromkeys(advice.outcome for advice in given)
    if len(outcomes) == 1 and len(given) == len(data.sign_offs) + len(data.deleted_sources):
        return [results.outcome_sentence(given[0].outcome)]
    texts: dict[str, str] = {
        Outcome.AGAINST: _("The fire service advises against the decision because of %(sources)s."),
        Outcome.CONDITIONS: _("As to %(sources)s, the fire service has no objection, on conditions."),
        Outcome.NOT_STATED: _("The advice on %(sources)s states no outcome."),
        Outcome.NO_OBJECTION: _("As to %(sources)s, the fire service has no objection."),
    }
    return [
        texts[outcome] % {"sources": names([advice.source for advice in given if advice.outcome == outcome])}
        for outcome in outcomes
    ]


def _quotations(given: list[Advice], response: str) -> list[str]:
    """Words that are the same for several sources are quoted once, and not at all if the response has them."""
    sources: dict[str, list[str]] = {}
    for advice in given:
        if (words := " ".join(advice.text.split())) not in response:
            sources.setdefault(words, []).append(advice.source)
    shown = list(sources)[:MAX_QUOTES]
    sentences, is_cut = [], len(shown) < len(sources)
    for words in shown:
        cut = textwrap.shorten(words, QUOTED_LETTERS // len(shown), placeholder=" …")
        is_cut |= cut != words
        is_for_all = len(sources[words]) == len(given)
        text = _("It writes: “%(advice)s”") if is_for_all else _("On %(sources)s it writes: “%(advice)s”")
        sentences.append(text % {"advice": cut, "sources": names(sources[words], 2)})
    return [*sentences, _("The annex holds the whole advice.") if is_cut else ""]


def advice(data: ReportData, prose: Prose) -> list[Block]:
    given, signed = _given(data, prose), [row for row in data.sign_offs if row.is_signed]
    response = " ".join(
        word for topic in _RESPONSE if topic in prose.items for word in prose.items[topic].answer.split()
    )
    blocks = paragraph(
        *_standing(data), *_outcomes(data, given), *_quotations(given, response), *measures_alone(signed)
    )
    departs = _("The municipality departs from the advice against the decision, for the following reasons.")
    for topic in _RESPONSE:
        item = prose.items.get(topic)
        blocks += prose.take(topic, departs if topic == "departure" and item and item.answer else "")
    return [*blocks, *prose.take_titled("response", "self_rescue", "medical_aid")]
