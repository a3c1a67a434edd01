"""An erased person is gone from every table, but for what signatures and history hold."""

import hashlib
import io

import pytest
from django.contrib.sessions.models import Session
from django.core.exceptions import PermissionDenied
from django.db import connection
from django.db.migrations.loader import MigrationLoader

from grisk import erase_account
from projects.accounts.models import User
from projects.advice.sign_off import sign_offs
from projects.common import triggers
from projects.common.errors import Refused
from projects.common.models import log_words
from projects.dossiers import actions as dossiers
from projects.dossiers.access import Scope, rights_of
from projects.erasing import actions, data
from projects.mail.models import Letter
from projects.mkba.catalogue.models import RegionalMeasure
from projects.regions import actions as members
from projects.regions.models import Invitation, Member, Region, RegionChange
from projects.transfer import editors
from tests import world

MEMBERS, HISTORY = f"/regions/{world.REGION}/members/", f"/regions/{world.REGION}/history/"
ACCOUNTS = f"{MEMBERS}accounts/"
DELETED = """accounts.Token accounts.UnsentForm regions.Member regions.Invitation
    dossiers.Participant account.EmailAddress mfa.Authenticator socialaccount.SocialAccount"""


def page(person):
    return f"{ACCOUNTS}{person.pk}/erase/"


def tables_with(text):
    found = set()
    with connection.cursor() as cursor:
        for table in connection.introspection.table_names():
            cursor.execute(f"SELECT * FROM {connection.ops.quote_name(table)}")
            found |= {table} if text in str(cursor.fetchall()).lower() else set()
    return found


def added(users, name, **roles):
    region = Region.objects.get(pk=world.REGION)
    return members.add_member(users.administrator, region, f"{name}@example.org", name.capitalize(), **roles).user


@pytest.fixture
def command(monkeypatch, capsys):
    monkeypatch.setattr("django.setup", lambda: None)

    def run(address, typed="", yes=False):
        monkeypatch.setattr("sys.stdin", io.StringIO(typed))
        return erase_account.run(address, yes), "".join(capsys.readouterr())

    return run


def test_each_table_that_points_at_an_account_is_known_to_go_or_to_stay():
    going = {field.model for field in data.relations()} - {*data.STAYING, *data.PROPOSALS}
    assert {Member, Invitation} < going
    assert {model._meta.label for model in going} - set(DELETED.split()) == set()


def test_a_planner_is_gone_from_every_table(users, administrator, settings):
    settings.GRISK_SENDS_MAIL = True
    users.planner = person = added(users, "leaver", is_planner=True)
    case = world.signed(world.with_curves(users))
    person.set_password("Fictief wachtwoord")
    person.save()
    password, browser = person.password.lower(), world.Browser(person)
    person.tokens.create(name="Fictief", digest="0")
    person.unsent_forms.create(path="/", fields=person.email, had_files=False)
    case.project.region.standard_advice.create(source_type="rail", scores={}, name=person.name)
    for state in ("waiting", "declined", "accepted"):
        RegionalMeasure.objects.create(region_id=world.REGION, proposer=person, state=state)
    assert Letter.objects.filter(to=person.email) and "Leaver (leaver@example.org)" in administrator.text(HISTORY)
    lines, halfway = case.project.history.count(), world.Browser().session
    halfway["pending"] = {"email": "Leaver@example.org"}
    halfway.save()

    assert "What is kept" in administrator.text(page(person))
    assert world.REGION in administrator.refusal(page(person)) and rights_of(person, case.project).edit
    administrator.save(page(person), **{world.REGION: users.reader.pk})

    assert tables_with("leaver@") == tables_with(password) == set()
    assert tables_with("leaver") == {"accounts_user", "regions_regionchange"}
    assert {f.model for f in data.relations() if f.model.objects.filter(**{f.name: person})} <= set(data.STAYING)
    assert [row.get_decoded()["_auth_user_id"] for row in Session.objects.all()] == [str(users.administrator.pk)]
    assert browser.get("/").status_code == 302 and User.objects.get(pk=person.pk).last_login is None
    assert list(RegionalMeasure.objects.values_list("state", "proposer")) == [("accepted", None)]
    assert rights_of(users.reader, case.project).edit and [row.is_signed for row in sign_offs(case.project)] == [True]
    assert case.project.history.count() == lines + 1 and case.project.history.last().author == "Leaver"
    history = administrator.text(HISTORY)
    assert "Account erased: Leaver Administrator" in history and "Member added: Leaver Administrator" in history
    assert "Leaver" not in administrator.text(ACCOUNTS) and administrator.get(page(person)).status_code == 404


def test_a_signature_stays_whole(case, users, administrator):
    world.signed(case)
    administrator.save(page(users.fire))
    (sign_off,) = sign_offs(case.project)
    assert sign_off.is_signed and sign_off.signature.signer == "Fire (fire@example.org)"
    assert tables_with("fire@") == {"advice_signature"}
    assert not tables_with(hashlib.sha256(b"fire@example.org").hexdigest())
    dossiers.delete_project(users.planner, case.project)
    assert "Advice signed: Fabriek Fire," in administrator.text(HISTORY)


def test_an_editor_who_comes_back_cannot_sign_the_project_or_its_copy(case, users):
    world.scored(case)
    digests, person = [hashlib.sha256(b"planner@example.org").hexdigest()], users.planner
    copy = world.scored(world.with_curves(type(users)(**vars(users) | {"planner": users.outsider}))).project
    for _again in range(2):
        actions.erase_as_operator(person)
        assert editors.digests_of(case.project) == digests
        editors.record(copy, digests, users.outsider)
        person = added(users, "planner", is_fire_service=True)
        assert person.pk != users.planner.pk and person.is_new
        for project in (case.project, copy):
            assert rights_of(person, project).see and not rights_of(person, project).advise
            assert rights_of(users.fire, project).advise
        assert not Scope(person).visible().filter(Scope(person).advisable())


def test_an_administrator_erases_only_those_whom_they_alone_manage(users, administrator):
    elsewhere = Region.objects.get(pk=world.OTHER_REGION)
    former, moved, shared, first = (
        added(users, name, is_planner=True) for name in ("former", "moved", "shared", "top")
    )
    for person in (moved, shared):
        members.add_member(users.other_region, elsewhere, person.email, "", is_planner=True)
    members.remove_member(users.administrator, former.memberships.get())
    members.remove_member(users.other_region, moved.memberships.get(region=elsewhere))
    User.objects.filter(pk=first.pk).update(is_superuser=True)
    Invitation.objects.create(region=elsewhere, user=users.reader)

    listing = administrator.get(ACCOUNTS).content.decode()
    for person in (moved, shared, first, users.reader, users.administrator, users.other_region):
        assert page(person) not in listing and administrator.post(page(person)).status_code == 404
        with pytest.raises(PermissionDenied):
            actions.erase_as_administrator(users.administrator, person, {})
    assert page(former) in listing and "elsewhere@" not in listing
    administrator.save(page(former))
    world.Browser(User.objects.get(pk=first.pk)).save(page(shared))
    assert tables_with("former@") == tables_with("shared@") == set()
    assert elsewhere.history.first().title == "Account erased: Shared"


def test_the_command_tells_asks_and_leaves_no_project_unnoticed(case, users, administrator, command):
    for typed in ("", "no\n"):
        status, said = command("Planner@example.org", typed)
        assert status == 1 and "What is kept" in said and "Nothing was erased" in said
        assert "nobody else can edit 1 of" in said and rights_of(users.planner, case.project).edit
    assert command("planner@example.org", "yes\n")[0] == command("fire@example.org", yes=True)[0] == 0
    assert tables_with("planner@") == tables_with("fire@") == set()
    assert "1 project has no planner who can edit it." in administrator.text(MEMBERS)
    history = administrator.text(HISTORY)
    assert "Account erased: Planner The server's operator" in history and "without a planner 1" in history
    assert command("planner@example.org") == (
        1,
        "grisk erase-account: There is no account for 'planner@example.org'.\n",
    )
    with pytest.raises(Refused):
        actions.erase_as_operator(users.planner)


def test_the_last_administrators_stay(users, command):
    for name in ("one", "two"):
        User.objects.create_superuser(f"{name}@example.org", name)
    assert command("one@example.org", yes=True)[0] == 0
    assert "only first administrator" in command("two@example.org", yes=True)[1]
    assert "only administrator of" in command("administrator@example.org", yes=True)[1]
    assert User.objects.get(is_superuser=True).name == "two" and users.administrator.has_access


def test_older_history_reads_the_same_and_loses_the_address(users):
    subjects = ["Fire (fire@example.org)", "Fictief (Breda)"]
    triggers.lift("default", plan=[True])
    for subject in subjects:
        words = log_words("Old", subject)
        RegionChange.objects.create(region_id=world.REGION, user=users.administrator, of_settings=False, words=words)
    loader = MigrationLoader(None)
    (migration,) = (each for (_app, name), each in loader.disk_migrations.items() if "addresses_out_of" in name)
    migration.operations[0].code(loader.project_state().apps, None)
    assert [line.title for line in RegionChange.objects.order_by("pk")] == [f"Old: {each}" for each in subjects]
    assert tables_with("fire@") == {"accounts_user"}
