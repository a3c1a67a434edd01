"""The events of a railway and of a road. Their frequencies, masses and shares are recalled, and so unconfirmed."""

from collections.abc import Iterator
from typing import NamedTuple

from calculations.source_models import effects
from calculations.source_models.effects import Lethality
from calculations.source_models.fitted import FITTED, Fitted
from calculations.source_models.inputs import ROAD_WIDTHS, ModelEvent, Rail, Road

__all__ = ["rail_events", "road_events", "route_events", "route_width"]

CALM_NIGHTS = 0.3  # The weather is calm on this share of the nights, and never by day.
RAIL_BY_DAY, ROAD_BY_DAY = 0.33, 0.7
RAIL_ACCIDENTS = {"high": 2.772e-8, "low": 1.364e-8, "switches": 3.3e-8}  # These are per wagon and kilometre.
ROAD_OUTFLOWS = {"motorway": 4.3e-9, "rural": 1.2e-8, "urban": 3.8e-9}  # These are per tanker and kilometre.


class Tank(NamedTuple):
    contents_kg: float
    outflow_kg_s: float
    at_once: float  # This share of the outflows empties the tank at once.
    continuous: float
    ignites_at_once: float  # This share of those ignites directly.
    ignites_continuous: float
    in_fireball: float = 0.864  # This share of the contents burns in a cold BLEVE.


WAGON = Tank(48_000, 69, 0.4, 0.6, 0.8, 0.5)
TANKER = Tank(23_000, 31, 0.105, 0.195, 0.8, 0.8)


def _event(name: str, frequency: float, by_day: float, lethality: Lethality, sector: float | None = None) -> ModelEvent:
    return ModelEvent(
        name=name, frequency=frequency, sector_deg=sector, period_shares=(by_day, 1 - by_day), **lethality
    )


def _by_weather(
    name: str,
    frequency: float,
    by_day: float,
    usual: tuple[Lethality, float | None],
    calm: tuple[Lethality, float | None],
) -> Iterator[ModelEvent]:
    """A drifting cloud is two events, each with its lethality and its sector."""
    calm_share = (1 - by_day) * CALM_NIGHTS
    yield _event(name, frequency * (1 - calm_share), by_day / (1 - calm_share), *usual)
    yield _event(f"{name}_calm", frequency * calm_share, 0, *calm)


def _flammable_gas(tank: Tank, outflows: float, hot: float, by_day: float, fitted: Fitted) -> Iterator[ModelEvent]:
    at_once, continuous = outflows * tank.at_once, outflows * tank.continuous
    cold = at_once * tank.ignites_at_once
    yield _event("cold_bleve", cold, by_day, effects.fireball(tank.in_fireball * tank.contents_kg, 6.2e5))
    yield _event("hot_bleve", cold * hot, by_day, effects.fireball(tank.contents_kg, 20.5e5))
    jet = effects.flames(effects.jet_length(tank.outflow_kg_s))
    yield _event("jet_fire", continuous * tank.ignites_continuous, by_day, jet, 20)
    cloud = fitted.cloud * (tank.contents_kg / WAGON.contents_kg) ** (1 / 3)
    plume = fitted.plume * (tank.outflow_kg_s / WAGON.outflow_kg_s) ** (1 / 2)
    for name, frequency, reach, sector in (
        ("cloud_fire", at_once * (1 - tank.ignites_at_once), cloud, None),
        ("plume_fire", continuous * (1 - tank.ignites_continuous), plume, 30),
    ):
        calm = effects.flames(reach * fitted.calm_cloud)
        yield from _by_weather(name, frequency, by_day, (effects.flames(reach), sector), (calm, sector))


def rail_events(rail: Rail, fitted: Fitted = FITTED) -> list[ModelEvent]:
    on_track = RAIL_ACCIDENTS["low" if rail.low_speed else "high"]
    accidents = (on_track + RAIL_ACCIDENTS["switches"] * rail.switches) * rail.factor
    outflow_shares = (0.00079, 0.079, 0.0079) if rail.low_speed else (0.0028, 0.56, 0.056)
    gas, liquid, toxic_liquid = (accidents * share for share in outflow_shares)
    wagons = rail.amounts
    events = list(_flammable_gas(WAGON, wagons.A * gas, rail.hot_bleve.A, RAIL_BY_DAY, fitted))
    for name, share, area in (("pool_fire_large", 0.4, 600), ("pool_fire_small", 0.6, 300)):
        events.append(
            _event(name, wagons.C3 * liquid * 0.25 * share, RAIL_BY_DAY, effects.pool_fire(area, fitted.pool))
        )
    toxic = {
        "B2": wagons.B2 * gas,
        "B2_hot": wagons.B2 * gas * 0.32 * rail.hot_bleve.B2,
        "B3": wagons.B3 * gas * 0.2,
        "D3": wagons.D3 * toxic_liquid,
        "D4": wagons.D4 * toxic_liquid,
    }
    for name, frequency in toxic.items():
        usual, calm = (effects.toxic_cloud(getattr(fitted, name) * times, fitted.spread) for times in (1, 2))
        events += _by_weather(f"toxic_{name}", frequency, RAIL_BY_DAY, (usual, 30), (calm, 90))
    return [event for event in events if event.frequency]


def road_events(road: Road, fitted: Fitted = FITTED) -> list[ModelEvent]:
    outflows = road.amounts.GF3 * ROAD_OUTFLOWS[road.road_type]
    tanker = TANKER._replace(in_fireball=fitted.road_fireball)
    return [event for event in _flammable_gas(tanker, outflows, 0, ROAD_BY_DAY, fitted) if event.frequency]


def route_events(route: Rail | Road, fitted: Fitted = FITTED) -> list[ModelEvent]:
    return rail_events(route, fitted) if isinstance(route, Rail) else road_events(route, fitted)


def route_width(route: Rail | Road) -> float:
    if isinstance(route, Rail):
        return route.width_m
    return ROAD_WIDTHS[route.road_type] if route.width_m is None else route.width_m
