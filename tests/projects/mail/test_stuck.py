"""What an administrator sees of mail that fails, and can do about it."""

import re
from datetime import timedelta

from django.utils import timezone

from projects.accounts.models import User
from projects.mail import delivery, outbox
from projects.mail.access import offer_new_password
from projects.mail.models import Letter
from projects.regions import joining
from tests import world
from tests.projects.accounts.signing_in import MEMBERS, choose_password, is_in

EMAIL, ELSEWHERE = "nieuw@example.org", f"/regions/{world.OTHER_REGION}/members/"


def add(browser, members=MEMBERS, email=EMAIL):
    page = browser.save(members + "new/", name="Nieuw", email=email, is_planner="on").url
    delivery.deliver_due()
    return page


def link_on(browser, page):
    return browser.post(page, {"pass_on": ""}).context["invitation"]


def test_one_bad_letter_stops_no_other(users, server):
    Letter.objects.create(to="planner@example.org", subject="Twee\nregels", body="Tekst")
    outbox.write([world.member("outside"), users.reader], "Proef", "Tekst", "/")
    with server.open():
        delivery.deliver_due()
    assert [mail["To"] for mail in server.received] == ["reader@example.org"]
    assert sorted(Letter.objects.values_list("cause", "reply", "is_given_up", "stops_all")) == [
        ("other", "BadHeaderError", False, False),
        ("recipient", "550 5.7.54 Unable to relay", False, False),
    ]


def test_only_the_own_region_sees_stuck_mail_and_never_its_text(users, administrator, planner, server):
    world.scored(world.with_curves(users, "Geheim plan"))
    offer_new_password(users.planner.email)
    link = re.search(r"https://\S+", Letter.objects.get(kind="password").body)[0]
    token = link.split("/")[-2]
    server.refusal = f"554 Blocked <b>{link}</b> for {token}"
    with server.open():
        delivery.deliver_due()
    assert "2 mails of Midden- en West-Brabant have not been delivered" in administrator.text("/")
    page = administrator.text(MEMBERS)
    assert "refuses this message" in page and "554 Blocked <b>https://grisk.example.org…</b> for …" in page
    assert "Forgotten password" in page and "Notification" in page
    assert not any(word in page for word in (token, "Geheim", "/projects/", "Advice asked"))
    other = world.Browser(users.other_region)
    assert "not been delivered" not in other.text("/") + other.text(ELSEWHERE) + planner.text("/")


def test_a_stuck_invitation_is_passed_on(administrator, server):
    page = add(administrator)
    assert "cannot be reached" in administrator.text(page)
    assert User.objects.get(email=EMAIL).link_seen_in == []
    link = link_on(administrator, page)
    assert User.objects.get(email=EMAIL).link_seen_in == [world.REGION]
    assert is_in(choose_password(link))
    delivery.deliver_due()
    assert not Letter.objects.exists()


def test_an_invitation_that_is_not_stuck_stays_hidden(administrator, server):
    page = administrator.save(MEMBERS + "new/", name="Nieuw", email=EMAIL, is_planner="on").url
    assert not link_on(administrator, page)
    with server.open():
        delivery.deliver_due()
    assert not link_on(administrator, page) and User.objects.get(email=EMAIL).link_seen_in == []


def test_a_second_region_voids_the_link_and_only_the_first_administrator_sees_another(users, administrator, server):
    other = world.Browser(users.other_region)
    there = add(other, ELSEWHERE)
    link = link_on(other, there)
    here = add(administrator)
    assert "has expired" in world.Browser().text(link)
    assert not (link_on(other, there) or link_on(administrator, here))
    assert "only the first administrator" in administrator.text(here)
    first = world.Browser(User.objects.create_superuser("first@example.org", "Eerste"))
    assert is_in(choose_password(link_on(first, here)))


def test_a_stuck_invitation_to_join_asks_for_the_present_password(users, administrator, server):
    other = world.Browser(users.other_region)
    choose_password(link_on(other, add(other, ELSEWHERE)))
    ((invitation, link),) = administrator.get(add(administrator)).context["invitations"]
    assert joining.read(link.split("/")[-2]).by_mail is False
    administrator.post(MEMBERS, {"invitation": invitation.pk})
    assert not Letter.objects.exists()


def test_no_page_promises_mail_while_it_fails(administrator, server):
    forgotten, failing = "/password/forgotten/", "cannot send mail at the moment"
    offer_new_password("planner@example.org")
    delivery.deliver_due()
    assert failing not in world.Browser().text(forgotten)  # That would tell that the address has an account.
    page = administrator.save(MEMBERS + "new/", name="Nieuw", email=EMAIL, is_planner="on").url
    assert "has not been sent, because mail is failing" in administrator.text(page)
    assert "has not been sent" in world.text_of(administrator.post(page, {"invite": ""}, follow=True))
    assert failing in world.Browser().text(forgotten)
    delivery.deliver_due()
    administrator.submit(MEMBERS, mail="retry")
    with server.open():
        delivery.deliver_due()
    assert sorted(mail["To"] for mail in server.received) == [EMAIL, "planner@example.org"]
    assert failing not in world.Browser().text(forgotten) and "not been delivered" not in administrator.text("/")


def test_what_was_given_up_stays_until_it_was_seen_and_cleared(users, administrator, server):
    with server.open():
        page = add(administrator, email="unknown@example.org")
    assert "Given up" in administrator.text(MEMBERS) and link_on(administrator, page)
    form = administrator.form(MEMBERS)
    outbox.write([users.planner], "Oud", "Tekst", "/", world.REGION)
    Letter.objects.update(written=timezone.now() - timedelta(days=4))
    delivery.deliver_due()
    world.Browser(users.other_region).post(ELSEWHERE, form | {"mail": "clear"})
    assert Letter.objects.filter(is_given_up=True).count() == 2
    administrator.post(MEMBERS, form | {"mail": "clear"})
    assert Letter.objects.get().to == "planner@example.org"
