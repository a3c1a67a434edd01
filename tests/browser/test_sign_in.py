import time

from tests import provider as providers
from tests import servers
from tests.browser.visitor import PASSWORD, Visitor
from tests.world import totp_code


def test_the_provider_the_second_factor_and_an_ended_session_under_the_csp(browser, tmp_path):
    with (
        providers.running() as provider,
        servers.running(
            "serve", tmp_path / "data", GRISK_REQUIRE_TOTP="true", no_proxy="127.0.0.1", **provider.environment()
        ) as server,
    ):
        provider.person = {"sub": "1", "email": "beheer@example.org", "email_verified": True}
        visitor = Visitor(browser, server.url, provider.url)
        page = visitor.page
        visitor.open(server.setup_url)
        passwords = {"password": PASSWORD, "password_again": PASSWORD}
        visitor.save(name="Beheerder", email="beheer@example.org", region="Midden- en West-Brabant", **passwords)
        assert page.locator("main img").evaluate("image => image.naturalWidth") > 0
        visitor.save(code=totp_code(page.locator("#key").inner_text(), time.time()))
        recovery_code = page.locator(".codes code").first.inner_text()
        visitor.click("I have kept them")

        visitor.click("Add a member")
        page.context.clear_cookies()
        visitor.submit(name="Fictieve planner", email="planner@example.org", is_planner=True)
        visitor.sees("You were logged out, but what you typed has been kept")
        visitor.click("Log in through your organisation")
        visitor.save(code=recovery_code)
        visitor.sees("Your form has not been saved yet", "Fictieve planner")
        visitor.click("Send the form again")
        visitor.sees("Fictieve planner (planner@example.org)", "Pass this link on to the new member")


def test_a_passkey_is_added_used_renamed_and_removed(browser, tmp_path):
    with servers.running("serve", tmp_path / "data", GRISK_REQUIRE_TOTP="true") as server:
        visitor = Visitor(browser, server.url.replace("127.0.0.1", "localhost"))
        page = visitor.page
        devtools = page.context.new_cdp_session(page)
        devtools.send("WebAuthn.enable")
        abilities = dict.fromkeys(("hasResidentKey", "hasUserVerification", "isUserVerified"), True)
        device = devtools.send(
            "WebAuthn.addVirtualAuthenticator", {"options": {"protocol": "ctap2", "transport": "internal"} | abilities}
        )
        visitor.open(server.setup_url.replace("127.0.0.1", "localhost"))
        passwords = {"password": PASSWORD, "password_again": PASSWORD}
        visitor.save(name="Beheerder", email="beheer@example.org", region="Midden- en West-Brabant", **passwords)
        visitor.click("Add a passkey")
        visitor.save(password=PASSWORD)
        visitor.save(name="Laptop")
        visitor.click("I have kept them")

        page.context.clear_cookies()
        visitor.open("/two-step/")
        devtools.send("WebAuthn.setUserVerified", device | {"isUserVerified": False})
        visitor.control("Log in with a passkey").click()
        page.locator("[data-failure]").wait_for()
        devtools.send("WebAuthn.setUserVerified", device | {"isUserVerified": True})
        visitor.click("Log in with a passkey")
        visitor.click("Rename")
        visitor.save(name="Werklaptop")

        page.context.clear_cookies()
        visitor.open("/two-step/")
        visitor.save(username="beheer@example.org", password=PASSWORD)
        visitor.click("Confirm with your passkey")
        visitor.click("Remove", "Werklaptop")
        visitor.click("Confirm with your passkey")
        visitor.sees("The passkey is removed.", "Set up two-step verification")
