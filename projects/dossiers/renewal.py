"""A change in a region's values only marks its projects. Each is renewed when it is used, or else by a job."""

import logging
import threading
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import InterfaceError, OperationalError, transaction
from django.db.models import F
from django.utils import translation
from django.utils.module_loading import import_string
from django.utils.translation import gettext as _

from projects.accounts.models import User
from projects.dossiers.models import Project, Renewal
from projects.regions.models import Region

logger = logging.getLogger(__name__)

newly_marked = threading.Event()


class NotRenewed(PermissionDenied):
    """Nobody may use a project whose figures belong to the region's earlier values."""


def after_change(project: Project, user: User) -> None:
    """The steps belong to the apps above this one, so they are found by name."""
    import_string("projects.after_change.run")(project, user)


def mark_projects(region: Region, user: User, **kwargs: Any) -> None:
    """Persons, computed curves and scores can all rest on the region's values.

    Whoever holds a project's lock sees either the old values, or the new ones with the mark. An archived project
    catches up when it is restored.
    """
    projects = Project.objects.select_for_update(no_key=True).filter(region_code=region.code).order_by("pk")
    cause = {"user_id": user.pk, "language": translation.get_language()}
    marks = [Renewal(project_id=pk, **cause) for pk, archived in projects.values_list("pk", "archived") if not archived]
    Renewal.objects.filter(project__region_code=region.code).delete()
    Renewal.objects.bulk_create(marks)
    transaction.on_commit(newly_marked.set)


def renew_if_marked(project_id: int) -> None:
    """The caller holds the project's lock. The history names the administrator, whoever sets this off."""
    if not (marks := list(Renewal.objects.filter(pk=project_id))):
        return
    [mark] = marks
    try:
        with transaction.atomic(), translation.override(mark.language):
            Renewal.objects.filter(pk=project_id).delete()  # This comes first, since the steps take the lock again.
            Project.objects.filter(pk=project_id).update(revision=F("revision") + 1)
            after_change(Project.objects.select_related("municipality__region").get(pk=project_id), mark.user)
    except (OperationalError, InterfaceError):
        raise  # An outage has a page of its own.
    except Exception as error:
        logger.exception("Project %s could not be renewed", project_id)
        reason = _(
            "This project could not be counted again with the region's new values, so it cannot be opened now. Tell "
            "the administrator of your safety region."
        )
        raise NotRenewed(reason) from error
