import json
import math
import sqlite3
from contextlib import closing

import pytest
from pyproj import CRS, Transformer
from rest_framework.exceptions import ValidationError
from shapely import Point

from grisk.api.geojson import Geometry
from projects.common.files import crs
from projects.surroundings.readers.geometry import read_geometry
from tests.files import geojson, gpkg, items, open_questions, read, shapefile, written, zipped

HERE, LON, LAT = Point(155_000, 463_000), 5.38720621, 52.15517440  # The origin of RD is published in both.


def projected(parameters, lon=LON, lat=LAT):
    """The published parameters are written out, so that no choice of PROJ's is part of the expected value."""
    return Transformer.from_crs("+proj=longlat +datum=WGS84", parameters).transform(lon, lat)


LAMBERT_72 = (
    "+proj=lcc +lat_0=90 +lon_0=4.367486667 +lat_1=51.166667233 +lat_2=49.8333339 +x_0=150000.013 +y_0=5400088.438"
    " +ellps=intl +towgs84=-106.8686,52.2978,-103.7239,0.3366,-0.457,1.8422,-1.2747"
)
PLACES = {
    3857: (6_378_137 * math.radians(LON), 6_378_137 * math.asinh(math.tan(math.radians(LAT)))),
    25831: projected("+proj=utm +zone=31 +ellps=GRS80"),
    32632: projected("+proj=utm +zone=32 +ellps=WGS84"),
    31370: projected(LAMBERT_72),
    3812: projected(
        "+proj=lcc +lat_0=50.797815 +lon_0=4.359215833 +lat_1=49.833333333 +lat_2=51.166666667 +x_0=649328 +y_0=665262"
    ),
    3035: projected("+proj=laea +lat_0=52 +lon_0=10 +x_0=4321000 +y_0=3210000 +ellps=GRS80"),
    7415: (155_000, 463_000),
    28991: (0, 0),
    4289: (5.38763889, 52.15616056),
}


def named(name):
    return {"type": "name", "properties": {"name": name}}


def as_geojson(place, code):
    return geojson([(Point(place), {})], crs=named(f"urn:ogc:def:crs:EPSG::{code}"))


def with_prj(place, prj):
    return zipped(written("kaart.shp", {"kaart": [(Point(place), {"naam": "a"})]}) | {"kaart.prj": prj})


FORMATS = {
    "gpkg": lambda place, code: gpkg([(Point(place), {"naam": "a"})], f"EPSG:{code}"),
    "shapefile": lambda place, code: shapefile([(Point(place), {"naam": "a"})], f"EPSG:{code}"),
    "geojson": as_geojson,
    "geometry": lambda place, code: json.dumps({"type": "Point", "coordinates": place, "crs": named(f"EPSG:{code}")}),
    "pages": lambda place, code: as_geojson((LON, LAT), 4326) + as_geojson(place, code),
    "esri": lambda place, code: json.dumps({"x": place[0], "y": place[1], "spatialReference": {"wkid": code}}),
    "ewkt": lambda place, code: f"naam,wkt\na,SRID={code};POINT Z ({place[0]} {place[1]} 3)",
}


def is_here(content, answers=None):
    """Amersfoort lies outside Belgium's area, and the places above were made with the shift."""
    answers = {"datum": "shifted"} | (answers or {})
    return all(shape.geometry.distance(HERE) < 1.5 for shape in items(read_geometry, content, answers))


@pytest.mark.parametrize("code", PLACES)
@pytest.mark.parametrize("kind", FORMATS)
def test_a_declared_system_is_converted(kind, code):
    content = FORMATS[kind](PLACES[code], code)
    assert is_here(content)
    assert any(f"(EPSG:{code}) to RD" in note for note in read(read_geometry, content).notes) == (code != 7415)


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("urn:ogc:def:crs:EPSG:6.9:31370", 31370),
        ("http://www.opengis.net/def/crs/EPSG/0/25832", 25832),
        ("http://www.opengis.net/gml/srs/epsg.xml#28992", 28992),
        ("urn:ogc:def:crs,crs:EPSG::28992,crs:EPSG::5709", 28992),
        ("urn:ogc:def:crs:OGC:1.3:CRS84", 4326),
        ("ESRI:102100", 3857),
        ("Amersfoort / RD New", 28992),
        (CRS(31370).to_wkt(), 31370),
        (CRS(31300).to_wkt("WKT1_ESRI"), 31300),  # It has the origin of 31370, but another meridian.
        (CRS(23031).to_wkt("WKT1_GDAL").removesuffix(',AUTHORITY["EPSG","23031"]]') + "]", 23031),
        ('LOCAL_CS["Undefined",UNIT["metre",1]]', 0),
        ("EPSG:0", 0),
        ("EPSG:5709", None),
        ("+init=kaart.txt:1", None),
        ('PROJCS["Werf",PROJECTION["PROJ hgridshift"],PARAMETERFILE["grids","werf.gsb"]]', None),
    ],
)
def test_spellings(text, code):
    assert crs.recognise(text) == code


def test_a_geopackage_that_only_describes_its_system():
    with closing(sqlite3.connect(":memory:", isolation_level=None)) as database:
        database.deserialize(FORMATS["gpkg"](PLACES[31370], 31370))
        update = "UPDATE gpkg_spatial_ref_sys SET organization = 'NONE', definition = ? WHERE srs_id = 31370"
        database.execute(update, [CRS(31370).to_wkt("WKT1_ESRI")])
        assert is_here(database.serialize())


def test_a_description_names_a_grid_that_is_never_opened():
    prj = CRS(25831).to_wkt("WKT1_ESRI")[:-1] + ',EXTENSION["PROJ4","+proj=utm +zone=1 +nadgrids=missing.gsb"]]'
    assert is_here(with_prj(PLACES[25831], prj.encode("utf-16")))


def test_an_unknown_system_is_named():
    prj = 'PROJCS["Werfstelsel",UNIT["Meter",1]]'
    assert "“Werfstelsel” cannot be converted" in read(read_geometry, with_prj((10, 20), prj)).problem
    content = with_prj(HERE, prj)
    assert open_questions(read(read_geometry, content)) == ["crs"] and is_here(content, {"crs": "EPSG:28992"})


@pytest.mark.parametrize(("place", "code"), [(HERE, 4326), (HERE, 3857), ((LON, LAT), 28992), ((LON, LAT), 25831)])
def test_numbers_go_before_a_declaration_that_cannot_be_right(place, code):
    content = as_geojson(place, code)
    assert is_here(content) and f"(EPSG:{code}), but then" in read(read_geometry, content).notes[0]


def test_rd_declared_as_lambert_would_lie_at_sea():
    content = as_geojson(HERE, 31370)
    assert open_questions(read(read_geometry, content)) == ["crs"] and is_here(content, {"crs": "EPSG:28992"})


def test_lambert_near_belgium_takes_the_shift():
    maastricht = (5.69, 50.85)
    reading = read(read_geometry, as_geojson(projected(LAMBERT_72, *maastricht), 31370))
    assert reading.items[0].geometry.distance(items(read_geometry, as_geojson(maastricht, 4326))[0].geometry) < 1.5
    assert "datum" not in [choice.key for choice in reading.choices]


def test_lambert_far_from_belgium_is_read_as_proj_writes_it_with_a_warning():
    on_amersfoorts_datum = PLACES[4289]
    reading = read(read_geometry, as_geojson(projected(LAMBERT_72.split(" +towgs84")[0], *on_amersfoorts_datum), 31370))
    assert reading.items[0].geometry.distance(HERE) < 1.5
    assert "may be 130 m off" in reading.notes[-1]


def test_lambert_that_would_also_fit_limburg_is_converted_with_a_note():
    reading = read(read_geometry, as_geojson(projected(LAMBERT_72, 4.9, 52.37), 31370))
    assert reading.items[0].geometry.y > 480_000 and "would also fit RD" in reading.notes[0]


@pytest.mark.parametrize("layout", ["{}", "wkt\n{}", "naam;wkt\na;{}", 'naam;wkt\na;"{}"'])
def test_the_semicolon_after_an_srid_separates_nothing(layout):
    assert is_here(layout.format("SRID=31370;POINT ({} {})".format(*PLACES[31370])))


def test_north_before_east():
    assert is_here(as_geojson(PLACES[3035][::-1], 3035))


@pytest.mark.parametrize("code", [3857, 25831, 31370, 3812, 3035])
def test_a_table_is_asked_for_its_system(code):
    text = "x;y\n{:.2f};{:.2f}".format(*PLACES[code])
    reading = read(read_geometry, text)
    assert open_questions(reading) == ["crs"] and f"EPSG:{code}" in reading.problem
    assert is_here(text, {"crs": f"EPSG:{code}"})


@pytest.mark.parametrize(
    "header", ["X-coördinaat (m);Y-coördinaat (m)", "POINT_X;POINT_Y", "x_rd;y_rd", "X_COORDINA;Y_COORDINA"]
)
def test_columns_of_coordinates(header):
    assert is_here(f"postcode_x;centrality;minx;{header}\n1;2;3;155000;463000")


def test_the_api_refuses_another_system():
    point = {"type": "Point", "coordinates": [219_700.0, 316_900.0], "crs": named("EPSG:31370")}
    with pytest.raises(ValidationError, match="31370"):
        Geometry().to_internal_value(point)
    assert Geometry().to_internal_value(point | {"crs": named("EPSG:28992")}) == "Point (219700.0 316900.0)"
