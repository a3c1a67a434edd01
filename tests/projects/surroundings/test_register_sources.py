"""The risk sources of the Register Externe Veiligheid."""

import json
import math

import pytest
from shapely import LineString, Point

from projects.law.zones import AreaKind
from projects.surroundings.registers import rev
from projects.surroundings.registers.client import RegisterError
from tests.projects.surroundings.fetching import fetch_sources, quiet
from tests.registers import (
    STATION,
    X,
    Y,
    pipe,
)

pytestmark = pytest.mark.usefixtures("registers")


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
