"""The form of the draft: the prose of every topic, with the weighing and the conclusion."""

from collections.abc import Iterator
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext as _

from projects.accounts.models import User
from projects.common.descriptions import checksum
from projects.common.forms import Form
from projects.law.topics import TOPICS
from projects.reports import actions
from projects.reports.checklist.items import Item
from projects.reports.checklist.prose.draft import Draft
from projects.reports.data import ReportData

_CHARACTERS_PER_ROW = 80


def _fingerprint(text: str) -> str:
    """A browser sends line ends in its own way, which is no edit."""
    return checksum(text.split())[:16]


def _is_editable(item: Item) -> bool:
    """Where only the planner knows the rest, the facts stand above an empty box."""
    return item.replaces_draft or not item.draft.needs_words


def _shown(item: Item) -> str:
    return item.text if _is_editable(item) else item.answer


class DraftForm(Form):
    marks_optional = False

    def __init__(self, posted: QueryDict | None, report: ReportData, finalises: bool) -> None:
        self.report, self.finalises = report, finalises
        self.items = list(report.checklist.items)
        super().__init__(self._following_the_facts(posted) if posted is not None else None)

    def _following_the_facts(self, posted: QueryDict) -> QueryDict:
        """A box that was not edited gets today's text, so that an old draft never becomes the planner's answer."""
        posted, asked = posted.copy(), {item.topic: item for item in self.items}
        for topic in TOPICS:
            is_edited = topic in posted and _fingerprint(str(posted[topic])) != posted.get(f"{topic}_shown")
            if is_edited and topic not in asked:
                # The project changed while the planner wrote. Their words are kept, for if it is asked again.
                self.items.append(Item(topic, [], Draft(), "", is_short_cut=True))
            elif item := asked.get(topic):
                posted[f"{topic}_shown"] = _fingerprint(_shown(item))
                if not is_edited:
                    posted[topic] = _shown(item)
        return posted

    def prepare(self) -> None:
        for item in self.items:
            text, topic = _shown(item), item.topic
            rows = max(3, len(text) // _CHARACTERS_PER_ROW + text.count("\n") + 2)
            self.fields[topic] = forms.CharField(
                label=item.title,
                initial=text,
                required=self.finalises and item.draft.needs_words and not item.is_short_cut,
                help_text=item.prompt if not text else "",
                widget=forms.Textarea({"rows": min(rows, 20)}),
            )
            self.fields[f"{topic}_shown"] = forms.CharField(
                initial=_fingerprint(text), required=False, widget=forms.HiddenInput
            )
            if item.is_outdated:
                self.fields[f"{topic}_holds"] = forms.BooleanField(label=_("This text still holds"), required=False)
            if item.answer and _is_editable(item):
                self.fields[f"{topic}_reset"] = forms.BooleanField(label=_("Go back to the draft"), required=False)
        justification = self.report.justification
        for name, label, hint, rows in (
            ("reasoning", _("Your weighing"), _("Why is the plan needed here, and how do you weigh the risk?"), 8),
            ("conclusion", _("Your conclusion"), _("Does the competent authority find the group risk justified?"), 4),
        ):
            self.fields[name] = forms.CharField(
                label=label,
                help_text=hint,
                initial=getattr(justification, name),
                required=self.finalises,
                widget=forms.Textarea({"rows": rows}),
            )
        self.fields["read"] = forms.BooleanField(
            label=_("I have read the draft and want to finalise it"), required=self.finalises
        )

    def _stored(self) -> object:
        """A draft that follows the facts is nobody's work, so it cannot be overwritten."""
        justification = self.report.justification
        answers = {topic: answer.text for topic, answer in self.report.answers.items()}
        return [answers, justification.reasoning, justification.conclusion]

    def _stored_differences(self) -> list[tuple[str, str]]:
        names = [name for name in self.changed_data if name in (*TOPICS, "reasoning", "conclusion")]
        return [(self.label_of(name), self[name].initial) for name in names]

    def topics(self) -> Iterator[dict[str, Any]]:
        for item in self.items:
            yield {
                "item": item,
                "is_editable": _is_editable(item),
                "field": self[item.topic],
                "ticks": self._laid_out([f"{item.topic}_holds", f"{item.topic}_reset"]),
            }

    def own_words(self) -> list[dict[str, Any]]:
        return self._laid_out(["reasoning", "conclusion"])

    def confirmation(self) -> list[dict[str, Any]]:
        return self._laid_out(["read"])

    def save(self, user: User, were_read: bool) -> None:
        answers, replacing = {}, []
        for item in self.items:
            topic, text = item.topic, self.cleaned_data[item.topic]
            is_draft = _is_editable(item) and text.split() == item.draft.text.split()
            if self.cleaned_data.get(f"{topic}_reset") or (is_draft and item.answer):
                answers[topic] = ""
            elif text.split() != _shown(item).split() or self.cleaned_data.get(f"{topic}_holds"):
                answers[topic] = text
                replacing += [topic] if _is_editable(item) else []
        justification = self.report.justification
        justification.reasoning, justification.conclusion = (
            self.cleaned_data["reasoning"],
            self.cleaned_data["conclusion"],
        )
        justification.uses_drafts = True
        actions.save_justification(user, justification)
        if answers:
            actions.save_answers(user, self.report.project, answers, replacing, were_read, self.report)
