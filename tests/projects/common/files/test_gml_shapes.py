import math
import random

import pytest
import shapely
from shapely import Point, box

from projects.common.files.gml_shapes import system
from projects.surroundings.readers.geometry import read_geometry
from tests.files import gml_shape, items, read
from tests.gml import collection, square, tag

CORNERS = [(155_000, 463_000), (155_010, 463_000), (155_010, 463_010), (155_000, 463_010), (155_000, 463_000)]


def nested(path, inside):
    for name in reversed(path.split("/")):
        inside = tag(f"gml:{name}", inside)
    return inside


def shape_of(geometry):
    return items(read_geometry, collection(tag("Vak", vorm=geometry)))[0].geometry


def ring(*segments):
    return nested("Surface/patches/PolygonPatch/exterior/Ring/curveMember/Curve/segments", "".join(segments))


def segment(name, points):
    return nested(f"{name}/posList", " ".join(f"{x} {y}" for x, y in points))


def each(pattern, between=" "):
    return between.join(pattern.format(*corner) for corner in CORNERS)


@pytest.mark.parametrize(
    "positions",
    [
        f'<gml:posList srsDimension="3">{each("{} {} 7")}</gml:posList>',
        f"<gml:posList>{each('{} {} 7')} 155000 463000 7</gml:posList>",
        f"<gml:posList>{each('{} {}')} 155000 463000</gml:posList>",
        each("<gml:pos>{} {} 0</gml:pos>"),
        f"<gml:coordinates>{each('{},{},0')}</gml:coordinates>",
        f'<gml:coordinates cs=" " ts=";" decimal=",">{each("{},0 {},0", ";")}</gml:coordinates>',
        each("<gml:coord><gml:X>{}</gml:X><gml:Y>{}</gml:Y></gml:coord>"),
    ],
    ids=range(7),
)
def test_ways_to_write_positions(positions):
    assert shape_of(nested("Polygon/exterior/LinearRing", positions)).equals(box(155_000, 463_000, 155_010, 463_010))


def test_holes_and_parts_are_kept():
    holed = box(155_000, 463_000, 155_010, 463_010) - box(155_001, 463_001, 155_003, 463_003)
    both = holed | box(155_020, 463_000, 155_021, 463_001)
    assert shape_of(gml_shape(both)).area == 97


def test_an_arc_and_its_chord_enclose_a_circular_segment():
    chance = random.Random(3)
    for _attempt in range(60):
        radius, start, sweep = chance.uniform(1, 900), chance.uniform(0, 7), chance.uniform(1, 6)
        turn = chance.choice([-1, 1])
        angles = [start + turn * sweep * share for share in (0, chance.uniform(0.1, 0.9), 1)]
        a, b, c = [(155_000 + radius * math.cos(angle), 463_000 + radius * math.sin(angle)) for angle in angles]
        shape = shape_of(ring(segment("Arc", [a, b, c]), segment("LineStringSegment", [c, a])))
        assert shape.area == pytest.approx(radius**2 / 2 * (sweep - math.sin(sweep)), rel=0.006)


def test_circles():
    east, north, west, south = (155_100, 463_000), (155_000, 463_100), (154_900, 463_000), (155_000, 462_900)
    centred = nested("CircleByCenterPoint", '<gml:pos>155000 463000</gml:pos><gml:radius uom="m">100</gml:radius>')
    for circle in (
        segment("Circle", [east, south, west]),
        segment("ArcString", [east, north, west, south, east]),
        segment("Arc", [east, west, east]),
        centred,
    ):
        assert shape_of(ring(circle)).area == pytest.approx(math.pi * 100**2, rel=0.001)
    assert shape_of(nested("Curve/segments", segment("Arc", [east, (155_000, 463_000), west]))).length == 200


@pytest.mark.parametrize(
    "geometry",
    [
        nested("MultiSurface", nested("surfaceMember", square(1)) + '<gml:surfaceMember xlink:href="#elders"/>'),
        nested("LineString/posList", "155000 463000 155010 463000 155020"),
        ring(segment("CubicSpline", CORNERS)),
        ring(segment("Arc", CORNERS[:2])),
    ],
    ids=range(4),
)
def test_a_shape_is_never_read_in_part(geometry):
    content = collection(tag("Vak", vorm=square(1)), tag("Vak", vorm=geometry))
    assert read(read_geometry, content).problem.startswith("Row 2: The geometry cannot be read")


@pytest.mark.parametrize(
    ("srs_name", "crs", "is_north_first"),
    [
        ("urn:ogc:def:crs:EPSG::4258", "EPSG:4258", True),
        ("urn:x-ogc:def:crs:EPSG:6.9:4326", "EPSG:4326", True),
        ("http://www.opengis.net/def/crs/EPSG/0/3035", "EPSG:3035", True),
        ("http://www.opengis.net/gml/srs/epsg.xml#4326", "EPSG:4326", False),
        ("urn:ogc:def:crs:OGC:1.3:CRS84", "EPSG:4326", False),
        ("urn:ogc:def:crs:EPSG::7415", "EPSG:28992", False),
        ("urn:ogc:def:crs,crs:EPSG::28992,crs:EPSG::5709", "EPSG:28992", False),
        ("EPSG:31370", "EPSG:31370", False),
        ("28992", "EPSG:28992", False),
        ("eigen stelsel", "", False),
    ],
)
def test_the_declared_system(srs_name, crs, is_north_first):
    assert system(srs_name) == (crs, is_north_first)


def test_degrees_in_the_order_of_the_epsg():
    amersfoort = gml_shape(Point(52.155174, 5.387206), ' srsName="urn:ogc:def:crs:EPSG::4258"')
    assert shapely.distance(shape_of(amersfoort), Point(155_000, 463_000)) < 1
    other = gml_shape(Point(155_000, 463_000), ' srsName="EPSG:28992"')
    mixed = collection(tag("Vak", vorm=amersfoort), tag("Vak", vorm=other))
    assert "mixes coordinate systems: EPSG:28992, EPSG:4258" in read(read_geometry, mixed).problem
