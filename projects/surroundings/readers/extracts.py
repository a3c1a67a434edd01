"""An extract of a register has a row for each address, use and version. This leaves one for each object."""

from collections.abc import Hashable

import numpy as np
from django.utils.translation import gettext as _

from projects.common.files.cells import Cell, is_yes, rough_number
from projects.common.files.dialogue import Dialogue, short
from projects.common.files.number_columns import doubt
from projects.common.files.tables import FileTable
from projects.surroundings.readers import building_areas, register_ids, several_uses, statuses
from projects.surroundings.readers.places import PlacedRows, Roles
from projects.surroundings.readers.versions import Versions, repeated


def guesses(table: FileTable, by_name: Roles) -> Roles:
    """Give the likely columns of the status and the id, and correct those of the use and the floor area."""
    areas, floor_area = building_areas.area_columns(table), by_name.get("floor_area")
    is_of_units = floor_area is not None and floor_area not in areas
    return {
        "use": several_uses.use_column(table, by_name.get("use")),
        "floor_area": areas[1] if areas and not is_of_units else floor_area,
        "status": statuses.object_column(table),
        "id": register_ids.id_column(table, bool(areas) and not is_of_units),
    }


def _size(cell: Cell) -> float:
    """The BAG's floor areas are whole numbers, so 1.200 is more than 900."""
    return (rough_number(cell) or 0) * (1000 if doubt(cell) else 1)


class Extract:
    """This reads the columns besides those of the roles, and folds them into the cells of the roles."""

    def __init__(self, table: FileTable, roles: Roles) -> None:
        self.roles = roles
        self.versions = Versions(table, roles["status"], register_ids.are_buildings(table, roles["id"]))
        self.uses = several_uses.UseColumns(table, roles["use"])
        self.side_address = table.first("(?:is)?nevenadres")
        areas = building_areas.area_columns(table)
        self.areas = [*areas, table.first(building_areas.BAG_UNITS)] if roles["floor_area"] in areas else []
        columns = [*self.versions.columns, *self.uses.columns, self.side_address, *self.areas]
        self.columns = [index for index in columns if index is not None]

    def _identities(self, placed: PlacedRows, dialogue: Dialogue) -> list[Hashable]:
        ids = register_ids.checked_ids(placed.column(self.roles["id"]), placed.rows, dialogue)
        # A list that names who is in an object, and with how many, may have several rows that all count.
        has_persons = any(self.roles[role] is not None for role in ("day", "night", "persons"))
        tenants = placed.column(self.roles["name"] if has_persons else None)
        return [key and (key, tenant) for key, tenant in zip(ids, tenants, strict=True)]

    def one_row_each(self, placed: PlacedRows, dialogue: Dialogue) -> PlacedRows:
        """Keep the current version of each object, under its main address and with all its uses."""
        identities = self._identities(placed, dialogue)
        kept = self.versions.current(placed, identities, dialogue)
        if (use := self.roles["use"]) is not None:
            placed.cells[use] = self.uses.texts(placed, dialogue)
        uses, side, areas = map(placed.column, (use, self.side_address, self.roles["floor_area"]))
        further, unequal = np.zeros((2, len(kept)), dtype=bool)
        for group in repeated([key if stays else "" for key, stays in zip(identities, kept.tolist(), strict=True)]):
            main = min(group, key=lambda at: is_yes(side[at]))
            further[group], further[main] = True, False
            uses[main] = several_uses.joined(tuple(uses[at] for at in group))
            if len(given := {areas[at] for at in group} - {""}) > 1:
                unequal[main] = len(set(map(_size, given))) > 1
            areas[main] = max(given, key=_size, default="")
        dialogue.note_rows(_("Further addresses or uses of an object, which counts once"), placed.row_numbers(further))
        dialogue.note_rows(
            _("Several floor areas for one object, so the largest is taken"), placed.row_numbers(unequal)
        )
        return placed.filter(kept & ~further)

    def add_building_areas(self, placed: PlacedRows, dialogue: Dialogue) -> None:
        """The shapes must be in RD by now."""
        if self.areas and (floor_area := self.roles["floor_area"]) is not None:
            words = placed.column(self.roles["use"])
            placed.cells[floor_area] = building_areas.floor_areas(placed, self.areas, words, dialogue)


def address_columns(table: FileTable) -> list[int | None]:
    street = r"openbareru\w*|straat(?:naam)?|street|add?ress?"
    return [table.first(name) for name in (street, "huisnummer|huisnr", "huisletter", r"(?:huisnummer)?toevoeging")]


def address(street: Cell, number: Cell, letter: Cell, addition: Cell) -> str:
    if street == "":
        return ""
    number, addition = (f"{cell:g}" if isinstance(cell, float) else cell for cell in (number, addition))
    return short(f"{street} {number}{letter}{'-' if addition != '' else ''}{addition}", 200)
