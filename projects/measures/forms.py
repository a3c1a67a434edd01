from typing import Any

from django import forms
from django.utils.translation import gettext as _

from projects.accounts.models import User
from projects.common.forms import ActionForm
from projects.common.quantities import M3_PER_YEAR, NumberField
from projects.dossiers.models import Project
from projects.measures import actions, changes
from projects.measures.computed import amount_in_words
from projects.measures.results import MeasureChoice, project_measures

SHOWN = 5


class MeasuresForm(ActionForm):
    """Ticks for the measures that fit best, and for all that are taken. `measures/ticks.html` shows them."""

    def __init__(self, data: Any, project: Project) -> None:
        self.project, self.measures = project, project_measures(project)
        self.offered = [entry.key for entry in self.measures.offered()]
        self.taken = [key for key, row in self.measures.rows.items() if row.is_taken]
        super().__init__(data)

    def prepare(self) -> None:
        keys = dict.fromkeys([*self.offered, *self.taken])
        self.fields["measures"] = forms.MultipleChoiceField(
            label=_("Measures"),
            choices=[(key, self.measures.choice(key).name) for key in keys],
            initial=self.taken,
            required=False,
            widget=forms.CheckboxSelectMultiple,
        )

    def _ticks(self, keys: list[str]) -> list[tuple[MeasureChoice, bool]]:
        ticked = self["measures"].value() or ()
        return [(self.measures.choice(key), key in ticked) for key in dict.fromkeys([*keys, *self.taken])]

    def ticks(self) -> list[tuple[MeasureChoice, bool]]:
        return self._ticks(self.offered[:SHOWN])

    def amounts(self) -> dict[str, float]:
        return {}

    def save(self, user: User) -> None:
        """A tick that is taken away leaves the measure undecided, since leaving it takes a reason."""
        ticked = self.cleaned_data["measures"]
        choices = {key: (True if key in ticked else None, "") for key in [*self.taken, *ticked]}
        actions.save_choices(user, self.project, choices, self.amounts())


class AllMeasuresForm(MeasuresForm):
    """Every measure that fits, with the amounts of those that grisk computes."""

    guarded = True

    def prepare(self) -> None:
        super().prepare()
        computed = self.measures.computed
        labels = {
            changes.DISTANCE: _("Extra distance"),
            changes.DENSITY: _("Share of the plan that remains"),
            changes.THROUGHPUT: _("Highest throughput"),
        }
        for key in (key for key in computed.keys if key in [*self.offered, *self.taken]):
            amount = self.measures.choice(key).amount or computed.proposed(key)
            if key in labels:
                self.fields[f"amount_{key}"] = NumberField(changes.QUANTITIES[key], label=labels[key], initial=amount)
            elif key == changes.UNLOADING:
                periods = [(period, amount_in_words(key, period).capitalize()) for period in changes.PERIODS]
                self.fields[f"amount_{key}"] = forms.TypedChoiceField(
                    label=_("Unloading"), choices=periods, coerce=int, initial=int(amount), widget=forms.RadioSelect
                )

    def clean(self) -> None:
        name, highest = f"amount_{changes.THROUGHPUT}", self.measures.computed.highest_throughput
        if name in self.changed_data and self.cleaned_data.get(name, 0) >= highest:
            message = _("Enter less than the plan's throughput of %(throughput)s.")
            self.add_error(name, message % {"throughput": M3_PER_YEAR.write(highest)})

    def rows(self) -> list[tuple[MeasureChoice, bool, list[dict[str, Any]]]]:
        return [(row, is_ticked, self._laid_out([f"amount_{row.key}"])) for row, is_ticked in self._ticks(self.offered)]

    def amounts(self) -> dict[str, float]:
        """A proposed amount that is not ticked and not changed stays a proposal."""
        amounts = {name: key for key in changes.COMPUTED if (name := f"amount_{key}") in self.fields}
        kept = (
            name for name, key in amounts.items() if name in self.changed_data or key in self.cleaned_data["measures"]
        )
        return {amounts[name]: self.cleaned_data[name] for name in kept}
