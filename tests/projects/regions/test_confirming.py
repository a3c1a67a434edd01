import pytest
from django.urls import reverse

from projects.advice.sign_off import sign_offs
from projects.dossiers.models import Project
from projects.regions import actions
from projects.regions.models import Region
from projects.reports.chapters.appendices import matter_most, unconfirmed
from projects.reports.data import ReportData
from tests import world

URL = reverse("region_unconfirmed", args=[world.REGION])


@pytest.fixture
def administrator(users):
    return world.Browser(users.administrator)


def fresh(case):
    return Project.objects.get(pk=case.project.pk)


def test_every_unconfirmed_value_says_where_to_check_it(db):
    for region in (Region(), Region(has_former_figures=True)):
        assert not [value.key for value in region.unconfirmed() if region.where_to_check(value) == str(value.source)]


def test_what_open_projects_use_comes_first_without_their_names(case, users, administrator):
    assert "Values that projects use" not in administrator.text(URL)
    world.signed(case)
    other = world.signed(world.with_curves(users))
    used, rest = administrator.text(URL).split("Other values")
    assert "The contours in the classes of Z" in used and "2 open projects use it." in used
    assert "Persons per dwelling" in rest and case.project.name not in used + rest
    Project.objects.filter(pk=other.project.pk).update(archived=True)
    assert "1 open project uses it." in administrator.text(URL)


def test_confirming_is_recorded_and_leaves_figures_and_signatures(case, administrator):
    world.signed(case)
    assert [value.key for value in unconfirmed(ReportData(fresh(case)))] == ["z_classes"]
    assert matter_most(ReportData(fresh(case))) == ["de klassen van zelfredzaamheid"]
    before = fresh(case)
    values = [value.value for value in before.region.references()]
    assert "Tick at least one" in administrator.refusal(URL)["__all__"]

    administrator.save(URL, **{value.key: "on" for value in before.region.unconfirmed()})
    project = fresh(case)
    assert [value.value for value in project.region.references()] == values
    assert sign_offs(project)[0].is_signed and project.revision == before.revision
    assert not unconfirmed(ReportData(project)) and not matter_most(ReportData(project))
    assert "has confirmed every value" in administrator.text(URL)
    history = administrator.text(reverse("region_history", args=[world.REGION]))
    assert "Values confirmed" in history and "(Purple Book (PGS 3), table 5.3; confirmed)" in history


def test_a_tick_does_not_confirm_a_value_that_changed_meanwhile(users, administrator):
    opened = administrator.form(URL)
    administrator.save(reverse("region_reference", args=[world.REGION, "dwelling_persons"]), value="2.1", source="CBS")
    assert "after you opened it" in administrator.refusal(URL, opened, dwelling_persons="on")["__all__"]
    administrator.save(URL, dwelling_persons="on")
    assert str(Region.objects.get(pk=world.REGION).reference("dwelling_persons")).endswith("(CBS; confirmed)")


def test_a_confirmed_former_figure_does_not_confirm_the_new_one(users):
    Region.objects.update(has_former_figures=True)
    region = Region.objects.get(pk=world.REGION)
    actions.confirm_values(users.administrator, region, ["m2_shop"])
    actions.take_new_figures(users.administrator, region, ["m2_shop"])
    shop = Region.objects.get(pk=world.REGION).reference("m2_shop")
    assert (shop.value, shop.confirmed) == (10, False)
