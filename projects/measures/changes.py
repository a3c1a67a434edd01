"""What the measures that grisk can compute do to the plan's people and to an LPG station."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import replace

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import affinity
from shapely.geometry.base import BaseGeometry

from projects.common.quantities import M3_PER_YEAR, METRES, PERCENT
from projects.sources.models import Source
from projects.studies.lpg.inputs import LpgInput, StationChanges
from projects.surroundings.population import People
from projects.surroundings.uses import Use

DISTANCE, DENSITY, PRESENCE = "more-distance", "limit-density", "limit-presence"
THROUGHPUT, UNLOADING = "limit-throughput", "delivery-hours"
OF_PEOPLE, OF_STATION = (DISTANCE, DENSITY, PRESENCE), (THROUGHPUT, UNLOADING)
COMPUTED = (*OF_PEOPLE, *OF_STATION)

DAY, NIGHT = 1, 2  # A measure about hours has one of these as its amount.
PERIODS: dict[float, str] = {DAY: "day", NIGHT: "night"}
QUANTITIES = {
    DISTANCE: METRES.between(1, 1000),
    DENSITY: PERCENT.between(1, 99),
    THROUGHPUT: M3_PER_YEAR.between(1, M3_PER_YEAR.high),
}
_SLEPT_IN = (Use.DWELLING, Use.CARE, Use.LODGING, Use.CELLS)

Amounts = Mapping[str, float]  # It holds the amount of each computed measure, by key.


def is_allowed(key: str, amount: float) -> bool:
    if key in QUANTITIES:
        return QUANTITIES[key].low <= amount <= QUANTITIES[key].high
    return amount == DAY if key == PRESENCE else key == UNLOADING and amount in PERIODS


def planned(new_objects: People) -> People:
    """Return what the plan itself adds, without what only an alternative has."""
    return new_objects.where(np.array(["plan" in presence.split() for presence in new_objects.presence], dtype=bool))


def can_close_at_night(people: People) -> NDArray[np.bool_]:
    return np.array([use not in _SLEPT_IN for use in people.use], dtype=bool) & (people.night > 0)


def distance_between(source: Source, people: People) -> int:
    """Give the whole metres that are kept, as the zones measure them."""
    return math.floor(shapely.distance(people.shapes, source.origin_of_distances).min() + 0.01)


def nearest_source(sources: Iterable[Source], people: People) -> Source | None:
    placed = [source for source in sources if source.origin_of_distances is not None and len(people)]
    return min(placed, key=lambda source: distance_between(source, people), default=None)


def _moved(shape: BaseGeometry, origin: BaseGeometry, metres: float) -> BaseGeometry:
    """A shape that touches the source moves in the direction of its middle."""
    start, end = shapely.get_coordinates(
        shapely.shortest_line(origin, shape if shape.distance(origin) else shape.centroid)
    )
    if not (length := math.dist(start, end)):
        return shape
    return affinity.translate(shape, *np.round((end - start) * metres / length, 3))


def people_with(amounts: Amounts, people: People, source: Source | None) -> People:
    """Apply the measures to the plan's objects. More distance moves each straight away from this source."""
    share = amounts.get(DENSITY, 100) / 100
    night = np.where(can_close_at_night(people), 0, people.night) if PRESENCE in amounts else people.night
    shapes = people.shape
    if DISTANCE in amounts and source and (origin := source.origin_of_distances) is not None:
        shapes = np.array([_moved(shape, origin, amounts[DISTANCE]).wkb for shape in people.shapes], dtype=object)
    return replace(people, shape=shapes, day=people.day * share, night=night * share)


def differ(before: People, after: People) -> bool:
    return list(before.shape) != list(after.shape) or not np.array_equal(before.persons, after.persons)


def plan_throughput(data: LpgInput) -> float:
    return float(data.changes_in("plan").get("throughput_m3", data.station.throughput_m3))


def has_day_and_night(data: LpgInput) -> bool:
    return {period.counts_as for period in data.periods if period.percent} >= set(PERIODS.values())


def station_with(amounts: Amounts, data: LpgInput, situation_key: str) -> LpgInput:
    """Give the alternative the throughput and the hours of the measures, and otherwise those of the plan."""
    own = {name: value for name, value in data.changes_in(situation_key).items() if name != "throughput_m3"}
    if amounts.get(THROUGHPUT, math.inf) < plan_throughput(data):
        own["throughput_m3"] = float(amounts[THROUGHPUT])
    changes = {key: value for key, value in data.changes.items() if key != situation_key}
    changes |= {situation_key: StationChanges.model_validate(own)} if own else {}
    unloading = {key: value for key, value in data.unloading.items() if key != situation_key}
    if UNLOADING in amounts and has_day_and_night(data):
        unloading[situation_key] = PERIODS[amounts[UNLOADING]]
    wanted = {"changes": changes, "unloading": unloading}
    return data.replace(**{name: value for name, value in wanted.items() if value != getattr(data, name)})
