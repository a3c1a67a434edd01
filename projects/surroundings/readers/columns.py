"""This finds which column of a population file holds what."""

from django.utils.translation import gettext_lazy

from projects.common.files.cells import rough_number
from projects.common.files.dialogue import Dialogue, short
from projects.common.files.tables import FileTable
from projects.surroundings.readers import extracts, places
from projects.surroundings.readers.use_words import uses_in
from projects.surroundings.uses import AMOUNTS

Roles = dict[str, int | None]

BAG_UNITS = "aantalver(?:blijfsobjecten)?"
_COUNT = r"(?:aantal|aant|n|nr|numberof|totaal|total|max)?"
_PEOPLE = rf"{_COUNT}(?:personen|pers|persons?|people|aanwezigen?|aanwezigheid|populatie|population|pop|bezetting)?"
# Each role has a label and the names of its column, the likeliest first.
ROLES = {
    "name": (gettext_lazy("Name"), ["naam|name", r"(?:object|bedrijfs|gebouw)(?:naam|name)|omschrijv\w*"]),
    "use": (gettext_lazy("Use"), [r"\w*gebruiksdo\w*|use|gebruik|(?:gebruiks|hoofd)?functie|function|usage"]),
    "status": (gettext_lazy("Status"), []),
    "id": (gettext_lazy("Id in the BAG or of CBS"), []),
    "day": (gettext_lazy("Persons by day"), [rf"{_PEOPLE}(?:by|over)?(?:dag|day)(?:time|periode)?{_PEOPLE}"]),
    "night": (gettext_lazy("Persons at night"), [rf"{_PEOPLE}(?:at|s)?(?:nachts?|night)(?:time|periode)?{_PEOPLE}"]),
    "persons": (gettext_lazy("Persons, day and night"), [rf"(?=.*(?:pe|aanw|pop|bez)){_PEOPLE}"]),
    "dwellings": (
        gettext_lazy("Dwellings"),
        [rf"{_COUNT}(?:woningen|woning|won|wooneenheden|appartementen|dwellings|homes|houses)", BAG_UNITS],
    ),
    "residents": (gettext_lazy("Residents"), [rf"{_COUNT}(?:inwoners|inw|bewoners|residents|inhabitants)\d*"]),
    "floor_area": (
        gettext_lazy("Floor area (m²)"),
        [
            r"(?:m2)?(?:bvo|gbo|(?:bruto)?vloeropp(?:ervlakt?e?)?|gebruiksopp\w*|(?:gross)?floorarea)(?:in)?(?:m2?)?",
            r"opp(?:ervlakt?e?)?(?:adresseerbaarobject|verblijfsobject|vbo|bvo)?(?:in)?(?:m2?)?",
        ],
    ),
    "pupils": (gettext_lazy("Pupils"), [rf"{_COUNT}(?:leerlingen|studenten|pupils|students)"]),
    "density": (
        gettext_lazy("Persons per hectare"),
        [
            r"(?:personen|bevolkings)?(?:dichtheid|density)(?:personen|persons|pers|p)?(?:per)?(?:ha|hectare)?",
            r"(?:personen|persons|pers|inwoners|inw|p)(?:per)?(?:ha|hectare)",
        ],
    ),
}
NUMBERS = ("day", "night", "persons", *AMOUNTS)
SECRET = frozenset((-99_995, -99_997, -99_998, -99_999, -99_999_999))  # CBS marks secret or unknown figures so.


def choose_roles(table: FileTable, dialogue: Dialogue) -> Roles:
    guesses = {role: table.first(*patterns) for role, (_label, patterns) in ROLES.items()}
    # A column called "type" may hold anything.
    for index in reversed(table.named(*ROLES["use"][1], "bestemming|soort|categorie|category|type")):
        if any(uses_in(short(cell, 300)) for cell in table.values(index)):
            guesses["use"] = index
    has_secrets = any(rough_number(cell) in SECRET for row in table.top[:20] for cell in row)
    is_cbs = has_secrets or table.named(places.SQUARE_COLUMN)
    if is_cbs and guesses["residents"] is not None:
        guesses["dwellings"] = None  # Otherwise they would stand in for secret residents.
    guesses |= extracts.guesses(table, guesses)
    roles = {role: dialogue.column(role, ROLES[role][0], table.head, guess) for role, guess in guesses.items()}
    return roles | {"unknown": table.first("personsunknown")}
