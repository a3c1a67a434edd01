import re

import pytest
from allauth.socialaccount.models import SocialAccount, SocialToken
from django.contrib.sessions.models import Session
from django.core.management import call_command

from projects.accounts.models import User
from projects.accounts.providers import check, configured
from tests import provider as providers
from tests import world
from tests.projects.accounts.signing_in import code_now, is_in, mailed_links, with_app

START = "/login/oidc/"
PLANNER = {"sub": "1", "email": "Planner@example.org", "email_verified": True}


@pytest.fixture
def provider(settings, users, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with providers.running() as provider:
        providers.configure(settings, provider.environment())
        provider.person = PLANNER
        yield provider


def log_in(provider, **claims):
    provider.person, browser = PLANNER | claims, world.Browser()
    page = browser.get(provider.authorize(browser.get(START + "?next=/tokens/").url), follow=True)
    return browser, world.text_of(page)


@pytest.mark.parametrize("secret_in_form", [False, True])
def test_a_member_is_matched_on_the_address_and_then_on_the_subject(provider, secret_in_form, settings):
    provider.takes_secret_in_form, provider.secret = secret_in_form, "fictional: 100% + more"
    providers.configure(settings, provider.environment())
    assert "Planner Log out" in (page := log_in(provider)[1]) and "New token" in page
    assert "Planner Log out" in log_in(provider, email="reader@example.org")[1]
    assert "belongs to another account" in log_in(provider, sub="2")[1]
    call_command("reset_oidc", "planner@example.org")
    assert is_in(log_in(provider, sub="2")[0])


def test_the_address_may_come_from_the_user_info_of_the_same_subject(provider):
    provider.person = {"sub": "1"}
    for subject in ("2", "1"):
        provider.user_info, browser = PLANNER | {"sub": subject}, world.Browser()
        browser.get(provider.authorize(browser.get(START).url))
        assert is_in(browser) == (subject == "1")


def test_an_address_without_a_confirmation_counts_only_where_the_operator_trusts_it(provider, settings):
    provider.person = provider.user_info = {"sub": "1", "email": PLANNER["email"]}
    for trusts in (False, True):
        providers.configure(settings, provider.environment(TRUST_EMAIL=str(trusts)))
        browser = world.Browser()
        browser.get(provider.authorize(browser.get(START).url))
        assert is_in(browser) == trusts
    assert "not confirmed" in log_in(provider, sub="2", email="reader@example.org", email_verified=False)[1]


def test_nobody_else_gets_in_and_no_account_is_made(provider, users, caplog):
    users.outsider.memberships.all().delete()
    for claims, why in (
        ({"email": "nobody@example.org"}, "nobody@example.org has no access"),
        ({"email": users.outsider.email}, "has no access"),
        ({"email_verified": False}, "not confirmed"),
        ({"email_verified": "false"}, "not confirmed"),
        ({"email": None}, "not confirmed"),
        *(({name: "other"}, "cannot accept") for name in ("nonce", "aud", "iss", "azp")),
        ({"exp": 1}, "cannot accept"),
        ({"sub": ""}, "cannot accept"),
        *(({name: providers.ABSENT}, "cannot accept") for name in ("nonce", "exp", "iat", "sub")),
    ):
        caplog.clear()
        browser, page = log_in(provider, **claims)
        assert why in page and not is_in(browser), claims
        assert "was refused" in caplog.text and not re.search(r"\w@", caplog.text)
    for provider.algorithm in ("none", "HS256"):
        assert "cannot accept" in log_in(provider)[1]
    provider.algorithm = "RS256"
    provider.signs_with = "unpublished"
    assert "cannot accept" in log_in(provider)[1]
    assert User.objects.count() == 6 and not SocialAccount.objects.exists()


def test_a_removed_member_stays_out(provider, users):
    log_in(provider)
    users.planner.memberships.all().delete()
    assert "no longer a member" in log_in(provider)[1]


def test_the_answer_holds_only_in_the_browser_that_asked(provider):
    asker, other = world.Browser(), world.Browser()
    answer = provider.authorize(asker.get(START).url)
    assert "another browser" in world.text_of(other.get(answer, follow=True))
    other.get(START)
    assert "another browser" in world.text_of(other.get(answer, follow=True))
    assert "cancelled" in world.text_of(asker.get(answer.replace("code=", "error="), follow=True))


def test_a_provider_that_is_down_or_wrongly_set_up_gives_a_clear_message(provider, settings, caplog):
    providers.configure(settings, provider.environment(CLIENT_SECRET="wrong"))
    assert "cannot accept" in log_in(provider)[1] and "/token gave status 400" in caplog.text
    provider.is_down = True
    assert "cannot be reached" in world.text_of(world.Browser().get(START, follow=True))


def test_the_second_factor_holds_after_the_provider_too(provider, users, settings):
    settings.GRISK_REQUIRE_TOTP = True
    assert "Set up two-step verification" in log_in(provider, sub="2", email=users.fire.email)[1]
    with_app(users.planner)
    browser = log_in(provider)[0]
    assert not is_in(browser) and browser.save("/login/code/", code=code_now()).url == "/tokens/"


def test_a_reset_gives_no_password_to_someone_who_logs_in_through_the_provider(provider, mail):
    assert "You have no password" in log_in(provider)[0].text("/password/")
    world.Browser().save("/password/forgotten/", email="planner@example.org")
    assert mailed_links(mail) == ["/login/"]


def test_the_user_info_replaces_no_claim_and_confirms_no_other_address(provider):
    provider.user_info = PLANNER | {"email": "reader@example.org"}
    assert "not confirmed" in log_in(provider, email_verified=providers.ABSENT)[1]
    provider.user_info = PLANNER
    assert "not confirmed" in log_in(provider, email_verified=False)[1]
    assert "Planner Log out" in log_in(provider, email_verified=providers.ABSENT)[1]


def test_an_answer_works_once_and_the_address_cannot_change_the_request(provider):
    provider.discovery, browser = {"authorization_endpoint": f"{provider.url}/authorize?p=1"}, world.Browser()
    url = browser.get(START + "?process=connect&scope=more&auth_params=prompt%3Dnone").url
    asked = provider.grants[re.search(r"code=(\w+)", answer := provider.authorize(url))[1]]
    assert sorted(asked["scope"].split()) == ["email", "openid"] and "prompt" not in asked
    assert (asked["p"], asked["code_challenge_method"]) == ("1", "S256")
    assert asked["redirect_uri"].endswith("/login/oidc/callback/")
    assert browser.get(answer).url == "/"
    browser.get(answer)
    assert provider.asked_for.count("/token") == 1


@pytest.mark.parametrize("path", ["/token", "/keys", "/me"])
def test_no_redirect_is_followed(provider, path):
    provider.moved = {path}
    assert "cannot accept" in log_in(provider, email_verified=providers.ABSENT)[1]
    assert path in provider.asked_for and "/elsewhere" not in provider.asked_for


@pytest.mark.parametrize("path", ["/token", "/keys"])
def test_a_slow_provider_is_given_up_on(provider, path, monkeypatch, caplog):
    monkeypatch.setattr("projects.accounts.providers.answers.TIMEOUT_SECONDS", 1)
    providers.key("published")  # Making it takes time too.
    provider.slow = {path}
    browser, page = log_in(provider)
    assert "cannot be reached" in page and not is_in(browser)
    assert f"{path} cannot be reached (ReadTimeout)" in caplog.text


def test_no_token_or_claim_is_kept_while_the_second_factor_waits(provider, users):
    with_app(users.planner)
    assert not is_in(log_in(provider, sub="s" * 255, department="Fictief")[0])
    sessions = str([session.get_decoded() for session in Session.objects.all()])
    assert not any(text in sessions for text in (providers.ACCESS_TOKEN, "eyJ", "Fictief"))
    assert SocialAccount.objects.get().extra_data == {} and not SocialToken.objects.exists()


def test_the_check_says_what_is_wrong_with_a_provider(provider):
    assert check(configured()[0]) == ""
    for discovery, why in (
        ({"issuer": "other"}, "calls itself 'other'. GRISK_OIDC_ISSUER must be"),
        ({"token_endpoint": None}, "token_endpoint is missing"),
        ({"jwks_uri": f"{provider.url}/me"}, "no RSA or ECDSA key"),
    ):
        provider.discovery = discovery
        assert why in check(configured()[0])
    provider.is_down = True
    assert "cannot be reached" in check(configured()[0])


def test_a_provider_on_https_may_name_no_endpoint_without_it(provider, settings, monkeypatch):
    provider.issuer = provider.url.replace("http:", "https:")
    providers.configure(settings, provider.environment())
    monkeypatch.setattr("projects.accounts.providers.answers.fetch", provider.document)
    assert "authorization_endpoint is missing or not https" in check(configured()[0])
