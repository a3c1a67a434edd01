"""All that a report is made from, and what stands in the way of finalising it."""

from itertools import product

from django.utils.functional import cached_property
from django.utils.translation import gettext as _

from projects.advice.results import new_advice_needed
from projects.law.zones import AreaKind
from projects.reports import mkba_reasons
from projects.reports.checklist.items import Checklist, State
from projects.reports.models import Extent
from projects.reports.project_data import ProjectData

Obstacles = list[tuple[str, str]]  # Each is a sentence, with the URL of the page that mends it.
# The draft rule of these measures designates a voorschriftengebied.
_SECURED_BY = {AreaKind.FIRE: ("fire-resistant-facade", "exits-away"), AreaKind.EXPLOSION: ("safety-glazing",)}


class ReportData(ProjectData):
    @cached_property
    def checklist(self) -> Checklist:
        return Checklist(self)

    def prose(self, topic: str) -> str:
        """Give the planner's text, or else the draft. It is empty for a topic that is not asked."""
        item = self.checklist.item(topic)
        return item.prose if item and item.state != State.OPTIONAL else ""

    @property
    def sections(self) -> list[tuple[str, str, str]]:
        """List the topic, the title and the prose of all that the articles ask."""
        return [(item.topic, item.title, text) for item in self.checklist.items if (text := self.prose(item.topic))]

    def _draft_url(self, field: str) -> str:
        return f"{self.project.url('justification_draft')}#field-{field}"

    def to_read_again(self) -> Obstacles:
        """List the answers whose facts have changed."""
        text = _("Read your answer again, since its facts have changed: %(topic)s.")
        items = [item for item in self.checklist.items if item.state == State.READ_AGAIN]
        return [(text % {"topic": item.title}, self._draft_url(item.topic)) for item in items]

    def to_choose(self) -> Obstacles:
        """List the choices that are not made. A program that knows none of them answers their topics in words."""
        text = _("Choose whether to designate the %(name)s.")
        texts = [text % {"name": area.name} for area in self.designations if not area.choice]
        text = _("Take over the measure “%(name)s”, or leave it with a reason.")
        texts += [text % {"name": measure.name} for measure in self.undecided_measures]
        text = _("The measure “%(measure)s” needs the whole %(name)s. Designate that, or leave the measure.")
        texts += [
            text % {"measure": measure.name, "name": area.name}
            for measure, area in product(self.measures, self.designations)
            if measure.is_taken and measure.key in _SECURED_BY[area.kind] and area.choice not in (None, Extent.WHOLE)
        ]
        return [(text, self.project.url("justification")) for text in texts]

    def missing_facts(self) -> Obstacles:
        """List what the first four steps still lack."""
        url = self.project.url
        missing = []
        if not self.sign_offs:
            missing.append((_("Add a risk source."), url("sources")))
        for sign_off in self.sign_offs:
            for caveat in sign_off.result.input_caveats(self.decided):
                if caveat.is_blocking:
                    remedy_url = caveat.statement_url or caveat.remedy_url or url("studies")
                    missing.append((caveat.about(sign_off.source).text, remedy_url))
            if sign_off.needs_new_advice:
                missing.append((new_advice_needed(sign_off), url("advice")))
            if not sign_off.is_signed:
                text = _("The fire service's advice on %(source)s is not signed.") % {"source": sign_off.source}
                missing.append((text, url("advice")))
        for study in self.studies:
            contradictions = study.method.contradictions(study.context, study.data, self.decided)
            missing += [(text, url("source", study.context.source.pk)) for text in contradictions]
        return missing

    def missing_decisions(self) -> Obstacles:
        texts, url = [], self.project.url("justification")
        if weighing := self.weighing:
            if weighing.is_made and not weighing.advice_changed:
                url = self.project.url("mkba")
            texts = weighing.missing()
            if not texts and mkba_reasons.has_lapsed(weighing):
                texts = [_("The reason for leaving the MKBA no longer fits the facts. Choose again.")]
        missing = [(text, url) for text in texts]
        if not self.justification.chosen_id:
            missing.append((_("Say which situation is chosen."), self.project.url("justification")))
        return missing

    def missing_words(self) -> Obstacles:
        text = _("Complete the draft on this topic: %(topic)s.")
        items = [item for item in self.checklist.to_answer if item.state == State.OPEN]
        missing = [(text % {"topic": item.title}, self._draft_url(item.topic)) for item in items]
        texts = {"reasoning": _("Write your reasoning."), "conclusion": _("Write your conclusion.")}
        unwritten = [name for name in texts if not getattr(self.justification, name)]
        return missing + [(texts[name], self._draft_url(name)) for name in unwritten]

    def missing_for_planner(self) -> Obstacles:
        """A complete draft is open until its page is saved. That takes no words, so it is not listed."""
        drafted = {self._draft_url(item.topic) for item in self.checklist.items if item.draft.is_complete}
        words = [(text, url) for text, url in self.missing_words() if url not in drafted]
        return self.missing_facts() + self.missing_decisions() + self.to_choose() + words + self.to_read_again()

    def missing(self) -> Obstacles:
        """List what stands in the way of finalising, also for a program."""
        return self.missing_facts() + self.missing_decisions() + self.missing_words()
