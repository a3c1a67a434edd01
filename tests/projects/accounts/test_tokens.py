import hashlib

from projects.accounts import tokens
from projects.accounts.models import Token
from tests import world


def test_a_token_is_shown_once_stored_hashed_and_revoked_only_by_its_owner(db):
    users = world.people()
    browser = world.Browser(users.planner)
    response = browser.submit("/tokens/", name="<b>GIS</b>")
    secret, token = response.context["secret"], Token.objects.get()
    assert secret in world.text_of(response)
    assert "no-store" in response["Cache-Control"]
    assert token.digest == hashlib.sha256(secret.encode()).hexdigest()
    assert tokens.use(secret).user == users.planner

    page = browser.text("/tokens/")
    assert ("<b>GIS</b>" in page, "Last used on" in page, secret in page) == (True, True, False)
    colleague = world.Browser(users.reader)
    assert "GIS" not in colleague.text("/tokens/")
    assert colleague.post(f"/tokens/{token.pk}/revoke/").status_code == 404
    browser.save(f"/tokens/{token.pk}/revoke/")
    assert tokens.use(secret) is None


def test_a_past_date_a_repeated_name_and_one_too_many_are_refused(db, monkeypatch):
    browser = world.Browser(world.member("planner", "is_planner"))
    browser.submit("/tokens/", name="GIS")
    assert "last_day" in browser.refusal("/tokens/", name="Oud", last_day="2020-01-01")
    assert "already have" in browser.refusal("/tokens/", name="gis")["__all__"]
    monkeypatch.setattr(tokens, "MAX_TOKENS", 1)
    assert "at most 1" in browser.refusal("/tokens/", name="Twee")["__all__"]
    assert Token.objects.count() == 1
