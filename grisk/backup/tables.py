"""The rows of a migration state's tables travel as plain JSON values that mean the same on both databases."""

import base64
import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from django.db import connections, models
from django.db.migrations.loader import MigrationLoader
from django.db.models.functions import Cast, Length

Migration = tuple[str, str]  # A migration is known by its app and its name.
Row = list[Any]

# These tables come back empty, since their rows have no meaning at a later time.
TRANSIENT = {"django_session", "accounts_cache", "accounts_requestcount", "accounts_tries", "mail_letter"}
MAX_CHUNK_BYTES, MAX_CHUNK_ROWS = 8_000_000, 2000


def _plain(value: Any) -> Any:
    if value is None or isinstance(value, str | int) or (isinstance(value, float) and math.isfinite(value)):
        return value
    if isinstance(value, bytes | memoryview):
        return base64.b64encode(value).decode()
    return value.isoformat() if hasattr(value, "isoformat") else str(value)


def _reader(field: Any) -> Callable[[Any], Any]:
    """Give the function that turns a plain value into what the database takes."""
    if isinstance(field, models.BinaryField):
        return base64.b64decode
    if isinstance(field, models.JSONField):
        return str
    database = connections["default"]
    return lambda value: field.get_db_prep_save(field.to_python(value), database)


@dataclass(frozen=True)
class DatabaseTable:
    model: Any

    @property
    def name(self) -> str:
        return self.model._meta.db_table

    @property
    def fields(self) -> dict[str, Any]:
        return {field.column: field for field in self.model._meta.local_concrete_fields}

    @property
    def id_column(self) -> str | None:
        """Name the column that the database numbers, if there is one."""
        field = self.model._meta.auto_field
        return field.column if field else None

    def _chunk_size(self) -> int:
        """Choose a chunk size that reads thousands of buildings at once, but only one large file."""
        unbounded = models.BinaryField | models.JSONField | models.TextField
        fields = [field for field in self.fields.values() if isinstance(field, unbounded)]
        longest = {f"longest_{field.name}": models.Max(Length(_selected(field)), default=0) for field in fields}
        widest = self.model._base_manager.aggregate(**longest)
        return max(1, min(MAX_CHUNK_ROWS, MAX_CHUNK_BYTES // (1 + sum(widest.values()))))

    def rows(self) -> Iterator[Row]:
        stored = self.model._base_manager.order_by("pk").values_list(*map(_selected, self.fields.values()))
        for row in stored.iterator(self._chunk_size()):
            yield [_plain(value) for value in row]

    def for_database(self, columns: list[str], rows: Iterable[Row]) -> Iterator[Row]:
        readers = [_reader(self.fields[column]) for column in columns]
        for row in rows:
            yield [None if value is None else read(value) for read, value in zip(readers, row, strict=True)]


def _selected(field: Any) -> Any:
    """JSON travels as the text that the database holds, so that no number or key is touched."""
    return Cast(field.attname, models.TextField()) if isinstance(field, models.JSONField) else field.attname


def unknown_among(migrations: set[Migration], loader: MigrationLoader) -> list[str]:
    squashed = {key for squash in loader.replacements.values() for key in squash.replaces}
    return sorted(".".join(key) for key in migrations - set(loader.disk_migrations) - squashed)


def nodes_of(migrations: set[Migration], loader: MigrationLoader) -> list[Migration]:
    """A library may have squashed its migrations since."""
    squashes = {key for key, squash in loader.replacements.items() if migrations.issuperset(squash.replaces)}
    return sorted((migrations | squashes) & set(loader.graph.nodes))


def tables_of(apps: Any) -> dict[str, DatabaseTable]:
    by_name = sorted(apps.get_models(include_auto_created=True), key=lambda model: model._meta.db_table)
    tables = [DatabaseTable(model) for model in by_name if model._meta.managed and not model._meta.proxy]
    return {table.name: table for table in tables}
