import io
import json
import math
import time

import numpy as np
import pytest
from django.utils import translation
from PIL import Image, ImageDraw
from pyproj import Transformer
from shapely import LineString, Point, Polygon, box

from projects.law.zones import AreaKind
from projects.surroundings.registers import addresses, bag, rev, tiles
from projects.surroundings.registers.client import RegisterError
from projects.surroundings.registers.public import PUBLIC_URLS
from projects.surroundings.uses import Use
from tests.registers import (
    ADDRESS,
    COUNTED,
    MODES,
    STATION,
    TILE_COLOUR,
    WITHOUT_USE,
    X,
    Y,
    building,
    pipe,
    png,
    stand_in,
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


# Each client's service, a summary of what it fetches, and that summary for a normal and an empty answer.
CLIENTS = {
    "addresses": (addresses.SERVICE, lambda: addresses.search("proefstraat"), [addresses.Address(ADDRESS, X, Y)], []),
    "bag": (bag.SERVICE, lambda: len(fetch_buildings()), COUNTED, 0),
    "rev": (rev.SERVICE, lambda: [(item.name, len(item.contours)) for item in fetch_sources()], [(STATION, 2)], []),
    "tiles": (tiles.SERVICE, is_plain, True, False),
}
SLOW = ("slow", "dripping", "dripping_headers")
FAILURES = dict.fromkeys(SLOW, "took too long") | {
    "error": "error 503",
    "exception": "reported an error|could not be read",
    "malformed": "could not be read",
    "truncated": "incomplete",
    "wrong_shape": "could not be read",
    "no_content": "error 204",
    "hangs_up": "could not be reached",
    "huge": "larger than",
    "redirect": "error 302",
}
PAGING_FAILURES = {
    "repeating": ("repeats itself", ("bag", "rev")),
    "miscounted": ("incomplete", ("addresses", "bag", "rev")),
    "fails_later": ("error 503", ("bag", "rev")),
}


@pytest.fixture(autouse=True)
def registers(settings, in_dutch):
    with stand_in() as server, translation.override("en"):
        for name, url in server.settings.items():
            setattr(settings, name, url)
        settings.GRISK_MAP_TIMEOUT = 10
        yield server


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("name", CLIENTS)
def test_every_client_in_every_mode(registers, settings, name, mode):
    service, fetch, normal, empty = CLIENTS[name]
    registers.mode = mode
    if mode in SLOW:
        settings.GRISK_MAP_TIMEOUT = 0.08
    if mode == "fails_later":
        registers.layers["ev_activiteiten"] *= 4
    cause, affected = PAGING_FAILURES.get(mode, (FAILURES.get(mode), CLIENTS))
    if cause and name in affected:
        started = time.monotonic()
        with pytest.raises(RegisterError, match=cause) as raised:
            fetch()
        assert str(raised.value).startswith(str(service.name))
        assert mode not in SLOW or time.monotonic() - started < 1.5
    else:
        assert fetch() == (empty if mode == "empty" else normal)


@pytest.mark.parametrize("name", CLIENTS)
def test_a_service_needs_a_web_address(registers, settings, tmp_path, name):
    service, fetch, *_ = CLIENTS[name]
    assert service.setting in PUBLIC_URLS
    (file := tmp_path / "answer.json").write_text("{}")
    for url, cause in (("", "switched off"), (file.as_uri(), "not an http"), ("http://[", "not an http")):
        setattr(settings, service.setting, url)
        with pytest.raises(RegisterError, match=cause):
            fetch()


@pytest.mark.parametrize("name", CLIENTS)
def test_no_redirect_to_another_server(registers, name):
    with stand_in() as other:
        registers.mode, registers.elsewhere = "redirect", other.url
        with pytest.raises(RegisterError, match="has moved"):
            CLIENTS[name][1]()
        assert not other.requests


@pytest.mark.parametrize("name", CLIENTS)
def test_the_stand_in_refuses_unknown_parameters(registers, settings, name):
    service, fetch, *_ = CLIENTS[name]
    setattr(settings, service.setting, registers.settings[service.setting] + "?colour=red")
    with pytest.raises(RegisterError, match="error 400"):
        fetch()


@pytest.mark.parametrize(
    ("typed", "sent"),
    [
        ("Proefstraat 58-1, 's-Gravenproef", ["proefstraat 58 1 s gravenproef"]),
        ('type:adres AND "x"~2 OR {!lucene}_val_*', ["type adres x 2 lucene val"]),
        ("Frysla\u0302n&rows=500", ["fryslân rows 500"]),
        (" *:* ", []),
    ],
)
def test_only_words_are_searched(registers, typed, sent):
    addresses.search(typed)
    assert [query["q"] for _, query in registers.requests] == sent


@pytest.mark.parametrize("point", [None, "POINT(5.4 52.1)", "POINT(nan nan)"])
def test_an_address_needs_a_place_in_rd(registers, point):
    registers.addresses[0]["centroide_rd"] = point
    with pytest.raises(RegisterError, match="could not be read"):
        addresses.search("proefstraat")


def test_buildings_keep_their_use_and_size():
    fetched = {item.name: item for item in fetch_buildings()}
    office = fetched["Proefstraat 31"]
    assert (office.register_id, office.use, office.floor_area) == ("9999010000000031", Use.OFFICE, 3000)
    assert office.geometry == Point(X + 70, Y + 80)
    assert fetched["Proefstraat 1"].dwellings == 1
    assert not fetched.keys() & {"Proefstraat 35", "Proefstraat 36"}
    assert sum(item.use == Use.UNKNOWN for item in fetched.values()) == WITHOUT_USE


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


@pytest.mark.parametrize(("module", "limit"), [(bag, "MAX_OBJECTS"), (bag, "MAX_PER_SQUARE"), (rev, "MAX_PER_LAYER")])
def test_too_many_objects(monkeypatch, module, limit):
    monkeypatch.setattr(module, limit, 1)
    with pytest.raises(RegisterError, match="more than 1 objects"):
        (fetch_buildings if module is bag else fetch_sources)()


@pytest.mark.parametrize(
    ("ask", "cause"),
    [
        (lambda: fetch_buildings(box(X, Y, X + 21_000, Y + 21_000)), "400 squares"),
        (lambda: fetch_buildings(box(5, 52, 5.1, 52.1)), "outside"),
        (lambda: fetch_buildings(Polygon()), "choose an area"),
        (lambda: rev.sources_near(5.4, 52.1, 500, quiet), "outside"),
        (lambda: rev.sources_near(X, Y, math.nan, quiet), "choose a distance"),
        (lambda: rev.sources_near(X, Y, 10_001, quiet), "choose a distance"),
        (lambda: picture((X, Y, X, Y + 1)), "this size"),
        (lambda: picture((X, Y, X + 1, Y + 1000)), "this size"),
        (lambda: picture((5, 52, 5.1, 52.1)), "outside"),
    ],
)
def test_a_bad_question_is_not_sent(registers, ask, cause):
    with pytest.raises(RegisterError, match=cause):
        ask()
    assert not registers.requests


@pytest.mark.parametrize("fetch", [fetch_buildings, fetch_sources])
def test_progress_can_cancel(registers, fetch):
    def cancel(fraction):
        if fraction:
            raise ValueError("cancelled")

    registers.mode = "paged"
    with pytest.raises(ValueError, match="cancelled"):
        fetch(progress=cancel)
    assert sum(query["request"] == "GetFeature" for _, query in registers.requests) == 1


@pytest.mark.parametrize("fetch", [fetch_buildings, fetch_sources])
@pytest.mark.parametrize(
    "damage",
    [
        {"geometry": None},
        {"geometry": {"type": "Point", "coordinates": []}},
        {"geometry": {"type": "Point", "coordinates": [math.nan, Y]}},
        {"geometry": {"type": "Point", "coordinates": [599_000, 6_828_000]}},
        {"geometry": {"type": "Polygon", "coordinates": "abc"}},
        {"properties": None},
    ],
)
def test_one_damaged_feature_fails_the_fetch(registers, fetch, damage):
    registers.edit = lambda page: (
        page | {"features": [row | damage for row in page["features"][:1]] + page["features"][1:]}
    )
    with pytest.raises(RegisterError, match=r"could not be read|outside"):
        fetch()


@pytest.mark.parametrize("field", [{"identificatie": ""}, {"status": None}, {"oppervlakte": "veel"}])
def test_a_building_with_a_damaged_field(registers, field):
    registers.buildings.append(building(99, X, Y, **field))
    with pytest.raises(RegisterError, match="could not be read"):
        fetch_buildings()


@pytest.mark.parametrize(
    "edit",
    [
        lambda page: page | {"numberReturned": 99},
        lambda page: page | {"numberMatched": 3},
        lambda page: page | {"numberMatched": "unknown", "totalFeatures": 99},
        lambda page: page | {"numberMatched": 41 if page["features"][0]["id"] == "row.0" else 40},
    ],
)
def test_counts_that_disagree(registers, edit):
    registers.mode, registers.edit = "paged", edit
    with pytest.raises(RegisterError, match="incomplete"):
        fetch_buildings()


def test_sources_over_several_pages(registers):
    registers.mode = "paged"
    registers.layers["ev_activiteiten"] += [(Point(X + n, Y), {"identificatie": f"extra.{n}"}) for n in range(13)]
    assert len(fetch_sources()) == 14
    registers.edit = lambda page: json.loads(json.dumps(page).replace('"row.8"', '"row.2"'))
    with pytest.raises(RegisterError, match="repeats itself"):
        fetch_sources()


@pytest.mark.parametrize("mode", ["normal", "lonlat", "latlon"])
def test_the_station_with_its_areas(registers, mode):
    registers.mode = mode
    (station,) = fetch_sources()
    assert (station.register_id, station.type) == ("proef.1", "lpg_station")
    assert station.geometry.distance(Point(X + 40, Y - 40)) < 1
    radii = {kind: round(math.sqrt(area.area / math.pi)) for kind, area, _ in station.contours}
    assert radii == {AreaKind.FIRE: 60, AreaKind.EXPLOSION: 160}


def test_areas_join_only_an_activity_that_is_certain(registers):
    chain = {"bedrijfsnaam": "Keten"}
    west, east = Point(X - 100, Y), Point(X + 200, Y)
    registers.layers |= {
        "ev_activiteiten": [(west, chain | {"identificatie": "west"}), (east, chain | {"identificatie": "east"})],
        "ev_brandaandachtsgebieden": [(east.buffer(60), chain)] * 2,
        "ev_explosieaandachtsgebieden": [(west.buffer(400), {"identificatie": "west"})],
        "ev_gifwolkaandachtsgebieden": [(west.buffer(900), chain | {"identificatie": "either"})],
    }
    fetched = [(item.register_id, item.geometry, [area.kind for area in item.contours]) for item in fetch_sources()]
    assert fetched == [("either", None, ["toxic"]), ("west", west, ["explosion"]), ("east", east, ["fire"])]


@pytest.mark.parametrize(
    ("network", "fields", "type_", "description"),
    [
        ("bl", {"maatgevende_stof": '{"chemischeNaam": "aardgas"}'}, "gas_pipeline", "aardgas"),
        (
            "bn",
            {"bronhouder": "ProRail", "maatgevende_stof": {"chemischeNaam": "propaan"}},
            "rail",
            "Basisnet, propaan",
        ),
        ("bn", {"evactiviteit": "Weg", "bronhouder": "Rijkswaterstaat"}, "road", "Basisnet, Weg"),
        ("bn", {"evactiviteit": "Vaarweg"}, "water", "Basisnet, Vaarweg"),
        ("bn", {"bronhouder": "Rijkswaterstaat"}, "", "Basisnet"),
        ("ev", {"eind_geldigheid": "2999-01-01Z", "maatgevende_stof": "propaan"}, "", "propaan"),
        ("ev", {"eind_geldigheid": "onbekend"}, "", ""),
    ],
)
def test_an_area_without_an_activity(registers, network, fields, type_, description):
    area = LineString([(X - 900, Y + 600), (X + 900, Y + 600)]).buffer(200)
    registers.layers[f"{network}_explosieaandachtsgebieden"].append((area, fields))
    _, source = fetch_sources()
    assert (source.type, source.description, source.geometry) == (type_, description, None)
    assert source.contours == [(AreaKind.EXPLOSION, area, None)]
    assert source.name
    assert source.register_id == fetch_sources()[1].register_id


@pytest.mark.parametrize(
    ("activity", "type_"),
    [
        ("SevesoInrichting", "establishment"),
        ("OpslagtankPropaanPropeen_VasteAfstandGeenVergunningplicht", "categorial"),
        ("Windturbine_TeBerekenenAfstandVergunningplicht", "other"),
        ("WegenNietBasisnet", "road"),
        ("ActiviteitRestcategorie", ""),
    ],
)
def test_the_activity_gives_the_type_or_leaves_it_open(registers, activity, type_):
    registers.layers["ev_activiteiten"].append((Point(X, Y), {"evactiviteit": activity}))
    assert fetch_sources()[0].type == type_


@pytest.mark.parametrize("is_listed", [True, False])
def test_a_distant_site_is_one_source(registers, is_listed):
    site, fields = Point(X + 900, Y), {"bedrijfsnaam": "Chemie", "evactiviteit": "SevesoInrichting"}
    registers.layers["ev_activiteiten"] += [(site, fields)] * is_listed + [(Point(X, Y + 800), {})]
    for name, radius in (("brand", 450), ("explosie", 600), ("gifwolk", 1200)):
        registers.layers[f"ev_{name}aandachtsgebieden"].append((site.buffer(radius), fields))
    (source,) = (entry for entry in fetch_sources() if entry.name != STATION)
    assert (source.type, len(source.contours), source.geometry) == ("establishment", 3, site if is_listed else None)


def test_pipes_are_joined_and_get_their_own_area(registers):
    west, east = LineString([(X - 900, Y + 90), (X, Y + 90)]), LineString([(X, Y + 90), (X + 900, Y + 90)])
    crossing = LineString([(X + 300, Y - 900), (X + 300, Y + 900)])
    registers.layers["bl_buisleidingreferentie"] = [pipe(1, west), pipe(2, east), pipe(3, crossing, diameter="219")]
    registers.layers["bl_brandaandachtsgebieden"] = [(west.union(east).buffer(200), {})]
    _, large, small = fetch_sources()
    assert (large.type, large.figures, large.geometry.length) == ("gas_pipeline", {"diameter_mm": 914}, 1800)
    assert ([area.kind for area in large.contours], small.contours) == (["fire"], [])


def test_the_areas_along_a_railway_are_one_source(registers):
    pieces = [LineString([(X + start, Y + 300), (X + start + 300, Y + 300)]) for start in (-450, 150, -150)]
    registers.layers["bn_explosieaandachtsgebieden"] = [(line.buffer(99), {"bronhouder": "ProRail"}) for line in pieces]
    _, railway = fetch_sources()
    assert (railway.type, len(railway.contours), railway.geometry) == ("rail", 3, None)


def test_a_missing_layer_fails_the_search(registers):
    del registers.layers["bl_buisleidingreferentie"]
    with pytest.raises(RegisterError, match="lacks the layer bl_buisleidingreferentie"):
        fetch_sources()


def test_an_ignored_filter_brings_nothing_from_afar(registers):
    registers.mode = "unfiltered"
    assert rev.sources_near(X + 5000, Y, 500, quiet) == []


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
