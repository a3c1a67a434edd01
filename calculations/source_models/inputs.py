"""The input of each source model, and the events that it gives."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated

from calculations.checks import Between, InputError, OneOf, gettext_noop

__all__ = [
    "ROAD_WIDTHS",
    "GasPipeline",
    "HotBleve",
    "ModelEvent",
    "PrContour",
    "Rail",
    "RailAmounts",
    "Road",
    "RoadAmounts",
    "SourceModel",
]

Count = Annotated[float, Between(0, 1e6)]
Width = Annotated[float, Between(0, 250)]
LethalityTable = Sequence[tuple[float, float]]  # Each row is a distance in metres with the share that dies there.
ROAD_WIDTHS = {"motorway": 25, "rural": 10, "urban": 8}


@dataclass(frozen=True)
class RailAmounts:
    """The wagons a year of each category of substance."""

    A: Count = 0  # flammable gas
    B2: Count = 0  # toxic gas
    B3: Count = 0  # very toxic gas
    C3: Count = 0  # very flammable liquid
    D3: Count = 0  # toxic liquid
    D4: Count = 0  # very toxic liquid


@dataclass(frozen=True)
class HotBleve:
    """How many times as often a wagon of gas bursts in a fire as it does cold."""

    A: Annotated[float, Between(0, 100)] = 0
    B2: Annotated[float, Between(0, 100)] = 0


@dataclass(frozen=True)
class Rail:
    amounts: RailAmounts
    hot_bleve: HotBleve = HotBleve()
    width_m: Width = 9
    switches: bool = False
    low_speed: bool = False
    factor: Annotated[float, Between(0.01, 10)] = 1  # It multiplies the frequency of accidents.


@dataclass(frozen=True)
class RoadAmounts:
    GF3: Count = 0  # The tankers of flammable gas a year.


@dataclass(frozen=True)
class Road:
    amounts: RoadAmounts
    road_type: Annotated[str, OneOf(ROAD_WIDTHS)]
    width_m: Width | None = None


@dataclass(frozen=True)
class PrContour:
    level: Annotated[float, Between(1e-9, 1e-4)]
    distance_m: Annotated[float, Between(0, 10_000)]


@dataclass(frozen=True)
class GasPipeline:
    diameter_inch: Annotated[float, Between(2, 56)]
    pressure_bar: Annotated[float, Between(16, 100)]
    frequency: Annotated[float, Between(0, 0.01)] | None = None  # The ruptures that ignite, per km per year.
    pr_contour: PrContour | None = None

    def __post_init__(self) -> None:
        if self.frequency is not None and self.pr_contour:
            raise InputError("pr_contour", gettext_noop("Give the frequency or a contour, not both."))


SourceModel = Rail | Road | GasPipeline


@dataclass(frozen=True, kw_only=True)
class ModelEvent:
    """An event of `spatial` without its location, for the periods day and night."""

    name: str  # It reads like "plume_fire_calm", and a caller can translate it.
    frequency: float
    unprotected: LethalityTable
    outdoor: LethalityTable
    indoor: LethalityTable
    sector_deg: float | None = None
    period_shares: tuple[float, float] | None = None

    @property
    def scenario(self) -> str:
        """The scenario of the threshold that the event belongs to."""
        kinds = {"toxic": "toxic_gas", "pool": "pool_fire", "jet": "jet_fire", "rupture": "jet_fire"}
        return kinds.get(self.name.partition("_")[0], "bleve")
