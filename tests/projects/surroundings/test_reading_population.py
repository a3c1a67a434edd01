import pytest
from hypothesis import given
from hypothesis import strategies as st
from shapely import Point, box

from projects.surroundings.readers import bag
from projects.surroundings.readers.population import read_population
from tests.files import MAP_FORMATS, geojson, gpkg, items, open_questions, read, xlsx

HERE = Point(155_000, 463_000)  # the origin of RD, at 5.387206 east and 52.155174 north
TABLES = {
    "csv": "name,x,y,day,night\nCafé,155000,463000,1200,2.5",
    "Dutch": "Lijst\n\nNaam;X-coördinaat;Y-coördinaat;Personen (dag);'s Nachts\nCafé;155.000;463.000;1.200;2,5",
    "totals": "Naam;RD_X;RD_Y;Dag;Nacht\nCafé;155000,0;463000,0;1200;2,5\nTotaal;;;1200;2,5\nBron: de gemeente",
    "degrees": "naam\tlat\tlon\tpers_dag\tpers_nacht\nCafé\t52,155174\t5,387206\t1200\t2,5",
    "degrees turned": "naam;x;y;dag;nacht\nCafé;52.155174;5.387206;1200;2.5",
    "wkt": "naam|plek|dag|nacht\nCafé|SRID=28992;POINT Z (155000 463000 4)|1200|2.5",
    "windows": "naam;x;y;dag;nacht\nCafé;155000;463000;1200;2,5".encode("cp1252"),
    "dos": "naam;x;y;dag;nacht\nCafé;155000;463000;1200;2,5".encode("cp850"),
    "stray byte": "naam;x;y;dag;nacht;één\nCafe\u0301;155000;463000;1200;2,5;".encode() + b"\xeb",
    "xlsx": xlsx(
        {"Uitleg": [["a", "b"]], "Lijst": [["Naam", "x", "y", "Dag", "Nacht"], ["Café", 155e3, 463e3, 1200, 2.5]]}
    ),
    "own output": geojson([(HERE, {"name": "Café", "persons": [1200, 2.5]})]),
}


def objects_in(content, answers=None, **options):
    return items(read_population, content, answers, **options)


def listing(header, *rows):
    return "\n".join([f"x;y;{header}", *(f"155000;463000;{row}" for row in rows)])


@pytest.mark.parametrize("language", ["nl", "en"])
@pytest.mark.parametrize("name", TABLES)
def test_a_list_reads_the_same_however_it_was_saved(name, language):
    [cafe] = objects_in(TABLES[name], language=language)
    assert (cafe.name, cafe.persons()) == ("Café", (1200, 2.5))
    assert cafe.geometry.distance(HERE) < 0.5 and not cafe.geometry.has_z


@pytest.mark.parametrize("kind", MAP_FORMATS)
@pytest.mark.parametrize(("place", "crs"), [(HERE, "EPSG:28992"), (Point(5.387206, 52.155174), "EPSG:4326")])
def test_map_files(kind, place, crs):
    values = {
        "naam": "Het Anker é",
        "gebruiksdo": "kantoorfunctie",
        "oppervlakt": 300,
        "identifica": "0999010000000001",
    }
    [office] = objects_in(MAP_FORMATS[kind]([(place, values)], crs))
    assert (office.name, office.use, office.register_id) == ("Het Anker é", "office", "0999010000000001")
    assert office.persons() == pytest.approx((10, 0)) and office.geometry.distance(HERE) < 0.5


def test_amounts_and_uses():
    rows = ["Woningen;12;;;", "kantoor;0;600 m²;;", "basisschool;;900;200;", ";10;;;25", "winkel met woning;2;90;;"]
    objects = objects_in(listing("Functie;Aantal woningen;BVO (m2);Leerlingen;Bewoners", *rows, "molen;0;50;0;"))
    assert [(item.use, item.dwellings, item.floor_area, item.pupils, item.residents) for item in objects] == [
        ("dwelling", 12, None, None, None),
        ("office", None, 600, None, None),
        ("school", None, None, 200, None),
        ("dwelling", None, None, None, 25),
        ("shop", 2, 90, None, None),
        ("unknown", None, 50, None, None),
    ]
    assert objects[-1].persons() is None


def test_a_density_needs_an_area():
    values = {"use": "industry", "personen per ha": 40}
    site, point = objects_in(geojson([(box(155_000, 463_000, 155_100, 463_050), values), (HERE, values)]))
    assert (site.persons(), point.persons()) == ((20, 0), None)


def test_one_column_of_persons_and_unknown_persons():
    assert objects_in(listing("Aantal personen", "7"))[0].persons() == (7, 7)
    assert objects_in(geojson([(HERE, {"persons": [0, 0], "persons_unknown": True})]))[0].persons() is None


def test_a_bag_object_counts_once_and_only_while_it_stands():
    reading = read(
        read_population,
        listing(
            "straat;huisnummer;object_id;gebruiksdoel;oppervlakte;status;pandstatus;nevenadres;eindgeldigheid",
            "Kade;3;0999010000000001;woonfunctie;80;Verblijfsobject in gebruik;Pand in gebruik;t;",
            "Kade;1;999010000000001;woonfunctie;80;Verblijfsobject in gebruik;Pand in gebruik;f;",
            "Kade;5;0999010000000002;winkelfunctie;60;Verblijfsobject in gebruik;Pand in gebruik;f;2299-12-31",
            "Kade;5;0999010000000002;kantoorfunctie;90;Verblijfsobject in gebruik;Pand in gebruik;f;01-02-2015",
            "Kade;7;0999010000000003;woonfunctie;80;Verblijfsobject ingetrokken;Pand in gebruik;f;",
            "Kade;7;0999010000000003;woonfunctie;80;Verblijfsobject in gebruik;Pand in gebruik;f;2015-02-01",
            "Kade;9;0999010000000004;woonfunctie;80;Verblijfsobject in gebruik;Pand gesloopt;f;",
            "Kade;11;0999020000000005;;1;Plaats aangewezen;;f;",
        ),
    )
    assert [(item.name, item.use, item.dwellings, item.floor_area) for item in reading.items] == [
        ("Kade 1", "dwelling", 1, 80),
        ("Kade 5", "shop", None, 60),
        ("Kade 11", "unknown", None, None),
    ]
    assert reading.notes == [
        "Other versions of an object, passed over for the newest that is current: 2 (row 5, 7).",
        "Demolished, withdrawn or ended, left out: 2 (row 6, 8).",
        "Further addresses or uses of an object, which counts once: 1 (row 2).",
        "Objects whose persons are not known: 1 (row 9).",
    ]


def test_tenants_of_one_bag_object_all_count():
    tenants = objects_in(listing("vbo_id;naam;dag;nacht", "0999010000000001;A;5;0", "0999010000000001;B;5;0"))
    assert [item.persons() for item in tenants] == [(5, 0), (5, 0)]


@pytest.mark.parametrize(
    ("uses", "area", "expected"),
    [
        ("woonfunctie", 80, ("dwelling", 1, 80)),
        ("woonfunctie,winkelfunctie, bijeenkomstfunctie", 80, ("meeting", 1, 80)),
        ("industriefunctie,kantoorfunctie", 999_999, ("office", None, None)),
        ("", 1, ("unknown", None, None)),
    ],
)
def test_what_the_bag_means(uses, area, expected):
    made = bag.new_object("0999010000000001", "", uses, area, HERE)
    [from_file] = objects_in(listing("identificatie;gebruiksdoel;oppervlakte", f"0999010000000001;{uses};{area}"))
    assert (made.use, made.dwellings, made.floor_area) == expected
    assert made == from_file


def test_which_statuses_count():
    assert bag.is_standing("Verblijfsobject gevormd", "Pand gesloopt,Sloopvergunning verleend") and bag.is_standing(
        "", ""
    )
    assert not bag.is_standing("Niet gerealiseerd verblijfsobject", "") and not bag.is_standing(
        "", "Pand ten onrechte opgevoerd"
    )


def test_cbs_squares_keep_their_secrets():
    square = box(155_000, 463_000, 155_100, 463_100)
    rows = [("E1550N4630", 35, 15), ("E1551N4630", -99997, 5), ("E1552N4630", -99995, -99995)]
    names = ("crs28992res100m", "aantal_inwoners", "aantal_woningen")
    as_text = "\n".join(";".join(map(str, row)) for row in [names, *rows])
    for content in (as_text, gpkg([(square, dict(zip(names, row, strict=True))) for row in rows])):
        known, *secret = objects_in(content)
        assert (known.residents, known.dwellings, known.register_id) == (35, None, "E1550N4630")
        assert known.geometry.equals(square) and [item.persons() for item in secret] == [None, None]


def test_layers_and_missing_uses_are_asked():
    content = gpkg([(HERE, {"nr": 1})], boten=[(HERE, {"nr": 2})])
    assert open_questions(read(read_population, content)) == ["layer"]
    assert open_questions(read(read_population, content, {"layer": "boten"})) == ["default_use"]
    assert objects_in(content, {"layer": "boten", "default_use": "dwelling"})[0].dwellings == 1


def test_the_user_corrects_columns_and_the_decimal_mark():
    text = "a;b;c\n155000;463000;1.200"
    assert read(read_population, text).problem.startswith("No columns with coordinates")
    answers = {"x": "a", "y": "b", "persons": "c", "name": "not a column"}
    assert open_questions(read(read_population, text, answers)) == ["decimal"]
    assert objects_in(text, answers | {"decimal": "comma"})[0].given == (1200, 1200)


def test_a_row_without_a_place_is_left_out_only_when_the_user_agrees():
    text = listing("personen", "1") + "\n;;2\n0;0;3"
    reading = read(read_population, text)
    assert (open_questions(reading), reading.problem) == (["unplaced"], "Row 3: This row has no location.")
    assert len(objects_in(text, {"unplaced": "skip"})) == 1


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        (listing("personen", "1", "10-20"), "Row 3: “10-20” cannot be read"),
        (listing("personen", "-4"), "Row 2: “-4” is not possible"),
        (listing("personen", "2;5"), "Row 2: This row has more cells"),
        (listing("personen;naam", '2;"De Ster', "3;Maan"), "Row 2: A quotation mark"),
        (listing("identificatie;personen", "9,9901E+14;1"), "Row 2: A spreadsheet has rounded"),
        ("x;y;personen\n900000;1800000;1", "Row 2: The location (900000 1800000) is not in the Netherlands"),
        ("wkt;personen\nLINESTRING (155000 463000, 155001 463000);1", "Row 2: This is a line"),
        ("x;y;personen", "The file holds no rows"),
    ],
)
def test_a_problem_names_the_cause_and_the_row(text, problem):
    assert read(read_population, text).problem.startswith(problem)


@pytest.mark.parametrize("kind", [*MAP_FORMATS, "csv"])
def test_preview_area_and_progress(kind):
    features = [(Point(155_000 + 100 * step, 463_000), {"personen": step}) for step in range(5)]
    text = "x,y,personen\n" + "\n".join(f"{point.x},{point.y},1" for point, _values in features)
    content = text if kind == "csv" else MAP_FORMATS[kind](features)
    preview, shares = read(read_population, content, first_rows=2), []
    assert (len(preview.items), preview.is_partial) == (2, True)
    assert not read(read_population, content, first_rows=5).is_partial
    near = read(read_population, content, within=(154_000, 462_000, 155_250, 464_000), progress=shares.append)
    assert len(near.items) == 3 and any(note.startswith("Outside the area, left out: 2") for note in near.notes)
    assert shares == sorted(shares) and shares[-1] == 1


def test_a_total_is_no_object_unless_it_is_a_filling_station():
    text = "naam;x;y;personen\nA;155000;463000;1\nTotal;155000;463000;2"
    assert [item.name for item in objects_in(text + "\nTotal;310000;926000;3")] == ["A", "Total"]


def test_progress_can_cancel():
    def cancel(share):
        if share > 0.3:
            raise ValueError

    with pytest.raises(ValueError):
        read(read_population, TABLES["csv"], progress=cancel)


_CELLS = [
    "",
    "155000",
    "463000",
    "1.200",
    "2,5",
    "-1",
    "nan",
    "1e999",
    "Totaal",
    '"',
    "woning",
    "POINT (5 52)",
    "[1,2]",
]
_NAMES = ["x", "y", "wkt", "dag", "personen", "functie", "id", "status", "woningen", "dichtheid", "", "none"]


@given(
    st.lists(st.sampled_from(_NAMES), max_size=4), st.lists(st.lists(st.sampled_from(_CELLS), max_size=4), max_size=3)
)
def test_any_table_gives_objects_or_a_problem(names, rows):
    for text in (listing(";".join(names), *map(";".join, rows)), "\n".join(map(";".join, [names, *rows]))):
        reading = read(read_population, text)
        assert bool(reading.items) != bool(reading.problem)
