"""Who may see a project, and who may do what in it."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from functools import wraps
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Case, Q, QuerySet, When
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from projects.accounts.models import Request, User
from projects.dossiers.models import Event, Participant, Project
from projects.regions.actions import regions_in_role
from projects.regions.models import Member

View = Callable[..., HttpResponse]


class Role(Enum):
    READER = auto()  # anyone who sees the project
    PLANNER = auto()
    FIRE_SERVICE = auto()
    KEEPER = auto()  # a planner who may edit the project, or could if it were not archived


@dataclass(frozen=True)
class Rights:
    edit: bool
    advise: bool
    keep: bool
    archived: bool

    def require(self, role: Role) -> None:
        if self.archived and role in (Role.PLANNER, Role.FIRE_SERVICE):
            raise PermissionDenied(_("This project is archived. Nobody can change it until a planner restores it."))
        if (role is Role.PLANNER and not self.edit) or (role is Role.KEEPER and not self.keep):
            raise PermissionDenied(_("Only the project's planners can change this."))
        if role is Role.FIRE_SERVICE and not self.advise:
            raise PermissionDenied(
                _("Only the fire service can do this, and nobody for a project they plan themselves.")
            )


class ProjectRequest(Request):
    project: Project
    rights: Rights


def taking_part(user: User, **conditions: Any) -> Q:
    """Taking part counts only while the user is a planner of the region."""
    own = Participant.objects.filter(user=user, **conditions).values("project")
    return Q(pk__in=own, municipality__region__in=regions_in_role(user, "is_planner"))


def _asked_of(user: User) -> Q:
    return Q(advice_asked=True, municipality__region__in=regions_in_role(user, "is_fire_service"))


def visible_projects(user: User) -> QuerySet[Project]:
    return Project.objects.filter(taking_part(user) | _asked_of(user)).select_related("municipality__region")


def _kept_by(user: User) -> Q:
    return taking_part(user, right=Participant.Right.EDIT)


def editable(user: User) -> Q:
    return _kept_by(user) & Q(archived=False)


def advisable(user: User) -> Q:
    edits = Participant.objects.filter(user=user, right=Participant.Right.EDIT).values("project")
    has_edited = Event.objects.filter(user=user, as_planner=True).values("project")
    return _asked_of(user) & ~Q(pk__in=edits) & ~Q(pk__in=has_edited) & Q(archived=False)


def rights_of(user: User, project: Project) -> Rights:
    """Read afresh, so that they hold under a lock."""
    conditions = (editable(user), advisable(user), _kept_by(user), Q(archived=True))
    answers = (Case(When(condition, then=True), default=False) for condition in conditions)
    found = Project.objects.filter(pk=project.pk).values_list(*answers).first()
    return Rights(*found) if found else Rights(edit=False, advise=False, keep=False, archived=False)


def colleagues(project: Project) -> QuerySet[User]:
    """Those who can take part in the project."""
    planners = Member.objects.filter(region=project.region, is_planner=True).values("user")
    return User.objects.filter(pk__in=planners, is_active=True).order_by("name")


def lock(project_id: int) -> None:
    """Until the transaction ends, others who change this project wait. On SQLite the transaction itself does that."""
    list(Project.objects.select_for_update(no_key=True).filter(pk=project_id).values("pk"))


def project_view(role: Role = Role.READER, writes: bool = True) -> Callable[[View], View]:
    """Put the project on the request; someone else's is a 404.

    A POST runs with the project locked, so what the view reads and checks still holds when it writes. A preview
    writes nothing, and must not make others wait.
    """

    def decorate(view: View) -> View:
        def open_project(request: ProjectRequest, project_id: int, **kwargs: Any) -> HttpResponse:
            request.project = get_object_or_404(visible_projects(request.user), pk=project_id)
            request.rights = rights_of(request.user, request.project)
            request.rights.require(role)
            return view(request, **kwargs)

        @wraps(view)
        def wrapped(request: ProjectRequest, project_id: int, **kwargs: Any) -> HttpResponse:
            if request.method != "POST" or not writes:
                return open_project(request, project_id, **kwargs)
            with transaction.atomic():
                lock(get_object_or_404(visible_projects(request.user), pk=project_id).pk)
                return open_project(request, project_id, **kwargs)

        return wrapped

    return decorate


def template_context(request: HttpRequest) -> dict[str, Any]:
    project: Project | None = getattr(request, "project", None)
    if project is None:
        return {}
    unseen = project.region.history.filter(of_settings=True, time__gt=project.settings_seen)
    return {"project": project, "rights": getattr(request, "rights", None), "settings_changed": unseen.exists}
