import pytest
from django.test import Client

from projects.accounts.models import User
from projects.mail.models import Cause, Letter
from tests import world
from tests.grisk.api.caller import Caller

HERE, ELSEWHERE = (f"regions/{code}/" for code in (world.REGION, world.OTHER_REGION))
NEW = {"name": "Fictief lid", "email": "nieuw@example.org", "is_planner": True}


@pytest.fixture
def api(users):
    return Caller(users.administrator)


def test_without_mail_the_link_is_given_and_the_account_notes_it(api):
    added = api.post(f"{HERE}members/", **NEW)
    member = f"{HERE}members/{added['member']['id']}/"
    assert (added["had_account"], User.objects.get(email=NEW["email"]).link_seen_in) == (False, [world.REGION])
    for link in added["link"], api.post(f"{member}link/")["link"]:
        assert "new_password1" in Client().get(link, follow=True).text
    assert api.error("POST", f"{member}invite/")[0] == api.error("POST", f"{HERE}members/", NEW)[0] == 409


def test_nobody_gets_the_link_of_an_account_that_another_region_has_too(api, users):
    first = Caller(users.other_region).post(f"{ELSEWHERE}members/", **NEW)
    added = api.post(f"{HERE}members/", **NEW)
    assert (added["link"], added["had_account"]) == (None, True)
    assert api.error("POST", f"{HERE}members/{added['member']['id']}/link/")[0] == 403
    assert api.error("POST", f"{HERE}members/{first['member']['id']}/link/")[0] == 404


def test_with_mail_there_is_a_link_only_while_the_invitation_is_stuck(api, settings):
    settings.GRISK_SENDS_MAIL, settings.GRISK_URL = True, "https://grisk.example.org"
    added = api.post(f"{HERE}members/", **NEW)
    member = f"{HERE}members/{added['member']['id']}/"
    assert (added["link"], api.error("POST", f"{member}link/")[0]) == (None, 409)
    Letter.objects.all().delete()
    assert api.post(f"{member}invite/")["mail_problem"] == ""
    assert Letter.objects.filter(to=NEW["email"]).update(cause=next(iter(Cause))) == 1
    assert api.get(member)["mail_problem"] == Letter.objects.get().advice
    assert api.post(f"{member}link/")["link"].startswith("https://grisk.example.org/")


def test_an_account_that_another_administrator_may_hold_gets_an_invitation_and_no_rights(api, users):
    person = User.objects.create_user(NEW["email"], "Eerdere naam", "a fictional password")
    User.objects.filter(pk=person.pk).update(link_seen_in=[world.OTHER_REGION])
    added = api.post(f"{HERE}members/", **NEW)
    assert (added["member"], added["invitation"]["name"], person.memberships.count()) == (None, "Eerdere naam", 0)
    assert "old_password" in Client().get(added["link"]).text
    invitation = f"invitations/{added['invitation']['id']}/"
    assert Caller(users.other_region).error("POST", f"{ELSEWHERE}{invitation}link/")[0] == 404
    api.delete(HERE + invitation)
    assert api.all(f"{HERE}invitations/") == []


@pytest.mark.parametrize("method", ["PATCH", "DELETE"])
def test_a_projects_only_editor_needs_a_successor(api, users, method):
    project, member = world.bare(users).project, f"{HERE}members/{users.planner.memberships.get().pk}/"

    def leaving(**given):
        if method == "PATCH":
            return method, member, {"is_planner": False, "is_fire_service": True, **given}
        return method, member + "".join(f"?{name}={value}" for name, value in given.items())

    for given in {}, {"successor_id": users.administrator.pk}:
        assert api.error(*leaving(**given)) == (400, "invalid", "successor_id")
    assert api.send(*leaving(successor_id=users.outsider.pk)).status_code < 300
    assert project.participants.get(user=users.outsider).right == "edit"
    assert not users.planner.memberships.filter(is_planner=True).exists()


def test_a_member_keeps_a_role_and_a_region_its_administrator(api, users):
    own = f"{HERE}members/{users.administrator.memberships.get().pk}/"
    assert api.error("PATCH", own, {"is_administrator": False})[0] == 400
    assert api.error("PATCH", own, {"successor_id": users.planner.pk}) == (400, "invalid", "successor_id")
    assert api.error("DELETE", own)[0] == 409
