"""A header of two or three rows gives one name for each column, such as “Personen dag (%)”."""

import re
from collections.abc import Callable, Sequence
from itertools import pairwise

from projects.common.files.cells import Cell, Line, is_blank, is_error, is_wkt, is_year, padded, rough_number
from projects.common.files.dialogue import short

IsHeader = Callable[[list[Cell]], bool]

_MAX_ROWS = 3
_UNIT = re.compile(
    r"[(\[].*[)\]]|(?:in )?(?:%|-|°|k?m[2²]?|meters?|ha|rd|aantal|stuks|graden|procent)(?: bvo)?"
    r"|(?:1|p|pers\.?|personen|inw\.?)? ?(?:/|per ) ?\S+(?: jaar)?|[x×*] ?1.*",
    re.IGNORECASE,
)
_SETS = (
    re.compile(r"\W*(?:(?:over)?dag|(?:'s )?(?:nachts?|avonds?)|day|night|evening)\b", re.IGNORECASE),
    re.compile(r"(?:rd\W?)?[xyz]\b|lat|lon", re.IGNORECASE),
)


def is_unit(cell: Cell) -> bool:
    return isinstance(cell, str) and len(cell) < 40 and bool(_UNIT.fullmatch(cell))


def spread(upper: list[Cell], lower: list[Cell]) -> list[Cell]:
    """In a CSV, a group is named only above its first column. Day and night, or x and y, are a whole group."""
    if any(left == right != "" for left, right in pairwise(upper)):
        return upper  # These were merged cells, which show how far each group goes.
    names, first = list(upper), 0
    for at in range(1, len(names)):
        if names[at] != "":
            first = at
        elif lower[at] != "" and lower[at - 1] != "":
            is_past = any(words.match(str(lower[first])) and not words.match(str(lower[at])) for words in _SETS)
            names[at] = "" if is_past or lower[at - 1] == upper[at - 1] else names[at - 1]
    return names


def _parts(rows: Sequence[list[Cell]]) -> list[list[Cell]]:
    filled = list(rows)
    for at in reversed(range(len(rows) - 1)):
        filled[at] = spread(rows[at], filled[at + 1])
    return [list(column) for column in zip(*filled, strict=True)]


def _name(parts: Sequence[Cell]) -> str:
    return " ".join(dict.fromkeys(short(part, 200) for part in parts if part != ""))


def joined(rows: Sequence[list[Cell]]) -> list[str]:
    """The rows are equally wide."""
    return list(map(_name, _parts(rows)))


def _is_value(cell: Cell) -> bool:
    return cell != "" and not is_unit(cell) and (rough_number(cell) is not None or is_wkt(cell) or is_error(cell))


def _holds_names(cells: list[Cell]) -> bool:
    return not any(_is_value(cell) and not is_year(cell) for cell in cells)


def _first(cells: list[Cell]) -> int:
    return next((at for at, cell in enumerate(cells) if cell != ""), 0)


def _is_below(upper: list[Cell], cells: list[Cell], numeric: set[int]) -> bool:
    """Tell the next row of a header from a first object that lacks its numbers."""
    new = [at for at, cell in enumerate(cells) if cell not in ("", upper[at])]
    if not _holds_names(cells) or not numeric.intersection(new):
        return False
    is_unnamed = _first(upper) not in new or bool(re.match(r"eenhe|unit", str(cells[_first(upper)]), re.IGNORECASE))
    if all(is_unit(cells[at]) for at in new):
        return is_unnamed or not all(is_blank(cells[at]) for at in new)
    if any(is_blank(cells[at]) and not is_unit(cells[at]) for at in new):
        return False
    is_grouped = any(at and upper[at] in ("", upper[at - 1]) and at - 1 in new for at in new if at in numeric)
    return is_grouped or (is_unnamed and all(re.match(r"\D", str(cells[at])) for at in new))


def _is_above(cells: list[Cell], lower: list[Cell]) -> bool:
    """Tell the names of groups from a title, or from a line such as “Project; Merelhof”."""
    names, start = {cell for cell in cells if cell != ""}, _first(lower)
    if not _holds_names(cells) or not names or any(str(name).endswith(":") for name in names):
        return False
    if _first(cells) > start:
        return True
    if len(names) == 1:
        return False
    spans_two = cells[start + 1 : start + 2] in ([""], [cells[start]])
    return _first(cells) < start or cells[start] == lower[start] or spans_two


def read_header(top: list[Line], at: int, is_header: IsHeader) -> tuple[int, int, list[Cell]]:
    """Give the first line of the header around line `at`, the line after its last, and the names of the columns."""
    width = max(len(cells) for _number, cells in top[max(at - 2, 0) : at + 3])
    rows = [padded(cells, width) for _number, cells in top[: at + 20]]
    numeric = {column for cells in rows[at + 1 :] for column, cell in enumerate(cells) if _is_value(cell)}
    start, end = at, at + 1
    while end < len(rows) - 1 and end - start < _MAX_ROWS and _is_below(rows[end - 1], rows[end], numeric):
        end += 1
    while start and end - start < _MAX_ROWS and top[start - 1][0] + 1 == top[start][0]:
        if not _is_above(rows[start - 1], rows[start]):
            break
        start -= 1
    if end - start == 1:
        return start, end, top[at][1]
    # A group says what numbers are. A column of text, such as “Naam” below “Object”, has enough in its own name.
    names: list[Cell] = [
        (column not in numeric and _name(parts[at - start :])) or _name(parts)
        for column, parts in enumerate(_parts(rows[start:end]))
    ]
    if is_header(rows[at]) and not is_header(names):
        for column, cell in enumerate(rows[at]):
            if not is_header([*rows[at][:column], "", *rows[at][column + 1 :]]):
                names[column] = cell
    return start, end, names
