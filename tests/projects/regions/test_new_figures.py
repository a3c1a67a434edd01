import json
from importlib import import_module
from pathlib import Path

import pytest
from django.apps import apps
from django.utils import translation
from shapely import Point

from projects.advice.sign_off import sign_off_of
from projects.regions.models import Region
from projects.surroundings import results, summary
from projects.surroundings.models import Surroundings
from projects.surroundings.readers import bag
from projects.surroundings.uses import NewObject
from projects.transfer import archive, region_settings
from tests import world

PAGE = f"/regions/{world.REGION}/"
OFFER = PAGE + "new-key-figures/"
HERE = Point(155_300, 463_000)
# Each row holds a use, its floor area, and the persons by day and at night with the former and the new figures.
BUILDINGS = [
    ("shop", 600, (20, 0), (60, 0)),
    ("industry", 600, (6, 0), (12, 0)),
    ("school", 400, (50, 0), (40, 0)),
    ("meeting", 400, (50, 50), (80, 80)),
    ("care", 1200, (150, 150), (40, 24)),
    ("lodging", 1000, (50, 50), (20, 40)),
    ("cells", 1000, (50, 50), (25, 25)),
    ("sport", 500, (None, None), (25, 0)),
    ("sport", None, (None, None), (None, None)),
    ("dwelling", 59, (1.2, 2.4), (0.6, 1.2)),
    ("dwelling", 60, (1.2, 2.4), (1.2, 2.4)),
]


def upgrade(**own_values):
    own = {key: {"value": value, "source": "Fictief", "confirmed": True} for key, value in own_values.items()}
    Region.objects.filter(pk=world.REGION).update(reference_values=own)
    import_module("projects.regions.migrations.0004_former_figures").keep_figures(apps, None)


def built(users):
    case = world.with_curves(users)
    dwellings = {"dwelling": 1}
    objects = [NewObject(HERE, use, floor_area=area, dwellings=dwellings.get(use)) for use, area, *_ in BUILDINGS]
    case.existing(objects, "Fictief")
    return case


def assert_persons(case, column):
    stored = case.project.population.order_by("pk").values_list("day", "night")
    assert list(stored) == [pytest.approx(building[column]) for building in BUILDINGS]


def test_a_new_installation_has_the_new_figures_and_no_offer(users, administrator):
    case = built(users)
    assert_persons(case, 3)
    assert {"small_dwelling_persons", "care_night"} <= {figure.key for figure in results.figures_used(case.project)}
    assert "Compare the key figures" not in administrator.text(PAGE)


def test_an_upgraded_region_keeps_its_figures_until_it_takes_the_new_ones(users, administrator):
    upgrade()
    case = world.signed(built(users))
    assert_persons(case, 2)
    assert "m2_sport" not in {figure.key for figure in results.figures_used(case.project)}
    assert sign_off_of(case.plant).is_signed
    assert "Compare the key figures" in administrator.text(PAGE)
    assert "shop, by day only 30 m² 10 m²" in administrator.text(OFFER)
    administrator.save(OFFER)
    world.renew_projects()
    assert_persons(case, 3)
    assert not sign_off_of(case.plant).is_signed
    history = administrator.text(PAGE + "history/")
    assert "New key figures taken" in history and "sport, by day only" in history
    assert Region.objects.get(pk=world.OTHER_REGION).reference("m2_shop").value == 30


def test_persons_that_0_1_0_counted_are_left_alone(users):
    upgrade(m2_lodging=16)
    case = built(users)
    stored = Surroundings.objects.get()
    for key in ("m2_cells", "care_night", "lodging_day"):
        del stored.figures[key]
    stored.save()
    summary.recount_persons(case.project)
    assert Surroundings.objects.get().revision == stored.revision
    assert case.project.population.get(use="cells").day == 62.5


def test_own_values_stay_unless_they_are_ticked(users, administrator):
    upgrade(m2_shop=15, m2_care=12)
    administrator.save(OFFER, m2_care=True)
    region = Region.objects.get(pk=world.REGION)
    assert [region.reference(key).value for key in ("m2_shop", "m2_care", "m2_industry")] == [15, 30, 50]


def test_a_file_of_0_1_0_says_which_figures_differ(db):
    files = archive.unpack((Path(__file__).parents[2] / "releases/0.1.0/project.grisk.zip").read_bytes())
    exported = json.loads(files[archive.MANIFEST])["region_settings"]

    @translation.override("en")
    def differing(region):
        return {tuple(change) for change in region_settings.differences(exported, region)}

    assert differing(Region()) - differing(Region(has_former_figures=True)) >= {
        ("Floor area per person: shop, by day only", "30", "10"),
        ("Floor area per person: cells, day and night", "20", "40"),
        ("Floor area per person: sport, by day only", "no key figure", "20"),
        ("Present in care at night", "100", "60"),
    }
    assert not any("Floor area" in label for label, *_ in differing(Region(has_former_figures=True)))


def test_care_beside_a_busier_use_stays_very_vulnerable():
    item = bag.new_object("1", "", "gezondheidszorgfunctie,winkelfunctie", 900, HERE)
    assert (item.use, item.vulnerability, item.self_reliant) == ("shop", "very", False)
