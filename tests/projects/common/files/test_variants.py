"""The same places, as other programs write and pack them."""

import pytest
from shapely import LineString

from projects.surroundings.readers.geometry import read_geometry
from projects.surroundings.readers.population import read_population
from tests.files import MAP_FORMATS, items, read, written, zipped
from tests.projects.common.files.samples import BLOCKS, FEATURES, kml_line, kml_of, sample

RING = list(BLOCKS[0].exterior.coords)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize(("kind", "name"), [("kml", "a.xml"), ("gml", "a.xml"), ("esri", "a.json"), ("kml", "a.kml")])
def test_encodings_in_a_zip(kind, name, encoding):
    content = sample(kind).decode().replace("\n", "\r\n").encode(encoding)
    packed = zipped({name: content} | ({} if name == "a.xml" else {"leesmij.txt": "Fictief"}))
    found = items(read_population, packed)
    assert [(each.name, each.dwellings) for each in found] == [("Reeën", 12)] * 3
    assert found[0].geometry.bounds == pytest.approx(BLOCKS[0].bounds, abs=0.1)


@pytest.mark.parametrize(
    ("lines", "answers", "area"),
    [([RING], {}, 10_000), ([RING], {"closed": "lines"}, 0), ([RING[:-1]], {}, 0), ([RING, RING[:2]], {}, 0)],
)
def test_a_closed_path_is_an_outline(lines, answers, area):
    content = kml_of(f"<Placemark><MultiGeometry>{''.join(map(kml_line, lines))}</MultiGeometry></Placemark>")
    reading = read(read_geometry, content, answers)
    assert reading.items[0].geometry.area == pytest.approx(area, abs=1)
    assert ("Closed lines, read as areas: 1 (row 1)." in reading.notes) == bool(area)


@pytest.mark.parametrize(("name", "kind"), [("PR_10-6", "pr_6"), ("geen invloedsgebied", ""), ("brand", "")])
def test_the_only_layer_gives_the_kind(name, kind):
    for content in (
        written("a.gpkg", {name: FEATURES})["a.gpkg"],
        zipped({f"map/{part}": data for part, data in written(f"{name}.shp", {name: FEATURES}).items()}),
        kml_of(f"<Folder><name>{name}</name><Placemark>{kml_line(RING)}</Placemark></Folder>"),
    ):
        assert {shape.kind for shape in items(read_geometry, content)} == {kind}


def test_a_column_about_the_kind_goes_before_the_layer():
    content = written("a.gpkg", {"PR 10-6": [(BLOCKS[0], {"type_contour": "PR 10-9"})]})["a.gpkg"]
    assert items(read_geometry, content)[0].kind == ""


@pytest.mark.parametrize("make", MAP_FORMATS.values())
def test_a_closed_contour_is_an_area_and_a_ring_road_is_not(make):
    content = make([(LineString(RING), {"soort": kind}) for kind in ("PR 10-6", "ringweg")])
    assert [shape.geometry.area for shape in items(read_geometry, content)] == [10_000, 0]
