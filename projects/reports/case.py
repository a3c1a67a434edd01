"""All that a report is made from, read once."""

from dataclasses import dataclass
from functools import cached_property

from django.utils.translation import gettext as _

from projects.advice.assessment import SourceAssessment, assess_project
from projects.advice.models import DeletedSource
from projects.advice.results import new_advice_needed
from projects.advice.standing import Standing, all_signed, standings
from projects.dossiers.models import Project, Situation
from projects.mkba.weighing import Weighing
from projects.reports.checklist.items import Checklist, State
from projects.reports.models import Answer, Justification, Logo, ReportSettings
from projects.studies.applied import Applied
from projects.studies.source_results import SourceResult
from projects.surroundings.project_map import ProjectMap
from projects.surroundings.screening import Screening


@dataclass(frozen=True)
class Case:
    project: Project

    @cached_property
    def situations(self) -> list[Situation]:
        return list(self.project.situations.all())

    @cached_property
    def standings(self) -> list[Standing]:
        return standings(self.project)

    @property
    def results(self) -> list[SourceResult]:
        return [standing.result for standing in self.standings]

    @cached_property
    def worst_first(self) -> list[SourceResult]:
        return sorted(self.results, key=SourceResult.severity)

    @cached_property
    def deleted_sources(self) -> list[DeletedSource]:
        return list(self.project.deleted_sources.all())

    @cached_property
    def project_map(self) -> ProjectMap:
        return self.results[0].project_map if self.results else ProjectMap(self.project)

    @cached_property
    def assessments(self) -> list[SourceAssessment]:
        """Empty until every source is signed."""
        return assess_project(self.project) if all_signed(self.standings) else []

    @cached_property
    def weighing(self) -> Weighing | None:
        return Weighing(self.project, self.assessments) if self.assessments else None

    @cached_property
    def justification(self) -> Justification:
        return Justification.objects.filter(project=self.project).first() or Justification(project=self.project)

    @cached_property
    def answers(self) -> dict[str, Answer]:
        return {answer.topic: answer for answer in self.project.answers.all()}

    @cached_property
    def settings(self) -> ReportSettings:
        return ReportSettings.objects.filter(project=self.project).first() or ReportSettings(project=self.project)

    @cached_property
    def logo(self) -> bytes:
        """A PNG, or empty."""
        return bytes(Logo.objects.filter(project=self.project).values_list("png", flat=True).first() or b"")

    @property
    def studies(self) -> list[Applied]:
        return [each for result in self.results for each in result.studies]

    @cached_property
    def has_map(self) -> bool:
        return hasattr(self.project, "surroundings") and (
            self.project.areas.exists() or self.project.population.exists()
        )

    @property
    def decided(self) -> Situation:
        """The alternative that is chosen, or else the plan."""
        chosen = self.justification.chosen
        return chosen if chosen and chosen.is_alternative else self.situations[1]

    @cached_property
    def checklist(self) -> Checklist:
        return Checklist(self)

    @cached_property
    def screening(self) -> Screening | None:
        found = self.project_map.screening(self.decided) if self.has_map else None
        return found if found and (found.has_plan or found.findings) else None

    def to_read_again(self) -> list[tuple[str, str]]:
        """The answers whose facts have changed, each with its page."""
        text = _("Read your answer again, since its facts have changed: %(topic)s.")
        items = [item for item in self.checklist.items if item.state == State.READ_AGAIN]
        return [(text % {"topic": item.title}, self.project.url("answer", item.topic)) for item in items]

    def missing(self) -> list[tuple[str, str]]:
        """What stands in the way of finalising, each with the page that mends it."""
        url = self.project.url
        missing = []
        if not self.standings:
            missing.append((_("Add a risk source."), url("sources")))
        for each in self.standings:
            for caveat in each.result.input_caveats(self.decided):
                if caveat.is_blocking:
                    mending = caveat.statement_url or caveat.remedy_url or url("studies")
                    missing.append((caveat.about(each.source).text, mending))
            if each.needs_new_advice:
                missing.append((new_advice_needed(each), url("advice")))
            if not each.is_signed:
                text = _("The fire service's advice on %(source)s is not signed.") % {"source": each.source}
                missing.append((text, url("advice")))
        for study in self.studies:
            found = study.method.contradictions(study.setting, study.data, self.decided)
            missing += [(text, url("source", study.setting.source.pk)) for text in found]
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
