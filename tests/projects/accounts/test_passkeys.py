import pytest
from django.core.management import call_command

from projects.accounts import factors
from tests import world
from tests.projects.accounts.device import CODE, HOST, LOGIN, NEW, PRESENT, Device, add, alone, use, with_passkey
from tests.projects.accounts.signing_in import PASSWORD, api_caller, code_now, is_in, log_in, with_app, with_password

SETUP, REFUSED = "/two-step/", "This passkey was not accepted"


def test_a_passkey_is_a_second_factor_and_meets_the_requirement(users, device, settings):
    settings.GRISK_REQUIRE_TOTP, call = True, api_caller(users.fire)
    assert call() == 401
    codes = with_passkey(users.fire, device)
    assert call() == 200 and len(codes) == 10
    browser, stranger = log_in(users.fire)[0], Device(HOST)
    stranger.id, stranger.user_handle = device.id, device.user_handle
    assert REFUSED in world.text_of(use(browser, stranger, CODE)) and not is_in(browser)
    assert use(browser, device, CODE).url == "/" and is_in(browser)
    browser = log_in(users.fire)[0]
    browser.save(CODE, code=codes[0])
    assert is_in(browser)


def test_it_logs_in_alone_if_the_device_checked_who_holds_it(users, device):
    with_passkey(users.planner, device)
    browser, page = alone(device, flags=PRESENT)
    assert REFUSED in world.text_of(page) and not is_in(browser)
    browser, page = alone(device)
    assert page.request["PATH_INFO"] == "/tokens/" and is_in(browser)
    assert not is_in(log_in(users.planner, browser=browser)[0])
    users.planner.memberships.all().delete()
    assert "no longer a member" in world.text_of(alone(device)[1])


def test_a_new_password_shuts_out_whoever_has_only_the_passkey(users, device):
    with_passkey(users.planner, device)
    users.planner.refresh_from_db()
    with_password(users.planner)
    browser, page = alone(device)
    assert "once with your present password" in world.text_of(page) and not is_in(browser)
    use(log_in(users.planner)[0], device, CODE)
    assert is_in(alone(device)[0])


def test_it_is_no_way_around_the_provider(users, device):
    assert add(world.Browser(users.planner), device).context["codes"]
    browser, page = alone(device)
    assert "through your organisation first" in world.text_of(page) and not is_in(browser)


def test_an_open_session_is_not_enough_to_add_a_factor(users, device):
    with_passkey(users.planner, device)
    users.planner.refresh_from_db()
    with_app(users.fire)
    for user, url in ((users.planner, SETUP + "app/"), (users.fire, NEW), (with_password(users.reader), NEW)):
        browser = world.Browser(user)
        confirm = browser.post(url).url
        assert confirm.startswith(SETUP + "confirm/")
        assert browser.post(confirm, {"password": "wrong" if user == users.reader else PASSWORD}).context["form"].errors
        assert browser.get(url).url == confirm
    assert add(world.Browser(users.fire), Device(HOST), code=code_now()).url == SETUP
    browser = world.Browser(users.planner)
    url = use(browser, device, browser.get(SETUP + "app/").url).url
    assert browser.save(url, code=code_now(browser.get(url).context["key"])).url == SETUP


def test_an_app_connected_at_an_open_screen_gives_no_passkey_that_replaces_the_password(users, device):
    browser = world.Browser(with_password(users.planner))
    codes = browser.submit(SETUP, code=code_now(browser.get(SETUP).context["key"])).context["codes"]
    assert add(browser, device, code=codes[0]).url == SETUP and "once with your present password" in browser.text(SETUP)
    assert use(browser, device, SETUP + "confirm/").url == SETUP
    assert "once with your present password" in world.text_of(alone(device)[1])
    use(log_in(users.planner, browser=browser)[0], device, CODE)
    assert is_in(alone(device)[0])


def test_renaming_and_removing(users, device):
    with_passkey(users.planner, device)
    browser, elsewhere = alone(device)[0], alone(device)[0]
    url = f"{SETUP}passkeys/{factors.of(users.planner, factors.PASSKEY).get().pk}/"
    browser.save(url, name="<b>Werk</b>")
    assert "<b>Werk</b>" in browser.text(SETUP) and browser.refusal(url + "remove/", code="wrong")
    use(browser, device, url + "remove/")
    assert is_in(browser) and not is_in(elsewhere) and not is_in(alone(device)[0])
    assert is_in(log_in(users.planner)[0]) and factors.recovery_codes_left(users.planner) == 0


def test_the_operator_resets_passkeys_too(users, device):
    with_passkey(users.planner, device)
    call_command("reset_totp", users.planner.email)
    assert not is_in(alone(device)[0]) and is_in(log_in(users.planner)[0])


def test_a_malformed_answer_is_refused(users, device):
    with_passkey(users.planner, device)
    waiting, adding = log_in(users.planner)[0], world.Browser(users.reader)
    for answer in (
        "5",
        "[1]",
        '"a"',
        '{"a": 1}',
        '{"rawId": 1, "response": []}',
        '{"response": {"clientDataJSON": ""}}',
    ):
        for browser, url in ((waiting, CODE), (world.Browser(), LOGIN), (adding, NEW)):
            assert REFUSED in world.text_of(browser.post(url, {"credential": answer, "name": "a"}, follow=True))
    assert REFUSED in world.text_of(adding.post(NEW, {"name": "a"})) and not factors.is_on(users.reader)


@pytest.mark.parametrize(
    ("address", "works"),
    [
        ("http://localhost:8000", True),
        ("https://grisk.example.org", True),
        ("http://grisk.example.org", False),
        ("http://127.0.0.1:8000", False),
        ("https://[::1]", False),
    ],
)
def test_the_page_says_where_passkeys_cannot_work(users, settings, address, works):
    settings.GRISK_URL = address
    assert ("Passkeys do not work at this address" not in world.Browser(users.planner).text(SETUP)) == works
    assert ("Log in with a passkey" in world.Browser().text("/login/")) == works
