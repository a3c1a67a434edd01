"""Which sections of the basisnet count for a plan, and what a source takes from them."""

from collections.abc import Iterable, Sequence
from copy import deepcopy
from functools import lru_cache
from typing import Any

import numpy as np
from shapely.geometry.base import BaseGeometry

from calculations.checks import InputError
from calculations.source_models import routes
from calculations.source_models.inputs import Rail, Road
from calculations.source_models.reading import read_model
from projects.sources.basisnet.tables import Section, sections, table

NEAR_M = 500  # The kilometre that counts reaches this far each way.


@lru_cache(maxsize=1000)
def _weight(model: Rail | Road) -> float:
    """Sum each accident's frequency times the area in which it kills people indoors."""
    total = 0.0
    for event in routes.rail_events(model) if isinstance(model, Rail) else routes.road_events(model):
        radii, shares = np.array(event.indoor).T
        area = np.pi * float(np.diff(radii**2) @ (shares[1:] + shares[:-1]) / 2 + radii[0] ** 2 * shares[0])
        total += event.frequency * area * (event.sector_deg or 360) / 360
    return total


def heaviest(chosen: Sequence[Section]) -> Section:
    """Of equal ones the widest counts, whose accidents come nearest. One with unknown traffic may be the heaviest."""

    def rank(section: Section) -> tuple[float, float]:
        try:
            return _weight(read_model(section.model)), section.width_m or 0
        except InputError:
            return np.inf, 0

    return chosen[0] if len(chosen) == 1 else max(chosen, key=rank)


def details_for(source_type: str, codes: Iterable[str]) -> dict[str, Any]:
    """Return the `Source.details` of these sections. Raise an InputError for an unknown code."""
    if not (chosen := sections(source_type, codes)):
        return {}
    model = deepcopy(heaviest(chosen).model)
    return {"basisnet": [section.code for section in chosen], **({"model": model} if model else {})}


def line_codes(source_type: str, name: str, near: BaseGeometry | None = None) -> list[str]:
    """Return the segments of a line that lie near a shape, or all of them if none does."""
    line = [section for section in table(source_type).values() if section.name == name]
    nearby = [section for section in line if near is not None and section.is_near(near, NEAR_M)]
    return [section.code for section in nearby or line]


def lines_near(source_type: str, shape: BaseGeometry | None) -> list[str]:
    """Return the names of the lines that may run near a shape, the nearest first."""
    if shape is None:
        return []
    nearby = [section for section in table(source_type).values() if section.is_near(shape, NEAR_M)]
    return list(dict.fromkeys(section.name for section in sorted(nearby, key=lambda near: shape.distance(near.chord))))
