from typing import Any, cast

from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from projects.common.forms import ModelForm
from projects.dossiers.access import colleagues
from projects.dossiers.models import Participant, Project, Situation
from projects.regions.models import Municipality, Region


class ProjectForm(ModelForm):
    class Meta:
        model = Project
        fields = ["name", "municipality", "decision", "regime", "case_number", "description"]
        widgets = {"decision": forms.RadioSelect, "regime": forms.RadioSelect}
        help_texts = {
            "name": _("This becomes the title of the report."),
            "municipality": _("This decides which safety region gives advice, and whose settings apply."),
            "regime": _(
                "The Omgevingswet has applied since 1 January 2024. A procedure that began before then is understood "
                "to stay under the old law; this is unconfirmed, so check it for your case."
            ),
            "description": _("What does the decision make possible? This goes into the report."),
        }

    def __init__(self, data: Any, regions: QuerySet[Region], **kwargs: Any) -> None:
        self.regions = regions
        super().__init__(data, **kwargs)

    def prepare(self) -> None:
        field = cast(forms.ModelChoiceField, self.fields["municipality"])
        field.queryset = Municipality.objects.filter(region__in=self.regions).select_related("region")
        by_region: dict[str, list[tuple[str, str]]] = {}
        for municipality in field.queryset:
            by_region.setdefault(municipality.region.name, []).append((municipality.pk, municipality.name))
        field.choices = [("", _("Choose…")), *sorted(by_region.items())]


class ParticipantForm(ModelForm):
    class Meta:
        model = Participant
        fields = ["user", "right"]
        widgets = {"right": forms.RadioSelect}
        help_texts = {"user": _("Is someone missing? The region's administrator can add them as a planner.")}

    def prepare(self) -> None:
        if self.instance.pk:
            del self.fields["user"]
            return
        project = self.instance.project
        field = cast(forms.ModelChoiceField, self.fields["user"])
        field.queryset = colleagues(project).exclude(pk__in=project.participants.values("user"))
        field.choices = [("", _("Choose…")), *((user.pk, f"{user.name} ({user.email})") for user in field.queryset)]


class SituationForm(ModelForm):
    class Meta:
        model = Situation
        fields = ["name", "description"]
        help_texts = {
            "name": _("Keep it short: it heads a column in the tables."),
            "description": _("What is built or permitted, and how many people stay near the sources?"),
        }

    def prepare(self) -> None:
        if not self.instance.is_alternative:
            del self.fields["name"]
