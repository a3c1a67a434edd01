"""The pages' forms for a source, which ask only what its type has."""

import re
from typing import Any, cast

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations.checks import InputError
from projects.common.errors import in_words
from projects.common.forms import Section
from projects.common.quantities import METRES, NUMBER, NumberField, Quantity
from projects.law.distances import LPG_CLASSES, lpg_class
from projects.sources import basisnet, details
from projects.sources.details import FIGURES, Details
from projects.sources.forms import SourceColumnsForm
from projects.sources.placing import plan_outline
from projects.sources.types import OTHER_DISTANCES, PR_DISTANCES, SOURCE_TYPES, asked_fields

MM_PER_INCH = 25.4
_AS_CHOSEN = "chosen"
_PICKERS = {"railway": "rail", "road_section": "road", "waterway": "water"}
_RAIL_FIGURES = {
    **{f"wagons_{name}": f"amounts.{name}" for name in basisnet.RAIL_CATEGORIES},
    **{f"hot_bleve_{name}": f"hot_bleve.{name}" for name in ("A", "B2")},
    "track_width": "width_m",
    **{name: name for name in ("switches", "low_speed", "factor")},
}
# This maps a field to the path of its figure in the model's input.
_PATHS = {
    **_RAIL_FIGURES,
    "tankers": "amounts.GF3",
    "road_type": "road_type",
    "road_width": "width_m",
    "diameter": "diameter_inch",
    "pressure": "pressure_bar",
    "frequency": "frequency",
    "contour_level": "pr_contour.level",
    "contour_distance": "pr_contour.distance_m",
}
_DETAIL_FIELDS = [
    "throughput_m3",
    *_PICKERS,
    "own_traffic",
    *_RAIL_FIGURES,
    *("tankers", "road_type", "road_width", "waterway_width_m"),
    *("diameter", "diameter_unit", "pressure", "no_contour", "frequency", "contour_level", "contour_distance"),
]


class _PressureField(NumberField):
    def to_python(self, value: Any) -> float | None:
        """Registers give kPa, which would pass for an absurd pressure in bar."""
        try:
            return super().to_python(value)
        except ValidationError as error:
            if re.search(r"pa\b|\d[.,]?\d{3}", str(value), re.IGNORECASE):
                message = gettext("Give the pressure in bar, not in kPa: 4,000 kPa is 40 bar.")
                raise ValidationError(message, "unit") from error
            raise


def _figure_field(path: str) -> forms.Field:
    label, values = FIGURES[path]
    if isinstance(values, Quantity):
        return (_PressureField if path == "pressure_bar" else NumberField)(values, label=label, required=False)
    by_text = {str(value): value for value in values}
    choices = [("", "–"), *((text, values[value]) for text, value in by_text.items())]
    return forms.TypedChoiceField(label=label, choices=choices, coerce=by_text.get, empty_value=None, required=False)


class SourceForm(SourceColumnsForm):
    sections = [
        Section("", ["name", "type", "orientation", *_DETAIL_FIELDS, "description"]),
        Section(_("Where is it?"), ["address", "x", "y"]),
        Section(
            _("How far does the risk reach?"),
            ["standard", *PR_DISTANCES, "influence_distance"],
            _(
                "The PR (plaatsgebonden risico) is the yearly chance that someone who is always at a place dies. "
                "The fire service uses these distances to score self-reliance. Leave empty what you do not know."
            ),
        ),
        Section(
            _("Aandachtsgebieden"),
            OTHER_DISTANCES[1:],
            _(
                "grisk fills these in for an LPG station, the basisnet and a natural gas pipeline. For another "
                "source, enter 0 where it has no such area. You can also draw or import them."
            ),
        ),
    ]
    needed_when_asked = ["orientation", "diameter", "diameter_unit", "pressure", "contour_distance"]

    throughput_m3 = NumberField(
        details.STATION_FIGURES["throughput_m3"],
        label=details.THROUGHPUT,
        help_text=_("The most that the permit allows."),
        required=False,
    )
    railway = forms.ChoiceField(
        label=_("Line of the basisnet"),
        help_text=_("Its ceilings and its traffic come with it. grisk takes the segments near your plan."),
        required=False,
    )
    road_section = forms.ChoiceField(
        label=_("Road section of the basisnet"),
        help_text=_("Its ceilings and its traffic come with it. Fill in the next three only to differ from it."),
        required=False,
    )
    waterway = forms.ChoiceField(
        label=_("Waterway of the basisnet"),
        help_text=_("grisk tests its zones, and has no model for its group risk."),
        required=False,
    )
    own_traffic = forms.BooleanField(
        label=_("Enter the traffic or the track myself"),
        help_text=_("For a line outside the basisnet, or to differ from it. An empty field follows the basisnet."),
        required=False,
    )
    waterway_width_m = NumberField(
        METRES.between(1, details.WIDEST_WATERWAY_M),
        label=details.WATERWAY_WIDTH,
        help_text=_("At the plan, from bank to bank. The aandachtsgebieden are measured from the bank."),
        required=False,
    )
    diameter_unit = forms.ChoiceField(
        label=_("Unit of the diameter"), choices=[("inch", "inch"), ("mm", "mm")], initial="inch", required=False
    )
    no_contour = forms.BooleanField(
        label=details.NO_CONTOUR,
        help_text=_("Tick this only if the operator or the register says so."),
        required=False,
    )

    def prepare(self) -> None:
        super().prepare()
        source = self.instance
        self.fields |= {name: _figure_field(path) for name, path in _PATHS.items()}
        self.fields["diameter"] = NumberField(NUMBER, label=_("Diameter"))
        self.fields["frequency"].help_text = _("From the operator. Give this or a known contour, if you have one.")
        plan = plan_outline(source.project) if source.project_id else None
        self.near = plan or (source.geometry if source.pk else None)
        self._offer_sections()
        if source.details:
            self._show_stored()
        # A stored value stays in view, so that it neither counts unseen nor is lost.
        stored = {name for name in self.Meta.fields if getattr(source, name) not in (None, "")}
        self.asked_when = {
            **self.asked_when,
            **{name: condition for name, condition in asked_fields().items() if name not in stored},
            **dict.fromkeys(_RAIL_FIGURES, ("own_traffic", ["on", "True"])),
            "contour_distance": ("contour_level", [str(level) for level in self._contour_levels()]),
        }

    def _contour_levels(self) -> list[float]:
        """The API can store a level that the page does not offer."""
        stored = self.initial.get("contour_level")
        return [*details.CONTOUR_LEVELS, *([stored] if stored and stored not in details.CONTOUR_LEVELS else [])]

    def _offer_sections(self) -> None:
        nearby = basisnet.lines_near(_PICKERS["railway"], self.near)
        names = {section.name for section in basisnet.table(_PICKERS["railway"]).values()}
        groups = [(gettext("Near your plan"), nearby), (gettext("All lines"), sorted(names - set(nearby)))]
        roads, waterways = (basisnet.table(_PICKERS[name]) for name in ("road_section", "waterway"))
        choices: dict[str, list[Any]] = {
            "railway": [(title, [(name, name) for name in lines]) for title, lines in groups if lines],
            "road_section": [(code, f"{section.name} ({code})") for code, section in roads.items()],
            "waterway": [(code, code) for code in sorted(waterways)],
        }
        chosen = self.instance.sections
        for name, source_type in _PICKERS.items():
            first = [("", gettext("Not chosen, or outside the basisnet"))]
            if chosen and source_type == self.instance.type:
                shown = {"sections": details.describe(source_type, self.instance.details)[0][1]}
                first.append((_AS_CHOSEN, gettext("As chosen: %(sections)s") % shown))
                self.initial[name] = _AS_CHOSEN
            cast(forms.ChoiceField, self.fields[name]).choices = [*first, *choices[name]]

    def _show_stored(self) -> None:
        source = self.instance
        own, asked = details.own_figures(source.type, source.details), self._fields_of(source.type)
        self.initial.update({name: own[path] for name, path in _PATHS.items() if path in own and name in asked})
        self.initial.update({name: source.details.get(name) for name in ("no_contour", "waterway_width_m")})
        self.initial["throughput_m3"] = source.details.get("lpg", {}).get("throughput_m3")
        self.initial["own_traffic"] = any(name in self.initial for name in _RAIL_FIGURES)
        levels = cast(forms.TypedChoiceField, self.fields["contour_level"])
        words = FIGURES["pr_contour.level"].write
        levels.choices = [("", "–"), *((str(level), words(level)) for level in self._contour_levels())]
        levels.coerce = float

    @staticmethod
    def _fields_of(source_type: str) -> set[str]:
        asked = set(SOURCE_TYPES[source_type].detail_fields)
        return {*asked, *(_RAIL_FIGURES if "own_traffic" in asked else ()), "contour_distance"}

    def _codes(self, source_type: str) -> list[str]:
        given = self.cleaned_data
        picked = next(filter(None, (given[name] for name in _PICKERS)), "")
        if picked == _AS_CHOSEN:
            return [section.code for section in self.instance.sections]
        if given["railway"]:
            return basisnet.line_codes(source_type, picked, self.near)
        return [picked] if picked else []

    def _diameter_in_inches(self, typed: float) -> float:
        inches = round(typed / MM_PER_INCH, 2) if self.cleaned_data["diameter_unit"] == "mm" else typed
        if not 2 <= inches <= 56:
            self.add_error("diameter", gettext("Give 2 to 56 inch, or 51 to 1,422 mm. Check the unit."))
        return inches

    def _ask_what_is_lacking(self, filled: Details, asked: set[str]) -> None:
        model, message = filled.get("model", {}), gettext("The basisnet does not give this, so it is needed here.")
        lacks = {
            "wagons_A": model and "amounts" not in model,
            "tankers": model and "amounts" not in model,
            "road_type": model and "road_type" not in model,
            "waterway_width_m": "basisnet" in filled and "waterway_width_m" not in filled,
        }
        for name in (name for name in self.fields if name in asked and lacks.get(name)):
            self.add_error(name, message)

    def _details(self, source_type: str) -> Details:
        given, asked = self.cleaned_data, self._fields_of(source_type)
        figures = {path: given[name] for name, path in _PATHS.items() if given.get(name) is not None}
        if "diameter_inch" in figures:
            figures["diameter_inch"] = self._diameter_in_inches(figures["diameter_inch"])
        parts = {name: given[name] for name in ("no_contour", "waterway_width_m")}
        parts |= {"basisnet": self._codes(source_type), "model": details.model_from(figures)}
        if "throughput_m3" in asked:
            station = self.instance.details.get("lpg", {}) | {"throughput_m3": given["throughput_m3"]}
            parts["lpg"] = {name: value for name, value in station.items() if value is not None}
        if self.errors:
            return {}
        filled = details.completed(source_type, {name: part for name, part in parts.items() if part})
        self._ask_what_is_lacking(filled, asked)
        return filled

    def clean(self) -> None:
        super().clean()
        if self.errors:
            return
        try:
            filled = self._details(self.cleaned_data["type"])
        except InputError as error:
            self.add_error("no_contour" if error.field == "no_contour" else "contour_distance", in_words(error))
            return
        if filled.get("no_contour") and self.cleaned_data.get("pr_6"):
            self.add_error("no_contour", gettext("This does not agree with the PR 10⁻⁶ contour that is given."))
        if not self.errors and {"type", *_DETAIL_FIELDS}.intersection(self.changed_data):
            self.instance.details = filled
            self._follow_throughput()

    def _follow_throughput(self) -> None:
        """The fill point's fixed distances follow a new throughput, unless the planner chooses others."""
        given = self.cleaned_data
        is_new = "throughput_m3" in self.changed_data and given["throughput_m3"] is not None
        standard = given.get("standard", "")
        if is_new and (not standard or (standard in LPG_CLASSES and "standard" not in self.changed_data)):
            given["standard"] = self.instance.standard = lpg_class(given["throughput_m3"])


class ShortSourceForm(SourceForm):
    """A new source in a few fields: its type, and the facts of that type. It is given a name."""

    sections = []
    types = SOURCE_TYPES

    def prepare(self) -> None:
        super().prepare()
        facts = [name for source_type in SOURCE_TYPES.values() for name in source_type.facts]
        own = [name for name in self.declared_fields if name not in SourceForm.declared_fields]
        self.fields = {name: self.fields[name] for name in ("type", "orientation", *facts, *own)}
        choices = [("", _("Choose…")), *((key, source_type.label) for key, source_type in self.types.items())]
        self.fields["type"] = forms.ChoiceField(label=self.fields["type"].label, choices=choices)
        for name in _PICKERS:
            self.fields[name].help_text = ""

    def proposed_name(self) -> str:
        source = self.instance
        label = str(source.source_type.label)
        return f"{label} {source.sections[0].name}"[:110] if source.sections else label
