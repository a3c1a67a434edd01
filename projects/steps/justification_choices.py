"""The choices of step 5: the MKBA, the situation, the voorschriftengebieden, and the response to the advice."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.html import format_html
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from projects.accounts.models import User
from projects.advice.assessment import mkba_advised
from projects.common import quantities
from projects.common.forms import Form, Section
from projects.common.quantities import NumberField
from projects.dossiers.models import Situation
from projects.measures.actions import save_choices
from projects.measures.results import MeasureChoice, alternative_of
from projects.mkba.actions import save_decision
from projects.mkba.models import Decision
from projects.reports import actions, mkba_reasons, stock_phrases
from projects.reports.data import ReportData
from projects.reports.designations import ChosenDesignation
from projects.reports.models import DesignationChoice, Extent

OWN = "own"


def _radios(label: str, choices: Any, initial: object, **options: Any) -> forms.ChoiceField:
    return forms.ChoiceField(label=label, choices=choices, initial=initial, widget=forms.RadioSelect, **options)


def _measure_label(measure: MeasureChoice) -> str:
    """A tick takes the measure with its amount, so the amount and any catch are in view."""
    notes = [_("The fire service advises this.") if measure.is_advised else _("This was in your request.")]
    if measure.reason and not measure.is_taken:
        notes.append(_("You left it: %(reason)s") % {"reason": stock_phrases.translated(measure.reason)})
    return format_html(
        '<span>{} <span class="hint">{}</span> <b class="catch">{}</b></span>',
        measure,
        " ".join(notes),
        measure.warning,
    )


class ChoicesForm(Form):
    marks_optional = False

    def __init__(self, posted: QueryDict | None, report: ReportData, asks_situation: bool = False) -> None:
        self.report, self.asks_situation = report, asks_situation
        self.conditions: dict[str, tuple[str, list[str]]] = {}
        self.phrases: dict[str, Mapping[str, object]] = {}
        self.asked_when = self.conditions
        super().__init__(posted)

    def prepare(self) -> None:
        self.situation = self._default_situation()
        self.designations = self.report.designations_in(
            self.situation if self.situation.is_alternative else self.report.project.plan
        )
        sections = [self._mkba(), self._situation(), *map(self._designation, self.designations), self._advice()]
        self.sections = [section for section in sections if section]

    def _add_reason(self, name: str, label: str, phrases: Mapping[str, object], stored: str) -> list[str]:
        """A reason is picked, or else typed."""
        stored, typed = stock_phrases.translated(stored), f"{name}_text"
        picked = next((key for key, phrase in phrases.items() if str(phrase) == stored), None)
        is_own = bool(stored) and not stock_phrases.is_stock(stored)
        self.fields[name] = _radios(label, [*phrases.items(), (OWN, _("Another reason"))], OWN if is_own else picked)
        self.fields[typed] = forms.CharField(
            label=_("Your reason"), initial=stored if is_own else "", widget=forms.Textarea({"rows": 3})
        )
        self.conditions[typed], self.phrases[name] = (name, [OWN]), phrases
        return [name, typed]

    def _reason(self, name: str) -> str:
        key = self.cleaned_data.get(name)
        return self.cleaned_data[f"{name}_text"] if key == OWN else str(self.phrases[name][key]) if key else ""

    def _mkba(self) -> Section:
        weighing = self.report.weighing
        assert weighing
        decision, needs_reason = weighing.decision, mkba_reasons.needs_reason(weighing.assessments)
        initial = decision.choice if decision else None if needs_reason else Decision.Choice.LEAVE.value
        choices = [(Decision.Choice.LEAVE.value, _("No")), (Decision.Choice.MAKE.value, _("Yes"))]
        hint = _("It sets the costs of measures against the harm that they prevent.")
        self.fields["mkba"] = _radios(_("Do you make an MKBA?"), choices, initial, help_text=hint)
        if not needs_reason:
            return Section("", ["mkba"])
        self.conditions["mkba_reason"] = "mkba", [Decision.Choice.LEAVE]
        stored = decision.reason if decision and not weighing.is_made else ""
        return Section(
            "",
            [
                "mkba",
                *self._add_reason("mkba_reason", _("Why not?"), mkba_reasons.offered(weighing.assessments), stored),
            ],
        )

    def _default_situation(self) -> Situation:
        project, chosen = self.report.project, self.report.justification.chosen
        self.with_measures = alternative_of(project)
        return (self.with_measures or project.plan) if chosen in (None, project.plan) else chosen or project.plan

    def _situation(self) -> Section | None:
        """The measures that are taken settle the situation, unless the planner made alternatives of their own."""
        situations = self.report.situations
        has_others = any(situation.is_alternative and situation != self.with_measures for situation in situations)
        if not (has_others or self.asks_situation or self.report.is_abandoned):
            return None
        choices = [(situation.pk, str(situation)) for situation in situations]
        self.fields["situation"] = _radios(_("Which situation does the decision permit?"), choices, self.situation.pk)
        return Section("", ["situation"])

    def _designation(self, designation: ChosenDesignation) -> Section:
        name, title = designation.kind.value, capfirst(designation.name)
        if not designation.is_open_to_choice:
            national = _("This holds by national rule, so there is nothing to choose.")
            mandatory = _("This is mandatory, since the plan permits a very vulnerable building there.")
            return Section(title, [], national if designation.is_national else mandatory)
        hints = [_("Your earlier choice no longer fits the plan.")] if designation.has_lapsed else []
        if designation.is_mandatory:
            hints.append(_("It is mandatory where a very vulnerable building is permitted."))
        else:
            hints.append(_("Designating it sets extra requirements for new buildings."))
        choices = [(extent.value, extent.label) for extent in designation.options]
        self.fields[name] = _radios(title, choices, designation.choice, help_text=" ".join(hints))
        if Extent.SMALLER in designation.options:
            self.fields[f"{name}_distance"] = NumberField(
                quantities.METRES, label=_("Up to what distance from the source?"), initial=designation.distance
            )
            self.conditions[f"{name}_distance"] = name, [Extent.SMALLER]
        self.conditions[f"{name}_reason"] = name, [Extent.SMALLER, Extent.MANDATORY, Extent.WAIVED]
        label = _("Why not the whole area?")
        reason = self._add_reason(f"{name}_reason", label, stock_phrases.DESIGNATION, designation.reason)
        return Section("", [name, f"{name}_distance", *reason])

    def _advice(self) -> Section | None:
        names = []
        if measures := self.report.measures_to_answer:
            self.fields["measures"] = forms.MultipleChoiceField(
                label=_("Which measures does the plan take?"),
                choices=[(measure.key, _measure_label(measure)) for measure in measures],
                initial=[measure.key for measure in measures if measure.is_taken],
                widget=forms.CheckboxSelectMultiple,
                required=False,
            )
            label = _("Why do you leave the others?")
            names += ["measures", *self._add_reason("measures_reason", label, stock_phrases.MEASURE, "")]
            self.fields["measures_reason"].required = False
        if item := self.report.checklist.item("conditions"):
            is_all = item.answer == str(stock_phrases.ALL_CONDITIONS)
            self.fields["conditions"] = _radios(
                _("Do you take over the fire service's conditions?"),
                [("all", _("Yes, all of them")), (OWN, _("I respond in the draft"))],
                None if item.is_outdated and is_all else "all" if is_all else OWN if item.answer else None,
                help_text=item.draft.text,
            )
            names.append("conditions")
        return Section(_("Your response to the advice"), names) if names else None

    def layout(self) -> Any:
        """A voorschriftengebied that leaves no choice is told, and has no fields."""
        for section in self.sections:
            yield {"title": section.title, "intro": section.intro, "fields": self._laid_out(section.fields)}

    def _left_measures(self) -> list[Any]:
        return [
            measure for measure in self.report.measures_to_answer if measure.key not in self.cleaned_data["measures"]
        ]

    def clean(self) -> None:
        is_unexplained = "measures" in self.cleaned_data and any(
            measure.is_taken or not measure.reason for measure in self._left_measures()
        )
        if is_unexplained and not self.cleaned_data.get("measures_reason"):
            self.add_error("measures_reason", _("Tick each measure, or say why you leave it."))

    def _save_measures(self, user: User) -> None:
        """A reason goes to the measures that have none. If all have one, it replaces theirs."""
        left, reason = self._left_measures(), self._reason("measures_reason")
        unexplained = [measure for measure in left if measure.is_taken or not measure.reason]
        choices = dict.fromkeys(self.cleaned_data["measures"], (True, ""))
        choices |= {measure.key: (False, reason) for measure in unexplained or (left if reason else [])}
        save_choices(user, self.report.project, choices)

    def _save_situation(self, user: User) -> None:
        project = self.report.project.afresh()
        justification = ReportData(project).justification
        if "situation" in self.fields:
            justification.chosen = project.situations.filter(pk=self.cleaned_data["situation"]).first() or project.plan
        else:
            justification.chosen = alternative_of(project) or project.plan
        actions.save_justification(user, justification)

    def _save_mkba(self, user: User, report: ReportData) -> None:
        assert report.weighing
        decision = report.weighing.decision or Decision(project=report.project)
        choice, assessments = self.cleaned_data["mkba"], report.weighing.assessments
        if choice == Decision.Choice.LEAVE and "mkba_reason" in self.fields:
            decision.reason = self._reason("mkba_reason")
        elif decision.choice != choice or stock_phrases.is_stock(decision.reason) or report.weighing.advice_changed:
            is_made = choice == Decision.Choice.MAKE
            decision.reason = str(stock_phrases.MAKING_MKBA if is_made else stock_phrases.MKBA["not_advised"])
        decision.choice = choice
        # The situation that was just chosen may call for an MKBA that the page did not advise.
        if choice == Decision.Choice.MAKE or mkba_advised(assessments) <= mkba_advised(self.report.assessments):
            save_decision(user, decision)

    def _save_conditions(self, user: User, report: ReportData) -> None:
        item = report.checklist.item("conditions")
        if self.cleaned_data["conditions"] == "all":
            actions.save_answers(user, report.project, {"conditions": str(stock_phrases.ALL_CONDITIONS)}, ())
        elif item and stock_phrases.is_stock(item.answer):
            actions.save_answers(user, report.project, {"conditions": ""})

    def save(self, user: User) -> None:
        """The measures settle the situation, and the other choices rest on that."""
        if "measures" in self.fields:
            self._save_measures(user)
        self._save_situation(user)
        report = ReportData(self.report.project.afresh())
        for designation in report.designations:
            if designation.is_open_to_choice and (name := designation.kind.value) in self.fields:
                choice = DesignationChoice(project=report.project, kind=name, extent=self.cleaned_data[name])
                choice.distance, choice.reason = (
                    self.cleaned_data.get(f"{name}_distance"),
                    self._reason(f"{name}_reason"),
                )
                actions.save_designation(user, choice)
        self._save_mkba(user, report)
        if "conditions" in self.fields:
            self._save_conditions(user, report)
