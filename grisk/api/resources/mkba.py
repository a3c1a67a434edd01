from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _
from rest_framework.serializers import CharField, FloatField, IntegerField, ListField, Serializer

from grisk.api.fields import Boolean, Id, Integer, ListOf, StrictSerializer, Text
from grisk.api.forms import validated
from grisk.api.pagination import page_of
from grisk.api.resources.advice import CLASS_NAMES, AdviceView
from grisk.api.resources.verdicts import Caveat
from grisk.api.views import Data, ProjectView, operation, or_not_entered
from projects.advice.actions import save_proposals
from projects.advice.assessment import assess_project
from projects.advice.forms import ProposalsForm
from projects.advice.sign_off import require_signed
from projects.common.errors import Refused
from projects.dossiers.models import Situation
from projects.mkba import actions, forms, models
from projects.mkba.categories import CATEGORIES
from projects.mkba.weighing import Weighing

_AMOUNTS = (
    *("response_investment", "response_annual", "deaths_per_year", "t1_per_year", "t2_per_year", "damage_annual"),
    *("turnover_change", "jobs_change", "contour_area", "contour_value", "influence_area", "influence_value"),
)
_JUDGED = (
    *("response", "damage", "turnover", "jobs", "image"),
    *("noise", "air", "access", "quality", "other", "disruption"),
)
_ANSWERS = (*_AMOUNTS, *(f"{name}_score" for name in _JUDGED))


class MkbaDecision(StrictSerializer):
    advised = Boolean("Whether an MKBA was advised when this was last saved.", read_only=True)

    class Meta:
        model = models.Decision
        columns = ("choice", "reason")


class MkbaSettings(StrictSerializer):
    class Meta:
        model = models.Analysis
        columns = (
            *("base_year", "horizon_years", "discount_percent"),
            *("response_way", "damage_way", "economy_way", "land_way", "liveability_way"),
        )


class Measure(StrictSerializer):
    id = Id(read_only=True)
    source_ids = ListOf(Id(), "The sources that it serves; by default the only one.", source="sources", required=False)

    class Meta:
        model = models.Measure
        columns = (
            *("name", "description", "investment", "annual", "residual_percent"),
            *("avoids_costs", "avoided_investment", "avoided_annual"),
        )

    def get_fields(self) -> dict[str, Any]:
        """Programs count on an investment, so the API leaves a measure out until its costs are given."""
        fields = super().get_fields()
        fields["investment"].allow_null, fields["investment"].required = False, True
        return fields


class Effects(StrictSerializer):
    situation_id = Id(read_only=True)
    asked = ListOf(Text(), "The fields that count here, under the MKBA's settings. The rest are empty.", read_only=True)
    measure_ids = ListOf(Id(), "An alternative is the project situation plus these measures.")

    class Meta:
        model = models.Effects
        columns = _ANSWERS

    def get_fields(self) -> dict[str, Any]:
        notes = {f"{category.key}_note": Text("The reasons for this category.") for category in CATEGORIES}
        return super().get_fields() | notes

    def to_representation(self, instance: models.Effects) -> Data:
        keys = [category.key for category in CATEGORIES if instance.analysis.questions(category, instance.situation)]
        notes = {f"{key}_note": instance.notes.get(key, "") for key in keys}
        asked = ["measure_ids" if name == "measures" else name for name in instance.asked()]
        shown = {name: instance.answer(name) for name in _ANSWERS}
        shown |= {f"{category.key}_note": "" for category in CATEGORIES} | notes
        priced = [measure for measure in instance.chosen_measures() if measure.investment is not None]
        shown |= {"situation_id": instance.situation, "measure_ids": priced}
        return super().to_representation(shown | {"asked": [*asked, *notes]})


class ProposedScores(StrictSerializer):
    z_class = Integer("As in the scores. Null is as signed.", source="z", allow_null=True)
    b_class = Integer(source="b", allow_null=True)
    ic_class = Integer(source="ic", allow_null=True)
    bc_class = Integer(source="bc", allow_null=True)


class PresentValues(Serializer):
    measures = FloatField()
    response = FloatField(help_text="Emergency response.")
    damage = FloatField()
    spatial = FloatField()


class Outcome(Serializer):
    situation_id = IntegerField(source="situation.pk")
    npv = PresentValues(help_text="Present values against the baseline, in euros. Costs are negative.")
    balance = FloatField(help_text="Their sum. Deaths are never priced into it.")
    deaths_per_year = FloatField(allow_null=True)
    deaths_change = FloatField(help_text="Per year, against the baseline.", allow_null=True)
    t1_change = FloatField(help_text="Per year, against the baseline.", allow_null=True)
    t2_change = FloatField(help_text="Per year, against the baseline.", allow_null=True)
    deaths_avoided = FloatField(help_text="Per year, against the project situation.", allow_null=True)
    cost_per_death_avoided = FloatField(help_text="Against the project situation.", allow_null=True)


class Variation(Serializer):
    discount_percent = FloatField()
    horizon_years = IntegerField()
    balances = ListField(child=FloatField(), help_text="In the order of `situations`, without the baseline.")
    ranks = ListField(child=IntegerField())


class MkbaResult(Serializer):
    caveats = Caveat(many=True, help_text="Of the expected deaths.")
    base_year = IntegerField()
    horizon_years = IntegerField()
    discount_percent = FloatField()
    annuity_factor = FloatField()
    situations = Outcome(many=True)
    variations = Variation(many=True, help_text="Under other rates and horizons.")
    missing = ListField(child=CharField(), help_text="What is not entered yet, and so counts as nothing.")
    unconfirmed = ListField(child=CharField(), help_text="The unconfirmed reference values that the result uses.")


class _Mkba(ProjectView):
    signed_only = True

    def weighing(self) -> Weighing:
        return Weighing(self.project, assess_project(self.project))


class DecisionView(_Mkba):
    @operation("get_mkba_decision", MkbaDecision)
    def get(self) -> Any:
        """Read whether an MKBA is made, and why."""
        return or_not_entered(self.weighing().decision)

    @operation("change_mkba_decision", MkbaDecision)
    def patch(self, data: Data) -> Any:
        """Make the MKBA or leave it, with a reason."""
        decision = self.weighing().decision or models.Decision(project=self.project)
        actions.save_decision(self.user, validated(forms.DecisionForm(instance=decision), data).instance)
        return decision


class SettingsView(_Mkba):
    @operation("get_mkba_settings", MkbaSettings)
    def get(self) -> Any:
        """Read the starting points."""
        return or_not_entered(self.weighing().analysis)

    @operation("change_mkba_settings", MkbaSettings)
    def patch(self, data: Data) -> Any:
        """Set the starting points.

        The base year starts as this year, and the discount rate as the region's.
        """
        analysis = self.weighing().analysis or models.Analysis(
            project=self.project,
            base_year=timezone.localdate().year,
            discount_percent=self.project.region.discount_percent,
        )
        actions.save_analysis(self.user, validated(forms.AnalysisForm(instance=analysis), data).instance)
        return analysis


class _Measures(_Mkba):
    def save(self, measure: models.Measure, data: Data) -> models.Measure:
        form = validated(forms.MeasureForm(instance=measure), data, {"source_ids": "sources"})
        return actions.save_measure(self.user, measure, form.cleaned_data["sources"])


class MeasureList(_Measures):
    @operation("list_measures", page_of(Measure))
    def get(self) -> Any:
        """List the measures."""
        return self.project.measures.exclude(investment=None).prefetch_related("sources")

    @operation("create_measure", Measure, request=Measure, status=201)
    def post(self, data: Data) -> Any:
        """Add a measure."""
        return self.save(models.Measure(project=self.project), data)


class MeasureDetail(_Measures):
    @operation("get_measure", Measure)
    def get(self) -> Any:
        """Read a measure."""
        return self.get_related(self.project.measures.exclude(investment=None), "measure")

    @operation("change_measure", Measure)
    def patch(self, data: Data) -> Any:
        """Change a measure."""
        return self.save(self.get_related(self.project.measures, "measure"), data)

    @operation("delete_measure")
    def delete(self) -> None:
        """Delete a measure."""
        actions.delete_measure(self.user, self.get_related(self.project.measures, "measure"))


class _Effects(_Mkba):
    def started_weighing(self) -> Weighing:
        if not (weighing := self.weighing()).analysis:
            raise Refused(_("Set the starting points of the MKBA."))
        return weighing

    def effects(self, weighing: Weighing) -> models.Effects:
        situation = self.get_related(self.project.situations, "situation")
        return next(effects for effects in weighing.effects if effects.situation == situation)


class EffectsList(_Effects):
    @operation("list_effects", page_of(Effects))
    def get(self) -> Any:
        """List the effects of each situation."""
        return self.started_weighing().effects


class EffectsDetail(_Effects):
    @operation("get_effects", Effects)
    def get(self) -> Any:
        """Read the effects of one situation."""
        return self.effects(self.started_weighing())

    @operation("change_effects", Effects)
    def patch(self, data: Data) -> Any:
        """Enter the effects of one situation. Only the fields in `asked` can be set."""
        weighing = self.started_weighing()
        effects = self.effects(weighing)
        form = forms.EffectsForm(None, weighing.deaths_from_curves(effects.situation), instance=effects)
        validated(form, data, {"measure_ids": "measures"})
        actions.save_effects(self.user, effects, form.cleaned_data.get("measures", ()))
        return self.effects(self.started_weighing())


class ProposedScoresView(AdviceView):
    signed_only = True

    def form(self) -> tuple[ProposalsForm, dict[str, str]]:
        """Give the form, which holds all scenarios of the alternative, and its field for each name in the JSON."""
        situation = self.get_related(self.project.situations.filter(kind=Situation.Kind.ALTERNATIVE), "situation")
        scenario_type = self.path_choice("scenario_type", self.sign_off().scenario_types)
        names = {name: f"{self.kwargs['source_id']}_{scenario_type}_{factor}" for name, factor in CLASS_NAMES.items()}
        return ProposalsForm(None, situation, require_signed(self.project)), names

    def stored(self) -> Data:
        form, names = self.form()
        return {CLASS_NAMES[name]: form[field].initial for name, field in names.items()}

    @operation("get_proposed_scores", ProposedScores)
    def get(self) -> Any:
        """Read the scores that the planner expects an alternative to reach."""
        return self.stored()

    @operation("change_proposed_scores", ProposedScores)
    def patch(self, data: Data) -> Any:
        """Propose scores for an alternative. Nobody signs these."""
        form, names = self.form()
        save_proposals(self.user, form.situation, validated(form, data, names).filled_proposals())
        return self.stored()


class ResultView(_Mkba):
    @operation("get_mkba_result", MkbaResult)
    def get(self) -> Any:
        """Read the costs and benefits of each situation."""
        weighing = self.weighing()
        if not weighing.has_result:
            raise Refused(" ".join(weighing.missing()) or str(weighing.decision))
        outcomes = zip(weighing.effects, weighing.result.alternatives, strict=True)
        return vars(weighing.result) | {
            "situations": [vars(outcome) | {"situation": effects.situation} for effects, outcome in outcomes],
            "variations": weighing.variations,
            "caveats": weighing.caveats(),
            "missing": weighing.missing(),
            "unconfirmed": weighing.unconfirmed(),
        }
