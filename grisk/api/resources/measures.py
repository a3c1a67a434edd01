from typing import Any

from django.http import Http404
from django.utils.translation import gettext as _
from rest_framework.serializers import CharField, ChoiceField, FloatField, IntegerField, Serializer

from grisk.api.fields import Boolean, Id, Number, StrictSerializer, Text, refuse
from grisk.api.forms import validated
from grisk.api.pagination import page_of
from grisk.api.resources.verdicts import Caveat
from grisk.api.views import Data, ProjectView, operation
from projects.common.errors import Refused
from projects.measures import changes
from projects.measures.actions import save_choices
from projects.measures.forms import AllMeasuresForm
from projects.measures.results import MeasureChoice, ProjectMeasures, alternative_of, project_measures
from projects.reports.forms import MeasureChoiceForm

_TOLD = ("key", "name", "is_taken", "reason", "amount", "amount_in_words", "is_advised", "securing", "rule")


class MeasureEffect(Serializer):
    source_id = IntegerField()
    figure = ChoiceField(
        ["max_ratio", "deaths"], help_text="F / orientation value or, without a curve, the worst accident's deaths."
    )
    before = FloatField(help_text="In the project situation.")
    after = FloatField(help_text="With this measure alone.")
    text = CharField()
    caveats = Caveat(many=True, help_text="Of the source's verdict on the project situation.")


class PlanMeasure(StrictSerializer):
    key = Text("In the catalogue.", read_only=True)
    name = Text(read_only=True)
    description = Text(read_only=True)
    is_offered = Boolean("It fits the project's sources and scenarios.", read_only=True)
    is_advised = Boolean("By the fire service.", read_only=True)
    is_taken = Boolean("Null until it is decided.", allow_null=True)
    reason = Text("Why it is left.")
    amount = Number(
        "Null unless grisk computes the measure, and at first a proposal. It is metres for `more-distance`, the "
        "percentage that remains for `limit-density`, m³ a year for `limit-throughput`, and 1 (day) or 2 (night) for "
        "`delivery-hours`.",
        allow_null=True,
    )
    amount_in_words = Text(read_only=True)
    effects = MeasureEffect(
        many=True, read_only=True, help_text="A source with a typed curve or without a verdict is not listed."
    )
    score_effect = Text("What it does to the fire service's scores and the threshold.", read_only=True)
    warning = Text(read_only=True)
    securing = Text("How it can be secured.", read_only=True)
    rule = Text("For the plan. A language model wrote this draft, and a lawyer has yet to check it.", read_only=True)
    situation_id = Id("If it is taken: the alternative that holds all such measures.", read_only=True, allow_null=True)


def _offered(measures: ProjectMeasures) -> list[str]:
    return [entry.key for entry in measures.offered()]


def _effects(choice: MeasureChoice) -> list[Data]:
    results = {result.source: result for result in choice.among.computed.results}
    return [
        vars(effect)
        | {
            "source_id": effect.source.pk,
            "figure": "deaths" if effect.curve is None else "max_ratio",
            "text": str(effect),
            "caveats": results[effect.source].verdict(results[effect.source].context.plan).caveats,
        }
        for effect in choice.effects
    ]


class _Measures(ProjectView):
    def shown(self, measures: ProjectMeasures, keys: list[str]) -> list[Data]:
        offered, alternative = _offered(measures), alternative_of(self.project)
        return [
            {name: getattr(choice, name) for name in (*_TOLD, "score_effect", "warning")}
            | {
                "description": str(choice.entry.description) if choice.entry else "",
                "is_offered": choice.key in offered,
                "effects": _effects(choice),
                "situation_id": alternative if choice.is_taken else None,
            }
            for choice in map(measures.choice, keys)
        ]


class PlanMeasureList(_Measures):
    @operation("list_plan_measures", page_of(PlanMeasure))
    def get(self) -> Any:
        """List the measures that fit, the best first, and all that are decided on or advised."""
        measures = project_measures(self.project)
        return self.shown(measures, list(dict.fromkeys([*_offered(measures), *(row.key for row in measures.in_play)])))


class PlanMeasureDetail(_Measures):
    def choice(self) -> MeasureChoice:
        measures, key = project_measures(self.project), self.kwargs["measure_key"]
        if key not in measures.entries | measures.rows | measures.seen | measures.advised:
            raise Http404
        return measures.choice(key)

    def stored(self) -> Data:
        choice = self.choice()
        return self.shown(choice.among, [choice.key])[0]

    def amounts(self, choice: MeasureChoice, amount: float | None) -> changes.Amounts:
        if amount is None:
            refuse(_("This cannot be null."), "amount")
        # The form has the hours as a choice of whole numbers.
        given = int(amount) if choice.key == changes.UNLOADING and amount.is_integer() else amount
        validated(AllMeasuresForm(None, self.project), {"amount": given}, {"amount": f"amount_{choice.key}"})
        return {choice.key: amount}

    @operation("get_plan_measure", PlanMeasure)
    def get(self) -> Any:
        """Read a measure with its effects."""
        return self.stored()

    @operation("change_plan_measure", PlanMeasure)
    def patch(self, data: Data) -> Any:
        """Take a measure, leave it with a reason, or try another amount.

        The computed measures that are taken make one alternative together. None of this voids a signature.
        """
        choice = self.choice()
        is_taken, amount = data.get("is_taken", choice.is_taken), data.pop("amount", choice.amount)
        if is_taken and choice.key not in [*_offered(choice.among), *(row.key for row in choice.among.in_play)]:
            raise Refused(_("This measure does not fit the project's sources and scenarios."))
        # The form asks for a reason where the measure is left, and knows no undecided measure.
        form = MeasureChoiceForm(initial={"reason": choice.reason})
        reason = validated(form, data | {"is_taken": is_taken is not False}).cleaned_data["reason"]
        amounts = {} if amount == choice.amount else self.amounts(choice, amount)
        save_choices(self.user, self.project, {choice.key: (is_taken, reason)}, amounts)
        return self.stored()
