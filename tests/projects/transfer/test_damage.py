import io
import json
import math
import zipfile

import pytest
from django.db import transaction
from django.utils import translation
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from projects.common.errors import Refused
from projects.common.files.results import File
from projects.dossiers.models import Project
from projects.mkba.models import Analysis
from projects.transfer import actions, archive, upgrades, validation
from projects.transfer.parts import PARTS, PROJECT
from tests import world
from tests.projects.transfer import support
from tests.projects.transfer.support import changed

MAIN, PEOPLE, REPORT, HISTORY = "project.json", "population/1.json", "reports/1.json", "history/1.json"


@pytest.fixture(scope="module")
def files(django_db_setup, django_db_blocker):
    """The export of a project with every part."""
    with django_db_blocker.unblock(), translation.override("nl"), support.small_report_files(), transaction.atomic():
        users = world.people()
        made = support.exported(users.planner, support.rich(users).project)
        transaction.set_rollback(True)
    return made


def zipped(files):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as made:
        for name, content in files.items():
            made.writestr(name, content)
    return packed.getvalue()


def refusal(user, content):
    with translation.override("en"):
        with pytest.raises(Refused) as refused:
            actions.import_project(user, File("", content))
        assert not Project.objects.exists()
        return str(refused.value)


LPG = ("studies", 0, "data")
FAULTS = [
    (archive.MANIFEST, ("version",), 99, "newer grisk: its format has version 99"),
    (MAIN, ("project", "name"), "a\0b", "project › name. This text has a character"),
    (MAIN, ("project", "municipality"), "GM9999", "project › municipality"),
    (MAIN, ("situations", 1, "kind"), "baseline", "situations › 2 › kind"),
    (MAIN, ("situations",), [{}] * 13, "situations. There can be at most 12"),
    (MAIN, ("sources", 1, "name"), "FABRIEK", "sources › 2 › name. This occurs more than once"),
    (MAIN, ("sources", 0, "pr_6"), math.nan, "sources › 1 › pr_6. This must lie between 0 m and 100,000 m"),
    (MAIN, ("sources", 0, "pr_7"), 1, "sources › 1 › pr_7. A lower risk lies further out"),
    (MAIN, ("sources", 0, "type"), "other", "sources › 1 › orientation"),
    (MAIN, ("curves", 0, "points", 2, 1), 0.5, "curves › 1 › points.2. F rises"),
    (MAIN, ("curves", 0, "source"), "source-9", "curves › 1 › source"),
    (MAIN, ("curves", 1, "situation"), "baseline", "curves › 2. This occurs more than once"),
    (MAIN, ("areas", 0, "shape"), "POLYGON ((0 4e5, 9 400009, 9 4e5, 0 400009, 0 4e5))", "areas › 1 › shape"),
    (MAIN, ("areas", 0, "shape"), "MULTIPOLYGON " + "(" * 100_000, "areas › 1 › shape"),
    (MAIN, ("studies", 0, "data", "periods", 0, "percent"), 10, "studies › 1 › data › periods"),
    (MAIN, ("studies", 0, "data", "changes", "7"), {}, "changes › 7. grisk does not know this field"),
    (MAIN, (*LPG, "changes", "baseline"), {}, "changes › baseline. grisk does not know this field"),
    (MAIN, (*LPG, "station", "building_m"), -1, "station › building_m. This must lie between 0 and 100,000"),
    (MAIN, (*LPG, "station", "parking"), "C", 'station › parking. "C" is not allowed'),
    (MAIN, (*LPG, "station", "coating"), 1, "station › coating. 1 is not allowed"),
    (MAIN, (*LPG, "station", "throughput_m3"), ..., "station › throughput_m3. This is missing"),
    (MAIN, (*LPG, "objects", 1, "presence"), ["plan", "7"], 'objects › 2 › presence › 2. "7" is not allowed'),
    (MAIN, (*LPG, "objects", 1, "persons"), [1], "objects › 2 › persons. Give one number for each period"),
    (MAIN, (*LPG, "objects", 1, "zones"), [90, 90, 0], "objects › 2 › zones. The shares in the three zones"),
    (MAIN, (*LPG, "objects", 1, "name"), "x" * 61, "objects › 2 › name. This text is longer than 60"),
    (MAIN, (*LPG, "periods"), [{}] * 25, "periods. There can be at most 24"),
    (MAIN, (*LPG, "map"), None, "data › map. grisk does not know this field"),
    (MAIN, ("studies", 1, "data", "r8"), 500, "studies › 2 › data › r8. grisk does not know this field"),
    (MAIN, ("studies", 3, "data", "events", 0, "x"), 155_000, "events › 1 › y. Give both coordinates"),
    (MAIN, ("sources", 0, "\ud800"), 1, "sources › 1"),
    (MAIN, ("reviews", 0, "state"), "signed", "reviews › 1 › state. grisk does not know this field"),
    (MAIN, ("scores", 0, "z"), 4, "scores › 1 › z. 4 is not allowed"),
    (MAIN, ("scores", 0, "one_route"), True, "scores › 1 › b"),
    (MAIN, ("mkba", 0, "horizon_years"), ..., "mkba › 1 › horizon_years. This is missing"),
    (MAIN, ("population",), [PEOPLE, PEOPLE], "population/1.json. This is missing"),
    (PEOPLE, (1, "shape"), "POINT (5 52)", "population/1.json › 2 › shape"),
    (PEOPLE, (1, "night"), None, "population/1.json › 2 › day"),
    (MAIN, ("editors", 0), "x", "editors › 1"),
    (PEOPLE, (0, "presence"), ["3"], "1 › presence › 1"),
    (REPORT, (0, "time"), "2999-01-01T00:00:00Z", "time. This moment lies in the future"),
    (REPORT, (0, "document", "blocks"), [math.inf], "document › blocks › 1. Infinity is not allowed"),
    (HISTORY, (0, "words", "nl"), ..., "history/1.json › 1 › words › nl"),
]


def test_a_fault_is_named_with_its_place_and_nothing_is_stored(files, users):
    for name, path, value, message in FAULTS:
        assert message in refusal(users.planner, zipped(changed(files, name, path, value)))


def test_a_damaged_or_foreign_file_is_refused(files, users, monkeypatch):
    pdf = next(name for name in files if name.endswith(".pdf"))
    twice = {f"{folder}/{name}": content for folder in "ab" for name, content in files.items()}
    for content, message in (
        (b"naam;x;y", "not a project file"),
        (zipped({"data.csv": b""}), "not a project file"),
        (zipped(files)[:5000], "damaged"),
        (zipped(twice), "more than one project"),
        (zipped(files | {pdf: files[pdf] + b" "}), "has changed since it was exported"),
        (zipped(files | {MAIN: files[MAIN][:-9]}), "project.json. This is not valid JSON"),
        (zipped(files | {MAIN: b"[" * 100_000}), "project.json. This is not valid JSON"),
        (zipped(files | {MAIN: b"[" + b"0," * archive.MAX_VALUES}), "at most 20,000,000"),
    ):
        assert message in refusal(users.planner, content)
    monkeypatch.setattr("projects.common.files.limits.MAX_UNPACKED_BYTES", 1000)
    assert "Unpacked, the file is larger" in refusal(users.planner, zipped(files))


@pytest.mark.parametrize("folder", ["", "Plan één/", "Downloads\\plan\\"])
def test_a_zip_that_was_packed_again_reads_the_same(files, db, folder):
    mark = folder[-1:] or "/"
    again = {folder + name.replace("/", mark): content for name, content in reversed(files.items())}
    again[folder + MAIN] = b"\xef\xbb\xbf" + files[MAIN].replace(b"\n", b"\r\n")
    again |= {f"{folder}files{mark}": b"", f"{folder}.DS_Store": b"\0", f"__MACOSX/{folder}._{archive.MANIFEST}": b"\0"}
    assert validation.read(archive.unpack(zipped(again))) == validation.read(files)


def test_an_older_file_gets_the_defaults_of_what_it_lacks_and_takes_the_steps(files, users, monkeypatch):
    older = changed(files, archive.MANIFEST, ("version",), 1)
    for name, path in ((MAIN, ("coverage",)), (MAIN, ("mkba", 0, "horizon_years")), (PEOPLE, (0, "register_id"))):
        older = changed(older, name, path, ...)
    monkeypatch.setitem(upgrades.STEPS, (1, "population"), lambda row: row | {"name": "Bijgewerkt"})
    project = support.imported(users.planner, older)
    assert not project.coverage.exists() and Analysis.objects.get().horizon_years == Analysis().horizon_years
    assert set(project.population.values_list("name", "register_id")) == {("Bijgewerkt", "")}
    assert all(part.defaults().keys() <= part.columns.keys() for part in (PROJECT, *PARTS))


def places(data, path=()):
    """Of a long list only the start, or the report's text would get nearly all of the damage."""
    steps = list(data) if isinstance(data, dict) else range(min(len(data), 4)) if isinstance(data, list) else []
    for step in steps:
        yield (*path, step)
        yield from places(data[step], (*path, step))


VALUES = [
    *(..., None, True, False, 0, 1, 3, -1, 0.5, 100, 1e-300, 1e5, 1e308, 10**400, math.inf, math.nan),
    *("", " ", "\0", "\ud800", "x" * 200, support.AWKWARD, "plan", "baseline", "alternative-2", "source-1", "rail"),
    *([], [[]], [1], ["plan"], {}, {"plan": {}}),
]


def test_a_damaged_export_is_refused_or_gives_a_project_whose_pages_open(files, users, planner):
    spots = [(name, path) for name in files if name.endswith(".json") for path in places(json.loads(files[name]))]

    @settings(max_examples=30, phases=[Phase.generate])
    @given(st.sampled_from(spots), st.sampled_from(VALUES))
    def damage(place, value):
        with transaction.atomic():
            try:
                project = actions.import_project(users.planner, File("", zipped(changed(files, *place, value)))).project
            except Refused as refused:
                assert str(refused).encode() and not Project.objects.exists()
            else:
                support.assert_pages_open(project, planner)
            transaction.set_rollback(True)

    damage()
