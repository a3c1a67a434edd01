import pytest


@pytest.fixture
def mail(settings, mailoutbox):
    settings.GRISK_SENDS_MAIL, settings.GRISK_URL = True, "https://grisk.example.org"
    return mailoutbox
