"""A backup follows the migrations that the database has had, which can be fewer than the code has."""

from pathlib import Path

from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.utils import timezone

from grisk import __version__
from grisk.backup import BackupError, databases, file
from grisk.backup.tables import TRANSIENT, nodes_of, tables_of, unknown_among


def save(path: Path, replace: bool = False) -> int:
    """Write the backup, and return the number of rows."""
    database, name, count = databases.current(), connection.settings_dict["NAME"], 0
    with file.writing(path, replace) as write, database.snapshot(scratch=path.parent):
        loader = MigrationLoader(connection)
        if not (applied := set(loader.applied_migrations)):
            raise databases.no_data(name)
        if unknown := unknown_among(applied, loader):
            raise BackupError(f"the database is of a newer grisk than {__version__}: it has had {unknown[0]}.")
        header = {"format": file.FORMAT, "version": file.VERSION, "grisk": __version__}
        write(header | {"made": timezone.now().isoformat(timespec="seconds"), "migrations": sorted(applied)})
        for table in tables_of(loader.project_state(nodes_of(applied, loader)).apps).values():
            last_id = database.last_id(table) if table.id_column else 0
            write({"table": table.name, "columns": list(table.fields), "last_id": last_id})
            rows = 0
            for row in () if table.name in TRANSIENT else table.rows():
                write(row)
                rows += 1
            write({"rows": rows})
            count += rows
    return count
