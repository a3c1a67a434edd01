"""Of a building, the BAG gives only the number of its units and the floor area of the smallest and the largest."""

from itertools import chain

from django.utils.translation import gettext as _

from projects.common.files import number_columns
from projects.common.files.cells import Cell
from projects.common.files.dialogue import Dialogue, Refusal, short
from projects.common.files.tables import FileTable
from projects.surroundings.readers import bag, register_ids
from projects.surroundings.readers.places import PlacedRows
from projects.surroundings.readers.use_words import uses_in
from projects.surroundings.uses import Use

BAG_UNITS = r"(?:aantal|aant)(?:verblijfsobjecten|verblijfsobj|ver|vbos?)"
_AREA = r"(?:vbo|pand)?(?:gebruiks)?opp(?:ervlakte?)?(?:vbo|verblijfsobject)?"
_LIMIT = r"(?:{0}(?:imum|imaal|imale)?{1}|{1}{0}(?:imum|imaal)?)(?:in)?(?:m2)?"


def area_columns(table: FileTable) -> list[int]:
    """Give the columns of the smallest and the largest unit, or none."""
    pair = [*table.named(_LIMIT.format("min", _AREA))[:1], *table.named(_LIMIT.format("max", _AREA))[:1]]
    # A Shapefile cuts both names to the same ten letters, and numbers the second.
    cut = table.named("oppervlakt", r"oppervlak?\d")
    if not pair and len(cut) != 2:
        return []
    if table.named(BAG_UNITS) or register_ids.are_buildings(table, register_ids.id_column(table, False)):
        return pair if len(pair) == 2 else cut if len(cut) == 2 else []
    return pair if len(pair) == 2 and table.named("gebruiksdoel") else []


def _floor_area(smallest: float, largest: float, units: float, uses: frozenset[Use], footprint: float) -> float:
    at_most = smallest + (units - 1) * largest if units > 1 else largest
    if Use.DWELLING not in uses:
        return at_most
    # All units count as dwellings already. A hundred flats must not each become the supermarket below them.
    return min(at_most, max(largest * (len(uses) - 1), footprint))


def _numbers(placed: PlacedRows, columns: list[list[Cell]], dialogue: Dialogue) -> list[list[float | None]]:
    mark = ""
    if doubted := number_columns.first_doubt(placed.rows, columns):
        mark = number_columns.choose_mark(dialogue, doubted, number_columns.evident_mark(chain(*columns)))
    rows = zip(placed.rows, *columns, strict=True)
    return [[number_columns.number(cell, row, mark, r"m\^?2") for cell in cells] for row, *cells in rows]


def floor_areas(placed: PlacedRows, columns: list[int | None], words: list[Cell], dialogue: Dialogue) -> list[Cell]:
    """`columns` are those of the two areas and of the number of units. The shapes are in RD."""
    areas: list[Cell] = []
    at_most, mixed, uncounted = [], [], []
    numbers = _numbers(placed, list(map(placed.column, columns)), dialogue)
    for row, shape, text, (one, other, units) in zip(placed.rows, placed.shapes, words, numbers, strict=True):
        if any(number and number < 0 for number in (one, other, units)):
            raise Refusal(_("A floor area or a number of units cannot be negative."), row)
        given = sorted(area for area in (one, other) if area is not None)
        uses, largest = uses_in(short(text, 300)), bag.real_area(given[-1] if given else None)
        if largest is None or (uses == {Use.DWELLING} and (units or 1) > 1):
            areas.append("")
            continue
        smallest = bag.real_area(given[0]) or largest
        if not units:
            uncounted.append(row)
            units = 1 if smallest == largest else 2
        elif Use.DWELLING in uses and units > 1:
            mixed.append(row)
        elif units > 2 and smallest < largest:
            at_most.append(row)
        areas.append(float(_floor_area(smallest, largest, units, uses, shape.area)))
    dialogue.note_rows(_("Buildings with several units, all but one counted as large as the largest"), at_most)
    message = _("Dwellings with other uses, which are estimated at the largest unit each or else the ground floor")
    dialogue.note_rows(message, mixed)
    dialogue.note_rows(_("No number of units, so only the smallest and the largest are counted"), uncounted)
    return areas
