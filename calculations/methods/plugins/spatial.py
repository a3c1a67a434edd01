from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Annotated, Any

import numpy as np

from calculations import fn_curve
from calculations.checks import InputError, inside
from calculations.methods import MAX_SCENE_BYTES, Method, geojson
from calculations.methods.reading import MaxItems, ReadBy, fields, list_of, number, text
from calculations.spatial import exposure
from calculations.spatial.cells import cells_of
from calculations.spatial.events import MAX_EVENTS, MAX_PERIODS, MAX_TABLE_ROWS, MAX_WORK, Accidents, Event, Period
from calculations.spatial.outcomes import Outcomes
from calculations.spatial.room import Limit, Room

__all__ = ["METHOD", "Input"]

MAX_PROBES = 1000
_SEARCH_WORK = 100  # Finding one place's room takes so many sums for each outcome.


def _event(value: Any) -> Event:
    table = list_of(list_of(number), MAX_TABLE_ROWS)
    required: Any = {
        "location": lambda geometry: geojson.shape(geometry, ("Point", "LineString")),
        "frequency": number,
        "outdoor": table,
    }
    shares = {"directions": list_of(number), "period_shares": list_of(number)}
    optional: Any = {"name": text, "indoor": table, "unprotected": table, "sector_deg": number, **shares}
    return Event(**fields(value, required, optional))


@dataclass(frozen=True)
class Input:
    kind: fn_curve.Kind
    periods: Annotated[Sequence[Period], MaxItems(MAX_PERIODS)]
    events: Annotated[Sequence[Annotated[Event, ReadBy(_event)]], MaxItems(MAX_EVENTS)]
    population: Any  # This GeoJSON can be read only once the periods are known.
    probes: Annotated[Sequence[Annotated[tuple[float, ...], ReadBy(geojson.position)]], MaxItems(MAX_PROBES)] = ()
    width_m: float = 0


def calculate(given: Input, max_work: float = MAX_WORK) -> dict[str, Any]:
    with inside("events.0.location"):
        geojson.refuse_degrees(np.array([event.location for event in given.events], dtype=object))
    kind, accidents = given.kind, Accidents(given.events, given.periods, given.width_m)
    with inside("population"):
        shapes, persons = geojson.population(given.population, len(accidents.periods))
    probes = np.array(given.probes, float).reshape(-1, 2)
    if len(probes) * (len(accidents.stretches) + _SEARCH_WORK) * np.prod(accidents.shape, dtype=float) > max_work:
        raise InputError("probes", "are too many for this many outcomes")
    cells = cells_of(accidents, shapes, persons, max_work)
    exposure.require_feasible(accidents, len(cells), max_work)
    outcomes = Outcomes(kind, accidents, exposure.deaths_in(accidents, cells, persons))
    room = Room(outcomes, Limit.of(kind)).at(probes) if len(probes) else np.zeros(0)
    result = asdict(fn_curve.assess(kind, outcomes.curve)) | {
        "curve": {"shape": "steps", "points": outcomes.curve.points},
        "pr": exposure.risk_at(accidents, probes).tolist(),
        "room": [None if np.isnan(persons) else persons for persons in room.tolist()],
        "worst_kilometre": None,
    }
    if accidents.route:
        result["worst_kilometre"] = dict(zip(("from_m", "to_m"), outcomes.worst_metres, strict=True))
    return result


_PLACE = {"type": "Point", "coordinates": [155000, 463000]}
EXAMPLE = {
    "kind": "establishment",
    "periods": [{"name": "always", "fraction": 1, "outdoor": 0.07}],
    "events": [{"frequency": 1e-7, "outdoor": [[100, 1]], "location": _PLACE}],
    "population": {
        "type": "FeatureCollection",
        "features": [{"type": "Feature", "properties": {"persons": [60]}, "geometry": _PLACE}],
    },
}
METHOD = Method(Input, calculate, EXAMPLE, MAX_SCENE_BYTES, calculate_within=calculate)
