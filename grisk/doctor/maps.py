"""Each map service gets one request, for the centre of Amersfoort, where an empty answer cannot be right."""

from collections.abc import Callable, Iterable
from functools import partial

from shapely import Point

from grisk.doctor.findings import Check, Finding, State
from projects.regions import public_maps
from projects.surroundings.readers.bag import new_object
from projects.surroundings.registers import addresses, bag, rev, tiles, wfs
from projects.surroundings.registers.client import RegisterError, Service
from projects.surroundings.registers.entries import words
from projects.surroundings.uses import Use

X, Y, TOWN = 155_000, 463_000, "Amersfoort"
HERE = Point(X, Y)
ROWS, ZOOM, BUILDINGS_M, SLACK_M = 50, 15, 200, 100


class Unexpected(Exception):
    pass


def _tile() -> str:
    if not tiles.tile_at(X, Y, ZOOM).getchannel("A").getbbox():
        raise Unexpected(f"The tile of {TOWN} is blank.")
    return "It gives a tile that can be read."


def _address() -> str:
    found = addresses.search(TOWN)
    if not any(HERE.distance(Point(address.x, address.y)) < 10_000 for address in found):
        raise Unexpected(f"It does not find {TOWN} where that lies.")
    return f"It finds {TOWN}, with a name and a position."


def _require(service: Service, features: list[wfs.Feature], within: float, fields: Iterable[str]) -> None:
    """One row may lack a value. A field that is empty in all of them has been renamed or dropped."""
    if not features:
        raise Unexpected(f"It finds nothing in {TOWN}.")
    for field in fields:
        if not any(words(feature["properties"].get(name)) for feature in features for name in field.split(" or ")):
            raise Unexpected(f"Its answer lacks the field {field}.")
    if any(HERE.distance(wfs.geometry_of(service, feature)) > within + SLACK_M for feature in features):
        raise Unexpected("It gives objects outside the area that was asked for.")


def _buildings() -> str:
    square = X - BUILDINGS_M, Y - BUILDINGS_M, X + BUILDINGS_M, Y + BUILDINGS_M
    features = wfs.first_page(bag.SERVICE, bag.query(square), ROWS)
    fields = ("identificatie", "status", "pandstatus", "gebruiksdoel", "oppervlakte", "openbare_ruimte", "huisnummer")
    _require(bag.SERVICE, features, 1.5 * BUILDINGS_M, fields)
    objects = [new_object("", "", wfs.text(row, "gebruiksdoel"), bag.floor_area_of(row), HERE) for row in features]
    if all(item.use == Use.UNKNOWN for item in objects):
        raise Unexpected("No gebruiksdoel in its answer is one that grisk knows.")
    return "It gives buildings, with their use, floor area and position."


def _sources() -> str:
    features = wfs.first_page(rev.SERVICE, rev.query("ev_activiteiten", HERE, rev.MAX_RADIUS_M), ROWS)
    for feature in features:
        feature["properties"] = {name.lower(): value for name, value in feature["properties"].items()}
    fields = ("identificatie", "evactiviteit", "bedrijfsnaam or naamexploitant")
    _require(rev.SERVICE, features, rev.MAX_RADIUS_M, fields)
    return "It gives sites, with their name, activity and position. Its other layers were not asked for."


def _check(service: Service, ask: Callable[[], str], has_database: bool) -> Finding:
    if not (has_database or public_maps.is_set_by_operator()):
        return Finding(State.NOTE, "Not checked, because the database must say whether it is on.")
    if not public_maps.service_url(service.setting):
        return Finding(State.OFF, "Nothing was asked of it.")
    setting = service.setting
    if not public_maps.is_set_by_operator():
        setting = setting.replace("GRISK_", "GRISK_PUBLIC_")
    try:
        return Finding(State.OK, ask())
    except RegisterError as error:
        cause = str(error).removeprefix(f"{service.name}: ")
        return Finding(State.FAILED, f"It failed: {cause} Check {setting}, https_proxy and the firewall.")
    except Unexpected as error:
        return Finding(State.FAILED, f"{error} Check {setting}. If that is right, do not rely on this service.")


def checks(has_database: bool) -> dict[str, Check]:
    services = {
        "Background map": (tiles.SERVICE, _tile),
        "Address search": (addresses.SERVICE, _address),
        "BAG": (bag.SERVICE, _buildings),
        "REV": (rev.SERVICE, _sources),
    }
    return {name: partial(_check, service, ask, has_database) for name, (service, ask) in services.items()}
