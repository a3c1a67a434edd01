"""docs/sign-in.md explains these settings for passwords, sessions and the second factor."""

import os

from django.core.exceptions import ImproperlyConfigured

AUTH_USER_MODEL = "accounts.User"
AUTHENTICATION_BACKENDS = ["projects.accounts.backend.MembersOnly"]
LOGIN_URL = LOGOUT_REDIRECT_URL = "login"
LOGIN_REDIRECT_URL = "start"
CSRF_FAILURE_VIEW = "projects.accounts.gate.csrf_failure"
PASSWORD_RESET_TIMEOUT = 7 * 24 * 3600  # An invitation works this long. A reset link has its own, shorter time.
_VALIDATORS = "django.contrib.auth.password_validation"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"{_VALIDATORS}.UserAttributeSimilarityValidator", "OPTIONS": {"user_attributes": ["email", "name"]}},
    {"NAME": f"{_VALIDATORS}.MinimumLengthValidator", "OPTIONS": {"min_length": 10}},
    {"NAME": f"{_VALIDATORS}.CommonPasswordValidator"},
    {"NAME": f"{_VALIDATORS}.NumericPasswordValidator"},
]

ACCOUNT_ADAPTER = "projects.accounts.adapters.AccountAdapter"
ACCOUNT_LOGIN_METHODS = {"email"}
ACCOUNT_SIGNUP_FIELDS = ["email*", "password1*"]  # There is no sign-up, but allauth takes the login's fields from this.
ACCOUNT_USER_MODEL_USERNAME_FIELD = None
ACCOUNT_EMAIL_VERIFICATION = "none"
ACCOUNT_LOGIN_TIMEOUT = 600  # The second factor must follow within these seconds.
# allauth's limits per network address would lock out a town hall. projects/accounts/limits.py counts instead.
ACCOUNT_RATE_LIMITS = MFA_RATE_LIMITS = False

# All processes share the used codes here. A full cache forgets entries at random, so it must never fill.
CACHES = {
    "default": {
        "BACKEND": "django.core.cache.backends.db.DatabaseCache",
        "LOCATION": "accounts_cache",
        "OPTIONS": {"MAX_ENTRIES": 10**9},
    }
}


def _env_text(name: str) -> str:
    """The demo may run beside a real installation, and takes none of its settings."""
    is_demo = os.environ.get("DJANGO_SETTINGS_MODULE") == "grisk.demo.settings"
    return "" if is_demo else os.environ.get(name, "").strip()


def _env_flag(name: str) -> bool:
    """django-environ would quietly read a typing error as false."""
    text, true = _env_text(name).lower(), ("1", "true", "yes", "on")
    if text not in (*true, "", "0", "false", "no", "off"):
        raise ImproperlyConfigured(f"{name} must be true or false")
    return text in true


_hours = _env_text("GRISK_SESSION_HOURS") or "12"
if not (_hours.isdecimal() and 1 <= int(_hours) <= 720):
    raise ImproperlyConfigured("GRISK_SESSION_HOURS must be a whole number from 1 to 720")
SESSION_COOKIE_AGE = int(_hours) * 3600

GRISK_REQUIRE_TOTP = _env_flag("GRISK_REQUIRE_TOTP")
