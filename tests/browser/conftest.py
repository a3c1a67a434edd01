import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests import servers
from tests.browser.visitor import PASSWORD, Visitor

expect.set_options(timeout=20_000)


@pytest.fixture(scope="session", autouse=True)
def checked_pages(run_folder):
    """No page is checked twice in one run."""
    Visitor.checked = run_folder / "checked"
    Visitor.checked.mkdir(exist_ok=True)


@pytest.fixture
def browser():
    """One for each test: while Playwright runs, Django refuses database calls on this thread."""
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=servers.BROWSER, args=servers.QUIET_BROWSER)
        yield chromium
        chromium.close()


@pytest.fixture
def installation(tmp_path):
    """An empty `grisk serve`."""
    with servers.empty_database() as url, servers.running("serve", tmp_path / "data", DATABASE_URL=url) as server:
        yield server


@pytest.fixture
def visitor_class():
    return Visitor


@pytest.fixture
def team(browser, installation, visitor_class):
    """The first administrator, and the planner and the fire service's adviser whom they invite."""
    administrator, planner, adviser = (visitor_class(browser, installation.url) for _ in range(3))
    administrator.open("/")
    administrator.sees("This installation has no administrator yet.")
    administrator.open(installation.setup_url)
    administrator.save(
        name="Beheerder",
        email="beheer@example.org",
        password=PASSWORD,
        password_again=PASSWORD,
        region="Midden- en West-Brabant",
        public_maps="no",
    )
    for visitor, name, role in ((planner, "Planner", "is_planner"), (adviser, "Adviseur", "is_fire_service")):
        administrator.step("Members")
        administrator.click("Add a member")
        administrator.save(name=name, email=f"{name}@example.org", **{role: True})
        visitor.open(administrator.page.locator("#invitation").inner_text())
        visitor.save(new_password1=PASSWORD, new_password2=PASSWORD)
    return administrator, planner, adviser


@pytest.fixture
def services():
    """The settings of the map services. They are off, unless a test module brings a stand-in."""
    return {}


@pytest.fixture
def demo(browser, demo_data, services, tmp_path):
    """Makes a visitor of the demo, in a role."""
    with servers.running("demo", shutil.copytree(demo_data, tmp_path / "data"), **services) as server:

        def enter(role):
            visitor = Visitor(browser, server.url, services.get("GRISK_TILES_URL", "").partition("{")[0])
            visitor.open("/")
            visitor.follow(visitor.page.locator(f"button[value={role}]"))
            return visitor

        yield enter


@pytest.fixture
def demo_team(demo):
    return demo("planner"), demo("fire")
