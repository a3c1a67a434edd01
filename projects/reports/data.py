"""All that a report is made from, and what stands in the way of finalising it."""

from functools import cached_property

from django.utils.translation import gettext as _

from projects.advice.results import new_advice_needed
from projects.reports.checklist.items import Checklist, State
from projects.reports.project_data import ProjectData


class ReportData(ProjectData):
    @cached_property
    def checklist(self) -> Checklist:
        return Checklist(self)

    def to_read_again(self) -> list[tuple[str, str]]:
        """List the answers whose facts have changed, each with the URL of its page."""
        text = _("Read your answer again, since its facts have changed: %(topic)s.")
        items = [item for item in self.checklist.items if item.state == State.READ_AGAIN]
        return [(text % {"topic": item.title}, self.project.url("answer", item.topic)) for item in items]

    def missing(self) -> list[tuple[str, str]]:
        """List what stands in the way of finalising, each with the URL of the page that mends it."""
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
        if self.weighing:
            missing += [(text, url("mkba")) for text in self.weighing.missing()]
        for item in self.checklist.to_answer:
            if item.state == State.OPEN:
                text = _("Answer in the checklist: %(topic)s.") % {"topic": item.title}
                missing.append((text, url("answer", item.topic)))
        for answer, text in (
            (self.justification.chosen_id, _("Say which situation is chosen.")),
            (self.justification.reasoning, _("Write your reasoning.")),
            (self.justification.conclusion, _("Write your conclusion.")),
        ):
            if not answer:
                missing.append((text, url("report_text")))
        return missing
