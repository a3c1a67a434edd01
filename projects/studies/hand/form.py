from collections.abc import Iterator
from itertools import pairwise
from typing import Any, cast

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations import hand_method
from calculations.checks import InputError
from projects.common.forms import Section
from projects.common.quantities import AREA, DEGREES, METRES, PER_HECTARE, PER_YEAR, PERSONS
from projects.dossiers.presence import PLANNED, PresenceField
from projects.sources.forms import PointsField, checked_points
from projects.studies.form_fields import number_field, text_field
from projects.studies.hand import measuring
from projects.studies.hand.calculation import calculate, source_curve
from projects.studies.hand.inputs import EXISTING, RADII, ZONES, HandInput, Plot
from projects.studies.method import StudyForm

CONTOUR_LABELS = {
    "r5": _("Radius of PR 10⁻⁵ (R₅)"),
    "r6": _("Radius of PR 10⁻⁶ (R₆)"),
    "r7": _("Radius of PR 10⁻⁷ (R₇)"),
    "r8": _("Radius of PR 10⁻⁸ (R₈)"),
}
ZONE_LABELS = {
    "a5": _("Residents between PR 10⁻⁵ and 10⁻⁶"),
    "a6": _("Residents between PR 10⁻⁶ and 10⁻⁷"),
    "a7": _("Residents between PR 10⁻⁷ and 10⁻⁸"),
}


class HandForm(StudyForm[HandInput]):
    sections = [
        Section("", ["from_map"]),
        Section(
            _("The risk contours"),
            RADII,
            _("Take half of each contour's largest diameter. Leave empty a contour that does not exist."),
        ),
        Section(_("The risk that is there now"), ["existing", "pllf", "points", *ZONES]),
        Section(_("The plan"), ["max_density_per_ha"], rows="plots"),
    ]
    asked_when = {
        "pllf": ("existing", ["pllf"]),
        "points": ("existing", ["curve"]),
        **dict.fromkeys(ZONES, ("existing", ["residents"])),
    }

    existing = forms.ChoiceField(label=_("How is it found?"), choices=list(EXISTING.items()), widget=forms.RadioSelect)
    pllf = number_field(
        HandInput, "pllf", PER_YEAR, label=_("Expected deaths (PLL)"), help_text=_("Such as 5,9E-6."), required=True
    )
    points = PointsField(
        label=_("Points of the present FN curve"),
        help_text=_("One point a line, N and F, from N = 1 on. They are read as a line on log-log axes."),
    )
    max_density_per_ha = number_field(
        HandInput,
        "max_density_per_ha",
        PER_HECTARE,
        label=_("Highest density to be expected"),
        help_text=_("In persons, for the zoning distances. If you do not know it, RIVM advises 80."),
    )

    def prepare(self) -> None:
        for name, label in CONTOUR_LABELS.items():
            self.fields[name] = number_field(HandInput, name, METRES, label=label)
        for name, label in ZONE_LABELS.items():
            self.fields[name] = number_field(HandInput, name, PERSONS, label=label)
        if self.context.is_try:
            cast(forms.ChoiceField, self.fields["existing"]).choices = list(EXISTING.items())[:-1]
        else:
            hint = _("A drawn contour then goes before a typed radius, and what the plan adds becomes the plots.")
            self.fields["from_map"] = self.map_field(_("Measure the contours and the plots on the map"), hint)
        if source_curve(self.context):
            del self.fields["points"]
        plots = [dict(plot) for plot in self.start.plots] or [{}]
        self.add_rows("plots", gettext("Plot"), gettext("Add a plot"), hand_method.MAX_PLOTS, self._plot_fields, plots)

    def _plot_fields(self, row: dict[str, Any]) -> dict[str, forms.Field]:
        fields: dict[str, forms.Field] = {
            "name": text_field(Plot, "name", label=_("Name")),
            "r_min": number_field(Plot, "r_min", METRES, label=_("Nearest point, from the centre of the risk")),
            "r_max": number_field(Plot, "r_max", METRES, label=_("Farthest point")),
            "sector_deg": number_field(Plot, "sector_deg", DEGREES, label=_("Angle of the sector around it")),
            "density_per_ha": number_field(Plot, "density_per_ha", PER_HECTARE, label=_("Density, in persons")),
            "area_m2": number_field(Plot, "area_m2", AREA, label=_("Area, if less than the sector")),
        }
        if len(self.context.situations) > 2:
            fields["situations"] = PresenceField(self.context.with_decision, row.get("presence", PLANNED))
        return fields

    def _plots(self) -> Iterator[Plot]:
        for key, row in self.cleaned_rows("plots").items():
            plot = Plot(presence=row.pop("situations", list(PLANNED)), **row)
            self.clean_part(plot, f"plots-{key}-")
            yield plot

    def clean(self) -> None:
        if self.errors:
            return
        given = self.cleaned_data
        # The typed radii are stored with the source, also where drawn contours go before them.
        for inner, outer in pairwise(name for name in RADII if given[name] is not None):
            if given[outer] < given[inner]:
                self.add_error(outer, gettext("A contour of a lower risk cannot lie nearer to the source."))
                return
        plots = list(self._plots())
        try:
            points = checked_points("line", given["points"]) if given.get("points") else None
            values = {name: given[name] for name in HandInput.model_fields if name in given}
            data = self.cleaned_input = HandInput.model_validate(values | {"plots": plots, "points": points})
            if not self.errors:
                calculate(self.context, data.replace(map=measuring.measure(self.context, data)), self.context.plan)
        except ValidationError as error:
            self.add_error("points", error)
        except InputError as error:
            self.refuse(error.field.rpartition(".")[2], error)
