"""These calls are shared by the tests of the public registers."""

import io

import pytest
from PIL import Image
from shapely import box

from projects.surroundings.registers import bag, rev, tiles
from tests.registers import (
    TILE_COLOUR,
    X,
    Y,
)

AROUND = (X - 200, Y - 200, X + 200, Y + 200)


def quiet(fraction):
    pass


def fetch_buildings(area=None, progress=quiet):
    return bag.buildings_in(box(*AROUND) if area is None else area, progress)


def fetch_sources(progress=quiet):
    return rev.sources_near(X, Y, 500, progress)


def picture(bounds=AROUND, width=64):
    return Image.open(io.BytesIO(tiles.background(bounds, width)))


def is_plain():
    return picture().getpixel((30, 30)) == pytest.approx(TILE_COLOUR, abs=3)
