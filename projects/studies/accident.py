"""What one accident at the worst place would do, as plain data that a result or a signature can store."""

import numpy as np
import shapely
from pydantic import BaseModel, ConfigDict
from shapely.geometry.base import BaseGeometry

from calculations.geometry import QUAD_SEGS


class Ring(BaseModel):
    model_config = ConfigDict(frozen=True, defer_build=True)

    kind: str  # Within it "all" die, or "some". A "plain" ring is a round distance that says nothing of the effect.
    radius_m: float
    persons: float = 0  # They include those of the rings inside it.


class Accident(BaseModel):
    model_config = ConfigDict(frozen=True, defer_build=True)

    scenario: str = ""  # An event that was entered has none.
    name: str = ""
    event: int = 0  # This is its place among the events of a calculation on the map.
    rings: list[Ring]  # The smallest comes first.
    deaths: float | None = None  # It is None while the people are not counted.
    period: str = ""  # It is "day", "night", or a name that the planner gave.
    place: list[float] = []  # These are x and y, if it lies on the map.
    sector: list[float] = []  # These are its bearing and its width, in degrees.


def sector_of(place: BaseGeometry, radius_m: float, bearing: float = 0, width: float = 360) -> BaseGeometry:
    """The angles are in degrees, and the bearing runs clockwise from north."""
    if width >= 360:
        return place.buffer(radius_m, QUAD_SEGS)
    centre, angles = shapely.get_coordinates(place), np.radians(bearing + width * np.linspace(-0.5, 0.5, 65))
    return shapely.Polygon(np.vstack([centre, centre + radius_m * np.column_stack([np.sin(angles), np.cos(angles)])]))
