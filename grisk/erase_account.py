"""`grisk erase-account` says what goes and what stays, asks, and erases."""

import sys
from collections.abc import Iterator
from typing import TYPE_CHECKING

import django
from django.core.exceptions import ImproperlyConfigured
from django.db import Error as DatabaseError
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.utils import translation

from projects.common.errors import Refused

if TYPE_CHECKING:
    from projects.accounts.models import User


def _announcement(person: "User") -> Iterator[str]:
    from projects.erasing import actions, data
    from projects.regions.actions import count_without_editor

    yield f"This erases the account of {person.name_and_address}. It cannot be undone."
    for heading, lines in (("What is erased:", data.WHAT_GOES), ("What is kept:", data.WHAT_STAYS)):
        yield f"\n{heading}"
        yield from (f"- {line}" for line in lines)
    for region in actions.regions_of(person):
        if count := count_without_editor(region, person):
            yield f"\nWarning: in {region}, nobody else can edit {count} of this person's projects."
            yield "The region's administrator is then asked for a successor, under Members."


def _is_confirmed() -> bool:
    try:
        return input("\nType yes to erase this account: ").strip().lower() == "yes"
    except (EOFError, KeyboardInterrupt):
        return False


def _erase(address: str, yes: bool) -> None:
    from projects.accounts.models import User
    from projects.erasing import actions

    executor = MigrationExecutor(connection)
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        raise Refused(
            f"The database {connection.settings_dict['NAME']} is empty or of an older release. "
            "Set GRISK_DATA_DIR or DATABASE_URL as for the server, and start that once."
        )
    person = User.objects.filter(email=address.strip().lower()).first() if address.isprintable() else None
    if person is None:
        raise Refused(f"There is no account for {address!r}.")
    actions.check(person)
    print("\n".join(_announcement(person)))
    if not (yes or _is_confirmed()):
        raise Refused("Nothing was erased. Answer yes, or add --yes.")
    actions.erase_as_operator(person)
    print("The account is erased.")


def run(address: str, yes: bool) -> int:
    try:
        django.setup()
        with translation.override("en"):
            _erase(address, yes)
    except (Refused, ImproperlyConfigured, DatabaseError, OSError) as error:
        print(f"grisk erase-account: {str(error).splitlines()[0]}", file=sys.stderr)
        return 1
    return 0
