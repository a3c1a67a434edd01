"""A zone is an area around a source, with the words that say where it comes from."""

from dataclasses import dataclass
from functools import lru_cache

import shapely
from shapely.geometry.base import BaseGeometry

from calculations.geometry import QUAD_SEGS
from projects.common.references import Reference
from projects.law.zones import AreaKind


@dataclass(frozen=True)
class Zone:
    geometry: BaseGeometry  # It is empty where the source is known to have no such zone.
    how: str
    reference: Reference | None = None
    is_estimate: bool = False


def with_source(how: str, reference: Reference) -> str:
    """Add where a confirmed value comes from. The unconfirmed ones are listed once, apart from the zones."""
    return f"{how} ({reference.source})" if reference.confirmed else how


Zones = dict[AreaKind, Zone]


@lru_cache(maxsize=64)
def around(wkb: bytes, distance: float) -> BaseGeometry:
    return shapely.from_wkb(wkb).buffer(distance, QUAD_SEGS)
