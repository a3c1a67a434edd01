"""The fire service's one form: the scores of all scenarios, the advice and the signature.

The first scenario always has a set of scores. Each later one takes those of an earlier one, or has its own.
"""

from dataclasses import asdict
from typing import Any, cast

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext as _

from projects.advice.actions import Advised
from projects.advice.forms import SignForm, score_fields
from projects.advice.models import REASONS, MeasureWords, StandardAdvice
from projects.advice.sign_off import SignOff
from projects.common.descriptions import in_this_language
from projects.regions.vocabulary import FACTORS, ScenarioType

OWN = "own"
MEASURES_IN_VIEW = 4
_CLASSES = ("z", "one_route", "b", "ic", "bc")
Answers = dict[str, Any]


def _starting_point(sign_off: SignOff, standard: StandardAdvice | None) -> tuple[dict[str, Answers], Advised]:
    assert sign_off.review
    if standard:
        usual = next(standard.scores[name] for name in ScenarioType if name in standard.scores)
        return {name: standard.scores.get(name, usual) for name in sign_off.scenario_types}, Advised.of(standard)
    scores: dict[str, Answers] = {row.scenario_type: row.answers() for row in sign_off.review.scores.all()}
    if sign_off.signature and not sign_off.review.draft:
        return scores, Advised.of(sign_off.signature)
    return scores, Advised(**sign_off.review.draft)


class AdviceForm(SignForm):
    def __init__(
        self, data: QueryDict | None, sign_off: SignOff, offered: MeasureWords, standard: StandardAdvice | None = None
    ) -> None:
        """With `standard`, the form starts from that advice instead of from what is stored."""
        assert sign_off.review
        self.source, self.scenarios, self.taken = sign_off.source, sign_off.scenario_types, sign_off.review.measures
        self.is_draft = data is not None and "draft" in data
        self.start, advised = _starting_point(sign_off, standard)
        self.sets: dict[ScenarioType, list[str]] = {}  # These are the names of each scenario's fields.
        self.asked_when: dict[str, tuple[str, list[str]]] = {}
        initial = asdict(advised) | {"measures": list(advised.measures)}
        # A measure that was advised before stays on the list, also when the catalogue no longer offers it.
        earlier = {key: words for key, words in advised.measures.items() if key not in offered}
        super().__init__(data, offered | earlier, initial=initial)

    def _prefix(self, scenario: ScenarioType) -> str:
        return "" if scenario == self.scenarios[0] else f"{scenario}-"

    def _reason_fields(self, scenario: ScenarioType) -> dict[str, forms.Field]:
        """One reason serves all scores. Reasons that are stored and differ each keep their field."""
        differ = len({self.start.get(scenario, {}).get(name) for name in REASONS}) > 1
        labels = {"reason": _("Reason for the scores")}
        if f"{self._prefix(scenario)}z_reason" in self.data if self.is_bound else differ:
            text = _("Reason for %(symbol)s")
            labels = {f"{key}_reason": text % {"symbol": factor.symbol} for key, factor in FACTORS.items()}
        return {
            name: forms.CharField(label=label, widget=forms.Textarea({"rows": 3})) for name, label in labels.items()
        }

    def _copy_field(self, scenario: ScenarioType) -> forms.Field:
        earlier = self.scenarios[: self.scenarios.index(scenario)]
        alike = [
            other for other in earlier if scenario not in self.start or self.start[scenario] == self.start.get(other)
        ]
        choices = [(other.value, _("As %(scenario)s") % {"scenario": other.label}) for other in earlier]
        return forms.ChoiceField(
            label=_("Scores for “%(scenario)s”") % {"scenario": scenario.label},
            choices=[*choices, (OWN, _("Own scores"))],
            initial=alike[0].value if alike else OWN,
            widget=forms.Select({"data-copies": self.scenarios[0].value}),
        )

    def _add_scores(self, scenario: ScenarioType) -> None:
        prefix, start = self._prefix(scenario), self.start.get(scenario, {})
        classes = score_fields(self.source)
        fields = {name: classes[name] for name in _CLASSES} | self._reason_fields(scenario)
        for name, field in fields.items():
            field.initial = start.get("z_reason" if name == "reason" else name)
        if prefix:
            self.asked_when |= {prefix + name: (f"{prefix}like", [OWN]) for name in fields}
            fields = {"like": self._copy_field(scenario)} | fields
        self.asked_when[f"{prefix}b"] = (f"{prefix}one_route", ["False"])
        self.fields |= {prefix + name: field for name, field in fields.items()}
        self.sets[scenario] = [prefix + name for name in fields]

    def prepare(self) -> None:
        signing, self.fields = self.fields, {}
        for scenario in self.scenarios:
            self._add_scores(scenario)
        self.fields |= signing
        self.fields["keep"] = forms.BooleanField(label=_("Keep as our standard advice"), required=False)
        marked = _("%(measure)s (in the plan)")
        names = {key: in_this_language(words) for key, words in self.offered.items()}
        cast(forms.ChoiceField, self.fields["measures"]).choices = [
            (key, marked % {"measure": name} if key in self.taken else name) for key, name in names.items()
        ]
        if self.is_draft:
            self.fields["outcome"].required = self.fields["checked"].required = False

    def clean_advice(self) -> str:
        return str(self.cleaned_data["advice"]) if self.is_draft else super().clean_advice()

    def _not_asked(self, name: str) -> Any:
        return 0  # With one access route B is 0, and nothing reads the fields of a scenario that copies.

    def label_of(self, name: str) -> str:
        scenario, _dash, part = name.rpartition("-")
        label = super().label_of(name)
        return f"{ScenarioType(scenario).label}, {label}" if scenario and part != "like" else label

    def scores(self) -> dict[str, Answers]:
        scores: dict[str, Answers] = {}
        for scenario, names in self.sets.items():
            given = {name.removeprefix(self._prefix(scenario)): self.cleaned_data[name] for name in names}
            if (like := given.pop("like", OWN)) != OWN:
                given = scores[like]
            elif "reason" in given:
                given |= dict.fromkeys(REASONS, given.pop("reason"))
            scores[scenario.value] = given
        return scores

    def parts(self) -> dict[str, Any]:
        """Lay the form out for its page. The best measures, and all that are taken or ticked, are in view."""
        first, *later = [*self.sets.values()] or [[]]
        ticks = [
            (tick, index < MEASURES_IN_VIEW or tick.data["selected"] or tick.data["value"] in self.taken)
            for index, tick in enumerate(self["measures"])
        ]
        return {
            "z": self._laid_out(first[:1]),
            "first": self._laid_out(first[1:]),
            "later": [self._laid_out(names) for names in later],
            "measures": [tick for tick, is_in_view in ticks if is_in_view],
            "more_measures": [tick for tick, is_in_view in ticks if not is_in_view],
            "ratios": self._laid_out(["t1_per_death", "t2_per_death"]),
            "signing": self._laid_out(["outcome", "advice", "keep", "checked"]),
        }
