"""This finds which column of a population file holds what."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
import shapely
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from projects.common.files.cells import Cell, is_blank, rough_number
from projects.common.files.dialogue import NONE, Dialogue, short
from projects.common.files.tables import TOP, FileTable
from projects.surroundings.readers import extracts, places, years
from projects.surroundings.readers.building_areas import BAG_UNITS
from projects.surroundings.readers.header_words import Header, read_header
from projects.surroundings.readers.places import PlacedRows, Roles
from projects.surroundings.readers.use_words import uses_in
from projects.surroundings.uses import AMOUNTS

LABELS = {
    "name": gettext_lazy("Name"),
    "use": gettext_lazy("Use"),
    "status": gettext_lazy("Status"),
    "day": gettext_lazy("Persons by day"),
    "night": gettext_lazy("Persons at night"),
    "persons": gettext_lazy("Persons, day and night"),
    "dwellings": gettext_lazy("Dwellings"),
    "residents": gettext_lazy("Residents"),
    "floor_area": gettext_lazy("Floor area (m²)"),
    "pupils": gettext_lazy("Pupils"),
    "density": gettext_lazy("Density"),
    "id": gettext_lazy("Id in the BAG or of CBS"),
}
# A column of text is known by its whole name, the likeliest first.
_TEXTS = {
    "name": [
        "naam|name",
        r"(?:object|bedrijfs|gebouw)(?:naam|name)|omschrijv\w*",
        "(?:buurt|bu)naam",
        "(?:wijk|wk)naam",
    ],
    "use": [r"\w*gebruiksdo\w*|use|gebruik|(?:gebruiks|hoofd)?functie|function|usage"],
}
_AREA_CODES = ("(?:buurt|bu)code|wijkenenbuurten|regios|codering\\d*|gwbcode\\d*|statcode", "(?:wijk|wk)code")
NUMBERS = ("day", "night", "persons", *AMOUNTS)
SECRET = frozenset((-99_995, -99_997, -99_998, -99_999, -99_999_999))  # CBS marks secret or unknown figures so.
_SMALLEST_FLOOR_M2 = 10


def numbers_in(cells: Iterable[Cell]) -> list[float]:
    """Give the different numbers among the cells."""
    return [value for cell in set(cells) if (value := rough_number(cell)) is not None and value not in SECRET]


def is_cbs(table: FileTable) -> bool:
    has_secrets = any(rough_number(cell) in SECRET for row in table.top[:20] for cell in row if str(cell)[:1] == "-")
    return has_secrets or bool(table.named(places.SQUARE_COLUMN, *_AREA_CODES, r"gmcode|bevdichth?|aantalinwoners\d"))


def _is_bare_area(header: Header) -> bool:
    return not header.strange and (header.meanings, header.unit) in (({"area"}, ""), ({"area"}, "m2"), (set(), "m2"))


def role_of(header: Header) -> tuple[str, int] | None:
    """Give the role that a name says in full, with its rank: 0 goes first."""
    subject, unit = header.subject, header.unit
    if header.strange or years.is_forecast(header.year):
        return None
    for period in ("day", "night"):
        if period in subject and subject <= {period, "persons", "presence", "share", "density"}:
            return period, 2 if unit or subject & {"share", "density"} else int("persons" not in subject)
    if unit.startswith("/") or ("density" in subject and not unit):
        kinds = [{"persons"}, set(), {"residents"}, {"dwellings"}]
        kind = set(subject) - {"density", "presence"}
        return ("density", kinds.index(kind)) if kind in kinds else None
    if unit != "%" and subject <= {"floor", "area", "of_unit"} and ("floor" in subject or len(subject) == 2):
        return "floor_area", 0
    if _is_bare_area(header):
        return "floor_area", 1
    if unit:
        return None
    if subject and subject <= {"persons", "presence"}:
        return "persons", int("persons" not in subject)
    if header.meanings == {"count", "bag_units"}:
        return "dwellings", 1
    return next(((role, 0) for role in ("dwellings", "residents", "pupils") if subject == {role}), None)


def other_years(table: FileTable) -> dict[int, int]:
    filled = [not all(map(is_blank, table.values(index))) for index in range(len(table.head))]
    return years.other_years(list(map(read_header, table.head)), filled)


def guess_numbers(table: FileTable) -> Roles:
    passed = other_years(table)
    ranked = [
        (found, at) for at, name in enumerate(table.head) if at not in passed and (found := role_of(read_header(name)))
    ]
    guesses: Roles = dict.fromkeys(NUMBERS)
    for (role, rank), index in sorted(ranked, reverse=True):
        # "Aanwezigheid" alone may be a share of the time.
        if (role, rank) != ("persons", 1) or max(numbers_in(table.values(index)), default=0) > 1:
            guesses[role] = index
    if table.first(BAG_UNITS) is not None and guesses["dwellings"] is None:
        guesses["dwellings"] = table.first(BAG_UNITS)
    return guesses


def _is_of_bag(table: FileTable) -> bool:
    return table.first(r"\w*gebruiksdo\w*|identifica\w*|(?:vbo|verblijfsobject|adresseerbaarobject)id") is not None


def choose_roles(table: FileTable, dialogue: Dialogue) -> Roles:
    guesses = {role: table.first(*patterns) for role, patterns in _TEXTS.items()} | guess_numbers(table)
    # A column called "type" may hold anything.
    for index in reversed(table.named(*_TEXTS["use"], "bestemming|soort|categorie|category|type")):
        if any(uses_in(short(cell, 300)) for cell in table.values(index)):
            guesses["use"] = index
    if guesses["residents"] is not None and is_cbs(table):
        guesses["dwellings"] = None  # Otherwise they would stand in for secret residents.
    guesses |= extracts.guesses(table, guesses)
    roles = {role: dialogue.column(role, label, table.head, guesses[role]) for role, label in LABELS.items()}
    unasked = {"unknown": "personsunknown", "year": years.YEAR_COLUMN}
    roles["area_code"] = None if table.first(years.YEAR_COLUMN) is None else table.first(*_AREA_CODES)
    return roles | {role: table.first(pattern) for role, pattern in unasked.items()}


def _measures_the_shapes(cells: list[Cell], areas: list[float]) -> bool:
    """Tell whether most numbers are the area of their own polygon, in m², ares, hectares or km²."""
    pairs = [(value, area) for cell, area in zip(cells, areas, strict=True) if area and (value := rough_number(cell))]
    if not pairs:
        return False
    values, m2 = np.array(pairs).T
    # The unit of 1,000 is for 40.000, whose mark is not yet decided.
    margins = ((1, 0.02), (100, 0.02), (1000, 0.02), (10_000, 0.15), (1e6, 0.15))
    return bool(
        np.any([abs(values - m2 / unit) <= margin * m2 / unit for unit, margin in margins], axis=0).mean() >= 0.5
    )


def drop_ground_area(table: FileTable, placed: PlacedRows, roles: Roles, dialogue: Dialogue) -> None:
    """A bare "oppervlakte" is floor area in the BAG, but elsewhere it is often that of the plot."""
    index = roles["floor_area"]
    if index is None or not _is_bare_area(read_header(name := table.head[index])):
        return
    if dialogue.options.answers.get("floor_area") == name:
        return
    cells, is_of_bag = placed.column(index)[:TOP], _is_of_bag(table)
    is_tiny = all(value < _SMALLEST_FLOOR_M2 for value in numbers_in(cells)) and not any(
        isinstance(cell, str) and len(cell) > 4 for cell in cells
    )
    has_density = roles["density"] is not None or any(
        other.unit.startswith("/") and role_of(other) for other in map(read_header, table.head)
    )
    is_ground = not is_of_bag and (is_tiny or has_density or is_cbs(table) or table.keys[index] in ("area", "aream2"))
    if is_ground or _measures_the_shapes(cells, shapely.area(placed.shapes[:TOP]).tolist()):
        roles["floor_area"] = None
        choices = dialogue.result.choices
        choices[:] = [replace(choice, value=NONE) if choice.key == "floor_area" else choice for choice in choices]
        text = _("“%(name)s” seems to be the area of the ground. If it is floor area, choose it as such.")
        dialogue.note(text % {"name": name})
    elif not is_of_bag:
        dialogue.note(_("“%(name)s” is taken as floor area in m², not as the area of the plot.") % {"name": name})
