import re

import pytest

from projects.accounts.models import User
from projects.advice.sign_off import sign_off_of
from projects.regions.models import Municipality, Region
from projects.regions.setup import setup_path
from tests import world

HOME = f"/regions/{world.REGION}/"
PASSWORD = "lang-genoeg-wachtwoord"


def test_all_regions_and_municipalities_are_there(db):
    assert (Region.objects.count(), Municipality.objects.count()) == (25, 342)
    assert Municipality.objects.get(name="Maastricht").region.name == "Zuid-Limburg"


@pytest.mark.parametrize(
    ("answers", "field", "words"),
    [
        ({"weight_z": "2"}, "weight_z", "add up to 5"),
        ({"weight_z": "2", "weight_b": "0"}, "weight_b", "above 0"),
        ({"group_size": "400"}, "group_size", "valid choice"),
    ],
)
def test_bad_settings_are_refused(administrator, answers, field, words):
    assert words in administrator.refusal(HOME + "threshold/", **answers)[field]


def test_a_change_is_recorded_and_shows_as_a_notice_until_it_is_seen(case, administrator, planner):
    page, notice = world.signed(case).project.url("threshold"), case.project.url("settings_notice")
    administrator.save(HOME + "threshold/", slope="1")
    assert "Slope Was: 2 Now: 1" in administrator.text(HOME + "history/")
    assert "Slope Was: 2 Now: 1" in planner.text(notice)
    text = planner.text(page)
    assert "The region has changed its settings." in text
    assert "6.3·10⁻⁶" in text  # 10^(−5 + 0.8) / 10
    planner.post(notice)
    assert "The region has changed its settings." not in planner.text(page)


def test_the_menu_marks_the_part_that_a_page_belongs_to(administrator):
    for page, part in [
        ("", ""),
        ("threshold/", ""),
        ("members/", "members/"),
        ("members/new/", "members/"),
        ("members/accounts/", "members/"),
        ("measures/", "measures/"),
        ("measures/new/", "measures/"),
        ("history/", "history/"),
    ]:
        html = administrator.get(HOME + page).text
        assert re.findall(r'href="([^"]+)"\s+aria-current="true"', html) == [HOME + part], page


def test_the_preview_warns_of_slope_1_and_stores_nothing(administrator):
    response = administrator.submit(HOME + "threshold/preview/", administrator.form(HOME + "threshold/"), slope="1")
    assert "not parallel" in world.text_of(response)
    assert Region.objects.get(pk=world.REGION).slope == 2


def test_two_administrators_do_not_overwrite_each_other(administrator):
    opened = administrator.form(HOME + "threshold/")
    administrator.save(HOME + "threshold/", opened, slope="1")
    assert "Somebody saved" in administrator.refusal(HOME + "threshold/", opened, group_size="100")["__all__"]


def test_a_new_wording_keeps_a_signature_and_a_new_value_voids_it(case, administrator, planner):
    world.signed(case)
    administrator.save(HOME + "classes/z/", z2="Eigen woorden")
    assert sign_off_of(case.plant).is_signed
    assert "Eigen woorden" not in planner.text(case.project.url("advice_source", case.plant.pk))
    assert "z2_value" in administrator.refusal(HOME + "classes/z/", z2_value="0.1")
    administrator.save(HOME + "classes/z/", z2_value="0.6")
    assert "Was: 0.5 Now: 0.6" in planner.text(case.project.url("advice"))


def test_a_new_mkba_starts_with_the_regions_rate(case, administrator, planner):
    administrator.save(HOME + "discount-rate/", discount_percent="2.25")
    assert planner.form(world.signed(case).project.url("mkba_settings"))["discount_percent"] == ["2.25"]


def test_a_region_confirms_or_replaces_a_reference_value(administrator):
    url = HOME + "references/discount_2026/"
    assert "source" in administrator.refusal(url, value="3")
    administrator.save(url, value="3", source="Eigen besluit", confirmed="on")
    own, other = (Region.objects.get(pk=code).reference("discount_2026") for code in (world.REGION, world.OTHER_REGION))
    assert (own.value, own.confirmed, other.value, other.confirmed) == (3, True, 2.8, False)


def test_an_invitation_works_once(administrator):
    page = administrator.save(HOME + "members/new/", name="Nieuw", email="Nieuw@Example.org", is_planner="on").url
    link, newcomer = administrator.get(page).context["invitation"], world.Browser()
    newcomer.save(newcomer.get(link).url, new_password1=PASSWORD, new_password2=PASSWORD)
    assert "New project" in newcomer.text("/")
    assert "used already" in world.Browser().text(link)
    assert not administrator.get(page).context["invitation"]
    world.Browser().save("/login/", username="NIEUW@example.org", password=PASSWORD)


def test_adding_a_member_of_another_region_does_not_give_their_account_away(administrator, users):
    page = administrator.save(HOME + "members/new/", name="X", email=users.other_region.email, is_planner="on").url
    assert not administrator.get(page).context["invitation"]


def test_the_last_administrator_stays(administrator, users):
    url = f"{HOME}members/{users.administrator.memberships.get().pk}/remove/"
    assert "only administrator" in administrator.refusal(url)["__all__"]


def test_the_first_administrator_is_made_once_and_only_with_the_printed_link(db):
    browser = world.Browser()
    assert browser.get("/setup/guess/").status_code == 404
    answers = {"name": "Beheer", "email": "beheer@example.org", "region": world.REGION}
    assert "password" in browser.refusal(setup_path(), **answers, password="kort", password_again="kort")
    browser.save(setup_path(), **answers, password=PASSWORD, password_again=PASSWORD)
    assert User.objects.get().memberships.get().is_administrator
    assert world.Browser().get(setup_path()).status_code == 404
