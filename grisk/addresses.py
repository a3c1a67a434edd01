"""Read the URLs of the database, broker and mail server. No message repeats one, as it may hold a password."""

import ssl
from collections.abc import Mapping
from typing import Any
from urllib.parse import SplitResult, parse_qsl, urlencode, urlsplit

import environ
from django.core.exceptions import ImproperlyConfigured

from grisk import storage

POSTGRESQL_OPTIONS = {
    "connect_timeout": 5,
    # A server that vanishes without a word is noticed in half a minute, not in hours.
    "keepalives_idle": 15,
    "keepalives_interval": 5,
    "keepalives_count": 3,
    "tcp_user_timeout": 30_000,
}
# No server speaks TLS from the start on these ports, so there smtps:// stays STARTTLS, as in release 0.1.0.
STARTTLS_PORTS = (25, 587, 2525, 2587)


def _parse(name: str, url: str, example: str, schemes: tuple[str, ...]) -> SplitResult:
    try:
        parts = urlsplit(url)
        # An unescaped / ? or # in a password pushes the rest of it into the port, the path or beyond.
        is_whole = parts.port != 0 and "#" not in url and not (parts.netloc and "@" in parts.path + parts.query)
        if is_whole and parts.scheme in schemes and url.startswith(f"{parts.scheme}://"):
            return parts
    except ValueError:
        pass
    raise ImproperlyConfigured(
        f"{name} must look like {example}. In a password, write / as %2F, ? as %3F, # as %23, @ as %40 and % as %25"
    )


def database(url: str) -> dict[str, Any]:
    example = "postgres://user:password@host:5432/name"
    parts = _parse("DATABASE_URL", url, example, ("postgres", "postgresql", "sqlite"))
    if not parts.path.strip("/"):
        raise ImproperlyConfigured(f"DATABASE_URL must end in the database's name, as in {example}")
    config = environ.Env.db_url_config(url)
    if parts.scheme == "sqlite":
        return config | {"OPTIONS": storage.SQLITE_OPTIONS}
    # A connection is tried before each request that reuses it, so a restart of PostgreSQL needs none of grisk.
    reuse = {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}
    return reuse | config | {"OPTIONS": POSTGRESQL_OPTIONS | config.get("OPTIONS", {})}


def ca_file(path: str) -> str:
    if path:
        try:
            ssl.create_default_context(cafile=path)
        except OSError:
            raise ImproperlyConfigured("GRISK_CA_FILE must name a readable file of certificates in PEM") from None
    return path


def broker(url: str, authorities: str = "") -> tuple[str, dict[str, Any] | None]:
    """Give the URL and the options for TLS. Left to itself, kombu checks no certificate."""
    if not url:
        return "", None
    parts = _parse("CELERY_BROKER_URL", url, "redis://:password@host:6379/0", ("redis", "rediss", "amqp", "amqps"))
    if parts.scheme not in ("rediss", "amqps"):
        return url, None
    # Any option for TLS that stays in the URL would replace all of ours.
    query = dict(parse_qsl(parts.query))
    given = {key.removeprefix("ssl_"): query.pop(key) for key in list(query) if key.startswith("ssl_")}
    given.pop("check_hostname", None)
    tls: dict[str, Any] = {"ca_certs": authorities or None, **given, "cert_reqs": ssl.CERT_REQUIRED}
    if parts.scheme == "amqps":
        tls["server_hostname"] = parts.hostname
    else:
        tls = {f"ssl_{key}": value for key, value in tls.items()} | {"ssl_check_hostname": True}
    return parts._replace(query=urlencode(query)).geturl(), tls


def broker_warning(url: str) -> str:
    """Release 0.1.0 let the URL switch off the check of the certificate, so such a URL must not stop the start."""
    parts = urlsplit(url)
    query = dict(parse_qsl(parts.query.lower()))
    checks_certificate = query.get("ssl_cert_reqs", "required").endswith("required")
    checks_host = query.get("ssl_check_hostname") not in ("false", "f", "no", "n", "0")
    if parts.scheme not in ("rediss", "amqps") or (checks_certificate and checks_host):
        return ""
    return (
        "CELERY_BROKER_URL switches off a check of the broker's certificate, but grisk checks it regardless. "
        "Remove ssl_cert_reqs and ssl_check_hostname, and name your own certificate authority in GRISK_CA_FILE."
    )


def mail(url: str) -> dict[str, Any]:
    parts = _parse("EMAIL_URL", url, "smtp+tls://user:password@host:587", tuple(environ.Env.EMAIL_SCHEMES))
    config = environ.Env.email_url_config(url)
    if not parts.scheme.startswith("smtp"):
        return config
    if parts.scheme == "smtps" and parts.port not in STARTTLS_PORTS:
        config |= {"EMAIL_USE_TLS": False, "EMAIL_USE_SSL": True}
    return config | {"EMAIL_BACKEND": "projects.mail.smtp.Backend"}


def mail_oauth(environment: Mapping[str, str], server: Mapping[str, Any]) -> dict[str, str]:
    """`server` is what `mail` gave."""
    names = ("token_url", "client_id", "client_secret", "scope")
    oauth = {name: environment.get(f"GRISK_MAIL_OAUTH_{name.upper()}", "").strip() for name in names}
    if not any(oauth.values()):
        return {}
    oauth["scope"] = oauth["scope"] or "https://outlook.office365.com/.default"
    if missing := [name for name in names if not oauth[name]]:
        raise ImproperlyConfigured(f"OAuth for mail also needs GRISK_MAIL_OAUTH_{missing[0].upper()}")
    example = "https://login.microsoftonline.com/TENANT/oauth2/v2.0/token"
    _parse("GRISK_MAIL_OAUTH_TOKEN_URL", oauth["token_url"], example, ("https",))
    if not (server["EMAIL_HOST_USER"] and (server.get("EMAIL_USE_TLS") or server.get("EMAIL_USE_SSL"))):
        raise ImproperlyConfigured(
            "With OAuth, EMAIL_URL needs TLS and the mailbox, as in smtp+tls://grisk%40example.org@host:587"
        )
    return oauth
