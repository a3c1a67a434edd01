"""A restore migrates an empty database to the backup's state, loads the rows, and migrates on to today's state."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from django.contrib.auth.hashers import make_password
from django.contrib.contenttypes.models import ContentType
from django.core.exceptions import ValidationError
from django.core.management import call_command
from django.core.management.commands import migrate
from django.db import DatabaseError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.utils import translation
from django.utils.translation import gettext as _

from grisk import __version__, secret_keys
from grisk.backup import BackupError, databases, file
from grisk.backup.tables import TRANSIENT, DatabaseTable, Migration, Row, nodes_of, tables_of, unknown_among
from grisk.demo.roles import ROLES
from projects.accounts.models import Token, User
from projects.advice.models import State
from projects.advice.sign_off import sign_offs
from projects.dossiers.models import Project
from projects.jobs.models import Job

# An installation that nobody has used has rows in these.
FILLED_AT_START = {
    *("django_migrations", "django_content_type", "auth_permission"),
    *("regions_region", "regions_municipality"),
}
_MALFORMED = (KeyError, TypeError, ValueError, OverflowError, ValidationError)


def _parse_version(version: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", version)[:3]]


def _read_header(header: Any) -> tuple[str, set[Migration]]:
    """Return when the backup was made, and which migrations had been applied."""
    try:
        if header["version"] > file.VERSION or _parse_version(header["grisk"]) > _parse_version(__version__):
            raise BackupError(f"the backup is of a newer grisk ({header['grisk']}) than {__version__}. Upgrade first.")
        made, migrations = header["made"], {(app, name) for app, name in header["migrations"]}
        unknown = unknown_among(migrations, MigrationLoader(None))
    except _MALFORMED:
        raise file.damaged("its first line is incomplete") from None
    if unknown:
        raise BackupError(f"the backup is of a newer grisk: this one lacks the migration {unknown[0]}. Upgrade first.")
    return made, migrations


def _refuse_data() -> None:
    tables = set(databases.current().grisk_tables()) - FILLED_AT_START - TRANSIENT
    if any(map(databases.has_rows, tables)):
        name = connection.settings_dict["NAME"]
        raise BackupError(f"the database {name} holds data. To discard that for the backup, add --replace.")


def _migrate_to(migrations: set[Migration]) -> dict[str, DatabaseTable]:
    """This avoids the `migrate` command, whose hooks would add regions and content types before the backup's own."""
    executor = MigrationExecutor(connection)
    graph = executor.loader.graph
    in_order = dict.fromkeys(key for node in nodes_of(migrations, executor.loader) for key in graph.forwards_plan(node))
    return tables_of(executor.migrate(None, plan=[(graph.nodes[key], False) for key in in_order]).apps)


def _rows(lines: Iterator[Any], table: str) -> Iterator[Row]:
    for count, line in enumerate(lines):
        if line == {"rows": count}:
            return
        if not isinstance(line, list):
            break
        yield line
    raise file.damaged(f"the rows of {table} do not add up")


def _load_table(table: DatabaseTable, head: dict[str, Any], lines: Iterator[Any]) -> None:
    database, columns = databases.current(), head["columns"]
    if sorted(columns) != sorted(table.fields):
        raise file.damaged(f"{table.name} has other columns than its migrations give")
    if databases.has_rows(table.name):  # A migration added these, and the backup has them too.
        databases.query(f"DELETE FROM {databases.quoted(table.name)}")
    try:
        database.insert(table, columns, table.for_database(columns, _rows(lines, table.name)))
    except DatabaseError as error:
        cause = " ".join(str(error).split())[:300]
        raise BackupError(f"the database refuses a row of {table.name}: {cause}. Nothing was changed.") from None
    # The highest id in use would not do: reports and methods still name deleted alternatives by their ids.
    if head["last_id"]:
        database.set_last_id(table, head["last_id"])


@transaction.atomic
def _load(tables: dict[str, DatabaseTable], lines: Iterator[Any]) -> None:
    for head in lines:
        try:
            _load_table(tables.pop(head["table"]), head, lines)
        except _MALFORMED:
            raise file.damaged(f"cannot read the table that starts with {str(head)[:60]}") from None
    if tables:
        raise file.damaged(f"it lacks the table {min(tables)}")
    connection.check_constraints()


class _MigrateInTransaction(migrate.Command):
    """On PostgreSQL the migrations share one transaction, in which no table with checks waiting can be altered."""

    def migration_progress_callback(self, action: str, *args: Any, **kwargs: Any) -> None:
        if action == "apply_success" and connection.in_atomic_block:
            connection.check_constraints()


def _fail_open_jobs() -> None:
    for job_id, language in Job.objects.filter(state__in=Job.OPEN).values_list("pk", "language"):
        with translation.override(language):
            Job.objects.filter(pk=job_id).update(state=Job.State.FAILED, notes=[_("The task was interrupted.")])


def _close_demo_accounts() -> list[str]:
    """Anyone could enter these with one click, and give them a password or a token."""
    accounts = User.objects.filter(email__in=[role.email for role in ROLES])
    Token.objects.filter(user__in=accounts).delete()
    closed = accounts.update(is_active=False, password=make_password(None))
    return ["The backup holds the demo's accounts. They are closed, and their tokens revoked."] if closed else []


def _lapsed_signatures() -> Iterator[str]:
    """A project that waits for its renewal is left out, since that will void what no longer matches."""
    signed = Project.objects.filter(sources__review__state=State.SIGNED, renewal=None).values_list("pk", flat=True)
    for project_id in sorted(set(signed)):
        for sign_off in sign_offs(Project(pk=project_id)):
            if sign_off.review and sign_off.review.state == State.SIGNED and not sign_off.is_signed:
                source_id = sign_off.source.pk
                yield f"Warning: in project {project_id}, the signature for source {source_id} no longer matches."


def restore(path: Path, replace: bool = False) -> list[str]:
    """Restore all of the backup or nothing, and return the lines to print."""
    file.check(path)
    lines = file.lines(path)
    made, migrations = _read_header(next(lines))
    with databases.current().replacing(check=(lambda: None) if replace else _refuse_data):
        _load(_migrate_to(migrations), lines)
        ContentType.objects.clear_cache()
        call_command(_MigrateInTransaction(), verbosity=0, interactive=False)
        _fail_open_jobs()
        counts = f"Users: {User.objects.count():,}. Projects: {Project.objects.count():,}."
        notes = [*_close_demo_accounts(), *_lapsed_signatures(), *secret_keys.encrypt_anew()]
        return [f"Restored the backup of {made}. {counts}", *notes]
