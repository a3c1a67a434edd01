"""The layout of what the database keeps as JSON, and the situation keys and ids that lie hidden in it."""

from collections.abc import Callable, Collection
from typing import Any

from django.conf import settings

from calculations import curves, hand_method
from calculations.lpg import steps, tables, zoning
from calculations.spatial import events
from projects.common.quantities import (
    AREA,
    DEGREES,
    FACTOR,
    M3_PER_YEAR,
    METRES,
    PER_HECTARE,
    PER_YEAR,
    PERCENT,
    PERSONS,
    RD_X,
    RD_Y,
    Quantity,
)
from projects.room.models import Against, Pattern
from projects.studies.hand import working as hand
from projects.studies.lpg import words as lpg_words
from projects.studies.lpg import working as lpg
from projects.studies.lpg.form import MAX_OBJECTS
from projects.studies.spatial.scene import MAX_ENTERED_EVENTS
from projects.transfer.checks import (
    Check,
    each,
    flag,
    number,
    one_of,
    optional,
    plain,
    record,
    some_of,
    text,
    verbatim,
)

_BY_SITUATION = ("changes", "curves", "plots")  # where these are objects, their names are situation keys


def with_situation_keys(data: Any, new_key: Callable[[str], str | None], name: str = "") -> Any:
    """A study's document with other keys. What belongs to a situation that gets none is dropped."""
    if isinstance(data, list) and name == "presence":
        return [key for key in map(new_key, data) if key]
    if isinstance(data, list):
        return [with_situation_keys(item, new_key) for item in data]
    if isinstance(data, dict):
        named = ((new_key(key) if name in _BY_SITUATION else key, data[key]) for key in sorted(data))
        return {key: with_situation_keys(value, new_key, key) for key, value in named if key is not None}
    return data


def _maybe(quantity: Quantity) -> Check:
    return optional(number(quantity))


POINTS = each(each(number(Quantity(high=curves.MAX_N)), 2, 2), curves.MAX_POINTS)

_STATION = {
    "throughput_m3": number(M3_PER_YEAR),
    "parking": one_of(lpg_words.PARKING),
    **dict.fromkeys((*lpg.DISTANCES, "building_height_m"), _maybe(METRES)),
    "absent": some_of(steps.NEIGHBOURS),
    "building_fire_resistant": flag,
    "fire_situation": optional(one_of(tables.FIRE_CHANCES)),
    "situation_reason": text(500),
    "coating": flag,
}


def _lpg(situations: Collection[str]) -> Check:
    period = {
        "name": text(30, blank=False),
        "percent": number(PERCENT),
        "counts_as": optional(one_of(("day", "night"))),
    }
    item = {
        "name": text(60, blank=False),
        "persons": each(number(PERSONS), steps.MAX_PERIODS),
        "zones": each(number(PERCENT), 3, 3),
        "factor": _maybe(FACTOR.between(1, steps.MAX_FACTOR)),
        "presence": some_of(situations),
    }
    changed = [key for key in situations if key != "baseline"]
    fields = {
        "reservoir_is_far": flag,
        "station": record(_STATION, may_lack=["absent"]),
        "changes": record(dict.fromkeys(changed, record(_STATION, may_lack=_STATION)), may_lack=changed),
        "periods": each(record(period, may_lack=["counts_as"]), steps.MAX_PERIODS, 1),
        "objects": each(record(item), 2 * MAX_OBJECTS),  # an alternative made from an option adds one to a full form
        "from_map": flag,
    }
    return record(fields, may_lack=["from_map"])


def _zoning(situations: Collection[str]) -> Check:
    chance = number(FACTOR.between(0, zoning.MAX_BLEVE_PER_UNLOADING))
    return record({"throughput_m3": _maybe(M3_PER_YEAR), "bleve_per_unloading": chance})


def _hand(situations: Collection[str]) -> Check:
    plot = {
        "name": text(60),
        "r_min": number(METRES),
        "r_max": number(METRES),
        "sector_deg": number(DEGREES.between(hand_method.MIN_SECTOR_DEG, 360)),
        "density_per_ha": number(PER_HECTARE),
        "area_m2": _maybe(AREA),
        "presence": some_of(situations),
    }
    densities = PER_HECTARE.between(hand_method.MIN_DENSITY_PER_HA, hand_method.MAX_DENSITY_PER_HA)
    fields = {
        "existing": one_of(hand.EXISTING),
        "pllf": _maybe(PER_YEAR),
        **dict.fromkeys(hand.ZONES, _maybe(PERSONS)),
        "max_density_per_ha": number(densities),
        "plots": each(record(plot, may_lack=["area_m2"]), hand_method.MAX_PLOTS),
        "from_map": flag,
    }
    return record(fields, may_lack=["from_map"])


def _spatial(situations: Collection[str]) -> Check:
    event = {
        "name": text(60, blank=False),
        "frequency": number(PER_YEAR.between(0, 1)),
        "table": each(each(number(METRES), 3, 3), events.MAX_TABLE_ROWS, 1),
        "sector_deg": _maybe(DEGREES.between(events.MIN_SECTOR_DEG, 360)),
        "directions": optional(each(number(PERCENT.between(0, 102)), events.MAX_DIRECTIONS, 1)),
        "day_percent": _maybe(PERCENT),
        "x": _maybe(RD_X),
        "y": _maybe(RD_Y),
        "presence": some_of(situations),
    }
    return record(
        {
            "from_lpg": flag,
            "day_percent": _maybe(PERCENT),
            "events": each(record(event), MAX_ENTERED_EVENTS),
            "qra": optional(record({"shape": one_of(tuple(curves.Shape)), "points": POINTS})),
        }
    )


# By the key of the method.
STUDIES = {"lpg": _lpg, "lpg-zoning": _zoning, "hand-method": _hand, "spatial": _spatial}


def room_options(situations: Collection[str], sources: Collection[str]) -> Check:
    return record(
        {
            "situation": one_of(situations),
            "source": optional(one_of(sources)),
            "pattern": one_of(Pattern.values),
            "against": one_of(Against.values),
            "fraction": _maybe(FACTOR.between(1e-4, 100)),
        }
    )


_LANGUAGES = [code for code, _name in settings.LANGUAGES]
WORDS = record(dict.fromkeys(_LANGUAGES, record({"title": verbatim, "changes": each(each(verbatim, 3, 3))})))
FACTS = record(dict.fromkeys(_LANGUAGES, each(each(verbatim, 2, 2))))


def report_data(sources: Collection[str]) -> Check:
    """The monitoring reads the levels and the caveats. The rest is only kept."""
    level = record(dict.fromkeys(("indicator", "ratio"), number(Quantity(high=1e30))))
    levels = record({"baseline": level, "chosen": level}, may_lack=("baseline", "chosen"))
    caveats = record(dict.fromkeys(_LANGUAGES, each(verbatim)))
    fields = {"id": optional(one_of(sources)), "name": verbatim, "levels": levels, "studies": plain, "caveats": caveats}
    source = record(fields, may_lack=["caveats"], others=plain)
    return record({"sources": each(source), "content_checksum": verbatim}, others=plain)


# The page that shows a stored report checks the rest, and takes only what it knows.
REPORT = record({"title": verbatim}, others=plain)
