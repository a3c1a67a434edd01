"""This converts between the Dutch grid (RD, EPSG:28992), in which all sums are done, and longitude and latitude."""

from functools import lru_cache
from typing import TYPE_CHECKING, Any, TypeVar, cast

import numpy as np
import shapely
from numpy.typing import NDArray

if TYPE_CHECKING:
    from pyproj import CRS, Transformer

Geometries = TypeVar("Geometries")  # This is one shapely geometry, or an array of them.

RD, LON_LAT = "EPSG:28992", "EPSG:4326"
RD_BOUNDS = (-7_000.0, 289_000.0, 300_000.0, 629_000.0)  # The grid is defined here.
LON_LAT_BOUNDS = (2.0, 50.0, 8.0, 54.0)  # These are a little wider.


@lru_cache(maxsize=16)
def _transformer(source: str, target: str) -> "Transformer":
    from pyproj import Transformer, network

    network.set_network_enabled(False)  # Otherwise PROJ may download correction grids.
    return Transformer.from_crs(source, target, always_xy=True)


def _transformed(geometries: Geometries, source: str, target: str) -> Geometries:
    def move(xy: NDArray[np.float64]) -> NDArray[np.float64]:
        return np.array(_transformer(source, target).transform(*xy.T.tolist() if len(xy) == 1 else xy.T)).T

    return cast(Geometries, shapely.transform(cast(Any, geometries), move))


@lru_cache(maxsize=16)
def _steps(source: "CRS") -> list["Transformer"]:
    """Between two national datums PROJ may skip the shift, which is over 100 m for Belgium. Each has one to WGS 84."""
    from pyproj import Transformer, exceptions

    last = _transformer(LON_LAT, RD)
    if source.datum and source.datum.name == "Amersfoort":
        return [Transformer.from_crs(source, RD, always_xy=True)]
    try:
        return [Transformer.from_crs(source, LON_LAT, always_xy=True, allow_ballpark=False), last]
    except exceptions.ProjError:
        return []


def has_way(source: "CRS") -> bool:
    return bool(_steps(source))


def lie_beyond(xy: NDArray[np.float64], source: "CRS") -> bool:
    """Tell whether all these points in RD lie outside the area for which the other system is defined."""
    area = source.area_of_use
    return bool(area and not lie_within(from_rd(shapely.points(xy)), area.bounds).any())


def points_to_rd(xy: NDArray[np.float64], source: "CRS", is_shifted: bool = True) -> NDArray[np.float64]:
    """A point that cannot be converted becomes infinite. Unless `is_shifted`, PROJ chooses whether to shift."""
    x, y = xy.T.tolist() if len(xy) == 1 else xy.T
    for step in _steps(source) if is_shifted else [_transformer(source.srs, RD)]:
        x, y = step.transform(x, y)
    moved = np.array([x, y]).T
    return np.where(np.isnan(moved), np.inf, moved)


def to_rd(geometries: Geometries) -> Geometries:
    return _transformed(geometries, LON_LAT, RD)


def from_rd(geometries: Geometries) -> Geometries:
    return _transformed(geometries, RD, LON_LAT)


def lie_within(geometries: Any, bounds: tuple[float, float, float, float]) -> NDArray[np.bool_]:
    """Tell for each geometry whether all of it lies within the bounds. An empty one does not."""
    boxes = shapely.bounds(geometries)
    return np.asarray(((boxes[..., :2] >= bounds[:2]) & (boxes[..., 2:] <= bounds[2:])).all(axis=-1))


def in_rd(geometries: Geometries) -> Geometries:
    """Take RD or lon/lat, whose ranges do not overlap. Raise ValueError for what is empty or outside the grid."""
    result = np.array(geometries, dtype=object, ndmin=1)
    in_degrees = lie_within(result, LON_LAT_BOUNDS)
    if in_degrees.any():
        result[in_degrees] = to_rd(result[in_degrees])
    if not lie_within(result, RD_BOUNDS).all():
        raise ValueError("outside the Dutch grid")
    return cast(Geometries, result[0] if isinstance(geometries, shapely.Geometry) else result)
