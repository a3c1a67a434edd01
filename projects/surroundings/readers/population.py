import re
from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache, partial
from itertools import chain
from typing import Any

import shapely
from django.utils.translation import gettext as _

from projects.common.files import number_columns
from projects.common.files.cells import Cell, rough_number
from projects.common.files.dialogue import Dialogue, Refusal, run_reader, short
from projects.common.files.results import File, Options, ReadResult
from projects.surroundings.readers import bag, extracts, places, programme, register_ids, spare_columns, units, years
from projects.surroundings.readers.building_areas import BAG_UNITS
from projects.surroundings.readers.columns import LABELS, NUMBERS, SECRET, choose_roles, drop_ground_area
from projects.surroundings.readers.places import PlacedRows, Roles
from projects.surroundings.readers.units import Measure
from projects.surroundings.readers.use_words import UseReader
from projects.surroundings.uses import AMOUNTS, DEFAULT_FIGURES, M2_PER_HA, NewObject, Use, rate

Numbers = dict[str, float]

_PAIR = re.compile(r"\[\s*([-+.\deE]{1,30})\s*,\s*([-+.\deE]{1,30})\s*\]")
_SHARES = ("day_share", "night_share")
_MORE = ("more_day", "more_night")
_NOT_MIXED = (Use.DWELLING, Use.OTHER)
_WITH_PUPILS = (Use.SCHOOL, Use.EDUCATION, Use.CHILDCARE)
_MAX_AMOUNT = 1e7
_MAX_HOUSE_M2 = 500


def _default_use(roles: Roles, spare: list[int], dialogue: Dialogue) -> Use | None:
    """Give None while the use has to be asked, since nothing in the file says how many people there are."""
    is_telling = spare or any(roles[role] is not None for role in ("use", *NUMBERS) if role != "floor_area")
    label = _("Use where the file gives none")
    value = dialogue.choose("default_use", label, Use.choices, Use.UNKNOWN.value if is_telling else "")
    return Use(value) if value else None


def _split_pairs(cells: list[Cell], unknown: list[Cell]) -> dict[int, Numbers]:
    """`grisk read` writes persons as [day, night]. This takes those out of the cells."""
    pairs = {}
    for index, cell in enumerate(cells):
        if isinstance(cell, str) and (pair := _PAIR.fullmatch(cell)):
            day, night = (rough_number(text) for text in pair.groups())
            if day is not None and night is not None and 0 <= min(day, night) <= max(day, night) <= _MAX_AMOUNT:
                cells[index] = ""
                if str(unknown[index]).lower() not in ("true", "1"):
                    pairs[index] = {"day": day, "night": night}
    return pairs


def _value(cell: Cell, row: int, mark: str, measure: Measure, head: list[str]) -> float | None:
    value = number_columns.number(cell, row, mark, measure.units)
    if value is None or value in SECRET:
        return None
    # Among typed percentages, a spreadsheet's own 50% is the number 0.5. The higher reading is the cautious one.
    is_fraction = measure.units == "%" and not isinstance(cell, str) and 0 < value <= 1
    value *= 1 if is_fraction else measure.factor
    if not 0 <= value <= (1 if measure.amount in _SHARES else _MAX_AMOUNT):
        what = LABELS.get(measure.amount, head[measure.column])
        raise Refusal(_("“%(text)s” is not possible for: %(what)s.") % {"text": short(cell), "what": what}, row)
    return value


def _amounts(
    placed: PlacedRows, measures: list[Measure], roles: Roles, head: list[str], place: list[int], dialogue: Dialogue
) -> Iterator[Numbers]:
    cells = {measure: list(placed.column(measure.column)) for measure in measures}
    persons = next((column for measure, column in cells.items() if measure.amount == "persons"), [])
    pairs = _split_pairs(persons, placed.column(roles["unknown"]))
    cells = {measure: column for measure, column in cells.items() if column.count("") < len(column)}
    mark = ""
    if doubted := number_columns.first_doubt(placed.rows, cells.values()):
        guess = number_columns.evident_mark(chain(*cells.values()))
        # Coordinates are often pasted in from elsewhere, so they cannot show that 1.200 is little more than one.
        beside = number_columns.evident_mark(chain(*(placed.cells[index] for index in place)))
        guess = guess or (beside if beside != number_columns.doubt(doubted[1]) else "")
        mark = number_columns.choose_mark(dialogue, doubted, guess)
    # Most cells of a column are alike, so each is read once.
    columns = [(measure, column, dict[Cell, float | None]()) for measure, column in cells.items()]
    for index, row in enumerate(placed.rows):
        amounts = pairs.get(index, {})
        for measure, column, values in columns:
            if (cell := column[index]) not in values:
                values[cell] = _value(cell, row, mark, measure, head)
            if (value := values[cell]) is not None:
                amounts[measure.amount] = amounts.get(measure.amount, 0) + value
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

    def __init__(
        self, default_use: Use, counts_all_units: bool, has_head_count: bool, has_parts: bool, uses: UseReader
    ) -> None:
        self.default_use = default_use
        self.counts_all_units = counts_all_units  # A BAG building says how many objects it holds, of any use.
        self.has_head_count = has_head_count
        self.assumed: dict[str, list[int]] = defaultdict(list)
        self.uses = uses
        self.has_parts = has_parts

    def build(self, row: int, shape: Any, name: str, register_id: str, words: str, amounts: Numbers) -> NewObject:
        uses = self.uses.uses(words)
        if uses is None:
            uses = frozenset({self.default_use} - {Use.UNKNOWN})
        item, has_dwelling = bag.with_uses(shape, uses, name, register_id), Use.DWELLING in uses
        for amount in amounts.keys() & AMOUNTS:
            setattr(item, amount, amounts[amount])
        is_bag = register_id.isdigit() or "functie" in words.lower()
        if is_bag:
            item.floor_area = bag.real_area(item.floor_area)
        if self.counts_all_units and not has_dwelling:
            item.dwellings = None
        item.given = self._given(row, amounts, shape)
        is_home = item.dwellings or item.residents is not None or "resident_density" in amounts
        if not uses and (is_home or amounts.get("dwelling_density") or register_id.startswith("E")):
            item.use = Use.DWELLING
        if item.residents and item.use in (Use.CARE, Use.CELLS) and Use.DWELLING not in uses and not item.given:
            # The key figure that half of the residents are out by day is about dwellings.
            for period in _MORE:
                amounts[period] = amounts.get(period, 0) + item.residents
            item.residents = item.dwellings = None
            self.assumed["inside"].append(row)
        self._count_once(row, item, amounts)
        is_mixed = is_bag and has_dwelling and item.use not in _NOT_MIXED
        if is_mixed and not any((item.given, item.floor_area, item.pupils, item.density)):
            self.assumed["mixed"].append(row)
        if has_dwelling and not item.given and item.dwellings is item.residents is item.density is None:
            if register_id.isdigit() or (is_bag and not self.has_head_count):
                item.dwellings = 1.0
            elif not self.has_head_count and max(shape.area, item.floor_area or 0) <= _MAX_HOUSE_M2:
                item.dwellings = 1.0
                self.assumed["one"].append(row)
        return item

    def _with_parts(self, item: NewObject, amounts: Numbers) -> list[NewObject]:
        """Each use with a column of its own becomes an object, since an object has one use."""
        if not self.has_parts or item.given or not (floors := programme.floors(amounts)):
            return [item]
        if item.floor_area and (item.use in floors or item.use in (Use.UNKNOWN, Use.DWELLING)):
            # The row's own floor area is then the total, of which only the rest is left to count.
            item.floor_area = max(item.floor_area - sum(filter(None, floors.values())), 0) or None
        if item.dwellings or item.residents:
            floors.pop(Use.DWELLING, None)
        if _has_amount(item) and floors.get(item.use, 0) is None:
            del floors[item.use]
        parts = [NewObject(item.geometry, use, item.name, floor_area=area) for use, area in floors.items()]
        has_more = any(getattr(item, name) for name in AMOUNTS) or any(map(amounts.get, _MORE))
        if has_more or item.use not in (Use.UNKNOWN, *floors):
            return [item, *parts]
        parts[0].register_id = item.register_id
        return parts

    def complete(self, row: int, item: NewObject, amounts: Numbers) -> list[NewObject]:
        """Add the further columns of people, and apply the presence by day and at night."""
        items = self._with_parts(item, amounts)
        if any(map(amounts.get, _MORE)):
            more = amounts.get("more_day", 0.0), amounts.get("more_night", 0.0)
            if item.given or not _has_amount(item):
                day, night = item.given or (0.0, 0.0)
                item.given = day + more[0], night + more[1]
            else:
                # As an object of their own, they leave the amounts to the region's key figures.
                items.append(NewObject(item.geometry, item.use, item.name, given=more))
                items[-1].vulnerability, items[-1].self_reliant = item.vulnerability, item.self_reliant
                self.assumed["apart"].append(row)
        if any(each.given is None and not _has_amount(each) for each in items):
            self.assumed["unknown"].append(row)
        if not amounts.keys().isdisjoint(_SHARES):
            for each in items:
                if persons := each.persons():
                    self.assumed["share" if each.given else "share of amounts"].append(row)
                    full = max(amounts.get("persons", 0), *persons)
                    day, night = (
                        full * amounts[at] if at in amounts else was for at, was in zip(_SHARES, persons, strict=True)
                    )
                    each.given = day, night
        return items

    def _given(self, row: int, amounts: Numbers, shape: Any) -> tuple[float, float] | None:
        for period, density in (("day", "day_density"), ("night", "night_density")):
            if density in amounts and shape.area:
                amounts[period] = amounts[density] * shape.area / M2_PER_HA
        day, night, persons = amounts.get("day"), amounts.get("night"), amounts.get("persons")
        if day is None and night is None:
            if persons is None:
                return None
            if "day_share" not in amounts or "night_share" not in amounts:
                self.assumed["always"].append(row)
            return persons, persons
        if day is None or night is None:
            self.assumed["half"].append(row)
        return day or 0.0, night or 0.0

    def _count_once(self, row: int, item: NewObject, amounts: Numbers) -> None:
        """The amounts of an object add up, so two measures of the same people must not both stay."""
        # A 0 in a column that is not about this use says nothing.
        if item.use != Use.DWELLING:
            item.dwellings, item.residents = item.dwellings or None, item.residents or None
        if item.use not in _WITH_PUPILS:
            item.pupils = item.pupils or None
        if item.residents is not None and item.dwellings is not None:
            item.dwellings = None
            self.assumed["twice"].append(row)
        if item.pupils and item.floor_area:
            item.floor_area = None
            self.assumed["twice"].append(row)
        density, item.density = amounts.get("resident_density", item.density), None
        if density is not None or "dwelling_density" in amounts:
            if _has_amount(item):
                self.assumed["twice"].append(row)
            elif item.geometry.area and density is not None:
                item.density = density
            elif item.geometry.area and (amounts["dwelling_density"] or item.use == Use.DWELLING):
                item.dwellings = amounts["dwelling_density"] * item.geometry.area / M2_PER_HA

    def report(self, dialogue: Dialogue) -> None:
        texts = {
            "always": _("One number of persons, taken for both day and night"),
            "half": _("Persons for only day or night, with 0 taken for the other"),
            "twice": _("Counted in two ways; residents go before dwellings, pupils before floor area, density last"),
            "share": _("Persons multiplied by their presence"),
            "share of amounts": _("Persons worked out with the standard key figures, and multiplied by their presence"),
            "apart": _("Added persons, kept as a second object beside the row's amounts"),
            "inside": _("Residents of a care home or prison, taken to be there by day and at night"),
            "mixed": _("No floor area, so the use besides dwelling is not counted"),
            "one": _("No number of dwellings, so taken as one"),
            "unknown": _("Objects whose persons are not known"),
        }
        for key, text in texts.items():
            dialogue.note_rows(text, self.assumed[key])
        self.uses.report()
        if self.counts_all_units:
            dialogue.note(_("These are whole buildings. The BAG's layer of verblijfsobjecten counts more exactly."))


def _has_amount(item: NewObject) -> bool:
    if item.dwellings is not None:  # This is by far the most common case.
        return True
    return any(getattr(item, name) is not None and rate(item.use, name, DEFAULT_FIGURES) for name in AMOUNTS)


def _read(file: File, dialogue: Dialogue) -> list[NewObject]:
    table = places.open_table(file, dialogue)
    place = places.choose_place(table, dialogue)
    roles = choose_roles(table, dialogue)
    extract = extracts.Extract(table, roles)
    paired = [] if set(pair := programme.unit_columns(table)) & set(roles.values()) else pair
    spare = spare_columns.with_people(table, roles, [*place, *extract.columns, *paired])
    parts = programme.per_use(table, roles, [*place, *extract.columns, *spare])
    further = [*spare, *parts, *paired]
    default_use = _default_use(roles, further, dialogue)
    address = extracts.address_columns(table) if roles["name"] is None else []
    placed = places.read_rows(table, place, [*roles.values(), *address, *further, *extract.columns], dialogue)
    placed = years.newest_rows(placed, roles, dialogue)
    placed = extract.one_row_each(placed, dialogue)
    placed = places.clean_shapes(placed, dialogue) if placed.rows else placed
    _as_points_or_areas(placed, dialogue)
    if default_use is None:
        raise Refusal(_("The file gives no uses and no numbers of persons. Choose their columns, or one use for all."))

    drop_ground_area(table, placed, roles, dialogue)
    extract.add_building_areas(placed, dialogue)
    measures = units.measures(table, placed, roles, dialogue)
    more = spare_columns.count_people(table, placed, spare, measures, dialogue)
    more += programme.measures(table, placed, parts, dialogue)
    more += programme.by_unit(placed, *paired) if paired else []
    used = {index for role, index in roles.items() if role in measures or role not in NUMBERS}
    used |= {*extract.columns, *register_ids.named_as_ids(table)}
    spare_columns.note_unused(table, {*used, *place, *address, *further}, dialogue)

    counts_all_units = roles["dwellings"] in table.named(BAG_UNITS)
    has_head_count = any(roles[role] is not None for role in NUMBERS if role not in ("floor_area", "pupils"))
    has_head_count = has_head_count or bool(parts or paired)
    builder = _ObjectBuilder(default_use, counts_all_units, has_head_count, bool(parts), UseReader(dialogue))
    if address:
        names = map(extracts.address, *map(placed.column, address))
    else:
        names = map(short, placed.column(roles["name"]), [200] * len(placed.rows))
    ids = map(lru_cache(1, typed=True)(register_ids.register_id), placed.column(roles["id"]))
    words = map(lru_cache(typed=True)(partial(short, length=300)), placed.column(roles["use"]))
    objects = []
    amounts = _amounts(placed, [*measures.values(), *more], roles, table.head, place, dialogue)
    for done, values in enumerate(zip(placed.rows, placed.shapes, names, ids, words, amounts, strict=True), 1):
        objects += builder.complete(values[0], builder.build(*values), values[-1])
        if done % 5000 == 0:
            dialogue.options.progress(0.7 + 0.3 * done / len(placed.rows))
    builder.report(dialogue)
    seen = set()
    for item in objects:  # Of the tenants of one object, only the first can have its id.
        if item.register_id in seen:
            item.register_id = ""
        seen.add(item.register_id)
    return objects


def read_population(file: File, options: Options) -> ReadResult[NewObject]:
    return run_reader(lambda dialogue: _read(file, dialogue), options)
