"""Small fictional files, in each format that the readers take."""

import io
import json
import tempfile
import zipfile
from pathlib import Path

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
    return written("kaart.gml", {"laag": features}, crs)["kaart.gml"]


MAP_FORMATS = {"geojson": lambda features, crs="": geojson(features), "gpkg": gpkg, "shapefile": shapefile, "gml": gml}
