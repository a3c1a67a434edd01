"""Nobody can edit history, a signature or a finalised report."""

import pytest
from django.apps import apps
from django.core.management.sql import emit_post_migrate_signal, emit_pre_migrate_signal
from django.db import IntegrityError, connection, transaction
from django.db.migrations import Migration

from projects.advice import actions as advice
from projects.common.models import Frozen
from projects.dossiers.models import Event
from projects.regions import actions as regions
from projects.regions.models import PublicMapsChoice
from projects.reports.models import Bundle, Report
from tests import world

FROZEN = [model for model in apps.get_models() if issubclass(model, Frozen)]


@pytest.fixture
def users(db):
    return world.people()


def rewrite(model):
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute(f"UPDATE {model._meta.db_table} SET id = id")
        return cursor.rowcount


def test_the_database_refuses_to_change_a_frozen_row(users):
    project = world.signed(world.with_curves(users)).project
    regions.add_member(users.administrator, project.region, "new@example.org", "New", is_planner=True)
    report = Report.objects.create(project=project, number=1, time=project.changed, document={}, data={})
    report.files.create(edition="full", format="pdf", content=b"%PDF")
    Bundle.objects.create(project=project).pieces.create(name="full.pdf", content=b"%PDF")
    project.deleted_sources.create(name="Weg", words={})
    PublicMapsChoice.objects.create(user=users.administrator, words={}, is_on=False)
    assert {"Event", "RegionChange", "Signature", "Report", "ReportFile"} <= {model.__name__ for model in FROZEN}
    for model in FROZEN:
        with pytest.raises(IntegrityError, match="cannot be changed"):
            rewrite(model)


def test_only_a_migration_can_rewrite_history(users):
    world.bare(users)
    connection.check_constraints()  # PostgreSQL alters no table with checks pending
    emit_pre_migrate_signal(0, False, "default", plan=[])
    with pytest.raises(IntegrityError):
        rewrite(Event)
    emit_pre_migrate_signal(0, False, "default", plan=[(Migration("0002_reword", "dossiers"), False)])
    assert rewrite(Event) == 1
    emit_post_migrate_signal(0, False, "default")
    with pytest.raises(IntegrityError):
        rewrite(Event)


def test_a_signature_stays_in_the_history_when_its_source_is_deleted(users):
    case = world.signed(world.with_curves(users))
    advice.delete_source(users.planner, case.plant)
    history = world.Browser(users.planner).text(case.project.url("project_history"))
    assert all(text in history for text in ("Advice signed: Fabriek", "Fictief advies.", "Reden IC"))
    assert case.project.history.get(words__en__title="Advice signed: Fabriek").author == "Fire"


def test_there_is_no_admin(users):
    users.administrator.is_superuser = True
    users.administrator.save()
    assert not apps.is_installed("django.contrib.admin")
    assert world.Browser(users.administrator).get("/admin/").status_code == 404
