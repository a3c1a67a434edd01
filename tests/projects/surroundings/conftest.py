import pytest
from django.utils import translation
from shapely import LineString, Point, box

from tests import world
from tests.registers import stand_in

X, Y = 155_000, 463_000


def at(east, north, size=10):
    return box(X + east, Y + north, X + east + size, Y + north + size)


@pytest.fixture
def site(users):
    """An establishment at (X, Y), with its contours as distances."""
    case = world.bare(users)
    case.at = at
    distances = {"pr_6": 100, "pr_7": 300, "pr_8": 500, "influence_distance": 700}
    case.plant = case.source(name="Fabriek", type="establishment", **distances)
    case.place(case.plant, Point(X, Y))
    return case


@pytest.fixture
def route(users):
    def make(type="rail", regime="omgevingswet", **details):
        case = world.bare(users, regime=regime)
        case.at = at
        case.plant = case.source(name="Route", type=type, **details)
        case.place(case.plant, LineString([(X - 1000, Y), (X + 1000, Y)]))
        return case

    return make


@pytest.fixture
def registers(settings, in_dutch):
    with stand_in() as server, translation.override("en"):
        for name, url in server.settings.items():
            setattr(settings, name, url)
        settings.GRISK_MAP_TIMEOUT = 10
        yield server
