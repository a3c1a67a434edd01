import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from time import time
from types import SimpleNamespace

import pytest
from allauth.account.internal import stagekit
from allauth.mfa.totp.internal import auth as totp
from django.core.cache import cache
from django.core.management import CommandError, call_command
from django.db import connection

from projects.accounts import entering, factors, limits, links
from projects.accounts.models import User
from projects.advice.sign_off import sign_off_of
from projects.regions import setup
from tests import servers, world
from tests.projects.accounts.signing_in import (
    KEY,
    PASSWORD,
    api_caller,
    choose_password,
    code_now,
    is_in,
    log_in,
    with_app,
    with_password,
)

SETUP, CODE = "/two-step/", "/login/code/"


def set_up(browser):
    return browser.submit(SETUP, code=code_now(browser.get(SETUP).context["key"])).context["codes"]


def gets_in_with(user, code):
    browser = log_in(user)[0]
    browser.submit(CODE, code=code)
    return is_in(browser)


def is_held(browser):
    return browser.get("/").get("Location", "").startswith(SETUP)


@pytest.mark.parametrize(("moment", "code"), [(59, "287082"), (1111111109, "081804"), (2000000000, "279037")])
def test_the_codes_of_rfc_6238_hold_for_one_step_either_way(monkeypatch, moment, code):
    for drift, holds in ((0, True), (30, True), (60, False)):
        monkeypatch.setattr(totp, "time", SimpleNamespace(time=lambda drift=drift: moment + drift))
        assert totp.validate_totp_code(KEY, factors.as_stored(f"{code[:3]} {code[3:]}")) == holds


def test_switching_on_takes_a_right_code_and_ends_the_other_sessions(users):
    here, elsewhere = world.Browser(with_password(users.planner)), world.Browser(users.planner)
    assert "not right" in here.refusal(SETUP, code="één")["code"] and not factors.is_on(users.planner)
    codes = set_up(here)
    assert len(set(codes)) == 10 and codes[0] not in here.text(SETUP)
    assert is_in(here) and not is_in(elsewhere) and not is_in(log_in(users.planner)[0])
    assert [gets_in_with(users.planner, codes[0].upper()) for _ in range(2)] == [True, False]


def test_a_code_works_once_and_leads_to_the_page_that_was_wanted(users):
    with_app(users.fire)
    browser, code = log_in(users.fire, url="/login/?next=/tokens/")[0], code_now()
    assert browser.save(CODE, code=code).url == "/tokens/"
    assert not gets_in_with(users.fire, code)


@pytest.mark.parametrize("at_set_up", [False, True])
def test_a_code_uses_up_the_earlier_ones_and_not_the_next(users, monkeypatch, at_set_up):
    now, key = 1111111109, KEY
    monkeypatch.setattr(totp, "time", SimpleNamespace(time=lambda: now))
    if at_set_up:
        browser = world.Browser(with_password(users.fire))
        key = browser.get(SETUP).context["key"]
        assert browser.submit(SETUP, code="-".join(world.totp_code(key, now))).context["codes"]
    else:
        with_app(users.fire)
        assert gets_in_with(users.fire, world.totp_code(key, now))
    tries = [gets_in_with(users.fire, world.totp_code(key, now + drift)) for drift in (-30, 0, 30)]
    assert tries == [False, False, True]


def test_wrong_codes_lock_out_even_with_the_password_given_anew(users):
    with_app(users.fire)
    assert not any(gets_in_with(users.fire, "wrong") for _ in range(5))
    assert "too many tries" in log_in(users.fire, REMOTE_ADDR="192.0.2.1")[0].refusal(CODE, code=code_now())["code"]


def test_a_begun_login_ends_with_time_or_a_new_password(users, monkeypatch):
    with_app(users.fire)
    browser = log_in(users.fire)[0]
    with monkeypatch.context() as patch:
        patch.setattr(stagekit, "time", SimpleNamespace(time=lambda: time() + 601))
        assert browser.get(CODE).url == "/login/"
    browser = log_in(users.fire)[0]
    assert browser.get(CODE).status_code == 200
    with_password(users.fire)
    assert browser.post(CODE, {"code": code_now()}).url == "/login/"


def test_new_recovery_codes_and_switching_off_take_a_code(users):
    old, browser = with_app(users.planner), world.Browser(users.planner)
    assert browser.refusal(SETUP + "recovery-codes/", code="wrong")
    new = browser.submit(SETUP + "recovery-codes/", code=old[0]).context["codes"]
    assert browser.refusal(SETUP + "off/", code=old[1])
    browser.save(SETUP + "off/", code=new[0])
    assert is_in(browser) and is_in(log_in(users.planner)[0])


def test_it_can_be_required_of_signers_and_administrators(users, settings):
    root = User.objects.create_superuser("root@example.org", "Root")
    fire, administrator, planner, superuser = map(world.Browser, (users.fire, users.administrator, users.planner, root))
    call, case = api_caller(users.fire), world.scored(world.with_curves(users))
    sign = case.project.url("advise", case.plant.pk)
    form = fire.form(sign) | {"advice": ["Fictief advies."]}
    assert call() == 200
    settings.GRISK_REQUIRE_TOTP = True
    assert [is_held(browser) for browser in (fire, administrator, superuser, planner)] == [True, True, True, False]
    assert fire.post(sign, form).url.startswith(SETUP) and call() == 401
    assert not sign_off_of(case.plant).is_signed
    set_up(fire)
    assert call() == 200 and "Fictief advies." in fire.text(entering.landing(users.fire))


def test_an_invitation_and_the_first_administrator_meet_the_requirement_too(db, settings):
    settings.GRISK_REQUIRE_TOTP = True
    first, passwords = world.Browser(), {"password": PASSWORD, "password_again": PASSWORD}
    first.save(setup.setup_path(), name="Eerste", email="eerste@example.org", region=world.REGION, **passwords)
    assert is_held(first) and is_held(choose_password(links.INVITATION.path(world.member("new", "is_fire_service"))))


def test_the_operator_resets_a_lost_second_factor(users):
    with_app(users.fire)
    lost_phone = world.Browser(users.fire)
    call_command("reset_totp", "Fire@example.org")
    assert not is_in(lost_phone) and is_in(log_in(users.fire)[0])
    for address, why in ((users.fire.email, "no second factor"), ("x@example.org", "no account")):
        with pytest.raises(CommandError, match=why):
            call_command("reset_totp", address)


def test_the_code_that_switched_it_on_is_used_up(users):
    browser = world.Browser(with_password(users.planner))
    code = code_now(browser.get(SETUP).context["key"])
    assert browser.submit(SETUP, code=code).context["codes"] and not gets_in_with(users.planner, code)


def test_a_used_code_outlasts_a_busy_cache_and_a_stored_digest_is_no_code(users):
    with_app(users.fire)
    code, digest = code_now(), factors.of(users.fire, factors.RECOVERY).get().data["migrated_codes"][0]
    assert gets_in_with(users.fire, code)
    cache.set_many({f"other-{number}": 1 for number in range(400)})
    assert not gets_in_with(users.fire, code) and not gets_in_with(users.fire, digest)
    assert factors.as_stored(digest) != digest


def test_one_code_sent_together_lets_one_in(transactional_db):
    user = User.objects.create_superuser("root@example.org", "Root")
    recovery_code = with_app(user)[0]

    def send(browser, code):
        try:
            return browser.post(CODE, {"code": code}).status_code == 302
        finally:
            connection.close()

    try:
        for code in (code_now(), recovery_code):
            limits.CODES.forget(user.pk)
            browsers = [log_in(user)[0] for _ in range(4)]
            with ThreadPoolExecutor(4) as pool:
                assert sum(pool.map(send, browsers, [code] * 4)) == 1
    finally:
        cache.clear()  # Django empties only the tables of models.


def test_another_process_shares_the_used_codes_and_the_lock_out(transactional_db, tmp_path, settings, monkeypatch):
    used, locked = (User.objects.create_superuser(f"{name}@example.org", name) for name in ("used", "locked"))
    for user in (used, locked):
        with_app(user)
    script = f"""import django; django.setup()
from allauth.core.context import request_context
from allauth.mfa.totp.internal import auth
from django.http import HttpRequest
from projects.accounts.factor_forms import CodeForm
from projects.accounts.models import User
auth.yield_hotp_counters_from_time = lambda: [1]
for pk, code in [({used.pk}, "287082")] + [({locked.pk}, "wrong")] * 5:
    with request_context(HttpRequest()):
        print(CodeForm(user=User.objects.get(pk=pk), data={{"code": code}}).is_valid())"""
    shared = {"DATABASE_URL": servers.url_of(connection), "GRISK_SECRET_KEY": str(settings.SECRET_KEY)}
    environment = servers.environment(tmp_path, DJANGO_SETTINGS_MODULE="grisk.settings", **shared)
    monkeypatch.setattr(totp, "time", SimpleNamespace(time=lambda: 59))  # RFC 6238 gives 287082 for this moment.
    try:
        said = subprocess.check_output([sys.executable, "-c", script], env=environment, text=True)
        assert said.split() == ["True"] + ["False"] * 5
        assert not gets_in_with(used, "287082") and gets_in_with(used, world.totp_code(KEY, 89))
        assert "too many tries" in log_in(locked)[0].refusal(CODE, code="287082")["code"]
    finally:
        cache.clear()


def test_a_login_over_another_asks_for_the_code_too(users):
    with_app(users.fire)
    browser = log_in(users.fire, browser=world.Browser(users.planner))[0]
    assert not is_in(browser)
    browser.save(CODE, code=code_now())
    assert browser.get("/").context["user"] == users.fire


def test_failures_of_a_whole_town_hall_lock_no_colleague_out(users):
    for number in range(35):
        log_in(SimpleNamespace(email=f"{number}@example.org"), "wrong")
    assert is_in(log_in(with_password(users.planner))[0])
