import hashlib
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

import shapely
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise
from shapely.geometry.base import BaseGeometry

from calculations import curves, threshold
from calculations.checks import InputError
from calculations.curves import NO_RISK, Curve, Point, Shape
from calculations.fn_curve import Kind
from calculations.source_models.inputs import SourceModel
from calculations.source_models.reading import read_model
from projects.common import formats
from projects.common.descriptions import LabelledPairs, checksum, describe_fields
from projects.common.quantities import AREA, FACTOR, METRES, RD_X, RD_Y, QuantityField
from projects.dossiers.models import Project, Situation
from projects.law.annex import AnnexPart
from projects.law.distances import Standard
from projects.law.exceptions import SourceGround
from projects.regions.vocabulary import ScenarioType
from projects.sources import basisnet
from projects.sources.details import describe as describe_details
from projects.sources.types import OTHER_DISTANCES, PR_DISTANCES, SOURCE_TYPES, SourceType, type_choices

SCALE = FACTOR.between(curves.MIN_FACTOR, curves.MAX_FACTOR)
POINTS_IN_WORDS = 40
# Each scenario is proposed for a route that carries one of these categories of substance.
_GOVERNING = {
    ScenarioType.BLEVE: ("A", "GF3"),
    ScenarioType.TOXIC_GAS: ("B2", "B3", "D3", "D4"),
    ScenarioType.POOL_FIRE: ("C3",),
}

ORIENTATION_VALUES = {
    Kind.ESTABLISHMENT.value: _("That of establishments: 10⁻⁵ per year at 10 deaths"),
    Kind.TRANSPORT.value: _("That of transport: 10⁻⁴ per kilometre per year at 10 deaths"),
}
SHAPES = {
    Shape.LINE.value: _("A line through the points"),
    Shape.STEPS.value: _("Steps, as summed from accident outcomes"),
}


class Source(models.Model):
    # The fire service signs for these fields. The name and the description are only prose.
    SIGNED_FIELDS = ("type", "orientation", "address", "x", "y", "standard", *PR_DISTANCES, *OTHER_DISTANCES)

    project = models.ForeignKey(Project, models.CASCADE, related_name="sources")
    name = models.CharField(_("name"), max_length=120)
    type = models.CharField(_("type of source"), max_length=20, choices=type_choices)
    orientation = models.CharField(_("orientation value"), max_length=20, choices=ORIENTATION_VALUES, blank=True)
    description = models.TextField(_("description"), blank=True)
    address = models.CharField(_("address or location"), max_length=200, blank=True)
    x = QuantityField(_("RD x"), RD_X, null=True, blank=True)
    y = QuantityField(_("RD y"), RD_Y, null=True, blank=True)
    pr_5 = QuantityField(_("distance to PR 10⁻⁵"), METRES, null=True, blank=True)
    pr_6 = QuantityField(_("distance to PR 10⁻⁶"), METRES, null=True, blank=True)
    pr_7 = QuantityField(_("distance to PR 10⁻⁷"), METRES, null=True, blank=True)
    pr_8 = QuantityField(_("distance to PR 10⁻⁸"), METRES, null=True, blank=True)
    influence_distance = QuantityField(_("distance to 1% lethality"), METRES, null=True, blank=True)
    fire_distance = QuantityField(_("reach of the fire area"), METRES, null=True, blank=True)
    explosion_distance = QuantityField(_("reach of the explosion area"), METRES, null=True, blank=True)
    toxic_distance = QuantityField(_("reach of the toxic cloud area"), METRES, null=True, blank=True)
    standard = models.CharField(_("fixed distances"), max_length=20, choices=Standard, blank=True)
    shape = models.BinaryField(null=True)  # This is the WKB of its route or its site.
    register_id = models.CharField(max_length=200, blank=True)
    # `model` holds the input of its source model, as `grisk calc source-model` takes it, and may still lack fields.
    # `basisnet` lists the codes of its segments or its section, and `no_contour` confirms that a pipe has no PR 10⁻⁶.
    # A waterway has no model, and keeps its `waterway_width_m` here.
    details = models.JSONField(default=dict, blank=True)
    no_curve_reason = models.TextField(_("why no FN curve is needed"), blank=True)
    exception = models.CharField(
        _("exception in the Bkl"), max_length=20, choices=SourceGround, blank=True, default="", db_default=""
    )

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name

    @property
    def source_type(self) -> SourceType:
        return SOURCE_TYPES[self.type]

    @property
    def kind(self) -> Kind:
        """Say which orientation value holds."""
        return self.source_type.orientation or Kind(self.orientation)

    @property
    def model_input(self) -> SourceModel | None:
        """The input of the source's model, or None while it has none or that is not complete."""
        try:
            return read_model(self.details.get("model") or {})
        except InputError:
            return None

    @property
    def sections(self) -> list[basisnet.Section]:
        return basisnet.sections(self.type, self.details.get("basisnet", []))

    @property
    def is_basisnet(self) -> bool:
        return bool(self.sections) or self.standard == Standard.BASISNET

    @property
    def annex_part(self) -> AnnexPart:
        if self.standard:
            return AnnexPart.of_standard(self.standard)
        return AnnexPart.BASISNET if self.is_basisnet else self.source_type.annex_part

    @property
    def proposed_scenarios(self) -> list[str]:
        amounts = self.details.get("model", {}).get("amounts", {})
        carried = [name.value for name, categories in _GOVERNING.items() if any(map(amounts.get, categories))]
        return carried or list(self.source_type.usual_scenarios)

    @property
    def possible_shapes(self) -> list[str]:
        return ["line"] if self.is_route else list(self.source_type.shapes)

    @property
    def possible_scenarios(self) -> list[str]:
        return [name for name in threshold.scenario_types(self.kind) if name in self.source_type.scenarios]

    @property
    def is_route(self) -> bool:
        return self.kind == Kind.TRANSPORT

    @property
    def centre(self) -> shapely.Point | None:
        """Return the centre of the risk, or an LPG station's fill point. A route has none."""
        return None if self.is_route or self.x is None or self.y is None else shapely.Point(self.x, self.y)

    @property
    def geometry(self) -> BaseGeometry | None:
        """Return its route, its site or else its centre."""
        shape = shapely.from_wkb(bytes(self.shape)) if self.shape else None
        return shape if shape is not None and (shape.area == 0) == self.is_route else self.centre

    @property
    def origin_of_distances(self) -> BaseGeometry | None:
        return self.geometry if self.is_route else self.centre

    def place(self, geometry: BaseGeometry | None) -> None:
        """A site keeps the centre that lies in it."""
        is_point = isinstance(geometry, shapely.Point)
        self.shape = None if geometry is None or is_point else geometry.wkb
        if geometry is None:
            self.x = self.y = None
        elif not self.is_route and (is_point or not (self.centre and geometry.covers(self.centre))):
            self.x, self.y = round(geometry.centroid.x, 2), round(geometry.centroid.y, 2)

    def describe_shape(self) -> LabelledPairs:
        if not self.shape:
            return []
        shape = shapely.from_wkb(bytes(self.shape))
        size = AREA.write(round(shape.area)) if shape.area else METRES.write(round(shape.length))
        shown = {"size": size, "place": f"{shape.centroid.x:.0f} {shape.centroid.y:.0f}"}
        return [(gettext("Shape on the map"), gettext("%(size)s, with its middle at RD %(place)s") % shown)]

    @property
    def shape_checksum(self) -> str:
        return hashlib.sha256(self.shape).hexdigest()[:12] if self.shape else ""

    def entry_for(self, situation: Situation) -> "FnCurve | None":
        return next((entry for entry in self.curves.all() if entry.situation_id == situation.pk), None)

    def signed_curve(self, situation_kind: str) -> Curve | None:
        """Return the curve of the baseline or of the plan."""
        return next((entry.own_curve() for entry in self.curves.all() if entry.situation.kind == situation_kind), None)

    def curve_for(self, situation: Situation) -> Curve | None:
        """An alternative with no curve of its own has the plan's."""
        entry = self.entry_for(situation)
        if entry or situation.is_alternative:
            return (entry or FnCurve(origin=FnCurve.Origin.PLAN)).resolve(self.signed_curve(Situation.Kind.PLAN))
        return None

    def origin_for(self, situation: Situation) -> str:
        """Say where the situation's curve comes from in the end, or an empty text if it has none."""
        entry = self.entry_for(situation)
        if situation.is_alternative and (not entry or entry.follows_plan):
            entry = next((entry for entry in self.curves.all() if entry.situation.kind == Situation.Kind.PLAN), None)
        return entry.origin if entry else ""

    @property
    def has_curves(self) -> bool:
        return all(self.signed_curve(kind) for kind in (Situation.Kind.BASELINE, Situation.Kind.PLAN))

    @property
    def is_indicative(self) -> bool:
        origins = {entry.origin for entry in self.curves.all()} if self.pk else set()
        return any(ENGINES[origin].is_indicative for origin in origins & ENGINES.keys())

    @property
    def expects_curves(self) -> bool:
        return any(entry.situation.kind == Situation.Kind.PLAN for entry in self.curves.all())

    def describe(self) -> LabelledPairs:
        prose = describe_fields(self, "description", "no_curve_reason", "exception")
        own = describe_details(self.type, self.details)
        return [*describe_fields(self, "name", *self.SIGNED_FIELDS), *own, *self.describe_shape(), *prose]


class Engine(NamedTuple):
    """What a method that computes curves tells this app about itself."""

    label: StrOrPromise
    is_indicative: bool
    has_input: Callable[[Source], bool]
    curves: Callable[[Source, Sequence[Situation]], list[Curve | None]]  # None means that there is no valid result.


ENGINES: dict[str, Engine] = {}  # The studies app fills this, by origin.


def origin_choices() -> list[tuple[str, StrOrPromise]]:
    """The model takes this function, so that a new method needs no migration."""
    *entered, no_risk = FnCurve.Origin.choices
    return [*entered, *((origin, engine.label) for origin, engine in ENGINES.items()), no_risk]


class FnCurve(models.Model):
    """A source's curve in one situation, and where it came from."""

    class Origin(models.TextChoices):
        PLAN = "plan", _("The same as in the project situation")
        SCALED = "scaled", _("The project situation's curve, scaled")
        TYPED = "typed", _("Typed or pasted from a risk analysis")
        IMPORTED = "imported", _("Imported from a file")
        NO_RISK = "no_risk", _("None: the source causes no group risk in this situation")

    GIVEN = (Origin.TYPED, Origin.IMPORTED)

    source = models.ForeignKey(Source, models.CASCADE, related_name="curves")
    situation = models.ForeignKey(Situation, models.CASCADE, related_name="curves")
    origin = models.CharField(_("origin of the curve"), max_length=12, choices=origin_choices, default=Origin.TYPED)
    shape = models.CharField(_("shape"), max_length=5, choices=SHAPES, default=Shape.LINE.value, blank=True)
    points = models.JSONField(_("points"), default=list, blank=True)
    pending = models.BooleanField(default=False)  # It is to be computed, but there is no valid result now.
    basis = models.CharField(_("based on"), max_length=300, blank=True)
    f_factor = QuantityField(_("factor on the frequency F"), SCALE, null=True, blank=True)
    n_factor = QuantityField(_("factor on the number of deaths N"), SCALE, null=True, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["source", "situation"], name="one_curve_per_situation")]

    def __str__(self) -> str:
        return f"{self.source}, {self.situation}"

    @property
    def follows_plan(self) -> bool:
        return self.origin in (self.Origin.PLAN, self.Origin.SCALED)

    def own_curve(self) -> Curve | None:
        return None if self.pending else curve_from(self.shape, self.points)

    def resolve(self, plan: Curve | None) -> Curve | None:
        if not self.follows_plan:
            return self.own_curve()
        if plan and self.origin == self.Origin.SCALED:
            return plan.scaled(self.f_factor or 1, self.n_factor or 1)
        return plan

    def describe_origin(self) -> LabelledPairs:
        return describe_fields(self, "origin", "basis", "shape", "f_factor", "n_factor")

    def describe(self) -> LabelledPairs:
        rounded = self.origin not in self.GIVEN
        points = [(gettext("Points"), points_in_words(self.points, rounded))] if self.points else []
        return [*self.describe_origin(), *points]


class Statement(models.Model):
    """The planner's word, with a reason, that lifts a blocking caveat. The fire service signs it."""

    source = models.ForeignKey(Source, models.CASCADE, related_name="statements")
    caveat = models.CharField(max_length=40)  # This is the key of the Caveat.
    reason = models.TextField(_("reason"), max_length=500)

    class Meta:
        ordering = ["caveat"]
        constraints = [models.UniqueConstraint(fields=["source", "caveat"], name="one_statement_per_caveat")]

    def __str__(self) -> str:
        return self.reason


@lru_cache(maxsize=64)
def _curve(shape: str, points: tuple[tuple[float, ...], ...]) -> Curve:
    return Curve(Shape(shape), tuple(Point(float(n), float(f)) for n, f in points))


def curve_from(shape: str, points: Sequence[Sequence[float]]) -> Curve:
    """Make a curve from stored points, which were checked when they were saved."""
    return _curve(shape, tuple(map(tuple, points))) if points else NO_RISK


def points_in_words(points: Sequence[Sequence[float]], rounded: bool) -> str:
    deaths, digits = (formats.deaths, 3) if rounded else (formats.exact, 15)
    lines = [f"N = {deaths(n)}: F = {formats.scientific(f, digits)}" for n, f in points[:POINTS_IN_WORDS]]
    if len(points) > POINTS_IN_WORDS:
        shown = {"count": len(points), "checksum": checksum([[float(n), float(f)] for n, f in points])[:8]}
        lines.append(gettext("… %(count)s points in all, checksum %(checksum)s") % shown)
    return "\n".join(lines)


def sources_of(project: Project) -> models.QuerySet[Source]:
    """Return the sources with their curves, in a fixed number of queries."""
    return project.sources.prefetch_related(models.Prefetch("curves", FnCurve.objects.select_related("situation")))
