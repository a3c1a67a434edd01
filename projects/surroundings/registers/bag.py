import math
from contextlib import suppress
from itertools import product

import shapely
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from shapely.geometry.base import BaseGeometry

from projects.common.geo import RD_BOUNDS, lie_within
from projects.surroundings.readers.bag import is_standing, new_object
from projects.surroundings.registers import wfs
from projects.surroundings.registers.client import Service
from projects.surroundings.uses import NewObject

SERVICE = Service(gettext_lazy("Register of buildings (BAG)"), "GRISK_BAG_URL")
PAGE_SIZE = 1000
MAX_OBJECTS = 200_000
# The service may stop paging near 50,000. No square kilometre holds that many.
SQUARE_M = 1000
MAX_PER_SQUARE = 50_000
MAX_SQUARES = 400


def buildings_in(area: BaseGeometry, progress: wfs.Progress) -> list[NewObject]:
    """Fetch each object in an RD area once, without what is withdrawn or demolished."""
    SERVICE.url()
    if not area.area:
        raise SERVICE.error(_("choose an area first."))
    if not lie_within(area, RD_BOUNDS):
        raise SERVICE.outside()
    area = shapely.make_valid(area)
    shapely.prepare(area)
    squares = _squares(area)
    objects: dict[str, NewObject] = {}
    uses: dict[str, str] = {}
    for part, square in enumerate(squares):
        for feature in wfs.features(SERVICE, query(square), PAGE_SIZE, MAX_PER_SQUARE, progress, part, len(squares)):
            register_id, status = wfs.text(feature, "identificatie"), wfs.text(feature, "status")
            if not register_id or not status:
                raise SERVICE.unreadable()
            if not is_standing(status, wfs.text(feature, "pandstatus")):
                continue
            use = wfs.text(feature, "gebruiksdoel")
            if first := objects.get(register_id):  # It may come again with a further use.
                if use not in uses[register_id]:
                    uses[register_id] += f",{use}"
                    objects[register_id] = new_object(
                        register_id, first.name, uses[register_id], first.floor_area, first.geometry
                    )
            elif area.intersects(geometry := wfs.geometry_of(SERVICE, feature)):
                uses[register_id] = use
                objects[register_id] = new_object(register_id, _name(feature), use, floor_area_of(feature), geometry)
                if len(objects) > MAX_OBJECTS:
                    raise wfs.too_many(SERVICE, MAX_OBJECTS)
    progress(1.0)
    return list(objects.values())


def query(square: tuple[int, int, int, int]) -> dict[str, str]:
    bbox = ",".join(map(str, square)) + ",EPSG:28992"
    return {"typeNames": "bag:verblijfsobject", "bbox": bbox, "sortBy": "identificatie"}


def _squares(area: BaseGeometry) -> list[tuple[int, int, int, int]]:
    left, bottom = (math.floor(edge) for edge in area.bounds[:2])
    right, top = (math.ceil(edge) for edge in area.bounds[2:])
    squares = []
    for x, y in product(range(left, right, SQUARE_M), range(bottom, top, SQUARE_M)):
        square = x, y, min(x + SQUARE_M, right), min(y + SQUARE_M, top)
        if area.intersects(shapely.box(*square)):
            squares.append(square)
        if len(squares) > MAX_SQUARES:
            raise SERVICE.error(_("the area covers more than %d squares of 1 km. Choose a smaller one.") % MAX_SQUARES)
    return squares


def _name(feature: wfs.Feature) -> str:
    number = wfs.text(feature, "huisnummer") + wfs.text(feature, "huisletter")
    number = "-".join(filter(None, (number, wfs.text(feature, "toevoeging"))))
    return " ".join(filter(None, (wfs.text(feature, "openbare_ruimte"), number)))


def floor_area_of(feature: wfs.Feature) -> float | None:
    if not (value := wfs.text(feature, "oppervlakte")):
        return None
    with suppress(ValueError):
        if 0 <= (floor_area := float(value)) < math.inf:
            return floor_area
    raise SERVICE.unreadable()
