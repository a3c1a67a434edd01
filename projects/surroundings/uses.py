"""The use and size of a building or site give its number of people. This needs no database."""

from collections.abc import Mapping
from dataclasses import dataclass

from django.db import models
from django.utils.translation import gettext_lazy as _
from shapely.geometry.base import BaseGeometry

from projects.regions.references import KEY_FIGURES

M2_PER_HA = 10_000
LARGE_M2 = 1500  # Above this an office, hotel or shop is vulnerable.
SMALL_DWELLING_M2 = 60

Figures = Mapping[str, float]  # It holds key figures by the key of their reference value.
DEFAULT_FIGURES: Figures = {figure.key: figure.value for figure in KEY_FIGURES}
# Persons are counted from these amounts. `density` is per hectare of the footprint.
AMOUNTS = ("dwellings", "residents", "floor_area", "pupils", "density")


class Use(models.TextChoices):
    DWELLING = "dwelling", _("Dwellings")
    OFFICE = "office", _("Office")
    SHOP = "shop", _("Shop")
    INDUSTRY = "industry", _("Industry or business")
    SCHOOL = "school", _("Primary school, or a school of unknown kind")
    EDUCATION = "education", _("Secondary or higher education")
    CHILDCARE = "childcare", _("Childcare or day care")
    CARE = "care", _("Hospital or care")
    LODGING = "lodging", _("Hotel or other lodging")
    CELLS = "cells", _("Prison")
    MEETING = "meeting", _("Meeting, culture or worship")
    SPORT = "sport", _("Sport or recreation")
    OTHER = "other", _("Other use")
    UNKNOWN = "unknown", _("Unknown use")


class Vulnerability(models.TextChoices):
    VERY = "very", _("Very vulnerable")
    VULNERABLE = "vulnerable", _("Vulnerable")
    LIMITED = "limited", _("Of limited vulnerability")


_FLOOR_FIGURES: dict[str, str] = {
    Use.OFFICE: "m2_office",
    Use.SHOP: "m2_shop",
    Use.INDUSTRY: "m2_industry",
    **dict.fromkeys((Use.SCHOOL, Use.EDUCATION, Use.CHILDCARE), "m2_education"),
    Use.MEETING: "m2_meeting",
    Use.CARE: "m2_care",
    Use.LODGING: "m2_lodging",
    Use.CELLS: "m2_cells",
    Use.SPORT: "m2_sport",
}
_PRESENCE_FIGURES: dict[str, str] = {Use.CARE: "care_night", Use.LODGING: "lodging_day"}
_BY_DAY_ONLY = (Use.OFFICE, Use.SHOP, Use.INDUSTRY, Use.SCHOOL, Use.EDUCATION, Use.CHILDCARE)
VERY_VULNERABLE = (Use.SCHOOL, Use.CHILDCARE, Use.CARE, Use.CELLS)
_AT_HOME = ("dwelling_day", "dwelling_night")


@dataclass(slots=True)
class NewObject:
    """This is a population object as a file or a register gives it, in RD."""

    geometry: BaseGeometry  # It is a point, or one or more polygons.
    use: str = Use.UNKNOWN
    name: str = ""
    register_id: str = ""  # Only an id that is unique in the country counts, as of the BAG or a CBS square.
    dwellings: float | None = None
    residents: float | None = None
    floor_area: float | None = None
    pupils: float | None = None
    density: float | None = None
    given: tuple[float, float] | None = None  # Persons by day and at night go before the amounts.
    vulnerability: str = ""
    self_reliant: bool | None = None

    def persons(self, figures: Figures = DEFAULT_FIGURES) -> tuple[float, float] | None:
        """Give the persons by day and at night, or None where they cannot be known."""
        amounts = {name: getattr(self, name) for name in AMOUNTS}
        return self.given or count(self.use, amounts, self.geometry.area, figures)


def is_small_dwelling(use: str, amounts: Mapping[str, float | None]) -> bool:
    """Only a single dwelling can be small: the floor area given for several may be that of one, or of a storey."""
    floor_area = amounts.get("floor_area") or 0
    return use == Use.DWELLING and amounts.get("dwellings") == 1 and 0 < floor_area < SMALL_DWELLING_M2


def _household(figures: Figures, is_small: bool) -> str:
    return "small_dwelling_persons" if is_small and "small_dwelling_persons" in figures else "dwelling_persons"


def rate(use: str, amount: str, figures: Figures, is_small: bool = False) -> tuple[float, float] | None:
    """Give the persons by day and at night for one unit of the amount, or None where there is no key figure."""
    at_home = figures["dwelling_day"] / 100, figures["dwelling_night"] / 100
    present = at_home if use == Use.DWELLING else (1.0, 0.0 if use in _BY_DAY_ONLY else 1.0)
    match amount:
        case "dwellings":
            persons = figures[_household(figures, is_small)]
            return at_home[0] * persons, at_home[1] * persons
        case "residents":
            return at_home
        case "pupils":
            return figures["pupil_persons"], 0.0
        case "density":
            return present
    if _FLOOR_FIGURES.get(use) not in figures:
        return None
    match use:
        case Use.CARE:
            present = 1.0, figures["care_night"] / 100
        case Use.LODGING:
            present = figures["lodging_day"] / 100, 1.0
        case Use.SPORT:
            present = 1.0, 0.0
    return present[0] / figures[_FLOOR_FIGURES[use]], present[1] / figures[_FLOOR_FIGURES[use]]


def figures_behind(use: str, amount: str, figures: Figures, is_small: bool = False) -> tuple[str, ...]:
    """Give the keys of the figures that `rate` uses."""
    of_floor = _FLOOR_FIGURES.get(use, ""), _PRESENCE_FIGURES.get(use, "")
    return {
        "dwellings": (_household(figures, is_small), *_AT_HOME),
        "residents": _AT_HOME,
        "pupils": ("pupil_persons",),
        "density": _AT_HOME if use == Use.DWELLING else (),
        "floor_area": tuple(key for key in of_floor if key in figures),
    }[amount]


def count(
    use: str, amounts: Mapping[str, float | None], area_m2: float, figures: Figures
) -> tuple[float, float] | None:
    """The amounts add up, as for dwellings above a shop. A dwelling's own floor area counts nobody."""
    day = night = 0.0
    known, is_small = False, is_small_dwelling(use, amounts)
    for name, amount in amounts.items():
        if amount is not None and (per_unit := rate(use, name, figures, is_small)):
            units = amount * area_m2 / M2_PER_HA if name == "density" else amount
            day, night, known = day + units * per_unit[0], night + units * per_unit[1], True
    return (day, night) if known else None


def vulnerability_of(use: str, floor_area: float | None, has_dwellings: bool) -> Vulnerability:
    """Where the use leaves it open, the stricter class holds."""
    if use in VERY_VULNERABLE:
        return Vulnerability.VERY
    is_small = use in (Use.OFFICE, Use.SHOP) and floor_area is not None and floor_area <= LARGE_M2
    if not has_dwellings and (is_small or use in (Use.INDUSTRY, Use.SPORT, Use.OTHER)):
        return Vulnerability.LIMITED
    return Vulnerability.VULNERABLE


def is_self_reliant(use: str) -> bool:
    """This follows the list in bijlage 1 of the Mal Groepsrisico."""
    return use not in (*VERY_VULNERABLE, Use.MEETING)
