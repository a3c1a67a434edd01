"""Read the URLs of the database, broker and mail server. No message repeats one, as it may hold a password."""

from typing import Any
from urllib.parse import SplitResult, urlsplit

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


def broker(url: str) -> str:
    if url:
        _parse("CELERY_BROKER_URL", url, "redis://:password@host:6379/0", ("redis", "rediss", "amqp", "amqps"))
    return url


def mail(url: str) -> dict[str, Any]:
    _parse("EMAIL_URL", url, "smtp+tls://user:password@host:587", tuple(environ.Env.EMAIL_SCHEMES))
    return environ.Env.email_url_config(url)
