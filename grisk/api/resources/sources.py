from typing import Any

from django import forms
from django.utils.translation import gettext as _

from calculations.checks import InputError
from calculations.curves import MAX_POINTS
from calculations.curves import Curve as Calculable
from calculations.fn_curve import Kind
from grisk.api.bridge import filled
from grisk.api.fields import Boolean, Choice, Id, ListOf, Number, Object, Text, refuse
from grisk.api.geojson import Geometry
from grisk.api.paging import page_of
from grisk.api.resources.verdicts import Verdict
from grisk.api.views import Data, ProjectView, entered, operation
from projects.advice.actions import delete_source
from projects.common.errors import in_words
from projects.dossiers.models import Situation
from projects.sources import actions, models
from projects.sources.forms import CurveForm, NoCurveForm, SourceForm
from projects.sources.models import SHAPES, FnCurve, sources_of
from projects.sources.pasting import Row
from projects.studies.source_results import SourceResult, result_of
from projects.surroundings.forms import PlaceForm


class Source(Object):
    id = Id(read_only=True)
    kind = Choice([kind.value for kind in Kind], help_text="Which orientation value holds.", read_only=True)
    geometry = Geometry(
        help_text="A line for a route, or else a point or a site. It also sets `x` and `y`.",
        required=False,
        allow_null=True,
    )

    class Meta:
        model = models.Source
        columns = (
            *("name", "type", "orientation", "description", "address", "x", "y", "standard"),
            *("pr_5", "pr_6", "pr_7", "pr_8", "influence_distance", "fire_distance", "explosion_distance"),
            *("toxic_distance", "no_curve_reason"),
        )


class Figures(Object):
    max_ratio = Number("The largest F / orientation value, from N = 10 on.")
    max_ratio_n = Number("The N at which it lies.", allow_null=True)
    exceeds = Boolean("Whether the curve lies above the orientation value.")
    f_at_10 = Number("The yearly frequency of 10 or more deaths.")
    n_max = Number("The largest number of deaths.")
    indicator = Number("The indicator of the height of the group risk; the orientation value gives 1.")
    pll = Number("Expected deaths per year.")
    warnings = ListOf(Text())


class Curve(Object):
    situation_id = Id(read_only=True)
    shape = Choice(list(SHAPES.items()), required=False, allow_null=True)
    points = ListOf(
        ListOf(Number(), most=2, min_length=2),
        "Pairs [N, F]. Send them for a typed curve; you read those that hold, whatever the origin.",
        most=MAX_POINTS,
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


class _Sources(ProjectView):
    def save(self, source: models.Source, given: Data) -> models.Source:
        """The pages ask for these in three forms."""
        reason = {name: given.pop(name) for name in ["no_curve_reason"] if name in given}
        place = {name: given.pop(name) for name in ["geometry"] if name in given}
        filled(SourceForm(instance=source), given)
        filled(NoCurveForm(instance=source), reason)
        filled(PlaceForm(instance=source), place, {"geometry": "place"})
        if place and any(given.get(name) not in (None, getattr(source, name)) for name in "xy"):
            refuse(_("This does not agree with x and y."), "geometry")
        return actions.save_source(self.user, source)


class SourceList(_Sources):
    @operation("list_sources", page_of(Source))
    def get(self) -> Any:
        """List the risk sources."""
        return self.project.sources.all()

    @operation("create_source", Source, takes=Source, status=201)
    def post(self, given: Data) -> Any:
        """Add a risk source."""
        return self.save(models.Source(project=self.project), given)


class SourceDetail(_Sources):
    @operation("get_source", Source)
    def get(self) -> Any:
        """Read a risk source."""
        return self.part(self.project.sources, "source")

    @operation("change_source", Source)
    def patch(self, given: Data) -> Any:
        """Change a risk source.

        Another type, place or distance voids the fire service's signature.
        """
        return self.save(self.part(self.project.sources, "source"), given)

    @operation("delete_source")
    def delete(self) -> None:
        """Delete a risk source with its curves. Once advice was asked, the report keeps the source and that advice."""
        delete_source(self.user, self.part(self.project.sources, "source"))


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


class _Pairs(forms.Field):
    """The page's field guesses at columns and decimal marks. JSON leaves nothing to guess."""

    def to_python(self, value: Any) -> list[Row]:
        return [Row(line, n, f) for line, (n, f) in enumerate(value, 1)]

    def has_changed(self, initial: Any, data: Any) -> bool:
        return bool(initial != data)


class _CurveForm(CurveForm):
    points = _Pairs()  # type: ignore[assignment]


class CurveList(ProjectView):
    @operation("list_curves", page_of(Curve))
    def get(self) -> Any:
        """List a source's FN curves, with their figures."""
        result = result_of(self.part(self.project.sources, "source"))
        return [curve for situation in result.situations if (curve := _curve(result, situation))]


class CurveDetail(ProjectView):
    def find(self) -> tuple[models.Source, Situation]:
        return self.part(sources_of(self.project), "source"), self.part(self.project.situations, "situation")

    @operation("get_curve", Curve)
    def get(self) -> Any:
        """Read the FN curve of one situation."""
        source, situation = self.find()
        return entered(_curve(result_of(source), situation))

    @operation("change_curve", Curve)
    def patch(self, given: Data) -> Any:
        """Enter or change an FN curve.

        The origin starts as `typed`, or as `plan` for an alternative.
        """
        source, situation = self.find()
        origin = FnCurve.Origin.PLAN if situation.is_alternative else FnCurve.Origin.TYPED
        entry = FnCurve.objects.filter(source=source, situation=situation).first() or FnCurve(origin=origin)
        entry.source, entry.situation = source, situation
        form = _CurveForm(instance=entry)
        try:  # first, since the form would name a line where the caller needs a place in the list
            if given.get("points"):
                Calculable.from_points(given.get("shape") or form.initial["shape"], given["points"])
        except InputError as error:
            refuse(in_words(error), error.field)
        actions.save_curve(self.user, filled(form, given).instance)
        return _curve(result_of(source), situation)
