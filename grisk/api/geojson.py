from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema_field
from shapely.geometry import mapping
from shapely.geometry.base import BaseGeometry

from grisk.api.fields import StrictField, refuse
from projects.common.files import crs
from projects.room.gis_files import polygons

_DEPTHS = {"Point": 0, "LineString": 1, "MultiLineString": 2, "Polygon": 2, "MultiPolygon": 3}
# GeoJSON means longitude and latitude, unless a collection says otherwise in this way, which GDAL and QGIS follow.
RD = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::28992"}}
_SCHEMA = {
    "type": "object",
    "properties": {"type": {"type": "string", "enum": list(_DEPTHS)}, "coordinates": {"type": "array", "items": {}}},
    "required": ["type", "coordinates"],
    "example": {"type": "Point", "coordinates": [155000, 463000]},
}


def _as_wkt(coordinates: Any, depth: int) -> str:
    if not isinstance(coordinates, list) or not coordinates:
        raise ValueError
    if depth:
        return "(" + ", ".join(_as_wkt(part, depth - 1) for part in coordinates) + ")"
    if len(coordinates) not in (2, 3) or any(type(value) is not float for value in coordinates):
        raise ValueError
    return f"{coordinates[0]!r} {coordinates[1]!r}"


@extend_schema_field(_SCHEMA)
class Geometry(StrictField):
    """The form gets unrounded WKT, and checks the shape. shapely's reader of GeoJSON would take text for numbers."""

    def to_internal_value(self, data: Any) -> str:
        try:
            text = _as_wkt(data["coordinates"], _DEPTHS[data["type"]])
        except (KeyError, TypeError, ValueError):
            refuse(_("Give a GeoJSON geometry: %(types)s.") % {"types": ", ".join(_DEPTHS)})
        declared = crs.in_json(data)
        if crs.recognise(declared) not in (None, crs.UNDECLARED, crs.RD, crs.LON_LAT):
            message = _("Give the coordinates in RD or as longitude and latitude, not in “%(name)s”.")
            refuse(message % {"name": crs.given_name(declared)})
        return f"Point ({text})" if data["type"] == "Point" else f"{data['type']} {text}"

    def to_representation(self, value: BaseGeometry) -> Any:
        return mapping(value)


class Outline(Geometry):
    """An area that grisk has worked out. It is a MultiPolygon, or null where it is empty."""

    def __init__(self, **options: Any) -> None:
        super().__init__(read_only=True, allow_null=True, **options)

    def to_representation(self, value: BaseGeometry) -> Any:
        return mapping(polygons(value)) if value.area else None
