"""Small fictional files, in each format that the readers take."""

import io
import json
import re
import tempfile
import zipfile
from pathlib import Path
from xml.sax.saxutils import escape

import numpy as np
import shapely
import xlsxwriter
from django.utils import translation

from projects.common.files import gdal
from projects.common.files.results import File, Options


def read(reader, content, answers=None, language="en", **options):
    content = content.encode() if isinstance(content, str) else content
    with translation.override(language):
        return reader(File("proef.csv", content), Options(answers or {}, **options))


def items(reader, content, answers=None, **options):
    reading = read(reader, content, answers, **options)
    assert not reading.problem, reading.problem
    return reading.items


def open_questions(reading):
    assert reading.problem and not reading.items
    return [choice.key for choice in reading.choices if not choice.value]


def zipped(members):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return packed.getvalue()


def xlsx(sheets, corner=(0, 0)):
    packed = io.BytesIO()
    with xlsxwriter.Workbook(packed, {"in_memory": True}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in rows.items() if isinstance(rows, dict) else enumerate(rows):
                sheet.write_row(corner[0] + number, corner[1], row)
    return packed.getvalue()


def ods(rows):
    def cell(value):
        if isinstance(value, str):
            return f'<table:table-cell office:value-type="string"><text:p>{value}</text:p></table:table-cell>'
        return f'<table:table-cell office:value-type="float" office:value="{value}"/>'

    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    spaces = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text"))
    content = (
        f"<office:document-content {spaces}><office:body><office:spreadsheet>"
        f'<table:table table:name="Blad1">{body}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": kind, "META-INF/manifest.xml": "<manifest/>", "content.xml": content})


def geojson(features, **members):
    listed = [
        {"type": "Feature", "properties": values, "geometry": shape and shapely.geometry.mapping(shape)}
        for shape, values in features
    ]
    return json.dumps({"type": "FeatureCollection", **members, "features": listed})


def written(name, layers, crs="EPSG:28992"):
    """The files that GDAL writes for {layer: [(geometry, values)]}, by name."""
    with tempfile.TemporaryDirectory() as folder:
        for layer, features in layers.items():
            fields = list(features[0][1])
            columns = [np.array([values[field] for _shape, values in features]) for field in fields]
            gdal.library().raw.write(
                str(Path(folder, name)),
                shapely.to_wkb([shape for shape, _values in features]),
                [column.astype(object) if column.dtype.kind == "U" else column for column in columns],
                fields,
                layer=layer,
                geometry_type=features[0][0].geom_type,
                crs=crs,
            )
        return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


def gpkg(features, crs="EPSG:28992", **layers):
    return written("kaart.gpkg", {"laag": features, **layers}, crs)["kaart.gpkg"]


def shapefile(features, crs="EPSG:28992"):
    return zipped({f"map/{name}": part for name, part in written("kaart.shp", {"kaart": features}, crs).items()})


def gml(features, crs="EPSG:28992"):
    """This is laid out as QGIS saves it."""
    members = []
    for number, (shape, values) in enumerate(features):
        if shape is not None and crs in ("EPSG:4326", "EPSG:4258"):
            shape = shapely.transform(shape, lambda xy: xy[:, ::-1])
        srs_name = f' srsName="urn:ogc:def:crs:{crs.replace(":", "::")}"' if crs else ""
        place = "" if shape is None else f"<ogr:geometryProperty>{gml_shape(shape, srs_name)}</ogr:geometryProperty>"
        names = {name: re.sub(r"[^\w.-]", "_", name) for name in values}
        filled = {names[name]: escape(str(value)) for name, value in values.items() if value is not None}
        fields = "".join(f"<ogr:{name}>{text}</ogr:{name}>" for name, text in filled.items())
        members.append(
            f'<ogr:featureMember><ogr:laag gml:id="laag.{number}">{place}{fields}</ogr:laag></ogr:featureMember>'
        )
    return (
        '<?xml version="1.0" encoding="utf-8" ?>\n<ogr:FeatureCollection xmlns:ogr="http://ogr.maptools.org/" '
        'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="http://ogr.maptools.org/ kaart.xsd" '
        f'xmlns:gml="http://www.opengis.net/gml/3.2">{"".join(members)}</ogr:FeatureCollection>'
    ).encode()


def gml_shape(shape, attributes=""):
    def positions(part):
        return " ".join(str(number) for vertex in part.coords for number in vertex)

    name = shape.geom_type
    if name == "Point":
        inside = f"<gml:pos>{positions(shape)}</gml:pos>"
    elif name in ("LineString", "LinearRing"):
        inside = f"<gml:posList>{positions(shape)}</gml:posList>"
    elif name == "Polygon":
        inside = f"<gml:exterior>{gml_shape(shape.exterior)}</gml:exterior>"
        inside += "".join(f"<gml:interior>{gml_shape(ring)}</gml:interior>" for ring in shape.interiors)
    else:
        name = "MultiGeometry"
        inside = "".join(f"<gml:geometryMember>{gml_shape(part)}</gml:geometryMember>" for part in shape.geoms)
    return f"<gml:{name}{attributes}>{inside}</gml:{name}>"


MAP_FORMATS = {"geojson": lambda features, crs="": geojson(features), "gpkg": gpkg, "shapefile": shapefile, "gml": gml}
