"""A member who has a password, an app, a passkey, recovery codes and an identity at a provider, all at once."""

import logging
from types import SimpleNamespace

import pytest
from allauth.mfa.models import Authenticator
from allauth.socialaccount.models import SocialAccount
from django.contrib.sessions.models import Session
from django.core.management import call_command

from projects.accounts import factors, links, unsent
from projects.accounts.models import User
from projects.erasing.actions import erase_as_operator
from projects.regions import actions, joining
from projects.regions.models import Invitation, Member
from tests import provider as providers
from tests import world
from tests.projects.accounts.device import CODE, add, alone, use
from tests.projects.accounts.signing_in import (
    KEY,
    NEW_PASSWORD,
    PASSWORD,
    api_caller,
    choose_password,
    code_now,
    is_in,
    log_in,
    with_app,
)


@pytest.fixture
def member(users, device, settings, monkeypatch):
    """`waiting` gives a login by password and one through the provider, which both still need a second factor."""
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    user, codes = users.fire, with_app(users.fire)
    add(world.Browser(user), device, code=codes.pop())
    user.refresh_from_db()
    with providers.running() as provider:
        providers.configure(settings, provider.environment())
        provider.person = {"sub": "1", "email": user.email, "email_verified": True}

        def by_provider():
            browser = world.Browser()
            browser.get(provider.authorize(browser.get("/login/oidc/").url))
            return browser

        def waiting():
            browsers = [log_in(user)[0], by_provider()]
            assert [browser.get(CODE).status_code for browser in browsers] == [200, 200]
            return browsers

        yield SimpleNamespace(user=user, codes=codes, by_provider=by_provider, waiting=waiting)


def have_ended(waiting, code):
    return all(browser.post(CODE, {"code": code}).url == "/login/" and not is_in(browser) for browser in waiting)


def test_removal_closes_every_way_and_coming_back_revives_no_login(member, users, device):
    waiting, idle, inside = member.waiting(), member.waiting(), alone(device)[0]
    assert is_in(inside)
    actions.remove_member(users.administrator, member.user.memberships.get())
    assert have_ended(waiting, member.codes[0])
    for browser in (inside, alone(device)[0], log_in(member.user)[0], member.by_provider()):
        assert have_ended([browser], member.codes[0])
    Member.objects.create(user=member.user, region_id=world.REGION, is_fire_service=True)
    assert have_ended(idle, member.codes[0]) and not any(map(is_in, member.waiting()))


def test_erasing_closes_every_way_also_to_a_new_account_with_the_address(member, device):
    waiting, inside = member.waiting(), alone(device)[0]
    erase_as_operator(member.user)
    sessions = str([session.get_decoded() for session in Session.objects.all()])
    assert member.user.email not in sessions and member.user.password not in sessions
    assert not Authenticator.objects.exists() and not SocialAccount.objects.exists()
    assert have_ended([*waiting, inside, member.by_provider(), log_in(member.user)[0]], member.codes[0])
    assert world.member("fire", "is_planner").email == member.user.email
    assert "This passkey was not accepted" in world.text_of(alone(device)[1])


def test_a_reset_by_the_operator_leaves_no_factor_login_or_working_token(member, device, settings):
    settings.GRISK_REQUIRE_TOTP, call, waiting = True, api_caller(member.user), member.waiting()
    assert call() == 200
    call_command("reset_totp", member.user.email)
    assert not Authenticator.objects.exists() and call() == 401
    assert have_ended([*waiting, alone(device)[0]], member.codes[0])
    for browser in (log_in(member.user)[0], member.by_provider()):
        assert browser.get("/").url.startswith("/two-step/")


@pytest.mark.parametrize("link", ["reset", "invitation", "joining"])
def test_no_link_for_a_new_password_passes_the_second_factor(member, device, link):
    waiting = member.waiting()
    if link == "joining":
        invitation = Invitation.objects.create(region_id=world.OTHER_REGION, user=member.user, is_planner=True)
        browser = world.Browser()
        browser.save(joining.path(invitation, by_mail=True), new_password1=NEW_PASSWORD, new_password2=NEW_PASSWORD)
    else:
        browser = choose_password(getattr(links, link.upper()).path(User.objects.get(pk=member.user.pk)))
    assert not is_in(browser) and have_ended([*waiting, alone(device)[0]], member.codes[0])
    browser = log_in(member.user, NEW_PASSWORD)[0]
    assert not is_in(browser) and use(browser, device, CODE).url == "/"


def test_each_way_leads_to_an_unsent_form_and_logs_no_secret(member, device, caplog):
    caplog.set_level(logging.INFO)
    kept = world.Browser().post("/tokens/", {"name": "Fictief", unsent.MARK_FIELD: unsent.mark(member.user, "")})
    page = f"/unsent/{member.user.unsent_forms.get().pk}/"
    assert kept.url == f"/login/?next={page}"
    code, unused = code_now(), factors.recovery_codes_left(member.user)
    for browser, typed in zip(member.waiting(), (code, member.codes[0]), strict=True):
        assert browser.refusal(CODE, code=member.codes[1][::-1]) and browser.save(CODE, code=typed).url == page
    assert factors.recovery_codes_left(member.user) == unused - 1
    assert [use(browser, device, CODE).url for browser in member.waiting()] == [page, page]
    assert alone(device, wanted="")[1].request["PATH_INFO"] == page
    secrets = (PASSWORD, KEY, code, member.codes[0], providers.SECRET, providers.ACCESS_TOKEN, "eyJ", "code=")
    assert "/login/oidc/callback/" in caplog.text and not [secret for secret in secrets if secret in caplog.text]
