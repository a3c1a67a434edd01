"""The database itself refuses to change a `Frozen` row, whatever program asks.

The triggers are not part of a migration: SQLite drops them when Django remakes a table, and a data migration must be
able to rewrite old rows. So they are lifted while migrations are applied, and put in place after every `migrate`.
"""

from typing import Any

from django.apps import apps
from django.db import connections, transaction
from django.db.backends.base.base import BaseDatabaseWrapper

from projects.common.models import Frozen

_REFUSAL = "grisk: history, signatures and finalised reports cannot be changed"
_FUNCTION = f"""CREATE OR REPLACE FUNCTION grisk_frozen() RETURNS trigger LANGUAGE plpgsql
    AS $$ BEGIN RAISE integrity_constraint_violation USING MESSAGE = '{_REFUSAL}'; END $$"""
_PRESENT = {
    "sqlite": "SELECT name FROM sqlite_master WHERE type = 'trigger'",
    "postgresql": "SELECT tgname FROM pg_trigger WHERE NOT tgisinternal AND pg_table_is_visible(tgrelid)",
}
_ACTION = {
    "sqlite": f"BEGIN SELECT RAISE(ABORT, '{_REFUSAL}'); END",
    "postgresql": "EXECUTE FUNCTION grisk_frozen()",
}


def _tables(connection: BaseDatabaseWrapper, guarded: bool) -> list[str]:
    """List the frozen tables that exist, with their trigger or without it."""
    frozen = {model._meta.db_table for model in apps.get_models() if issubclass(model, Frozen)}
    with connection.cursor() as cursor:
        cursor.execute(_PRESENT[connection.vendor])
        present = {name for (name,) in cursor.fetchall()}
    existing = frozen.intersection(connection.introspection.table_names())
    return sorted(table for table in existing if (f"{table}_frozen" in present) == guarded)


def install(using: str, **kwargs: Any) -> None:
    connection = connections[using]
    for table in _tables(connection, guarded=False):
        with transaction.atomic(using), connection.cursor() as cursor:
            if connection.vendor == "postgresql":
                cursor.execute(_FUNCTION)
            action = _ACTION[connection.vendor]
            cursor.execute(f"CREATE TRIGGER {table}_frozen BEFORE UPDATE ON {table} FOR EACH ROW {action}")


def lift(using: str, plan: list[Any], **kwargs: Any) -> None:
    if not plan:
        return
    connection = connections[using]
    with connection.cursor() as cursor:
        for table in _tables(connection, guarded=True):
            on_table = f" ON {table}" if connection.vendor == "postgresql" else ""
            cursor.execute(f"DROP TRIGGER {table}_frozen{on_table}")
