"""One event of 10⁻⁷ a year that kills everyone within 100 m: N persons give N² / 10⁴ times the orientation value."""

import io
import json

import numpy as np
import pytest
import shapely
from shapely import LineString, Point, box

from calculations.fn_curve import assess
from projects.advice.sign_off import sign_off_of
from projects.common.files import gdal
from projects.common.files.results import File, Options
from projects.jobs.models import Job
from projects.sources.models import Source
from projects.studies.spatial import live, runs
from projects.studies.spatial.method import current_run_inputs
from projects.studies.spatial.spreadsheet import read_events
from projects.surroundings.models import PopulationObject
from projects.surroundings.uses import NewObject
from tests import world
from tests.papers import pages_of

X, Y = 155_000, 463_000
EVENT = {"events-0-name": "Explosie", "events-0-frequency": "1e-7", "events-0-table": "100 m 100%"}


@pytest.fixture
def plant(users, planner):
    case = world.bare(users)
    case.plant = case.source(name="Fabriek", type="establishment", x=X, y=Y)
    case.existing([NewObject(Point(X + 50, Y), "dwelling", "Oud", given=(30, 30))], "Fictief", world.EVERYWHERE)
    case.flat = case.building(box(X - 60, Y, X - 50, Y + 10), "dwelling", name="Flat", day=10, night=10)
    case.page = case.project.url("study", case.plant.pk, "spatial")
    planner.save(case.page + "edit/", **EVENT)
    world.run_jobs()
    return case


def ratio(case, situation):
    source = Source.objects.get(pk=case.plant.pk)
    curve = source.curve_for(situation)
    return curve and pytest.approx(assess(source.kind, curve).max_ratio, rel=0.005, abs=0)


def test_the_result_becomes_the_curve_and_ranks_its_causes(plant, planner):
    assert (ratio(plant, plant.baseline), ratio(plant, plant.plan)) == (0.09, 0.16)
    text = planner.text(plant.page)
    assert "Oud 30 / 30 75% Flat (new) 10 / 10 25%" in text and "adds accounts for 25%" in text
    assert "indicative" in planner.text(plant.project.url("curves"))


def test_a_stale_result_is_never_shown_and_an_old_run_never_replaces_a_newer(plant, planner):
    url = plant.project.url("object", plant.flat.pk)
    planner.save(url, day="20", night="20")
    assert ratio(plant, plant.plan) is None and ratio(plant, plant.baseline) == 0.09
    assert "has no current result" in planner.text(plant.page)
    store_the_old_run = runs.calculate(Job.objects.first(), lambda share: None)
    planner.save(url, day="40", night="40")
    world.run_jobs()
    store_the_old_run()
    assert ratio(plant, plant.plan) == 0.49


def test_an_alternative_leaves_the_signature_valid(plant, planner):
    world.signed(plant)
    other = plant.alternative("Meer")
    assert ratio(plant, other) == 0.16
    plant.building(Point(X, Y + 20), "office", other.key, day=10, night=10)
    assert sign_off_of(plant.plant).is_signed and ratio(plant, other) is None
    world.run_jobs()
    assert sign_off_of(plant.plant).is_signed and ratio(plant, other) == 0.25


def test_a_live_update_equals_a_full_run(users, planner):
    case = world.bare(users)
    case.plant = case.source(name="Spoor", type="rail")
    case.place(case.plant, LineString([(X - 700, Y), (X, Y + 30), (X + 700, Y)]))
    case.building(box(X, Y + 60, X + 80, Y + 90), "office", "baseline plan", day=300, night=0)
    flat = case.building(box(X + 300, Y + 50, X + 340, Y + 80), "dwelling", dwellings=100)
    cloud = {"events-0-table": "100 1 0,1\n400 0,1 0", "events-0-sector_deg": "25"}
    world.Browser(users.planner, "nl").save(case.project.url("study_edit", case.plant.pk, "spatial"), **EVENT | cloud)
    world.run_jobs()
    moved = PopulationObject.objects.get(pk=flat.pk)
    moved.shape, moved.day, moved.night = box(X - 50, Y - 70, X + 10, Y - 40).wkb, 60, 120
    expected = live.outcomes_with(current_run_inputs(case.project)[1], flat, moved).deaths
    place = moved.geometry.wkt
    planner.save(case.project.url("object", flat.pk), place=place, dwellings="50")
    world.run_jobs()
    scene = current_run_inputs(case.project)[1]
    np.testing.assert_allclose(scene.outcomes(scene.result()).deaths, expected, rtol=1e-9, atol=1e-9)
    assert expected.max() > 10


def test_the_form_shows_what_a_moved_building_does(plant, planner):
    url = plant.project.url("object", plant.flat.pk)
    form = planner.form(url)
    assert "rises from 0.09 to 0.25" in world.text_of(planner.submit(url + "preview/", form, day="20", night="20"))
    assert "stays at 0.09" in world.text_of(planner.submit(url + "preview/", form, place=f"{X} {Y + 101}"))


def test_the_qra_stays_beside_the_result_that_replaces_it(plant, planner):
    plant.curve(plant.plant, plant.baseline, world.BASELINE)
    planner.save(plant.page + "use/")
    text = planner.text(plant.page)
    assert "more than a factor of 3 apart" in text and "gives 0.09 times the orientation value and the QRA 0.4" in text


def test_an_lpg_station_gets_its_events_from_its_steps_and_can_unload_at_night(users, planner):
    case = world.bare(users)
    case.plant = case.source(name="Station", type="lpg_station", x=X, y=Y)
    for east, day, night in ((50, 40, 12), (115, 180, 38), (140, 40, 4)):
        case.building(Point(X + east, Y), "office", day=day, night=night)
    case.study(case.plant, "lpg", objects=[], from_map=True)
    page = case.project.url("study", case.plant.pk, "spatial")
    planner.save(page + "edit/")
    planner.save(page + "use/")
    world.run_jobs()
    assert ratio(case, case.plan) == 1.1
    planner.save(page + "edit/", day_percent="0")
    world.run_jobs()
    assert ratio(case, case.plan) == 5.15e-8 * 50**2 / 1e-3


@pytest.mark.parametrize(
    ("answers", "field"),
    [
        ({"events-0-table": "100 2"}, "events-0-table"),
        ({"events-0-table": "100 1\n50 1"}, "events-0-table"),
        ({"events-0-table": "honderd 1"}, "events-0-table"),
        ({"events-0-sector_deg": "20", "events-0-directions": "50 40"}, "events-0-directions"),
        ({"events-0-directions": "50 50"}, "events-0-directions"),
        ({"events-0-x": "155000"}, "events-0-y"),
    ],
)
def test_bad_input_names_its_field(plant, planner, answers, field):
    assert list(planner.refusal(plant.page + "edit/", **answers)) == [field]


def test_work_past_the_limit_is_refused_before_it_starts(users, planner):
    case = world.bare(users)
    rail = case.source(name="Spoor", type="rail")
    case.place(rail, LineString([(X, Y), (X + 30_000, Y)]))
    page = case.project.url("study", rail.pk, "spatial")
    planner.save(page + "edit/", **EVENT)
    assert "A route must be 1 to 25,000 m long" in planner.text(page) and not Job.objects.exists()


@pytest.mark.parametrize("language", ["nl", "en"])
def test_the_template_imports_as_it_comes(plant, users, language):
    browser = world.Browser(users.planner, language)
    content = browser.get(plant.page + "template.xlsx").content
    browser.save(browser.upload(plant.page + "import/", "events.xlsx", content))
    explosion, cloud = plant.plant.studies.get().data["events"]
    assert (explosion["frequency"], explosion["table"]) == (4e-8, [[150, 1, 1], [150, 1, 0], [300, 0.01, 0]])
    assert (cloud["sector_deg"], cloud["directions"]) == (20, [30, 20, 25, 25])


def test_events_as_people_type_them():
    text = "Fictieve QRA\n\nScenario;Frequentie;Afstand (m);Letaliteit buiten\nWolk;3,0E-07;100;100%\n;;1.200;0,010\n"
    (event,) = read_events(File("a.csv", text.encode("cp1252")), Options()).items
    assert (event.frequency, event.table) == (3e-7, [[100, 1, 1], [1200, 0.01, 0.01]])
    assert read_events(File("a.csv", text.replace("0,010", "veel").encode()), Options()).problem.startswith("Rij 5")


def room_text(case, planner, **options):
    planner.save(case.project.url("room_make"), **options)
    assert world.run_jobs().state == "done"
    return planner.text(case.project.url("room"))


def test_the_room_of_a_plot_under_each_limit(plant, planner):
    plant.area("plan", box(X, Y + 20, X + 30, Y + 50), name="Kavel")
    # At night, with 0.56·10⁻⁷, 133.6 persons reach the limit. By day half the residents are out.
    assert "Kavel 93 39" in room_text(plant, planner)
    assert "Kavel 9 " in room_text(plant, planner, pattern="always", against="fraction", fraction="0.249")
    assert "not signed" in planner.refusal(plant.project.url("room_make"), against="threshold")["against"]
    world.signed(plant, classes=(3, 2, 2, 2))  # log F = −5 + 1.75 − 2 log N, so N = 75
    assert "Kavel 34 " in room_text(plant, planner, pattern="always", against="threshold")
    planner.save(plant.project.url("object", plant.flat.pk), day="11")
    assert "that map is not shown" in planner.text(plant.project.url("room"))


def test_the_strictest_of_several_sources_counts_and_all_goes_out(plant, planner):
    plant.area("plan", box(X, Y + 20, X + 30, Y + 50), name="Kavel")
    second = plant.source(name="Opslag", type="establishment", x=X, y=Y + 110)
    planner.save(plant.project.url("study_edit", second.pk, "spatial"), **EVENT | {"events-0-frequency": "3.9e-6"})
    world.run_jobs()
    plant.building(Point(X, Y + 150), "office", day=10, night=10)
    world.run_jobs()
    text = room_text(plant, planner, pattern="always")
    assert "Kavel 6 " in text and "ten or more lives 4·10⁻⁶ times" in text  # √(10⁻³ / 3.9·10⁻⁶) = 16.01

    features = json.loads(planner.get(plant.project.url("maps_export", "geojson")).content)["features"]
    assert {each["properties"]["layer"] for each in features} == {"pr_contours", "shares", "room"}
    package = io.BytesIO(planner.get(plant.project.url("maps_export", "gpkg")).content)
    about, _ids, shapes, _fields = gdal.library().raw.read(package, layer="pr_contours", where="pr > 5e-7")
    assert about["crs"] == "EPSG:28992" and shapely.from_wkb(shapes[0]).area == pytest.approx(np.pi * 100**2, rel=0.02)
    report = " ".join(pages_of(planner.get(plant.project.url("draft_pdf")).content))
    assert "How many more persons fit" in report and "who causes the group risk" in report
