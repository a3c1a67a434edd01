from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any, cast

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations.checks import InputError
from calculations.curves import Curve, PointError, Shape
from projects.common import formats
from projects.common.errors import in_words
from projects.common.forms import LinesField, ModelForm
from projects.law.distances import Standard
from projects.sources import computed
from projects.sources.models import FnCurve, Source, origin_choices
from projects.sources.pasting import Row, line_error, read_points
from projects.sources.types import PR_DISTANCES, SOURCE_TYPES


class SourceColumnsForm(ModelForm):
    """These are the rules for a source's columns. A program or a project file may fill any of them, for any type."""

    asked_when: Mapping[str, tuple[str, Sequence[str]]] = {
        "orientation": ("type", [key for key, source_type in SOURCE_TYPES.items() if not source_type.orientation])
    }
    needed_when_asked = ["orientation"]

    class Meta:
        model = Source
        fields = ["name", "description", *Source.SIGNED_FIELDS]
        widgets = {"type": forms.RadioSelect, "orientation": forms.RadioSelect}
        help_texts = {
            "type": _(
                "The type decides the orientation value. A QRA is a quantitative risk analysis; a categorial "
                "establishment has fixed distances instead."
            ),
            "orientation": _("No orientation value is set for this type. Choose the one to compare with."),
            "description": _("Such as the substances, the quantities or the number of transports."),
            "x": _("In the national grid (Rijksdriehoek), such as 155000."),
            "y": _("Such as 463000. You can also place the source on the map."),
            "standard": _("For some sources the law gives the distances. What you type or draw goes before them."),
        }

    def prepare(self) -> None:
        cast(forms.ChoiceField, self.fields["standard"]).choices = [("", _("None")), *Standard.choices]

    def clean(self) -> None:
        super().clean()
        given = self.cleaned_data
        if given.get("standard") and "type" in given and given["standard"] not in SOURCE_TYPES[given["type"]].standards:
            self.add_error("standard", gettext("These distances do not belong to this type of source."))
        for name, other in (("x", "y"), ("y", "x")):
            if name in given and given[name] is None and given.get(other) is not None:
                self.add_error(name, gettext("Give both coordinates, or neither."))
        distances = [(name, given[name]) for name in PR_DISTANCES if given.get(name) is not None]
        for (inner, near), (outer, far) in pairwise(distances):
            if far < near:
                message = gettext("A lower risk lies further out, so this cannot be less than “%(other)s”.")
                self.add_error(outer, message % {"other": self.fields[inner].label})


class PointsField(LinesField):
    widget = forms.Textarea({"rows": 12, "class": "points", "spellcheck": "false", "autocomplete": "off"})

    def prepare_value(self, value: Any) -> Any:
        if isinstance(value, list):
            lines = [f"{formats.for_input(n)}\t{formats.for_input(f)}" for n, f in value]
            # Without an N above 1, only a header shows which column is which.
            return "\n".join(["N\tF", *lines] if value and all(n <= 1 for n, _f in value) else lines)
        return value

    def to_python(self, value: Any) -> list[Row]:
        return read_points(value) if value and value.strip() else []


def checked_points(shape: str, rows: list[Row]) -> list[list[float]]:
    if shape != Shape.STEPS and any(row.is_step for row in rows):
        raise ValidationError(
            gettext(
                "By its title or header this table holds steps or separate accidents (f), so it cannot be read as a "
                "line. If it is a line, write only N and F above it."
            )
        )
    try:
        return [list(point) for point in Curve.from_points(shape, [(row.n, row.f) for row in rows]).points]
    except PointError as error:
        raise line_error(rows[error.index].line, in_words(error)) from None
    except InputError as error:
        raise ValidationError(in_words(error)) from None


class NoCurveForm(ModelForm):
    class Meta:
        model = Source
        fields = ["no_curve_reason"]
        help_texts = {"no_curve_reason": _("This goes into the report. Empty it if a curve is needed after all.")}


class CurveForm(ModelForm):
    asked_when = {
        **dict.fromkeys(["points", "shape"], ("origin", FnCurve.GIVEN)),
        **dict.fromkeys(["f_factor", "n_factor"], ("origin", [FnCurve.Origin.SCALED])),
    }
    needed_when_asked = ["shape"]

    points = PointsField(
        label=_("Points"),
        help_text=_(
            "One point a line: the number of deaths N, a space, and the yearly frequency F of N or more deaths, "
            "such as 10 2,3E-6. Or paste two columns from a spreadsheet."
        ),
    )

    class Meta:
        model = FnCurve
        fields = ["origin", "points", "shape", "f_factor", "n_factor", "basis"]
        widgets = {"origin": forms.RadioSelect, "shape": forms.RadioSelect}
        help_texts = {
            "f_factor": _("0.5 if the measures halve the chance of an accident. Empty means 1."),
            "n_factor": _("0.5 if the measures halve the number of deaths. Empty means 1."),
            "basis": _("The report, program and version that the curve comes from, or why this choice is right."),
        }

    def prepare(self) -> None:
        left_out = [name for name, engine in computed.ENGINES.items() if not engine.has_input(self.instance.source)]
        if self.instance.origin != FnCurve.Origin.IMPORTED:
            left_out.append(FnCurve.Origin.IMPORTED)
        if not self.instance.situation.is_alternative:
            left_out += [FnCurve.Origin.PLAN, FnCurve.Origin.SCALED]
            del self.fields["f_factor"], self.fields["n_factor"]
        origin = cast(forms.ChoiceField, self.fields["origin"])
        origin.choices = [choice for choice in origin_choices() if choice[0] not in left_out]
        self.initial["shape"] = self.instance.shape or FnCurve._meta.get_field("shape").default

    def _not_asked(self, name: str) -> Any:
        return [] if name == "points" else super()._not_asked(name)

    def clean(self) -> None:
        super().clean()
        given = self.cleaned_data
        has_no_factor = given.get("f_factor", 1) is None and given.get("n_factor", 1) is None
        if given.get("origin") == FnCurve.Origin.SCALED and has_no_factor:
            self.add_error("f_factor", gettext("Give a factor on F, on N or on both."))
        rows = given.pop("points", None)
        if rows == []:
            given["points"] = []
        elif rows and given.get("shape"):
            try:
                given["points"] = checked_points(given["shape"], rows)
            except ValidationError as error:
                self.add_error("points", error)

    def _post_clean(self) -> None:
        super()._post_clean()  # type: ignore[misc]
        if self.instance.origin == FnCurve.Origin.IMPORTED and "points" in self.changed_data:
            self.instance.origin = FnCurve.Origin.TYPED
        if self.instance.origin not in FnCurve.GIVEN:  # A field that was not sent would keep its old value.
            self.instance.points, self.instance.shape = [], ""
        computed.fill(self.instance)
