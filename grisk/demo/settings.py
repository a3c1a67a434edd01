"""The demo reads no DATABASE_URL, so its one-click login never reaches real data."""

from grisk import storage
from grisk.base_settings import *  # noqa: F403
from grisk.demo.folder import claim

GRISK_DEMO = True
ROOT_URLCONF = "grisk.demo.urls"

_folder = claim(storage.demo_dir())
SECRET_KEY = storage.secret_key(_folder)
DATABASES = {"default": storage.sqlite(_folder)}

# Cookies are shared between ports, and a real installation may run beside the demo.
SESSION_COOKIE_NAME = "demo_sessionid"
CSRF_COOKIE_NAME = "demo_csrftoken"
