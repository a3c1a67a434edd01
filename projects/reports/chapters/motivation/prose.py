"""The checklist's prose in the motivation. A draft may be cut to fit five pages, but the planner's words never are."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import accumulate

from django.utils.functional import cached_property
from django.utils.translation import gettext as _

from projects.advice.sign_off import SignOff
from projects.common.blocks import Block, Heading
from projects.common.wording import source_names
from projects.reports.chapters.motivation.wording import names, paragraph
from projects.reports.checklist.drafts import draft
from projects.reports.checklist.items import Item, State
from projects.reports.checklist.prose.choices import duty
from projects.reports.data import ReportData
from projects.reports.project_data import ProjectData
from projects.sources.models import Source
from projects.studies.source_results import SourceResult
from projects.surroundings.screening import Screening

MAX_LEADING = 2  # The text is about so many sources, and a table gives the others.
# The fire service's findings on one topic get this much room, with one source, with two, and with more.
SCORE_LETTERS = 1500, 900, 600
_SCORES = ("response", "self_rescue", "medical_aid")
_LISTING_MEASURES = ("protection", "decision_measures")
_OF_ALL_SOURCES = ("advised_measures", "decision_measures")
_TOLD_BY_THE_MOTIVATION = ("advice", "conditions", "departure")  # It quotes the advice once, before the response.


def worst_first(data: ReportData) -> list[SourceResult]:
    """Of sources that are equally grave, those in whose zones the plan lies come first."""
    findings = data.screening.findings if data.screening else []
    kinds = data.screening.kinds if data.screening else ()
    touched = {finding.hazard.source for finding in findings if finding.touches(*kinds)}
    return sorted(data.worst_first, key=lambda result: (result.severity()[0], result.source not in touched))


@dataclass(frozen=True)
class _Narrowed(ProjectData):
    """The project as if it had only some of its sources."""

    whole: ReportData
    sources: list[Source]

    @cached_property
    def sign_offs(self) -> list[SignOff]:
        by_source = {sign_off.source: sign_off for sign_off in self.whole.sign_offs}
        return [by_source[source] for source in self.sources]

    @cached_property
    def screening(self) -> Screening | None:
        if not (screening := self.whole.screening):
            return None
        findings = [finding for finding in screening.findings if finding.hazard.source in (*self.sources, None)]
        return replace(screening, findings=findings)


def _within(sentences: list[str], letters: int) -> list[str]:
    kept = sum(total <= letters for total in accumulate(map(len, sentences)))
    if kept == len(sentences):
        return sentences
    rest = (
        _("It found more than this, and the annex has the rest.")
        if kept
        else _("The annex has the fire service's findings on this.")
    )
    return [*sentences[:kept], rest]


class Prose:
    """This hands out each topic once, so that what is left at the end can still be printed."""

    def __init__(self, data: ReportData) -> None:
        self.data, self.results = data, worst_first(data)
        self.leading = self.results[:MAX_LEADING]
        self.is_narrowed = len(self.leading) < len(self.results)
        sources = [result.source for result in self.leading]
        self.narrowed = _Narrowed(data.project, data, sources) if self.is_narrowed else data
        self.items = {item.topic: item for item in data.checklist.items if item.state != State.OPTIONAL}
        self.taken = [] if data.is_abandoned else [measure for measure in data.measures if measure.is_taken]
        self._left = dict(self.items)

    def sources_of(self, topic: str) -> list[Source]:
        """Give the leading sources for which an article asks this."""
        asked = [
            source
            for article, sources in self.data.checklist.articles
            if any(topic in (part.topic, part.short_cut) and not part.lapsed for part in article.parts)
            for source in sources
        ]
        return [result.source for result in self.leading if result.source in asked]

    def _drafted(self, item: Item) -> list[str]:
        if item.topic in _TOLD_BY_THE_MOTIVATION:
            return []
        sentences = item.draft.sentences
        if self.is_narrowed and item.topic not in _OF_ALL_SOURCES:
            sources = self.sources_of(item.topic)
            sentences = draft(self.narrowed, item.topic, sources).sentences if sources else []
        if item.topic in _SCORES:
            letters = SCORE_LETTERS[: len(self.results)][-1] if self.data.assessments else 0
            return _within(sentences, letters) if letters else []
        for designation in self.data.designations if item.topic == "voorschriftengebied" else ():
            sentences = [
                text.replace(source_names(designation.sources), names(designation.sources)) for text in sentences
            ]
        if item.topic == "protection":  # The chapter on the zones has stated the duty.
            sentences = [text for text in sentences if text != duty()]
        if item.topic in _LISTING_MEASURES and self._lists_every_measure:
            sentences = [text for text in sentences if not all(str(measure) in text for measure in self.taken)]
        return sentences

    @property
    def _lists_every_measure(self) -> bool:
        """The list of rules then takes the place of the drafted sentence that names the measures."""
        listed = {name for measure in self.taken for name in (measure.name, str(measure))}
        return bool(listed) and listed.issuperset(self.data.measure_names(self.data.decided))

    def text(self, item: Item) -> str:
        text = replace(item, draft=replace(item.draft, sentences=self._drafted(item))).prose
        if item.state == State.READ_AGAIN:
            return f"{text} " + _("This text has not been read again since the facts changed.")
        if item.state == State.OPEN and item.draft.needs_words:
            return f"{text} ".lstrip() + _("The municipality has yet to complete this point.")
        return text

    def take(self, topic: str, opening: str = "") -> list[Block]:
        item = self._left.pop(topic, None)
        return paragraph(opening, text) if item and (text := self.text(item)) else []

    def take_titled(self, *topics: str, followed_by: Sequence[Block] = ()) -> list[Block]:
        """Put each topic under its title, with the articles that ask it."""
        blocks: list[Block] = []
        for item in [self._left[topic] for topic in topics if topic in self._left]:
            if text := [*self.take(item.topic), *followed_by]:
                blocks += [Heading(f"{item.title} ({'; '.join(item.asked_by)})"), *text]
        return blocks

    def take_rest(self) -> list[Block]:
        return self.take_titled(*self._left)
