"""Second factors through an upgrade, a backup and a change of the secret key."""

import gzip
import hashlib
from time import time

from django.core.management import call_command
from django.db import connection
from django.db.migrations.loader import MigrationLoader

from grisk import secret_keys, storage
from grisk.backup.restoring import restore
from grisk.backup.saving import save
from projects.accounts import factors
from projects.accounts.models import User
from tests import servers, world
from tests.projects.accounts.signing_in import KEY, code_now, is_in, log_in, with_app, with_password
from tests.releases import installation

CODE, FIRST, SECOND = "/login/code/", "the first secret key", "the second secret key"


def gets_in_with(user, code):
    browser = log_in(user)[0]
    browser.submit(CODE, code=code)
    return is_in(browser)


def test_another_secret_key_lets_nobody_in_and_says_so(users, settings):
    settings.SECRET_KEY = FIRST
    codes = with_app(users.fire)
    assert secret_keys.encrypt_anew() == []
    settings.SECRET_KEY = SECOND
    browser, page = log_in(users.fire)
    assert "cannot check the codes of your app" in world.text_of(page) and not is_in(browser)
    assert not gets_in_with(users.fire, code_now()) and not gets_in_with(users.fire, code_now(""))
    assert gets_in_with(users.fire, codes[0])
    (warning,) = secret_keys.encrypt_anew()
    assert "does not fit 1 of" in warning and "GRISK_OLD_SECRET_KEY" in warning and secret_keys.count_unreadable() == 1
    settings.GRISK_OLD_SECRET_KEY = FIRST
    assert secret_keys.count_unreadable() == 0 and "under the present secret key: 1." in secret_keys.encrypt_anew()[0]
    settings.GRISK_OLD_SECRET_KEY = ""
    assert gets_in_with(users.fire, code_now())


def test_a_generated_key_is_found_after_another_is_set(users, settings):
    settings.SECRET_KEY = storage.secret_key(storage.data_dir())
    with_app(users.fire)
    settings.SECRET_KEY = SECOND
    secret_keys.encrypt_anew()
    assert gets_in_with(users.fire, code_now())


def test_a_factor_of_0_1_0_is_restored_and_then_backed_up_encrypted(tmp_path, django_db_blocker, settings, monkeypatch):
    settings.SECRET_KEY, old, new, now = FIRST, tmp_path / "old.gz", tmp_path / "new.gz", time()
    with django_db_blocker.unblock():
        with installation.database(tmp_path / "old.sqlite3"):
            call_command("migrate", "accounts", "0001", verbosity=0)
            models = MigrationLoader(None).project_state(("accounts", "0001_initial")).apps.all_models["accounts"]
            user = models["user"].objects.create(email="root@example.org", name="Root", is_superuser=True)
            digests = [hashlib.sha256(code).hexdigest() for code in (b"aaaabbbbccccdddd", b"eeeeffffgggghhhh")]
            models["secondfactor"].objects.create(user=user, key=KEY, last_step=now // 30, recovery_digests=digests)
            save(old)
        monkeypatch.setattr("time.time", lambda: now)  # A slow restore must not let the used code expire.
        with servers.empty_database() as url, installation.database(url or tmp_path / "new.sqlite3"):
            assert len(restore(old)) == 1
            user = with_password(User.objects.get())
            assert not gets_in_with(user, world.totp_code(KEY, now))
            assert gets_in_with(user, world.totp_code(KEY, now + 30))
            assert [gets_in_with(user, "AAAA-bbbb-cccc-dddd") for _ in range(2)] == [True, False]
            save(new)
        content = gzip.decompress(new.read_bytes()).decode()
        assert KEY not in content and FIRST not in content and "accounts_cache" not in content
        settings.SECRET_KEY = SECOND
        with installation.database(tmp_path / "moved.sqlite3"):
            assert "Set GRISK_OLD_SECRET_KEY" in restore(new)[-1]
            assert "accounts_cache" in connection.introspection.table_names()
            assert factors.has_unreadable_app(user) and gets_in_with(user, "eeee-ffff-gggg-hhhh")
