from collections.abc import Callable
from dataclasses import dataclass

from shapely.geometry.base import BaseGeometry

from projects.surroundings.kinds import AreaKind


@dataclass
class RegisteredSource:
    register_id: str
    name: str
    type: str
    description: str
    geometry: BaseGeometry | None
    areas: list[tuple[AreaKind, BaseGeometry]]


def sources_near(x: float, y: float, radius: float, progress: Callable[[float], None]) -> list[RegisteredSource]:
    raise NotImplementedError
