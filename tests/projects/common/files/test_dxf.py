import io
import math
import random

import ezdxf
import pytest
from shapely import Polygon, box

from projects.common.files import limits
from projects.surroundings.readers.geometry import read_geometry
from tests.files import items, open_questions, read, zipped

X, Y = 155_000, 463_000
PLOT = box(X, Y, X + 100, Y + 50)


def corners(x=X, y=Y, width=100, height=50, times=1):
    return [(times * a, times * b) for a, b in ((x, y), (x + width, y), (x + width, y + height), (x, y + height))]


def saved(document, form="asc"):
    stream = io.StringIO() if form == "asc" else io.BytesIO()
    document.write(stream, form)
    return document.encode(stream.getvalue()) if form == "asc" else stream.getvalue()


def drawn(draw, unit=6):
    document = ezdxf.new(units=unit)
    draw(document.modelspace())
    return saved(document)


def outlined(*outlines, unit=6):
    return drawn(lambda space: [space.add_lwpolyline(points, close=True) for points in outlines], unit)


def shapes(content, answers=None):
    return [shape.geometry for shape in items(read_geometry, content, answers)]


@pytest.mark.parametrize("version", ["R12", "R2000", "R2018"])
def test_versions_and_encodings(version):
    document = ezdxf.new(version)
    document.modelspace().add_polyline2d(corners(), close=True, dxfattribs={"layer": "Reünie"})
    document.modelspace().add_text("Noord", dxfattribs={"layer": "Tekst"})
    document.layout().add_line((0, 0), (420, 297))
    text = saved(document)
    forms = [
        text,
        saved(document, "bin"),
        text.replace(b"\n", b"\r\n"),
        b"999\nproef\n" + text,
        zipped({"A.DXF": text}),
    ]
    forms.append(text.decode(document.output_encoding).encode("utf-16"))
    for content in forms:
        (shape,) = items(read_geometry, content)
        assert shape.name == "Reünie" and shape.geometry.equals(PLOT)


def test_a_bare_drawing():
    points = "".join(f"10\n{x}\n20\n{y}\n" for x, y in corners())
    content = f"0\nSECTION\n2\nENTITIES\n0\nLWPOLYLINE\n8\nGrens\n90\n4\n70\n1\n{points}0\nENDSEC\n0\nEOF"
    assert shapes(content)[0].equals(PLOT)


def test_a_choice_of_layers():
    def draw(space):
        for step, layer in enumerate(("Bouwvlak", "BOUWVLAK", "Grens")):
            space.add_lwpolyline(corners(X + 200 * step), close=True, dxfattribs={"layer": layer})

    content = drawn(draw)
    reading = read(read_geometry, content)
    assert open_questions(reading) == ["layer"]
    assert reading.choices[0].options == [("Bouwvlak", "Bouwvlak (2)"), ("Grens", "Grens (1)"), ("all", "All layers")]
    assert [shape.bounds[0] for shape in shapes(content, {"layer": "Grens"})] == [X + 400]
    assert len(shapes(content, {"layer": "all"})) == 3


def hatched(space):
    hatch = space.add_hatch()
    for ring in (corners(), corners(X + 10, Y + 10, 20, 20), corners(X + 15, Y + 15, 5, 5)):
        hatch.paths.add_polyline_path(ring)
        space.add_lwpolyline(ring, close=True)


def line_and_arc(space):
    space.add_line((X - 10, Y), (X + 10, Y))
    space.add_arc((X, Y), 10, 0, 180)


@pytest.mark.parametrize(
    ("draw", "area"),
    [
        (lambda space: space.add_circle((X, Y), 10), math.pi * 100),
        (lambda space: space.add_ellipse((X, Y), (20, 0), 0.5), math.pi * 200),
        (lambda space: space.add_lwpolyline([(X, Y, 1), (X + 20, Y, 0)], "xyb", close=True), math.pi * 50),
        (lambda space: space.add_lwpolyline([*corners(), (X, Y)]), 5000),
        (lambda space: space.add_polyline3d([(*point, 3) for point in corners()], close=True), 5000),
        # This cubic Bézier loop encloses 3/20 of the cross product of its two arms.
        (lambda space: space.add_open_spline([(X, Y), (X + 100, Y), (X, Y + 100), (X, Y)]), 1500),
        (line_and_arc, math.pi * 50),
        (hatched, 5000 - 400 + 25),
    ],
)
def test_areas(draw, area):
    (shape,) = shapes(drawn(draw))
    assert shape.area == pytest.approx(area, rel=0.001)


def test_loose_lines_close_in_any_order_and_direction():
    chance = random.Random(1)
    for _case in range(15):
        count = chance.randrange(3, 12)
        turns = [2 * math.pi * step / count for step in range(count)]
        ring = [(X + 50 * math.cos(turn), Y + 50 * math.sin(turn)) for turn in turns]
        edges = [chance.sample(edge, 2) for edge in zip(ring, ring[1:] + ring[:1], strict=True)]
        document = ezdxf.new("R12")
        for edge in chance.sample(edges, count) + edges[:1]:
            document.modelspace().add_line(*((x + chance.uniform(0, 0.004), y) for x, y in edge))
        (shape,) = shapes(saved(document))
        assert shape.symmetric_difference(Polygon(ring)).area < 1


def test_an_open_outline_stays_a_line():
    reading = read(read_geometry, drawn(lambda space: space.add_lwpolyline(corners())))
    assert reading.items[0].geometry.length == 250 and "do not close" in reading.notes[0]


def test_a_mirrored_outline():
    mirrored = [(-x, y) for x, y in corners()]
    content = drawn(lambda space: space.add_lwpolyline(mirrored, close=True, dxfattribs={"extrusion": (0, 0, -1)}))
    assert shapes(content)[0].equals(PLOT)


def test_blocks_are_placed_on_the_layer_of_their_insert():
    def draw(space):
        space.doc.blocks.new("Huis", base_point=(1, 1)).add_lwpolyline(corners(1, 1, 5, 3), close=True)
        space.doc.blocks.new("Rij").add_blockref("HUIS", (0, 0)).grid((1, 2), (0, 10))
        space.add_blockref("Rij", (X, Y), {"rotation": 90, "xscale": 2, "yscale": 2, "layer": "Woningen"})

    first, second = items(read_geometry, drawn(draw))
    assert first.name == "Woningen" and first.geometry.bounds == pytest.approx((X - 6, Y, X, Y + 10), abs=1e-6)
    assert second.geometry.bounds == pytest.approx((X - 6, Y + 20, X, Y + 30), abs=1e-6)


def test_blocks_that_multiply_are_refused():
    def grids(space):
        space.doc.blocks.new("A").add_circle((0, 0), 1)
        space.doc.blocks.new("B").add_blockref("A", (0, 0)).grid((1000, 1000), (1, 1))
        space.add_blockref("B", (X, Y)).grid((1000, 1000), (1, 1))

    def endless(space):
        space.doc.blocks.new("A").add_blockref("A", (0, 0))
        space.add_blockref("A", (X, Y))

    assert "500,000 rows" in read(read_geometry, drawn(grids)).problem
    assert "20 deep" in read(read_geometry, drawn(endless)).problem


@pytest.mark.parametrize(("unit", "times"), [(4, 1000), (5, 100), (0, 1000), (0, 1), (6, 1000), (4, 1), (1, 1)])
def test_units(unit, times):
    assert shapes(outlined(corners(times=times), unit=unit))[0].equals(PLOT)


@pytest.mark.parametrize("outline", [corners(0, 0), corners(5, 52, 1, 1), corners(0, 0, times=1000), corners(Y, X)])
def test_a_local_origin_is_refused(outline):
    assert "Ask the architect for a DXF in RD" in read(read_geometry, outlined(outline)).problem


@pytest.mark.parametrize("unit", [0, 4])
def test_local_millimetres_that_would_pass_for_rd(unit):
    content = outlined(corners(20, 400, 30, 10, times=1000), unit=unit)
    assert open_questions(read(read_geometry, content)) == ["origin"]
    assert "not in RD" in read(read_geometry, content, {"origin": "local"}).problem
    assert shapes(content, {"origin": "rd"})[0].bounds == (20_000, 400_000, 50_000, 410_000)


def test_a_legend_at_the_origin_is_left_out_only_if_the_user_agrees():
    content = outlined(corners(), corners(5, 52, 1, 1))
    assert open_questions(read(read_geometry, content)) == ["unplaced"]
    assert len(shapes(content, {"unplaced": "skip"})) == 1


def test_references_and_unread_objects_are_named(tmp_path):
    (tmp_path / "buren.dxf").write_bytes(outlined(corners(X + 500)))

    def draw(space):
        space.doc.add_xref_def(str(tmp_path / "buren.dxf"), "Buren")
        space.add_blockref("Buren", (0, 0))
        space.add_3dface(corners())
        space.add_lwpolyline(corners(), close=True)

    reading = read(read_geometry, drawn(draw))
    assert len(reading.items) == 1 and "not followed: buren.dxf" in reading.notes[0] and "3DFACE" in reading.notes[1]


@pytest.mark.parametrize(
    ("limit", "value", "words"),
    [("MAX_ROWS", 1, "1 rows"), ("MAX_VERTICES", 9, "9 vertices"), ("MAX_DRAWING_BYTES", 99, "drawing is larger")],
)
def test_limits(monkeypatch, limit, value, words):
    monkeypatch.setattr(limits, limit, value)
    assert words in read(read_geometry, outlined(corners(), corners(X + 200))).problem


def test_a_damaged_drawing_gives_shapes_or_a_problem(cases=100):
    def draw(space):
        hatched(space)
        line_and_arc(space)
        space.add_spline(corners())
        space.add_ellipse((X, Y), (20, 0), 0.5)
        space.add_polyline2d([(X, Y, 1), (X + 20, Y, 0)], format="xyb", close=True)
        space.add_hatch().paths.add_edge_path().add_arc((X, Y), 5)
        space.doc.blocks.new("A").add_circle((0, 0), 1)
        space.add_blockref("A", (X, Y)).grid((2, 2), (5, 5))

    whole, chance = drawn(draw), random.Random(2)
    assert "cut off" in read(read_geometry, whole[: whole.rindex(b"SPLINE")]).problem
    lines = (b"0\nSECTION\n" + whole[whole.index(b"  2\nBLOCKS") : whole.rindex(b"  0\nSECTION")]).split(b"\n")
    assert shapes(b"\n".join(lines))
    odd = [b"", b"0", b"-1", b"nan", b"inf", b"1e308", b"1e-300", b"1e15", b"99999999", b"\xff"]
    for _case in range(cases):
        changed = list(lines)
        for _change in range(chance.randint(1, 3)):
            changed[chance.randrange(len(lines))] = chance.choice(chance.choice((odd, lines)))
        reading = read(read_geometry, b"\n".join(changed), {"layer": "all", "unplaced": "skip"})
        assert bool(reading.items) != bool(reading.problem)
