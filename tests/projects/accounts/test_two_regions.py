"""A link that one region's administrator saw never opens another region's projects."""

import pytest
from django.core import signing

from projects.accounts.forms import SetPasswordForm
from projects.accounts.models import User
from projects.regions import actions
from projects.regions.models import Invitation, Region
from tests import world
from tests.projects.accounts.signing_in import (
    MEMBERS,
    NEW_PASSWORD,
    PASSWORD,
    api_caller,
    choose_password,
    is_in,
    log_in,
    mailed_links,
    with_app,
)

EMAIL, ELSEWHERE = "nieuw@example.org", f"/regions/{world.OTHER_REGION}/members/"
NEW = {"new_password1": NEW_PASSWORD, "new_password2": NEW_PASSWORD}


@pytest.fixture
def keeper(users):
    """The administrator of the region that adds the address first."""
    return world.Browser(users.other_region)


@pytest.fixture
def kept(keeper):
    page = keeper.save(ELSEWHERE + "new/", name="Nieuw", email=EMAIL, is_planner="on").url
    return keeper.get(page).context["invitation"]


@pytest.fixture
def project(case):
    """The fire service of the second region sees it."""
    return world.scored(case).project.url("project")


def person():
    return User.objects.get(email=EMAIL)


def add(administrator):
    return administrator.save(MEMBERS + "new/", name="Nieuw", email=EMAIL, is_fire_service="on").url


def link_by_hand(administrator):
    ((_invitation, link),) = administrator.get(add(administrator)).context["invitations"]
    return link


def with_mail(settings):
    settings.GRISK_SENDS_MAIL, settings.GRISK_URL = True, "https://grisk.example.org"


@pytest.mark.parametrize("leaves_first_region", [False, True])
def test_an_unused_link_is_void_once_another_region_adds_the_address(kept, keeper, administrator, leaves_first_region):
    halfway = world.Browser()
    form_page = halfway.get(kept).url
    page = add(administrator)
    assert "Ask the first administrator" in administrator.text(page)
    assert not keeper.get(f"{ELSEWHERE}{person().memberships.get(region=world.OTHER_REGION).pk}/").context["invitation"]
    if leaves_first_region:
        keeper.save(f"{ELSEWHERE}{person().memberships.get(region=world.OTHER_REGION).pk}/remove/")
    halfway.post(form_page, NEW)
    assert "has expired" in world.Browser().text(kept) and person().is_new


def test_a_link_is_void_also_while_its_form_is_being_checked(kept, users, monkeypatch):
    def add_meanwhile(form):
        region = Region.objects.get(pk=world.REGION)
        actions.add_member(users.administrator, region, EMAIL, "Nieuw", is_fire_service=True)
        return form.cleaned_data

    monkeypatch.setattr(SetPasswordForm, "clean", add_meanwhile)
    assert not is_in(choose_password(kept)) and person().is_new


def test_the_first_administrator_passes_on_the_link_of_two_regions(kept, administrator, project):
    page, first = add(administrator), world.Browser(User.objects.create_superuser("root@example.org", "Root"))
    assert choose_password(first.get(page).context["invitation"]).get(project).status_code == 200


def test_with_mail_the_owner_gets_a_new_link_for_the_one_that_was_kept(kept, administrator, settings, mailoutbox):
    with_mail(settings)
    page = add(administrator)
    administrator.post(page, {"invite": ""})
    assert "has expired" in world.Browser().text(kept)
    assert is_in(choose_password(mailed_links(mailoutbox)[-1]))


@pytest.mark.parametrize("leaves_first_region", [False, True])
def test_a_used_link_gives_nothing_in_a_region_that_comes_later(
    kept, keeper, administrator, project, leaves_first_region
):
    choose_password(kept, PASSWORD)
    if leaves_first_region:
        keeper.save(f"{ELSEWHERE}{person().memberships.get().pk}/remove/")
    add(administrator)
    assert log_in(person())[0].get(project).status_code == (302 if leaves_first_region else 404)
    assert not person().memberships.filter(region=world.REGION).exists()


def test_a_link_by_hand_needs_the_password_and_puts_out_whoever_held_the_account(kept, administrator, project):
    holder, call = choose_password(kept, PASSWORD), api_caller(person())
    link, owner = link_by_hand(administrator), world.Browser()
    assert "old_password" in administrator.refusal(link, old_password="a guess", **NEW)
    assert is_in(holder) and call() == 200

    owner.save(link, old_password=PASSWORD, **NEW)
    assert not is_in(owner) and not is_in(holder) and call() == 401 and not is_in(log_in(person())[0])
    assert log_in(person(), NEW_PASSWORD)[0].get(project).status_code == 200
    assert "used already" in owner.text(link)
    history = administrator.text(f"/regions/{world.REGION}/history/")
    assert f"Member invited: Nieuw ({EMAIL})" in history and f"Invitation accepted: Nieuw ({EMAIL})" in history


def test_the_password_cannot_be_guessed_at_the_link_without_limit(kept, administrator):
    choose_password(kept, PASSWORD)
    link = link_by_hand(administrator)
    for _try in range(5):
        administrator.refusal(link, old_password="a guess", **NEW)
    assert "too many tries" in administrator.refusal(link, old_password=PASSWORD, **NEW)["old_password"]


def test_accepting_by_hand_does_not_clear_the_account_for_a_third_region(kept, administrator):
    choose_password(kept, PASSWORD)
    world.Browser().save(link_by_hand(administrator), old_password=PASSWORD, **NEW)
    third = world.member("third", "is_administrator", region="VR01")
    assert isinstance(actions.add_member(third, Region.objects.get(pk="VR01"), EMAIL, "", is_planner=True), Invitation)


def test_a_mailed_link_gives_the_owner_the_account_back(kept, administrator, project, settings, mailoutbox):
    holder = choose_password(kept, PASSWORD)
    with_mail(settings)
    assert "/join/" not in administrator.text(add(administrator))
    (first,) = mailed_links(mailoutbox)
    administrator.post(MEMBERS, {"invitation": Invitation.objects.get().pk, "invite": ""})
    (again,) = mailed_links(mailoutbox)
    world.Browser().save(again, **NEW)
    assert not is_in(holder) and log_in(person(), NEW_PASSWORD)[0].get(project).status_code == 200
    assert "used already" in world.Browser().text(first) and person().link_seen_in == []


def test_joining_is_no_way_round_the_second_factor(kept, administrator):
    with_app(person())
    world.Browser().save(link_by_hand(administrator), old_password=PASSWORD, **NEW)
    assert not is_in(log_in(person(), NEW_PASSWORD)[0])


def test_a_link_to_join_ends_after_seven_days_or_when_it_is_withdrawn(kept, administrator, monkeypatch):
    choose_password(kept, PASSWORD)
    link, now = link_by_hand(administrator), signing.time.time()
    assert "invitation to this region already" in str(
        administrator.refusal(MEMBERS + "new/", name="Nieuw", email=EMAIL, is_planner="on")
    )
    for days, works in ((6.9, True), (7.1, False)):
        with monkeypatch.context() as later:
            later.setattr(signing.time, "time", lambda days=days: now + days * 86400)
            assert ("Accept the invitation" in world.Browser().text(link)) == works
    withdraw = {"invitation": Invitation.objects.get().pk}
    administrator.post(MEMBERS, withdraw)
    assert "withdrawn meanwhile" in world.text_of(administrator.post(MEMBERS, withdraw, follow=True))
    add(administrator)
    assert "has expired" in world.Browser().text(link)


def test_a_link_that_was_only_mailed_costs_nothing(keeper, administrator, project, mail):
    keeper.get(keeper.save(ELSEWHERE + "new/", name="Nieuw", email=EMAIL, is_planner="on").url)
    owner = choose_password(*mailed_links(mail))
    add(administrator)
    assert owner.get(project).status_code == 200
