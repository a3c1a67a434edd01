"""Microsoft Entra ID, and several providers at once."""

from urllib.parse import urlencode

import pytest
from allauth.socialaccount.models import SocialAccount
from django.core.exceptions import ImproperlyConfigured

from projects.accounts import links
from projects.accounts.models import User
from projects.accounts.providers import configured
from tests import provider as providers
from tests import world
from tests.projects.accounts.signing_in import code_now, is_in, with_app

PLANNER = {"sub": "1", "email": "Planner@example.org"}


@pytest.fixture
def tenants(settings, users, monkeypatch):
    """The two share a client ID, as they do with one application for several tenants."""
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with providers.running(providers.Entra) as north, providers.running(providers.Entra) as south:
        set_up(settings, north, south)
        yield north, south


def set_up(settings, north, south, **of_north):
    north.start, south.start = "/login/oidc/north/", "/login/oidc/south_2/"
    environment = north.environment("NORTH", **{"DOMAINS": "Example.org, example.net", "LABEL": "Noord"} | of_north)
    providers.configure(settings, environment | south.environment("SOUTH_2", DOMAINS="example.com"))


def log_in(tenant, **claims):
    tenant.person, browser = PLANNER | claims, world.Browser()
    page = browser.get(tenant.authorize(browser.get(tenant.start).url), follow=True)
    return browser, world.text_of(page)


def test_a_first_login_needs_only_xms_edov(tenants):
    north = tenants[0]
    own = {"idp": f"https://sts.windows.net/{north.tenant}/"}
    for claims in ({}, {"xms_edov": "1"}, {"xms_edov": "True"}, {"idp": north.issuer}, own):
        assert "Planner Log out" in log_in(north, **claims)[1], claims
        SocialAccount.objects.get(provider=north.issuer, uid="1").delete()
    assert "/me" not in north.asked_for


def test_an_unverified_or_guest_address_claims_no_account_even_with_trust(tenants, settings, caplog):
    set_up(settings, *tenants, TRUST_EMAIL="true")
    for claims, shown, logged in (
        *(({"xms_edov": value}, "not confirmed", "is not verified") for value in (False, "0", "false", None)),
        ({"email": providers.ABSENT, "preferred_username": PLANNER["email"]}, "not confirmed", "no e-mail address"),
        ({"acct": 1}, "You are a guest", "is a guest"),
        ({"acct": providers.ABSENT, "idp": "live.com"}, "You are a guest", "is a guest"),
        ({"idp": f"https://sts.windows.net/{tenants[1].tenant}/"}, "You are a guest", "is a guest"),
        ({"tid": tenants[1].tenant}, "cannot accept", "another tenant"),
    ):
        caplog.clear()
        assert shown in log_in(tenants[0], **claims)[1] and logged in caplog.text, claims
    assert not SocialAccount.objects.exists()


def test_the_log_tells_the_operator_what_to_do(tenants, settings, caplog):
    tenants[0].optional_claims = set()
    assert "not confirmed" in log_in(tenants[0])[1]
    assert "Noord was refused. The provider sent no xms_edov for ...@example.org. In Entra, add" in caplog.text
    set_up(settings, *tenants, CLIENT_SECRET="mistaken")
    assert "invalid_client: AADSTS7000215" in log_in(tenants[0])[1]
    assert "Set GRISK_OIDC_NORTH_CLIENT_SECRET to the secret's value" in caplog.text and "mistaken" not in caplog.text


def test_the_providers_own_error_is_shown_as_text_and_logged_on_one_line(tenants, caplog):
    north, browser = tenants[0], world.Browser()
    words = f"AADSTS50105: <b>planner@example.org</b>\r\nnext\x1b {providers.SECRET} {{0}} " + "x" * 2000
    answer = north.authorize(browser.get(north.start + "?next=/tokens/").url)
    answer += "&" + urlencode({"error": "access_denied", "error_description": words})
    assert "AADSTS" not in world.text_of(world.Browser().get(answer, follow=True))
    page = browser.get(answer, follow=True)
    assert "access_denied: AADSTS50105: &lt;b&gt;planner@example.org" in page.text
    assert f'href="{north.start}?next=/tokens/"' in page.text
    line = [record.getMessage() for record in caplog.records if record.name.startswith("projects")][-1]
    assert "AADSTS50105: ...@example.org</b> next ... {0} x" in line and "assign this person" in line
    assert line.isprintable() and len(line) < 600


def test_a_tenant_is_held_to_its_domains_at_first_and_later_logins(tenants, settings, users, caplog):
    north, south = tenants
    for tenant, email in ((south, "planner@example.org"), (north, "planner@sub.example.org")):
        assert "cannot log in through this organisation" in log_in(tenant, email=email)[1]
    assert "GRISK_OIDC_SOUTH_2_DOMAINS" in caplog.text
    User.objects.filter(pk=users.reader.pk).update(email="reader@example.com")
    assert "Planner Log out" in log_in(north)[1]
    assert "Reader Log out" in log_in(south, email="reader@example.com")[1]
    assert not is_in(log_in(north, email="planner@example.com")[0])
    set_up(settings, north, south, DOMAINS="example.net")
    assert not is_in(log_in(north, email="planner@example.net")[0])


def test_a_name_that_gets_another_issuer_inherits_no_identity(tenants, settings, users):
    north, south = tenants
    log_in(north)
    set_up(settings, south, north)
    assert "has no access" in log_in(south, email="nobody@example.org")[1]
    assert is_in(log_in(south, sub="2")[0])
    assert list(SocialAccount.objects.values_list("user", "provider", "uid")) == [(users.planner.pk, south.issuer, "2")]


def test_an_answer_holds_only_for_the_provider_that_was_asked(tenants):
    north, browser = tenants[0], world.Browser()
    answer = north.authorize(browser.get(north.start).url).replace("/north/", "/south_2/")
    assert "another browser" in world.text_of(browser.get(answer, follow=True))
    assert tenants[1].asked_for == [] and browser.get("/login/oidc/west/").status_code == 404


def test_the_second_factor_follows_where_tenants_share_a_client(tenants, users):
    with_app(users.planner)
    browser = log_in(tenants[0])[0]
    assert not is_in(browser) and browser.save("/login/code/", code=code_now()).url == "/"


def test_the_login_lists_all_providers_and_an_invitation_only_ones_own(tenants, users):
    assert "example.com Noord" in world.Browser().text("/login/")
    page = world.Browser().get(links.INVITATION.path(users.planner), follow=True).text
    assert tenants[0].start in page and tenants[1].start not in page


def variables(name, issuer="https://login.example.org", **more):
    values = {"ISSUER": issuer, "CLIENT_ID": "grisk", "CLIENT_SECRET": "fictional"} | more
    return {f"GRISK_OIDC_{name}{what}": value for what, value in values.items()}


OTHER = variables("B_", "https://login.example.com", DOMAINS="example.com")


def test_the_settings_of_one_provider_stand_beside_named_ones(settings):
    providers.configure(settings, variables("", DOMAINS="example.org", LABEL="A") | OTHER)
    assert [(each.label, each.domains, each.callback_path) for each in configured()] == [
        ("A", ("example.org",), "/login/oidc/callback/"),
        ("example.com", ("example.com",), "/login/oidc/b/callback/"),
    ]
    assert "fictional" not in repr(configured())


@pytest.mark.parametrize(
    ("environment", "error"),
    [
        (variables("", "http://login.example.org"), "GRISK_OIDC_ISSUER must start with https"),
        (variables("", "https://login.example.org/common/v2.0"), "must name one tenant"),
        (variables("A_", "https://login.example.org/organizations/v2.0/"), "GRISK_OIDC_A_ISSUER must name one tenant"),
        (variables("A_"), "GRISK_OIDC_A_DOMAINS must list"),
        (variables("") | OTHER, "GRISK_OIDC_DOMAINS must list"),
        (variables("", DOMAINS="*.example.org"), "GRISK_OIDC_DOMAINS must list"),
        (variables("", DOMAINS=","), "GRISK_OIDC_DOMAINS must list"),
        (variables("A_", DOMAINS="example.com") | OTHER, "example.com is in the GRISK_OIDC_ settings of 2"),
        (
            variables("A_", "https://login.example.com", DOMAINS="example.org") | OTHER,
            "https://login.example.com is in",
        ),
        (variables("CALLBACK_", DOMAINS="example.org"), "needs another name"),
        (variables("", TRUST_EMAIL="ja"), "must be true or false"),
        ({"GRISK_OIDC_A_LABEL": "A"}, "Set all of GRISK_OIDC_A_ISSUER"),
    ],
)
def test_wrong_settings_stop_the_start(settings, environment, error):
    with pytest.raises(ImproperlyConfigured, match=error):
        providers.configure(settings, environment)
