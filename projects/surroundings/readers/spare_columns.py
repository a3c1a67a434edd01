"""No column of numbers is left unused without a word, and one that may hold people is asked about."""

import re
from collections.abc import Iterable

from django.utils.text import slugify
from django.utils.translation import gettext as _

from projects.common.files.cells import Cell, is_blank, rough_number
from projects.common.files.dialogue import NONE, Dialogue, Refusal, listed
from projects.common.files.tables import FileTable
from projects.surroundings.readers import columns
from projects.surroundings.readers.header_words import PEOPLE, Header, read_header
from projects.surroundings.readers.places import PlacedRows, Roles
from projects.surroundings.readers.units import Measure

MAX_QUESTIONS = 10
_COUNT = re.compile(r"(?:ca\.?|circa|max\.?|[±~<>])? ?0*[.,]?0*[1-9]", re.IGNORECASE)
_NUMBER = re.compile(r"[-+€]? ?\d[\d., ]*(?:%|m2|m²|ha)?")
_AMOUNTS = {
    "day": ["more_day"],
    "night": ["more_night"],
    "always": ["more_day", "more_night"],
    "residents": ["residents"],
    "dwellings": ["dwellings"],
    NONE: [],
}


def _is_count(cell: Cell) -> bool:
    return bool(_COUNT.match(cell)) if isinstance(cell, str) else cell > 0


def _may_hold_people(header: Header, name: str) -> bool:
    if header.unit or header.meanings & {"label", "thing", "share", "floor", "area", "density"}:
        return False
    if "per" in header.meanings and not header.meanings & {"day", "night"}:
        return False
    return bool(header.meanings & PEOPLE) or (
        header.says() and name.lower().strip(" .") in ("aantal", "count", "totaal")
    )


def with_people(table: FileTable, roles: Roles, place: list[int]) -> list[int]:
    """Give the columns without a role whose name says that they may hold people."""
    guesses = columns.guess_numbers(table)
    taken = {*roles.values(), *guesses.values(), *place, *columns.other_years(table)}
    totals = {role for role, index in guesses.items() if index is not None}
    if (homes := guesses["dwellings"]) is not None and re.search("app?art", table.keys[homes]):
        totals.remove("dwellings")  # Flats are only one kind, so the houses beside them are no part of them.
    totals |= {"households"} if totals & {"residents", "dwellings"} else set()
    has_all = "residents" in totals and columns.is_cbs(table)

    def is_part(header: Header) -> bool:
        """An age class is a part of the residents, and CBS has a hundred such parts."""
        is_narrowed = bool(header.strange) or bool(header.meanings & {"day", "night", "households"})
        return is_narrowed and (has_all or (header.meanings & PEOPLE or {""}) <= totals - {"persons"})

    found = []
    for index, name in enumerate(table.head):
        if index not in taken and _may_hold_people(header := read_header(name), name) and not is_part(header):
            cells = [cell for cell in table.values(index) if not is_blank(cell) and cell not in (0, "0")]
            found += [index] if not cells or any(map(_is_count, cells)) else []
    return found


def _guess(header: Header, cells: list[Cell], given: list[list[Cell]]) -> str:
    """Persons that a row gives directly are taken to include the others, unless those are more."""

    def is_included(at: int, cell: Cell) -> bool:
        filled = [rough_number(column[at]) for column in given if not is_blank(column[at])]
        return None in filled or (rough_number(cell) or 0) <= sum(filter(None, filled))

    counts = [(at, cell) for at, cell in enumerate(cells) if _is_count(cell)]
    if all(any(not is_blank(column[at]) for column in given) for at, _cell in counts):
        return NONE if all(is_included(at, cell) for at, cell in counts) else ""
    is_plain = not header.year and (header.says("group", "day") or header.says("group", "night"))
    return ("day" if "day" in header.meanings else "night") if is_plain else ""


def refuse_unanswered(names: list[str]) -> None:
    if names:
        raise Refusal(_("These columns may hold people: %(names)s. Choose how each counts.") % {"names": listed(names)})


def count_people(
    table: FileTable, placed: PlacedRows, spare: list[int], measures: dict[str, Measure], dialogue: Dialogue
) -> list[Measure]:
    options = {
        "day": _("Add as persons by day"),
        "night": _("Add as persons at night"),
        "always": _("Add as persons by day and at night"),
        "residents": _("Add as residents"),
        "dwellings": _("Add as dwellings"),
        NONE: _("Do not count"),
    }
    given = [placed.column(each.column) for each in measures.values() if each.amount in ("day", "night", "persons")]
    filled = [index for index in spare if any(map(_is_count, placed.column(index)))]
    groups = [[index] for index in filled[: MAX_QUESTIONS - 1]] + [filled[MAX_QUESTIONS - 1 :]]
    counted, unanswered, keys = [], [], set()
    for group in filter(None, groups):
        names = [table.head[index] for index in group]
        key = f"column_{slugify(names[0])}"
        keys.add(key := f"{key}_{group[0] + 1}" if key in keys else key)
        guesses = {_guess(read_header(table.head[index]), placed.column(index), given) for index in group}
        label = _("Column “%(name)s”") % {"name": listed(names)}
        answer = dialogue.choose(key, label, options.items(), guesses.pop() if len(guesses) == 1 else "")
        if not answer:
            unanswered += names
            continue
        dialogue.note(f"{label}: {options[answer].lower()}.")
        for index in group:
            factor = read_header(table.head[index]).factor
            counted += [Measure(amount, index, factor, "[a-z]{3,}") for amount in _AMOUNTS[answer]]
    refuse_unanswered(unanswered)
    return counted


def note_unused(table: FileTable, used: Iterable[int | None], dialogue: Dialogue) -> None:
    taken, passed = set(used), columns.other_years(table)
    for best in sorted(set(passed.values()) & taken):
        others = [table.head[index] for index in passed if passed[index] == best and index not in taken]
        if others:
            text = _("Of several years, “%(name)s” is taken, and not: %(others)s.")
            dialogue.note(text % {"name": table.head[best], "others": listed(others)})
    unused = []
    for index, name in enumerate(table.head):
        header = read_header(name)
        is_label = "label" in header.meanings and not header.meanings & {"per", "count"}
        if index in taken or passed.get(index, -1) in taken or is_label or table.keys[index] in ("nr", "no"):
            continue
        cells = [cell for cell in table.values(index) if not is_blank(cell)]
        if 2 * sum(not isinstance(cell, str) or bool(_NUMBER.fullmatch(cell)) for cell in cells) > len(cells):
            unused.append((not header.meanings & {"floor", *PEOPLE}, index))
    if unused:
        names = listed([table.head[index] for _is_other, index in sorted(unused)])
        dialogue.note(
            _("Columns with numbers that are not used: %(count)s (%(names)s).") % {"count": len(unused), "names": names}
        )
