"""Only a valid token gives access, and only at the allowed rate."""

from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from django.db import connection
from django.utils import timezone

from projects.accounts import rates
from projects.accounts.models import RequestCount, Token, User
from tests import world
from tests.grisk.api.caller import Caller

REFUSED = (401, "not_authenticated", None)
ZONING = "POST", "calculations/lpg-zoning/", {"throughput_m3": 1500}


@pytest.fixture
def clock(monkeypatch):
    now = [600_015]
    monkeypatch.setattr(rates, "time", lambda: now[0])
    return now


@pytest.mark.parametrize(
    "end",
    [
        lambda user: user.tokens.all().delete(),
        lambda user: user.tokens.update(last_day=timezone.localdate() - timedelta(days=1)),
        lambda user: user.memberships.all().delete(),
        lambda user: User.objects.filter(pk=user.pk).update(is_active=False),
    ],
    ids=["revoked", "expired", "no member", "inactive"],
)
def test_access_ends_at_once(users, end):
    api = Caller(users.planner)
    Token.objects.update(last_day=timezone.localdate())
    assert api.get("me/")["email"] == users.planner.email
    assert Token.objects.get().last_used
    end(users.planner)
    assert api.error("GET", "me/") == REFUSED


def test_a_login_cookie_or_the_stored_digest_gives_no_access(users):
    Caller(users.planner)
    response = world.Browser(users.planner).get("/api/v1/me/")
    assert (response.status_code, response["WWW-Authenticate"]) == (401, "Bearer")
    for secret in (Token.objects.get().digest, "é\0"):
        assert Caller(secret=secret).error("GET", "me/") == REFUSED


def test_a_users_tokens_share_one_rate_until_the_next_minute(users, settings, clock):
    settings.GRISK_API_RATE = 2
    first, second = Caller(users.planner), Caller(users.planner)
    first.get("me/"), second.get("me/")
    response = first.send("GET", "me/")
    assert (response.status_code, response.json()["error"]["code"], response["Retry-After"]) == (429, "throttled", "45")
    Caller(users.fire).get("me/")
    clock[0] += 165
    first.get("me/")
    assert RequestCount.objects.count() == 1


def test_anonymous_calls_count_by_address_whatever_the_headers_say(db, settings, clock):
    settings.GRISK_API_ANONYMOUS_RATE = 1
    addresses = ["192.0.2.1", "192.0.2.1", "192.0.2.2", "2001:db8::1", "2001:db8::2", "::ffff:192.0.2.2"]
    statuses = [
        Caller().send(*ZONING, REMOTE_ADDR=address, headers={"X-Forwarded-For": f"198.51.100.{index}"}).status_code
        for index, address in enumerate(addresses)
    ]
    assert statuses == [200, 429, 200, 200, 429, 429]


def test_failed_attempts_are_limited_without_locking_out_a_good_token(users, settings, clock):
    settings.GRISK_API_FAILURE_RATE = 2
    assert [Caller(secret="wrong").send("GET", "me/").status_code for _ in range(3)] == [401, 401, 429]
    assert Caller(users.planner).get("me/")["name"] == "Planner"


def test_connections_share_the_count_exactly(transactional_db, clock):
    def count(_number):
        try:
            return rates.seconds_to_wait("shared", 5)
        finally:
            connection.close()

    with ThreadPoolExecutor(4) as pool:
        waits = sorted(pool.map(count, range(12)))
    assert waits == [0] * 5 + [45] * 7
