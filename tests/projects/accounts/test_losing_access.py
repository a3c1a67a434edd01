"""A removed member, and the demo's login on real data."""

import json
import subprocess
import sys

from grisk.demo.roles import ROLES
from projects.accounts import links
from projects.accounts.models import User
from projects.erasing.actions import erase_as_operator
from projects.regions import actions
from projects.regions.models import Member, Region
from tests import servers, world
from tests.projects.accounts.signing_in import MEMBERS, api_caller, is_in, log_in, with_app, with_password


def test_a_removed_member_is_out_at_once_and_their_signature_stays(case, users, administrator, planner):
    world.signed(case)
    person = with_password(users.fire)
    busy, idle, call = world.Browser(person), world.Browser(person), api_caller(person)
    person.refresh_from_db()
    link, advice = links.RESET.path(person), case.project.url("advice_source", case.plant.pk)
    before = planner.text(advice)
    assert is_in(busy) and call() == 200 and world.Browser().get(link).status_code == 302

    administrator.save(f"{MEMBERS}{person.memberships.get().pk}/remove/")
    assert not is_in(busy) and call() == 401
    assert "no longer a member" in world.text_of(log_in(person)[1])
    assert planner.text(advice) == before and "Fire" in before and "Fictief advies." in before

    actions.add_member(users.administrator, Region.objects.get(pk=world.REGION), person.email, "", is_fire_service=True)
    assert not is_in(idle) and call() == 401 and "has expired" in world.Browser().text(link)
    assert is_in(log_in(person)[0])


def test_a_member_of_another_region_keeps_the_session_and_loses_the_projects(case, users, planner):
    Member.objects.create(user=users.planner, region_id=world.OTHER_REGION, is_planner=True)
    call = api_caller(users.planner)
    actions.remove_member(users.administrator, users.planner.memberships.get(region=world.REGION), users.reader)
    assert is_in(planner) and call() == 200 and planner.get(case.project.url("project")).status_code == 404


def test_the_one_click_login_needs_the_demos_settings_and_the_demos_data(db, settings):
    user = User.objects.create_user(ROLES[0].email, "Demo")
    Member.objects.create(user=user, region_id=world.REGION, is_planner=True)

    def works():
        browser = world.Browser()
        is_offered = "Try the demo as" in browser.text("/login/")
        browser.post("/demo/enter/", {"role": ROLES[0].key})
        assert is_offered == is_in(browser)
        return is_offered

    assert not works()
    settings.ROOT_URLCONF = "grisk.demo.urls"
    assert not works()
    settings.GRISK_DEMO = True
    assert works()
    User.objects.create_superuser("root@example.org", "Root")
    assert not works()


def test_the_demo_opens_despite_a_second_factor_and_tells_of_an_erased_role(db, settings):
    settings.ROOT_URLCONF, settings.GRISK_DEMO = "grisk.demo.urls", True
    user, browser = User.objects.create_user(ROLES[0].email, "Demo"), world.Browser()
    Member.objects.create(user=user, region_id=world.REGION, is_planner=True)
    with_app(user)
    assert browser.post("/demo/enter/", {"role": ROLES[0].key}).url == "/" and is_in(browser)
    erase_as_operator(user)
    page = browser.post("/demo/enter/", {"role": ROLES[0].key}, follow=True)
    assert "This role was removed" in world.text_of(page) and not is_in(browser)


def test_the_environment_cannot_mix_the_demo_with_real_use(tmp_path):
    def read(module, **extra):
        names = "GRISK_DEMO", "GRISK_REQUIRE_TOTP", "GRISK_PROVIDERS", "SESSION_COOKIE_AGE"
        script = f"""import json; from django.conf import settings as s
print(json.dumps([*(getattr(s, name) for name in {names}), str(s.DATABASES["default"]["NAME"])]))"""
        environment = servers.environment(tmp_path, DJANGO_SETTINGS_MODULE=module, **given | extra)
        done = subprocess.run([sys.executable, "-c", script], env=environment, capture_output=True, text=True)
        return done.stderr or json.loads(done.stdout)

    real, issuer = str(tmp_path / "real.sqlite3"), "https://login.example.org"
    given = {"GRISK_DEMO": "1", "GRISK_REQUIRE_TOTP": "true", "GRISK_SESSION_HOURS": "2", "GRISK_OIDC_ISSUER": issuer}
    given |= {"GRISK_OIDC_CLIENT_ID": "a", "GRISK_OIDC_CLIENT_SECRET": "b", "DATABASE_URL": f"sqlite:///{real}"}
    provider = {"name": "", "issuer": issuer, "client_id": "a", "secret": "b"}
    provider |= {"domains": [], "given_label": "", "trusts_email": False}
    assert read("grisk.settings") == [False, True, [provider], 7200, real]
    assert read("grisk.demo.settings") == [True, False, [], 43200, str(tmp_path / "demo" / "grisk.sqlite3")]
    assert "must be true or false" in read("grisk.settings", GRISK_REQUIRE_TOTP="ja")
