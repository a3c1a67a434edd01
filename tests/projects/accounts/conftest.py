import pytest

from tests.projects.accounts.device import HOST, Device


@pytest.fixture
def mail(settings, mailoutbox):
    settings.GRISK_SENDS_MAIL, settings.GRISK_URL = True, "https://grisk.example.org"
    return mailoutbox


@pytest.fixture
def device(settings):
    settings.GRISK_URL = f"https://{HOST}"
    return Device(HOST)
