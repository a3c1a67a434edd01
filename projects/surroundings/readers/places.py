"""This finds where each row of a file lies, for population and geometry alike."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import compress

import numpy as np
import shapely
from django.utils.translation import gettext as _
from numpy.typing import NDArray

from projects.common.files import conversion, shapes, tables
from projects.common.files.cells import Cell, Line, is_total, is_wkt, rough_number, squeezed
from projects.common.files.dialogue import Dialogue, Refusal
from projects.common.files.number_columns import COMMA, POINT, doubt, number
from projects.common.files.opening import open_file
from projects.common.files.results import File
from projects.common.files.tables import Columns, FileTable

Roles = dict[str, int | None]  # Each role has the column that plays it.

# A name is compared without its spaces and signs. An export may have cut “coördinaat” short.
_COORDINATE = r"coo?rd(?:s|i|in|ina|inaa|inaat|inat|inate|inaten|inates)?"
_SYSTEM = (
    r"rd|rdnew|rijksdriehoek|epsg\d{4,5}|28992|utm(?:3[12]n?)?|lambert(?:72|2008)?|(?:web)?mercator|gps|wgs(?:84)?"
)
_PLACE = r"point|punt|pos|positie|position|centrum|centroid|centroide|centre|center|middelpunt|locatie|location|geo"
_WORDS = rf"(?:{_COORDINATE}|{_SYSTEM}|{_PLACE}|etrs89){{0,3}}"
_UNIT = r"(?:(?:in)?(?:m|meters?|rd|graden|deg|degrees|dd))?"
_X, _Y = (
    tuple(f"{_WORDS}(?:{axis}){_WORDS}{_UNIT}" for axis in axes)
    for axes in (
        ("x", "easting|oost", "lon|lng|long|longitude|lengtegraad"),
        ("y", "northing|noord", "lat|latitude|breedtegraad"),
    )
)
_GEOMETRY = r"(?:the|wkt)?(?:geom|geometrie|geometry|e?wkt)(?:wkt|rd)?"
SQUARE_COLUMN = (
    r"c(?:rs)?28992r(?:es?)?(?:\d+m?)?|vrlvierkan|(?:vrl)?vierkant(?:en)?(?:\d+m?)?(?:s?code|id|nr|nummer|naam)?"
)
SQUARE = re.compile(r"E(\d{4})N(\d{4})")  # CBS names a square after its lower left corner, in hectometres.


@dataclass
class PlacedRows:
    rows: list[int]
    cells: dict[int, list[Cell]]
    shapes: shapes.Shapes

    def filter(self, kept: NDArray[np.bool_]) -> "PlacedRows":
        if kept.all():
            return self
        flags = kept.tolist()
        cells = {index: list(compress(column, flags)) for index, column in self.cells.items()}
        return PlacedRows(list(compress(self.rows, flags)), cells, self.shapes[kept])

    def row_numbers(self, flags: NDArray[np.bool_]) -> list[int]:
        return list(compress(self.rows, flags.tolist()))

    def column(self, index: int | None) -> list[Cell]:
        return [""] * len(self.rows) if index is None else self.cells[index]


def _names_a_place(cells: list[Cell]) -> bool:
    names = [squeezed(cell) for cell in cells]
    patterns = map("|".join, (_X, _Y, (_GEOMETRY, SQUARE_COLUMN)))
    has_x, has_y, has_geometry = (any(re.fullmatch(pattern, name) for name in names) for pattern in patterns)
    return (has_x and has_y) or has_geometry


def _is_square(cell: Cell) -> bool:
    return bool(SQUARE.match(str(cell)))


def _fits(top: list[Line]) -> bool:
    return any(_names_a_place(cells) or any(map(is_wkt, cells)) for _number, cells in top[:30])


def open_table(file: File, dialogue: Dialogue) -> FileTable:
    opened = open_file(file.content, dialogue, _fits)
    table = opened if isinstance(opened, FileTable) else tables.from_lines(opened, dialogue, _names_a_place)
    tables.show(dialogue, table.head, table.top)
    return table


def choose_place(table: FileTable, dialogue: Dialogue) -> list[int]:
    """Choose one column of geometries, or two of coordinates. A map layer needs none."""
    if table.is_layer:
        return []
    pairs = [(table.first(east), table.first(north)) for east, north in zip(_X, _Y, strict=True)]
    x, y = next((pair for pair in pairs if None not in pair), (table.first(*_X), table.first(*_Y)))
    holding = [index for index in range(len(table.head)) if any(map(is_wkt, table.values(index)))]
    squares = [index for index in table.named(SQUARE_COLUMN) if any(map(_is_square, table.values(index)))]
    named = table.named(_GEOMETRY)
    guesses = sorted(holding, key=lambda index: index not in named) + squares + (named if x is None else [])
    geometry = dialogue.column("geometry", _("Geometry (WKT)"), table.head, next(iter(guesses), None))
    if geometry is not None:
        return [geometry]
    x = dialogue.column("x", _("x or longitude"), table.head, x)
    y = dialogue.column("y", _("y or latitude"), table.head, y)
    return [] if x is None or y is None else [x, y]


def _coordinate(cell: Cell, row: int, is_degrees: bool) -> float:
    mark = doubt(cell)
    value = number(cell, row, mark if is_degrees else COMMA if mark == POINT else POINT, "m|°")
    return np.nan if value is None else value


def _points(xs: list[Cell], ys: list[Cell], rows: list[int]) -> shapes.Shapes:
    """52.377 is a latitude and 487.877 is RD: the larger of a pair shows which of the two it is."""
    xy = np.empty((len(rows), 2))
    for index, (x, y, row) in enumerate(zip(xs, ys, rows, strict=True)):
        east, north = _coordinate(x, row, True), _coordinate(y, row, True)
        if min(east, north) < 1000 and max(east, north) > 90:
            east, north = _coordinate(x, row, False), _coordinate(y, row, False)
        xy[index] = east, north
    points = np.full(len(rows), None, dtype=object)
    known = ~np.isnan(xy).any(axis=1)
    points[known] = shapely.points(xy[known])
    return points


def _squares(cells: list[Cell], name: str) -> shapes.Shapes:
    side = 500 if "500" in name else 100
    corners = [SQUARE.fullmatch(str(cell)) for cell in cells]
    x, y = (np.array([int(match[axis]) * 100 if match else np.nan for match in corners]) for axis in (1, 2))
    return np.asarray(shapely.box(x, y, x + side, y + side))


def _without_footers(columns: Columns, place: list[int], dialogue: Dialogue) -> Columns:
    """Totals, and a line of text below the table, are no objects that lack a place."""

    def is_object(index: int) -> bool:
        """Coordinates that were added up lie beyond the grid."""
        cells = [columns.cells[at][index] for at in place]
        values = [rough_number(cell) for cell in cells]
        if any(is_wkt(cell) or _is_square(cell) for cell in cells):
            return True
        largest = max(value or 0 for value in values)
        return None not in values and (0 < largest < 90 or 289 < largest < 629 or 289_000 < largest < 629_000)

    def filled(index: int) -> list[Cell]:
        return [column[index] for column in columns.cells.values() if column[index] != ""]

    # A row with a place may be a filling station called Total.
    blank = [index for index, cell in enumerate(columns.cells[place[-1]]) if cell == ""]
    passed = {index for index in blank if is_total(filled(index))}
    for index in reversed(range(len(columns.rows))):
        cells, first = filled(index), columns.cells[0][index]
        is_remark = len(cells) == 1 and " " in str(first) and (":" in str(first) or str(first).count(" ") > 3)
        if is_object(index) or not (is_remark or is_total(cells)):
            break
        passed.add(index)
    if not passed:
        return columns
    dialogue.note_rows(_("Totals and remarks, passed over"), [columns.rows[index] for index in sorted(passed)])
    kept = [index not in passed for index in range(len(columns.rows))]
    cells_kept = {index: list(compress(column, kept)) for index, column in columns.cells.items()}
    return Columns(list(compress(columns.rows, kept)), cells_kept)


def read_rows(table: FileTable, place: list[int], wanted: Iterable[int | None], dialogue: Dialogue) -> PlacedRows:
    """The geometries are in RD or in degrees, and not yet checked."""
    if not table.is_layer and not place:
        raise Refusal(_("No columns with coordinates were found. Choose the columns for x and y, or for WKT."))
    first = [0] if place else []
    used = {*place, *(index for index in wanted if index is not None)}
    columns = table.take({*first, *used})
    dialogue.options.progress(0.4)
    if place:
        columns = _without_footers(columns, place, dialogue)
    for index in sorted(used):
        tables.refuse_errors(columns.rows, columns.cells[index])
    if not columns.rows:
        raise Refusal(_("The file holds no rows."))
    if columns.wkb is not None:
        geometries = shapes.from_wkb(columns.wkb, columns.rows, dialogue)
    elif len(place) == 2:
        geometries = _points(columns.cells[place[0]], columns.cells[place[1]], columns.rows)
    elif any(map(_is_square, table.values(place[0]))):
        geometries = _squares(columns.cells[place[0]], table.keys[place[0]])
    else:
        geometries = shapes.from_wkt(columns.cells[place[0]], columns.rows, dialogue)
    dialogue.options.progress(0.5)
    return PlacedRows(columns.rows, columns.cells, conversion.convert(geometries, table.crs, dialogue))


def _leave_out(placed: PlacedRows, lost: NDArray[np.bool_], dialogue: Dialogue) -> PlacedRows:
    """People must not drop out unseen, so the user has to agree."""
    first = int(lost.argmax())
    shape = placed.shapes[first]
    if shape is None or shape.is_empty:
        problem = Refusal(_("This row has no location."), placed.rows[first])
    else:
        message = _("The location (%(x).7g %(y).7g) is not in the Netherlands, in RD or as longitude and latitude.")
        x, y = shapely.get_coordinates(shape)[0]
        problem = Refusal(message % {"x": x, "y": y}, placed.rows[first])
    if lost.all():
        raise problem
    dialogue.ask_to_leave_out(_("Rows without a location in the Netherlands"), problem)
    dialogue.note_rows(_("Without a location in the Netherlands, left out"), placed.row_numbers(lost))
    return placed.filter(~lost)


def clean_shapes(placed: PlacedRows, dialogue: Dialogue) -> PlacedRows:
    """Give valid geometries in RD, and only those that were asked for."""
    if (lost := ~shapes.to_grid(placed.shapes, dialogue)).any():
        placed = _leave_out(placed, lost, dialogue)
    dialogue.options.progress(0.6)
    everything, within = placed, dialogue.options.within
    if within:
        boxes = shapely.bounds(placed.shapes)
        placed = placed.filter(np.asarray(((boxes[:, :2] <= within[2:]) & (boxes[:, 2:] >= within[:2])).all(axis=1)))
    shapes.repair(placed.shapes, placed.rows, dialogue)
    if within:
        placed = placed.filter(shapely.intersects(shapely.box(*within), placed.shapes))
        dialogue.note_rows(_("Outside the area, left out"), sorted(set(everything.rows) - set(placed.rows)))
        if not placed.rows and not dialogue.result.is_partial:
            raise Refusal(_("Everything in the file lies outside the area."))
    dialogue.options.progress(0.7)
    return placed
