"""The background of the printed map is made of web Mercator tiles, stitched and bent to RD."""

import io
import math
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import product

import numpy as np
import shapely
from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from numpy.typing import NDArray
from PIL import Image

from projects.common.geo import RD_BOUNDS, from_rd, lie_within
from projects.surroundings.registers.client import Service

SERVICE = Service(gettext_lazy("Background map"), "GRISK_TILES_URL")
TILE_PX = 256
MAX_ZOOM = 19
MAX_TILES = 80
MAX_SIDE_PX = 4000
MAX_TILE_BYTES = 2 * 2**20
TIMEOUTS_PER_MAP = 3  # A report does not wait a full time-out for each tile.
_MESH = 8  # RD is turned and slightly curved against Mercator; within one of 8 × 8 cells it is straight.
_EDGE_PX = 2  # Resampling looks at the neighbours.


def background(bounds: tuple[float, float, float, float], width_px: int) -> bytes:
    """Make a JPEG of exactly these RD bounds (x0, y0, x1, y1). Its height follows from theirs."""
    template = _template()
    x0, y0, x1, y1 = bounds
    if not (x0 < x1 and y0 < y1 and 0 < width_px <= MAX_SIDE_PX and width_px * (y1 - y0) / (x1 - x0) <= MAX_SIDE_PX):
        raise SERVICE.error(_("a map of this size cannot be made."))
    if not lie_within(shapely.Point((x0 + x1) / 2, (y0 + y1) / 2), RD_BOUNDS):
        raise SERVICE.outside()
    height_px = max(1, round(width_px * (y1 - y0) / (x1 - x0)))

    # These are the mesh's corners, as pixels of the result and as places on the world's one tile of zoom 0.
    across, down = (np.unique(np.linspace(0, side, _MESH + 1).round()).astype(int) for side in (width_px, height_px))
    world = _on_world(*np.meshgrid(x0 + (x1 - x0) * across / width_px, y1 - (y1 - y0) * down / height_px))
    if not np.isfinite(world).all():
        raise SERVICE.outside()
    zoom, columns, rows = _cover(world, width_px)
    stitched = _stitch(template, zoom, columns, rows)
    at = (world * 2**zoom - (columns[0], rows[0])) * TILE_PX
    mesh = [
        (
            (int(across[i]), int(down[j]), int(across[i + 1]), int(down[j + 1])),
            (*at[j, i], *at[j + 1, i], *at[j + 1, i + 1], *at[j, i + 1]),
        )
        for j, i in product(range(len(down) - 1), range(len(across) - 1))
    ]
    image = stitched.transform((width_px, height_px), Image.Transform.MESH, mesh, Image.Resampling.BICUBIC)
    image.save(output := io.BytesIO(), "JPEG", quality=88)
    return output.getvalue()


def tile_at(x: float, y: float, zoom: int) -> Image.Image:
    """Fetch the one tile in which an RD point lies."""
    column, row = (_on_world(np.array([x]), np.array([y]))[0] * 2**zoom).astype(int)
    return _tile(_template(), zoom, column, row)


def _template() -> str:
    template = SERVICE.url()
    if not all(part in template for part in ("{z}", "{x}", "{y}")):
        raise SERVICE.error(_("%s needs {z}, {x} and {y}.") % SERVICE.setting)
    return template


def _tile(template: str, zoom: int, column: int, row: int) -> Image.Image:
    url = template.replace("{z}", str(zoom)).replace("{x}", str(column)).replace("{y}", str(row))
    return _decode(SERVICE.get(url, MAX_TILE_BYTES))


def _on_world(x: NDArray[np.float64], y: NDArray[np.float64]) -> NDArray[np.float64]:
    """Convert RD to web Mercator from 0 to 1, counted from the north-west."""
    lon, lat = np.radians(shapely.get_coordinates(from_rd(shapely.MultiPoint(np.c_[x.ravel(), y.ravel()])))).T
    return (0.5 + np.c_[lon, -np.arcsinh(np.tan(lat))] / math.tau).reshape(*x.shape, 2)


def _cover(world: NDArray[np.float64], width_px: int) -> tuple[int, range, range]:
    """Choose the zoom nearest to the wanted detail, or a coarser one if that takes too many tiles."""
    low, high = world.min(axis=(0, 1)), world.max(axis=(0, 1))
    width = max(math.dist(world[0, 0], world[0, -1]), 2**-40)
    zoom = min(max(round(math.log2(width_px / TILE_PX / width)), 0), MAX_ZOOM)
    edge = _EDGE_PX / TILE_PX
    while True:
        columns, rows = (
            range(max(int(first * 2**zoom - edge), 0), min(int(last * 2**zoom + edge) + 1, 2**zoom))
            for first, last in zip(low, high, strict=True)
        )
        if len(columns) * len(rows) <= MAX_TILES:
            return zoom, columns, rows
        zoom -= 1


def _stitch(template: str, zoom: int, columns: range, rows: range) -> Image.Image:
    deadline = time.monotonic() + TIMEOUTS_PER_MAP * settings.GRISK_MAP_TIMEOUT
    language = translation.get_language()

    def fetch(place: tuple[int, int]) -> Image.Image:
        with translation.override(language):  # A thread does not inherit the language.
            if time.monotonic() > deadline:
                raise SERVICE.too_slow()
            return _tile(template, zoom, *place)

    stitched = Image.new("RGB", (len(columns) * TILE_PX, len(rows) * TILE_PX), "white")
    places = list(product(columns, rows))
    pool = ThreadPoolExecutor(4)
    try:
        for (column, row), tile in zip(places, pool.map(fetch, places), strict=True):
            stitched.paste(tile, ((column - columns[0]) * TILE_PX, (row - rows[0]) * TILE_PX), tile)
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
    return stitched


def _decode(body: bytes) -> Image.Image:
    try:
        with Image.open(io.BytesIO(body), formats=("PNG", "JPEG")) as tile:
            if tile.size not in ((TILE_PX, TILE_PX), (2 * TILE_PX, 2 * TILE_PX)):
                raise SERVICE.unreadable()
            return tile.convert("RGBA").resize((TILE_PX, TILE_PX))
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError) as error:
        raise SERVICE.unreadable() from error
