"""Settings for real use. What differs between installations comes from the environment."""

from urllib.parse import urlsplit

from django.core.exceptions import ImproperlyConfigured

from grisk import addresses, storage
from grisk.base_settings import *  # noqa: F403
from grisk.base_settings import ALLOWED_HOSTS, env

DATA_DIR = storage.data_dir()
DEBUG = env.bool("GRISK_DEBUG", default=False)
SECRET_KEY = env.str("GRISK_SECRET_KEY", default="") or storage.secret_key(DATA_DIR)

_database_url = env.str("DATABASE_URL", default="")
DATABASES = {"default": addresses.database(_database_url) if _database_url else storage.sqlite(DATA_DIR)}
CELERY_BROKER_URL = addresses.broker(env.str("CELERY_BROKER_URL", default=""))

# The address at which users reach grisk, when that is not this computer.
GRISK_URL = env.str("GRISK_URL", default="").rstrip("/")
if GRISK_URL:
    _url = urlsplit(GRISK_URL)
    if _url.scheme not in ("http", "https") or not _url.hostname or _url.path:
        raise ImproperlyConfigured("GRISK_URL must look like https://grisk.example.org, with no path")
    ALLOWED_HOSTS = [*ALLOWED_HOSTS, f"[{_url.hostname}]" if ":" in _url.hostname else _url.hostname]
    CSRF_TRUSTED_ORIGINS = [GRISK_URL]
    SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = _url.scheme == "https"

GRISK_SENDS_MAIL = bool(env.str("EMAIL_URL", default=""))
if GRISK_SENDS_MAIL:
    if not GRISK_URL:
        raise ImproperlyConfigured("EMAIL_URL needs GRISK_URL, for the links in the mail")
    vars().update(addresses.mail(env.str("EMAIL_URL")))
    EMAIL_TIMEOUT = 20
    DEFAULT_FROM_EMAIL = env.str("GRISK_MAIL_FROM", default="") or f"grisk@{_url.hostname}"
