"""A GeoPackage is read here as the SQLite file that it is."""

import sqlite3
from contextlib import closing

import shapely
from shapely import LineString, Point, box

from projects.common.files import gdal
from projects.reports.designations import as_layers
from projects.room.gis_files import geopackage

RUN = {"source": "Bron", "situation": "Plan", "caveats": ""}
SHARE = RUN | {"name": "12", "day": 1, "night": 2, "share": 0.5}


def test_a_geopackage_has_version_1_3_and_typed_layers_also_where_they_are_empty(tmp_path):
    with_a_loose_line = shapely.GeometryCollection([box(0, 0, 2, 2), LineString([(5, 5), (6, 6)])])
    layers = {
        "room": [],
        "pr_contours": [(with_a_loose_line, RUN | {"pr": 1e-6})],
        "worst_kilometre": [],
        "shares": [(Point(7, 7), SHARE), (box(0, 0, 2, 2), SHARE)],
        "left_out": [(None, RUN), (LineString([(0, 0), (1, 0), (2, 0)]), RUN)],
    }
    content = geopackage(layers | as_layers([]))
    (tmp_path / "maps.gpkg").write_bytes(content)
    with closing(sqlite3.connect(tmp_path / "maps.gpkg")) as file:
        assert file.execute("PRAGMA user_version").fetchone() == (10300,)
        assert dict(file.execute("SELECT table_name, geometry_type_name FROM gpkg_geometry_columns")) == {
            **dict.fromkeys(("shares", "left_out"), "POINT"),
            **dict.fromkeys(("pr_contours", "share_outlines", "room"), "MULTIPOLYGON"),
            **dict.fromkeys(("brandvoorschriftengebied", "explosievoorschriftengebied"), "MULTIPOLYGON"),
            "worst_kilometre": "LINESTRING",
        }
        types = dict(file.execute("SELECT name, type FROM pragma_table_info('room')"))
        assert (types["caveats"], types["persons_from"]) == ("TEXT", "REAL")
        assert file.execute("SELECT DISTINCT typeof(name), typeof(day) FROM shares").fetchall() == [("text", "real")]

    def shapes(name):
        return list(shapely.from_wkb(gdal.library().raw.read(content, layer=name)[2]))

    assert shapes("shares") == [Point(7, 7), Point(1, 1)]
    assert shapes("pr_contours") == shapes("share_outlines") == [shapely.MultiPolygon([box(0, 0, 2, 2)])]
