import json

import pytest
from shapely import LineString, to_geojson

from projects.dossiers.models import Project
from projects.jobs.models import Upload
from tests import registers, world

TABLE = "naam;x;y;overdag;nacht\nFlat;155200;463000;10;20,5\nHuis;155300;463000;1;2\n"


def features(*shapes):
    listed = [
        {"type": "Feature", "properties": {"naam": "Vorm"}, "geometry": json.loads(to_geojson(x))} for x in shapes
    ]
    return json.dumps({"type": "FeatureCollection", "features": listed})


def test_a_table_is_shown_and_then_stored_once(site, planner):
    page = planner.upload(site.project.url("population_import"), "plan.csv", TABLE)
    assert "What was understood" in planner.text(page) and not site.project.population.exists()
    planner.save(page, situations=["plan"], origin="Fictieve telling", origin_date="2026-03-01")
    assert world.run_jobs().state == "done" and not Upload.objects.exists()
    assert list(site.project.population.order_by("pk").values_list("night", "presence")) == [
        (20.5, "plan"),
        (2, "plan"),
    ]
    assert "Fictieve telling 1 March 2026 2 11 23" in planner.text(site.project.url("draft"))
    planner.save(planner.upload(site.project.url("population_import"), "kopie.csv", TABLE))
    assert "count twice" in world.run_jobs().notes[0] and site.project.population.count() == 2


def test_a_corrected_column_is_shown_before_it_is_stored(site, planner):
    page = planner.upload(site.project.url("population_import"), "plan.csv", TABLE)
    form = planner.form(page)
    again = planner.submit(page, form, read_day=form["read_night"], read_night=form["read_day"], origin="Bewaard")
    assert again.status_code == 200 and not site.project.jobs.exists()
    planner.save(page, world.fields_of(again))
    world.run_jobs()
    assert site.project.population.values_list("day", "night", "origin").get(name="Flat") == (20.5, 10, "Bewaard")


def test_a_bad_row_beyond_the_preview_stores_nothing(site, planner):
    table = TABLE + "Huis;155300;463000;1;2\n" * 2500 + "Fout;155300;463000;veel;2\n"
    planner.get(page := planner.upload(site.project.url("population_import"), "plan.csv", table))
    world.run_jobs()
    text = world.text_of(planner.submit(page))
    assert "cannot be stored like this" in text and "2504" in text.replace(",", "")
    assert world.run_jobs().kind == "read_population" and not site.project.population.exists()


def test_shapes_become_contours_only_where_they_fit(site, planner):
    page = planner.upload(
        site.project.url("shape_import"), "a.geojson", features(site.at(0, 0), site.at(0, 0).centroid)
    )
    assert "rows have a shape of another type" in planner.refusal(page, target="fire")["__all__"]
    planner.save(page, target="fire", source=site.plant.pk, skip="on")
    assert world.run_jobs().notes[0] == "Shapes stored: 1 of 2."
    assert site.plant.areas.get().geometry.area == pytest.approx(100)


def test_lines_become_sources_or_one_route(site, planner):
    content = features(site.at(0, 0).exterior, site.at(50, 0).exterior).replace("LinearRing", "LineString")
    planner.save(planner.upload(site.project.url("shape_import"), "a.geojson", content), target="new pipeline")
    world.run_jobs()
    first, second = site.project.sources.filter(type="pipeline")
    assert (first.name, second.name, first.geometry.length) == ("Vorm", "Vorm (2)", 40)
    pieces = [LineString([(150_000 + x, y), (150_500 + x, y)]) for x in (0, 500) for y in (463_000, 463_010)]
    content = features(*pieces)
    planner.save(planner.upload(site.project.url("shape_import"), "b.geojson", content), target="new rail")
    world.run_jobs()
    assert site.project.sources.get(type="rail").geometry.bounds == (150_000, 463_005, 151_000, 463_005)
    planner.save(
        planner.upload(site.project.url("shape_import"), "a.geojson", content), target="place", source=first.pk
    )
    world.run_jobs()
    assert site.project.sources.get(pk=first.pk).geometry.length == 1000


def test_curves_side_by_side_go_to_their_situations(site, planner):
    table = "N;F huidig;F plan\n10;2,0E-06;2,0E-06\n50;1,6E-07;4,4E-07\n"
    page = planner.save(site.project.url("curve_import", site.plant.pk), text=table).url
    assert (
        "Choose a curve"
        in planner.refusal(page, tool="Fictief 1.0", situation_baseline="", situation_plan="")["__all__"]
    )
    planner.save(page, tool="Fictief 1.0")
    text = planner.text(site.project.url("curves"))
    assert "rises from 0.4 to 1.1" in text and "Imported from a file · Fictief 1.0" in text


@pytest.fixture
def stand_in(settings):
    with registers.stand_in() as server:
        for name, value in server.settings.items():
            setattr(settings, name, value)
        yield server


def test_buildings_from_the_bag_count_once(site, planner, stand_in):
    for _again in range(2):
        planner.save(site.project.url("bag_fetch"))
        assert world.run_jobs().state == "done" and site.project.population.count() == 38
    assert "Unknown use : 3" in planner.text(site.project.url("population"))


@pytest.mark.parametrize("mode", ["empty", "malformed", "error"])
def test_a_register_that_fails_never_reads_as_nobody(site, planner, stand_in, mode):
    stand_in.mode = mode
    planner.save(site.project.url("bag_fetch"))
    assert world.run_jobs().state == "failed" and not site.project.population.exists()
    assert planner.get(site.project.url("address_search"), {"q": "straat"}).json()["note"]


def test_the_rev_sets_up_what_it_knows_and_asks_the_rest(site, planner, stand_in):
    line = LineString([(registers.X - 900, registers.Y + 90), (registers.X + 900, registers.Y + 90)])
    stand_in.layers["ev_activiteiten"][0] = site.at(35, -45), stand_in.layers["ev_activiteiten"][0][1]
    stand_in.layers["ev_activiteiten"].append((site.at(300, 0), {"bedrijfsnaam": "Loods"}))
    stand_in.layers["bl_buisleidingreferentie"].append(registers.pipe(1, line))
    planner.save(site.project.url("rev_fetch"))
    page = world.run_jobs().next_url
    assert "Choose its type" in planner.refusal(page, chosen=["0", "1", "2"])["__all__"]
    text = planner.text(planner.save(page, chosen=["0", "1", "2"], type_2="other").url)
    assert "the fill point; the throughput." in text and "Add the following: the pressure." in text
    _plant, station, gas, shed = site.project.sources.all()
    assert (station.type, station.geometry, station.areas.count()) == ("lpg_station", None, 2)
    assert (gas.geometry, gas.details) == (line, {"model": {"model": "gas-pipeline", "diameter_inch": 35.98}})
    assert (shed.type, shed.is_route) == ("other", False)
    assert "no new sources" in planner.text(page)


def test_the_revs_areas_count_before_the_fill_point_is_placed(site, planner, stand_in):
    site.plant.delete()
    site.project.areas.create(kind="plan", shape=site.at(20, 40).wkb)
    planner.save(site.project.url("rev_fetch"))
    planner.save(world.run_jobs().next_url, chosen=["0"])
    assert "Yes: the group risk must be taken into account." in planner.text(site.project.url("zones"))


def test_a_register_that_is_off_says_so(site, planner):
    assert "switched off" in planner.refusal(site.project.url("rev_fetch"))["__all__"]


def test_a_source_with_only_a_number_is_named_after_its_type(site, planner):
    page = planner.upload(site.project.url("shape_import"), "a.csv", "Id;x;y\n2;155000;463000")
    planner.save(page, target="new lpg_station")
    world.run_jobs()
    assert site.project.sources.get(type="lpg_station").name == "LPG station 2"


def test_opening_a_large_file_starts_one_job_and_only_for_who_may_edit(site, planner):
    page = planner.upload(site.project.url("population_import"), "stad.csv", TABLE + "Huis;155300;463000;1;2\n" * 2001)
    site.invite(reader := world.member("onlooker", "is_planner"), "read")
    assert world.Browser(reader).get(page).status_code == 403
    project = Project.objects.filter(pk=site.project.pk)
    project.update(archived=True)
    assert planner.get(page).status_code == 403 and not site.project.jobs.exists()
    project.update(archived=False)
    assert planner.get(page).url == planner.get(page).url
    world.run_jobs()
    assert planner.get(page).status_code == 200 and site.project.jobs.count() == 1
