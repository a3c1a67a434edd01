"""The projects that are left with nobody to edit them when a planner leaves the region."""

from typing import Any

from django.db.models import F, QuerySet
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from projects.accounts.models import User
from projects.common.descriptions import in_each_language
from projects.common.errors import Refused
from projects.common.models import log_words
from projects.dossiers.access import Role
from projects.dossiers.history import record
from projects.dossiers.models import Participant, Project
from projects.regions.models import Region


def _editors(region: Region) -> QuerySet[Participant]:
    planners = region.members.filter(is_planner=True, user__is_active=True).values("user")
    return Participant.objects.filter(right=Participant.Right.EDIT, user__in=planners)


def _affected_projects(region: Region, leaving: User | None) -> QuerySet[Project]:
    """Archived projects count too, since only an editor can restore them."""
    projects, editors = Project.objects.filter(region_code=region.code).order_by("pk"), _editors(region)
    if leaving:
        return projects.filter(pk__in=editors.filter(user=leaving).values("project"))
    return projects.exclude(pk__in=editors.values("project"))


def _without_editor(region: Region, leaving: User | None) -> QuerySet[Project]:
    staying = _editors(region).exclude(user=leaving) if leaving else _editors(region)
    return _affected_projects(region, leaving).exclude(pk__in=staying.values("project"))


def count(region: Region, leaving: User | None) -> int:
    return _without_editor(region, leaving).count()


def hand_over(region: Region, user: User, successor: User | None, leaving: User | None, **kwargs: Any) -> None:
    # The lock comes first, or a project's other editor could step down at the same moment.
    list(_affected_projects(region, leaving).select_for_update(no_key=True).values("pk"))
    projects = list(_without_editor(region, leaving))
    if not projects:
        return
    if successor is None:
        raise Refused(gettext("A project would have nobody who can edit it. Choose a successor."))
    for project in projects:
        editor = project.participants.update_or_create(user=successor, defaults={"right": Participant.Right.EDIT})[0]
        words = log_words(_("Successor appointed"), editor, after=in_each_language(editor.describe))
        record(user, project, words, Role.READER, of_content=False)  # This does not make the administrator a planner.
        Project.objects.filter(pk=project.pk).update(revision=F("revision") + 1)
    details = in_each_language(lambda: [(gettext("Number of projects"), str(len(projects)))])
    region.record(user, _("Successor appointed"), successor, after=details)
