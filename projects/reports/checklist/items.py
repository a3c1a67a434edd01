"""A project's checklist: each topic that its articles ask, once, and whether it is filled."""

from dataclasses import dataclass

from django.db import models
from django.utils.functional import cached_property
from django.utils.translation import gettext_lazy as _

from projects.law.articles import Part
from projects.law.topics import TOPICS
from projects.reports import stock_phrases
from projects.reports.checklist.articles import ApplicableArticle, articles_of
from projects.reports.checklist.basis import basis_of
from projects.reports.checklist.drafts import draft
from projects.reports.checklist.prose.draft import Draft
from projects.reports.project_data import ProjectData


class State(models.TextChoices):
    OPEN = "open", _("Still open")
    ANSWERED = "answered", _("Answered")
    READ_AGAIN = "read_again", _("Read again")  # The facts have changed since it was answered.
    FROM_PROJECT = "from_project", _("Filled from the project")
    OPTIONAL = "optional", _("Possible, with reasons")  # This is a short cut that is not taken.


@dataclass(frozen=True)
class Item:
    topic: str
    asked_by: list[str]  # Each reads like "Bevi 13, item h".
    draft: Draft
    answer: str
    is_short_cut: bool
    is_outdated: bool = False
    replaces_draft: bool = False
    uses_drafts: bool = False

    @property
    def text(self) -> str:
        """Give what the planner can edit: the draft, their version of it, or the draft with their addition."""
        return self.answer if self.replaces_draft else "\n\n".join(filter(None, [self.draft.text, self.answer]))

    @property
    def prose(self) -> str:
        return "\n\n".join(filter(None, [self.text, " ".join(self.draft.binding)]))

    @property
    def drafted(self) -> list[str]:
        return [*self.draft.sentences, *self.draft.binding, *self.draft.caveats]

    @property
    def title(self) -> str:
        return str(TOPICS[self.topic].title)

    @property
    def prompt(self) -> str:
        return str(TOPICS[self.topic].prompt)

    @property
    def state(self) -> State:
        if self.is_outdated:
            return State.READ_AGAIN
        if self.draft.suffices:
            return State.FROM_PROJECT
        if self.answer and not self.draft.step:
            return State.ANSWERED
        if self.draft.is_complete and self.uses_drafts:
            return State.FROM_PROJECT
        return State.OPTIONAL if self.is_short_cut else State.OPEN


@dataclass(frozen=True)
class Checklist:
    data: ProjectData

    @cached_property
    def articles(self) -> list[ApplicableArticle]:
        return articles_of(self.data)

    def _is_skipped(self, part: Part) -> bool:
        return bool(part.short_cut) and part.short_cut in self.data.answers

    @cached_property
    def items(self) -> list[Item]:
        """The short cuts come first, since taking one spares other answers."""
        parts = [(entry, part) for entry in self.articles for part in entry.article.parts if not part.lapsed]
        short_cuts = {part.short_cut: entry for entry, part in parts if part.short_cut}
        items = [self._item(topic, [entry.article.title], [entry], True) for topic, entry in short_cuts.items()]
        asked = [(entry, part) for entry, part in parts if not self._is_skipped(part)]
        for topic in dict.fromkeys(part.topic for _entry, part in asked):
            asked_by = [f"{entry.article.law} {part.number}" for entry, part in asked if part.topic == topic]
            items.append(self._item(topic, asked_by, [entry for entry, part in asked if part.topic == topic]))
        return items

    def _item(
        self, topic: str, asked_by: list[str], articles: list[ApplicableArticle], is_short_cut: bool = False
    ) -> Item:
        drafted = draft(self.data, topic, [source for applicable in articles for source in applicable.sources])
        answer = self.data.answers.get(topic)
        is_outdated = bool(answer and answer.basis != basis_of(self.data, topic))
        text, replaces_draft = (stock_phrases.translated(answer.text), answer.replaces_draft) if answer else ("", False)
        uses_drafts = self.data.justification.uses_drafts
        return Item(topic, asked_by, drafted, text, is_short_cut, is_outdated, replaces_draft, uses_drafts)

    def item(self, topic: str) -> Item | None:
        return next((item for item in self.items if item.topic == topic), None)

    @property
    def open(self) -> list[Item]:
        return [item for item in self.items if item.state in (State.OPEN, State.READ_AGAIN)]

    @property
    def to_answer(self) -> list[Item]:
        """The open items that wait for the planner's words, and not for another step."""
        return [item for item in self.open if item.is_outdated or not item.draft.step]

    def state_of(self, part: Part) -> str:
        """Return the state of one part of an article, in words."""
        if part.lapsed or self._is_skipped(part):
            return part.lapsed or str(_("Skipped, with reasons"))
        item = self.item(part.topic)
        assert item
        return str(item.state.label)
