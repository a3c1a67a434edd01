import random

import pytest
import shapely
from django.utils import translation
from shapely import Point, box

from grisk.read import read
from projects.jobs.readings import pack, unpack
from projects.surroundings.importing import overview
from projects.surroundings.plausibility import doubts, persons_of
from projects.surroundings.readers.geometry import Shape
from projects.surroundings.uses import DEFAULT_FIGURES, NewObject
from tests.projects.surroundings.conftest import X, Y, at

HERE = Point(X, Y)


@pytest.fixture(autouse=True)
def in_english(in_dutch):
    with translation.override("en"):
        yield


def people(day, night, shape=HERE, **more):
    return NewObject(shape, name="A", given=(day, night), **more)


@pytest.mark.parametrize(
    ("objects", "expected"),
    [
        ([people(10_000, 0)], []),
        ([people(10_001, 0)], ["More than 10,000 persons in one object: 1 (A)."]),
        ([people(500, 0, at(0, 0))], []),
        ([people(0, 501, at(0, 0))], ["More than 5 persons per m²: 1 (A)."]),
        ([people(101, 0, floor_area=20)], ["More than 5 persons per m²: 1 (A)."]),
        ([people(1000, 1000, at(0, 0, 100))], []),
        ([people(1001, 0, at(0, 0, 100))], ["More than 1,000 persons per hectare: 1 (A)."]),
        ([NewObject(at(0, 0, 50), density=5200)], ["More than 1,000 persons per hectare: 1 (object 1)."]),
        ([people(21, 21, use="dwelling", dwellings=2)], ["More than 10 persons per dwelling: 1 (A)."]),
        ([people(4, 0, use="dwelling")], ["Dwellings with people by day, but nobody at night: 1 (A)."]),
        ([people(4, 0, use="office")], []),
        ([people(0, 0), NewObject(HERE)], ["The file counts nobody at all, by day or at night."]),
        ([NewObject(HERE)], []),
        ([people(9000, 0)] * 112, ["The file counts more than 1,000,000 persons in all."]),
        ([people(9000, 0)] * 2, ["The area that the file spans has more than 1,000 persons per hectare."]),
        ([people(9000, 0, Point(X + x, Y + y)) for x in (0, 1000) for y in (0, 1000)], []),
    ],
)
def test_the_bounds(objects, expected):
    assert doubts(objects, persons_of(objects)) == expected


def test_the_command_prints_the_same_doubts(tmp_path, capsys):
    (path := tmp_path / "a.csv").write_text(f"naam;x;y;personen\nKiosk;{X};{Y};25000\n")
    assert read("population", str(path), []) == 0
    assert "More than 10,000 persons in one object: 1 (Kiosk)." in capsys.readouterr().err


def test_unknown_persons_are_never_shown_as_nobody():
    shown = overview.of_population([people(3, 4, use="office"), NewObject(HERE, "shop")], DEFAULT_FIGURES)
    assert shown["title"] == "This file counts at least 3 persons by day and 4 at night."
    assert shown["first"][2] == ["–", "Shop", "–", "unknown", "unknown"]
    assert shown["totals"][1:] == [["Office", "1", "3", "4", "0"], ["Shop", "1", "unknown", "unknown", "1"]]
    alone = overview.of_population([NewObject(HERE)], DEFAULT_FIGURES)
    assert alone["title"] == "This file does not tell how many persons there are."


def test_shapes_are_listed_with_their_size_and_drawn_lightly():
    circle = HERE.buffer(1000, 100).segmentize(0.1)
    shown = overview.of_shapes([Shape(1, "Plan", box(X, Y, X + 20, Y + 30), "plan"), Shape(2, "", circle, "")])
    assert [cell.replace("\xa0", " ") for cell in shown["first"][1]] == ["Plan", "Plan area", "Area", "600 m²"]
    drawn = shapely.from_wkb(shown["drawing"]["shapes"][1])
    assert shapely.get_num_coordinates(drawn) < 1000 and drawn.area == pytest.approx(3_141_593, rel=1e-3)


def test_any_objects_are_kept_whole_and_counted_as_one_by_one():
    dice = random.Random(14)
    for _case in range(50):
        objects = [
            NewObject(
                dice.choice([HERE, at(0, 0, dice.uniform(1, 300))]),
                dice.choice(["dwelling", "office", "unknown"]),
                dice.choice(["", 'Één\n"twee"']),
                given=dice.choice([None, None, (dice.random(), 0.0)]),
                **{name: dice.choice([None, 0.0, 40.0]) for name in ("dwellings", "floor_area", "density")},
            )
            for _object in range(dice.randrange(1, 30))
        ]
        assert unpack(NewObject, pack(objects)) == objects
        counted = [None if day != day else (day, night) for day, night in persons_of(objects).tolist()]
        assert counted == [item.persons() for item in objects]
        assert overview.of_population(objects, DEFAULT_FIGURES)["drawing"]["count"] == len(objects)
