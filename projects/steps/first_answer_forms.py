"""What the first answer asks, and what it takes to make it a project."""

from typing import Any, cast

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from projects.accounts.models import User
from projects.common.quantities import METRES, NumberField
from projects.dossiers.forms import ProjectForm
from projects.dossiers.models import Project
from projects.regions.models import Member, Region
from projects.sources.source_form import ShortSourceForm
from projects.sources.types import SOURCE_TYPES
from projects.steps.plan_parts import AMOUNT_ASKED_WHEN, part_fields

NOBODY = "nobody"
SURROUNDINGS = {
    "density_rural": _("Rural"),
    "density_quiet": _("Quiet residential area"),
    "density_busy": _("Busy residential area"),
    "density_high": _("High-rise"),
    NOBODY: _("Nobody stays there"),
}


def own_region(user: User) -> Region:
    """Somebody without a region gets the values that grisk comes with."""
    member = Member.objects.filter(user=user).select_related("region").order_by("-is_planner", "pk").first()
    return member.region if member else Region()


class FirstAnswerForm(ShortSourceForm):
    types = {key: source_type for key, source_type in SOURCE_TYPES.items() if source_type.has_first_answer}
    needed_when_asked = [*ShortSourceForm.needed_when_asked, "throughput_m3", "railway", "road_section"]

    distance = NumberField(
        METRES.between(1, 5000),
        label=_("Distance to the plan's nearest edge"),
        help_text=_("From the LPG fill point, or the middle of the route."),
    )
    surroundings = forms.ChoiceField(
        label=_("How built-up are the surroundings?"), choices=[("", _("Choose…")), *SURROUNDINGS.items()]
    )

    def prepare(self) -> None:
        super().prepare()
        surroundings = self.fields.pop("surroundings")
        self.fields |= {**part_fields(), "surroundings": surroundings}
        self.asked_when = {**self.asked_when, **AMOUNT_ASKED_WHEN}
        self.fields["type"].help_text = gettext("Any other kind needs a project.")
        for name in ("railway", "road_section"):
            picker = cast(Any, self.fields[name])
            picker.choices = [("", gettext("Choose…")), *picker.choices[1:]]


class FirstProjectForm(ProjectForm):
    class Meta:
        model = Project
        fields = ["name", "municipality", "decision"]

    def prepare(self) -> None:
        super().prepare()
        cast(forms.ChoiceField, self.fields["decision"]).choices = [("", _("Choose…")), *Project.Decision.choices]
