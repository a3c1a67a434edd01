import json
import random

import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from shapely import Point, box

from projects.common.files.results import Incomplete
from projects.surroundings.readers.geometry import read_geometry
from projects.surroundings.readers.imev import read_imev
from projects.surroundings.readers.population import read_population
from tests.files import geojson, items, open_questions, read
from tests.projects.common.files.test_coordinate_systems import HERE, PLACES, named
from tests.projects.surroundings.test_imev import location, station, thing

X, Y = 155_000, 463_000
POINT = {"x": X, "y": Y, "z": 2}


def ring(start, size, clockwise=True):
    square = box(X + start, Y + start, X + start + size, Y + start + size, ccw=not clockwise)
    return [[x, y, 0, None] for x, y in square.exterior.coords]


def feature_set(*geometries, values=None, **members):
    features = [{"attributes": values or {"x": 1, "y": 2}, "geometry": geometry} for geometry in geometries]
    return {"spatialReference": {"wkid": 28992}, **members, "features": features}


@given(st.permutations(range(5)), st.booleans())
def test_holes_and_islands_in_any_order_and_direction(order, outward):
    rings = [ring(0, 100, outward), ring(10, 50, not outward), ring(20, 20, outward), ring(25, 5, not outward)]
    rings.append(ring(200, 10, outward))
    reading = read(read_geometry, json.dumps(feature_set({"rings": [rings[at] for at in order]})))
    assert (reading.items[0].geometry.area, reading.notes) == (100**2 - 50**2 + 20**2 - 5**2 + 10**2, [])


def test_each_kind_of_geometry():
    path, envelope = [[X, Y], [X + 30, Y + 40]], {"xmin": X, "ymin": Y, "xmax": X + 2, "ymax": Y + 3}
    document = feature_set(POINT, {"points": path}, {"paths": [path]}, {"curveRings": [ring(0, 10)]}, envelope)
    shapes = [item.geometry for item in items(read_geometry, json.dumps(document))]
    assert shapes[:3] == [HERE, shapely.MultiPoint(path), shapely.LineString(path)]
    assert [shape.area for shape in shapes[3:]] == [100, 6]


FIELDS = [
    {"name": "Field1", "alias": "Naam"},
    {"name": "bvo", "alias": "Grootte volgens de tekening"},
    {"name": "functie", "domain": {"codedValues": [{"code": 3, "name": "kantoorfunctie"}]}},
]
OFFICE = feature_set(
    dict(zip("xy", PLACES[3857], strict=True)),
    values={"Field1": "Het Anker", "bvo": 300, "functie": 3},
    fields=FIELDS,
    spatialReference={"wkid": 102100, "latestWkid": 3857},
)
LAYERS = {"layers": [{"layerDefinition": {"name": name}, "featureSet": OFFICE} for name in "ab"]}


def test_aliases_and_coded_values():
    [office] = items(read_population, json.dumps(OFFICE))
    assert (office.name, office.use, office.floor_area) == ("Het Anker", "office", 300)
    assert office.geometry.distance(HERE) < 0.5
    shares = feature_set(POINT, values={"dag": 80}, fieldAliases={"dag": "Dag (%)"})
    assert read(read_geometry, json.dumps(shares)).head == ["Dag (%)"]


def test_several_layers_are_asked():
    assert open_questions(read(read_population, json.dumps(LAYERS))) == ["layer"]
    assert items(read_population, json.dumps(LAYERS), {"layer": "b"})[0].name == "Het Anker"


@pytest.mark.parametrize(
    ("document", "problem"),
    [
        ({"error": {"code": 499, "message": "Token Required"}}, "an error from the service: “Token Required”"),
        (feature_set(POINT, {"curvePaths": [[[X, Y], {"c": [[X + 2, Y], [X + 1, Y + 1]]}]]}), "Row 2: Arcs"),
        (feature_set(POINT, {"rings": [[["a", "b"]]]}), "Row 2: The geometry cannot be read"),
        (feature_set(POINT, {"x": "NaN", "y": "NaN"}), "Row 2: This row has no location"),
    ],
)
def test_problems(document, problem):
    assert problem in read(read_geometry, json.dumps(document)).problem


NEXT = {"links": [{"rel": "self", "href": "?p=1"}, {"rel": "next", "href": "?p=2"}]}


@pytest.mark.parametrize(
    ("members", "expected"),
    [
        ({"numberMatched": 740, "numberReturned": 1}, Incomplete(1, 740)),
        ({"totalFeatures": "12"}, Incomplete(1, 12)),
        ({"numberMatched": "unknown", "numberReturned": 5}, Incomplete(1, 5)),
        (NEXT, Incomplete(1, None)),
        ({"_links": {"next": {"href": "?p=2"}}}, Incomplete(1, None)),
        ({"exceededTransferLimit": True}, Incomplete(1, None)),
        ({"properties": {"exceededTransferLimit": True}}, Incomplete(1, None)),
        ({"numberMatched": 1, **NEXT}, None),
        ({"numberMatched": "unknown", "exceededTransferLimit": False, "next": None}, None),
    ],
)
def test_a_page_of_more(members, expected):
    pages = [
        (read_geometry, geojson([(HERE, {})], **members)),
        (read_geometry, json.dumps(feature_set(POINT, **members))),
        (read_imev, json.dumps({"_embedded": {"locaties": [station()]}, **members})),
    ]
    for reader, content in pages:
        reading = read(reader, content)
        assert (len(reading.items), reading.incomplete) == (1, expected)


def test_all_pages_together_are_whole():
    assert read(read_geometry, geojson([(HERE, {})], numberMatched=2, **NEXT) * 2).incomplete is None


def test_imev_in_another_system():
    fill_point = thing("Vulpunt", Point(PLACES[25831]))
    fill_point["geometrie"]["crs"] = named("EPSG:25831")
    document = location("TankenLPG", fill_point)
    assert items(read_imev, json.dumps(document))[0].fill_point.distance(HERE) < 0.5
    del fill_point["geometrie"]["crs"], document["geometrie"]
    page = {"crs": named("EPSG:25831"), "items": [document]}
    assert items(read_imev, json.dumps(page))[0].fill_point.distance(HERE) < 0.5


ODD = [None, True, -1, 0, 31370, 4978, 2263, 10**30, float("nan"), 1e308, "", "²", [], {}, [[]], [{}], POINT]


def mutated(value, chance):
    if chance.random() < 0.04:
        return chance.choice(ODD)
    if isinstance(value, dict):
        return {key: mutated(part, chance) for key, part in value.items() if chance.random() > 0.02}
    return [mutated(part, chance) for part in value] if isinstance(value, list) else value


def test_damaged_json_gives_items_or_a_problem():
    chance = random.Random(1)
    samples = [
        (read_population, OFFICE),
        (read_geometry, LAYERS),
        (read_geometry, feature_set({"rings": [ring(0, 9), ring(1, 2, False)]}, {"paths": [[[X, Y], [X, Y + 1]]]})),
        (read_geometry, feature_set({"xmin": X, "ymin": Y, "xmax": X + 2, "ymax": Y + 3})),
        (read_geometry, json.loads(geojson([(Point(PLACES[31370]).buffer(5, 1), {})], crs=named(31370), **NEXT))),
        (read_imev, json.loads(json.dumps({"items": [station()], "crs": named(28992), "total": 3}))),
    ]
    for reader, document in samples * 50:
        reading = read(reader, json.dumps(mutated(document, chance)), {"layer": "a"})
        assert bool(reading.items) != bool(reading.problem)
