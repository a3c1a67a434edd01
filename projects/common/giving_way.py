"""SQLite has one writer at a time. Work in the background can give way, so that nobody waits for it to end."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from django.db import connection as own_connection
from django.db import transaction
from django.db.backends.base.base import BaseDatabaseWrapper

# These threads of this process are waiting to begin a transaction.
waiting: set[int] = set()


class GaveWay(BaseException):
    """It is no `Exception`, so that the interrupted work cannot take it for a failure of its own."""


def _note_waiting(execute: Callable[..., Any], sql: str, *rest: Any) -> Any:
    if sql != "BEGIN IMMEDIATE":
        return execute(sql, *rest)
    waiting.add(threading.get_ident())
    try:
        return execute(sql, *rest)
    finally:
        waiting.discard(threading.get_ident())


def watch_connection(connection: BaseDatabaseWrapper, **kwargs: Any) -> None:
    if connection.vendor == "sqlite" and _note_waiting not in connection.execute_wrappers:
        connection.execute_wrappers.insert(0, _note_waiting)  # Django takes a temporary wrapper off the end.


def _stop_if_awaited(execute: Callable[..., Any], sql: str, *rest: Any) -> Any:
    if waiting and sql.startswith("SELECT"):  # The statements that roll back must pass.
        raise GaveWay
    return execute(sql, *rest)


@contextmanager
def atomic_giving_way() -> Iterator[None]:
    """Once another thread waits to write, the transaction's next read rolls it back and raises `GaveWay`."""
    with transaction.atomic(), own_connection.execute_wrapper(_stop_if_awaited):
        yield
