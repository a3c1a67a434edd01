import pytest
from shapely import Point

from projects.advice.sign_off import sign_off_of
from projects.surroundings.uses import NewObject
from tests import world
from tests.world import EVERYWHERE

SQUARE = "155.200 463.000\n155300,0 463000\n155300, 463050\n155200;463050"  # half a hectare


def persons(case):
    return [
        (round(x.day, 6), round(x.night, 6)) if x.day is not None else None
        for x in case.project.population.order_by("pk")
    ]


@pytest.mark.parametrize(
    ("answers", "expected"),
    [
        ({"use": "dwelling", "dwellings": "40"}, (48, 96)),
        ({"use": "office", "floor_area": "3.000 m2"}, (100, 0)),
        ({"use": "shop", "floor_area": "300", "dwellings": "10"}, (42, 24)),  # 300 / 10 + 10 × 1.2
        ({"use": "care", "floor_area": "3000"}, (100, 60)),
        ({"use": "lodging", "floor_area": "1000"}, (20, 40)),
        ({"use": "cells", "floor_area": "1000"}, (25, 25)),
        ({"use": "sport", "floor_area": "500"}, (25, 0)),
        ({"use": "dwelling", "density": "70"}, (17.5, 35)),
        ({"use": "school", "pupils": "200"}, (220, 0)),
        ({"use": "dwelling", "dwellings": "40", "day": "0", "night": "0"}, (0, 0)),
    ],
)
def test_persons_follow_from_the_size_or_are_given(site, answers, expected, users):
    dutch = world.Browser(users.planner, "nl")
    dutch.save(site.project.url("object_add"), place=SQUARE, **answers)
    assert persons(site) == [expected]
    dutch.save(site.project.url("object", site.project.population.get().pk), name="Anders")
    assert persons(site) == [expected]


@pytest.mark.parametrize(
    ("answers", "field"),
    [
        ({"place": "5.3 52.1"}, "place"),
        ({"place": "155000 463000\n155010 463010\n155010 463000\n155000 463010"}, "place"),
        ({"place": "LINESTRING (155000 463000, 155001 463001)"}, "place"),
        ({"place": "POLYGON (("}, "place"),
        ({"place": ""}, "place"),
        ({"use": "other", "floor_area": "500", "dwellings": ""}, "day"),
        ({"day": "3"}, "night"),
        ({"place": "155000 463000", "density": "5"}, "density"),
    ],
)
def test_bad_input_names_its_field(site, planner, answers, field):
    good = {"place": SQUARE, "use": "dwelling", "dwellings": "1"}
    assert list(planner.refusal(site.project.url("object_add"), **good | answers)) == [field]


def test_the_population_is_signed_for_but_not_names_or_alternatives(site, planner):
    site.curve(site.plant, site.baseline, world.BASELINE)
    site.curve(site.plant, site.plan, world.PLAN)
    flat = site.building(Point(155_200.123456, 463_000), "dwelling", dwellings=10)
    world.signed(site)
    url = site.project.url("object", flat.pk)
    other = site.alternative("Anders")
    site.building(site.at(0, 300), "office", presence=other.key, floor_area=900)
    planner.save(url, name="Nieuwe naam", situations=["plan"])
    assert sign_off_of(site.plant).is_signed
    planner.save(url, place="155210 463000")
    assert not sign_off_of(site.plant).is_signed
    planner.save(url, dwellings="20")
    assert "Was: Objects: 1. Persons: 12 by day, 24 at night." in planner.text(site.project.url("advice"))


def test_persons_follow_the_regions_key_figures(site, planner, administrator):
    site.building(site.at(200, 0, 100), "dwelling", dwellings=10, density=5)
    site.building(site.at(0, 200), "dwelling", dwellings=10, day=1, night=2)
    site.existing([NewObject(site.at(0, 300))], "Fictief")
    source = "Populatieservice, key figures of 2018, as quoted by others"
    assert f"Persons per dwelling 2.4 {source}" in planner.text(site.project.url("draft"))
    administrator.save(f"/regions/{world.REGION}/references/dwelling_persons/", value="2", source="Fictief")
    world.renew_projects()
    assert persons(site) == [(12.5, 25), (1, 2), None]


def test_unknown_persons_are_listed_and_completed_at_once(site, planner):
    site.existing([NewObject(site.at(0, 300), floor_area=600), NewObject(site.at(0, 400))], "Fictief")
    assert "Objects whose persons are unknown: 2." in planner.text(site.project.url("population"))
    planner.save(site.project.url("population_complete", "unknown"), use="office")
    assert persons(site) == [(20, 0), None]
    planner.save(site.project.url("population_complete", "office"), day="0", night="0")
    assert persons(site) == [(20, 0), (0, 0)]


def test_a_plan_can_demolish_what_stands_in_its_area(site, planner):
    site.existing([NewObject(site.at(east, 300), "dwelling", dwellings=5) for east in (0, 100)], "Fictief")
    planner.save(site.project.url("area_demolish", site.area("plan", site.at(-5, 295, 30)).pk))
    assert "Baseline 2 12 24 Project situation 1 6 12" in planner.text(site.project.url("population"))


def test_the_map_gives_the_objects_in_view_for_a_situation(site, planner):
    site.building(site.at(200, 0), "dwelling", name="<b>Flat</b>", dwellings=10)
    site.building(site.at(900, 0), "dwelling", dwellings=1)

    def shown(situation):
        query = {"situation": situation, "bounds": "155000,462000,155500,464000"}
        return [
            x for layer in planner.get(site.project.url("map_objects"), query).json()["layers"] for x in layer["labels"]
        ]

    assert (shown("baseline"), shown("plan")) == ([], ["<b>Flat</b>\nPersons by day and at night: 12 / 24"])


def test_the_map_feeds_the_hand_method(site, planner):
    site.area("pr_8", Point(155_000, 463_000).buffer(480, 64), source=site.plant)
    site.existing(
        [NewObject(site.at(200, 0), given=(1, 7)), NewObject(site.at(0, -400), given=(9, 0))], "Fictief", EVERYWHERE
    )
    site.area("plan", site.at(-50, 400, 100), name="Noord")
    site.building(site.at(0, 450), "dwelling", day=10, night=30)
    page = site.project.url("study", site.plant.pk, "hand-method")
    planner.save(page + "edit/", existing="map")
    text = planner.text(page)
    # The plot lies across north: 2 × atan(50 / 400) = 14.25°, out to √(50² + 500²).
    for expected in ("R₈ = 480 m", "m₆ = 7 /", "m₇ = 9 /", "Noord (400–502.494 m, 14.3°)", "Noord 1 30 "):
        assert expected in text
    site.building(site.at(20, 450), "dwelling", day=10, night=30)
    assert "Noord 1 60 " in planner.text(page)
    assert "cannot lie nearer" in planner.refusal(page + "edit/", r8="200")["r8"]  # though the drawn one goes first


def test_the_map_feeds_the_lpg_steps_also_with_many_objects(users, planner):
    case = world.bare(users)
    station = case.source(name="Station", type="lpg_station")
    case.study(station, "lpg", objects=[], from_map=True)
    page = case.project.url("study", station.pk, "lpg")
    assert "Place the source on the map first." in planner.text(page)
    case.place(station, Point(155_000, 463_000))
    case.existing(
        [NewObject(Point(155_000 + 2 * step, 463_000), "dwelling", dwellings=1) for step in range(41, 91)],
        "Fictief",
        EVERYWHERE,
    )
    # 10 dwellings within 100 m, 15 more within 130 m and 10 more within 150 m.
    assert "Tanker 100% full 42 84 Tanker 67% full 30 60 Tanker 33% full 12 24" in planner.text(page)


@pytest.mark.parametrize(("east", "suggested"), [(250, "0"), (450, "0.2"), (650, "0.5"), (750, "1")])
def test_the_fire_service_gets_a_suggested_z(site, fire, east, suggested):
    site.building(site.at(east, 0), "childcare", name="De Voorbeeldopvang", pupils=100)
    site.existing([NewObject(site.at(150, 0), "dwelling", dwellings=1)], "Fictief", EVERYWHERE)
    site.curve(site.plant, site.baseline, world.BASELINE)
    site.curve(site.plant, site.plan, world.PLAN)
    site.ask(site.plant, ["bleve"])
    text = fire.text(site.project.url("advise", site.plant.pk))
    assert f"The map suggests {suggested} " in text and ("people at “De Voorbeeldopvang" in text) == (east < 700)


def test_residents_count_once_where_a_contour_sticks_out_of_the_next(site, planner):
    site.area("pr_6", site.at(-20, -20, 40).union(site.at(300, 0, 50)), source=site.plant)
    site.existing([NewObject(site.at(320, 10), given=(7, 7))], "Fictief", EVERYWHERE)
    page = site.project.url("study", site.plant.pk, "hand-method")
    planner.save(page + "edit/", existing="map")
    assert "m₅ = 7 /" in planner.text(page) and "m₇ = 7 /" not in planner.text(page)
