import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import chain
from typing import Any

import shapely
from django.utils.translation import gettext as _

from projects.common.files import number_columns
from projects.common.files.cells import Cell, is_blank, rough_number
from projects.common.files.dialogue import Dialogue, Refusal, listed, run_reader, short
from projects.common.files.results import File, Options, ReadResult
from projects.surroundings.readers import bag, extracts, places, register_ids
from projects.surroundings.readers.columns import BAG_UNITS, NUMBERS, ROLES, SECRET, Roles, choose_roles
from projects.surroundings.readers.places import PlacedRows
from projects.surroundings.readers.use_words import uses_in
from projects.surroundings.uses import AMOUNTS, DEFAULT_FIGURES, NewObject, Use, rate

Numbers = dict[str, float | None]

_UNITS = dict.fromkeys(NUMBERS, "personen|persons?|pers|woningen|leerlingen") | {
    "floor_area": r"m\^?2|bvo",
    "density": "personen|persons?|pers|(?:/|per) ?ha",
}
_PAIR = re.compile(r"\[\s*([-+.\deE]{1,30})\s*,\s*([-+.\deE]{1,30})\s*\]")
_MAX_AMOUNT = 1e7
_MAX_HOUSE_M2 = 500


def _default_use(roles: Roles, dialogue: Dialogue) -> Use | None:
    """Give None while the use has to be asked, since nothing in the file says how many people there are."""
    is_telling = any(roles[role] is not None for role in ("use", *NUMBERS) if role != "floor_area")
    label = _("Use where the file gives none")
    value = dialogue.choose("default_use", label, Use.choices, Use.UNKNOWN.value if is_telling else "")
    return Use(value) if value else None


def _split_pairs(cells: dict[str, list[Cell]], unknown: list[Cell]) -> None:
    """`grisk read` writes persons as [day, night]."""
    for index, cell in enumerate(cells["persons"]):
        if isinstance(cell, str) and (pair := _PAIR.fullmatch(cell)):
            day, night = (rough_number(text) for text in pair.groups())
            if day is not None and night is not None:
                cells["persons"][index] = ""
                if str(unknown[index]).lower() not in ("true", "1"):
                    cells["day"][index], cells["night"][index] = day, night


def _amounts(placed: PlacedRows, roles: Roles, place: list[int], dialogue: Dialogue) -> Iterator[Numbers]:
    cells = {role: list(placed.column(roles[role])) for role in NUMBERS}
    _split_pairs(cells, placed.column(roles["unknown"]))
    cells = {role: column for role, column in cells.items() if column.count("") < len(column)}
    mark = ""
    if doubted := number_columns.first_doubt(placed.rows, cells.values()):
        guess = number_columns.evident_mark(chain(*cells.values()))
        # Coordinates are often pasted in from elsewhere, so they cannot show that 1.200 is little more than one.
        beside = number_columns.evident_mark(chain(*(placed.cells[index] for index in place)))
        guess = guess or (beside if beside != number_columns.doubt(doubted[1]) else "")
        mark = number_columns.choose_mark(dialogue, doubted, guess)
    for index, row in enumerate(placed.rows):
        amounts: Numbers = {}
        for role, column in cells.items():
            value = number_columns.number(column[index], row, mark, _UNITS[role])
            if value is not None and value not in SECRET:
                if not 0 <= value <= _MAX_AMOUNT:
                    message = _("“%(text)s” is not possible for: %(what)s.")
                    raise Refusal(message % {"text": short(column[index]), "what": ROLES[role][0]}, row)
                amounts[role] = value
        yield amounts


def _as_points_or_areas(placed: PlacedRows, dialogue: Dialogue) -> None:
    if (lines := shapely.get_dimensions(placed.shapes) == 1).any():
        raise Refusal(_("This is a line. People need a point or an area."), placed.row_numbers(lines)[0])
    several = shapely.get_type_id(placed.shapes) == shapely.GeometryType.MULTIPOINT
    spread = several & (shapely.get_num_geometries(placed.shapes) > 1)
    dialogue.note_rows(_("Several points, replaced by their centre"), placed.row_numbers(spread))
    placed.shapes[several] = shapely.centroid(placed.shapes[several])


class _ObjectBuilder:
    """This makes an object of each row, and remembers for which rows it had to assume something."""

    def __init__(self, default_use: Use, counts_all_units: bool, has_head_count: bool) -> None:
        self.default_use = default_use
        self.counts_all_units = counts_all_units  # A BAG building says how many objects it holds, of any use.
        self.has_head_count = has_head_count
        self.assumed: dict[str, list[int]] = defaultdict(list)
        self.strange_uses: dict[str, None] = {}

    def build(self, row: int, shape: Any, name: str, register_id: str, words: str, amounts: Numbers) -> NewObject:
        uses = uses_in(words)
        if not uses and not is_blank(words) and words != Use.UNKNOWN:
            self.strange_uses[words] = None
        elif not uses and self.default_use != Use.UNKNOWN:
            uses = frozenset({self.default_use})
        item = bag.with_uses(shape, uses, name, register_id)
        for amount in amounts.keys() & AMOUNTS:
            setattr(item, amount, amounts[amount])
        is_bag = register_id.isdigit() or "functie" in words.lower()
        if is_bag:
            item.floor_area = bag.real_area(item.floor_area)
        if self.counts_all_units and Use.DWELLING not in uses:
            item.dwellings = None
        item.given = self._given(row, amounts)
        if not uses and (item.dwellings or item.residents is not None or register_id.startswith("E")):
            item.use = Use.DWELLING
        self._count_once(row, item)
        if Use.DWELLING in uses and not item.given and item.dwellings is item.residents is item.density is None:
            if register_id.isdigit() or (is_bag and not self.has_head_count):
                item.dwellings = 1.0
            elif not self.has_head_count and shape.area <= _MAX_HOUSE_M2:
                item.dwellings = 1.0
                self.assumed["one"].append(row)
        if item.given is None and not _has_amount(item):
            self.assumed["unknown"].append(row)
        return item

    def _given(self, row: int, amounts: Numbers) -> tuple[float, float] | None:
        day, night, persons = amounts.get("day"), amounts.get("night"), amounts.get("persons")
        if day is None and night is None:
            if persons is None:
                return None
            self.assumed["always"].append(row)
            return persons, persons
        if day is None or night is None:
            self.assumed["half"].append(row)
        return day or 0.0, night or 0.0

    def _count_once(self, row: int, item: NewObject) -> None:
        """The amounts of an object add up, so two measures of the same people must not both stay."""
        # A 0 in a column that is not about this use says nothing.
        if item.use != Use.DWELLING:
            item.dwellings, item.residents = item.dwellings or None, item.residents or None
        if item.use not in (Use.SCHOOL, Use.EDUCATION, Use.CHILDCARE):
            item.pupils = item.pupils or None
        if item.residents is not None and item.dwellings is not None:
            item.dwellings = None
            self.assumed["twice"].append(row)
        if item.pupils and item.floor_area:
            item.floor_area = None
            self.assumed["twice"].append(row)
        if item.density is not None:
            density, item.density = item.density, None
            if _has_amount(item):
                self.assumed["twice"].append(row)
            elif item.geometry.area:
                item.density = density

    def report(self, dialogue: Dialogue) -> None:
        texts = {
            "always": _("One number of persons, taken for both day and night"),
            "half": _("Persons for only day or night, with 0 taken for the other"),
            "twice": _("Counted in two ways; residents go before dwellings, pupils before floor area, density last"),
            "one": _("No number of dwellings, so taken as one"),
            "unknown": _("Objects whose persons are not known"),
        }
        for key, text in texts.items():
            dialogue.note_rows(text, self.assumed[key])
        if self.strange_uses:
            dialogue.note(_("These uses were not recognised: %(uses)s.") % {"uses": listed(list(self.strange_uses))})
        if self.counts_all_units:
            dialogue.note(_("These are whole buildings. The BAG's layer of verblijfsobjecten counts more exactly."))


def _has_amount(item: NewObject) -> bool:
    return any(getattr(item, name) is not None and rate(item.use, name, DEFAULT_FIGURES) for name in AMOUNTS)


def _read(file: File, dialogue: Dialogue) -> list[NewObject]:
    table = places.open_table(file, dialogue)
    place = places.choose_place(table, dialogue)
    roles = choose_roles(table, dialogue)
    default_use = _default_use(roles, dialogue)
    address = extracts.address_columns(table) if roles["name"] is None else []
    extract = extracts.Extract(table, roles)
    placed = places.read_rows(table, place, [*roles.values(), *address, *extract.columns], dialogue)
    placed = extract.one_row_each(placed, dialogue)
    placed = places.clean_shapes(placed, dialogue) if placed.rows else placed
    _as_points_or_areas(placed, dialogue)
    extract.add_building_areas(placed, dialogue)
    if default_use is None:
        raise Refusal(_("The file gives no uses and no numbers of persons. Choose their columns, or one use for all."))

    counts_all_units = roles["dwellings"] in table.named(BAG_UNITS)
    has_head_count = any(roles[role] is not None for role in NUMBERS if role not in ("floor_area", "pupils"))
    builder = _ObjectBuilder(default_use, counts_all_units, has_head_count)
    if address:
        names = map(extracts.address, *map(placed.column, address))
    else:
        names = map(short, placed.column(roles["name"]), [200] * len(placed.rows))
    ids = map(register_ids.register_id, placed.column(roles["id"]))
    words = (short(cell, 300) for cell in placed.column(roles["use"]))
    objects = []
    amounts = _amounts(placed, roles, place, dialogue)
    for values in zip(placed.rows, placed.shapes, names, ids, words, amounts, strict=True):
        objects.append(builder.build(*values))
        if len(objects) % 5000 == 0:
            dialogue.options.progress(0.7 + 0.3 * len(objects) / len(placed.rows))
    builder.report(dialogue)
    seen = set()
    for item in objects:  # Of the tenants of one object, only the first can have its id.
        if item.register_id in seen:
            item.register_id = ""
        seen.add(item.register_id)
    return objects


def read_population(file: File, options: Options) -> ReadResult[NewObject]:
    return run_reader(lambda dialogue: _read(file, dialogue), options)
