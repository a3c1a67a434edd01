"""The JSON input and output of the spatial method."""

from dataclasses import asdict
from typing import Any

import numpy as np

from calculations import fn_curve
from calculations.checks import InputError, inside
from calculations.methods import geojson
from calculations.methods.mal import read_kind
from calculations.methods.reading import fields, list_of, number, text
from calculations.spatial import exposure
from calculations.spatial.cells import cells_of
from calculations.spatial.events import MAX_EVENTS, MAX_PERIODS, MAX_TABLE_ROWS, Accidents, Event, Period
from calculations.spatial.outcomes import Outcomes
from calculations.spatial.room import Limit, Room

MAX_PROBES = 1000
_SEARCH_WORK = 100  # sums for each outcome, to find one place's room


def _period(value: Any) -> Period:
    return Period(**fields(value, {"name": text, "fraction": number, "outdoor": number}))


def _event(value: Any) -> Event:
    table = list_of(list_of(number), MAX_TABLE_ROWS)
    required: Any = {
        "location": lambda x: geojson.shape(x, ("Point", "LineString")),
        "frequency": number,
        "outdoor": table,
    }
    shares = {"directions": list_of(number), "period_shares": list_of(number)}
    return Event(**fields(value, required, {"name": text, "indoor": table, "sector_deg": number, **shares}))


def run_spatial(data: Any, max_work: float) -> dict[str, Any]:
    given = fields(
        data,
        {
            "kind": read_kind,
            "periods": list_of(_period, MAX_PERIODS),
            "events": list_of(_event, MAX_EVENTS),
            "population": lambda value: value,
        },
        {"probes": list_of(geojson.position, MAX_PROBES)},
    )
    with inside("events.0.location"):
        geojson.refuse_degrees(np.array([event.location for event in given["events"]], dtype=object))
    kind, accidents = given["kind"], Accidents(given["events"], given["periods"])
    with inside("population"):
        shapes, persons = geojson.population(given["population"], len(accidents.periods))
    probes = np.array(given.get("probes", ()), float).reshape(-1, 2)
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
