"""All that a project holds for its checklist and its report, read once."""

from dataclasses import dataclass

from django.utils.functional import cached_property

from projects.advice.assessment import SourceAssessment, assess_project
from projects.advice.models import DeletedSource
from projects.advice.sign_off import SignOff, all_signed, sign_offs
from projects.dossiers.models import Project, Situation
from projects.measures.results import MeasureChoice, measures_of
from projects.mkba.weighing import Weighing
from projects.reports import stock_phrases
from projects.reports.designations import ChosenDesignation
from projects.reports.models import Answer, Justification, Logo, ReportSettings
from projects.studies.bound import BoundStudy
from projects.studies.legal_test import voorschriftengebieden
from projects.studies.source_results import SourceResult
from projects.surroundings.project_map import ProjectMap
from projects.surroundings.screening import Screening


@dataclass(frozen=True)
class ProjectData:
    project: Project

    @cached_property
    def situations(self) -> list[Situation]:
        return list(self.project.situations.all())

    @cached_property
    def sign_offs(self) -> list[SignOff]:
        return sign_offs(self.project)

    @property
    def results(self) -> list[SourceResult]:
        return [sign_off.result for sign_off in self.sign_offs]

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
        """The threshold assessments, which are empty until every source is signed."""
        return assess_project(self.project) if all_signed(self.sign_offs) else []

    @cached_property
    def weighing(self) -> Weighing | None:
        weighing = Weighing(self.project, self.assessments) if self.assessments else None
        if weighing and weighing.decision:
            weighing.decision.reason = stock_phrases.translated(weighing.decision.reason)
        return weighing

    @cached_property
    def measures(self) -> list[MeasureChoice]:
        return measures_of(self.project)

    @property
    def is_abandoned(self) -> bool:
        return self.justification.chosen == self.project.baseline

    @cached_property
    def measures_to_answer(self) -> list[MeasureChoice]:
        """The fire service advised these, or saw them as taken when it advised."""
        seen = {key for sign_off in self.sign_offs if sign_off.review for key in sign_off.review.measures}
        measures = [] if self.is_abandoned else self.measures
        return [measure for measure in measures if measure.is_advised or measure.key in seen]

    @property
    def undecided_measures(self) -> list[MeasureChoice]:
        return [measure for measure in self.measures_to_answer if not (measure.is_taken or measure.reason)]

    def designations_in(self, situation: Situation) -> list[ChosenDesignation]:
        if not (self.has_map and self.project.regime == Project.Regime.OMGEVINGSWET):
            return []
        stored = {choice.kind: choice for choice in self.project.designation_choices.all()}
        return [
            ChosenDesignation(
                area.kind, area.area, area.mandatory_area, area.is_national, list(area.sources), stored.get(area.kind)
            )
            for area in voorschriftengebieden(self.project_map, situation)
        ]

    @cached_property
    def designations(self) -> list[ChosenDesignation]:
        return self.designations_in(self.decided)

    def measure_names(self, situation: Situation) -> list[str]:
        effects = self.weighing.effects if self.weighing and self.weighing.has_result else []
        return [measure.name for row in effects if row.situation == situation for measure in row.chosen_measures()]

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
        """The logo as a PNG, which is empty if there is none."""
        return bytes(Logo.objects.filter(project=self.project).values_list("png", flat=True).first() or b"")

    @property
    def studies(self) -> list[BoundStudy]:
        return [study for result in self.results for study in result.studies]

    @cached_property
    def has_map(self) -> bool:
        project = self.project
        return hasattr(project, "surroundings") and (project.areas.exists() or project.population.exists())

    @property
    def decided(self) -> Situation:
        """The alternative that is chosen, or else the plan."""
        chosen = self.justification.chosen
        return chosen if chosen and chosen.is_alternative else self.project.plan

    @cached_property
    def screening(self) -> Screening | None:
        screening = self.project_map.screening(self.decided) if self.has_map else None
        return screening if screening and (screening.has_plan or screening.findings) else None
