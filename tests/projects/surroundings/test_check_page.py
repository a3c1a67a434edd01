from urllib.parse import urlencode

import pytest
from django.http import QueryDict

from projects.dossiers.models import Situation
from projects.jobs.forms import answers_in
from projects.jobs.models import Reading
from projects.sources.importing import _names_it
from tests import world
from tests.projects.surroundings.conftest import X, Y

HEAD = "naam;x;y;overdag;nacht\n"


def test_a_large_file_is_read_once_and_shown_whole(site, planner):
    table = HEAD + f"Huis;{X};{Y};1;2\n" * 2100 + f"Ver;{X + 900};{Y};12000;0\nLeeg;{X};{Y};;\nZoek;;;5;5\n"
    page = planner.upload(site.project.url("population_import"), "stad.csv", table)
    waiting = planner.get(page).url
    world.run_jobs()
    assert planner.get(waiting).url == page and "grisk has a question" in planner.text(page)
    planner.save(page, read_unplaced="skip")
    world.run_jobs()
    text = planner.text(page)
    assert "at least 14,100 persons by day and 4,200 at night. It holds 2,102 objects. The persons of 1 object" in text
    assert "in one object: 1 (Ver)" in text and "The map shows 2,000 of the 2,102 shapes" in text
    site.project.uploads.update(content=b"The job must not need this.")
    planner.save(page, reach="100")
    assert "Outside the area, left out: 1." in world.run_jobs().notes and not Reading.objects.exists()
    assert site.project.population.count() == 2101 and site.project.population.get(day=None).name == "Leeg"


def test_a_file_far_from_the_project_is_pointed_out(site, planner):
    for east, is_far in ((1900, False), (16_000, True)):
        page = planner.upload(site.project.url("population_import"), "a.csv", f"{HEAD}Huis;{X + east};{Y};1;2\n")
        text = planner.text(page)
        assert ("km from the project" in text) == is_far and "Huis Unknown use persons as given 1 2" in text
    assert "This file lies 16 km from" in text


def test_only_what_needs_attention_is_unfolded(site, planner):
    table = f"naam;x;y;functie;bvo\nA;{X};{Y};qqq;300\n"
    form = planner.get(planner.upload(site.project.url("population_import"), "a.csv", table)).context["form"]
    assert [question["field"].name for question in form.questions()] == ["read_use_qqq"]


def test_step_one_imports_into_the_plan_and_leads_back(site, planner):
    step, url = site.project.url("plan"), site.project.url
    outline = f"naam;wkt\nErf;{site.at(0, 0, 50).wkt}\n"
    for name, content in (("shape_import", outline), ("population_import", f"{HEAD}Flat;{X};{Y};10;20\n")):
        link = f"{url(name)}?for=plan"
        assert link in planner.get(step).text
        planner.save(planner.upload(link, "a.csv", content))
        assert world.run_jobs().next_url == step
    assert (site.project.areas.get().kind, site.project.population.get().presence) == ("plan", "plan")


def test_answers_stay_while_others_change():
    memory = {"answered": "encoding=cp1252&crs=rd", "shown": "encoding=cp1252&layer=a&name=naam&use%3A+caf%C3%A9="}
    chosen = {"read_encoding": "cp1252", "read_layer": "b", "read_name": "naam", "read_use%3A%20caf%C3%A9": "shop"}
    expected = {"encoding": "cp1252", "crs": "rd", "layer": "b", "use: café": "shop"}
    assert answers_in(QueryDict(urlencode(memory | chosen))) == expected


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("F huidige situatie", ["baseline"]),
        ("F_plan", ["plan"]),
        ("Toekomstig", ["plan"]),
        ("Plantsoen", []),
        ("Concurrent", []),
        ("Zonder plan", []),
        ("Huidig + plan", []),
        ("variant 1", ["alternative"]),
        ("Variant 10", []),
    ],
)
def test_a_curve_is_proposed_on_whole_words_only(name, expected):
    situations = [Situation(pk=1, kind=kind, name="Variant 1") for kind in ("baseline", "plan", "alternative")]
    assert [situation.kind for situation in situations if _names_it(situation, name)] == expected
