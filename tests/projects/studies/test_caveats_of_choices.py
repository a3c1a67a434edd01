"""The summary, the chosen alternative and the planner's answers do not reassure without ground."""

import pytest
from shapely import Point

from projects.advice import actions as advice
from projects.advice.sign_off import sign_off_of
from projects.common.errors import Refused
from projects.dossiers.models import Project
from projects.jobs.models import Job
from projects.reports.data import ReportData
from projects.studies.source_results import result_of
from projects.surroundings.uses import NewObject
from tests import world
from tests.grisk.api.caller import Caller
from tests.projects.studies.gaps import (
    PLOT,
    X,
    Y,
    blast,
    finish,
    gaps,
    on_the_map,
    summary,
)
from tests.world import EVERYWHERE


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
