"""Of several years, in columns or in rows, the newest that is no forecast counts."""

import re
from collections import defaultdict
from collections.abc import Sequence
from datetime import date

import numpy as np
import shapely
from django.utils.translation import gettext as _

from projects.common.files.cells import Cell
from projects.common.files.dialogue import Dialogue, Refusal, short
from projects.surroundings.readers.header_words import Header
from projects.surroundings.readers.places import PlacedRows, Roles

YEAR_COLUMN = r"(?:peil|verslag|statistiek|school)?jaar|jaartal|year|perioden?|period|peildatum"
Period = tuple[int, ...]  # It starts with the year.


def is_forecast(year: int | None) -> bool:
    return year is not None and year > date.today().year


def _recency(period: Period) -> tuple[bool, Period]:
    """Among forecasts, the nearest is the best."""
    return (False, (-period[0],)) if is_forecast(period[0]) else (True, period)


def other_years(headers: Sequence[Header], is_filled: Sequence[bool]) -> dict[int, int]:
    """Give each column of another year, with the column that goes before it. One without a year is of today."""
    alike = defaultdict(list)
    for index, header in enumerate(headers):
        if header.subject:
            alike[header.subject, header.strange, header.unit].append(index)
    passed: dict[int, int] = {}
    for group in alike.values():
        best = max(group, key=lambda at: (is_filled[at], _recency((headers[at].year or date.today().year,))))
        passed |= {index: best for index in group if headers[index].year != headers[best].year}
    return passed


def _period(cell: Cell) -> Period | None:
    numbers = re.findall(r"\d+", short(cell, 30))
    if numbers and len(numbers[0]) == 8:
        numbers = [numbers[0][:4], numbers[0][4:]]
    elif numbers and len(numbers[0]) != 4:
        numbers = numbers[2::-1]
    return tuple(map(int, numbers)) if numbers and re.fullmatch(r"(?:19|20|21)\d\d", numbers[0]) else None


def newest_rows(placed: PlacedRows, roles: Roles, dialogue: Dialogue) -> PlacedRows:
    """Only where an object returns with another year is that a year of counting, and not of building."""
    cells = placed.column(roles["year"])
    periods = {cell: period for cell in set(cells) if (period := _period(cell))}
    if len(periods) < 2:
        return placed
    # The boundary of a neighbourhood changes with the years, while its code stays.
    codes = placed.column(roles["area_code"])
    places = [code or shape for code, shape in zip(codes, shapely.to_wkb(placed.shapes), strict=True)]
    objects = list(zip(places, *(placed.column(roles[role]) for role in ("name", "id", "use")), strict=True))
    seen: dict[object, set[Period]] = defaultdict(set)
    for key, cell in zip(objects, cells, strict=True):
        if cell in periods:
            seen[key].add(periods[cell])
    if all(len(found) == 1 for found in seen.values()):
        return placed
    years = sorted({period[0] for period in periods.values()}, reverse=True)
    options = [*((str(year), str(year)) for year in years), ("all", _("Add up all rows"))]
    answer = dialogue.choose("year", _("Year"), options, next((str(at) for at in years if not is_forecast(at)), ""))
    if not answer:
        raise Refusal(_("The file has rows for several future years. Choose the year."))
    if answer == "all":
        return placed
    best = {key: max((at for at in found if at[0] <= int(answer)), default=min(found)) for key, found in seen.items()}
    kept = np.array(
        [cell not in periods or periods[cell] == best[key] for key, cell in zip(objects, cells, strict=True)]
    )
    text = _("Rows of another year than %(year)s, or than the object's nearest year, left out") % {"year": answer}
    dialogue.note_rows(text, placed.row_numbers(~kept))
    return placed.filter(kept)
