import gzip
import json
from pathlib import Path

from allauth.socialaccount.models import SocialAccount

from grisk.backup import file
from grisk.backup.restoring import restore
from tests import provider as providers
from tests import servers, world
from tests.releases import installation


def backup_with(identities, path):
    """Write the backup of 0.1.0 as it would be had these users logged in at a provider."""
    lines, head = list(file.lines(Path(__file__).parent / "0.1.0" / "backup.gz")), {}
    for line in lines:
        if isinstance(line, dict):
            head = line
        elif head.get("table") == "accounts_user":
            place = head["columns"].index
            line[place("oidc_issuer")], line[place("oidc_subject")] = identities.get(line[place("email")], ("", ""))
    path.write_bytes(gzip.compress("".join(json.dumps(line, separators=(",", ":")) + "\n" for line in lines).encode()))
    return path


def test_a_restored_identity_holds_for_its_own_issuer_only(tmp_path, django_db_blocker, settings, monkeypatch):
    def log_in(subject):
        provider.person, browser = {"sub": subject}, world.Browser()
        return world.text_of(browser.get(provider.authorize(browser.get("/login/oidc/").url), follow=True))

    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with (
        providers.running() as provider,
        django_db_blocker.unblock(),
        servers.empty_database() as url,
        installation.database(url or tmp_path / "grisk.sqlite3"),
    ):
        providers.configure(settings, provider.environment())
        identities = {
            "planner@example.org": (provider.issuer, "s" * 255),
            "reader@example.org": (provider.issuer, "1"),
            "administrator@example.org": ("https://login.example.org/" + "i" * 220, "2"),
        }
        restore(backup_with(identities, tmp_path / "backup.gz"))
        assert SocialAccount.objects.count() == 3
        assert "Planner Log out" in log_in("s" * 255) and "Reader Log out" in log_in("1")
        assert "not confirmed" in log_in("2")
