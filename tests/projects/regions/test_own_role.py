"""Whether a member gave themselves the role of fire service."""

from projects.accounts.models import User
from projects.regions import actions
from projects.regions.models import Region
from tests import world


def test_it_holds_from_taking_the_role_until_losing_it(users, administrator):
    other = world.Browser(world.member("other", "is_administrator"))
    url = f"/regions/{world.REGION}/members/{users.administrator.memberships.get().pk}/"
    for browser, answers, expected in (
        (administrator, {"is_fire_service": "on"}, True),
        (other, {"is_planner": "on"}, True),
        (administrator, {"is_fire_service": []}, False),
        (other, {"is_fire_service": "on"}, False),
        (administrator, {"is_planner": []}, False),
    ):
        browser.save(url, **answers)
        assert users.administrator.memberships.get().gave_self_fire_service == expected


def test_the_first_administrator_adds_themselves_and_another(db):
    first, region = User.objects.create_superuser("root@example.org", "Root"), Region.objects.get(pk=world.REGION)
    own, other = (
        actions.add_member(first, region, x, "X", is_fire_service=True) for x in (first.email, "x@example.org")
    )
    assert (own.gave_self_fire_service, other.gave_self_fire_service) == (True, False)
