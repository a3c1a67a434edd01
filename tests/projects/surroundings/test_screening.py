import pytest
from shapely import Point

from tests import world
from tests.papers import pages_of


@pytest.fixture
def answer(planner):
    return lambda case: planner.text(case.project.url("zones"))


def test_the_limit_counts_to_the_facade_and_by_class(site, answer):
    site.building(site.at(99, -5), "dwelling", name="Te dichtbij", dwellings=1)
    site.building(site.at(100.01, 20), "dwelling", name="Net buiten", dwellings=1)
    site.building(site.at(0, 50), "industry", name="Loods", floor_area=100)
    site.building(site.at(0, -60), "dwelling", "baseline plan", name="Oud huis", dwellings=1)
    text = answer(site)
    assert "article 5.7 of the Bkl. Te dichtbij " in text and "Net buiten" not in text
    assert "(article 5.11 of the Bkl). Loods " in text and "also lie inside PR 10⁻⁶. Oud huis " in text


def test_an_unknown_zone_never_reads_as_no(site, planner, answer):
    site.area("plan", site.at(900, 0))
    assert "That cannot be said yet." in answer(site)
    planner.save(
        site.project.url("source", site.plant.pk), fire_distance="60", explosion_distance="0", toxic_distance="800"
    )
    assert "No: the plan lies outside" in answer(site) and "No, 100 m outside" in answer(site)


def test_a_toxic_area_is_capped(site, answer):
    site.area("toxic", Point(155_000, 463_000).buffer(4000), source=site.plant)
    site.area("plan", site.at(1600, 0))
    assert "No, 100 m outside Drawn on the map; capped at 1.5 km" in answer(site)


@pytest.mark.parametrize(
    ("north", "use", "says", "not_says"),
    [
        (150, "dwelling", ("must take account", "unless it decides", "no shards"), "must be designated"),
        (25, "school", ("must take account", "must be designated", "60 minutes", "no shards"), "No new building"),
        (205, "school", ("No new building", "unless it decides"), "must be designated"),
    ],
)
def test_a_basisnet_route_under_the_omgevingswet(route, answer, north, use, says, not_says):
    case = route(standard="basisnet", pr_6=0)
    case.area("plan", case.at(0, 20, 250))
    case.building(case.at(20, north), use, day=5, night=5)
    text = answer(case)
    assert all(words in text for words in (*says, "200 m from the line", "the explosion area is unconfirmed"))
    assert not_says not in text


@pytest.mark.parametrize(
    ("type", "north", "before", "after", "says"),
    [
        ("rail", 150, 0.01, 0.1, "short justification suffices."),
        ("rail", 150, 0.5, 0.55, "short justification suffices."),
        ("pipeline", 150, 0.5, 0.55, "full justification"),
        ("pipeline", 150, 0.5, 0.54, "short justification suffices."),
        ("rail", 150, 0.5, 0.56, "full justification"),
        ("rail", 150, 1.2, 1.2, "full justification"),
        ("rail", 250, 1.2, 2, "short justification suffices."),
        ("rail", 150, None, None, "The FN curves must show"),
    ],
)
def test_the_short_justification_of_the_old_law(route, answer, type, north, before, after, says):
    case = route(type, "old_law", influence_distance=400)
    case.area("plan", case.at(0, north))
    for situation, ratio in ((case.baseline, before), (case.plan, after)) if before else ():
        case.curve(case.plant, situation, [(100, ratio * 1e-6)])
    text = answer(case)
    assert says in text and ("must show" in text) == (before is None) and "5.15" not in text


@pytest.mark.parametrize("regime", ["omgevingswet", "old_law"])
def test_the_fixed_lpg_distances_are_those_since_2016_in_either_regime(users, answer, regime):
    case = world.bare(users, regime=regime)
    case.place(case.source(name="Station", type="lpg_station", standard="lpg_large"), Point(155_000, 463_000))
    case.building(Point(155_070, 463_000), "dwelling", dwellings=1)
    text = answer(case)
    assert "40 m from the centre" in text and "ECLI:NL:RVS:2022:11" in text and "lie too near" not in text


def test_a_few_houses_get_signed_advice_and_a_report_without_a_curve(route, planner):
    case = route(standard="basisnet", pr_6=0, no_curve_reason="Drie woningen.")
    case.building(case.at(0, 150), "dwelling", name="$\\foo$ woning", dwellings=3)
    world.signed(case).decide("leave", "Niet nodig.")
    case.conclude(case.plan, "Afweging.", "Verantwoord.")
    pages = pages_of(bytes(case.finalise().pdf))
    assert "Besluit" not in pages[0] and "5.15" in " ".join(pages) and "EPSG:28992" in " ".join(pages)


@pytest.mark.parametrize(("east", "says"), [(300, "That cannot be said yet."), (2000, "No: the plan lies outside")])
def test_loose_contours_of_the_old_law_do_not_clear_a_plan_near_them(users, answer, east, says):
    case = world.bare(users)
    case.area("pr_6", Point(155_000, 463_000).buffer(50), name="Terminal")
    case.area("influence", Point(155_000, 463_000).buffer(400), name="Terminal")
    case.area("plan", Point(155_000 + east, 463_000).buffer(10))
    assert says in answer(case)


def test_staying_outside_needs_every_aandachtsgebied(site, answer):
    site.area("fire", site.at(0, 0, 200), source=site.plant)
    site.area("plan", site.at(150, 150, 200))
    site.building(site.at(300, 300), "dwelling", dwellings=1)
    assert "must take account" in answer(site) and "No new building" not in answer(site)


def test_the_old_law_is_not_given_the_rule_of_the_bkl(route, answer):
    case = route("rail", "old_law", pr_6=20)
    case.area("plan", case.at(0, 10))
    assert "against the old law's limit" in answer(case) and "must rule out" not in answer(case)


def test_the_distance_that_an_object_breaks_is_shown_under_the_old_law(users, answer):
    case = world.bare(users, regime="old_law")
    case.place(case.source(name="Tank", type="categorial", standard="propane_5_few"), Point(155_000, 463_000))
    case.building(Point(155_020, 463_000), "school", pupils=10)
    assert "Distance to very vulnerable buildings Yes 25 m" in answer(case)
