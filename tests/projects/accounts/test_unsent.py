"""A session that ends while someone writes a long text does not lose the text."""

from datetime import timedelta

import pytest
from django.contrib.sessions.models import Session
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db.models import F
from django.utils import timezone

from projects.accounts.models import UnsentForm
from tests import world
from tests.projects.accounts.signing_in import NEW_PASSWORD, PASSWORD, code_now, is_in, log_in, with_app, with_password

TEXT = '<script>"=1+1" & 🔥</script>\n\n' + "Een lange afweging. " * 900 + "Einde."


class Writer:
    """A planner with a form open, in a browser whose CSRF token is checked."""

    def __init__(self, case, user):
        self.project, self.user, self.url = case.project, with_password(user), case.project.url("project_edit")
        self.browser = log_in(user, enforce_csrf_checks=True)[0]
        self.form = self.browser.form(self.url) | {"description": TEXT}

    def send(self, **options):
        return self.browser.post(self.url, self.form, follow=True, **options)

    def log_in_on(self, page, user=None):
        return log_in(user or self.user, browser=self.browser, url=page.redirect_chain[-1][0])[1]

    def send_again(self, page):
        assert not self.is_saved() and f'action="{self.url}"' in page.text and "<script>" not in page.text
        return self.browser.post(self.url, world.fields_of(page))

    def is_saved(self):
        self.project.refresh_from_db()
        return self.project.description == TEXT


@pytest.fixture
def writer(case, users):
    return Writer(case, users.planner)


def expire():
    Session.objects.update(expire_date=timezone.now())


def test_a_login_lasts_twelve_hours(writer):
    assert Session.objects.get().expire_date - timezone.now() == pytest.approx(timedelta(hours=12), rel=0.01)


@pytest.mark.parametrize("keeps_cookies", [True, False])
def test_the_text_is_saved_after_logging_in_again(writer, keeps_cookies):
    expire()
    if not keeps_cookies:
        writer.browser.cookies.clear()
    login = writer.send()
    assert "what you typed has been kept" in world.text_of(login) and "afweging." not in login.text
    page = writer.log_in_on(login)
    assert "Einde." in world.text_of(page)
    assert writer.send_again(page).status_code == 302
    assert writer.is_saved() and not UnsentForm.objects.exists()


def test_after_a_login_in_another_tab_it_is_offered_at_once(writer):
    expire()
    log_in(writer.user, browser=writer.browser)
    writer.send_again(writer.send())
    assert writer.is_saved()


def test_it_outlasts_the_second_factor_and_a_second_expiry(writer):
    expire()
    page = writer.log_in_on(writer.send())
    expire()
    with_app(writer.user)
    writer.log_in_on(writer.browser.post(writer.url, world.fields_of(page), follow=True))
    writer.send_again(writer.browser.get(writer.browser.save("/login/code/", code=code_now()).url))
    assert writer.is_saved() and not UnsentForm.objects.exists()


def test_sending_again_does_not_overwrite_a_colleague_unseen(writer):
    expire()
    page = writer.log_in_on(writer.send())
    world.Browser(writer.user).save(writer.url, description="Intussen")
    form = writer.send_again(page)
    assert "Somebody saved this form" in world.text_of(form) and world.fields_of(form)["description"] == [TEXT]


def test_only_its_author_gets_it_back(writer, users):
    expire()
    other = writer.log_in_on(writer.send(), with_password(users.reader))
    refused = writer.send()
    assert (other.status_code, refused.status_code) == (404, 403) and "another account" in world.text_of(refused)
    assert "Einde." not in other.text + refused.text and not writer.is_saved()
    assert "Einde." in world.text_of(log_in(writer.user)[1])


def test_it_can_be_discarded_and_goes_after_a_day(writer):
    expire()
    writer.form["file"] = SimpleUploadedFile("a.csv", b"1")
    assert "choose it again" in world.text_of(writer.log_in_on(writer.send()))
    world.Browser(writer.user).post(f"/unsent/{UnsentForm.objects.get().pk}/")
    assert not UnsentForm.objects.exists()
    writer.send()
    assert UnsentForm.objects.update(kept=F("kept") - timedelta(days=1)) == 1
    assert is_in(log_in(writer.user)[0]) and not UnsentForm.objects.exists()


def test_no_password_code_preview_or_foreign_form_is_kept(writer):
    browser = writer.browser
    password, code = browser.form("/password/"), browser.form("/two-step/")
    expire()
    browser.post("/password/", password | {"old_password": PASSWORD, "new_password1": NEW_PASSWORD})
    browser.post("/two-step/", code | {"code": "123456"})
    writer.send(headers={"HX-Request": "true"})
    writer.send(headers={"Sec-Fetch-Site": "cross-site"})
    writer.form["form_author"] = "made-up"
    writer.send()
    assert not UnsentForm.objects.exists() and not writer.is_saved()


def test_a_mere_button_leads_back_to_its_page(db):
    response = world.Browser().post("/tokens/1/revoke/", headers={"Referer": "http://testserver/tokens/"})
    assert response.url == "/login/?next=/tokens/"
