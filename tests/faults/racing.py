"""Two pieces of work, each on its own thread and connection, in an order that is forced."""

import threading
from concurrent.futures import ThreadPoolExecutor

from django.db import connection

from tests.servers import wait_until

COMMIT = "COMMIT"


def _apart(work, before=lambda sql: None):
    def watch(execute, sql, *rest):
        before(sql)
        return execute(sql, *rest)

    def commit(real=connection.commit):
        before(COMMIT)
        real()

    connection.commit = commit  # of this thread's connection only
    try:
        with connection.execute_wrapper(watch):
            return work()
    finally:
        connection.close()


def elsewhere(work):
    with ThreadPoolExecutor(1) as thread:
        return thread.submit(_apart, work).result()


def _is_waiting(statements, is_locked):
    if connection.vendor == "sqlite":
        return is_locked and any(sql.startswith(("BEGIN IMMEDIATE", "INSERT", "UPDATE")) for sql in statements)
    with connection.cursor() as cursor:
        cursor.execute("SELECT 1 FROM pg_stat_activity WHERE wait_event_type = 'Lock' AND datname = current_database()")
        return cursor.fetchone()


def overlap(first, at, second):
    """Holds `first` just before the statement `at`, until `second` has ended or waits for a lock."""
    held, released, statements = threading.Event(), threading.Event(), []
    in_transaction = []

    def hold(sql):
        if sql.startswith(at):
            in_transaction.append(not connection.get_autocommit())
            held.set()
            released.wait()

    with ThreadPoolExecutor(2) as threads:
        try:
            one = threads.submit(_apart, first, hold)
            wait_until(lambda: held.is_set() or one.done())
            assert held.is_set(), f"It ended without {at}: {one.result()}"
            other = threads.submit(_apart, second, statements.append)
            wait_until(lambda: other.done() or _is_waiting(statements, in_transaction[0]))
        finally:
            released.set()
        return one.result(), other.result()
