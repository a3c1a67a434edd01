"""The sections of the basisnet, as the tables beside this file give them."""

import csv
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

import shapely
from shapely.geometry.base import BaseGeometry

from calculations.checks import InputError, gettext_noop
from calculations.source_models.inputs import ROAD_WIDTHS

RAIL_CATEGORIES = ("A", "B2", "B3", "C3", "D3", "D4")
_WIDEST_MODEL_M = 250
Row = dict[str, str]


@dataclass(frozen=True, eq=False)
class Section:
    """A section is a segment of a railway, a section of a road, or a waterway."""

    code: str
    name: str
    ceilings: dict[str, float]  # These are metres from the middle, by kind of zone.
    has_fire_rules: bool  # Its fire area is a brandvoorschriftengebied by national rule.
    model: dict[str, Any] = field(default_factory=dict)  # It lacks what the table lacks.
    width_m: float | None = None
    widest_m: float | None = None  # The table gives a class of width, which ends here.
    chord: shapely.LineString | None = None  # It joins the end points, and is not the track.
    remarks: tuple[str, ...] = ()

    def is_near(self, shape: BaseGeometry, reach_m: float) -> bool:
        """A track bends away from its chord, and the further the longer that is."""
        return self.chord is not None and self.chord.distance(shape) <= reach_m + self.chord.length / 4


def _rail(row: Row) -> dict[str, Any]:
    width = float(row["width_m"])
    model = {
        "model": "rail",
        "amounts": {name: float(row[name]) for name in RAIL_CATEGORIES},
        "hot_bleve": {name: float(row[f"hot_{name}"]) for name in ("A", "B2")},
        "width_m": float(min(width, _WIDEST_MODEL_M)),
        "switches": row["switches"] == "1",
        "low_speed": row["low_speed"] == "1",
        "factor": float(row["factor"]),
    }
    chord = shapely.LineString([(float(row[f"x{end}"]), float(row[f"y{end}"])) for end in "12"])
    return {"model": model, "width_m": width, "widest_m": float(row["widest_m"]), "chord": chord}


def _road(row: Row) -> dict[str, Any]:
    model = {"model": "road", "amounts": row["GF3"] and {"GF3": float(row["GF3"])}, "road_type": row["road_type"]}
    width = ROAD_WIDTHS.get(row["road_type"], max(ROAD_WIDTHS.values()))
    return {"model": {name: value for name, value in model.items() if value}, "width_m": width, "widest_m": width}


_READERS: dict[str, Callable[[Row], dict[str, Any]]] = {"rail": _rail, "road": _road, "water": lambda row: {}}


@cache
def table(name: str) -> dict[str, Section]:
    """Return the sections by code. A table is named after its type of source, and other types have none."""
    if name not in _READERS:
        return {}
    with Path(__file__).with_name(f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return {
            row["code"]: Section(
                row["code"],
                row["name"],
                {kind: float(row[kind]) for kind in ("pr_6", "pr_7", "pr_8") if row.get(kind)},
                row.get("fire_rules") == "1",
                remarks=tuple(row.get("remarks", "").split()),
                **_READERS[name](row),
            )
            for row in csv.DictReader(file)
        }


def _plain(code: str) -> str:
    """The sections of Noord-Holland began with N, and now with Nh."""
    return re.sub(r"^n(?=\d)", "nh", "".join(code.split()).casefold())


@cache
def _by_plain_code(name: str) -> dict[str, Section]:
    return {_plain(code): section for key, section in table(name).items() for code in (key, *key.split("/"))}


def sections(source_type: str, codes: Iterable[str]) -> list[Section]:
    """Raise an InputError for a code that the type's table does not hold."""
    known, chosen = _by_plain_code(source_type), []
    for code in codes:
        if _plain(code) not in known:
            message = gettext_noop("The basisnet has no section “%(code)s” for this type of source.")
            raise InputError("basisnet", message, code=code[:40])
        chosen.append(known[_plain(code)])
    return list(dict.fromkeys(chosen))
