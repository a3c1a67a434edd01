"""What the upgrade works out from a region's history, which these tests write in the words of 0.1.0."""

import lzma
from pathlib import Path

import pytest
from django.core.management import call_command
from django.db import connection
from django.db.migrations.loader import MigrationLoader

from projects.accounts import links
from projects.accounts.models import User
from projects.regions import actions
from projects.regions.models import Invitation, Member, Region
from tests import world
from tests.releases import installation

HERE, THERE = world.REGION, world.OTHER_REGION


class Old:
    def __init__(self):
        self.model = MigrationLoader(connection).project_state(("regions", "0001_initial")).apps.get_model
        self.administrator = self.model("accounts.User").objects.get(email="administrator@example.org")

    def person(self, name, password="!unusable"):
        return self.model("accounts.User").objects.create(
            email=f"{name}@example.org", name="A (b): c", password=password
        )

    def line(self, by, action, person, *changes, region=HERE):
        words = {"en": {"title": f"{action}: {person.name} ({person.email})", "changes": list(changes)}}
        self.model("regions.RegionChange").objects.create(region_id=region, user=by, of_settings=False, words=words)

    def add(self, person, region=HERE, by=None, fire="No"):
        self.line(by or self.administrator, "Member added", person, ["Fire service", "", fire], region=region)
        return self.model("regions.Member").objects.create(region_id=region, user=person, is_fire_service=fire == "Yes")


@pytest.fixture
def old(tmp_path, django_db_blocker):
    path = tmp_path / "grisk.sqlite3"
    path.write_bytes(lzma.decompress((Path(__file__).parent / "0.1.0" / "database.sqlite3.xz").read_bytes()))
    with django_db_blocker.unblock(), installation.database(path):
        yield Old()


def test_whoever_last_gave_the_role_of_fire_service_counts(old):
    took, given, given_again, gave_up = (old.person(name) for name in ("took", "given", "again", "up"))
    old.add(took, by=took, fire="Yes")
    old.line(old.administrator, "Roles changed", took, ["Planner", "No", "Yes"])
    old.add(took, THERE, fire="Yes")
    old.add(given, fire="Yes")
    old.line(given, "Roles changed", given, ["Planner", "No", "Yes"])
    old.add(given_again, by=given_again, fire="Yes")
    old.line(given_again, "Roles changed", given_again, ["Fire service", "Yes", "No"])
    old.line(old.administrator, "Roles changed", given_again, ["Fire service", "No", "Yes"])
    old.add(gave_up)
    old.line(gave_up, "Roles changed", gave_up, ["Fire service", "No", "Yes"])
    old.line(gave_up, "Roles changed", gave_up, ["Fire service", "Yes", "No"])
    call_command("migrate", verbosity=0)
    assert list(Member.objects.filter(gave_self_fire_service=True).values_list("user", "region")) == [(took.pk, HERE)]


def test_its_links_open_only_the_region_that_gave_them(old):
    alone, both, moved, used = *(old.person(name) for name in ("alone", "both", "moved")), old.person("used", "a hash")
    for person in (alone, both, used):
        old.add(person, THERE)
    old.add(moved, THERE).delete()
    for person in (both, moved):
        old.add(person)
    kept = {
        x.pk: links.INVITATION.path(User(pk=x.pk, email=x.email, password=x.password)) for x in (alone, both, moved)
    }
    call_command("migrate", verbosity=0)

    def works(person):
        return world.Browser().get(kept[person.pk]).status_code == 302

    def add(person):
        administrator = User.objects.get(pk=old.administrator.pk)
        return actions.add_member(administrator, Region.objects.get(pk=HERE), person.email, "", is_planner=True)

    assert [works(person) for person in (alone, both, moved)] == [True, False, False]
    add(alone)
    assert not works(alone) and isinstance(add(used), Invitation)
