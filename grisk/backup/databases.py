"""SQLite and PostgreSQL each take a snapshot, load rows and replace a database in their own way."""

import sqlite3
import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from django.apps import apps
from django.db import connection, connections, transaction
from django.db.migrations.recorder import MigrationRecorder

from grisk.backup import BackupError, sqlite_reading
from grisk.backup.tables import DatabaseTable, Row


def query(sql: str, *values: Any) -> list[tuple[Any, ...]]:
    with connection.cursor() as cursor:
        cursor.execute(sql, values or None)
        return cursor.fetchall() if cursor.description else []


def quoted(*names: str) -> str:
    return ", ".join(map(connection.ops.quote_name, names))


def has_rows(table: str) -> bool:
    return bool(query(f"SELECT 1 FROM {quoted(table)} LIMIT 1"))


def no_data(name: object) -> BackupError:
    return BackupError(f"grisk has no data in {name}. Set GRISK_DATA_DIR or DATABASE_URL as for the server.")


class SQLite:
    @property
    def path(self) -> Path:
        return Path(connection.settings_dict["NAME"])

    def grisk_tables(self) -> list[str]:
        """List all tables, since the whole file is replaced. Connecting would make a file that is not there."""
        return connection.introspection.table_names() if self.path.exists() else []

    @contextmanager
    def snapshot(self, scratch: Path) -> Iterator[None]:
        if not self.path.exists():
            raise no_data(self.path)
        with sqlite_reading.snapshot(self.path, scratch):
            yield

    def last_id(self, table: DatabaseTable) -> int:
        return query("SELECT max(seq) FROM sqlite_sequence WHERE name = %s", table.name)[0][0] or 0

    def set_last_id(self, table: DatabaseTable, last: int) -> None:
        query("DELETE FROM sqlite_sequence WHERE name = %s", table.name)
        query("INSERT INTO sqlite_sequence (name, seq) VALUES (%s, %s)", table.name, last)

    def insert(self, table: DatabaseTable, columns: list[str], rows: Iterable[Row]) -> None:
        sql = f"INSERT INTO {quoted(table.name)} ({quoted(*columns)}) VALUES ({', '.join('?' * len(columns))})"
        with connection.wrap_database_errors:
            connection.connection.executemany(sql, rows)  # Django's own would keep every row in memory.

    @contextmanager
    def replacing(self, check: Callable[[], None]) -> Iterator[None]:
        """Give an empty database, whose content takes the place of the real one if all goes well."""
        check()
        with tempfile.TemporaryDirectory(prefix=".grisk-restore-", dir=self.path.parent) as folder:
            fresh = Path(folder) / "fresh.sqlite3"
            default, copy = connections["default"], connection.copy()
            copy.settings_dict["NAME"] = fresh
            connections["default"] = copy
            try:
                yield
            finally:
                copy.close()
                connections["default"] = default
            check()
            connection.close()
            if not self.path.exists():
                self.path.touch(0o600)
            # This is one transaction. Renaming the file would leave the old write-ahead log to be applied to it.
            with (
                connection.wrap_database_errors,
                closing(sqlite3.connect(fresh)) as source,
                closing(sqlite3.connect(self.path)) as target,
            ):
                source.backup(target, progress=_give_up_if_busy)


def _give_up_if_busy(status: int, remaining: int, total: int) -> None:
    if status in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
        raise sqlite3.OperationalError("it is in use. Stop grisk, and try again.")


class PostgreSQL:
    def grisk_tables(self) -> list[str]:
        """List the tables of any release of grisk, but not those that someone else keeps in this database."""
        labels = {app.label for app in apps.get_app_configs()}
        labels |= {label for label, _name in MigrationRecorder(connection).applied_migrations()}
        prefixes = tuple(f"{label}_" for label in (*labels, "django"))
        return [name for name in connection.introspection.table_names() if name.startswith(prefixes)]

    @contextmanager
    def snapshot(self, scratch: Path) -> Iterator[None]:
        with transaction.atomic():
            query("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            query("SET LOCAL extra_float_digits = 3")  # A server can be set to round floats.
            yield

    def last_id(self, table: DatabaseTable) -> int:
        sql = "SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, %s))"
        return query(sql, quoted(table.name), table.id_column)[0][0] or 0

    def set_last_id(self, table: DatabaseTable, last: int) -> None:
        query("SELECT setval(pg_get_serial_sequence(%s, %s), %s)", quoted(table.name), table.id_column, last)

    def insert(self, table: DatabaseTable, columns: list[str], rows: Iterable[Row]) -> None:
        sql = f"COPY {quoted(table.name)} ({quoted(*columns)}) FROM STDIN"
        with connection.wrap_database_errors, connection.cursor() as cursor, cursor.copy(sql) as copy:
            for row in rows:
                copy.write_row(row)

    @contextmanager
    def replacing(self, check: Callable[[], None]) -> Iterator[None]:
        """Give an empty database, in a transaction. The tables are dropped, since history refuses to be deleted."""
        with transaction.atomic():
            check()
            if tables := self.grisk_tables():
                query("SET LOCAL lock_timeout = '30s'")
                query(f"LOCK TABLE {quoted(*tables)}")
                check()
                functions = query(
                    "SELECT DISTINCT tgfoid::regprocedure::text FROM pg_trigger "
                    "WHERE NOT tgisinternal AND tgrelid = ANY(%s::regclass[])",
                    [quoted(table) for table in tables],
                )
                query(f"DROP TABLE {quoted(*tables)}")
                for (function,) in functions:
                    query(f"DROP FUNCTION {function}")
            yield


def current() -> SQLite | PostgreSQL:
    return SQLite() if connection.vendor == "sqlite" else PostgreSQL()
