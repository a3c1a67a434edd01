"""Invitations, forgotten passwords and the lock-out."""

from concurrent.futures import ThreadPoolExecutor
from datetime import datetime, timedelta
from types import SimpleNamespace

from django.db import connection
from django.db.models import F

from projects.accounts import limits, links
from projects.accounts.models import Tries
from projects.common.errors import Refused
from tests import world
from tests.projects.accounts.signing_in import (
    MEMBERS,
    NEW_PASSWORD,
    choose_password,
    is_in,
    log_in,
    mailed_links,
    with_app,
    with_password,
)

FORGOTTEN, LOCKED = "/password/forgotten/", "too many tries. Wait 15 minutes"
STRANGER = SimpleNamespace(email="nobody@example.org")


def ask_for_link(user):
    return world.text_of(world.Browser().post(FORGOTTEN, {"email": user.email}, follow=True))


def fail(user, times=5, **options):
    return [world.text_of(log_in(user, "wrong", **options)[1]) for _ in range(times)]


def test_an_invitation_goes_by_mail_and_can_be_sent_again(administrator, mail):
    page = administrator.save(MEMBERS + "new/", name="Nieuw", email="nieuw@example.org", is_planner="on").url
    (first,) = mailed_links(mail)
    assert mail[0].to == ["nieuw@example.org"] and "veiligheidsregio Midden- en West-Brabant" in mail[0].body
    assert "/invitation/" not in administrator.text(page) and "Send the invitation again" in administrator.text(page)
    administrator.post(page, {"invite": ""})
    (second,) = mailed_links(mail)
    assert is_in(choose_password(second))
    assert "used already" in world.Browser().text(first)
    assert "accepted the invitation already" in world.text_of(administrator.post(page, {"invite": ""}, follow=True))
    assert mailed_links(mail) == []


def test_someone_with_an_account_is_told_and_gets_no_link_to_a_password(administrator, users, mail):
    administrator.save(MEMBERS + "new/", name="X", email=with_password(users.other_region).email, is_planner="on")
    assert mailed_links(mail) == ["/login/"]


def test_a_reset_link_works_once_and_ends_the_open_sessions(users, mail):
    before = log_in(with_password(users.planner))[0]
    world.Browser().post(FORGOTTEN, {"email": "PLANNER@example.org"}, headers={"Host": "localhost"})
    (link,) = mailed_links(mail)
    assert not is_in(choose_password(link)) and not is_in(before)
    assert "used already" in world.Browser().text(link)
    assert not is_in(log_in(users.planner)[0]) and is_in(log_in(users.planner, NEW_PASSWORD)[0])


def test_a_reset_link_lasts_an_hour_and_is_no_invitation(users, monkeypatch):
    link, now = links.RESET.path(users.planner), datetime.now()
    assert "has expired" in world.Browser().text(link.replace("password/reset", "invitation"))
    for minutes, status in ((59, 302), (61, 200)):
        monkeypatch.setattr(links.RESET, "_now", lambda minutes=minutes: now + timedelta(minutes=minutes))
        assert world.Browser().get(link).status_code == status


def test_a_reset_is_limited_and_does_not_tell_who_has_an_account(users, mail):
    known, unknown = ([ask_for_link(user) for _ in range(4)] for user in (users.planner, STRANGER))
    assert known == unknown
    assert ["mails it a link" in page for page in known] == [True, True, True, False] and LOCKED in known[3]
    assert mailed_links(mail) and {letter.to[0] for letter in mail} == {users.planner.email}


def test_without_mail_the_page_says_whom_to_ask(db):
    assert "sends no mail. Ask whoever runs it" in world.Browser().text(FORGOTTEN)


def test_a_reset_lifts_neither_a_lock_out_nor_the_second_factor(users):
    with_app(users.fire)
    fail(users.fire)
    assert not is_in(choose_password(links.RESET.path(users.fire)))
    assert LOCKED in world.text_of(log_in(users.fire, NEW_PASSWORD)[1])
    Tries.objects.update(until=F("until") - limits.PAUSE)
    browser, page = log_in(users.fire, NEW_PASSWORD)
    assert "Enter your code" in world.text_of(page) and not is_in(browser)


def test_five_failures_lock_out_one_person_in_one_place_for_a_while(users):
    person, colleague = with_password(users.planner), with_password(users.reader)
    pages = fail(person, 6)
    assert [LOCKED in page for page in pages] == [False] * 5 + [True] and pages == fail(STRANGER, 6)
    assert not is_in(log_in(SimpleNamespace(email=person.email.upper()), HTTP_X_FORWARDED_FOR="192.0.2.9")[0])
    assert is_in(log_in(colleague)[0]) and is_in(log_in(person, REMOTE_ADDR="192.0.2.1")[0])
    Tries.objects.update(until=F("until") - timedelta(minutes=14))
    assert "Wait 1 minute," in world.text_of(log_in(person)[1])
    Tries.objects.update(until=F("until") - timedelta(minutes=1))
    assert is_in(log_in(person)[0])


def test_a_login_clears_the_count_and_many_places_share_one(users):
    person = with_password(users.planner)
    for _ in range(2):
        fail(person, 4)
        assert is_in(log_in(person)[0])
    for number in range(5):
        fail(person, REMOTE_ADDR=f"192.0.2.{number}")
    assert LOCKED in world.text_of(log_in(person)[1])


def test_the_old_password_cannot_be_guessed_without_limit(users):
    browser = world.Browser(with_password(users.planner))
    errors = [browser.refusal("/password/", old_password="wrong")["old_password"] for _ in range(6)]
    assert [LOCKED in error for error in errors] == [False] * 5 + [True]


def test_tries_sent_together_are_all_counted(transactional_db):
    def allowed(_number):
        try:
            return limits.CODES.count("together") is None
        except Refused:
            return False
        finally:
            connection.close()

    with ThreadPoolExecutor(8) as pool:
        assert sum(pool.map(allowed, range(16))) == 5
