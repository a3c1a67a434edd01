"""What is unknown never reads as safe: each way in which a result once reassured without ground."""

import io
import json

import pytest
from shapely import LineString, Point, box

from projects.advice import actions as advice
from projects.advice.sign_off import sign_off_of
from projects.common.errors import Refused
from projects.dossiers.models import Project
from projects.jobs.models import Job
from projects.reports.data import ReportData
from projects.studies.methods import METHODS
from projects.studies.models import Study
from projects.studies.source_results import result_of
from projects.surroundings import actions as surroundings
from projects.surroundings.uses import NewObject
from tests import papers, world
from tests.grisk.api.caller import Caller
from tests.world import EVERYWHERE

X, Y = 155_000, 463_000
NO_VERDICT = "There is no verdict yet."
STATION = METHODS["lpg"].example.to_json()["station"]
PLOT = METHODS["hand-method"].example.to_json()["plots"][0]
# Table 6 of the steps, for 70 unloadings in situation 6C: the three fillings together, times the night's share.
BY_NIGHT = 0.56 * (2.96555e-8 + 2.18295e-8 + 3.43035e-8)


def blast(frequency, reach=100):
    table = [[reach, 1, 1]]
    return {"name": "Fictief", "presence": ["baseline", "plan"], "frequency": frequency, "table": table}


def on_the_map(case, source, event):
    case.study(source, "spatial", from_lpg=False, day_percent=None, qra=None, events=[event])
    case.run_jobs()


def gaps(source):
    return [caveat.kind for caveat in result_of(source).verdict().caveats if caveat.is_blocking]


def ratio(source):
    result = result_of(source)
    return result.all_curves.of(result.decided).figures.max_ratio


def summary(case, browser):
    text = browser.text(case.project.url("draft"))
    return text[text.index("Summary", text.index("Contents") + 30) :].split("The decision Project name")[0]


def finish(case, chosen=None):
    for source in case.project.sources.all():
        if not hasattr(source, "review"):
            world.signed(case, source)
    case.conclude(chosen or case.plan, "Afweging.", "Conclusie.")
    case.decide("leave", "Fictief.")


def assert_blocked(case, browser, *kinds):
    """On every page, and with all else done."""
    assert gaps(case.plant) == list(kinds)
    finish(case)
    for page in ("project", "curves", "advice", "threshold", "draft"):
        text = browser.text(case.project.url(page))
        assert NO_VERDICT in text, page
        for comfort in ("no group risk", "is not exceeded", "the plan fits", "Nothing calls for"):
            assert comfort not in text, page
    with pytest.raises(Refused):
        case.finalise()


def state(case, browser, reason="Ter plaatse gezien."):
    gap = next(caveat for caveat in result_of(case.plant).verdict().caveats if caveat.is_blocking)
    browser.save(gap.statement_url, answer="state", reason=reason)


@pytest.fixture
def station(users):
    """40 new dwellings, 60 m from the fill point, and nothing else."""
    case = world.bare(users)
    case.plant = case.source(name="Station", type="lpg_station", x=X, y=Y)
    case.building(box(X + 60, Y, X + 80, Y + 20), "dwelling", dwellings=40)
    case.study(case.plant, "lpg", objects=[], from_map=True)
    return case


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


@pytest.mark.parametrize(
    ("west", "east", "left"), [(50, 50, ["short_route"]), (2000, 60, ["route_end"]), (1000, 1000, [])]
)
def test_a_route_must_run_on_past_the_plan(users, planner, west, east, left):
    case = world.bare(users)
    case.plant = case.source(name="Spoor", type="rail")
    case.place(case.plant, LineString([(X - west, Y), (X + east, Y)]))
    case.building(Point(X, Y + 30), "dwelling", dwellings=40)
    case.existing([NewObject(Point(X, Y - 30), "dwelling", dwellings=1)], "Fictief", covered=EVERYWHERE)
    on_the_map(case, case.plant, blast(1e-7))
    assert gaps(case.plant) == left
    if left:
        assert_blocked(case, planner, *left)


def test_a_route_that_stops_short_does_not_show_the_plan_to_lie_outside_its_zones(users, planner):
    case = world.with_curves(users, type="rail")
    case.plant.fire_distance, case.plant.explosion_distance, case.plant.toxic_distance = 30, 100, 0
    case.place(case.plant, LineString([(X - 3000, Y), (X - 150, Y)]))
    case.area("plan", box(X, Y + 10, X + 50, Y + 60))
    text = planner.text(case.project.url("zones"))
    assert "The route as drawn stops 150 m from the plan" in text and "lies outside the zones" not in text


def test_unknown_distances_take_the_worst_and_absent_ones_the_best(users, planner):
    case = world.bare(users)
    case.plant = case.source(name="Station", type="lpg_station")
    case.study(case.plant, "lpg")
    page = case.project.url("study", case.plant.pk, "lpg")
    assert "situation 6C" in planner.text(page) and "worst case" not in planner.text(page)
    planner.save(page + "edit/", absent=[])
    assert "situation 1C" in planner.text(page) and "counts as the worst case" in summary(case, planner)
    # Table 2a: a building of unknown height counts from 20 m, and one of 3 m from 10 m.
    others = ["lpg_dispenser", "petrol_dispenser", "petrol_tanker"]
    planner.save(page + "edit/", absent=others, building_m="18")
    assert "situation 2C" in planner.text(page)
    planner.save(page + "edit/", building_height_m="3")
    assert "situation 6C" in planner.text(page)
    assert "ticked as not there" in planner.refusal(page + "edit/", petrol_tanker_m="9")["petrol_tanker_m"]


def test_distances_that_an_earlier_release_left_empty_keep_their_figures_and_block(users):
    case = world.bare(users)
    case.plant = case.source(name="Station", type="lpg_station")
    case.study(case.plant, "lpg", station={name: value for name, value in STATION.items() if name != "absent"})
    assert ratio(case.plant) == pytest.approx(1.1, rel=0.005) and gaps(case.plant) == ["empty_distances"]
    assert "absent" not in Study.objects.get().data["station"]


def test_without_a_curve_the_threshold_is_not_tested(users, planner):
    case = world.bare(users)
    case.plant = case.source(name="Spoor", type="rail", standard="basisnet", pr_6=0, no_curve_reason="Drie woningen.")
    case.place(case.plant, LineString([(X - 2000, Y), (X + 2000, Y)]))
    case.area("plan", box(X, Y + 100, X + 50, Y + 150))
    finish(case)
    dutch = world.Browser(users.planner, "nl")
    for page in ("project", "threshold", "mkba_decision", "draft"):
        text = dutch.text(case.project.url(page))
        assert "Niet getoetst" in text and "geen aanleiding" not in text, page
    page = papers.pages_of(case.finalise().files.get(edition="summary", format="pdf").content)[0]
    assert "Spoor. Niet getoetst" in page and "Drempelwaarde Niet getoetst" in page
    answer = Caller(users.planner).get(f"projects/{case.project.pk}/threshold/")
    assert (answer["tested"], answer["verdict"]["title"][:10]) == (False, "Not tested")


@pytest.mark.parametrize("is_drawn", [False, True])
def test_a_pipeline_with_no_curve_and_no_zones_cannot_be_finalised(users, planner, is_drawn):
    case = world.bare(users)
    case.plant = case.source(name="Leiding", type="pipeline", no_curve_reason="Geen QRA.")
    if is_drawn:
        case.place(case.plant, LineString([(X - 2000, Y), (X + 2000, Y)]))
        case.area("plan", box(X, Y + 90, X + 50, Y + 150))
    assert_blocked(case, planner, "zones")
    statuses = {task.name: task.status for task in planner.get(case.project.get_absolute_url()).context["tasks"]}
    assert (statuses["Answer"], statuses["Justification"]) == ("next", "closed")


def test_the_summary_puts_the_worst_source_first_and_counts_the_rest(users, planner):
    case = world.bare(users)
    for name in "ABCDEF":
        plot = PLOT | ({"r_min": 150, "sector_deg": 180, "density_per_ha": 80} if name == "D" else {})
        case.study(case.source(name=f"Fabriek {name}", type="establishment"), "hand-method", plots=[plot])
    text = summary(case, planner)
    assert text.index("Fabriek D. The hand method cannot show") < text.index("Fabriek A. By the hand method")
    assert "Fabriek C. By the hand method, the plan fits. … and 2 more" in text


def test_the_alternative_that_is_chosen_is_judged_ranked_and_advised_on(case, users, planner, fire):
    for situation in (case.baseline, case.plan):
        case.curve(case.plant, situation, [(10, 1e-6)], "steps")
    other = case.source(name="Loods", type="categorial")
    for situation in (case.baseline, case.plan):
        case.curve(other, situation, [(10, 2e-6)], "steps")
    larger = case.alternative("Groter")
    case.scale(case.plant, larger, f_factor=10, n_factor=10)  # 100 deaths at 10⁻⁵ is 100 times 10⁻³ / 100²
    finish(case, larger)
    text = summary(case, planner)
    assert "Fabriek. The group risk rises from 0.1 to 100 times" in text
    # Scores of 0.5, 0.3, 0.3 and 0.5 put the threshold at 10^(−5 + 0.8) / N².
    assert "The alternative that is chosen lies at 1,585 times the threshold" in text
    assert "rises from 0.1 to 100" in planner.text(case.project.get_absolute_url())
    assert "Fabriek ranks highest" in planner.text("/monitoring/")
    assert sign_off_of(case.plant).is_signed and not sign_off_of(other).needs_new_advice
    with pytest.raises(Refused, match="New advice is needed"):
        case.finalise()

    planner.post(case.project.url("ask", case.plant.pk))
    assert "“Groter”, the orientation value is exceeded" in fire.text(case.project.url("advise", case.plant.pk))
    case.sign(case.plant)
    assert not sign_off_of(case.plant).needs_new_advice
    case.curve(case.plant, larger, [(101, 1e-5)], "steps")
    assert sign_off_of(case.plant).needs_new_advice
    case.scale(case.plant, larger, f_factor=5, n_factor=10)
    finish(case, larger)
    assert case.finalise().number == 1


def test_an_alternative_inside_the_pr_contour_needs_new_advice(case, planner):
    case.place(case.plant, Point(X, Y))
    near = case.alternative("Dichterbij")
    case.building(Point(X + 200, Y), "dwelling", dwellings=1)
    case.building(Point(X + 20, Y), "dwelling", near.key, dwellings=1, name="Villa")
    finish(case, near)
    assert "Villa is vulnerable, and lies too near the source" in summary(case, planner)
    assert "New advice is needed" in planner.text(case.project.url("advice"))
    with pytest.raises(Refused):
        case.finalise()


@pytest.mark.parametrize("others", [0, 5])
def test_an_alternative_whose_run_was_cancelled_blocks(users, planner, others):
    case = world.bare(users)
    case.plant = case.source(name="Fabriek", type="establishment", x=X, y=Y)
    case.existing([NewObject(Point(X + 50, Y), "dwelling", dwellings=5)], "Fictief", covered=EVERYWHERE)
    on_the_map(case, case.plant, blast(1e-7))
    for number in range(others):
        source = case.source(name=f"Loods {number}", type="categorial")
        for situation in (case.baseline, case.plan):
            case.curve(source, situation, world.PLAN)
    tower = case.alternative("Toren")
    case.building(Point(X - 50, Y), "dwelling", tower.key, dwellings=900)
    case.run_jobs()
    finish(case, tower)
    case.building(Point(X - 60, Y), "dwelling", tower.key, dwellings=100)
    Job.objects.filter(state="queued").update(state="cancelled")
    finish(case, tower)
    assert set(gaps(case.plant)) == {"no_result"} and not result_of(case.plant).verdict().caveats[0].claim
    assert "no current result for “Toren”" in summary(case, planner)
    assert "Not ranked: the group risk is unknown These sources" in planner.text("/monitoring/")
    with pytest.raises(Refused, match="Toren"):
        case.finalise()


def test_an_answer_whose_facts_changed_asks_to_be_read_again(case, users, planner):
    def states():
        checklist = ReportData(Project.objects.get(pk=case.project.pk)).checklist
        return {item.topic: item.state for item in checklist.items if item.answer}

    finish(world.signed(case))
    assert set(states().values()) == {"answered"}
    planner.save(case.project.url("source", case.plant.pk), name="Andere naam")
    assert set(states().values()) == {"answered"}
    planner.save(case.project.url("source", case.plant.pk), pr_6="400")
    advice.ask(case.planner, case.plant)
    case.sign(case.plant)
    assert set(states().values()) == {"read_again"}
    assert "Read it again." in planner.text(case.project.url("justification_draft"))
    with pytest.raises(Refused, match="Read your answer again"):
        case.finalise()
    planner.save(case.project.url("justification_draft"), pr_limit_holds="on", save="")
    assert states()["pr_limit"] == "answered"

    # A program of the first release knows nothing of this, so it goes on, and the report says so.
    program, root = Caller(users.planner), f"projects/{case.project.pk}"
    draft = program.get(f"{root}/draft/")
    assert not draft["missing"] and draft["to_read_again"]
    program.post(f"{root}/reports/", seen=draft["seen"])
    assert "has not been read again since the facts changed" in planner.text(case.project.url("version", 1))


@pytest.mark.parametrize("regime", ["omgevingswet", "old_law"])
@pytest.mark.parametrize(("distance", "has_caveat"), [(100, True), (115, False)])
def test_building_inside_the_former_lpg_distance_is_a_caveat(users, planner, regime, distance, has_caveat):
    case = world.bare(users, regime=regime)
    case.plant = case.source(name="Station", type="lpg_station", x=X, y=Y)
    case.building(Point(X + distance, Y), "dwelling", dwellings=4)
    case.existing([NewObject(Point(X, Y + 120), "dwelling", dwellings=1)], "Fictief", covered=EVERYWHERE)
    case.study(case.plant, "lpg", objects=[], from_map=True)
    for text in (summary(case, planner), planner.text(case.project.get_absolute_url())):
        assert ("lies within 110 m of the fill point" in text and "unless that is secured" in text) == has_caveat
    # The Revi of 2016 has the Bal's 40 m, so the old law puts no dwelling over the limit here.
    assert "too near" not in planner.text(case.project.url("zones")) and not gaps(case.plant)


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
