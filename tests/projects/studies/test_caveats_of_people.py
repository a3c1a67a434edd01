"""Nobody entered is not nobody there."""

import io
import json

import pytest
from shapely import Point, box

from projects.advice import actions as advice
from projects.advice.sign_off import sign_off_of
from projects.studies.source_results import result_of
from projects.surroundings import actions as surroundings
from projects.surroundings.uses import NewObject
from tests import papers, world
from tests.grisk.api.caller import Caller
from tests.projects.studies.gaps import (
    BY_NIGHT,
    NO_VERDICT,
    PLOT,
    X,
    Y,
    assert_blocked,
    blast,
    finish,
    gaps,
    on_the_map,
    ratio,
    state,
    summary,
)
from tests.world import EVERYWHERE


@pytest.mark.parametrize("from_map", [False, True])
def test_the_lpg_steps_give_no_verdict_without_people(users, planner, from_map):
    case = world.bare(users)
    case.plant = case.source(name="Station", type="lpg_station", x=X, y=Y)
    case.study(case.plant, "lpg", objects=[], from_map=from_map)
    assert_blocked(case, planner, "uncovered" if from_map else "no_people")
    assert "this test passes" not in planner.text(case.project.url("study", case.plant.pk, "lpg"))


def test_a_statement_lifts_a_gap_must_be_signed_and_stands_in_the_summary(users, planner, fire):
    case = world.bare(users)
    case.plant = case.source(name="Station", type="lpg_station")
    case.study(case.plant, "lpg", objects=[])
    finish(case)
    url = result_of(case.plant).verdict().caveats[0].statement_url
    assert planner.refusal(url, answer="state", reason=" ") == {"reason": "This field is required."}
    state(case, planner, "Weiland.")
    assert not gaps(case.plant) and sign_off_of(case.plant).state == "voided"
    advice.ask(case.planner, case.plant)
    stated = "The planner states: Nobody stays there. Reason: Weiland."
    assert stated in fire.text(case.project.url("advise", case.plant.pk))
    case.sign(case.plant)
    assert stated in summary(case, planner) and "no group risk" in summary(case, planner)
    finish(case)
    assert "Weiland." in papers.pages_of(case.finalise().files.get(edition="summary", format="pdf").content)[0]
    planner.save(url, answer="withdraw")
    assert gaps(case.plant) == ["no_people"]


@pytest.mark.parametrize(
    ("entered", "kind"),
    [
        ({"existing": "residents", "pllf": None}, "empty_zones"),
        ({"existing": "residents", "pllf": None, "a5": 0, "a6": 0, "a7": 0}, "no_people"),
        ({"existing": "map", "pllf": None}, "uncovered"),
        ({"plots": [PLOT | {"density_per_ha": 0}]}, "empty_plots"),
        ({"plots": []}, "no_plot"),
    ],
)
def test_the_hand_method_gives_no_verdict_without_people(users, planner, entered, kind):
    case = world.bare(users)
    case.plant = case.source(name="Fabriek", type="establishment", x=X, y=Y)
    case.study(case.plant, "hand-method", **entered)
    assert_blocked(case, planner, kind)


def test_a_try_without_people_gives_no_verdict_either(planner):
    form = planner.form("/try/lpg/") | {"reservoir_is_far": "False", "throughput_m3": "500", "parking": "other"}
    text = world.text_of(planner.post("/try/lpg/preview/", form))
    assert NO_VERDICT in text and "Nobody is counted within 150 m" in text and "passes" not in text


def test_only_the_new_dwellings_are_not_the_whole_population(station, planner):
    assert ratio(station.plant) == pytest.approx(BY_NIGHT * 96**2 / 1e-3, rel=0.001)
    assert_blocked(station, planner, "uncovered")
    existing = [NewObject(Point(X - 50, Y), "dwelling", dwellings=15)]
    station.existing(existing, "Fictief", covered=box(X - 200, Y - 200, X, Y + 200))
    assert "not loaded for 3.5 of the 7.1 ha" in planner.text(station.project.url("curves"))  # half of π · 150² m²
    surroundings.delete_batch(station.planner, station.project, "demo", "Fictief")
    assert "not loaded for the 7.1 ha" in planner.text(station.project.url("curves"))
    station.existing(existing, "Fictief", covered=Point(X, Y).buffer(150))
    assert not gaps(station.plant)
    assert ratio(station.plant) == pytest.approx(BY_NIGHT * 132**2 / 1e-3, rel=0.001)


def test_the_rest_of_the_reach_can_get_a_density(station, planner):
    url = result_of(station.plant).verdict().caveats[0].statement_url
    assert "density" in planner.refusal(url, answer="estimate")
    planner.save(url, answer="estimate", density="25")
    estimate = station.project.population.get(density=25)
    assert estimate.night == pytest.approx(25 * 7.0686, rel=0.001) and not gaps(station.plant)
    assert "For 7.1 ha within the source's reach, the population is an estimate" in summary(station, planner)
    assert "Surroundings (estimate)" not in planner.text(station.project.url("zones"))
    station.existing(
        [NewObject(Point(X - 50, Y), "dwelling", dwellings=1)], "Fictief", box(X - 200, Y - 200, X, Y + 200)
    )
    estimate.refresh_from_db()
    assert estimate.night == pytest.approx(25 * 7.0686 / 2, rel=0.001) and not gaps(station.plant)
    surroundings.delete_object(station.planner, estimate)
    assert gaps(station.plant) == ["uncovered"]


def test_a_statement_does_not_follow_the_source_to_another_place(station, planner):
    state(station, planner)
    assert not gaps(station.plant)
    station.place(station.plant, Point(X + 20, Y))
    assert gaps(station.plant) == ["uncovered"]


def test_an_import_covers_its_area_only_if_the_planner_says_so(station, planner):
    corners = "\n".join(f"{X + dx};{Y + dy};woning;1" for dx in (-300, 300) for dy in (-300, 300))
    for answers, left in (({}, ["uncovered"]), ({"is_complete": "on"}, [])):
        url = planner.upload(station.project.url("population_import"), "a.csv", f"x;y;functie;woningen\n{corners}")
        planner.save(url, **answers)
        assert world.run_jobs().state == "done" and gaps(station.plant) == left
        batch = station.project.population.exclude(batch="").first().batch
        surroundings.delete_batch(station.planner, station.project, batch, "")
    assert gaps(station.plant) == ["uncovered"]


@pytest.mark.parametrize("method", ["lpg", "spatial"])
def test_a_source_nine_kilometres_from_all_objects(users, planner, method):
    case = world.bare(users)
    case.plant = case.source(name="Bron", type="lpg_station", x=X + 9000, y=Y)
    case.building(Point(X, Y), "dwelling", dwellings=40)
    case.existing([NewObject(Point(X + 9, Y), "dwelling", dwellings=15)], "Fictief", covered=Point(X, Y).buffer(500))
    if method == "lpg":
        case.study(case.plant, "lpg", objects=[], from_map=True)
    else:
        on_the_map(case, case.plant, blast(1e-6))
    assert_blocked(case, planner, "uncovered")
    assert "The plan lies 9,000 m from the source" in planner.text(case.project.get_absolute_url())


@pytest.mark.parametrize(("distance", "left"), [(140, ["unknown_persons"]), (400, [])])
@pytest.mark.parametrize("computed", [True, False])
def test_buildings_without_a_size_block_while_they_lie_within_reach(station, planner, distance, left, computed):
    care = [NewObject(Point(X + number, Y - distance), "care") for number in range(20)]
    station.existing(care, "Fictief", covered=EVERYWHERE)
    if not computed:
        for situation in (station.baseline, station.plan):
            station.curve(station.plant, situation, world.BASELINE)
    assert gaps(station.plant) == left
    assert ("unknown for 20 objects within the source's reach" in summary(station, planner)) == bool(left)


def test_the_room_to_build_and_its_export_carry_the_caveats(users, planner):
    case = world.bare(users)
    case.plant = case.source(name="Fabriek", type="establishment", x=X, y=Y)
    case.building(Point(X + 50, Y), "dwelling", dwellings=5)
    on_the_map(case, case.plant, blast(1e-7))
    case.room_map(pattern="dwellings", against="orientation_value", fraction=None, situation="plan", source=None)
    text = planner.text(case.project.url("room"))
    assert NO_VERDICT in text and "How many more persons fit" not in text
    assert planner.get(case.project.url("maps_export", "geojson")).status_code == 302
    state(case, planner, "Weiland.")
    assert "Reason: Weiland." in planner.text(case.project.url("room"))
    features = json.load(io.BytesIO(planner.get(case.project.url("maps_export", "geojson")).content))["features"]
    assert features and all("Weiland." in feature["properties"]["caveats"] for feature in features)


def test_a_program_can_read_and_lift_a_gap(station, users):
    program, root = Caller(users.planner), f"projects/{station.project.pk}"
    curve_url = f"{root}/sources/{station.plant.pk}/curves/{station.plan.pk}/"
    verdict = program.all(f"{root}/verdicts/")[0]["verdict"]
    assert verdict["blocked"] and program.get(curve_url)["figures"] is None
    url = f"{root}/sources/{station.plant.pk}/caveats/{verdict['caveats'][0]['key']}/"
    assert program.error("PATCH", url, {"reason": "x" * 501}) == (400, "invalid", "reason")
    assert not program.patch(url, reason="Weiland.")["blocking"]
    assert program.get(curve_url)["figures"]["exceeds"] is False
    assert program.patch(url, reason="")["blocking"]
