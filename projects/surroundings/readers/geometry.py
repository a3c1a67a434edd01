import re
from dataclasses import dataclass
from functools import lru_cache

from django.utils.translation import gettext as _
from shapely.geometry.base import BaseGeometry

from projects.common.files.cells import lowered
from projects.common.files.dialogue import Dialogue, run_reader, short
from projects.common.files.results import File, Options, ReadResult
from projects.common.files.tables import FileTable
from projects.law.zones import AreaKind
from projects.surroundings.readers import places, versions

_NAME = (r"naam|name", r"(?:bedrijfs|object|plan|bron|contour)(?:naam|name|na)", "label|titel|title", r"omschrijv\w*")
_OTHER_NAME = (r"\w*(?:naam|name)", "description", r"id|identifica\w*")
_KIND = r"kind|\w*(?:type|soort|contour|categorie|zone)\w*"
_RISK = re.compile(r"(?<![\d.,-])(?:10 ?(?:\^|e)? ?\(?- ?|1(?:[.,]0+)?e-)0?([5-8])(?![\d-])|\bpr ?-?([5-8])\b")
_WORDS = {
    AreaKind.FIRE: r"brand ?aandacht|^brand$|\bfire (?:area|attention)",
    AreaKind.EXPLOSION: r"explosie ?aandacht|^explosie$|\bexplosion",
    AreaKind.TOXIC: r"gifwolk|\btoxic",
    AreaKind.INFLUENCE: r"invloeds ?gebied|influence",
    AreaKind.VERY_VULNERABLE: r"zeer kwetsba|very vulnerable",
    AreaKind.PLAN: r"plan ?(?:gebied|grens|area)",
}


@dataclass(frozen=True, slots=True)
class Shape:
    row: int
    name: str
    geometry: BaseGeometry  # It is valid, flat and in RD.
    kind: str  # It is an AreaKind, or empty.


@lru_cache(maxsize=1000)
def _kind(text: str) -> str:
    if text in AreaKind.values:
        return text
    text = lowered(text).replace("_", " ")
    kinds = {f"pr_{match[1] or match[2]}" for match in _RISK.finditer(text)}
    kinds |= {kind.value for kind, words in _WORDS.items() if re.search(words, text)}
    return kinds.pop() if len(kinds) == 1 else ""


def _kind_column(table: FileTable) -> int | None:
    columns = [*table.named(_KIND), *range(len(table.head))]
    return next((index for index in columns if any(_kind(short(cell, 100)) for cell in table.values(index))), None)


def _read(file: File, dialogue: Dialogue) -> list[Shape]:
    table = places.open_table(file, dialogue)
    place = places.choose_place(table, dialogue)
    name = dialogue.column("name", _("Name"), table.head, table.first(*_NAME, *_OTHER_NAME))
    kind = dialogue.column("kind", _("Kind of area"), table.head, _kind_column(table))
    placed = places.clean_shapes(versions.read_current_rows(table, place, (name, kind), dialogue), dialogue)
    rows = zip(placed.rows, placed.column(name), placed.shapes, placed.column(kind), strict=True)
    return [Shape(row, short(text, 200), shape, _kind(short(words, 100))) for row, text, shape, words in rows]


def read_geometry(file: File, options: Options) -> ReadResult[Shape]:
    return run_reader(lambda dialogue: _read(file, dialogue), options)
