import random

import pytest
import shapely
from shapely import Point, Polygon, box

from projects.common import geo
from projects.surroundings.readers.geometry import read_geometry
from tests.files import MAP_FORMATS, geojson, items, read

SQUARE = box(155_000, 463_000, 155_100, 463_100)
BOW_TIE = Polygon([(155_000, 463_000), (155_100, 463_100), (155_100, 463_000), (155_000, 463_100)])


@pytest.mark.parametrize("kind", MAP_FORMATS)
def test_an_invalid_polygon_is_repaired_and_reported(kind):
    values = {"naam": "Depot", "soort": "Invloedsgebied"}
    reading = read(read_geometry, MAP_FORMATS[kind]([(SQUARE, values), (BOW_TIE, values)]))
    assert [(shape.row, shape.name, shape.kind, shape.geometry.area) for shape in reading.items] == [
        (1, "Depot", "influence", 10_000),
        (2, "Depot", "influence", 5_000),
    ]
    assert reading.notes == ["Invalid geometries, repaired: 1 (row 2)."]


@pytest.mark.parametrize(
    ("words", "kind"),
    [
        ("Plaatsgebonden risico 10-6", "pr_6"),
        ("PR 10⁻⁵", "pr_5"),
        ("1E-08", "pr_8"),
        ("Explosieaandachtsgebied", "explosion"),
        ("plangebied", "plan"),
        ("toxic", "toxic"),
        ("Vulpunt", ""),
        ("2026-10-06", ""),
        ("tussen 10-5 en 10-6", ""),
    ],
)
def test_the_kind_follows_from_a_column(words, kind):
    assert items(read_geometry, f"Id|Type_contour|geometrie\n1|{words}|{SQUARE}")[0].kind == kind


@pytest.mark.parametrize("text", [f"{SQUARE}", f"WKT\n{SQUARE}\n", f'id,wkt\n1,"{SQUARE}"', f"a;{SQUARE}"])
def test_wkt_with_or_without_a_header(text):
    assert [shape.geometry for shape in items(read_geometry, text)] == [SQUARE]


def test_collections_and_open_outlines():
    line = "LINESTRING (155000 463000, 155030 463040)"
    outline = "POLYGON ((155000 463000, 155010 463000, 155000 463010))"
    text = f"wkt\nGEOMETRYCOLLECTION (POINT (155000 463000), {line})\n{outline}"
    reading = read(read_geometry, text)
    assert (reading.items[0].geometry.wkt, reading.items[1].geometry.area, len(reading.notes)) == (line, 50, 2)


@pytest.mark.parametrize(
    ("wkt", "problem"),
    [
        ("POLYGON ((155000 463000, 1550", "cannot be read"),
        ("zie kaart", "is no geometry"),
        ("POLYGON EMPTY", "no location"),
        ("LINESTRING (155000 463000, nan 463000, 155000 463010)", "not in the Netherlands"),
        ("POLYGON ((155000 463000, 155010 463000, 155020 463000, 155000 463000))", "cannot be repaired"),
        ("CIRCULARSTRING (155000 463000, 155010 463010, 155020 463000)", "Arcs"),
        ("GEOMETRYCOLLECTION (" * 5000 + "POINT (5 52)" + ")" * 5000, "cannot be read"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_geometry_names_its_row(wkt, problem):
    reading = read(read_geometry, f"id;wkt\n1;{SQUARE}\n2;{wkt}")
    assert reading.problem.startswith("Row 3: ") and problem in reading.problem


def test_a_scribble_is_refused_before_it_is_repaired():
    chance = random.Random(1)
    scribble = Polygon([(155_000 + chance.random(), 463_000 + chance.random()) for _step in range(5000)])
    assert "cannot be repaired" in read(read_geometry, geojson([(scribble, {})])).problem


def test_between_rd_and_degrees():
    origin, degrees = Point(155_000, 463_000), Point(5.387206, 52.155174)
    assert geo.to_rd(degrees).distance(origin) < 0.5 and geo.from_rd(origin).distance(degrees) < 1e-5
    assert geo.in_rd(SQUARE) == SQUARE and shapely.distance(geo.in_rd([degrees, origin]), origin).max() < 0.5
    for outside in (Point(0, 0), Point(2.35, 50.1), Point()):
        with pytest.raises(ValueError):
            geo.in_rd(outside)


@pytest.mark.parametrize(("length", "kept"), [(500, "Polygon"), (20_000, "LineString")])
def test_a_pipeline_is_not_dropped_for_its_valve_station(length, kept):
    text = f"wkt\nGEOMETRYCOLLECTION ({SQUARE}, LINESTRING (155000 463000, {155_000 + length} 463000))"
    assert read(read_geometry, text).items[0].geometry.geom_type == kept
