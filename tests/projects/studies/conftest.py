import pytest
from shapely import box

from tests import world
from tests.projects.studies.gaps import (
    X,
    Y,
)


@pytest.fixture
def station(users):
    """40 new dwellings, 60 m from the fill point, and nothing else."""
    case = world.bare(users)
    case.plant = case.source(name="Station", type="lpg_station", x=X, y=Y)
    case.building(box(X + 60, Y, X + 80, Y + 20), "dwelling", dwellings=40)
    case.study(case.plant, "lpg", objects=[], from_map=True)
    return case
