import pytest
from django.core.management import call_command

from projects.accounts.models import User
from tests import provider as providers
from tests import world
from tests.projects.accounts.signing_in import code_now, is_in, mailed_links, with_app

START = "/login/oidc/"
PLANNER = {"sub": "1", "email": "Planner@example.org", "email_verified": True}


@pytest.fixture
def provider(settings, users, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with providers.running() as provider:
        for name, value in provider.settings.items():
            setattr(settings, name, value)
        provider.person = PLANNER
        yield provider


def log_in(provider, **claims):
    provider.person, browser = PLANNER | claims, world.Browser()
    page = browser.get(provider.authorize(browser.get(START + "?next=/tokens/").url), follow=True)
    return browser, world.text_of(page)


@pytest.mark.parametrize("secret_in_form", [False, True])
def test_a_member_is_matched_on_the_address_and_then_on_the_subject(provider, secret_in_form):
    provider.takes_secret_in_form = secret_in_form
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
    for settings.GRISK_OIDC_TRUST_EMAIL in (False, True):
        browser = world.Browser()
        browser.get(provider.authorize(browser.get(START).url))
        assert is_in(browser) == settings.GRISK_OIDC_TRUST_EMAIL
    assert "not confirmed" in log_in(provider, sub="2", email="reader@example.org", email_verified=False)[1]


def test_nobody_else_gets_in_and_no_account_is_made(provider, users):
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
    ):
        browser, page = log_in(provider, **claims)
        assert why in page and not is_in(browser), claims
    provider.signs_with = "unpublished"
    assert "cannot accept" in log_in(provider)[1]
    assert list(User.objects.values_list("oidc_subject", flat=True)) == [""] * 6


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
    settings.GRISK_OIDC_CLIENT_SECRET = "wrong"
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
