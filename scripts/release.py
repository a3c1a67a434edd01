"""Keep what this release makes and promises in tests/releases/VERSION/: python -m scripts.release"""

import argparse
import json
import lzma
import os
import shutil
import sys
import tempfile
from pathlib import Path
from typing import Any

import django
from django.core.management import call_command
from django.db import connection
from django.test import override_settings

from grisk import __version__

RELEASES = Path(__file__).resolve().parents[1] / "tests" / "releases"


def _json(data: Any) -> bytes:
    return json.dumps(data, ensure_ascii=False, indent=1).encode() + b"\n"


def _write(folder: Path) -> None:
    from grisk.backup.saving import save
    from projects.accounts.models import User
    from projects.dossiers.models import Project
    from projects.transfer.actions import export_project
    from tests.releases import installation, names, schemas

    call_command("migrate", verbosity=0)
    with override_settings(SECRET_KEY=installation.SECRET_KEY):
        project = installation.fill()
    planner = User.objects.get(email="planner@example.org")
    (folder / "project.grisk.zip").write_bytes(export_project(planner, project))
    modelled = Project.objects.get(name=installation.MODELLED)
    (folder / "modelled.grisk.zip").write_bytes(export_project(planner, modelled))
    save(folder / "backup.gz")
    connection.cursor().execute("VACUUM")
    (folder / "database.sqlite3.xz").write_bytes(lzma.compress(connection.connection.serialize()))
    (folder / "contents.json").write_bytes(_json(installation.contents()))
    (folder / "api-schema.json.xz").write_bytes(lzma.compress(_json(schemas.served())))
    (folder / "names.json").write_bytes(_json(names.promised()))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--replace", action="store_true", help="write them anew, for a version that is not out yet")
    replace, target = parser.parse_args().replace, RELEASES / __version__
    if target.exists() and not replace:
        sys.exit(f"tests/releases/{__version__} exists. Raise the version, or add --replace if it is not out yet.")
    # The tests' settings give a throwaway database.
    os.environ.update(DJANGO_SETTINGS_MODULE="tests.settings", GRISK_TEST_DATABASE_URL="")
    django.setup()
    with tempfile.TemporaryDirectory() as folder:
        _write(Path(folder))
        target.mkdir(exist_ok=True)
        for path in sorted(Path(folder).iterdir()):
            shutil.copyfile(path, target / path.name)
            print(f"{path.stat().st_size:>9,}  tests/releases/{__version__}/{path.name}")


if __name__ == "__main__":
    main()
