"""Shapes out of GeoJSON in RD. Polygons are made all at once, since a town has many."""

from itertools import chain
from typing import Any

import numpy as np
import shapely

from calculations.checks import InputError, inside
from calculations.geometry import Floats, Shapes
from calculations.methods.reading import list_of, number

MAX_COORDINATE = 1e7
MAX_FEATURES = 500_000
MAX_PERSONS = 1e6
_DEPTHS = {"Point": 0, "LineString": 1, "MultiPoint": 1, "Polygon": 2, "MultiPolygon": 3}
_NUMBERS = {int, float}


def position(value: Any) -> tuple[float, ...]:
    if not isinstance(value, list) or len(value) not in (2, 3):
        raise InputError("", "must be a position [x, y]")
    x, y = list_of(number)(value)[:2]
    if max(abs(x), abs(y)) > MAX_COORDINATE:
        raise InputError("", "must be in metres, in RD")
    return x, y


def shape(value: Any, types: tuple[str, ...]) -> Any:
    if not isinstance(value, dict) or value.get("type") not in types:
        raise InputError("", "must be a GeoJSON %(types)s", types=" or ".join(types))
    read: Any = position
    for _level in range(_DEPTHS[value["type"]]):
        read = list_of(read, 1_000_000)
    with inside("coordinates"):
        coordinates = read(value.get("coordinates"))
        try:
            geometry = shapely.geometry.shape({"type": value["type"], "coordinates": coordinates})
        except (ValueError, IndexError, shapely.errors.ShapelyError):
            geometry = None
        if geometry is None or geometry.is_empty:
            raise InputError("", "hold too few positions")
    return geometry


def refuse_degrees(shapes: Shapes) -> None:
    """Most GeoJSON is in longitude and latitude. Taken for metres, it would give a wrong answer and no error."""
    if len(shapes):
        west, south, east, north = shapely.total_bounds(shapes)
        if 3 < west <= east < 7.5 and 50.5 < south <= north < 54:
            raise InputError("", "seems to be in degrees; it must be in metres, in RD (EPSG:28992)")


def _read_feature(feature: Any, periods: int) -> tuple[Any, tuple[float, ...]]:
    if not isinstance(feature, dict) or not isinstance(feature.get("properties"), dict):
        raise InputError("", "must be a GeoJSON Feature with properties")
    with inside("properties.persons"):
        persons = list_of(number)(feature["properties"].get("persons"))
        if len(persons) != periods or not all(0 <= count <= MAX_PERSONS for count in persons):
            raise InputError("", "must hold a number from 0 to 1000000 for each period")
    with inside("geometry"):
        return shape(feature.get("geometry"), ("Point", "MultiPoint", "Polygon", "MultiPolygon")), persons


def _numbers(rows: list[Any], width: int) -> Floats:
    flat = list(chain.from_iterable(rows))
    if set(map(len, rows)) - {width} or set(map(type, flat)) - _NUMBERS:
        raise ValueError
    return np.array(flat, float).reshape(-1, width)


def _all_at_once(features: list[Any], periods: int) -> tuple[Shapes, Floats]:
    """Read the points and polygons, and leave other types None. Anything unusual raises some error."""
    persons = _numbers([feature["properties"]["persons"] for feature in features], periods)
    geometries = [feature["geometry"] for feature in features]
    types = np.array([geometry["type"] for geometry in geometries], dtype=object)
    polygons = [geometry["coordinates"] for geometry in geometries if geometry["type"] == "Polygon"]
    rings = list(chain.from_iterable(polygons))
    corners = _numbers(list(chain.from_iterable(rings)), 2)
    points = _numbers([geometry["coordinates"] for geometry in geometries if geometry["type"] == "Point"], 2)
    in_range = all((np.abs(positions) <= MAX_COORDINATE).all() for positions in (corners, points))
    are_whole = all(polygons) and all(len(ring) > 3 for ring in rings)
    if not (in_range and are_whole and ((persons >= 0) & (persons <= MAX_PERSONS)).all()):
        raise ValueError
    shapes = np.full(len(features), None, dtype=object)
    shapes[types == "Point"] = shapely.points(points)
    if polygons:
        offsets = tuple(np.cumsum([0, *map(len, parts)]) for parts in (rings, polygons))
        shapes[types == "Polygon"] = shapely.from_ragged_array(shapely.GeometryType.POLYGON, corners, offsets)
    return shapes, persons


def population(value: Any, periods: int) -> tuple[Shapes, Floats]:
    features = value.get("features") if isinstance(value, dict) else None
    if not isinstance(features, list) or len(features) > MAX_FEATURES:
        raise InputError("", "must be a GeoJSON FeatureCollection of at most %(limit)s features", limit=MAX_FEATURES)
    try:
        shapes, persons = _all_at_once(features, periods)
    except (TypeError, LookupError, ValueError, OverflowError, shapely.errors.ShapelyError):
        shapes, persons = np.full(len(features), None, dtype=object), np.zeros((len(features), periods))
    for index in np.flatnonzero(shapely.is_missing(shapes)):  # Reading one by one names the field that is wrong.
        with inside(f"features.{index}"):
            shapes[index], persons[index] = _read_feature(features[index], periods)
    refuse_degrees(shapes)
    for index in np.flatnonzero(~shapely.is_valid(shapes))[:1]:
        cause = shapely.is_valid_reason(shapes[index])
        raise InputError(f"features.{index}.geometry", "is not valid: %(cause)s", cause=cause)
    return shapes, persons
