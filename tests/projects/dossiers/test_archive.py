import pytest
from django.core.exceptions import PermissionDenied
from shapely import Point

from projects.advice import actions as advice
from projects.dossiers import actions
from projects.dossiers.access import Scope
from projects.dossiers.models import Project
from projects.overview.listing import waiting_for
from projects.regions.actions import values_changed
from projects.regions.models import Region
from tests import world


def test_an_archived_project_is_read_only_until_a_planner_restores_it(case, users, planner, fire):
    project = world.scored(case).project
    opened = planner.form(project.url("project_edit"))
    planner.save(project.url("project_archive"))

    assert planner.post(project.url("project_edit"), opened | {"name": "Anders"}).status_code == 403
    assert "archived" in world.text_of(fire.post(project.url("send_back", case.plant.pk), {"reason": "Nee"}))
    for act in (
        lambda: case.alternative("Nieuw"),
        lambda: actions.delete_project(users.planner, project),
        lambda: advice.send_back(users.fire, case.plant, "Nee"),
    ):
        with pytest.raises(PermissionDenied, match=r"archi"):
            act()
    assert "Archived." in fire.text(project.url("curves"))
    assert planner.get(project.url("draft")).status_code == 200

    for user in (users.reader, users.fire):
        assert world.Browser(user).post(project.url("project_restore")).status_code == 403
    planner.save(project.url("project_restore"))
    assert "not archived" in planner.refusal(project.url("project_restore"))["__all__"]
    planner.save(project.url("project_edit"), opened, name="Anders")
    titles = [entry.words["en"]["title"] for entry in project.history.all()[1:3]]
    assert titles == ["Project restored from the archive", "Project archived"]


def test_an_archived_project_leaves_the_lists_but_is_found_in_the_archive(case, users, planner):
    world.scored(case)
    changed = Project.objects.get().changed
    assert list(waiting_for(Scope(users.fire))) == [case.project]
    actions.archive_project(users.planner, case.project)
    assert not waiting_for(Scope(users.fire)) and Project.objects.get().changed == changed
    for url in ("/", "/?q=Fabriek"):
        assert "Fictief plan" not in planner.text(url) and "?archive=1" in planner.get(url).content.decode()
    assert "Fictief plan" in planner.text("/?archive=1&q=Fabriek")
    assert "Fictief plan" not in planner.text("/?archive=1&q=Spoor")


def test_an_archived_project_follows_new_key_figures_only_when_it_is_restored(case, users):
    case.building(Point(155_000, 463_000), "office", floor_area=600)
    actions.archive_project(users.planner, case.project)
    before = case.project.population.get().day
    Region.objects.filter(pk=world.REGION).update(reference_values={"m2_office": {"value": 12}})
    values_changed.send(Region, region=case.project.region, user=users.administrator)
    assert case.project.population.get().day == before != 600 / 12
    actions.restore_project(users.planner, case.project)
    assert case.project.population.get().day == pytest.approx(600 / 12)
