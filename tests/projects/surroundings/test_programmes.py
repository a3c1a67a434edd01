import pytest
from shapely import Point

from projects.surroundings.readers.population import read_population
from tests.files import MAP_FORMATS, items, ods, open_questions, read, xlsx
from tests.projects.surroundings.test_population_columns import SITE, table, total


# A dwelling holds 2.4 persons, half of them by day. A person has 30 m² in an office and 10 m² in a shop, by day only.
@pytest.mark.parametrize(
    ("header", "rows", "persons"),
    [
        ("Woningen;BVO kantoor;m2 winkel", ["10;3000;500"], (162, 24)),
        ("Kantoor (m² bvo);Detailhandel (m²)", ["3000;", "0;500"], (150, 0)),
        ("kantooroppervlak;opp_winkel", ["3000;500"], (150, 0)),
        ("BVO totaal;BVO kantoor;BVO winkel", ["3500;3000;500"], (150, 0)),
        ("BVO totaal;BVO kantoor", ["3500;3000"], None),
        ("Woningen;m2 woningen;BVO kantoor", ["10;900;300"], (22, 24)),
        ("BVO wonen;BVO kantoor", ["900;300"], None),
        ("Woningen (m2)", ["900"], None),
        ("Aantal winkels;BVO winkels", ["2;500"], (50, 0)),
        ("Woningen;Aantal winkels", ["10;2"], None),
        ("Dag;Nacht;BVO kantoor", ["5;1;3000"], (5, 1)),
        ("BVO kantoor;Dag (%);Nacht (%)", ["3000;80;10"], (80, 10)),
        ("Functie;Aantal;Eenheid", ["wonen;10;woningen", "kantoor;3000;m² bvo", "kerk;5;personen"], (117, 29)),
        ("Woningen;Commercieel (m2)", ["10;500"], None),
        ("Woningen;BVO parkeren;Oppervlakte bedrijventerrein", ["10;500;4000"], (12, 24)),
        ("Personen werkdag;Personen avond/nacht", ["10;20"], (10, 20)),
        ("Functie;m2 per persoon", ["kantoor;30"], None),
        ("Functie;Bewoners", ["verpleeghuis;80", "gevangenis;20", "wonen;10"], (105, 110)),
    ],
)
def test_each_use_of_a_programme_counts(header, rows, persons):
    assert total(table(header, *rows)) == persons


@pytest.mark.parametrize(
    ("header", "answers", "persons"),
    [
        ("Wonen;Kantoor", {"column_wonen": "count", "column_kantoor": "floor_area"}, (22, 24)),
        ("Appartementen;Eengezinswoningen", {"column_eengezinswoningen": "dwellings"}, (372, 744)),
        ("Appartementen;Studio's", {"column_studios": "dwellings"}, (372, 744)),
        ("Personen;Bezoekers", {"column_bezoekers": "day"}, (310, 10)),
        ("BVO winkel;VVO winkel", {"column_vvo-winkel": "none"}, (1, 0)),
    ],
)
def test_an_unclear_part_is_a_question(header, answers, persons):
    assert open_questions(read(read_population, table(header, "10;300"))) == list(answers)
    assert total(table(header, "10;300"), answers) == persons


def test_a_programme_is_the_same_in_each_format():
    values = {"woningen": 10, "bvo_winkel": 500, "m2_kantoor": 3000}
    rows = [["wkt", *values], [SITE.wkt, *values.values()]]
    for content in (xlsx({"a": rows}), ods(rows), *(write([(SITE, values)]) for write in MAP_FORMATS.values())):
        assert total(content) == (162, 24)


def test_an_unknown_unit_is_refused_with_its_row():
    text = table("Functie;Aantal;Eenheid", "wonen;10;woningen", "hotel;40;kamers")
    assert "Row 3: The unit “kamers”" in str(read(read_population, text).problem)


def test_a_block_of_flats_is_not_one_dwelling():
    place = Point(155_000, 463_000).wkt
    house, block = items(read_population, f"wkt;Functie;BVO\n{place};wonen;120\n{place};wonen;8000")
    assert house.persons() == (1.2, 2.4) and block.persons() is None
