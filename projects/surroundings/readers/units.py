"""This decides in which unit each column of numbers is, and asks where the file does not say."""

import re
from dataclasses import dataclass, replace
from statistics import median

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from projects.common.files.cells import Cell, rough_number
from projects.common.files.dialogue import Dialogue, Refusal
from projects.common.files.tables import TOP, FileTable
from projects.surroundings.readers.columns import NUMBERS, is_cbs, numbers_in
from projects.surroundings.readers.header_words import Header, read_header
from projects.surroundings.readers.places import PlacedRows, Roles

COUNTED = "personen|persons?|pers|woningen|leerlingen"
_DENSE = "personen|persons?|pers|inwoners|inw|woningen|won|p"
_PER = {"/ha": 1.0, "/km2": 0.01, "/m2": 10_000.0}
_M2 = {"ha": 1e4, "km2": 1e6}
_PER_IN_CELL = {"/ha": "(?:/|per) ?ha", "/km2": r"(?:/|per) ?km\^?2", "/m2": r"(?:/|per) ?m\^?2"}
_HEAD_COUNTS = ("day", "night", "persons", "dwellings", "residents", "pupils")
_MOST_PER_HA = 1000  # No neighbourhood has so many residents on a hectare.
_LABELS = {
    "persons": gettext_lazy("Persons"),
    "percent": gettext_lazy("Percent of the persons"),
    "fraction": gettext_lazy("Fraction of the persons, from 0 to 1"),
    "persons/ha": gettext_lazy("Persons per hectare"),
    "persons/km2": gettext_lazy("Persons per km²"),
    "persons/m2": gettext_lazy("Persons per m²"),
    "dwellings/ha": gettext_lazy("Dwellings per hectare"),
    "dwellings/km2": gettext_lazy("Dwellings per km²"),
}


@dataclass(frozen=True)
class Measure:
    """The numbers of a column, times `factor`, add to one amount."""

    amount: str
    column: int
    factor: float = 1.0
    units: str = COUNTED  # This pattern may stand beside a number.


def _choose(role: str, name: str, units: list[str], guess: str, dialogue: Dialogue) -> str:
    label = _("Unit of “%(name)s”") % {"name": name}
    unit = dialogue.choose(
        f"{role}_unit", label, [(unit, _LABELS[unit]) for unit in units], guess if guess in units else ""
    )
    if not unit:
        message = _("The file does not say in which unit “%(name)s” is: %(units)s. Choose one.")
        raise Refusal(message % {"name": name, "units": "; ".join(str(_LABELS[unit]) for unit in units)})
    if unit != "persons":
        dialogue.note(_("The unit of “%(name)s” is taken to be: %(unit)s.") % {"name": name, "unit": _LABELS[unit]})
    return unit


def _per_area(amount: str, column: int, unit: str) -> Measure:
    per = unit[unit.index("/") :]
    # A slash is no letter, so "40 pers/ha" needs both words in one match.
    return Measure(amount, column, _PER[per], f"(?:(?:{_DENSE}) ?)?{_PER_IN_CELL[per]}|{_DENSE}")


def _add_up_to_persons(placed: PlacedRows, roles: Roles) -> bool:
    columns = (map(rough_number, placed.column(roles[role])[:TOP]) for role in ("persons", "day", "night"))
    rows = [
        (total, day or 0, night or 0) for total, day, night in zip(*columns, strict=True) if total and (day or night)
    ]
    return all(total in (max(day, night), day + night) for total, day, night in rows)


def _presence_unit(header: Header, cells: list[Cell], placed: PlacedRows, roles: Roles) -> str | None:
    """Give None for what is plainly persons, and an empty text for doubt."""
    if header.unit in _PER or "density" in header.meanings:
        return f"persons{header.unit}" if header.unit in _PER else ""
    if any(isinstance(cell, str) and "%" in cell for cell in cells):
        return "percent"
    is_share, is_presence = header.unit == "%" or "share" in header.meanings, "presence" in header.meanings
    has_base = any(roles[role] is not None for role in NUMBERS[2:])
    if not is_share and (header.meanings & {"persons", "count"} or not (has_base or is_presence)):
        return None
    # A night of only zeros has the unit of its day.
    largest = max(numbers_in([*placed.column(roles["day"]), *placed.column(roles["night"])]), default=0)
    if is_share:
        # A spreadsheet stores the 50% that it shows as 0.5.
        own = max(numbers_in(cells), default=0) or largest
        return "fraction" if own <= 1 else "percent" if header.unit == "%" else ""
    if not 0 < largest <= 100 or (roles["persons"] is not None and _add_up_to_persons(placed, roles)):
        return None
    if largest <= 1:
        return "fraction" if roles["persons"] is not None or (is_presence and has_base) else ""
    return "" if roles["persons"] is not None or (is_presence and has_base) else None


def _period(role: str, column: int, name: str, placed: PlacedRows, roles: Roles, dialogue: Dialogue) -> Measure:
    guess = _presence_unit(read_header(name), placed.column(column), placed, roles)
    if guess == "" and role == "night":
        guess = dialogue.options.answers.get("day_unit", "")
    units = [unit for unit in _LABELS if not unit.startswith("dwellings")]
    unit = "persons" if guess is None else _choose(role, name, units, guess, dialogue)
    if "/" in unit:
        return _per_area(f"{role}_density", column, unit)
    if unit == "persons":
        return Measure(role, column)
    return Measure(f"{role}_share", column, *((0.01, "%") if unit == "percent" else (1.0, "")))


def _is_needed(column: int, placed: PlacedRows, found: dict[str, Measure]) -> bool:
    """A density only counts for a row without another number of people."""
    others = [placed.column(each.column) for each in found.values() if each.amount in _HEAD_COUNTS]
    return any(
        cell not in ("", 0, "0") and not any((rough_number(other[at]) or 0) > 0 for other in others)
        for at, cell in enumerate(placed.column(column))
    )


def _density(
    column: int, table: FileTable, placed: PlacedRows, found: dict[str, Measure], dialogue: Dialogue
) -> Measure | None:
    name, cells = table.head[column], placed.column(column)
    written = next((cell for cell in cells[:TOP] if isinstance(cell, str) and re.search(r"\d.*(?:/|per)", cell)), "")
    header = read_header(name if read_header(name).unit else f"{name} {written[:40].lstrip('0123456789., ')}".strip())
    per = header.unit if header.unit in _PER else ""
    if not per and "residents" in header.meanings:
        is_high = median(numbers_in(cells[:TOP]) or [0]) > _MOST_PER_HA
        per = "/km2" if is_high or is_cbs(table) or re.search(r"_\d+$", name) else ""
    if name == "density" and "persons" in found and str(placed.column(found["persons"].column)[0]).startswith("["):
        per = "/ha"  # `grisk read` wrote this file.
    if not per and dialogue.options.answers.get("density") == name:
        per = "/ha"  # Programs written for 0.1.0 mean this by `--set density`.
    if not per and "density_unit" not in dialogue.options.answers and not _is_needed(column, placed, found):
        return None
    guess = f"{'dwellings' if 'dwellings' in header.meanings else 'persons'}{per}"
    unit = _choose("density", name, [unit for unit in _LABELS if "/" in unit], guess, dialogue)
    if unit.startswith("dwellings"):
        return _per_area("dwelling_density", column, unit)
    return _per_area("resident_density" if "residents" in header.meanings else "density", column, unit)


def measures(table: FileTable, placed: PlacedRows, roles: Roles, dialogue: Dialogue) -> dict[str, Measure]:
    found: dict[str, Measure] = {}
    for role in NUMBERS:
        if (column := roles[role]) is None or not placed.rows:
            continue
        name = table.head[column]
        header = read_header(name)
        measure: Measure | None = Measure(role, column)
        if role in ("day", "night"):
            measure = _period(role, column, name, placed, roles, dialogue)
        elif role == "density":
            measure = _density(column, table, placed, found, dialogue)
        elif role == "floor_area":
            measure = Measure(role, column, _M2.get(header.unit, 1.0), "ha" if header.unit in _M2 else r"m\^?2|bvo")
        if measure:
            found[role] = replace(measure, factor=measure.factor * header.factor)
        if header.factor != 1:
            dialogue.note(_("The numbers in “%(name)s” are multiplied by a thousand.") % {"name": name})
    return found
