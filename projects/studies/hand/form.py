from itertools import pairwise
from typing import cast

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations import hand_method
from calculations.checks import InputError
from projects.common.forms import Section
from projects.common.quantities import AREA, DEGREES, METRES, PER_HECTARE, PER_YEAR, PERSONS, NumberField
from projects.common.rows import Document
from projects.dossiers.presence import PLANNED, PresenceField
from projects.sources.forms import PointsField, checked_points
from projects.studies.hand import measuring, working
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


class HandForm(StudyForm):
    sections = [
        Section("", ["from_map"]),
        Section(
            _("The risk contours"),
            working.RADII,
            _("Take half of each contour's largest diameter. Leave empty a contour that does not exist."),
        ),
        Section(_("The risk that is there now"), ["existing", "pllf", "points", *working.ZONES]),
        Section(
            _("The plan"),
            ["max_density_per_ha"],
            rows="plots",
        ),
    ]
    asked_when = {
        "pllf": ("existing", ["pllf"]),
        "points": ("existing", ["curve"]),
        **dict.fromkeys(working.ZONES, ("existing", ["residents"])),
    }

    existing = forms.ChoiceField(
        label=_("How is it found?"), choices=list(working.EXISTING.items()), widget=forms.RadioSelect
    )
    pllf = NumberField(PER_YEAR, label=_("Expected deaths (PLL)"), help_text=_("Such as 5,9E-6."))
    points = PointsField(
        label=_("Points of the present FN curve"),
        help_text=_("One point a line, N and F, from N = 1 on. They are read as a line on log-log axes."),
    )
    max_density_per_ha = NumberField(
        PER_HECTARE.between(hand_method.MIN_DENSITY_PER_HA, hand_method.MAX_DENSITY_PER_HA),
        label=_("Highest density to be expected"),
        help_text=_("In persons, for the zoning distances. If you do not know it, RIVM advises 80."),
    )

    def prepare(self) -> None:
        for name, label in CONTOUR_LABELS.items():
            self.fields[name] = NumberField(METRES, label=label, required=False)
        for name, label in ZONE_LABELS.items():
            self.fields[name] = NumberField(PERSONS, label=label, required=False)
        if self.context.is_try:
            cast(forms.ChoiceField, self.fields["existing"]).choices = list(working.EXISTING.items())[:-1]
        else:
            hint = _("A drawn contour then goes before a typed radius, and what the plan adds becomes the plots.")
            self.fields["from_map"] = self.map_field(_("Measure the contours and the plots on the map"), hint)
        if working.source_curve(self.context):
            del self.fields["points"]
        plots = self.start["plots"] or [{}]
        self.add_rows("plots", gettext("Plot"), gettext("Add a plot"), hand_method.MAX_PLOTS, self._plot_fields, plots)

    def _plot_fields(self, row: Document) -> dict[str, forms.Field]:
        fields: dict[str, forms.Field] = {
            "name": forms.CharField(label=_("Name"), max_length=60, required=False),
            "r_min": NumberField(METRES, label=_("Nearest point, from the centre of the risk")),
            "r_max": NumberField(METRES, label=_("Farthest point")),
            "sector_deg": NumberField(
                DEGREES.between(hand_method.MIN_SECTOR_DEG, 360), label=_("Angle of the sector around it")
            ),
            "density_per_ha": NumberField(PER_HECTARE, label=_("Density, in persons")),
            "area_m2": NumberField(AREA, label=_("Area, if less than the sector"), required=False),
        }
        if len(self.context.situations) > 2:
            field = PresenceField(self.context.with_decision, row.get("presence", PLANNED))
            fields["situations"] = field
        return fields

    def _plots(self) -> list[Document]:
        plots = []
        for key, row in self.cleaned_rows("plots").items():
            try:
                working.plot_of(row)
            except InputError as error:
                self.refuse(f"plots-{key}-{error.field}", error)
            plots.append({"presence": row.pop("situations", list(PLANNED)), **row})
        return plots

    def clean(self) -> None:
        if self.errors:
            return
        given = self.cleaned_data
        # The typed radii are stored with the source, also where drawn contours go before them.
        for inner, outer in pairwise(name for name in working.RADII if given[name] is not None):
            if given[outer] < given[inner]:
                self.add_error(outer, gettext("A contour of a lower risk cannot lie nearer to the source."))
                return
        names = (*working.RADII, "existing", "pllf", *working.ZONES, "max_density_per_ha")
        self.document = {name: given[name] for name in names} | {
            "plots": self._plots(),
            "from_map": given.get("from_map", False),
        }
        try:
            if given.get("points"):
                self.document["points"] = checked_points("line", given["points"])
            if not self.errors:
                measured = {"map": measuring.measure(self.context, self.document)}
                working.work(self.context, self.document | measured, self.context.plan)
        except ValidationError as error:
            self.add_error("points", error)
        except InputError as error:
            self.refuse(error.field.rpartition(".")[2], error)
