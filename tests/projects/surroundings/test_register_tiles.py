"""The background of a map on paper."""

import numpy as np
import pytest
from PIL import Image, ImageDraw
from pyproj import Transformer

from projects.surroundings.registers import tiles
from projects.surroundings.registers.client import RegisterError
from tests.projects.surroundings.fetching import picture
from tests.registers import (
    X,
    Y,
    png,
)

pytestmark = pytest.mark.usefixtures("registers")


def test_the_background_lies_on_rd(registers):
    """Near the eastern border, where RD's north is more than a degree off Mercator's."""
    x0, y0, metres_per_px = 270_000, 560_000, 4
    marks = [(30, 25), (570, 40), (310, 190), (45, 370), (560, 375)]
    mercator = Transformer.from_crs(28992, 3857, always_xy=True)
    places = [mercator.transform(x0 + i * metres_per_px, y0 + (400 - j) * metres_per_px) for i, j in marks]

    def tile(z, column, row):
        image = Image.new("L", (256, 256), 255)
        for east, north in places:
            i = ((0.5 + east / 40_075_016.686) * 2**z - column) * 256 - 0.5
            j = ((0.5 - north / 40_075_016.686) * 2**z - row) * 256 - 0.5
            ImageDraw.Draw(image).rectangle((round(i) - 3, round(j) - 3, round(i) + 3, round(j) + 3), 0)
        return png(image)

    registers.tile = tile
    image = picture((x0, y0, x0 + 600 * metres_per_px, y0 + 400 * metres_per_px), 600)
    assert (image.format, image.size) == ("JPEG", (600, 400))
    dark = np.argwhere(np.asarray(image.convert("L")) < 128)[:, ::-1] + 0.5
    for mark in marks:
        assert dark[np.hypot(*(dark - mark).T) < 20].mean(axis=0) == pytest.approx(mark, abs=1)


def test_the_tiles_are_bounded_in_number_and_zoom(registers, monkeypatch):
    monkeypatch.setattr(tiles, "MAX_TILES", 6)
    assert picture(width=1000).size == (1000, 1000)
    assert len(registers.requests) <= 6
    picture((X, Y, X + 1, Y + 1))
    assert registers.requests[-1][0].startswith("/tiles/19/")


def test_one_bad_tile_fails_the_map(registers):
    plain = registers.tile
    registers.tile = lambda z, x, y: plain(z, x, y) if x % 2 else png(Image.new("L", (1, 1)))
    with pytest.raises(RegisterError, match="could not be read"):
        picture(width=600)


def test_slow_tiles_do_not_add_up(registers, settings):
    registers.mode, registers.delay, settings.GRISK_MAP_TIMEOUT = "slow", 0.06, 0.1
    with pytest.raises(RegisterError, match="took too long"):
        picture(width=1600)
