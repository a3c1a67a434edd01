import pytest

from grisk import addresses
from tests.mailbox import Mailbox


@pytest.fixture(autouse=True)
def sends_mail(settings):
    settings.GRISK_SENDS_MAIL, settings.GRISK_URL = True, "https://grisk.example.org"


@pytest.fixture
def use_url(settings):
    def use(url):
        for name, value in ({"EMAIL_TIMEOUT": 5} | addresses.mail(url)).items():
            setattr(settings, name, value)

    return use


@pytest.fixture
def server(use_url):
    """It refuses connections until it is opened."""
    mailbox = Mailbox()
    use_url(f"smtp://127.0.0.1:{mailbox.port}")
    return mailbox
