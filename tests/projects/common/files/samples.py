"""The same three fictional blocks in every format: 3 rows, 15 vertices, and in a map 3 fields."""

import io
import json
from functools import cache

import ezdxf
from shapely import LineString, box

from projects.common import geo
from tests.files import geojson, gml, gpkg, ods, shapefile, xlsx, zipped

BLOCKS = [box(155_000 + 200 * step, 463_000, 155_100 + 200 * step, 463_100) for step in range(3)]
FEATURES = [(shape, {"naam": "Reeën", "woningen": 12, "opmerking": "fictief"}) for shape in BLOCKS]
ROWS = [["naam", "woningen", "wkt"], *(["Reeën", 12, shape.wkt] for shape in BLOCKS)]


def csv(rows):
    return "\n".join(";".join(map(str, row)) for row in rows).encode()


def kml_line(points, tag="LineString"):
    line = geo.from_rd(LineString(points))
    return f"<{tag}><coordinates>{' '.join(f'{x},{y}' for x, y in line.coords)}</coordinates></{tag}>"


def kml_of(body):
    return f'<kml xmlns="http://www.opengis.net/kml/2.2">\n<Document>{body}</Document></kml>'.encode()


def kml(features):
    def placemark(shape, values):
        data = "".join(f'<Data name="{name}"><value>{value}</value></Data>' for name, value in values.items())
        ring = kml_line(shape.exterior.coords, "LinearRing")
        area = f"<Polygon><outerBoundaryIs>{ring}</outerBoundaryIs></Polygon>"
        return f"<Placemark><ExtendedData>{data}</ExtendedData>{area}</Placemark>"

    return kml_of("\n".join(placemark(*feature) for feature in features))


def esri_json(features):
    listed = [
        {"attributes": values, "geometry": {"rings": [list(shape.exterior.coords)[::-1]]}} for shape, values in features
    ]
    return json.dumps({"spatialReference": {"wkid": 28992}, "features": listed}, indent=1, ensure_ascii=False).encode()


def dxf(shapes=(), layers=("0", "0", "0"), hatch=(), form="asc"):
    drawing = ezdxf.new()
    for shape, layer in zip(shapes, layers, strict=False):
        drawing.modelspace().add_lwpolyline(shape.exterior.coords, dxfattribs={"layer": layer})
    if hatch:
        paths = drawing.modelspace().add_hatch().paths
        for shape in hatch:
            paths.add_polyline_path(shape.exterior.coords)
    stream = io.StringIO() if form == "asc" else io.BytesIO()
    drawing.write(stream, form)
    return stream.getvalue().encode() if form == "asc" else stream.getvalue()


TABLES = {"csv": csv, "xlsx": lambda rows: xlsx({"Blad": rows}), "ods": ods}
MAPS = {
    "geojson": lambda features: geojson(features).encode(),
    "esri": esri_json,
    "gpkg": gpkg,
    "shapefile": shapefile,
    "gml": gml,
    "kml": kml,
    "kmz": lambda features: zipped({"doc.kml": kml(features)}),
}
DRAWINGS = {"dxf": "asc", "binary dxf": "bin"}
FORMATS = [*TABLES, *MAPS, *DRAWINGS]


@cache
def sample(kind):
    if kind in DRAWINGS:
        return dxf(BLOCKS, form=DRAWINGS[kind])
    return TABLES[kind](ROWS) if kind in TABLES else MAPS[kind](FEATURES)
