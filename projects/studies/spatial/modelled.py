"""The events that a source's model gives in each situation, and what must be said with them."""

from dataclasses import asdict, dataclass, replace
from functools import lru_cache
from typing import Any

from django.utils.functional import cached_property
from django.utils.translation import gettext as _
from shapely.geometry.base import BaseGeometry

from calculations.checks import InputError, gettext_noop
from calculations.source_models.assessment import Result, assess
from calculations.source_models.fitted import AGREEMENT
from calculations.source_models.inputs import GasPipeline, ModelEvent, Rail, Road, SourceModel
from calculations.spatial import events
from projects.common import formats
from projects.common.descriptions import LabelledPairs, checksum, yes_no
from projects.common.quantities import METRES
from projects.common.verdicts import Caveat
from projects.regions.vocabulary import ScenarioType
from projects.sources.models import Source
from projects.studies.spatial.inputs import ModelChanges

LEAST_FOR_BUILDINGS_M = 200

assessed = lru_cache(maxsize=128)(assess)


def _rounded(value: Any) -> Any:
    """Another machine's last digits must not make a stored result stale."""
    if isinstance(value, list | tuple):
        return [_rounded(item) for item in value]
    return f"{value:.8g}" if isinstance(value, float) else value


@dataclass(frozen=True)
class ModelledEvent:
    event: ModelEvent

    @property
    def scenario(self) -> str:
        return self.event.scenario

    @property
    def is_toxic(self) -> bool:
        return self.scenario == ScenarioType.TOXIC_GAS

    @property
    def name(self) -> str:
        """Events that differ only in size or weather share a name."""
        names = {
            "cold": _("BLEVE after a collision"),
            "hot": _("BLEVE in a fire"),
            "jet": _("Jet fire"),
            "cloud": _("Burning gas cloud"),
            "plume": _("Burning gas cloud"),
            "pool": _("Pool fire"),
            "toxic": _("Toxic gas cloud"),
            "rupture": _("Rupture that ignites"),
        }
        return names[self.event.name.partition("_")[0]]

    def at(self, place: BaseGeometry) -> events.Event:
        return events.Event(location=place, **vars(self.event))  # type: ignore[arg-type]


@dataclass(frozen=True, eq=False)
class Modelled:
    """A source's model as it is in one situation."""

    result: Result
    is_upper_bound: bool

    @cached_property
    def events(self) -> list[ModelledEvent]:
        return [ModelledEvent(event) for event in self.result.events if event.frequency]

    @cached_property
    def checksum(self) -> str:
        return checksum(_rounded([self.result.width_m, [list(vars(row.event).values()) for row in self.events]]))

    @property
    def fire_reach(self) -> float:
        """Beyond it only toxic clouds kill, and those are too wide for single buildings to matter."""
        return max((row.event.outdoor[-1][0] for row in self.events if not row.is_toxic), default=0)

    @property
    def buildings_m(self) -> float:
        return max(LEAST_FOR_BUILDINGS_M, -(-self.fire_reach // 50) * 50)


def is_upper_bound(model: SourceModel | None) -> bool:
    return isinstance(model, GasPipeline) and model.frequency is None and model.pr_contour is None


def changeable(model: SourceModel) -> tuple[str, ...]:
    """Name the fields of `ModelChanges` that bear on this model."""
    if isinstance(model, GasPipeline):
        return ("pressure_bar",) if is_upper_bound(model) else ("pressure_bar", "frequency")
    return ("low_speed", "switches", "traffic_percent") if isinstance(model, Rail) else ("traffic_percent",)


def _changed(model: Any, changes: dict[str, Any]) -> SourceModel:
    if isinstance(model, GasPipeline):
        if changes.get("pressure_bar", 0) > model.pressure_bar:
            raise InputError("pressure_bar", gettext_noop("The pressure can only be lower than the source's own."))
        # A contour, or its absence, is known only of the pipe as it is. So the frequency is solved for that one.
        return replace(model, **{"frequency": assessed(model).frequency, "pr_contour": None} | changes)
    share = changes.pop("traffic_percent", 100) / 100
    amounts = {name: count * share for name, count in asdict(model.amounts).items()}
    return replace(model, amounts=replace(model.amounts, **amounts), **changes)


@lru_cache(maxsize=128)
def modelled(model: SourceModel, changes: ModelChanges) -> Modelled:
    given = {name: value for name in changeable(model) if (value := getattr(changes, name)) is not None}
    return Modelled(assessed(_changed(model, given) if given else model), is_upper_bound(model))


def model_of(source: Source) -> SourceModel:
    if (model := source.model_input) is None:
        raise InputError("", gettext_noop("The details of the source are not complete."))
    return model


def change_labels() -> dict[str, str]:
    return {
        "low_speed": _("Trains go at most 40 km/h"),
        "switches": _("There are switches"),
        "traffic_percent": _("Transport, as a share of the source's own amounts"),
        "pressure_bar": _("Pressure (bar)"),
        "frequency": _("Ruptures that ignite, per km"),
    }


def describe_changes(changes: ModelChanges) -> LabelledPairs:
    writers: dict[str, Any] = {"low_speed": yes_no, "switches": yes_no, "traffic_percent": formats.percent}
    given = ((name, value) for name, value in changes if value is not None)
    return [(change_labels()[name], writers.get(name, formats.exact)(value)) for name, value in given]


def indicative(model: SourceModel) -> Caveat:
    if isinstance(model, GasPipeline):
        text = _(
            "grisk estimates the reach of the fire from the pipe's diameter and pressure. "
            "The result was not compared with a QRA."
        )
        return Caveat("source_model", text)
    agreement = AGREEMENT["road" if isinstance(model, Road) else "rail", "1e-7"]
    text = _(
        "The accidents come from grisk's own model. Its distance to PR 10⁻⁷ lies within 10 m or 15%% of the legal one "
        "in %(within)s of %(cases)s cases of the basisnet, to which it was fitted. Its FN curve was not compared with "
        "a QRA."
    )
    return Caveat("source_model", text % {"within": agreement.within, "cases": agreement.cases})


def assumptions(model: SourceModel) -> tuple[str, ...]:
    """Give the keys of the values that are built into the model."""
    if isinstance(model, GasPipeline):
        return ("pipe_lethality",)
    return "road_accidents" if isinstance(model, Road) else "rail_accidents", "fire_effects"


def population_advice(model: Modelled) -> str:
    if model.result.one_percent_m <= model.buildings_m:
        return ""
    text = _("Single buildings matter up to %(distance)s from the source. Beyond that, a density will do.")
    return text % {"distance": METRES.write(model.buildings_m)}
