import random
import re

import pytest

from projects.surroundings.readers.geometry import read_geometry
from projects.surroundings.readers.population import read_population
from tests.files import items, open_questions, read, zipped

# The origin of RD, the tower in Amersfoort, lies at (155000 463000).
LON, LAT = 5.38720621, 52.15517440
POINT = f"<Point><coordinates>{LON},{LAT},0</coordinates></Point>"


def ring(start, end):
    corners = ((start, start), (end, start), (end, end), (start, end), (start, start))
    text = " ".join(f"{LON + x / 1000},{LAT + y / 1000}" for x, y in corners)
    return f"<LinearRing><coordinates>{text}</coordinates></LinearRing>"


def polygon(start=0, end=1, hole=""):
    return f"<Polygon><outerBoundaryIs>{ring(start, end)}</outerBoundaryIs>{hole}</Polygon>"


def placemark(body=POINT, name="Café"):
    return f"<Placemark><name>{name}</name>{body}</Placemark>"


def kml(body, space="http://www.opengis.net/kml/2.2"):
    return f'<?xml version="1.0" encoding="UTF-8"?>\n<kml xmlns="{space}"><Document>{body}</Document></kml>'


PLAIN = kml(placemark())
LINK = "<NetworkLink><Link><href>lagen/a.kml</href></Link></NetworkLink>"


@pytest.mark.parametrize(
    "content",
    [
        PLAIN,
        kml(placemark(), ""),
        kml(placemark(), "http://earth.google.com/kml/2.0"),
        re.sub(r"<(/?)(?=\w)", r"<\1k:", PLAIN).replace("xmlns", "xmlns:k"),
        PLAIN.replace("<Document", '<Document xsi:schemaLocation="a b"'),
        "\n" + PLAIN.replace(",", " ,\n\t"),
        PLAIN.replace("UTF-8", "UTF-16").encode("utf-16"),
        PLAIN.replace("UTF-8", "ISO-8859-1").encode("latin-1"),
        placemark(),
        zipped({"doc.kml": PLAIN, "files/speld.png": ""}),
        zipped({"doc.kml": kml(LINK), "lagen/a.kml": PLAIN}),
        zipped({"plan.kmz": zipped({"doc.kml": PLAIN})}),
    ],
    ids=range(12),
)
def test_spellings(content):
    (shape,) = items(read_geometry, content)
    assert shape.name == "Café" and shape.geometry.coords[0] == pytest.approx((155_000, 463_000), abs=0.5)


def test_holes_and_several_parts():
    holed = polygon(0, 3, f"<innerBoundaryIs>{ring(1, 2)}</innerBoundaryIs>")
    several = f"<MultiGeometry>{POINT}<MultiGeometry>{polygon()}{polygon(2, 3)}</MultiGeometry></MultiGeometry>"
    shapes = items(read_geometry, kml("".join(map(placemark, (polygon(), holed, several)))))
    cell = 68.4 * 111.3  # A thousandth of a degree spans so many metres here.
    assert [shape.geometry.area / cell for shape in shapes] == pytest.approx([1, 8, 2], rel=0.002)


def test_folders_are_layers():
    def folder(name, body):
        return f"<Folder>{body}<name>{name}</name></Folder>"

    now, later = folder("Nu", folder("Wonen", placemark())), folder("Straks", folder("Wonen", 2 * placemark()))
    content = kml(now + later + folder("Grens", placemark(polygon())))
    assert open_questions(read(read_geometry, content)) == ["layer"]
    for layer, count in {"Nu/Wonen": 1, "Straks/Wonen": 2, "Grens": 1, "all": 4}.items():
        assert len(items(read_geometry, content, {"layer": layer})) == count


@pytest.mark.parametrize(
    ("around", "field"),
    [
        ("<ExtendedData>{}</ExtendedData>", '<Data name="{}"><value>{}</value></Data>'),
        ("<ExtendedData><SchemaData>{}</SchemaData></ExtendedData>", '<SimpleData name="{}">{}</SimpleData>'),
        ("<description><![CDATA[<table>{}</table>]]></description>", "<tr>\n<td>{}</td>\n<td>{}</td>\n</tr>"),
    ],
)
def test_data_become_columns(around, field):
    data = around.format(field.format("personen dag", 40) + field.format("personen nacht", 3))
    (found,) = items(read_population, kml(placemark(data + POINT)))
    assert (found.name, found.given) == ("Café", (40, 3))


def test_links_are_named_and_a_doctype_is_refused(tmp_path):
    (other := tmp_path / "a.kml").write_text(PLAIN)
    link = f"<NetworkLink><name>Buren</name><Link><href>{other}</href></Link></NetworkLink>"
    assert "not followed: Buren" in read(read_geometry, kml(link)).problem
    reading = read(read_geometry, kml(link + placemark()))
    assert len(reading.items) == 1 and "not followed: Buren" in reading.notes[0]
    entity = PLAIN.replace("?>", f'?><!DOCTYPE kml [<!ENTITY b SYSTEM "{other.as_uri()}">]>').replace("Café", "&b;")
    assert "DOCTYPE" in read(read_geometry, entity).problem


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (PLAIN[:-9], "damaged: see line 2"),
        (kml(placemark() + placemark(POINT.replace(".", ","))), "Row 2: The geometry cannot be read"),
        (kml(placemark() + placemark("")), "Row 2: This row has no location"),
        (kml("<Folder>" * 200), "too deeply"),
    ],
    ids=range(4),
)
def test_faults(content, words):
    assert words in read(read_geometry, content).problem


def test_white_space_changes_no_shape():
    chance, content = random.Random(1), kml(placemark(polygon()))
    (plain,) = items(read_geometry, content)
    for _case in range(20):
        spaced = re.sub(",", lambda _comma: ",".join(chance.choices(["", " ", "\r\n", "\t "], k=2)), content)
        assert items(read_geometry, spaced) == [plain]


def test_a_damaged_file_gives_shapes_or_a_problem(cases=150):
    data = '<ExtendedData><Data name="a"><value>1</value></Data></ExtendedData>'
    several = f"<MultiGeometry>{POINT}{polygon()}<LineString>{ring(0, 1)[12:-13]}</LineString></MultiGeometry>"
    whole = kml(f"<Folder><name>A</name>{placemark(data + several)}</Folder>{LINK}{placemark()}")
    pieces, chance = re.findall(r"<[^>]*>|[^<, ]+|[, ]", whole), random.Random(2)
    for _case in range(cases):
        changed = list(pieces)
        for _change in range(chance.randint(1, 2)):
            changed[chance.randrange(len(pieces))] = chance.choice(["", "nan", "1e999", " ", chance.choice(pieces)])
        content = "".join(changed).replace(*chance.choices(re.findall(r"<(\w+)", whole), k=2))
        reading = read(read_geometry, content, {"layer": "all"})
        assert bool(reading.items) != bool(reading.problem)
