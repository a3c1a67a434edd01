"""Builds a project step by step through the same actions as the pages, so its history and signatures are real."""

from collections.abc import Sequence
from typing import Any

from django.utils import timezone
from shapely.geometry.base import BaseGeometry

from calculations.curves import Curve
from projects.accounts.models import User
from projects.advice import actions as advice
from projects.advice.models import Review, Scores
from projects.advice.sign_off import sign_off_of
from projects.dossiers import actions as dossiers
from projects.dossiers.models import Participant, Project, Situation
from projects.dossiers.presence import EXISTING
from projects.jobs import runner
from projects.measures.actions import save_choices
from projects.measures.results import taken_words
from projects.mkba import actions as mkba
from projects.mkba.models import Analysis, Decision, Effects, Measure
from projects.regions.vocabulary import FACTORS
from projects.reports import actions as reports
from projects.reports import finalising
from projects.reports.data import ReportData
from projects.reports.models import DesignationChoice, Extent, Justification, Report
from projects.room import mapping
from projects.sources import actions as sources
from projects.sources.models import FnCurve, Source
from projects.studies import actions as studies
from projects.studies.methods import METHODS
from projects.studies.source_results import result_of
from projects.surroundings import actions as surroundings
from projects.surroundings import uses
from projects.surroundings.models import Area, PopulationObject

STAND_IN = "Fictief antwoord."

Points = Sequence[tuple[float, float]]


class Builder:
    def __init__(self, planner: User, adviser: User, **details: Any) -> None:
        self.planner, self.adviser = planner, adviser
        self.project = dossiers.create_project(planner, Project(**details))
        self.baseline, self.plan = self.project.situations.all()

    def invite(self, user: User, right: str) -> None:
        dossiers.save_participant(self.planner, Participant(project=self.project, user=user, right=right))

    def describe(self, baseline: str, plan: str) -> None:
        for situation, text in ((self.baseline, baseline), (self.plan, plan)):
            situation.description = text
            dossiers.save_situation(self.planner, situation)

    def alternative(self, name: str, description: str = "") -> Situation:
        situation = Situation(project=self.project, name=name, description=description)
        return dossiers.save_situation(self.planner, situation)

    def source(self, **details: Any) -> Source:
        return sources.save_source(self.planner, Source(project=self.project, **details))

    def _save_curve(self, source: Source, situation: Situation, **details: Any) -> None:
        entry = FnCurve(source=source, situation=situation, **details)
        entry.pk = source.curves.filter(situation=situation).values_list("pk", flat=True).first()
        sources.save_curve(self.planner, entry)

    def curve(self, source: Source, situation: Situation, points: Points, shape: str = "line", basis: str = "") -> None:
        self._save_curve(source, situation, shape=shape, points=Curve.from_points(shape, points).points, basis=basis)

    def scale(self, source: Source, situation: Situation, **factors: float) -> None:
        self._save_curve(source, situation, origin=FnCurve.Origin.SCALED, shape="", **factors)

    def place(self, source: Source, shape: BaseGeometry) -> None:
        source.place(shape)
        sources.save_source(self.planner, source)

    def area(self, kind: str, shape: BaseGeometry, **details: Any) -> Area:
        return surroundings.save_area(self.planner, Area(project=self.project, kind=kind, shape=shape.wkb, **details))

    def building(self, shape: BaseGeometry, use: str, presence: str = "plan", **details: Any) -> PopulationObject:
        usual = {
            "vulnerability": uses.vulnerability_of(use, details.get("floor_area"), "dwellings" in details),
            "self_reliant": uses.is_self_reliant(use),
            "is_given": "day" in details,
        }
        item = PopulationObject(project=self.project, shape=shape.wkb, use=use, presence=presence, **usual | details)
        return surroundings.save_object(self.planner, item)

    def existing(self, objects: Sequence[uses.NewObject], origin: str, covered: BaseGeometry | None = None) -> None:
        today = timezone.localdate()
        surroundings.add_objects(self.planner, self.project, objects, EXISTING, origin, today, "demo", covered)

    def state(self, source: Source, reason: str) -> None:
        """Lift every gap of the source that a statement can lift."""
        for gap in result_of(source).every_gap():
            if gap.claim and gap.is_blocking:
                studies.save_statement(self.planner, source, gap.key, reason)

    def estimate(self, source: Source, density_per_ha: float) -> None:
        """Give a density to the part of the source's reach where nobody is loaded."""
        area = next(gap.area for gap in result_of(source).every_gap() if gap.area is not None)
        surroundings.estimate_population(self.planner, self.project, area, density_per_ha)

    def study(self, source: Source, key: str, **changes: Any) -> None:
        """Save the publication's example, with any changes."""
        method = METHODS[key]
        example = method.example.to_json() if method.example else {}
        studies.save_study(self.planner, method, source, method.input.model_validate(example | changes))

    def run_jobs(self) -> None:
        """Run them at once, inside the transaction that builds the project."""
        for job in self.project.jobs.filter(state="queued").order_by("pk"):
            runner.run(job.pk)

    def room_map(self, **options: Any) -> None:
        mapping.start(self.planner, self.project, options)
        self.run_jobs()

    def ask(self, source: Source, scenario_types: list[str], **details: Any) -> None:
        advice.save_scenarios(self.planner, Review(source=source, scenario_types=scenario_types, **details))
        advice.ask(self.planner, source, taken_words(self.project))

    def score(self, source: Source, scenario_type: str, classes: Sequence[int], reasons: Sequence[str]) -> None:
        values: dict[str, Any] = dict(zip(FACTORS, classes, strict=True))
        values |= {f"{key}_reason": reason for key, reason in zip(FACTORS, reasons, strict=True)}
        review = Review.objects.get(source=source)
        advice.save_scores(self.adviser, Scores(review=review, scenario_type=scenario_type, one_route=False, **values))

    def sign(self, source: Source, text: str = "", outcome: str = "no_objection", **more: Any) -> None:
        advice.sign(self.adviser, source, advice.signing_token(sign_off_of(source)), text, outcome, **more)

    def decide(self, choice: str, reason: str) -> None:
        pk = Decision.objects.filter(project=self.project).values_list("pk", flat=True).first()
        mkba.save_decision(self.planner, Decision(pk=pk, project=self.project, choice=choice, reason=reason))

    def start_mkba(self, **settings: Any) -> None:
        mkba.save_analysis(self.planner, Analysis(project=self.project, **settings))

    def measure(self, served: Sequence[Source], **details: Any) -> Measure:
        return mkba.save_measure(self.planner, Measure(project=self.project, **details), served)

    def effects(self, situation: Situation, measures: Sequence[Measure] = (), **values: Any) -> None:
        analysis = Analysis.objects.get(project=self.project)
        mkba.save_effects(self.planner, Effects(analysis=analysis, situation=situation, **values), measures)

    def answer(self, **answers: str) -> None:
        reports.save_answers(self.planner, self.project, answers)

    def conclude(self, chosen: Situation, reasoning: str, conclusion: str) -> None:
        """The drafts and the advice are taken over, and what only a planner can know gets a stand-in answer."""
        justification = Justification(project=self.project, chosen=chosen, reasoning=reasoning, conclusion=conclusion)
        justification.pk = Justification.objects.filter(project=self.project).values_list("pk", flat=True).first()
        justification.uses_drafts = True
        reports.save_justification(self.planner, justification)
        data = ReportData(self.project.afresh())
        if data.undecided_measures:
            save_choices(self.planner, self.project, {measure.key: (True, "") for measure in data.undecided_measures})
        for area in data.designations:
            if not area.choice:
                choice = DesignationChoice(project=self.project, kind=area.kind, extent=Extent.WHOLE)
                reports.save_designation(self.planner, choice)
        still_open = ReportData(Project.objects.get(pk=self.project.pk)).checklist.to_answer
        self.answer(**{item.topic: item.answer or STAND_IN for item in still_open})

    def finalise(self) -> Report:
        token = finalising.finalising_token(Project.objects.get(pk=self.project.pk))
        return finalising.finalise(self.planner, self.project, token)
