"""What holds for every client of a public register, and the search for an address."""

import math
import time

import pytest
from shapely import Polygon, box

from projects.surroundings.registers import addresses, bag, rev, tiles
from projects.surroundings.registers.client import RegisterError
from projects.surroundings.registers.public import PUBLIC_URLS
from tests.projects.surroundings.fetching import fetch_buildings, fetch_sources, is_plain, picture, quiet
from tests.registers import (
    ADDRESS,
    COUNTED,
    MODES,
    STATION,
    X,
    Y,
    stand_in,
)

pytestmark = pytest.mark.usefixtures("registers")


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
