"""These are the settings for real use. What differs between installations comes from the environment."""

import os
from urllib.parse import urlsplit

from django.core.exceptions import ImproperlyConfigured
from django.utils.functional import SimpleLazyObject

from grisk import addresses, storage
from grisk.base_settings import *  # noqa: F403
from grisk.base_settings import ALLOWED_HOSTS, MIDDLEWARE, env

DATA_DIR = storage.data_dir()
DEBUG = env.bool("GRISK_DEBUG", default=False)

_database_url = env.str("DATABASE_URL", default="")
DATABASES = {"default": addresses.database(_database_url) if _database_url else storage.sqlite(DATA_DIR)}
GRISK_CA_FILE = addresses.ca_file(env.str("GRISK_CA_FILE", default=""))
_broker_url = env.str("CELERY_BROKER_URL", default="")
CELERY_BROKER_URL, GRISK_BROKER_TLS = addresses.broker(_broker_url, GRISK_CA_FILE)
GRISK_BROKER_WARNING = addresses.broker_warning(_broker_url)

# This avoids `env`, which takes a value that starts with $ for the name of another variable.
SECRET_KEY = os.environ.get("GRISK_SECRET_KEY") or (
    SimpleLazyObject(lambda: storage.shared_secret_key(DATA_DIR))  # Django cannot connect yet.
    if DATABASES["default"]["ENGINE"].endswith("postgresql")
    else storage.secret_key(DATA_DIR)
)

_proxies = env.str("GRISK_PROXY_COUNT", default="") or "0"
if not _proxies.isdecimal():
    raise ImproperlyConfigured("GRISK_PROXY_COUNT must be the number of proxies in front of grisk, such as 1")
GRISK_PROXY_COUNT = int(_proxies)
_security = MIDDLEWARE.index("django.middleware.security.SecurityMiddleware")
MIDDLEWARE = [*MIDDLEWARE[:_security], "grisk.proxies.middleware", *MIDDLEWARE[_security:]]

# Users reach grisk at this address, when that is not this computer.
GRISK_URL = env.str("GRISK_URL", default="").rstrip("/")
if GRISK_URL:
    _url = urlsplit(GRISK_URL)
    if _url.scheme not in ("http", "https") or not _url.hostname or _url.path:
        raise ImproperlyConfigured("GRISK_URL must look like https://grisk.example.org, with no path")
    ALLOWED_HOSTS = [*ALLOWED_HOSTS, f"[{_url.hostname}]" if ":" in _url.hostname else _url.hostname]
    CSRF_TRUSTED_ORIGINS = [GRISK_URL]
    if _url.scheme == "https":
        SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT = SECURE_HSTS_INCLUDE_SUBDOMAINS = True
        SECURE_SSL_HOST = _url.netloc
        SECURE_HSTS_SECONDS = 365 * 24 * 3600
        # Joining the browsers' preload list binds a whole domain and takes months to undo, so its owner chooses.
        SILENCED_SYSTEM_CHECKS = ["security.W021"]

GRISK_SENDS_MAIL = bool(env.str("EMAIL_URL", default=""))
if GRISK_SENDS_MAIL:
    if not GRISK_URL:
        raise ImproperlyConfigured("EMAIL_URL needs GRISK_URL, for the links in the mail")
    _mail = addresses.mail(env.str("EMAIL_URL"))
    vars().update(_mail)
    GRISK_MAIL_OAUTH = addresses.mail_oauth(os.environ, _mail)
    EMAIL_TIMEOUT = 20
    _sender = _mail["EMAIL_HOST_USER"] if GRISK_MAIL_OAUTH else f"grisk@{_url.hostname}"
    DEFAULT_FROM_EMAIL = env.str("GRISK_MAIL_FROM", default="") or _sender
