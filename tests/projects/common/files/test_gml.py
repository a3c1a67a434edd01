"""Plans, the BGT, the cadastral map and the answers of a WFS."""

import random
import re

import numpy as np
import pytest

from projects.common.files import gml_features, limits, tables
from projects.common.files.dialogue import Dialogue
from projects.common.files.results import Incomplete, Options
from projects.surroundings.readers.geometry import read_geometry
from tests.files import items, open_questions, read, zipped
from tests.gml import LABEL, PLAN, POINT, SPACES, collection, square, tag

LINE = "<gml:LineString><gml:posList>155000 463000 155030 463040</gml:posList></gml:LineString>"


def found(content, **answers):
    return [(shape.name, shape.kind, shape.geometry.area) for shape in items(read_geometry, content, answers)]


def test_a_plan_gives_its_boundary_and_offers_the_rest_by_name():
    reading = read(read_geometry, PLAN)
    assert found(PLAN) == [("Akker", "plan", 10_000)] and reading.notes[0].startswith("The plan boundary was read")
    assert reading.choices[0].options == [
        ("Bestemmingsplangebied", "Plan boundary"),
        ("Bouwvlak", "Bouwvlakken (1)"),
        ("Enkelbestemming", "All enkelbestemmingen (3)"),
        ("Enkelbestemming:Café", "Café (1)"),
        ("Enkelbestemming:Wonen", "Wonen (2)"),
        ("Functieaanduiding", "All functieaanduidingen (1)"),
        ("Functieaanduiding:kantoor", "Functieaanduiding: kantoor (1)"),
    ]
    assert found(PLAN, layer="Enkelbestemming:Wonen") == [("Wonen", "", 100), ("Wonen", "", 400)]
    assert found(PLAN.replace("Bestemmingsplangebied", "Besluitgebied_X")) == [("Akker", "plan", 10_000)]
    assert open_questions(read(read_geometry, PLAN.replace("Bestemmingsplangebied", "Figuur"))) == ["layer"]


@pytest.mark.parametrize(
    "content",
    [
        f'<?xml version="1.0" encoding="UTF-16"?>{PLAN}'.encode("utf-16"),
        f'<?xml version="1.0" encoding="ISO-8859-1"?>{PLAN}'.encode("latin-1"),
        "\n<!-- <a> -->" + PLAN.replace("><", ">\r\n\t<"),
        PLAN.replace("gml/3.2", "gml").replace("gml:", "g:").replace(":gml=", ":g="),
        zipped({"plan.gml": PLAN}),
    ],
    ids=["utf-16", "latin-1", "indented", "prefix", "zip"],
)
def test_other_spellings_of_a_plan(content):
    reading = read(read_geometry, content, {"layer": "Enkelbestemming:Café"})
    assert [(shape.name, shape.geometry.area) for shape in reading.items] == [("Café", 900)] and not reading.notes


def test_the_locations_of_an_omgevingsplan():
    places = [
        tag("Locatie", naam=f"Zone {side}", geometrie=tag("Geometrie", geometrie=square(side))) for side in (2, 3)
    ]
    version = tag("vastgesteldeVersie", tag("GeoInformatieObjectVersie", tag("locaties", *places), FRBRWork="proef"))
    content = f"<GeoInformatieObjectVaststelling {SPACES}>{version}</GeoInformatieObjectVaststelling>"
    assert found(content) == [("Zone 2", "", 4), ("Zone 3", "", 9)]
    assert found(content, layer="Locatie:Zone 3") == [("Zone 3", "", 9)]


@pytest.mark.parametrize("other", [LABEL, tag("kruinlijn", LINE), tag("plaatscoordinaten", POINT)])
def test_the_area_goes_before_a_label_in_any_order(other):
    area = tag("geometrie2d", square(10))
    reading = read(read_geometry, collection(tag("Pand", area, other), tag("Pand", other, area)))
    assert [shape.geometry.area for shape in reading.items] == [100, 100] and not reading.notes
    without = collection(tag("Pand", area), tag("Pand", other))
    assert read(read_geometry, without).problem == "Row 2: This row has no location."


def test_a_geometry_that_is_passed_over_is_mentioned():
    reading = read(read_geometry, collection(tag("Leiding", hartlijn=LINE, strook=square(10))))
    assert reading.notes == ["Of objects with several geometries, this one was read: strook."]


@pytest.mark.parametrize("ended", ["terminationDate", "objectEindTijd"])
def test_only_the_current_version_of_the_bgt_counts(ended):
    def version(name, year, side, **values):
        identity = tag("identificatie", tag("NEN3610ID", namespace="NL.IMGeo", lokaalID=name))
        return tag("BuildingPart", identity, tijdstipRegistratie=f"{year}-01-01T10:00", vlak=square(side), **values)

    versions = [
        version("a", 2015, 1, eindRegistratie="2018-01-01T10:00"),
        version("a", 2018, 2),
        version("b", 2019, 3, **{ended: "2019-01-01"}),
        version("b", 2015, 4),
        version("c", 2020, 5, **{ended: "2999-01-01"}),
        version("c", 2016, 6),
    ]
    content = collection(*versions, root="CityModel", member="cityObjectMember")
    assert found(content) == [("a", "", 4), ("c", "", 25)]
    assert read(read_geometry, content).notes == ["Ended objects and earlier versions, left out: 4."]
    assert "ended" in read(read_geometry, collection(versions[0])).problem


def test_a_parcel_is_named_as_the_cadastre_names_it():
    town = tag("kadastraleGemeente", tag("KadastraleGemeente", code=1, waarde="Proefdorp"))
    parcel = tag("Perceel", tag("aanduiding", town, sectie="B", perceelnummer=12), begrenzingPerceel=square(10))
    assert found(collection(parcel, parcel, root="DKK", member="perceelMember")) == [("Proefdorp B 12", "", 100)] * 2


def test_objects_without_a_collection_around_them():
    feature = tag("Kavel", naam="A", vorm=square(10))
    assert found(feature.replace("<Kavel", f"<Kavel {SPACES}")) == [("A", "", 100)]
    assert found(f"<kaart {SPACES}>{tag('kavels', feature * 2)}</kaart>") == [("A", "", 100)] * 2
    assert found(square(10).replace("<gml:Polygon", f"<gml:Polygon {SPACES}")) == [("", "", 100)]


@pytest.mark.parametrize("size", [700, 701, 997])
def test_no_object_is_lost_between_the_pieces_that_are_parsed(monkeypatch, size):
    monkeypatch.setattr(gml_features, "_CHUNK", size)
    features = [tag("Kavel", naam=side, vorm=square(side)) for side in range(1, 60)]
    for content in (collection(*features, root="DKK"), collection("".join(features), member="featureMembers")):
        assert found(content) == [(str(side), "", side**2) for side in range(1, 60)]


@pytest.mark.parametrize(
    ("attributes", "incomplete"),
    [
        ('numberMatched="740" numberReturned="1"', Incomplete(1, 740)),
        ('numberMatched="unknown" numberReturned="1" next="volgende"', Incomplete(1, None)),
        ('numberOfFeatures="3"', Incomplete(1, 3)),
        ('numberMatched="1" numberReturned="1"', None),
        ('numberMatched="unknown" numberReturned="1"', None),
    ],
)
def test_one_page_of_a_wfs(attributes, incomplete):
    content = collection(tag("Kavel", vorm=square(10)), member="member", attributes=attributes)
    assert read(read_geometry, content).incomplete == incomplete


@pytest.mark.parametrize(
    "content",
    [
        '<o:ExceptionReport xmlns:o="urn:o"><o:Exception><o:ExceptionText>Laag onbekend</o:ExceptionText>',
        '<ServiceExceptionReport><ServiceException code="1"><![CDATA[Laag onbekend]]></ServiceException>',
    ],
)
def test_the_error_of_a_service_is_named(content):
    problem = read(read_geometry, content).problem
    assert "error report" in problem and "“Laag onbekend”" in problem


def test_damage_names_its_line():
    assert "at line 3." in read(read_geometry, PLAN.replace("Akker", "\n\n&nbsp;")).problem


def test_repeated_values_share_a_cell():
    feature = tag("Pand", tag("doel", "wonen"), tag("doel", "winkel"), tag("n", "1"), tag("n", "5"), vorm=square(1))
    assert read(read_geometry, collection(feature)).sample == [["wonen, winkel", "1; 5", "Pand"]]
    lists = [np.array(["a", "b"]), np.array([1, 5]), ["c"]]
    table = tables.from_layer(["lijst"], lambda index, count: lists, [None] * 3, Dialogue(Options()))
    assert table.top == [["a, b"], ["[1, 5]"], ["c"]]


@pytest.mark.parametrize(
    ("module", "limit", "words"),
    [
        (limits, "MAX_COLUMNS", "2 columns"),
        (limits, "MAX_LAYER_VALUES", "2 values"),
        (gml_features, "MAX_ELEMENTS", "2 XML elements"),
    ],
)
def test_limits(monkeypatch, module, limit, words):
    monkeypatch.setattr(module, limit, 2)
    assert words in read(read_geometry, collection(tag("Kavel", a=1, b=2, c=3, vorm=square(1)))).problem


def test_a_changed_plan_gives_shapes_or_a_problem():
    chance, pieces = random.Random(7), re.findall(r"<[^>]*>|[^< ]+| ", PLAN)
    for _attempt in range(150):
        changed = list(pieces)
        changed[chance.randrange(len(changed))] = chance.choice(["", "nan", "1e999", "<a/>", POINT, LINE, *pieces[:9]])
        reading = read(read_geometry, "".join(changed), {"layer": chance.choice(["", "Enkelbestemming"])})
        assert bool(reading.items) != bool(reading.problem)
