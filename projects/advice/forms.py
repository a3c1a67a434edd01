from typing import Any, cast

from django import forms
from django.utils.text import format_lazy
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from projects.advice.models import (
    SPECIAL_UNCONFIRMED,
    Outcome,
    ProposedScores,
    Review,
    Scores,
    Special,
    routes_in_words,
)
from projects.advice.sign_off import SignOff
from projects.common import formats
from projects.common.forms import ActionForm, Form, ModelForm, Section
from projects.dossiers.models import Situation
from projects.regions.vocabulary import (
    FACTORS,
    LESS_SELF_RELIANT_USES,
    SELF_RELIANT_USES,
    Z_CLASSES_UNCONFIRMED,
    ScenarioType,
)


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

    # The order is fixed, since it counts in a signature's checksum.
    def clean_scenario_types(self) -> list[str]:
        return [name for name in ScenarioType.values if name in self.cleaned_data["scenario_types"]]

    def clean_special(self) -> list[str]:
        return [name for name in Special.values if name in self.cleaned_data["special"]]


class ScoresForm(ModelForm):
    asked_when = {"b": ("one_route", ["False"])}

    class Meta:
        model = Scores
        fields = ["z", "z_reason", "one_route", "b", "b_reason", "ic", "ic_reason", "bc", "bc_reason"]

    def prepare(self) -> None:
        source = self.instance.review.source
        region = source.project.region
        for key, factor in FACTORS.items():
            self.fields[key] = forms.TypedChoiceField(
                label=factor.question,
                choices=[(option.index, str(option)) for option in region.classes(key, source.kind)],
                coerce=int,
                widget=forms.RadioSelect,
            )
            self.fields[f"{key}_reason"].label = gettext("Reason for %(symbol)s") % {"symbol": factor.symbol}
            self.fields[f"{key}_reason"].widget.attrs["rows"] = 2
        self.fields["one_route"] = forms.TypedChoiceField(
            label=_("How many access routes lead to the site?"),
            help_text=_("With one access route B is always 0."),
            choices=[(answer, routes_in_words(answer)) for answer in (True, False)],
            coerce=lambda answer: answer == "True",
            widget=forms.RadioSelect,
        )
        self.fields["z"].help_text = "" if region.z_classes_confirmed else Z_CLASSES_UNCONFIRMED
        uses = gettext("Less self-reliant are the people in: %(uses)s.")
        uses %= {"uses": "; ".join(map(str, LESS_SELF_RELIANT_USES))}
        self.sections = [
            Section(FACTORS["z"], ["z", "z_reason"], f"{uses}\n{SELF_RELIANT_USES}"),
            Section(FACTORS["b"], ["one_route", "b", "b_reason"]),
            Section(
                FACTORS["ic"],
                ["ic", "ic_reason"],
                _("T1 and T2 are the triage classes of the seriously injured; T1 is the most urgent."),
            ),
            Section(FACTORS["bc"], ["bc", "bc_reason"]),
        ]

    def _not_asked(self, name: str) -> Any:
        return 0


class SignForm(ActionForm):
    outcome = forms.ChoiceField(label=_("Outcome"), choices=Outcome.choices[1:], widget=forms.RadioSelect)
    advice = forms.CharField(
        label=_("Your advice to the municipality"),
        help_text=_("Your conditions, your objections or the measures that you recommend. The summary quotes this."),
        widget=forms.Textarea,
        required=False,
    )
    checked = forms.BooleanField(
        label=_("I have checked these answers and sign them on behalf of the fire service"),
        error_messages={"required": _("Tick the box to sign.")},
    )

    def clean_advice(self) -> str:
        advice = self.cleaned_data["advice"]
        if not advice and self.cleaned_data.get("outcome") in (Outcome.CONDITIONS, Outcome.AGAINST):
            raise forms.ValidationError(gettext("Give your conditions or your objections."))
        return str(advice)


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
