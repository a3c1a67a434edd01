"""Steps that the tests of logging in share."""

import re
from time import time

from allauth.mfa.totp.internal.auth import TOTP

from projects.accounts import factors, tokens
from projects.accounts.models import Token
from projects.mail import delivery
from tests import world

PASSWORD, NEW_PASSWORD = "lang-genoeg-wachtwoord", "een-heel-ander-geheim"
KEY = "GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ"  # the one of RFC 6238, appendix B
MEMBERS = f"/regions/{world.REGION}/members/"


def with_password(user):
    user.set_password(PASSWORD)
    user.save()
    return user


def with_app(user):
    TOTP.activate(with_password(user), KEY)
    return factors.renew_recovery_codes(user)


def code_now(key=KEY):
    return world.totp_code(key, time())


def log_in(user, password=PASSWORD, browser=None, url="/login/", **options):
    """The browser, and the page on which it ends up."""
    browser = browser or world.Browser(**options)
    return browser, browser.post(
        url, browser.form(url) | {"username": str(user.email), "password": password}, follow=True
    )


def is_in(browser):
    return browser.get("/").status_code == 200


def api_caller(user):
    """A function that gives the status of a call with a new token."""
    header = {"Authorization": f"Bearer {tokens.issue(Token(user=user, name='Fictief'))}"}
    return lambda: world.Browser().get("/api/v1/projects/", headers=header).status_code


def mailed_links(mailoutbox):
    mailoutbox.clear()
    delivery.deliver_due()
    return [re.search(r"https://grisk\.example\.org(/\S+)", mail.body)[1] for mail in mailoutbox]


def choose_password(link, password=NEW_PASSWORD):
    browser = world.Browser()
    browser.save(browser.get(link).url, new_password1=password, new_password2=password)
    return browser
