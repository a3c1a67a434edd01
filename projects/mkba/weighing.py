"""A project's measures, effects and curves, as the input of the calculation."""

import math
from dataclasses import dataclass

from django.utils.functional import cached_property
from django.utils.translation import gettext as _

from calculations import fn_curve, mkba
from projects.advice.assessment import SourceAssessment, mkba_advised
from projects.advice.sign_off import SignOff
from projects.common.references import Reference
from projects.common.verdicts import Caveat
from projects.dossiers.models import Project, Situation
from projects.mkba.categories import CATEGORIES, LAND, Way
from projects.mkba.models import Analysis, Decision, Effects
from projects.studies.source_results import caveats_of

OTHER_HORIZONS = (10, 20, 30, 50)
INJURED = {"t1_per_year": "t1_per_death", "t2_per_year": "t2_per_death"}  # Each has its ratio in a signature.


@dataclass(frozen=True)
class Weighing:
    """A project's MKBA. It is made from the threshold assessments, which exist only once every source is signed."""

    project: Project
    assessments: list[SourceAssessment]

    @cached_property
    def decision(self) -> Decision | None:
        return Decision.objects.filter(project=self.project).first()

    @cached_property
    def analysis(self) -> Analysis | None:
        return Analysis.objects.filter(project=self.project).first()

    @property
    def is_made(self) -> bool:
        return bool(self.decision and self.decision.choice == Decision.Choice.MAKE)

    @property
    def is_started(self) -> bool:
        return self.is_made and bool(self.analysis)

    @property
    def has_result(self) -> bool:
        """There is no balance while a cost is unknown, since it would count as nothing."""
        return self.is_started and not any(effects.unpriced() for effects in self.effects)

    @property
    def advice_changed(self) -> bool:
        return bool(self.decision and self.decision.advised != mkba_advised(self.assessments))

    @cached_property
    def effects(self) -> list[Effects]:
        """The effects of each situation, the baseline first. They are empty where nothing is entered."""
        assert self.analysis
        stored = {row.situation_id: row for row in self.analysis.effects.prefetch_related("measures")}
        effects = []
        for situation in self.assessments[0].sign_off.result.situations:
            effects.append(stored.get(situation.pk) or Effects(analysis=self.analysis))
            effects[-1].situation = situation
        return effects

    def figures_in(self, situation: Situation) -> list[fn_curve.Figures]:
        curves = (assessed for source in self.assessments for assessed in source.comparison.curves)
        return [assessed.figures for assessed in curves if assessed.situation == situation]

    def _deaths_by_source(self, situation: Situation) -> list[tuple[SignOff, float | None]]:
        """A source without curves may count by the hand method."""
        deaths: list[tuple[SignOff, float | None]] = []
        for source in self.assessments:
            result = source.sign_off.result
            if not result.is_uncounted and result.is_blocked(situation):
                deaths.append((source.sign_off, None))
            elif result.source.has_curves:
                assessed = source.comparison.of(situation)
                deaths.append((source.sign_off, assessed.figures.pll if assessed else None))
            elif study := result.judging_study:
                deaths.append((source.sign_off, study.expected_deaths(situation)))
        return deaths

    def deaths_from_curves(self, situation: Situation) -> float | None:
        """Sum the expected deaths, or give None if unknown."""
        deaths = [per_year for _sign_off, per_year in self._deaths_by_source(situation)]
        return math.fsum(filter(None, deaths)) if deaths and None not in deaths else None

    def deaths(self, effects: Effects) -> float | None:
        typed = effects.deaths_per_year
        return self.deaths_from_curves(effects.situation) if typed is None else typed

    def from_ratio(self, effects: Effects, name: str) -> float | None:
        """Give the T1 or T2 casualties that follow from the deaths. Each source has the ratio of its own advice."""
        deaths = self._deaths_by_source(effects.situation)
        if effects.deaths_per_year is not None:
            # Typed deaths belong to no source, so the sources must agree.
            ratios = {getattr(source.sign_off.signature, INJURED[name]) for source in self.assessments}
            deaths = [(self.assessments[0].sign_off, effects.deaths_per_year)] if len(ratios) == 1 else []
        pairs = [(getattr(sign_off.signature, INJURED[name]), per_year) for sign_off, per_year in deaths]
        if not pairs or any(None in pair for pair in pairs):
            return None
        return math.fsum(ratio * per_year for ratio, per_year in pairs)

    def injured(self, effects: Effects, name: str) -> float | None:
        typed: float | None = getattr(effects, name)
        return self.from_ratio(effects, name) if typed is None else typed

    def _damage(self, effects: Effects) -> float:
        """While either answer is lacking there is no difference, or an empty field would count as a benefit."""
        before, after = self.effects[0].answer("damage_annual"), effects.answer("damage_annual")
        if before is None:
            return 0
        return before if after is None else after

    def _alternative(self, effects: Effects) -> mkba.Alternative:
        measures = effects.chosen_measures()

        def total(name: str) -> float:
            return math.fsum(getattr(measure, name) or 0 for measure in measures)

        residual = math.fsum((measure.investment or 0) * (measure.residual_percent or 0) for measure in measures)
        zones = ("contour", "influence") if effects.analysis.way(LAND) == Way.MONEY else ()
        land = [mkba.Land(effects.answer(f"{zone}_area") or 0, effects.answer(f"{zone}_value") or 0) for zone in zones]
        return mkba.Alternative(
            name=str(effects.situation),
            measure_investment=total("investment"),
            measure_annual=total("annual"),
            residual_percent=min(100, residual / total("investment")) if residual else 0,
            avoided_investment=total("avoided_investment"),
            avoided_annual=total("avoided_annual"),
            response_investment=effects.answer("response_investment") or 0,
            response_annual=effects.answer("response_annual") or 0,
            damage_annual=self._damage(effects),
            land=tuple(land),
            deaths_per_year=self.deaths(effects),
            t1_per_year=self.injured(effects, "t1_per_year"),
            t2_per_year=self.injured(effects, "t2_per_year"),
        )

    @cached_property
    def alternatives(self) -> list[mkba.Alternative]:
        return [self._alternative(effects) for effects in self.effects]

    @cached_property
    def result(self) -> mkba.Result:
        start = self.analysis
        assert start
        return mkba.assess(self.alternatives, int(start.base_year), int(start.horizon_years), start.discount_percent)

    @cached_property
    def variations(self) -> list[mkba.Variation]:
        rates = [self.result.discount_percent, *(rate.value for rate in self.project.region.discount_rates())]
        horizons = [self.result.horizon_years, *OTHER_HORIZONS]
        return mkba.sensitivity(self.alternatives, self.result.base_year, rates, horizons)

    def caveats(self) -> list[Caveat]:
        """Return the caveats of the expected deaths."""
        results = [source.sign_off.result for source in self.assessments]
        text = _("%(source)s has no FN curve, so its deaths are not counted.")
        sources = [result.source for result in results if result.is_uncounted]
        uncounted = [Caveat("uncounted", text % {"source": source}) for source in sources]
        return [*caveats_of(results), *uncounted]

    def unconfirmed(self) -> list[Reference]:
        """Return the unconfirmed reference values that the result uses."""
        if not self.has_result:
            return []
        rates = [rate for rate in self.project.region.discount_rates() if not rate.confirmed]
        return [rate for rate in rates if len(self.effects) > 2 or rate.value == self.result.discount_percent]

    def missing_effects(self, effects: Effects) -> list[str]:
        lacking = [str(category.name) for category in CATEGORIES if effects.lacks_answer(category)]
        shown = {"situation": effects.situation, "categories": "; ".join(lacking)}
        if unpriced := effects.unpriced():
            return [_("The costs of “%(measure)s” are not known yet.") % {"measure": measure} for measure in unpriced]
        if lacking:
            return [_("%(situation)s has no answer yet for: %(categories)s.") % shown]
        sources = (assessment.sign_off.source for assessment in self.assessments)
        if any(source.has_curves and not source.curve_for(effects.situation) for source in sources):
            return [_("%(situation)s has no valid FN curve now.") % shown]
        if effects.situation.is_alternative and not effects.pk:
            return [_("The measures and effects of %(situation)s are not entered yet.") % shown]
        return []

    def missing(self) -> list[str]:
        if not self.decision:
            return [_("Choose whether to make an MKBA.")]
        missing = []
        if self.advice_changed:
            missing.append(_("The threshold's advice changed after the choice about the MKBA. Confirm that choice."))
        if self.is_made and not self.analysis:
            missing.append(_("Set the starting points of the MKBA."))
        elif self.is_made:
            missing += [line for effects in self.effects for line in self.missing_effects(effects)]
        return missing
