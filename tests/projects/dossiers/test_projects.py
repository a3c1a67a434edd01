import threading
from itertools import product

import pytest
from django.db import connection, transaction

from projects.common.models import FrozenError
from projects.dossiers.access import Scope, rights_of
from projects.dossiers.models import Event, Project
from projects.regions.models import Member
from tests import world


def test_a_new_project_has_its_region_its_planner_and_two_situations(planner, users):
    planner.save("/projects/new/", name=" Plan\tNoord ", municipality=world.TILBURG, decision="permit")
    project = Project.objects.get()
    assert (project.name, project.region.name) == ("Plan Noord", "Midden- en West-Brabant")
    assert [each.kind for each in project.situations.all()] == ["baseline", "plan"]
    assert project.participants.get().user == users.planner


def test_a_planner_makes_no_project_in_another_region(planner):
    assert "municipality" in planner.refusal("/projects/new/", name="X", municipality=world.AMSTERDAM, decision="plan")


@pytest.mark.parametrize(
    ("answers", "field"),
    [({"name": "x" * 151}, "name"), ({"name": "a\0b"}, "name"), ({"description": "x" * 20_001}, "description")],
)
def test_bad_input_names_its_field_and_is_kept(case, planner, answers, field):
    response = planner.submit(case.project.url("project_edit"), case_number="Z-1", **answers)
    assert list(response.context["form"].errors) == [field]
    assert world.fields_of(response)["case_number"] == ["Z-1"]


def test_the_second_of_two_saves_is_shown_the_first_and_may_then_replace_it(case, planner):
    url = case.project.url("project_edit")
    opened = planner.form(url)
    planner.save(url, opened, description="Van de een")
    response = planner.submit(url, opened, description="Van de ander")
    assert "Somebody saved this form" in world.text_of(response) and "Van de een" in world.text_of(response)
    assert Project.objects.get().description == "Van de een"
    planner.save(url, world.fields_of(response))
    assert Project.objects.get().description == "Van de ander"


def test_a_form_that_two_people_both_fill_in_for_the_first_time_is_guarded_too(case, planner):
    url = case.project.url("justification_draft")
    opened = planner.form(url) | {"save": ""}
    planner.save(url, opened, reasoning="Van de een")
    assert "Somebody saved" in planner.refusal(url, opened, reasoning="Van de ander")["__all__"]


@pytest.mark.django_db(transaction=True)
def test_of_saves_at_the_same_moment_only_one_goes_through(case, users):
    url, browsers = case.project.url("project_edit"), [world.Browser(users.planner) for _ in range(4)]
    opened, together, statuses = browsers[0].form(url), threading.Barrier(4), {}

    def save(number):
        together.wait()
        statuses[number] = browsers[number].submit(url, opened, description=f"Versie {number}").status_code
        connection.close()

    threads = [threading.Thread(target=save, args=[number]) for number in range(4)]
    [thread.start() for thread in threads]
    [thread.join() for thread in threads]
    assert sorted(statuses.values()) == [200, 200, 200, 302]
    assert Project.objects.get().description == f"Versie {max(statuses, key=statuses.get)}"


def test_the_history_says_who_changed_what_in_both_languages(case, planner, users):
    planner.save(case.project.url("source", case.plant.pk), pr_6="40.5")
    url = case.project.url("project_history")
    assert "Risk source changed: Fabriek Planner" in planner.text(url)
    assert "Was: 40 m Now: 40.5 m" in planner.text(url)
    assert "40,5 m" in world.Browser(users.reader, "nl").text(url)


def test_saving_no_change_adds_no_history_and_history_is_never_edited(case, planner):
    count = Event.objects.count()
    planner.save(case.project.url("project_edit"))
    planner.save(case.project.url("curve", case.plant.pk, case.plan.pk))
    assert Event.objects.count() == count
    with pytest.raises(FrozenError):
        Event.objects.first().delete()


def test_deleting_asks_first(case, planner):
    url = world.weighed(world.signed(case)).project.url("project_delete")
    assert "This cannot be undone." in planner.text(url)
    assert Project.objects.exists()
    planner.save(url)
    assert not Project.objects.exists()


def test_the_last_editor_stays(case, planner, users):
    own = users.planner.participations.get()
    assert "At least one" in planner.refusal(case.project.url("participant_remove", own.pk))["__all__"]
    assert "At least one" in planner.refusal(case.project.url("participant", own.pk), right="read")["__all__"]


def test_an_invited_colleague_gets_in_until_they_leave_the_region(case, planner, users):
    colleague = world.Browser(users.outsider)
    assert "user" in planner.refusal(case.project.url("participant_add"), user=users.other_region.pk)
    planner.save(case.project.url("participant_add"), user=users.outsider.pk, right="edit")
    colleague.save(case.project.url("project_edit"), case_number="Z-2")
    Member.objects.filter(user=users.outsider).update(region=world.OTHER_REGION)
    assert colleague.get(case.project.url("project")).status_code == 404


def test_alternatives_have_their_own_names_and_a_limit(case, planner):
    url = case.project.url("situation_add")
    assert "already is" in planner.refusal(url, name="nulsituatie")["__all__"]
    for number in range(10):
        case.alternative(f"Variant {number}")
    assert "at most 10" in planner.refusal(url, name="Nog een")["__all__"]


def test_the_lists_give_the_same_rights_as_the_pages(case, users):
    user, project = users.outsider, case.project
    answers = (False, True)
    for is_planner, is_fire, right, asked, archived, has_edited in product(
        answers, answers, (None, "read", "edit"), answers, answers, answers
    ):
        with transaction.atomic():
            user.memberships.update(is_planner=is_planner, is_fire_service=is_fire)
            Project.objects.update(advice_asked=asked, archived=archived)
            if right:
                project.participants.create(user=user, right=right)
            if has_edited:
                project.history.create(user=user, as_planner=True, words={})
            scope, rights = Scope(user), rights_of(user, project)
            listed = (
                scope.visible(),
                Project.objects.filter(scope.editable()),
                Project.objects.filter(scope.advisable()),
            )
            assert [each.exists() for each in listed] == [rights.see, rights.edit, rights.advise]
            transaction.set_rollback(True)


@pytest.mark.parametrize("few", [0, 200])
def test_a_search_minds_neither_case_nor_accents(case, planner, monkeypatch, few):
    monkeypatch.setattr("projects.sources.searching.FEW", few)
    case.source(name="Oliën en Vetten", type="establishment", address="Coöperatieweg 1")
    for query, found in (("OLIËN", 1), ("olien breda", 1), ("cooperatie", 1), ("olien tilburg", 0), ("%", 0)):
        assert len(planner.get("/", {"q": query}).context["rows"]) == found
