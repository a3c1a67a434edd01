from typing import Any, cast

from django import forms
from django.utils.text import format_lazy
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from projects.advice.actions import Advised
from projects.advice.models import (
    SPECIAL_UNCONFIRMED,
    MeasureWords,
    Outcome,
    ProposedScores,
    Review,
    Scores,
    Special,
    routes_in_words,
)
from projects.advice.sign_off import SignOff
from projects.common import formats
from projects.common.descriptions import in_this_language
from projects.common.forms import ActionForm, Form, ModelForm, Section
from projects.common.quantities import FACTOR, NumberField
from projects.dossiers.models import Situation
from projects.regions.vocabulary import FACTORS, ScenarioType
from projects.sources.models import Source

PER_DEATH = FACTOR.between(0, 1000)
_SPECIAL_IN_SHORT = {
    Special.INTERCITY: _("An intercity station in the area of influence"),
    Special.INTERCHANGE: _("A railway station with metro and bus in that area"),
    Special.INFRASTRUCTURE: _("Vulnerable infrastructure, such as a power line, inside PR 10⁻⁶ (unconfirmed)"),
}


def _can_apply(special: Special, source: Source) -> bool:
    return source.is_route or special == Special.INFRASTRUCTURE


def _in_order(names: list[str], chosen: list[str]) -> list[str]:
    """The order is fixed, since it counts in a signature's checksum."""
    return [name for name in names if name in chosen]


class ScenariosForm(ModelForm):
    scenario_types = forms.MultipleChoiceField(label=_("Governing scenarios"), widget=forms.CheckboxSelectMultiple)
    special = forms.MultipleChoiceField(
        label=_("Special situations"),
        help_text=format_lazy(
            "{} {}", _("In these situations an MKBA is advised, however low the risk is."), SPECIAL_UNCONFIRMED
        ),
        choices=Special.choices,
        widget=forms.CheckboxSelectMultiple,
        required=False,
    )

    class Meta:
        model = Review
        fields = ["scenario_types", "special", "note"]
        help_texts = {
            "note": _("Who stays near the source? Think of schools and care homes, and of the access roads."),
        }

    def prepare(self) -> None:
        source, field = self.instance.source, cast(forms.ChoiceField, self.fields["scenario_types"])
        field.choices = [(name, ScenarioType(name).label) for name in source.possible_scenarios]
        field.help_text = source.source_type.scenario_hint
        self.initial["scenario_types"] = self.instance.scenario_types or source.proposed_scenarios

    def clean_scenario_types(self) -> list[str]:
        return _in_order(ScenarioType.values, self.cleaned_data["scenario_types"])

    def clean_special(self) -> list[str]:
        return _in_order(Special.values, self.cleaned_data["special"])


class AskForm(Form):
    """The scenarios of all sources on which advice can be asked."""

    marks_optional = False

    def __init__(self, data: Any, sign_offs: list[SignOff]) -> None:
        self.reviews = [sign_off.review or Review(source=sign_off.source) for sign_off in sign_offs]
        super().__init__(data)

    def prepare(self) -> None:
        sections = []
        for review in self.reviews:
            source, proposed = review.source, review.source.proposed_scenarios
            hint = _("The fire service scores each kind of accident that you tick.")
            special = [name for name in Special if _can_apply(name, source) or name in review.special]
            fields = {
                "scenario_types": forms.MultipleChoiceField(
                    label=_("Governing scenarios"),
                    help_text=hint if proposed else source.source_type.scenario_hint,
                    choices=[(name, ScenarioType(name).label) for name in source.possible_scenarios],
                    initial=review.scenario_types or proposed,
                    widget=forms.CheckboxSelectMultiple({"class": "inline"}),
                ),
                "special": forms.MultipleChoiceField(
                    label=_("Is any of this the case?"),
                    help_text=_("If so, a cost-benefit analysis (MKBA) is advised, however low the risk is."),
                    choices=[(name.value, _SPECIAL_IN_SHORT[name]) for name in special],
                    initial=review.special,
                    widget=forms.CheckboxSelectMultiple,
                    required=False,
                ),
                "note": forms.CharField(
                    label=_("Note (optional)"),
                    help_text=ScenariosForm.Meta.help_texts["note"],
                    initial=review.note,
                    widget=forms.Textarea({"rows": 2}),
                    required=False,
                ),
            }
            self.fields |= {f"{name}_{source.pk}": field for name, field in fields.items()}
            sections.append(Section(source.name, [f"{name}_{source.pk}" for name in fields]))
        self.sections = sections

    def label_of(self, name: str) -> str:
        return f"{next(section.title for section in self.sections if name in section.fields)}, {self[name].label}"

    def filled_reviews(self) -> list[Review]:
        for review in self.reviews:
            key = review.source_id
            review.scenario_types = _in_order(ScenarioType.values, self.cleaned_data[f"scenario_types_{key}"])
            review.special = _in_order(Special.values, self.cleaned_data[f"special_{key}"])
            review.note = self.cleaned_data[f"note_{key}"]
        return self.reviews


def score_fields(source: Source) -> dict[str, forms.Field]:
    fields: dict[str, forms.Field] = {
        key: forms.TypedChoiceField(
            label=str(factor),
            help_text=factor.question,
            choices=[(option.index, str(option)) for option in source.project.region.classes(key, source.kind)],
            coerce=int,
            widget=forms.RadioSelect,
        )
        for key, factor in FACTORS.items()
    }
    fields["one_route"] = forms.TypedChoiceField(
        label=_("Access routes"),
        help_text=_("With one route B is always 0."),
        choices=[(answer, routes_in_words(answer)) for answer in (True, False)],
        coerce=lambda answer: answer == "True",
        widget=forms.RadioSelect({"class": "inline"}),
    )
    return fields


class ScoresForm(ModelForm):
    """The API gives the scores one scenario at a time."""

    asked_when = {"b": ("one_route", ["False"])}

    class Meta:
        model = Scores
        fields = ["z", "z_reason", "one_route", "b", "b_reason", "ic", "ic_reason", "bc", "bc_reason"]

    def prepare(self) -> None:
        self.fields |= score_fields(self.instance.review.source)

    def _not_asked(self, name: str) -> Any:
        return 0


class SignForm(ActionForm):
    measures = forms.MultipleChoiceField(
        label=_("Measures that you advise"), widget=forms.CheckboxSelectMultiple, required=False
    )
    t1_per_death = NumberField(PER_DEATH, label=_("T1 casualties per death"), required=False)
    t2_per_death = NumberField(PER_DEATH, label=_("T2 casualties per death"), required=False)
    outcome = forms.ChoiceField(label=_("Outcome"), choices=Outcome.choices[1:], widget=forms.RadioSelect)
    advice = forms.CharField(label=_("Your advice to the municipality"), widget=forms.Textarea, required=False)
    checked = forms.BooleanField(
        label=_("I sign for all on this page, on behalf of the fire service"),
        error_messages={"required": _("Tick the box to sign.")},
    )

    def __init__(self, data: Any, offered: MeasureWords, **options: Any) -> None:
        self.offered = offered
        super().__init__(data, **options)

    def prepare(self) -> None:
        choices = [(key, in_this_language(words)) for key, words in self.offered.items()]
        cast(forms.ChoiceField, self.fields["measures"]).choices = choices

    def clean_advice(self) -> str:
        advice, outcome = self.cleaned_data["advice"], self.cleaned_data.get("outcome")
        if not advice and outcome == Outcome.AGAINST:
            raise forms.ValidationError(gettext("Give your objections."))
        if not advice and outcome == Outcome.CONDITIONS and not self.cleaned_data.get("measures"):
            raise forms.ValidationError(gettext("Give your conditions, or tick the measures that you advise."))
        return str(advice)

    def advised(self) -> Advised:
        answers = self.cleaned_data
        measures = {key: self.offered[key] for key in answers["measures"]}
        return Advised(answers["advice"], measures, answers["t1_per_death"], answers["t2_per_death"])


class SendBackForm(ActionForm):
    reason = forms.CharField(label=_("What must the planner change or add?"), widget=forms.Textarea)


class ProposalsForm(Form):
    """A form for one alternative, which keeps each signed score or proposes another class."""

    def __init__(self, data: Any, situation: Situation, sign_offs: list[SignOff]) -> None:
        self.situation = situation
        self.proposals: dict[str, ProposedScores] = {}
        self.sign_offs = sign_offs
        super().__init__(data)

    def prepare(self) -> None:
        sections = []
        for sign_off in self.sign_offs:
            assert sign_off.review
            source, region = sign_off.source, sign_off.source.project.region
            rows = sign_off.review.proposals.all()
            stored = {row.scenario_type: row for row in rows if row.situation_id == self.situation.pk}
            for name in sign_off.scenario_types:
                prefix = f"{source.pk}_{name}"
                proposal = ProposedScores(review=sign_off.review, situation=self.situation, scenario_type=name)
                self.proposals[prefix] = proposal
                for key, factor in FACTORS.items():
                    signed = formats.exact(getattr(sign_off.signed_scenario(name), key))
                    classes = [(option.index, str(option)) for option in region.classes(key, source.kind)]
                    self.fields[f"{prefix}_{key}"] = forms.TypedChoiceField(
                        label=str(factor),
                        choices=[("", gettext("As signed: %(value)s") % {"value": signed}), *classes],
                        initial=getattr(stored.get(name), key, None),
                        coerce=int,
                        empty_value=None,
                        required=False,
                    )
                sections.append(Section(str(proposal), [f"{prefix}_{key}" for key in FACTORS]))
        self.sections = sections

    def filled_proposals(self) -> list[ProposedScores]:
        for prefix, proposal in self.proposals.items():
            for key in FACTORS:
                setattr(proposal, key, self.cleaned_data[f"{prefix}_{key}"])
        return list(self.proposals.values())
