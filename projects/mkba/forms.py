from typing import Any, cast

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from projects.common import formats
from projects.common.forms import ModelForm, Section
from projects.common.quantities import NumberField
from projects.mkba.categories import CATEGORIES, CATEGORY_OF, Judgement
from projects.mkba.models import Analysis, Decision, Effects, Measure


class DecisionForm(ModelForm):
    class Meta:
        model = Decision
        fields = ["choice", "reason"]
        widgets = {"choice": forms.RadioSelect}
        help_texts = {"reason": _("You may follow the advice or depart from it. Your reason goes into the report.")}


class AnalysisForm(ModelForm):
    sections = [
        Section(
            _("Time and money"),
            ["base_year", "horizon_years", "discount_percent"],
            _("Later amounts are brought back to their value on 1 January of the base year, without inflation."),
        ),
        Section(
            _("How do you work out each category?"),
            Analysis.WAYS,
            _(
                "Measures (1) always count in euros, and casualties (3) in numbers. Leave a category out when it does "
                "not matter here, or when nothing is known about it."
            ),
        ),
    ]

    class Meta:
        model = Analysis
        fields = ["base_year", "horizon_years", "discount_percent", *Analysis.WAYS]
        widgets = dict.fromkeys(Analysis.WAYS, forms.RadioSelect)
        help_texts = {
            "base_year": _("The year in which the investments are made."),
            "horizon_years": _("At most the life of the measures. The Mal expects 10 to 20 years."),
            "discount_percent": _("Type a rate, or take a known one."),
        }

    def prepare(self) -> None:
        rates = self.instance.project.region.discount_rates()
        offers = [(formats.for_input(rate.value), str(rate)) for rate in rates]
        self.fields["discount_percent"].offers = offers  # type: ignore[attr-defined]


class MeasureForm(ModelForm):
    sections = [
        Section("", ["name", "description", "sources"]),
        Section(_("Costs"), ["investment", "annual", "residual_percent"]),
        Section(_("Avoided costs"), ["avoids_costs", "avoided_investment", "avoided_annual"]),
    ]
    asked_when = dict.fromkeys(["avoided_investment", "avoided_annual"], ("avoids_costs", ["True"]))

    class Meta:
        model = Measure
        fields = [
            *("name", "description", "sources", "investment", "annual", "residual_percent"),
            *("avoids_costs", "avoided_investment", "avoided_annual"),
        ]
        widgets = {"sources": forms.CheckboxSelectMultiple, "avoids_costs": forms.CheckboxInput({"value": "True"})}
        help_texts = {
            "description": _("What is done, by whom, and where do the amounts come from?"),
            "sources": _("The costs count once, however many sources the measure serves."),
            "investment": _("Paid once, in the base year. Enter 0 if there is none."),
            "residual_percent": _("The share of the investment that is left at the end of the horizon."),
        }

    def prepare(self) -> None:
        sources = self.instance.project.sources.all()
        cast(forms.ModelMultipleChoiceField, self.fields["sources"]).queryset = sources
        if not self.instance.pk and len(sources) == 1:
            self.initial["sources"] = list(sources)


class EffectsForm(ModelForm):
    """A form with only the questions of the ways that were chosen."""

    class Meta:
        model = Effects
        fields = list(CATEGORY_OF)
        widgets = {name: forms.RadioSelect({"class": "inline"}) for name in CATEGORY_OF if name.endswith("_score")}
        help_texts = {
            "measures": _("An alternative is the project situation plus these measures."),
            "response_investment": _("A saving takes a minus sign. Enter 0 if it is as in the baseline."),
            "damage_annual": _("The whole amount in this situation. grisk takes the difference with the baseline."),
            "contour_area": _(
                "Positive if the contour shrinks, negative if it grows. Enter 0 if it is as in the baseline."
            ),
            "contour_value": _("How much more a square metre is worth outside the contour than inside it."),
            "influence_area": _("Including the contour. Positive if the area shrinks, negative if it grows."),
            "influence_value": _("Do not count again what you counted for the contour."),
        }

    marks_optional = False

    def __init__(self, data: Any, deaths_from_curves: float | None, **kwargs: Any) -> None:
        self.deaths_from_curves = deaths_from_curves
        super().__init__(data, **kwargs)

    def prepare(self) -> None:
        effects: Effects = self.instance
        self.fields = {name: self.fields[name] for name in effects.asked()}
        sections = []
        for category in CATEGORIES:
            if questions := effects.analysis.questions(category, effects.situation):
                self.fields[f"{category.key}_note"] = forms.CharField(
                    label=_("Reasons"),
                    initial=effects.notes.get(category.key, ""),
                    widget=forms.Textarea({"rows": 2}),
                    required=False,
                )
                sections.append(Section(category.name, [*questions, f"{category.key}_note"], category.hint))
        self.sections = sections

        for name, field in self.fields.items():
            if name.endswith("_score"):
                choices = [*Judgement.choices, ("", gettext("not judged"))]
                self.fields[name] = forms.ChoiceField(
                    label=field.label, choices=choices, widget=field.widget, required=False
                )
        if self.deaths_from_curves is not None:
            hint = gettext("The curves give %(deaths)s per year. Leave this empty to use that.")
            self.fields["deaths_per_year"].help_text = hint % {"deaths": formats.scientific(self.deaths_from_curves)}
        if "measures" in self.fields:
            measures = cast(forms.ModelMultipleChoiceField, self.fields["measures"])
            measures.widget = forms.CheckboxSelectMultiple()
            measures.label_from_instance = lambda measure: f"{measure} ({measure.costs})"  # type: ignore[method-assign,assignment]
            measures.queryset = effects.analysis.project.measures.all()
            if not measures.queryset.exists():
                measures.help_text = _("There are no measures yet. Add them on the MKBA page first.")

    def show_casualties(self, from_ratio: dict[str, float | None]) -> None:
        for name, per_year in from_ratio.items():
            if per_year is None:
                hint = gettext("Left empty, this stays unknown: it takes the deaths and a ratio from the fire service.")
            else:
                hint = gettext("The fire service's ratio gives %(casualties)s per year. Leave this empty to use that.")
                hint %= {"casualties": formats.scientific(per_year)}
            self[name].help_text = hint

    def show_plan_answers(self, plan: Effects) -> None:
        """An alternative counts against the baseline too, so what the plan costs must be entered again."""
        for name, field in self.fields.items():
            is_number = isinstance(field, NumberField) and name != "deaths_per_year"
            if is_number and (value := plan.answer(name)) is not None:
                shown = cast(NumberField, field).quantity.write(value)
                hint = gettext("In the project situation: %(value)s.") % {"value": shown}
                self[name].help_text = f"{field.help_text} {hint}".strip()

    def _post_clean(self) -> None:
        super()._post_clean()  # type: ignore[misc]
        data = self.cleaned_data
        self.instance.notes |= {name.removesuffix("_note"): data[name] for name in data if name.endswith("_note")}
        for name in self.instance.half_priced():
            if name not in self.errors:
                self.add_error(name, gettext("Give both the area and the difference in value."))
        if data.get("deaths_per_year") is not None and data.get("casualties_note") == "":
            self.add_error("casualties_note", gettext("Say why your figure replaces the one from the curves."))
