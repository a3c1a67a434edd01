"""A register keeps each version of an object, also once it is gone. This finds the rows that hold today."""

from collections.abc import Hashable, Sequence
from datetime import date

import numpy as np
from django.utils.translation import gettext as _
from numpy.typing import NDArray

from projects.common.files import dates
from projects.common.files.cells import is_yes, rough_number
from projects.common.files.dialogue import Dialogue, Refusal, listed
from projects.common.files.tables import FileTable
from projects.surroundings.readers import places, register_ids, statuses
from projects.surroundings.readers.places import PlacedRows

Flags = NDArray[np.bool_]

_OF = r"(?:bag|bgt)?(?:verblijfsobject|vbo|adresseerbaarobject|object|voorkomen|historie|{also})?"
_VALID = r"(?:tijdvak)?geldigheid"
# Only registers use these names. Those of ten letters are a Shapefile's.
_NAMES = {
    "ended": rf"(?:datum)?einde?(?:datum)?{_VALID}|{_VALID}eind\w*|eindgeldig|einddatumt|objecteind(?:tijd)?"
    r"|termination(?:date)?|terminatio|endlifespanversion",
    "closed": r"(?:tijdstip)?eindregistratie(?:lv)?|eindregist|tijdstipei|registrationend",
    "struck": r"tijdstip(?:inactief|nietbag)(?:lv)?|tijdstip(?:in|ni)",
    "inactive": r"(?:aanduiding)?(?:record)?inactief",
    # In a list of the user's own, these may mean anything.
    "maybe_ended": r"eind(?:e|datum|dat)?|dat(?:um)?einde?|geldigtot|vervaldatum|enddate|valid(?:to|until)",
    "began": rf"(?:datum)?begin(?:datum)?(?:{_VALID})?|{_VALID}begin\w*|begingeldi|begindatumt|datum(?:strt|start)"
    r"|(?:start|ingangs)datum|geldigvan(?:af)?|startdate|validfrom|beginlifespanversion",
    "registered": r"tijdstipregistratie|tijdstipre|registratiedatum|registrationstart",
    "version": r"voorkomen(?:identificatie|id|i|nummer)?|versie(?:nummer)?|version",
}
_ENDS = ("ended", "closed", "struck", "inactive")
_NEVER = "22000101"  # A later end stands for none.


class Versions:
    """This holds the columns that say which version a row is, and whether it stands."""

    def __init__(self, table: FileTable, status: int | None, of_buildings: bool) -> None:
        self.status, self.building_status = status, statuses.building_column(table, status)
        self.one_is_enough = (statuses.ADDRESS,) if of_buildings else (statuses.ADDRESS, statuses.BUILDING)
        owner = _OF.format(also="pand|pnd" if of_buildings else "vo")
        self.named = {role: table.named(f"{owner}(?:{names}){owner}") for role, names in _NAMES.items()}
        self.columns = [status, self.building_status, *(index for found in self.named.values() for index in found)]

    def _days(self, placed: PlacedRows, role: str) -> list[str]:
        columns = self.named[role]
        return [day or "" for day in dates.days(placed.cells[columns[0]])] if columns else [""] * len(placed.rows)

    def _over(self, placed: PlacedRows, ids: Sequence[Hashable], today: str, dialogue: Dialogue) -> Flags:
        passed = {role: np.zeros(len(ids), dtype=bool) for role in ("ended", "maybe_ended", "closed", "struck")}
        unread, ends_later, inactive = np.zeros((3, len(ids)), dtype=bool)
        for role, flags in passed.items():
            for index in self.named[role]:
                days = dates.days(placed.cells[index])
                flags |= [bool(day and day <= today) for day in days]
                unread |= [day is None for day in days]
                ends_later |= [bool(day and today < day < _NEVER) for day in days]
        for index in self.named["inactive"]:
            inactive |= list(map(is_yes, placed.cells[index]))
        if passed["maybe_ended"].any():
            rows = zip(ids, placed.column(self.status), strict=True)
            is_register = np.array([bool(key or statuses.subject(status)) for key, status in rows])
            passed["ended"] |= passed["maybe_ended"] & is_register
            kept = placed.row_numbers(passed["maybe_ended"] & ~passed["ended"])
            dialogue.note_rows(_("An end date in the past, but not from a register, so kept"), kept)
        # The BAG closes a version as soon as its successor is known, which may be before it ends.
        over: Flags = passed["ended"] | passed["struck"] | inactive | (passed["closed"] & ~ends_later)
        dialogue.note_rows(_("An end date that cannot be read, so kept"), placed.row_numbers(unread & ~over))
        return over

    def current(self, placed: PlacedRows, ids: Sequence[Hashable], dialogue: Dialogue) -> Flags:
        """Mark all rows of the newest version of each object, if that stands. A row without an id is on its own."""
        today = date.today().strftime("%Y%m%d")
        status, building = placed.column(self.status), placed.column(self.building_status)
        over = self._over(placed, ids, today, dialogue)
        gone = np.array(list(map(statuses.is_gone, status)), dtype=bool)
        stands = ~over & ~gone & ~np.array(list(map(statuses.is_gone, building)), dtype=bool)
        newest = np.ones(len(ids), dtype=bool)
        if groups := repeated(ids):
            began, registered = self._days(placed, "began"), self._days(placed, "registered")
            version = placed.column(next(iter(self.named["version"]), None))

            def rank(at: int) -> tuple[object, ...]:
                number = rough_number(version[at]) or 0
                # Withdrawal is final, but of several buildings or addresses one is enough.
                is_final = gone[at] and statuses.subject(status[at]) not in self.one_is_enough
                return not over[at], began[at] <= today, number, began[at], registered[at], is_final, stands[at]

            for group in groups:
                ranks = list(map(rank, group))
                newest[group] = list(map(max(ranks).__eq__, ranks))
        message = _("Other versions of an object, passed over for the newest that is current")
        dialogue.note_rows(message, placed.row_numbers(~newest))
        dialogue.note_rows(_("Demolished, withdrawn or ended, left out"), placed.row_numbers(newest & ~stands))
        if unknown := [cell for cell in dict.fromkeys(status + building) if not statuses.is_known(cell)]:
            message = _("These statuses are not known, so their objects are kept: %(statuses)s.")
            dialogue.note(message % {"statuses": listed(unknown)})
        if not (newest & stands).any() and not dialogue.result.is_partial:
            raise Refusal(_("Everything in the file is demolished, withdrawn or ended."))
        return newest & stands


def repeated(ids: Sequence[Hashable]) -> list[list[int]]:
    """Give the positions of each id that occurs more than once."""
    first: dict[Hashable, int] = {}
    groups: dict[int, list[int]] = {}
    for at, key in enumerate(ids):
        if key and (start := first.setdefault(key, at)) != at:
            groups.setdefault(start, [start]).append(at)
    return list(groups.values())


def read_current_rows(
    table: FileTable, place: list[int], wanted: Sequence[int | None], dialogue: Dialogue
) -> PlacedRows:
    """Read the rows as `places.read_rows` does, but of a layer of the BAG or BGT only those that hold today."""
    bgt, status = register_ids.bgt_column(table), statuses.object_column(table)
    key = register_ids.id_column(table, False) if bgt is None else bgt
    of_bag = status is not None and any(map(statuses.subject, table.values(status)))
    if key is None and not of_bag and not table.named(*(_NAMES[role] for role in _ENDS)):
        return places.read_rows(table, place, wanted, dialogue)
    status = dialogue.column("status", _("Status"), table.head, status)
    versions = Versions(table, status, register_ids.are_buildings(table, key))
    placed = places.read_rows(table, place, [*wanted, key, *versions.columns], dialogue)
    ids = list(map(register_ids.register_id if bgt is None else str, placed.column(key)))
    if bgt is None and register_ids.look_rounded(ids):
        ids = [""] * len(ids)
    return placed.filter(versions.current(placed, ids, dialogue))
