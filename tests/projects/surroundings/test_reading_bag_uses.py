"""By the default key figures a dwelling holds 1.2 persons by day and 2.4 at night, and an office one per 30 m²."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from shapely import Point, box

from projects.surroundings.readers import bag
from projects.surroundings.readers.population import read_population
from tests.files import MAP_FORMATS, geojson, items, read, shapefile

HERE = Point(155_000, 463_000)
FOOTPRINT = box(155_000, 463_000, 155_030, 463_020)
UNIT, BUILDING = "0999010000000001", "0999100000000001"
MIXED = pytest.approx((1.2 + 10, 2.4))
PURPOSES = ["woonfunctie", "kantoorfunctie", "celfunctie", "gezondheidszorgfunctie", "overige gebruiksfunctie"]


def extract(header, *rows):
    return "\n".join([f"x;y;vbo_id;oppervlakte;{header}", *(f"155000;463000;{UNIT};300;{row}" for row in rows)])


@pytest.mark.parametrize(
    "lines",
    [
        ("gebruiksdoel", "woonfunctie", "kantoorfunctie"),
        ("gebruiksdoel;voorkomen", "celfunctie;1", "kantoorfunctie;2", "woonfunctie;2"),
        ("gebruiksdoel;eindgeldigheid", "woonfunctie;", "celfunctie;2015-01-01", "kantoorfunctie;"),
        ("gebruiksdoel;gebruiksdoel2;gebruiksdoel3", "woonfunctie;kantoorfunctie;"),
        ("gebruiksdoel_1;gebruiksdoel_2", "woonfunctie;kantoorfunctie"),
        ("gebruiksdoel;gebruiksdoel", "woonfunctie;kantoorfunctie"),
        ("Nevenfunctie;Hoofdfunctie", "kantoor;wonen"),
        ("nevengebruiksdoel;gebruiksdoel", "kantoorfunctie;woonfunctie"),
        ("gebruiksdo;gebruiks_1", "woonfunctie;kantoorfunctie"),
        ("gebruiksdoelen", '{woonfunctie,kantoorfunctie,"overige gebruiksfunctie"}'),
        ("gebruiksdoel", '["woonfunctie", "kantoorfunctie"]'),
        ("gebruiksdoel", "['woonfunctie' 'kantoorfunctie']"),
        ("gebruiksdoel", "(2:woonfunctie,kantoorfunctie)"),
        ("gebruiksdoel", "woonfunctie kantoorfunctie"),
        ("gebruiksdoel", "woonfunctie|kantoorfunctie"),
        ("woonfunctie;kantoorfunctie;celfunctie", "1;1;0"),
        ("is_woonfunctie;is_kantoorfunctie;is_celfunctie", "t;TRUE;false"),
        ("Wonen;Kantoor;Zorg", "ja;J;nee"),
        ("gebruiksdoel_woonfunctie;gebruiksdoel_kantoorfunctie;gebruiksdoel_celfunctie", "x;1,0;"),
        ("woonfuncti;kantoorfun;gezondheid;overige_ge", "1;1;0;1"),
        ("gebruiksdoel;kantoorfunctie", "woonfunctie;WAAR"),
    ],
)
def test_a_second_use_counts_wherever_it_stands(lines):
    [item] = items(read_population, extract(*lines))
    assert (item.use, item.persons()) == ("office", MIXED)


@pytest.mark.parametrize("kind", MAP_FORMATS)
@pytest.mark.parametrize(
    "uses",
    [
        {"gebruiksdoel": "woonfunctie", "gebruiksdoel2": "kantoorfunctie"},
        {"is_woonfunctie": True, "is_kantoorfunctie": True, "is_gezondheidszorgfunctie": False},
    ],
)
def test_a_second_use_in_a_map_file(kind, uses):
    [item] = items(read_population, MAP_FORMATS[kind]([(HERE, {"identificatie": UNIT, "oppervlakte": 300, **uses})]))
    assert item.persons() == MIXED


@given(st.lists(st.sampled_from(PURPOSES), min_size=1, unique=True))
def test_each_layout_gives_what_the_web_service_gives(uses):
    layouts = [
        extract("gebruiksdoel", *uses),
        extract(";".join(f"gebruiksdoel{number}" for number in range(len(uses))), ";".join(uses)),
        extract(";".join(PURPOSES), ";".join(str(int(purpose in uses)) for purpose in PURPOSES)),
        geojson([(HERE, {"id": UNIT, "oppervlakte": 300, "gebruiksdoel": uses})]),
    ]
    for layout in layouts:
        assert items(read_population, layout) == [bag.new_object(UNIT, "", ",".join(uses), 300, HERE)]


def test_a_column_for_each_use_holds_only_yes_and_no():
    flags = extract("woonfunctie;kantoorfunctie", "1;0", "0;1", "0;deels")
    assert read(read_population, flags).problem == "Row 4: “deels” in column “kantoorfunctie” is neither yes nor no."
    assert read(read_population, extract("woonfunctie;kantoorfunctie", "12;1")).problem


def test_the_user_can_set_the_further_columns_aside():
    content = extract("gebruiksdoel;gebruiksdoel2;straks", "woonfunctie;celfunctie;kantoor")
    assert items(read_population, content, {"use": "straks"})[0].persons() == pytest.approx((10, 0))


def test_of_several_floor_areas_the_largest_counts():
    reading = read(read_population, extract("gebruiksdoel", "woonfunctie", "kantoorfunctie").replace("300;w", "90;w"))
    assert reading.items[0].persons() == MIXED
    assert "Several floor areas for one object, so the largest is taken: 1 (row 2)." in reading.notes


def test_a_second_use_without_a_floor_area_is_named():
    reading = read(read_population, extract("gebruiksdoel", "woonfunctie,celfunctie").replace(";300;", ";9999;"))
    assert "No floor area, so the use besides dwelling is not counted: 1 (row 2)." in reading.notes


def test_the_id_of_their_building_does_not_merge_dwellings():
    rows = [f"155000;463000;{BUILDING};099901000000000{number};woonfunctie" for number in (1, 2)]
    for header in ("x;y;identificatie;id;gebruiksdoel", "x;y;identificatie_pand;sleutel;gebruiksdoel"):
        assert len(items(read_population, "\n".join([header, *rows]))) == 2


def building(uses, smallest, largest, units):
    areas = {"oppervlakte_min": smallest, "oppervlakte_max": largest, "aantal_verblijfsobjecten": units}
    return [(FOOTPRINT, {"identificatie": BUILDING, "gebruiksdoel": uses, **areas})]


@pytest.mark.parametrize("kind", MAP_FORMATS)
def test_a_building_has_its_floor_area_in_each_format(kind):
    [item] = items(read_population, MAP_FORMATS[kind](building("kantoorfunctie", 300, 900, 2)))
    assert item.persons() == pytest.approx((40, 0))


@pytest.mark.parametrize(
    ("values", "dwellings", "floor_area", "note"),
    [
        (("kantoorfunctie", 300, 300, 1), None, 300, ""),
        (("kantoorfunctie", 100, 300, 4), None, 1000, "as large as the largest"),
        (("kantoorfunctie", 1, 300, 2), None, 600, ""),
        (("kantoorfunctie", 100, 999_999, 2), None, None, "not known"),
        (("kantoorfunctie", 100, 300, None), None, 400, "No number of units"),
        (("woonfunctie", 50, 90, 40), 40, None, ""),
        (("woonfunctie,winkelfunctie", 80, 200, 2), 2, 280, "estimated"),
        (("woonfunctie,winkelfunctie", 60, 200, 40), 40, 600, "estimated"),
        (("woonfunctie,winkelfunctie,kantoorfunctie", 60, 500, 40), 40, 1000, "estimated"),
    ],
)
def test_the_floor_area_of_a_building_with_several_units(values, dwellings, floor_area, note):
    reading = read(read_population, geojson(building(*values)))
    assert [(item.dwellings, item.floor_area) for item in reading.items] == [(dwellings, floor_area)]
    assert note in " ".join(reading.notes) and "oppervlakte_m" not in " ".join(reading.notes)


def test_the_user_can_set_the_areas_of_a_building_aside():
    [item] = items(read_population, shapefile(building("kantoorfunctie", 300, 900, 2)), {"floor_area": "none"})
    assert item.persons() is None
