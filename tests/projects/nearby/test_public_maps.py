import json
import subprocess
import sys

import pytest
from django.urls import reverse

from projects.common.blocks import MapFigure
from projects.nearby.actions import fetch_around_plan
from projects.regions import public_maps, setup
from projects.regions.models import PublicMapsChoice
from projects.reports.document import drawing
from projects.surroundings import layers
from tests import servers, world

PAGE = "/public-maps/"
QUESTION = "May grisk use the public maps?"


def use_every_service(users, project, stand_in):
    """Give the paths that the server asked for, and whether the browser was given the tiles and allowed them."""
    stand_in.reset()
    planner = world.Browser(users.planner)
    page = planner.get(project.url("map"))
    planner.get(project.url("address_search"), {"q": "straat"})
    planner.post(project.url("nearby_fetch"))
    drawing(MapFigure(layers.base_map(project, "")))
    world.run_jobs()
    asked = {path.split("/")[1] for path, _parameters in stand_in.requests}
    return asked, stand_in.url in page.text, stand_in.url in page["Content-Security-Policy"]


def test_nothing_goes_outside_without_a_yes(users, owner, project, stand_in):
    nothing, everything = (set(), False, False), ({"tiles", "locatieserver", "bag", "rev"}, True, True)
    assert use_every_service(users, project, stand_in) == nothing
    assert "the administrator can switch it on" in world.Browser(users.planner).text(project.url("map"))
    for answer, expected in (("no", nothing), ("yes", everything), ("no", nothing)):
        world.Browser(owner).save(PAGE, public_maps=answer)
        assert use_every_service(users, project, stand_in) == expected
    assert [entry.is_on for entry in PublicMapsChoice.objects.all()] == [False, True, False]


def test_a_job_that_waited_sends_nothing_after_a_no(users, owner, project, stand_in):
    public_maps.choose(owner, True)
    fetch_around_plan(users.planner, project)
    public_maps.choose(owner, False)
    assert world.run_jobs().state == "failed" and not stand_in.requests


@pytest.mark.parametrize(
    ("answer", "stored"), [({}, None), ({"public_maps": "no"}, False), ({"public_maps": "yes"}, True)]
)
def test_the_first_administrator_is_asked(db, stand_in, answer, stored):
    browser, password = world.Browser(), "a long fictional password"
    page = browser.get(setup.setup_path())
    assert "checked" not in page.text and "name to 127.0.0.1" in page.text
    account = {"name": "Beheerder", "email": "a@example.org", "password": password, "password_again": password}
    assert browser.post(setup.setup_path(), account | {"region": world.REGION} | answer).status_code == 302
    assert public_maps.choice() is stored
    assert (QUESTION in browser.text(reverse("start"))) == (stored is None)


def test_one_region_cannot_choose_for_all_but_in_the_demo(administrator, settings):
    assert "Only the administrator of the whole installation" in administrator.text(PAGE)
    assert administrator.post(PAGE, {"public_maps": "yes"}).status_code == 403
    assert QUESTION not in administrator.text(reverse("start"))
    settings.GRISK_DEMO = True
    assert QUESTION in administrator.text(reverse("start"))
    administrator.save(PAGE, public_maps="yes")
    assert public_maps.choice()


def test_the_environment_goes_before_the_choice(owner, stand_in, settings):
    public_maps.choose(owner, True)
    settings.GRISK_MAPS_FROM_ENVIRONMENT = True
    assert not public_maps.public_maps_on()
    assert "environment variables decide" in world.Browser(owner).text(PAGE)
    world.Browser(owner).post(PAGE, {"public_maps": "no"})
    assert PublicMapsChoice.objects.count() == 1


def test_a_page_reads_the_choice_once(users, owner, project, stand_in, planner, django_assert_max_num_queries):
    public_maps.choose(owner, True)
    with django_assert_max_num_queries(100) as queries:
        planner.get(project.url("map"))
    assert sum("publicmapschoice" in query["sql"] for query in queries) == 1


def test_no_test_knows_a_real_address(owner, tmp_path):
    public_maps.choose(owner, True)
    assert not public_maps.public_maps_on()
    shown = "[s.GRISK_MAPS_FROM_ENVIRONMENT, s.GRISK_TILES_URL, s.GRISK_BAG_URL, any(s.GRISK_PUBLIC_URLS.values())]"
    program = f"import json, grisk.base_settings as s; print(json.dumps({shown}))"
    environment = servers.environment(tmp_path, GRISK_PUBLIC_MAPS="1")
    assert json.loads(subprocess.check_output([sys.executable, "-c", program], env=environment)) == [
        True,
        "",
        "",
        False,
    ]
