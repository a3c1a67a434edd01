"""Real use and the demo share these settings. Their own add the database and the secret key."""

from pathlib import Path
from urllib.parse import urlsplit

import django_stubs_ext
import environ
from csp.constants import NONE, SELF, UNSAFE_INLINE

from grisk import __version__
from grisk.api.settings import *  # noqa: F403
from grisk.logs import LOGGING  # noqa: F401
from grisk.provider_settings import *  # noqa: F403
from grisk.sign_in_settings import *  # noqa: F403
from projects.common.fonts import package_folder
from projects.surroundings.registers.public import PUBLIC_URLS

django_stubs_ext.monkeypatch()
env = environ.Env()

PACKAGE_DIR = Path(__file__).resolve().parent
# In a wheel the templates and static files lie inside the package; in a checkout, beside it.
ASSETS_DIR = PACKAGE_DIR if (PACKAGE_DIR / "templates").is_dir() else PACKAGE_DIR.parent

GRISK_VERSION = __version__
GRISK_DEMO = GRISK_SENDS_MAIL = False
GRISK_URL = GRISK_CA_FILE = ""
GRISK_MAIL_OAUTH: dict[str, str] = {}

DEBUG = False
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]"]
ROOT_URLCONF = "grisk.urls"
WSGI_APPLICATION = "grisk.wsgi.application"
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.forms",
    "allauth",
    "allauth.account",
    "allauth.mfa",
    "allauth.socialaccount",
    "django_htmx",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "projects.common",
    "projects.help",
    "projects.accounts",
    "projects.mail",
    "projects.regions",
    "projects.dossiers",
    "projects.jobs",
    "projects.sources",
    "projects.surroundings",
    "projects.studies",
    "projects.advice",
    "projects.nearby",
    "projects.room",
    "projects.mkba",
    "projects.measures",
    "projects.reports",
    "projects.monitoring",
    "projects.transfer",
]

MIDDLEWARE = [
    "grisk.logs.middleware",
    "csp.middleware.CSPMiddleware",
    "grisk.health.middleware",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "grisk.outages.middleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "projects.accounts.gate.Gate",
    "projects.regions.public_maps.middleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
]

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": [
                "django.templatetags.i18n",
                "django.templatetags.static",
                "projects.common.templatetags.grisk",
                "projects.accounts.templatetags.author",
            ],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "projects.regions.context.navigation",
                "projects.dossiers.access.template_context",
                "projects.advice.context.signatures",
                "grisk.context.site",
                "projects.steps.menu.menu",
            ],
        },
    }
]
FORM_RENDERER = "projects.common.forms.Renderer"

LANGUAGE_CODE = "nl"
LANGUAGES = [("nl", "Nederlands"), ("en", "English")]
LANGUAGE_COOKIE_AGE = 365 * 24 * 3600
LOCALE_PATHS = [PACKAGE_DIR / "locale"]
TIME_ZONE = "Europe/Amsterdam"

DATA_UPLOAD_MAX_NUMBER_FIELDS = 10_000  # A form can hold 200 objects in 24 periods.

STATIC_URL = "/static/"
STATICFILES_DIRS = [
    ASSETS_DIR / "static",
    ("plotly", package_folder("plotly") / "package_data"),
    ("leaflet", package_folder("leaflet") / "static" / "leaflet"),
    ("fonts", package_folder("font_source_sans_pro") / "files"),
]
WHITENOISE_USE_FINDERS = True  # This saves a collectstatic step.

# The public map services are off until an administrator or the environment asks for them.
GRISK_PUBLIC_URLS = {
    name: env.str(name.replace("GRISK_", "GRISK_PUBLIC_"), default=url) for name, url in PUBLIC_URLS.items()
}
GRISK_MAPS_FROM_ENVIRONMENT = any(name in env for name in ("GRISK_PUBLIC_MAPS", *PUBLIC_URLS))
_default_urls = GRISK_PUBLIC_URLS if env.bool("GRISK_PUBLIC_MAPS", default=False) else {}
GRISK_TILES_URL, GRISK_ADDRESS_URL, GRISK_BAG_URL, GRISK_REV_URL = (
    env.str(name, default=_default_urls.get(name, ""))
    for name in ("GRISK_TILES_URL", "GRISK_ADDRESS_URL", "GRISK_BAG_URL", "GRISK_REV_URL")
)
GRISK_TILES_CREDIT = env.str("GRISK_TILES_CREDIT", default="© Kadaster, CC BY 4.0")
GRISK_MAP_TIMEOUT: float = env.float("GRISK_MAP_TIMEOUT", default=20)
_tiles = urlsplit(GRISK_TILES_URL)

CELERY_BROKER_URL = ""
GRISK_BROKER_TLS: dict[str, object] | None = None
GRISK_BROKER_WARNING = ""
GRISK_QUEUE = env.str("GRISK_QUEUE", default="grisk")
GRISK_JOB_PULSE = 1.0  # A job gives a sign of life after this many seconds.
GRISK_JOB_SILENCE = env.float("GRISK_JOB_SILENCE", default=45)  # After these seconds without one, it has failed.

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": [SELF],
        "style-src": [SELF, UNSAFE_INLINE],  # Plotly styles its charts inline.
        "img-src": [SELF, "data:", *([f"{_tiles.scheme}://{_tiles.netloc}"] if _tiles.netloc else [])],
        "object-src": [NONE],
        "base-uri": [NONE],
        "form-action": [SELF],
        "frame-ancestors": [NONE],
    }
}
