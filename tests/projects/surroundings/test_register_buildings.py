"""The buildings of the BAG."""

import pytest
from shapely import Point, Polygon

from projects.surroundings.registers.client import RegisterError
from projects.surroundings.uses import Use
from tests.projects.surroundings.fetching import fetch_buildings
from tests.registers import (
    WITHOUT_USE,
    X,
    Y,
    building,
)

pytestmark = pytest.mark.usefixtures("registers")


def test_buildings_keep_their_use_and_size():
    fetched = {item.name: item for item in fetch_buildings()}
    office = fetched["Proefstraat 31"]
    assert (office.register_id, office.use, office.floor_area) == ("9999010000000031", Use.OFFICE, 3000)
    assert office.geometry == Point(X + 70, Y + 80)
    assert fetched["Proefstraat 1"].dwellings == 1
    assert not fetched.keys() & {"Proefstraat 35", "Proefstraat 36"}
    assert sum(item.use == Use.UNKNOWN for item in fetched.values()) == WITHOUT_USE


def test_an_object_that_comes_again_keeps_both_uses(registers):
    registers.buildings = [building(1, X, Y + 20), building(1, X, Y + 20, "gezondheidszorgfunctie")]
    assert [(item.use, item.dwellings, item.floor_area) for item in fetch_buildings()] == [(Use.CARE, 1, 110)]


def test_a_large_area_is_split_and_clipped(registers):
    # On the corner of four squares, inside, and outside the triangle but in a square that is fetched.
    registers.buildings = [
        building(1, X + 1000, Y + 1000),
        building(2, X + 2100, Y + 9),
        building(3, X + 2400, Y + 900),
    ]
    steps = []
    fetched = fetch_buildings(Polygon([(X, Y), (X + 2500, Y), (X, Y + 2500)]), steps.append)
    assert sorted(item.name for item in fetched) == ["Proefstraat 1", "Proefstraat 2"]
    assert len(registers.requests) == 6
    assert steps == sorted(steps)
    assert (steps[0], steps[-1]) == (0, 1)


@pytest.mark.parametrize("number", [1000, 1001])
def test_full_pages(registers, number):
    registers.buildings = [building(n, X + n % 100, Y + n // 100) for n in range(number)]
    assert len(fetch_buildings()) == number


@pytest.mark.parametrize("field", [{"identificatie": ""}, {"status": None}, {"oppervlakte": "veel"}])
def test_a_building_with_a_damaged_field(registers, field):
    registers.buildings.append(building(99, X, Y, **field))
    with pytest.raises(RegisterError, match="could not be read"):
        fetch_buildings()
