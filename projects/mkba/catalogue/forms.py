from collections.abc import Iterable, Sequence
from typing import Any

from django import forms
from django.utils.translation import get_language, gettext
from django.utils.translation import gettext_lazy as _

from projects.common.forms import ActionForm, ModelForm, Section
from projects.common.quantities import EUROS, EUROS_PER_YEAR
from projects.mkba.catalogue import lists
from projects.mkba.catalogue.entries import LANGUAGES, TEXTS, Entry
from projects.mkba.catalogue.models import CostExample, RegionalMeasure
from projects.mkba.catalogue.vocabulary import TRAITS, Group
from projects.regions.models import Region

NATIONAL = "national"


def page_languages() -> Sequence[str]:
    """Return the languages with that of the page first."""
    return sorted(LANGUAGES, key=lambda code: code != get_language())


class FilterForm(ActionForm):
    q = forms.CharField(label=_("Search for"), max_length=200, required=False, widget=forms.SearchInput)

    def __init__(self, data: Any, regions: Sequence[Region]) -> None:
        super().__init__(data)
        origins = {NATIONAL: _("National list")} | {region.code: region.name for region in regions}
        questions = {"group": (_("Kind of measure"), dict(Group.choices)), **TRAITS, "list": (_("List"), origins)}
        for name, (label, answers) in questions.items():
            choices = [("", _("All")), *answers.items()]
            self.fields[name] = forms.ChoiceField(label=label, choices=choices, required=False)

    def filters(self) -> list[forms.BoundField]:
        return [field for field in self if field.name != "q"]

    def is_filtered(self) -> bool:
        return any(field.data for field in self.filters())

    def select(self, entries: Iterable[Entry]) -> list[Entry]:
        return [entry for entry in entries if self._keeps(entry)] if self.is_valid() else []

    def _keeps(self, entry: Entry) -> bool:
        traits = {trait: getattr(entry, trait) for trait in TRAITS}
        traits |= {"group": [entry.group], "list": [entry.region.code if entry.region else NATIONAL]}
        wanted = self.cleaned_data
        return all(wanted[name] in ("", *values) for name, values in traits.items()) and entry.mentions(wanted["q"])


class RegionalMeasureForm(ModelForm):
    class Meta:
        model = RegionalMeasure
        fields = [*(f"{name}_{code}" for name in (*TEXTS, "rule") for code in LANGUAGES), "group", *TRAITS]
        widgets = {"group": forms.RadioSelect}

    def __init__(self, data: Any, regions: Sequence[Region] = (), **kwargs: Any) -> None:
        """`regions` are those to choose from, for somebody who works in several."""
        self.regions = regions
        super().__init__(data, **kwargs)

    def prepare(self) -> None:
        for trait, (label, answers) in TRAITS.items():
            self.fields[trait] = forms.MultipleChoiceField(
                label=label, choices=list(answers.items()), widget=forms.CheckboxSelectMultiple
            )
        if len(self.regions) > 1:
            choices = Region.objects.filter(pk__in=[region.pk for region in self.regions])
            self.fields["region"] = forms.ModelChoiceField(choices, label=_("Safety region"))
        main, other = page_languages()
        for name in TEXTS:
            self.fields[f"{name}_{main}"].required = not str(self[f"{name}_{other}"].value() or "").strip()
        self.fields[f"securing_{main}"].help_text = _("For instance a rule in the plan, a permit or an agreement.")
        self.sections = [
            Section("", ["region", *(f"{name}_{main}" for name in (*TEXTS, "rule"))]),
            Section(
                _("Where it helps"),
                ["group", *TRAITS],
                _("An MKBA offers the measure when both the scenario and the type of source match."),
            ),
            Section(
                _("Translation"),
                [f"{name}_{other}" for name in (*TEXTS, "rule")],
                _("Where one language is empty, readers see the other."),
            ),
        ]

    def _post_clean(self) -> None:
        super()._post_clean()  # type: ignore[misc]
        if self.cleaned_data.get("region"):
            self.instance.region = self.cleaned_data["region"]


class CostForm(ModelForm):
    measure_key = forms.ChoiceField(
        label=_("Measure in the catalogue"),
        help_text=_("The costs are shown with this measure. One that is not listed must be proposed first."),
    )

    class Meta:
        model = CostExample
        fields = ["measure_key", "price_year", "investment", "annual", "covers", "basis"]
        widgets = {"basis": forms.RadioSelect}
        help_texts = {
            "price_year": _("The year whose prices these are."),
            "covers": _(
                "The size or number, what is included, and whether VAT is. Name no project, company or address."
            ),
        }

    def prepare(self) -> None:
        if self.instance.is_of_response:
            del self.fields["measure_key"]
            self.fields["investment"].help_text = _("On top of the costs in the baseline. A saving takes a minus sign.")
            return
        entries = lists.entries([self.instance.region]).values()
        groups = [(group.label, [(item.key, str(item)) for item in entries if item.group == group]) for group in Group]
        self.fields["measure_key"].choices = [("", _("Choose a measure")), *groups]  # type: ignore[attr-defined]
        # Only the emergency response can get cheaper.
        self.fields["investment"].quantity = EUROS  # type: ignore[attr-defined]
        self.fields["annual"].quantity = EUROS_PER_YEAR  # type: ignore[attr-defined]

    def clean(self) -> None:
        if all(name not in self.errors and self.cleaned_data[name] is None for name in ("investment", "annual")):
            self.add_error("investment", gettext("Give the investment, the yearly costs or both."))


class DeclineForm(ActionForm):
    reason = forms.CharField(
        label=_("Why do you decline this?"),
        help_text=_("The proposer reads this, and it goes in the region's history."),
        max_length=2000,
        widget=forms.Textarea,
    )
