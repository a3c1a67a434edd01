"""What each release made still opens, and what it promised still holds. `scripts/release.py` writes the folders."""

import json
import lzma
from copy import deepcopy
from pathlib import Path
from time import time

import pytest
from allauth.mfa.models import Authenticator
from django.core.management import call_command

from grisk.backup.restoring import restore
from projects.accounts.models import User
from projects.accounts.providers import identities
from projects.dossiers.models import Project
from projects.regions.models import Region
from projects.transfer import archive
from tests import servers, world
from tests.projects.transfer import support
from tests.releases import installation, names, schemas

RELEASES = sorted(Path(__file__).parent.glob("[0-9]*/"))
EXPORTS = [path for folder in RELEASES for path in sorted(folder.glob("*.grisk.zip"))]
each_release = pytest.mark.parametrize("release", RELEASES, ids=[folder.name for folder in RELEASES])


def kept(release, name):
    content = (release / name).read_bytes()
    return json.loads(lzma.decompress(content) if name.endswith(".xz") else content)


@pytest.fixture(autouse=True)
def the_key_of_the_releases(settings):
    settings.SECRET_KEY = installation.SECRET_KEY


def assert_people_get_in():
    for code in (world.totp_code(installation.APP_KEY, time()), installation.RECOVERY_CODE):
        browser = world.Browser()
        browser.save("/login/", username="fire@example.org", password=installation.PASSWORD)
        assert browser.get("/").status_code == 302
        browser.save("/login/code/", code=code)
        assert browser.get("/").status_code == 200
    assert installation.APP_KEY not in str(list(Authenticator.objects.values_list("data")))
    assert identities.is_known(installation.PROVIDER, {"sub": installation.SUBJECT})


def assert_motivation_opens():
    project = Project.objects.get(name=installation.MODELLED)
    browser = world.Browser(User.objects.get(email="planner@example.org"))
    support.assert_pages_open(project, browser)
    assert "Fictieve conclusie." in browser.text(project.url("version", 1))
    assert "Fictieve afweging." in browser.text(project.url("justification_draft"))
    assert browser.get(project.url("version_file", 1, "motivation", "pdf")).getvalue().startswith(b"%PDF")


def assert_whole(release):
    if release.name == "0.1.0":
        assert {region.reference("m2_shop").value for region in Region.objects.all()} == {30}
    else:
        assert_people_get_in()
    was, now = kept(release, "contents.json"), installation.contents()
    assert {name: {key: now[name][key] for key in was[name]} for name in now} == was
    assert User.objects.get(email="planner@example.org").check_password(installation.PASSWORD)
    me = world.Browser().get("/api/v1/me/", headers={"Authorization": f"Bearer {installation.TOKEN}"})
    assert me.json()["email"] == "planner@example.org"


@each_release
def test_its_database_opens(release, tmp_path, django_db_blocker):
    path = tmp_path / "grisk.sqlite3"
    path.write_bytes(lzma.decompress((release / "database.sqlite3.xz").read_bytes()))
    with django_db_blocker.unblock(), installation.database(path):
        call_command("migrate", verbosity=0)
        assert_whole(release)
        project, browser = Project.objects.earliest("pk"), world.Browser(User.objects.get(email="planner@example.org"))
        support.assert_pages_open(project, browser)
        assert "Fictief advies." in browser.text(project.url("version", 1))
        assert "Muur" in browser.text(project.url("mkba"))
        assert "Windvaan (fictief)" in browser.text(project.url("mkba_catalogue"))
        if release.name != "0.1.0":
            assert_motivation_opens()


@each_release
def test_its_backup_restores(release, tmp_path, django_db_blocker):
    with (
        django_db_blocker.unblock(),
        servers.empty_database() as url,
        installation.database(url or tmp_path / "grisk.sqlite3"),
    ):
        restore(release / "backup.gz")
        assert_whole(release)


@pytest.mark.parametrize("export", EXPORTS, ids=[f"{path.parent.name}/{path.name}" for path in EXPORTS])
def test_its_export_imports(export, db):
    release, planner, files = export.parent, world.people().planner, archive.unpack(export.read_bytes())
    project = support.imported(planner, files)
    was, now = kept(release, "contents.json")[project.name], installation.contents()[project.name]
    assert (now["report_files"], now["objects"]) == (was["report_files"], was["objects"])
    assert list(now["advice"]) == list(was["advice"])
    if "choices" in was:
        assert now["choices"] == was["choices"]
    if json.loads(files[archive.MANIFEST])["version"] == archive.VERSION:
        again = support.exported(planner, project)
        for name in ("project.json", "population/1.json", "reports/1.json"):
            assert json.loads(again[name]) == json.loads(files[name])


@each_release
def test_its_api_and_its_names_still_hold(release):
    assert schemas.broken(kept(release, "api-schema.json.xz"), schemas.served()) == []
    assert names.broken(kept(release, "names.json"), names.promised()) == []


def test_a_schema_that_breaks_a_promise_is_noticed():
    old = schemas.served()
    path = "/api/v1/projects/"
    old["paths"] = {path: old["paths"][path]}
    listing, made = ("paths", path, "get"), ("paths", path, "post")
    taken, given = (("components", "schemas", name) for name in ("ProjectRequest", "Project"))
    decision = old["components"]["schemas"]["ProjectRequest"]["properties"]["decision"]

    def after(place, **changes):
        new = node = deepcopy(old)
        for step in place:
            node = node[step]
        node.update(changes)
        return "\n".join(schemas.broken(old, new))

    for place, changes, complaint in (
        ((), {"paths": {}}, f"GET {path} is gone"),
        (("paths", path), {"post": None}, f"POST {path} is gone"),
        (listing, {"parameters": []}, "query search is gone"),
        ((*listing, "parameters", 0), {"required": True}, "is required"),
        (made, {"responses": {}}, "201 is gone"),
        (taken, {"properties": {}}, "body.name is gone"),
        (taken, {"required": ["description"]}, "description is required"),
        ((*taken, "properties", "name"), {"type": "integer"}, "body.name: other type"),
        ((*taken, "properties", "name"), {"maxLength": 1}, "body.name: maxLength"),
        ((*taken, "properties"), {"decision": {"allOf": [decision], "enum": ["plan"]}}, "decision: permit is gone"),
        (given, {"properties": {}}, "201.name is gone"),
        (given, {"required": []}, "name can be absent"),
        ((*given, "properties", "name"), {"nullable": True}, "201.name: can be null"),
    ):
        assert complaint in after(place, **changes)
    assert after((*taken, "properties"), added={"type": "string"}) == after(taken, required=[]) == ""


def test_a_name_that_goes_or_takes_other_parameters_is_noticed():
    now = names.promised()
    examples = {
        "functions": "calculations.curves.Curve.from_points",
        "commands": "grisk restore --replace",
        "settings": "DATABASE_URL",
        "routes": "/projects/<int>/",
    }
    assert names.broken(now, now) == []
    for kind, name in examples.items():
        assert f"{name} is gone" in names.broken(now, now | {kind: {}})

    def fits(function):
        old, new = ({"functions": {"f": names.parameters(each)}} for each in (lambda a, b=1: 0, function))
        return not names.broken(old, new)

    assert fits(lambda a=0, b=1, c=2: 0)
    for function in (lambda a: 0, lambda a, b: 0, lambda b=1, a=0: 0, lambda a, *, b=1: 0, lambda a, b=1, *, c: 0):
        assert not fits(function)
