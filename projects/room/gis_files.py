"""The files for a GIS: a GeoPackage in RD, or GeoJSON in lon/lat."""

import json
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from django.http import HttpResponse
from shapely.geometry.base import BaseGeometry

from projects.common.downloads import download
from projects.common.files import gdal
from projects.common.geo import from_rd

Features = dict[str, list[tuple[BaseGeometry | None, dict[str, Any]]]]  # Each layer holds shapes with their fields.

MEDIA_TYPES = {"gpkg": "application/geopackage+sqlite3", "geojson": "application/geo+json"}
_VERSION = {"VERSION": "1.3"}  # GDAL's own choice is 1.4, about which older readers warn.
_OF_A_RUN = dict.fromkeys(("source", "situation", "caveats"), str)
_OF_A_SHARE = _OF_A_RUN | {"name": str, "day": float, "night": float, "share": float}
_OF_THE_ROOM = dict.fromkeys(("caveats", "situation", "pattern", "against"), str)
# Each layer has one type of geometry and fixed fields, also while it is empty.
_LAYERS: dict[str, tuple[str, dict[str, Any]]] = {
    "pr_contours": ("MultiPolygon", _OF_A_RUN | {"pr": float}),
    "worst_kilometre": ("LineString", _OF_A_RUN | {"max_ratio": float}),
    "shares": ("Point", _OF_A_SHARE),
    "share_outlines": ("MultiPolygon", _OF_A_SHARE),
    "room": ("MultiPolygon", _OF_THE_ROOM | {"persons_from": float, "persons_to": float}),
    "left_out": ("Point", _OF_A_RUN),
    "brandvoorschriftengebied": ("MultiPolygon", {"extent": str, "sources": str}),
    "explosievoorschriftengebied": ("MultiPolygon", {"extent": str, "sources": str}),
}


def polygons(shape: BaseGeometry) -> shapely.MultiPolygon:
    """An overlay can leave loose lines and points beside its areas."""
    return shapely.MultiPolygon([part for part in shapely.get_parts(shapely.get_parts(shape)) if part.area])


def _as_type(shape: BaseGeometry | None, geometry_type: str) -> BaseGeometry | None:
    if shape is None or shape.geom_type == geometry_type:
        return shape
    return shape.point_on_surface() if geometry_type == "Point" else polygons(shape)


def geojson(layers: Features) -> bytes:
    features = [
        {
            "type": "Feature",
            "properties": {"layer": name, **fields},
            "geometry": None if shape is None else shapely.orient_polygons(from_rd(shape)).__geo_interface__,
        }
        for name, pairs in layers.items()
        for shape, fields in pairs
    ]
    return json.dumps({"type": "FeatureCollection", "features": features}).encode()


def geopackage(layers: Features) -> bytes:
    if "shares" in layers:  # Every object can be a point, so that layer stays whole.
        layers = layers | {"share_outlines": [(shape, row) for shape, row in layers["shares"] if shape and shape.area]}
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "maps.gpkg")
        for name in sorted(layers, key=lambda name: not layers[name]):  # Some readers open only the first layer.
            geometry_type, fields = _LAYERS[name]
            shapes = np.array([_as_type(shape, geometry_type) for shape, _row in layers[name]], object)
            columns = [
                np.array([row[key] for _shape, row in layers[name]], object if kind is str else kind)
                for key, kind in fields.items()
            ]
            details = {"layer": name, "driver": "GPKG", "geometry_type": geometry_type, "crs": "EPSG:28992"}
            write = gdal.library().raw.write
            write(path, shapely.to_wkb(shapes), columns, list(fields), dataset_options=_VERSION, **details)
        return path.read_bytes()


def gis_download(layers: Features, extension: str, *words: str) -> HttpResponse:
    content = geopackage(layers) if extension == "gpkg" else geojson(layers)
    return download(content, MEDIA_TYPES[extension], extension, *words)
