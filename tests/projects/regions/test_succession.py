"""No project is left without an editor unasked, and the administrator reads none by it."""

import pytest

from projects.common.errors import Refused
from projects.dossiers import actions as dossiers
from projects.dossiers.access import rights_of
from projects.regions import actions
from projects.regions.models import Member
from tests import world

MEMBERS = f"/regions/{world.REGION}/members/"
WAYS = [("remove/", {}), ("", {"is_planner": [], "is_fire_service": "on"})]


def page(user):
    return f"{MEMBERS}{user.memberships.get().pk}/"


@pytest.mark.parametrize(("path", "answers"), WAYS)
def test_the_only_editor_leaves_only_with_a_successor(case, users, administrator, path, answers):
    archived, shared = world.bare(users), world.bare(users)
    dossiers.archive_project(users.planner, archived.project)
    shared.invite(users.outsider, "edit")
    url = page(users.planner) + path

    asked = administrator.submit(url, **answers)
    assert "successor" in asked.context["form"].errors and rights_of(users.planner, case.project).edit
    assert "only one who can edit 2 projects" in world.text_of(asked) and "Fictief" not in world.text_of(asked)

    administrator.save(url, world.fields_of(asked), successor=users.reader.pk)
    assert [rights_of(users.reader, x.project).keep for x in (case, archived, shared)] == [True, True, False]
    assert not rights_of(users.planner, case.project).see
    assert "Successor appointed: Reader Administrator" in world.Browser(users.reader).text(
        case.project.url("project_history")
    )
    assert not case.project.history.filter(user=users.administrator, as_planner=True).exists()
    history = administrator.text(f"/regions/{world.REGION}/history/")
    assert "Number of projects 2" in history and "Fictief" not in history


@pytest.mark.parametrize(("path", "answers"), WAYS)
def test_nothing_is_asked_for_someone_who_only_reads(case, users, administrator, path, answers):
    administrator.save(page(users.reader) + path, **answers)


def test_an_editor_who_is_no_planner_any_more_does_not_count(case, users, administrator):
    case.invite(users.outsider, "edit")
    administrator.save(page(users.outsider) + "remove/")
    assert "successor" in administrator.refusal(page(users.planner) + "remove/")


def test_the_rule_holds_without_the_page(case, users):
    users.administrator.memberships.update(is_planner=True)
    for successor in (None, users.administrator, users.planner, users.fire, users.other_region):
        with pytest.raises(Refused, match=r"opvolger|successor"):
            actions.remove_member(users.administrator, users.planner.memberships.get(), successor)
    assert rights_of(users.planner, case.project).edit and not rights_of(users.administrator, case.project).see


def test_with_no_other_planner_access_ends_and_the_successor_is_asked_later(case, users, administrator):
    Member.objects.filter(user__in=[users.reader, users.outsider]).delete()
    url = page(users.planner) + "remove/"
    assert "No other planner can take over" in administrator.text(url)
    administrator.save(url)
    assert "1 project has no planner who can edit it." in administrator.text(MEMBERS)

    newcomer = world.member("newcomer", "is_planner")
    assert "successor" in administrator.refusal(MEMBERS)
    administrator.save(MEMBERS, successor=newcomer.pk)
    assert rights_of(newcomer, case.project).edit and "no planner who can edit" not in administrator.text(MEMBERS)
