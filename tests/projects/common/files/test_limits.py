"""Each limit is lowered to just what a small file needs, and then to one less."""

import pytest

from projects.common.files import dxf_shapes, kml, limits
from projects.sources import layout
from projects.sources.curve_reader import read_curves
from projects.surroundings.readers.geometry import read_geometry
from tests.files import gml, gpkg, items, read, zipped
from tests.projects.common.files import samples
from tests.projects.common.files.samples import BLOCKS, DRAWINGS, FEATURES, FORMATS, MAPS, TABLES, sample

WIDE = [(shape, values | dict.fromkeys("abcdefg", "x")) for shape, values in FEATURES]


@pytest.fixture
def holds(monkeypatch):
    def check(content, limit, enough, words, module=limits, reader=read_geometry, answers=None):
        monkeypatch.setattr(module, limit, enough)
        assert items(reader, content, answers)
        monkeypatch.setattr(module, limit, enough - 1)
        assert f"{enough - 1} {words}" in read(reader, content, answers).problem

    return check


@pytest.mark.parametrize("kind", FORMATS)
@pytest.mark.parametrize(("limit", "enough", "words"), [("MAX_ROWS", 3, "rows"), ("MAX_VERTICES", 15, "vertices")])
def test_rows_and_vertices(holds, kind, limit, enough, words):
    holds(sample(kind), limit, enough, words)


@pytest.mark.parametrize("kind", [*TABLES, *MAPS])
def test_columns(holds, kind):
    holds(sample(kind), "MAX_COLUMNS", 5 if kind == "gml" else 3, "columns")  # GML adds the id and the type.


@pytest.mark.parametrize("kind", MAPS)
def test_values(monkeypatch, kind):
    content = MAPS[kind](WIDE)  # It has 30 values. In XML the elements of the geometry count too.
    monkeypatch.setattr(limits, "MAX_LAYER_VALUES", 40)
    assert items(read_geometry, content)
    monkeypatch.setattr(limits, "MAX_LAYER_VALUES", 29)
    assert "29 values" in read(read_geometry, content).problem


@pytest.mark.parametrize("kind", ["xlsx", "ods"])
def test_cells(holds, kind):
    holds(sample(kind), "MAX_SHEET_CELLS", 12, "cells")


@pytest.mark.parametrize("kind", TABLES)
def test_curves(holds, kind):
    content = TABLES[kind]([["N", "F huidig", "F toekomstig"], [10, 2e-6, 3e-6], [50, 4e-8, 5e-8]])
    holds(content, "MAX_CURVES", 2, "curves", layout, read_curves)


@pytest.mark.parametrize(
    ("limit", "kind"),
    [
        *(("MAX_FILE_BYTES", kind) for kind in FORMATS),
        *(("MAX_UNPACKED_BYTES", kind) for kind in ("xlsx", "ods", "shapefile", "kmz")),
        *(("MAX_DRAWING_BYTES", kind) for kind in DRAWINGS),
    ],
)
def test_bytes(monkeypatch, limit, kind):
    monkeypatch.setattr(limits, limit, 100)
    assert "larger than 0 MB" in read(read_geometry, sample(kind)).problem


def test_members(holds):
    holds(zipped({"a.csv": sample("csv"), "b.txt": "", "c.txt": ""}), "MAX_MEMBERS", 3, "files")


@pytest.mark.parametrize("kind", ["gpkg", "gml", "kml", "dxf"])
def test_layers(holds, kind):
    placemark = f"<Placemark>{samples.kml_line(BLOCKS[0].exterior.coords)}</Placemark>"
    content = {
        "gpkg": lambda: gpkg(FEATURES, twee=FEATURES),
        "gml": lambda: gml(FEATURES).replace(b"ogr:laag", b"ogr:twee", 2),
        "kml": lambda: samples.kml_of(f"{placemark}<Folder><name>twee</name>{placemark}</Folder>"),
        "dxf": lambda: samples.dxf(BLOCKS, ["0", "twee"]),
    }[kind]()
    holds(content, "MAX_LAYERS", 2, "layers", answers={"layer": "twee"})


@pytest.mark.parametrize("kind", ["kml", "kmz"])
@pytest.mark.parametrize(("limit", "enough", "words"), [("_MAX_DEPTH", 7, "levels"), ("_MAX_ELEMENTS", 11, "elements")])
def test_the_size_of_a_placemark(holds, kind, limit, enough, words):
    holds(sample(kind), limit, enough, words, kml)


def test_rings_within_rings(holds):
    content = samples.dxf(hatch=[BLOCKS[0].buffer(-10 * step) for step in range(3)])
    assert items(read_geometry, content)[0].geometry.area == pytest.approx(100**2 - 80**2 + 60**2)
    holds(content, "_MAX_NESTING", 3, "outlines", dxf_shapes)
