"""The real settings, on a throwaway data folder. GRISK_TEST_DATABASE_URL moves the tests to PostgreSQL."""

import atexit
import os
import shutil
import tempfile

_folder = tempfile.mkdtemp(prefix="grisk-tests-")
atexit.register(shutil.rmtree, _folder, ignore_errors=True)
for _name in list(os.environ):
    if _name.startswith(("GRISK_", "CELERY_", "EMAIL_")) and not _name.startswith("GRISK_TEST_"):
        del os.environ[_name]
# The public services have no address here, so not even a test that switches them on can reach a real host.
os.environ.update({f"GRISK_PUBLIC_{_name}_URL": "" for _name in ("TILES", "ADDRESS", "BAG", "REV")})
os.environ["GRISK_DATA_DIR"] = _folder
os.environ["DATABASE_URL"] = os.environ.get("GRISK_TEST_DATABASE_URL", "")

from grisk import storage  # noqa: E402
from grisk.settings import *  # noqa: E402, F403
from grisk.settings import DATA_DIR, DATABASES  # noqa: E402

# SQLite stays on disk, so that threads meet real locks.
_is_sqlite = DATABASES["default"]["ENGINE"].endswith("sqlite3")
DATABASES["default"]["TEST"] = {"NAME": f"{_folder}/test.sqlite3" if _is_sqlite else f"test_grisk_{os.getpid()}"}
SECRET_KEY = storage.secret_key(DATA_DIR)  # Tests without a database cannot ask PostgreSQL for it.
GRISK_JOB_PULSE = 3600  # Another connection could not see a test's uncommitted job.
WHITENOISE_AUTOREFRESH = True  # Otherwise each test client first lists all static files.
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
