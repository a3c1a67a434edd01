from collections.abc import Callable

from shapely.geometry.base import BaseGeometry

from projects.surroundings.uses import Found


def buildings_in(area: BaseGeometry, progress: Callable[[float], None]) -> list[Found]:
    raise NotImplementedError
