"""A building programme has a column for each use, or an amount with its unit in each row."""

import re
from collections.abc import Iterable

from django.utils.text import slugify
from django.utils.translation import gettext as _

from projects.common.files.cells import is_blank, rough_number
from projects.common.files.dialogue import NONE, Dialogue, Refusal, short
from projects.common.files.tables import FileTable
from projects.surroundings.readers import columns
from projects.surroundings.readers.header_words import read_header
from projects.surroundings.readers.places import PlacedRows, Roles
from projects.surroundings.readers.spare_columns import refuse_unanswered
from projects.surroundings.readers.units import Measure
from projects.surroundings.readers.use_words import uses_in
from projects.surroundings.uses import Use

Part = tuple[Use, str]  # The text is floor_area or count, or empty if the header does not say.

_NO_FLOOR = re.compile(r"^parke|^parking|(?:terrein|veld|park|gebied|baan)(?:en)?$")
_ANY_USE = re.compile("commerci[ea]+le?|maatschappelijke?|voorzieningen|dienstverlening|werken|gemengd|plint|ruimte")
_AREA = re.compile(r"(?<=\w{3})(?:vloer)?(?:opp|oppervlak|oppervlakte)$|^bvo(?=\w{3})|(?<=\w{3})bvo$")
_M2 = r"m\^?2|bvo"
_ROW_AMOUNTS = ("dwellings", "residents", "pupils", "persons", "floor_area")


def _part(name: str) -> Part | None:
    header = read_header(name)
    words = [_AREA.sub("", word) for word in header.strange]
    uses = [uses_in(word) for word in words] or [frozenset({Use.DWELLING} if "dwellings" in header.meanings else ())]
    subject = header.subject - {"dwellings"} if not words else header.subject
    if header.year or header.unit not in ("", "m2") or not subject <= {"floor", "area", "bag_units"}:
        return None
    if any(map(_NO_FLOOR.search, words)) and ("floor" not in subject or words[0].startswith("park")):
        return None
    if words and all(map(_ANY_USE.fullmatch, words)) and (header.unit or subject & {"floor", "area"}):
        return Use.UNKNOWN, "floor_area"
    if len(set(uses)) != 1 or len(uses[0]) != 1:
        return None
    [use] = uses[0]
    if header.unit or subject & {"floor", "area"} or tuple(words) != header.strange:
        return use, "floor_area"
    return (use, "count" if header.meanings & {"count", "bag_units"} else "") if words else None


def per_use(table: FileTable, roles: Roles, taken: Iterable[int]) -> dict[int, Part]:
    """Give the columns of numbers that are named after a use."""
    passed = {*roles.values(), *taken}
    parts = {at: part for at, name in enumerate(table.head) if at not in passed and (part := _part(name))}
    if not parts or columns.is_cbs(table):
        return {}
    has_homes = roles["dwellings"] is not None or roles["residents"] is not None
    return {
        at: (use, kind)
        for at, (use, kind) in parts.items()
        if not (has_homes and use == Use.DWELLING and kind != "floor_area")
        and (any(map(rough_number, cells := table.values(at))) or all(map(is_blank, cells)) or kind == "floor_area")
    }


def measures(table: FileTable, placed: PlacedRows, parts: dict[int, Part], dialogue: Dialogue) -> list[Measure]:
    options = {"floor_area": _("Floor area (m²)"), "count": _("Number of units"), NONE: _("Do not count")}
    found: list[Measure] = []
    unanswered = []
    for at, (use, guess) in parts.items():
        if all(is_blank(cell) or rough_number(cell) == 0 for cell in placed.column(at)):
            continue
        name = table.head[at]
        label = _("Column “%(name)s”") % {"name": name}
        # A second column for one use may be another measure of the same floor.
        is_second = any(each.amount == f"{use} {guess}" for each in found)
        kind = dialogue.choose(f"column_{slugify(name)}", label, options.items(), "" if is_second else guess)
        if not kind:
            unanswered.append(name)
        elif kind == NONE:
            dialogue.note(f"{label}: {options[kind].lower()}.")
        else:
            dialogue.note(f"{label}: {use.label}; {options[kind]}.")
            amount = "dwellings" if (use, kind) == (Use.DWELLING, "count") else f"{use} {kind}"
            found.append(Measure(amount, at, read_header(name).factor, _M2 if kind == "floor_area" else "stuks"))
    refuse_unanswered(unanswered)
    return found


def floors(amounts: dict[str, float]) -> dict[str, float | None]:
    """Give the floor area of each use in a row. It is None if only the number of units is known."""
    found: dict[str, float | None] = {}
    for key, value in amounts.items():
        if " " in key and value:
            use, kind = key.split()
            found[Use(use)] = value if kind == "floor_area" else found.get(Use(use))
    return found


def unit_columns(table: FileTable) -> list[int]:
    """Give the columns of an amount and of its unit, or none."""
    amount = table.first("aantal|hoeveelheid|omvang|programma|amount|quantity")
    unit = table.first("eenheid|eenheden|unit")
    if amount is None or unit is None or not any(_row_amount(str(cell)) for cell in table.values(unit)):
        return []
    return [amount, unit]


def _row_amount(unit: str) -> str:
    header = read_header(unit[:100])
    role = columns.role_of(header)
    return role[0] if role and role[0] in _ROW_AMOUNTS and header.factor == 1 and header.unit in ("", "m2") else ""


def by_unit(placed: PlacedRows, amount: int, unit: int) -> list[Measure]:
    """Spread the amounts over a new column for each unit."""
    kinds = [_row_amount(str(cell)) for cell in placed.column(unit)]
    cells = placed.column(amount)
    for row, kind, cell, word in zip(placed.rows, kinds, cells, placed.column(unit), strict=True):
        if not kind and not is_blank(cell):
            message = _("The unit “%(name)s” is not known. Write dwellings, residents, pupils, persons or m².")
            raise Refusal(message % {"name": short(word)}, row)
    found = []
    for kind in filter(None, dict.fromkeys(kinds)):
        at = min(0, *placed.cells) - 1
        placed.cells[at] = [cell if own == kind else "" for cell, own in zip(cells, kinds, strict=True)]
        found.append(Measure(kind, at))
    return found
