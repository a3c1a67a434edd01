from dataclasses import dataclass

from django.utils.translation import gettext as _
from shapely.geometry.base import BaseGeometry

from projects.common.files.cells import is_blank
from projects.common.files.dialogue import Dialogue, listed, run_reader, short
from projects.common.files.results import File, Options, ReadResult
from projects.common.files.shapes import enclosed
from projects.common.files.tables import FileTable
from projects.surroundings.readers import places, versions
from projects.surroundings.readers.area_kinds import kind_column, kind_of, states_kinds

_OF = (
    "(?:bedrijfs?|object|plan|bron|contour|gebieds?|locatie|inrichtings?|leiding|route|traject|project|zone|gebouw"
    "|risicobron|exploitant|activiteit|site|source|company|area|feature)"
)
# A Shapefile cuts a name off at ten characters.
_NAME = (
    "naam|name",
    rf"{_OF}(?:naam|name|naa|na)|(?:naam|name){_OF}|naam(?:bedri|inric|locat|leidi)\w?",
    "label|titel|title",
    "omschrijvi(?:ng)?|descriptio?n?",
)
_ID = "id|identifica(?:tie)?|(?:identificatie)?lokaalid"


@dataclass(frozen=True, slots=True)
class Shape:
    row: int
    name: str
    geometry: BaseGeometry  # It is valid, flat and in RD.
    kind: str  # It is an AreaKind, or empty.


def _kind_of_layer(table: FileTable, dialogue: Dialogue) -> str:
    if table.name and states_kinds(table):  # A layer called "PR 10-6" may hold other contours too.
        return ""
    chosen = (choice.value for choice in reversed(dialogue.result.choices) if choice.key == "layer")
    name = table.name or next(chosen, "")
    if kind := kind_of(name, True):
        dialogue.note(_("The kind of area was taken from the name of the layer: %(name)s.") % {"name": short(name)})
    return kind


def _read(file: File, dialogue: Dialogue) -> list[Shape]:
    table = places.open_table(file, dialogue)
    place = places.choose_place(table, dialogue)
    names = table.named(*_NAME)
    name = dialogue.column("name", _("Name"), table.head, table.first(*_NAME, _ID))
    kind = dialogue.column("kind", _("Kind of area"), table.head, kind_column(table, names))
    placed = places.clean_shapes(versions.read_current_rows(table, place, (name, kind), dialogue), dialogue)
    cells = placed.column(kind)
    kinds = {cell: kind_of(cell, kind in names) for cell in dict.fromkeys(cells)}
    if kind is None:
        kinds[""] = _kind_of_layer(table, dialogue)
    if unknown := [cell for cell, known in kinds.items() if not known and not is_blank(cell)]:
        dialogue.note(_("These are no known kind of area: %(values)s.") % {"values": listed(unknown)})
    # A contour that stayed a line would have nothing within it.
    areas = [enclosed(shape) if kinds[cell] else None for shape, cell in zip(placed.shapes, cells, strict=True)]
    closed = [row for row, area in zip(placed.rows, areas, strict=True) if area is not None]
    dialogue.note_rows(_("Closed lines, read as areas"), closed)
    shapes = (shape if area is None else area for shape, area in zip(placed.shapes, areas, strict=True))
    rows = zip(placed.rows, placed.column(name), shapes, cells, strict=True)
    return [Shape(row, short(text, 200), shape, kinds[cell]) for row, text, shape, cell in rows]


def read_geometry(file: File, options: Options) -> ReadResult[Shape]:
    return run_reader(lambda dialogue: _read(file, dialogue), options)
