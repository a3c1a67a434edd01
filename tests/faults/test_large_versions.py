"""A large version is made in a process of its own, and stored in pieces before it is finalised."""

import hashlib
import os
import sys
from datetime import timedelta

import pytest
from django.db import connection
from django.utils import timezone, translation

from projects.common import apart
from projects.common.errors import Refused
from projects.dossiers import actions as dossiers
from projects.reports import bundles, files, finalising
from projects.reports.models import Bundle, Piece
from tests import servers, world
from tests.grisk.api.caller import Caller
from tests.papers import pages_of
from tests.projects.transfer.support import exported, imported

FILE = b"%PDF-" + bytes(range(256)) * 200


@pytest.fixture
def ready(committed, monkeypatch):
    monkeypatch.setattr(bundles, "MOST_BYTES_AT_ONCE", 1000)
    monkeypatch.setattr(bundles, "PIECE_BYTES", 20_000)
    monkeypatch.setattr(bundles, "PAUSE_SECONDS", 0)
    monkeypatch.setattr(files, "render", lambda tree, kind: FILE if kind == "pdf" else b"PK" + FILE)
    case = world.signed(world.with_curves(committed))
    case.decide("leave", "Fictieve reden.")
    case.conclude(case.plan, "Afweging.", "Verantwoord.")
    return case


@pytest.fixture
def same_database(transactional_db, monkeypatch, tmp_path):
    own = {"DATABASE_URL": servers.url_of(connection), "DJANGO_SETTINGS_MODULE": "grisk.settings"}
    for name, value in servers.environment(tmp_path, **own).items():
        monkeypatch.setenv(name, value)


def pieces(case):
    return Piece.objects.filter(bundle__project=case.project)


def test_a_version_in_pieces_is_shown_downloaded_and_exported_whole(ready):
    report = ready.finalise()
    assert pieces(ready).filter(name="full.pdf").count() == 3
    arrived = imported(ready.planner, exported(ready.planner, ready.project))
    planner = world.Browser(ready.planner)
    for project in (ready.project, arrived):
        assert "Verantwoord." in planner.text(project.url("version", 1))
        assert planner.get(project.url("version_file", 1, "full", "pdf")).content == FILE
        path = f"projects/{project.pk}/reports/1/files/advice/docx/"
        assert Caller(ready.planner).send("GET", path).content == b"PK" + FILE
    assert report.files.get(edition="full", format="pdf").sha256 == hashlib.sha256(FILE).hexdigest()


def test_an_edit_while_the_pieces_are_stored_leaves_nothing(ready, monkeypatch):
    edits = [lambda: ready.conclude(ready.plan, "Afweging.", "Toch niet.")]
    monkeypatch.setattr(bundles.time, "sleep", lambda seconds: edits and edits.pop()())
    with pytest.raises(Refused):
        ready.finalise()
    assert not edits and not ready.project.reports.exists() and not pieces(ready).exists()


def killed(case, monkeypatch):
    with monkeypatch.context() as patch, pytest.raises(SystemExit):
        patch.setattr(bundles.time, "sleep", sys.exit)
        case.finalise()
    assert pieces(case).count() == 1 and not case.project.reports.exists()
    return pieces(case).get().bundle


def test_what_a_killed_process_left_is_removed_after_an_hour(ready, monkeypatch):
    left = killed(ready, monkeypatch)
    first = ready.finalise()
    assert left.pieces.exists()  # It may still be in use.
    Bundle.objects.update(started=timezone.now() - timedelta(minutes=61))
    ready.conclude(ready.plan, "Afweging.", "Nog eens.")
    ready.finalise()
    assert not left.pieces.exists() and first.pdf == FILE


def test_what_a_killed_process_left_goes_with_its_project(ready, monkeypatch):
    left = killed(ready, monkeypatch)
    dossiers.delete_project(ready.planner, ready.project)
    assert not left.pieces.exists()


def test_another_process_makes_the_files_and_refuses_in_the_planners_language(ready, monkeypatch, same_database):
    monkeypatch.setattr(finalising, "MANY_SOURCES", 1)
    with translation.override("en"):
        assert "Final, version 1" in pages_of(ready.finalise().pdf)[0]
        with pytest.raises(Refused, match="Nothing has changed since version 1"):
            ready.finalise()


def test_a_process_that_dies_is_an_error(same_database):
    with pytest.raises(RuntimeError, match="ended with status 9"):
        apart.run(os._exit, 9)
