"""Rough checks that point at a wrong column or unit in a population.

The bounds are grisk's own. They are no key figures, and they change no count: a real stadium or tower may pass them.
"""

from collections.abc import Iterator, Sequence
from operator import attrgetter

import numpy as np
import shapely
from django.utils.translation import gettext as _
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from projects.common import formats
from projects.common.files.dialogue import listed
from projects.surroundings import uses
from projects.surroundings.uses import AMOUNTS, DEFAULT_FIGURES, M2_PER_HA, NewObject, Use

MOST_PER_OBJECT = 10_000
MOST_PER_M2 = 5  # This holds for the ground and for the floor area.
MOST_PER_HA = 1000  # This holds for a density that is given, and for areas of at least a hectare.
MOST_PER_DWELLING = 10
MOST_IN_ALL = 1_000_000

Floats = NDArray[np.float64]


def persons_of(objects: Sequence[NewObject], figures: uses.Figures = DEFAULT_FIGURES) -> Floats:
    """Give the persons by day and at night as (objects, 2), with NaN where they are unknown."""
    counted: dict[tuple[object, ...], tuple[float, float]] = {}  # Most objects share their amounts.
    rows, basis = [], attrgetter("use", "given", *AMOUNTS)
    for item in objects:
        key = basis(item), item.density and item.geometry.area
        rows.append(counted.get(key) or counted.setdefault(key, item.persons(figures) or (np.nan, np.nan)))
    return np.array(rows, dtype=float).reshape(-1, 2)


def _of_objects(objects: Sequence[NewObject], persons: Floats) -> Iterator[tuple[str, int, NDArray[np.bool_]]]:
    most, ground = persons.max(axis=1), shapely.area([item.geometry for item in objects])
    floor, density, dwellings = (
        np.array([np.nan if value is None else value for value in map(attrgetter(name), objects)], dtype=float)
        for name in ("floor_area", "density", "dwellings")
    )
    is_home = np.array([item.use for item in objects], dtype=object) == Use.DWELLING.value
    is_dense = (density > MOST_PER_HA) | ((ground >= M2_PER_HA) & (most > MOST_PER_HA * ground / M2_PER_HA))
    is_packed = ((ground > 0) & (most > MOST_PER_M2 * ground)) | ((floor > 0) & (most > MOST_PER_M2 * floor))
    is_crowded = is_home & (dwellings > 0) & (most > MOST_PER_DWELLING * dwellings)
    yield _("More than %(bound)s persons in one object: %(objects)s."), MOST_PER_OBJECT, most > MOST_PER_OBJECT
    yield _("More than %(bound)s persons per hectare: %(objects)s."), MOST_PER_HA, is_dense
    yield _("More than %(bound)s persons per m²: %(objects)s."), MOST_PER_M2, is_packed & ~is_dense
    yield _("More than %(bound)s persons per dwelling: %(objects)s."), MOST_PER_DWELLING, is_crowded
    is_left = is_home & (persons[:, 0] > 0) & (persons[:, 1] == 0)
    yield _("Dwellings with people by day, but nobody at night: %(objects)s."), 0, is_left


def _named(objects: Sequence[NewObject], chosen: NDArray[np.bool_]) -> str:
    indices = np.flatnonzero(chosen).tolist()
    names = [objects[index].name or _("object %(number)s") % {"number": index + 1} for index in indices[:20]]
    return f"{formats.fixed(len(indices))} ({listed(names)})"


def outline(shapes: Sequence[BaseGeometry]) -> BaseGeometry:
    """Give the hull of the shapes. One line through all their corners is much quicker than a collection."""
    corners = shapely.get_coordinates(shapes)
    return shapely.LineString(np.vstack([corners, corners[:1]])).convex_hull


def doubts(objects: Sequence[NewObject], persons: Floats) -> list[str]:
    """Give a sentence for each bound that is passed. `persons` is what `persons_of` gives."""
    if np.isnan(persons).all():
        return []
    found = [
        text % {"bound": formats.fixed(bound), "objects": _named(objects, chosen)}
        for text, bound, chosen in _of_objects(objects, persons)
        if chosen.any()
    ]
    total = float(np.nansum(persons, axis=0).max())
    if not total:
        found.append(_("The file counts nobody at all, by day or at night."))
    if total > MOST_IN_ALL:
        found.append(_("The file counts more than %(bound)s persons in all.") % {"bound": formats.fixed(MOST_IN_ALL)})
    if not found and len(objects) > 1 and total > MOST_PER_OBJECT:
        hectares = outline([item.geometry for item in objects]).area / M2_PER_HA
        if total > MOST_PER_HA * hectares:
            text = _("The area that the file spans has more than %(bound)s persons per hectare.")
            found.append(text % {"bound": formats.fixed(MOST_PER_HA)})
    return found
