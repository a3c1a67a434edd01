"""Files that are not read are named, and a zip gives the member that matters."""

import pytest
from shapely import box

from projects.sources.curve_reader import read_curves
from projects.surroundings.readers.geometry import read_geometry
from projects.surroundings.readers.imev import read_imev
from projects.surroundings.readers.population import read_population
from tests.files import gml, items, open_questions, read, zipped

OLE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
BAG = '<?xml version="1.0"?>\n<a:bagStand xmlns:a="http://www.kadaster.nl/schemas/lvbag/extract-deelbestand-lvc/v1"/>'
KINDS = [
    ("DWG", "plan.dwg", b"AC1032\0\0\0\0\0"),
    ("PDF", "QRA.PDF", b"%PDF-1.7\n"),
    ("Geodatabase", "a.gdb/a00000001.gdbtable", b"\3\0\0\0" + bytes(8) + b"\5" + bytes(30)),
    ("BAG's XML", "9999VBO08012024-000001.xml", BAG),
    ("BAG's XML", "9999PND08012024.zip", zipped({"9999PND08012024-000001.xml": BAG})),
    ("Word", "qra.docx", zipped({"[Content_Types].xml": "", "word/document.xml": ""})),
    ("Word", "qra.doc", OLE + "WordDocument".encode("utf-16-le")),
    ("image", "kaart.jpg", b"\xff\xd8\xff\xe0"),
    ("7z", "plan.7z", b"7z\xbc\xaf\x27\x1c"),
    ("MapInfo", "plan.tab", "!table\n!version 300\n"),
    ("QGIS", "plan.qgs", "<!DOCTYPE qgis PUBLIC 'a' 'b'>\n<qgis/>"),
    ("QGIS", "plan.qgz", zipped({"plan.qgs": "", "plan.qgd": ""})),
    ("IFC", "huis.ifc", "ISO-10303-21;\nHEADER;"),
    ("web page", "fout.html", "\ufeff<!DOCTYPE HTML><html>404</html>"),
    ("Shapefile is several", "plan.dbf", b"\3\x7c\1\x08\2\0\0\0"),
    ("error message", "plan.gml", '<?xml version="1.0"?><!-- <a> --><ows:ExceptionReport/>'),
]


@pytest.mark.parametrize(("words", "name", "content"), KINDS, ids=[name for _words, name, _content in KINDS])
def test_each_reader_names_what_it_does_not_read(words, name, content):
    for reader in (read_geometry, read_population, read_curves, read_imev):
        assert words in read(reader, content).problem
        assert words in read(reader, zipped({name: content})).problem


def test_a_description_does_not_hide_a_geodatabase():
    content = zipped({"a.gdb/a00000001.gdbtable": "", "leesmij.txt": "Proef", "metadata.xml": "<a/>"})
    assert "Geodatabase" in read(read_geometry, content).problem
    reading = read(read_geometry, zipped({"a.csv": "x;y\n155000;463000", "b.dwg": ""}))
    assert len(reading.items) == 1 and "DWG" in reading.notes[0]


@pytest.mark.parametrize("content", ["0\nSECTION\n2\nENTITIES\n0\nENDSEC\n0\nEOF\n", "<kml/>"])
def test_a_drawing_is_no_curve_and_no_imev(content):
    assert "map file" in read(read_curves, content).problem
    assert "DXF or KML" in read(read_imev, content).problem
    assert len(items(read_curves, zipped({"a.dxf": content, "fn.csv": "N;F\n10;1e-6\n100;1e-8"}))) == 1


def test_a_plan_is_found_among_its_documents():
    plan = gml([(box(155_000, 463_000, 155_010, 463_010), {"naam": "Vak"})])
    documents = {"r_plan.html": "<html/>", "t_plan.pdf": "%PDF", "g_plan.xml": "<a/>", "i_plan.png": ""}
    for name in ("plan.gml", "plan.xml"):
        assert len(items(read_geometry, zipped({**documents, name: plan}))) == 1
    assert open_questions(read(read_geometry, zipped({"bgt_pand.gml": plan, "bgt_wegdeel.gml": plan}))) == ["file"]
