"""Limits on size, and files that point at other files or at addresses."""

import sqlite3
import threading
from contextlib import closing
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from shapely import box

from projects.common.files import gdal, limits
from projects.surroundings.readers.geometry import read_geometry
from tests.files import geojson, gml, gpkg, items, read, written, xlsx, zipped

FEATURES = [(box(155_000, 463_000, 155_010 + step, 463_010), {"naam": f"Vak {step}"}) for step in range(3)]
TEXT = "naam;wkt\n" + "\n".join(f"{values['naam']};{shape}" for shape, values in FEATURES)


@pytest.fixture
def address():
    """A server of our own, which nothing may call."""
    calls = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            calls.append(self.path)
            self.send_error(404)

        do_HEAD = do_GET

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()
    assert calls == []


@pytest.fixture
def private(tmp_path):
    path = tmp_path / "private.csv"
    path.write_text("naam,WKT\ngeheim,POINT (155000 463000)\n")
    return path


def changed(content, script):
    with closing(sqlite3.connect(":memory:")) as database:
        database.deserialize(content)
        database.executescript(script)
        return database.serialize()


def test_gdal_has_only_two_drivers():
    assert set(gdal.library().list_drivers()) == {"GPKG", "ESRI Shapefile"}


def test_a_file_that_describes_another_is_refused(private, address):
    for source in (private, f"/vsicurl/{address}/a.csv"):
        layer = f'<OGRVRTLayer name="private"><SrcDataSource>{source}</SrcDataSource></OGRVRTLayer>'
        vrt = f'<OGRVRTDataSource xmlns:gml="http://www.opengis.net/gml">{layer}</OGRVRTDataSource>'
        pipeline = f'{{"type": "gdal_streamed_alg", "command_line": "gdal vector pipeline ! read {source}"}}'
        as_shapefile = zipped(dict.fromkeys(("a.shp", "a.shx", "a.dbf"), vrt))
        for content in (vrt, pipeline, zipped({"a.gml": vrt}), as_shapefile, str(source)):
            reading = read(read_geometry, content)
            assert reading.problem and "geheim" not in repr(reading)


def test_links_in_gml_and_geojson_are_not_followed(private, address):
    schema = f"{address}/wfs?SERVICE=WFS&amp;VERSION=1.1.0&amp;REQUEST=DescribeFeatureType&amp;TYPENAME=ogr:laag"
    text = gml(FEATURES).decode()
    linked = text.replace("kaart.xsd", schema).replace("urn:ogc:def:crs:EPSG::28992", f"{address}/crs")
    linked = linked.replace("<ogr:naam>", f'<ogr:zie xlink:href="{address}/a.gml#b"/><ogr:naam>')
    linked = linked.replace(" xmlns:gml", ' xmlns:xlink="http://www.w3.org/1999/xlink" xmlns:gml')
    assert schema in linked and len(items(read_geometry, linked)) == 3
    assert gdal.library().vsi_listtree("/vsimem/") == []
    entity = text.replace("?>", f'?><!DOCTYPE a [<!ENTITY b SYSTEM "{private.as_uri()}">]>').replace("Vak 0", "&b;")
    for content in (entity, entity.encode("utf-16")):
        assert "DOCTYPE" in read(read_geometry, content).problem
    crs = {"type": "link", "properties": {"href": f"{address}/crs", "type": "proj4"}}
    assert len(items(read_geometry, geojson(FEATURES, crs=crs))) == 3


def test_views_and_triggers_of_a_geopackage_never_run():
    endless = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i FROM n) SELECT max(i) FROM n"
    content = gpkg(FEATURES)
    view = changed(content, f"DROP TABLE laag; CREATE VIEW laag AS {endless}")
    assert read(read_geometry, view).problem.startswith("Layers that are views")
    catalogue = changed(content, f"DROP TABLE gpkg_contents; CREATE VIEW gpkg_contents AS {endless}")
    assert "damaged" in read(read_geometry, catalogue).problem
    trigger = changed(content, f"CREATE TRIGGER t BEFORE DELETE ON gpkg_spatial_ref_sys BEGIN {endless}; END")
    assert len(items(read_geometry, trigger)) == 3


def test_a_geopackage_that_was_left_open():
    content = gpkg(FEATURES)
    assert len(items(read_geometry, content[:18] + b"\2\2" + content[20:])) == 3


def test_archives():
    assert len(items(read_geometry, zipped({"../../a.csv": TEXT, "__MACOSX/._a.csv": "", "lees.txt": "x"}))) == 3
    two = zipped({"a.csv": TEXT, "b.gpkg": gpkg(FEATURES[:1])})
    assert "several layers" in read(read_geometry, two).problem
    assert len(items(read_geometry, two, {"file": "b.gpkg"})) == 1
    parts = written("a.shp", {"a": FEATURES})
    assert "one zip file" in read(read_geometry, parts["a.shp"]).problem
    assert "lacks its .shx" in read(read_geometry, zipped({"a.shp": parts["a.shp"]})).problem
    assert "no table" in read(read_geometry, zipped({"a.csv": two})).problem


def test_limits_on_size(monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 2_000_000)
    assert read(read_geometry, zipped({"a.csv": bytes(2_000_001)})).problem.startswith("Unpacked")
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 1_000_000)
    assert "larger than 1 MB" in read(read_geometry, bytes(1_000_001)).problem


def test_a_small_workbook_with_a_vast_sheet():
    content = xlsx({"Blad": {0: ["x"], 1_048_575: [None] * 16_000 + [1]}})
    assert "too large" in read(read_geometry, content).problem


@pytest.mark.parametrize(
    "content", [b"%PDF-1.7", b"\x89PNG\r\n\x1a\n\0\0", b"\xd0\xcf\x11\xe0", b"{}", b'{"a":' * 9999]
)
def test_other_files_are_refused(content):
    assert read(read_geometry, content).problem
