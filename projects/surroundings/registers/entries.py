"""An entry is what a register says of one risk source. The REV and IMEV files use the same words for it."""

import json
import math
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from typing import Any, NamedTuple

import shapely
from django.utils import timezone
from shapely.geometry.base import BaseGeometry

from projects.common.files.dialogue import short
from projects.law.zones import AreaKind
from projects.sources.types import SOURCE_TYPES

ROUTES = ("rail", "road", "water")
PIPELINES = ("gas_pipeline", "pipeline")
# The first match counts. An activity whose name does not settle the type is left out, so that the planner is asked.
_ACTIVITIES = {
    "lpg_station": r"tanken.*lpg|lpg.*tank(en|station)",
    "other": "windturbine|ontplofbaar|vuurwerk",
    "establishment": "seveso|teberekenenafstand|emplacement|tankenlng",
    "categorial": "vasteafstand|propaan",
    "road": "wegennietbasisnet",
}
_ROUTE_WORDS = {"rail": "spoor|prorail", "water": "vaarweg|vaarroute|(?<!rijks)water", "road": "weg"}
_NO_VALUE = ("gegevenintransitie", "nietvantoepassing", "waardeonbekend")
_TRACKS_APART_M, _PIPES_APART_M = 50, 1  # Pieces that come this near each other are one route.

Fields = Mapping[str, Any]  # The names are in lower case, as the REV writes them.


class Contour(NamedTuple):
    kind: AreaKind
    geometry: BaseGeometry
    distance: float | None = None  # With a distance, the geometry is what it is measured from.

    @property
    def area(self) -> BaseGeometry:
        return self.geometry if self.distance is None else self.geometry.buffer(self.distance)


@dataclass
class Entry:
    register_id: str
    name: str
    types: tuple[str, ...]  # These keys of SOURCE_TYPES are possible. With several, the planner chooses.
    description: str = ""
    geometry: BaseGeometry | None = None  # This is its site, installation or line, in RD.
    fill_point: BaseGeometry | None = None
    contours: list[Contour] = field(default_factory=list)
    # The keys are throughput_m3, lpg_dispenser_m, propane_m3, deliveries, diameter_mm and pressure_kpa.
    figures: dict[str, float] = field(default_factory=dict)
    sections: list[tuple[str, BaseGeometry]] = field(default_factory=list)  # Each has its code in the basisnet.
    route: str = ""  # The pieces of one route or pipeline share this.
    has_other_contours: bool = False  # The register gives contours that grisk cannot use.

    @property
    def type(self) -> str:
        return self.types[0] if len(self.types) == 1 else ""

    def distance_to(self, place: BaseGeometry) -> float:
        shapes = [self.geometry] if self.geometry else [contour.geometry for contour in self.contours]
        return min((place.distance(shape) for shape in shapes), default=0)

    def as_json(self) -> dict[str, Any]:
        """A job keeps the REV's answer in this form. The REV gives no fill points, and no contours as a distance."""
        plain = ("register_id", "name", "types", "description", "figures", "has_other_contours")
        return {name: getattr(self, name) for name in plain} | {
            "shape": self.geometry.wkb_hex if self.geometry else None,
            "areas": [(contour.kind.value, contour.area.wkb_hex) for contour in self.contours],
            "sections": [(code, line.wkb_hex) for code, line in self.sections],
        }

    @classmethod
    def from_json(cls, row: Mapping[str, Any]) -> "Entry":
        """Release 0.1.0 stored fewer keys, and a type that was a guess."""
        return cls(
            row["register_id"],
            row["name"],
            tuple(row.get("types", SOURCE_TYPES)),
            row["description"],
            shapely.from_wkb(row["shape"]),
            contours=[Contour(AreaKind(kind), shapely.from_wkb(shape)) for kind, shape in row["areas"]],
            figures=row.get("figures", {}),
            sections=[(code, shapely.from_wkb(line)) for code, line in row.get("sections", [])],
            has_other_contours=row.get("has_other_contours", False),
        )


def words(value: object) -> str:
    """Give a field as one line of text, which is empty where the register says that it has no value."""
    if isinstance(value, list):
        return ", ".join(filter(None, (words(part) for part in value if not isinstance(part, list))))
    text = short(value, 200) if isinstance(value, str | int | float) else ""
    return "" if text.lower() in _NO_VALUE else text


def number(value: object) -> float | None:
    """Numbers may come as text. One such as "1.000" can be read in two ways, so it counts as unknown."""
    text = words(value)
    if isinstance(value, str) and re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", text):
        return None
    with suppress(ValueError):
        if math.isfinite(amount := float(text.replace(",", "."))) and amount >= 0:
            return amount
    return None


def figures(**values: object) -> dict[str, float]:
    """Keep the amounts that are known. A register's 0 stands in for one that is not."""
    return {name: amount for name, value in values.items() if (amount := number(value))}


def has_ended(end: object) -> bool:
    try:
        return date.fromisoformat(words(end)[:10]) < timezone.localdate()
    except ValueError:
        return False  # Without a readable end date, one source too many is the safer mistake.


def substance(value: object) -> str:
    """The substance comes as a name, as an object that may be nested, or as an object in a string."""
    if isinstance(value, str) and value.startswith("{"):
        with suppress(ValueError, RecursionError):
            value = json.loads(value)
    if isinstance(value, dict):
        value = value.get("stof") or value.get("stofCategorie") or value
    if isinstance(value, dict):
        value = value.get("naam") or value.get("chemischeNaam") or value.get("categorieNaam")
    return words(value)


def activity_types(activity: str) -> tuple[str, ...]:
    activity = re.sub(r"[\W_]", "", activity.lower())
    if "buisleiding" in activity:
        return PIPELINES
    known = next(((key,) for key, pattern in _ACTIVITIES.items() if re.search(pattern, activity)), None)
    return known or (ROUTES if "basisnet" in activity else tuple(SOURCE_TYPES))


def route_types(*hints: str) -> tuple[str, ...]:
    matches = ((key,) for hint in hints for key, pattern in _ROUTE_WORDS.items() if re.search(pattern, hint.lower()))
    return next(matches, ROUTES)


def pipeline_types(*substances: str) -> tuple[str, ...]:
    """The first substance that is given decides. A pipe for several is no plain natural gas pipeline."""
    carried = next(filter(None, substances), "").lower()
    if not carried or "brandbaar gas" in carried:  # This class holds natural gas, and other gases too.
        return PIPELINES
    is_gas = re.fullmatch(r"\W*(aardgas|methaan|methane|natural ?gas\w*)\W*", carried)
    return ("gas_pipeline",) if is_gas else ("pipeline",)


def describe_line(entry: Entry, fields: Fields, line: BaseGeometry) -> None:
    """Fill in what the fields of a piece of pipeline or basisnet say."""
    entry.geometry = line
    if set(entry.types) <= set(PIPELINES):
        carried = [words(fields.get(name)) for name in ("buisleidingcategoriestof", "buisleidingproduct")]
        entry.types = pipeline_types(*carried) if any(carried) else entry.types
        entry.figures = figures(diameter_mm=fields.get("diameter"), pressure_kpa=fields.get("maximalewerkdruk"))
        units = {"diameter_mm": "mm", "pressure_kpa": "kPa"}
        sizes = [f"{amount:g} {units[name]}" for name, amount in entry.figures.items()]
        entry.description = ", ".join(filter(None, (entry.description, *carried, *sizes, words(fields.get("status")))))
        entry.route = f"{'' if entry.name == entry.register_id else entry.name}, {entry.description}"
        entry.name = entry.description if entry.name == entry.register_id and entry.description else entry.name
        return
    for name, route_type in (("trajectcode", "rail"), ("wegvakcode", "road"), ("watervakcode", "water")):
        if code := words(fields.get(name)):
            entry.types, entry.sections = (route_type,), [(code, line)]
    entry.route = words(fields.get("route"))


def absorb(entry: Entry, other: Entry) -> None:
    if other.geometry:
        entry.geometry = entry.geometry.union(other.geometry) if entry.geometry else other.geometry
    entry.contours += [contour for contour in other.contours if contour not in entry.contours]
    entry.sections += other.sections
    entry.has_other_contours |= other.has_other_contours


def _connected(pieces: list[Entry], gap: float) -> Iterable[list[Entry]]:
    lines: list[Any] = [piece.geometry for piece in pieces]
    tree, left = shapely.STRtree(lines), set(range(len(pieces)))
    while left:
        group = [left.pop()]
        for index in group:  # The group grows while it is walked through.
            neighbours = left.intersection(tree.query(lines[index], "dwithin", gap).tolist())
            left -= neighbours
            group += neighbours
        yield sorted((pieces[index] for index in group), key=lambda piece: piece.register_id)


def joined(entries: Iterable[Entry]) -> list[Entry]:
    """Make one entry of the pieces of a route that connect. Pipes of another size or pressure stay apart."""
    whole: list[Entry] = []
    routes: dict[tuple[str, tuple[str, ...]], list[Entry]] = {}
    for entry in entries:
        (routes.setdefault((entry.route, entry.types), []) if entry.route and entry.geometry else whole).append(entry)
    for (_route, types), pieces in routes.items():
        for group in _connected(pieces, _PIPES_APART_M if types[0] in PIPELINES else _TRACKS_APART_M):
            first = group[0]
            first.geometry = shapely.union_all([piece.geometry for piece in group])
            first.contours = list(dict.fromkeys(contour for piece in group for contour in piece.contours))
            first.sections = [section for piece in group for section in piece.sections]
            first.has_other_contours = any(piece.has_other_contours for piece in group)
            whole.append(first)
    return whole
