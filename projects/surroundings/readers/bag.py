"""The fields of the BAG mean the same in an extract and in its web service."""

import re
from functools import lru_cache

from shapely.geometry.base import BaseGeometry

from projects.surroundings.readers.statuses import is_gone
from projects.surroundings.uses import (
    DEFAULT_FIGURES,
    VERY_VULNERABLE,
    NewObject,
    Use,
    Vulnerability,
    is_self_reliant,
    rate,
)

# A use is known by the start of its gebruiksdoel.
_USES = {
    "woonfunctie": Use.DWELLING,
    "gezondheidszorg": Use.CARE,
    "celfunctie": Use.CELLS,
    "onderwijs": Use.SCHOOL,
    "bijeenkomst": Use.MEETING,
    "logies": Use.LODGING,
    "kantoor": Use.OFFICE,
    "winkel": Use.SHOP,
    "industrie": Use.INDUSTRY,
    "sport": Use.SPORT,
    "overige": Use.OTHER,
}
# Municipalities fill in these where they have not measured.
_PLACEHOLDERS = (9_999, 99_999, 888_888)
_SMALLEST_M2, _LARGEST_M2 = 1, 999_990


def is_standing(status: str, building_status: str) -> bool:
    """What is withdrawn, demolished or never built does not stand. Of an object's buildings, one is enough."""
    return not is_gone(status) and not is_gone(building_status)


def real_area(floor_area: float | None) -> float | None:
    if floor_area is None or floor_area in _PLACEHOLDERS or not _SMALLEST_M2 < floor_area < _LARGEST_M2:
        return None
    return floor_area


@lru_cache(maxsize=1000)
def _uses_in(text: str) -> frozenset[Use]:
    return frozenset(use for word, use in _USES.items() if re.search(rf"\b{word}", text, re.IGNORECASE))


@lru_cache(maxsize=1000)
def main_use(uses: frozenset[Use]) -> Use:
    """Give the use besides dwelling that puts most persons on a floor; of two alike, the more vulnerable."""

    def weight(use: Use) -> tuple[float, bool, int]:
        persons = sum(rate(use, "floor_area", DEFAULT_FIGURES) or ())
        return persons, not is_self_reliant(use), -list(Use).index(use)

    return max(uses - {Use.DWELLING}, key=weight, default=Use.DWELLING if uses else Use.UNKNOWN)


def with_uses(geometry: BaseGeometry, uses: frozenset[Use], name: str, register_id: str) -> NewObject:
    """A very vulnerable use sets the object's class, also where another use is busier."""
    item = NewObject(geometry, main_use(uses), name, register_id)
    if item.use not in VERY_VULNERABLE and not uses.isdisjoint(VERY_VULNERABLE):
        item.vulnerability, item.self_reliant = Vulnerability.VERY, False
    return item


def new_object(register_id: str, name: str, uses: str, floor_area: float | None, geometry: BaseGeometry) -> NewObject:
    """The BAG does not divide the floor of a mixed object, so all of it goes to the busiest use."""
    named = _uses_in(uses)
    item = with_uses(geometry, named, name, register_id)
    item.dwellings, item.floor_area = 1.0 if Use.DWELLING in named else None, real_area(floor_area)
    return item
