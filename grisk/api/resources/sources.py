from typing import Any

from django import forms
from django.utils.translation import gettext as _
from rest_framework import serializers

from calculations import curves
from calculations.checks import InputError
from calculations.fn_curve import Kind
from grisk.api.fields import Boolean, Choice, Id, ListOf, Number, StrictSerializer, Text, refuse
from grisk.api.forms import validated
from grisk.api.geojson import Geometry
from grisk.api.pagination import page_of
from grisk.api.resources.verdicts import Verdict
from grisk.api.views import Data, ProjectView, operation, or_not_entered
from projects.advice.actions import delete_source
from projects.common.errors import in_words
from projects.dossiers.models import Situation
from projects.law.distances import LPG_CLASSES, lpg_class
from projects.sources import actions, details, models
from projects.sources.forms import CurveForm, NoCurveForm, SourceColumnsForm
from projects.sources.models import SHAPES, FnCurve, sources_of
from projects.sources.pasting import Row
from projects.studies.source_results import SourceResult, result_of
from projects.surroundings.forms import PlaceForm


class Source(StrictSerializer):
    id = Id(read_only=True)
    kind = Choice([kind.value for kind in Kind], help_text="Which orientation value holds.", read_only=True)
    geometry = Geometry(
        help_text="A line for a route, or else a point or a site. It also sets `x` and `y`.",
        required=False,
        allow_null=True,
    )
    details = serializers.DictField(
        help_text="`basisnet` lists codes of rail segments (11A) or road sections (Nh1), or a waterway's name. `model` "
        "is the input of the calculation `source-model`, and the codes fill in what it leaves out. A gas pipeline may "
        "have `no_contour` (no PR 10⁻⁶), and a waterway needs `waterway_width_m`. An LPG station has `lpg` with "
        "`throughput_m3`, which `standard` follows. What you send replaces all of it.",
        required=False,
    )

    class Meta:
        model = models.Source
        columns = (
            *("name", "type", "orientation", "description", "address", "x", "y", "standard"),
            *("pr_5", "pr_6", "pr_7", "pr_8", "influence_distance", "fire_distance", "explosion_distance"),
            *("toxic_distance", "no_curve_reason"),
        )


class Figures(StrictSerializer):
    max_ratio = Number("The largest F / orientation value, from N = 10 on.")
    max_ratio_n = Number("The N at which it lies.", allow_null=True)
    exceeds = Boolean("Whether the curve lies above the orientation value.")
    f_at_10 = Number("The yearly frequency of 10 or more deaths.")
    n_max = Number("The largest number of deaths.")
    indicator = Number("The indicator of the height of the group risk; the orientation value gives 1.")
    pll = Number("Expected deaths per year.")
    warnings = ListOf(Text())


class Curve(StrictSerializer):
    situation_id = Id(read_only=True)
    shape = Choice(list(SHAPES.items()), required=False, allow_null=True)
    points = ListOf(
        ListOf(Number(), max_length=2, min_length=2),
        "Pairs [N, F]. Send them for a typed curve; you read those that hold, whatever the origin.",
        max_length=curves.MAX_POINTS,
        required=False,
    )
    figures = Figures(
        read_only=True,
        allow_null=True,
        help_text="Null while there is no valid curve, or while a caveat blocks a computed one.",
    )
    verdict = Verdict(read_only=True)

    class Meta:
        model = FnCurve
        columns = ("origin", "f_factor", "n_factor", "basis")


def _throughput(source: models.Source) -> float | None:
    return source.details.get("lpg", {}).get("throughput_m3")


class _Sources(ProjectView):
    def save(self, source: models.Source, data: Data) -> models.Source:
        """The pages spread a source's fields over three forms."""
        reason = {name: data.pop(name) for name in ["no_curve_reason"] if name in data}
        place = {name: data.pop(name) for name in ["geometry"] if name in data}
        given, former_type = data.pop("details", None), source.type
        former_throughput = _throughput(source)
        validated(SourceColumnsForm(instance=source), data)
        if given is not None or source.type != former_type:
            try:
                source.details = details.completed(source.type, given or {})
            except InputError as error:
                refuse(in_words(error), f"details.{error.field}".rstrip("."))
        is_new = (throughput := _throughput(source)) != former_throughput
        if throughput is not None and is_new and "standard" not in data and source.standard in ("", *LPG_CLASSES):
            source.standard = lpg_class(throughput)
        validated(NoCurveForm(instance=source), reason)
        validated(PlaceForm(instance=source), place, {"geometry": "place"})
        if place and any(data.get(name) not in (None, getattr(source, name)) for name in "xy"):
            refuse(_("This does not agree with x and y."), "geometry")
        return actions.save_source(self.user, source)


class SourceList(_Sources):
    @operation("list_sources", page_of(Source))
    def get(self) -> Any:
        """List the risk sources."""
        return self.project.sources.all()

    @operation("create_source", Source, request=Source, status=201)
    def post(self, data: Data) -> Any:
        """Add a risk source."""
        return self.save(models.Source(project=self.project), data)


class SourceDetail(_Sources):
    @operation("get_source", Source)
    def get(self) -> Any:
        """Read a risk source."""
        return self.get_related(self.project.sources, "source")

    @operation("change_source", Source)
    def patch(self, data: Data) -> Any:
        """Change a risk source.

        Another type, place, distance or detail voids the fire service's signature.
        """
        return self.save(self.get_related(self.project.sources, "source"), data)

    @operation("delete_source")
    def delete(self) -> None:
        """Delete a risk source with its curves. Once advice was asked, the report keeps the source and that advice."""
        delete_source(self.user, self.get_related(self.project.sources, "source"))


def _curve(result: SourceResult, situation: Situation) -> Data | None:
    source, shown = result.source, result.comparison.of(situation)
    entry = source.entry_for(situation)
    if not (entry or situation.is_alternative):
        return None
    curve = source.curve_for(situation)
    return vars(entry or FnCurve(origin=FnCurve.Origin.PLAN)) | {
        "situation_id": situation.pk,
        "shape": curve.shape if curve and curve.points else None,
        "points": curve.points if curve else [],
        "figures": shown.figures if shown else None,
        "verdict": result.verdict(situation),
    }


class _PointsField(forms.Field):
    """The page's field guesses at columns and decimal marks. JSON leaves nothing to guess."""

    def to_python(self, value: Any) -> list[Row]:
        return [Row(line, n, f) for line, (n, f) in enumerate(value, 1)]

    def has_changed(self, initial: Any, data: Any) -> bool:
        return bool(initial != data)


class _CurveForm(CurveForm):
    points = _PointsField()  # type: ignore[assignment]


class CurveList(ProjectView):
    @operation("list_curves", page_of(Curve))
    def get(self) -> Any:
        """List a source's FN curves, with their figures."""
        result = result_of(self.get_related(self.project.sources, "source"))
        return [curve for situation in result.situations if (curve := _curve(result, situation))]


class CurveDetail(ProjectView):
    def source_and_situation(self) -> tuple[models.Source, Situation]:
        source = self.get_related(sources_of(self.project), "source")
        return source, self.get_related(self.project.situations, "situation")

    @operation("get_curve", Curve)
    def get(self) -> Any:
        """Read the FN curve of one situation."""
        source, situation = self.source_and_situation()
        return or_not_entered(_curve(result_of(source), situation))

    @operation("change_curve", Curve)
    def patch(self, data: Data) -> Any:
        """Enter or change an FN curve.

        The origin starts as `typed`, or as `plan` for an alternative.
        """
        source, situation = self.source_and_situation()
        origin = FnCurve.Origin.PLAN if situation.is_alternative else FnCurve.Origin.TYPED
        entry = FnCurve.objects.filter(source=source, situation=situation).first() or FnCurve(origin=origin)
        entry.source, entry.situation = source, situation
        form = _CurveForm(instance=entry)
        try:  # This comes first, since the form would name a line where the caller needs a place in the list.
            if data.get("points"):
                curves.Curve.from_points(data.get("shape") or form.initial["shape"], data["points"])
        except InputError as error:
            refuse(in_words(error), error.field)
        actions.save_curve(self.user, validated(form, data).instance)
        return _curve(result_of(source), situation)
