import random
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st
from shapely import box

from projects.common.files.dates import days
from projects.surroundings.readers.geometry import read_geometry
from projects.surroundings.readers.population import read_population
from tests.files import MAP_FORMATS, geojson, items, read, xlsx

ONE, TWO = "0999010000000001", "0999010000000002"
AREA = box(155_000, 463_000, 155_030, 463_020)


def listing(header, *rows):
    return "\n".join([f"x;y;functie;naam;{header}", *(f"155000;463000;woonfunctie;{row}" for row in rows)])


def names(content, answers=None, reader=read_population):
    return [item.name for item in items(reader, content, answers)]


@pytest.mark.parametrize(
    "status",
    [
        *("Verblijfsobject ingetrokken", "Niet gerealiseerd verblijfsobject", "NIET_GEREALISEERD_PAND", "gesloopt"),
        *("Verblijfsobject ten onrechte opgevoerd", "Plaats ingetrokken", "{Pand gesloopt,Pand gesloopt}"),
    ],
)
def test_what_is_gone(status):
    assert names(listing("status", "A;bestaand", f"B;{status}")) == ["A"]


@pytest.mark.parametrize(
    "status",
    [
        *("Verblijfsobject gevormd", "Bouwvergunning verleend", "Sloopvergunning verleend", "Pand buiten gebruik"),
        *("Pand in gebruik (niet ingemeten)", "nog niet gerealiseerd", "niet gesloopt", "te slopen", "Gepland", ""),
    ],
)
def test_what_stays(status):
    reading = read(read_population, listing("status", f"A;{status}"))
    assert len(reading.items) == 1 and not reading.notes


@pytest.mark.parametrize("status", ["deels gesloopt", "gesloopt?", "bezwaar ingetrokken", "niet gerealiseerd", "7"])
def test_an_unknown_status_is_kept_and_named(status):
    reading = read(read_population, listing("status", f"A;{status}"))
    assert len(reading.items) == 1
    assert f"These statuses are not known, so their objects are kept: {status}." in reading.notes


@pytest.mark.parametrize("column", ["adresseerbaarobject_status", "Status VBO", "verblijf_1", "statusOmschrijving"])
def test_the_status_of_the_object_goes_before_that_of_its_address(column):
    rows = "A;Naamgeving ingetrokken;Verblijfsobject in gebruik", "B;Naamgeving uitgegeven;Verblijfsobject ingetrokken"
    assert names(listing(f"status;{column}", *rows)) == ["A"]


def test_one_standing_building_is_enough():
    rows = f"A;{ONE};Pand gesloopt", f"A;{ONE};Pand in gebruik", f"B;{TWO};Pand gesloopt"
    assert names(listing("id;pand_status", *rows)) == ["A"]


@pytest.mark.parametrize(
    "column",
    [
        *("eindGeldigheid", "einddatumTijdvakGeldigheid", "adresseerbaarobject_eind", "vbo_einddatum", "datum_eind"),
        *("eindgeldig", "voorkomen.eindRegistratie", "tijdstipInactief", "tijdstipNietBAGLV", "geldig tot"),
    ],
)
def test_an_ended_version_is_left_out(column):
    assert names(listing(f"id;{column}", f"A;{ONE};9999-12-31", f"B;{TWO};1-2-2015")) == ["A"]


def test_other_end_dates_end_nothing():
    assert names(listing("id;einddatum_huur", f"A;{ONE};1-2-2015")) == ["A"]
    for header, row, note in (("einddatum", "A;1-2-2015", "not from a"), ("eindgeldigheid", "A;ooit", "cannot be")):
        reading = read(read_population, listing(header, row))
        assert len(reading.items) == 1 and note in reading.notes[0]


def test_a_spreadsheet_date_ends_a_version():
    rows = [[155e3, 463e3, "woonfunctie", *row] for row in (("A", ONE, ""), ("B", TWO, 42036))]
    assert names(xlsx({"BAG": [["x", "y", "functie", "naam", "id", "einddatum"], *rows]})) == ["A"]


@given(st.permutations(["A;1;2001-01-01;2010-01-01", "B;2;2010-01-01;2150-01-01", "C;3;2150-01-01;"]))
def test_the_newest_version_that_is_current_counts(rows):
    rows = [f"{row};{'' if row[0] == 'C' else '2020-01-01'};{ONE}" for row in rows]
    assert names(listing("voorkomen;begingeldigheid;eindgeldigheid;eindregistratie;id", *rows)) == ["B"]


@given(st.dates(date(2001, 1, 1), date(2068, 12, 31)))
def test_a_date_in_any_spelling(day):
    layouts = ["%Y-%m-%d", "%Y/%m/%d 00:00:00", "%Y-%m-%dT10:00:00Z", "%Y%m%d", "%Y%m%d00000200", "%d-%m-%Y"]
    layouts += ["%d.%m.%Y 0:00", "%d-%b-%y", "%d %B %Y", "%b %d, %Y", "%A %d %B %Y"]
    numbers = [(day - date(1899, 12, 30)).days + 0.5, (day - date(1970, 1, 1)).days * 86_400_000]
    assert set(days([*map(day.strftime, layouts), *numbers])) == {day.strftime("%Y%m%d")}


def test_dates_that_are_empty_american_or_dutch():
    assert days(["1-2-98", "31-12-99"]) == ["19980201", "20991231"]
    assert set(days(["", "NULL", 0, "1899-12-30", "0000-00-00"])) == {""}
    assert days(["2/1/2015", "12/31/2015", "3 mrt 2015", "ooit"]) == ["20150201", "20151231", "20150303", None]


@pytest.mark.parametrize("kind", MAP_FORMATS)
def test_geometry_of_the_bag_holds_only_what_stands(kind):
    rows = [
        ("A", "0999100000000001", "Pand in gebruik", "2015-02-01"),
        ("B", "0999100000000001", "Sloopvergunning verleend", ""),
        ("C", "0999100000000002", "Pand gesloopt", ""),
    ]
    head = "naam", "identificatie", "status", "eindGeldigheid"
    content = MAP_FORMATS[kind]([(AREA, dict(zip(head, row, strict=True))) for row in rows])
    assert names(content, reader=read_geometry) == ["B"]
    assert names(content, {"status": "none"}, read_geometry) == ["B", "C"]


def test_geometry_of_the_bgt_keeps_each_part_of_the_newest_version():
    rows = [("A", "a", "2015", ""), ("B", "a", "2020", ""), ("C", "a", "2020", ""), ("D", "b", "2020", "2021-01-01")]
    head = "naam", "lokaalID", "tijdstipRegistratie", "objectEindTijd"
    values = [(name, f"G0999.{key * 32}", f"{year}-01-01T09:00:00", end) for name, key, year, end in rows]
    content = geojson([(AREA, dict(zip(head, row, strict=True))) for row in values])
    assert names(content, reader=read_geometry) == ["B", "C"]


def test_a_drawing_of_the_user_keeps_what_is_demolished():
    content = geojson([(AREA, {"naam": "A", "status": "gesloopt", "einddatum": "2015-02-01"})])
    assert names(content, reader=read_geometry) == ["A"]


def test_a_mutated_extract_is_read_or_refused(cases=100):
    chance = random.Random(14)
    head = "id status pandstatus eindgeldigheid einddatum begindatum voorkomen gebruiksdoel gebruiksdoel2 woonfunctie"
    head = f"{head} kantoorfun nevenadres oppervlakte_min oppervlakte_max aantal_verblijfsobjecten".split()
    odd = [ONE, "0999100000000001", "Pand gesloopt", "woonfunctie,winkelfunctie", "{}", "[{'a': 1}]", ["", None], "²"]
    odd += [None, True, 0, 1, 3, -5, 1e13, 1e299, "1e99", "1.200", "99-99-9999", "mei-mei-15", "٣-٣-٢٠١٥", "\0", "(2:"]
    for _ in range(cases):
        columns = chance.sample(head, chance.randint(1, len(head)))
        row = {name: chance.choice(odd) for name in columns} | {"id": chance.choice(odd[:2])}
        content = geojson([(AREA, row | {chance.choice(columns): chance.choice(odd)}) for _ in range(3)])
        for reader in (read_population, read_geometry):
            reading = read(reader, content)
            assert bool(reading.items) != bool(reading.problem)
