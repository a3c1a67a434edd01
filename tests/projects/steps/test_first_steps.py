"""From the start page's first answer, through the plan and the sources, to a project with a verdict."""

import math
from urllib.parse import urlencode

import pytest
from shapely import box

from projects.dossiers.models import Project
from projects.steps.first_answer_forms import FirstAnswerForm
from projects.studies.methods import METHODS
from projects.studies.source_results import source_results
from tests import registers, world

LPG = {"type": "lpg_station", "throughput_m3": "1000", "distance": "50", "use": "dwelling", "dwellings": "40"}
RAIL = {"type": "rail", "railway": "Breda aansl. - Tilburg aansl. (route 12)", "distance": "60", "dwellings": "300"}
PIPE = {"type": "gas_pipeline", "diameter": "36", "diameter_unit": "inch", "pressure": "66", "distance": "90"}
SCHOOL = {"use": "school", "pupils": "200"}
# All of it lies within 100 m of the fill point.
OUTLINE, FILL_POINT = "155050 462980\n155090 462980\n155090 463020\n155050 463020", "155000 463000"
# Tables 2b to 6 of the LPG steps, for situation 1A and 70 unloadings: a BLEVE follows fire, a leak or an impact.
BLEVE = 0.7 * (0.33 * 2e-6 * (0.19 + 0.46 + 0.73) + 2.9e-8 + 3 * 0.33 * 2.3e-7)


def address(facts, **changes):
    return "/first-answer/?" + urlencode({"use": "dwelling", "surroundings": "nobody"} | facts | changes)


def made(planner, facts, **changes):
    response = planner.save(address(facts, **changes), municipality=world.BREDA, decision="omgevingsplan")
    project = Project.objects.latest("pk")
    assert response.url == project.url("plan")
    return project


def drawn(planner, **changes):
    project = made(planner, LPG, **changes)
    assert planner.save(project.url("plan"), place=OUTLINE).url == project.url("sources")
    assert planner.save(project.url("sources"), place=FILL_POINT).url == project.url("project_answer")
    return project


def result_of(project):
    return source_results(project)[0]


def test_the_first_answer_for_a_station_is_that_of_the_lpg_steps(planner):
    text = planner.text(address(LPG, distance="45"))
    # At night, 56% of the time, all 96 residents are at home. The orientation value is 10⁻³ / N².
    assert pytest.approx(4.2, abs=0.05) == BLEVE * 0.56 * 96**2 / 1e-3
    assert "rises from 0 to 4.2 times" in text
    assert "Yes, but the law sets conditions." in text and "article 5.15" in text and "before 2016" in text
    assert "within the fire area and the explosion area" in text
    assert not Project.objects.exists()


@pytest.mark.parametrize(
    ("distance", "answer"), [("39", "No, the Bkl"), ("40", "Yes, but"), ("159", "Yes, but"), ("160", "Yes, the plan")]
)
def test_the_zones_end_at_their_distances(planner, distance, answer):
    assert answer in planner.text(address(LPG, distance=distance))


def test_a_pipeline_gives_no_risk_and_no_yes_while_its_contour_is_unknown(planner):
    text = planner.text(address(PIPE | SCHOOL))
    assert "That cannot be said yet." in text and "must be designated" in text
    assert "failure frequency is not known" in text and "rises" not in text


def test_a_railway_rises_and_says_what_it_assumes(planner):
    text = planner.text(address(RAIL, surroundings="density_quiet"))
    assert "rises" in text and "heaviest segment" in text and "25 residents per hectare" in text
    assert "largest zones of the whole line" in text and "whole line" not in planner.text(address(LPG))


def test_nothing_is_assumed_of_the_surroundings_and_bad_input_is_kept(planner):
    assert FirstAnswerForm(None)["surroundings"].value() is None
    response = planner.get(address(LPG, surroundings="", distance="far", throughput_m3=""))
    assert set(response.context["form"].errors) == {"surroundings", "distance", "throughput_m3"}
    assert world.fields_of(response)["distance"] == ["far"]
    assert set(planner.get(address(LPG, type="establishment")).context["form"].errors) == {"type"}


def test_only_a_planner_can_make_it_a_project(fire):
    assert "Make it a project" not in fire.text(address(LPG))
    fire.post(address(LPG), {"name": "X", "municipality": world.BREDA, "decision": "bopa"})
    assert not Project.objects.exists()


def test_three_pages_give_a_project_with_a_verdict(planner):
    project = drawn(planner, surroundings="density_quiet")
    assert project.name == "40 dwellings near the LPG station" and project.sources.get().standard == "lpg_large"
    assert project.areas.get().geometry.area == 1600
    new, estimate = project.population.order_by("pk")
    assert (new.day, new.night, new.presence) == (48, 96, "plan")
    assert estimate.night == pytest.approx(25 * (math.pi * 150**2 - 1600) / 1e4, rel=1e-3)
    verdict = result_of(project).verdict()
    assert not verdict.is_blocked
    assert {"estimated", "worst_layout", "assumed_reservoir"} <= {caveat.kind for caveat in verdict.caveats}

    planner.save(project.url("object_delete", estimate.pk), {"": ""})
    planner.save(project.url("sources"), {"": ""})
    assert project.population.count() == 1


def test_a_pipeline_gives_the_same_deaths_in_a_project_as_in_its_first_answer(planner):
    first = planner.text(address(PIPE | SCHOOL, surroundings="density_rural"))
    project = made(planner, PIPE | SCHOOL, surroundings="density_rural")
    planner.save(project.url("plan"), place=box(155_090, 462_975, 155_140, 463_025).wkt)
    planner.save(project.url("sources"), place="155000 462000\n155000 464000")
    world.run_jobs()
    result = result_of(project)
    assert not result.is_blocked()
    assert f"about {result.bounding_study.upper_bound(project.plan).deaths:.0f} lives" in first


def test_nobody_is_not_taken_for_a_fact(planner):
    assert [caveat.kind for caveat in result_of(drawn(planner)).every_gap()] == ["uncovered"]


def test_the_throughput_is_one_figure_in_the_source_and_the_steps(planner):
    project = drawn(planner, surroundings="density_quiet")
    source = project.sources.get()
    edit, steps = project.url("source", source.pk), project.url("study_edit", source.pk, "lpg")

    def figures():
        result = result_of(project)
        throughput = METHODS["lpg"].load(result.context).station.throughput_m3
        return throughput, result.source.details["lpg"]["throughput_m3"], result.source.standard

    planner.save(edit, throughput_m3="400")
    assert figures() == (400, 400, "lpg_small")
    assert set(planner.refusal(steps)) == {"reservoir_is_far", "parking"}
    planner.save(steps, reservoir_is_far="False", parking="isolated", throughput_m3="600")
    assert figures() == (600, 600, "lpg_medium")
    assert "assumed_reservoir" not in [caveat.kind for caveat in result_of(project).verdict().caveats]
    before = result_of(project).all_curves.plan.figures.max_ratio
    planner.save(edit, throughput_m3="300")
    assert figures() == (300, 300, "lpg_small")
    assert result_of(project).all_curves.plan.figures.max_ratio == pytest.approx(before / 2)


def test_a_second_part_is_no_plan_area_and_the_first_moves_with_its_area(planner):
    project = made(planner, LPG)
    url = project.url("plan")
    assert set(planner.refusal(url)) == {"place"}
    assert planner.save(url, place=OUTLINE, another="").url == url
    assert set(planner.refusal(url, use="childcare", pupils="50")) == {"place"}
    planner.save(url, place="155060 463000", use="childcare", pupils="50")
    assert planner.save(url).url == project.url("sources")
    dwellings, childcare = project.population.order_by("pk")
    assert (childcare.day, childcare.night, childcare.vulnerability) == (pytest.approx(55), 0, "very")
    moved = box(155_100, 463_000, 155_120, 463_030)
    planner.save(project.url("plan_part", dwellings.pk), place=moved.wkt, dwellings="10")
    assert project.areas.get().geometry.equals(moved) and project.population.get(use="dwelling").night == 24


def test_a_source_is_added_in_a_few_fields(users, planner):
    project = world.bare(users).project
    url = project.url("sources")
    assert "has not looked for sources" in planner.text(url)
    pipe = {"type": "gas_pipeline", "diameter": "36", "pressure": "66"}
    assert set(planner.refusal(url, **pipe, place=FILL_POINT)) == {"place"}
    for _time in range(2):
        planner.save(url + "?add", **pipe, place="155000 462000\n155000 464000")
    assert [(source.name, source.geometry.length) for source in project.sources.all()] == [
        ("Natural gas pipeline", 2000),
        ("Natural gas pipeline (2)", 2000),
    ]


def test_the_registers_sources_are_ticked_and_none_is_added_twice(planner, settings):
    with registers.stand_in() as stand_in:
        for name, value in stand_in.settings.items():
            setattr(settings, name, value)
        project = made(planner, LPG, surroundings="density_quiet")
        planner.save(project.url("plan"), place=OUTLINE)
        url = project.url("sources")
        assert "is looking for risk sources" in planner.text(url)
        world.run_jobs()
    form = planner.get(url).context["form"]
    assert form["chosen"].initial == [key for key, _label in form.fields["chosen"].choices]
    station = next(key for key, label in form.fields["same_as"].choices if registers.STATION in label)
    planner.save(url, same_as=station, chosen=[station], place=FILL_POINT)
    assert project.sources.get().register_id
    assert "chosen" not in planner.form(url)
    assert not project.population.filter(batch__startswith="estimate").exists()


def test_the_start_page_has_one_main_action(users, case, planner, fire):
    def main(browser):
        (tag,) = [tag for tag in browser.get("/").content.decode().split("<") if "data-main" in tag]
        return tag

    assert "Give a first answer" in main(planner)
    world.scored(case)
    assert case.project.url("advice") in main(fire)
    case.sign(case.plant, "Fictief advies.")
    assert case.project.url("justification") in main(planner)


def test_the_first_answer_names_its_source_in_a_sentence(planner):
    assert " m from the LPG station." in planner.text(address(LPG))
    assert " m from the natural gas pipeline." in planner.text(address(PIPE | SCHOOL))
    assert " m from the railway Breda" in planner.text(address(RAIL))
