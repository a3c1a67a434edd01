"""Who may see a project, and who may do what in it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import Enum, auto
from functools import wraps
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Q, QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from projects.accounts.models import Request, User
from projects.dossiers.models import Event, Participant, Project, Renewal
from projects.dossiers.renewal import renew_if_marked
from projects.regions.context import memberships_of
from projects.regions.models import Member

View = Callable[..., HttpResponse]


class Role(Enum):
    READER = auto()  # A reader is anyone who sees the project.
    PLANNER = auto()
    FIRE_SERVICE = auto()
    KEEPER = auto()  # A keeper is a planner who may edit the project, or could if it were not archived.


@dataclass(frozen=True)
class Rights:
    see: bool = False
    edit: bool = False
    advise: bool = False
    keep: bool = False
    archived: bool = False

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


def _edits_by(user: User) -> QuerySet[Event]:
    """Being erased and invited again gives nobody the right to sign their own work."""
    return Event.objects.filter(user__in=user.with_erased_accounts(), as_planner=True)


def _rights(user: User, project: Project, memberships: Iterable[Member]) -> Rights:
    member = next((member for member in memberships if member.region_id == project.region_code), Member())
    right = project.participants.filter(user=user).values_list("right", flat=True).first()
    keep = member.is_planner and right == Participant.Right.EDIT
    is_asked = member.is_fire_service and project.advice_asked
    may_advise = is_asked and right != Participant.Right.EDIT and not project.archived
    return Rights(
        see=is_asked or (member.is_planner and right is not None),
        edit=keep and not project.archived,
        advise=may_advise and not _edits_by(user).filter(project=project).exists(),
        keep=keep,
        archived=project.archived,
    )


def rights_of(user: User, project: Project) -> Rights:
    """Read the rights afresh, so that they hold under a lock."""
    stored = Project.objects.filter(pk=project.pk).first()
    return _rights(user, stored, Member.objects.filter(user=user).order_by()) if stored else Rights()


def is_archived(answer: bool) -> Q:
    return Q(archived__in=[answer])  # A plain true or false would keep SQLite from using the index.


class Scope:
    """The same rights as conditions on a list of projects. They name the user's regions, so that an index can help."""

    def __init__(self, user: User) -> None:
        self.user = user
        memberships = list(Member.objects.filter(user=user).order_by())
        self.plans_in = [member.region_id for member in memberships if member.is_planner]
        self.advises_in = [member.region_id for member in memberships if member.is_fire_service]
        self._asked = Q(region_code__in=self.advises_in, advice_asked=True)

    def _participations(self, **conditions: Any) -> Q:
        return Q(pk__in=Participant.objects.filter(user=self.user, **conditions).values("project"))

    def taking_part(self, **conditions: Any) -> Q:
        """Taking part counts only while the user is a planner of the region."""
        return Q(region_code__in=self.plans_in) & self._participations(**conditions)

    def visible(self) -> QuerySet[Project]:
        return Project.objects.filter(self.taking_part() | self._asked).select_related("municipality__region")

    def editable(self) -> Q:
        return self.taking_part(right=Participant.Right.EDIT) & is_archived(False)

    def advisable(self) -> Q:
        has_edited = Q(pk__in=_edits_by(self.user).values("project"))
        return self._asked & ~self._participations(right=Participant.Right.EDIT) & ~has_edited & is_archived(False)


def taking_part(user: User) -> Q:
    return Scope(user).taking_part()


def visible_projects(user: User) -> QuerySet[Project]:
    return Scope(user).visible()


def colleagues(project: Project) -> QuerySet[User]:
    """Return the users who can take part in the project."""
    planners = Member.objects.filter(region=project.region, is_planner=True).values("user")
    return User.objects.filter(pk__in=planners, is_active=True).order_by("name")


def lock(project_id: int) -> None:
    """Until the transaction ends, others who change this project wait. On SQLite the transaction itself does that.

    The project is then up to date with its region's values.
    """
    list(Project.objects.select_for_update(no_key=True).filter(pk=project_id).values("pk"))
    renew_if_marked(project_id)


def bring_up_to_date(project: Project) -> None:
    """Whoever reads a project without its lock calls this first."""
    if Renewal.objects.filter(pk=project.pk).exists():
        with transaction.atomic():
            lock(project.pk)
        project.refresh_from_db()


def project_view(role: Role = Role.READER, writes: bool = True) -> Callable[[View], View]:
    """Put the project on the request; someone else's is a 404.

    A POST runs with the project locked, so what the view reads and checks still holds when it writes. A preview
    writes nothing, and must not make others wait.
    """

    def decorate(view: View) -> View:
        def open_project(request: ProjectRequest, project_id: int, **kwargs: Any) -> HttpResponse:
            project = get_object_or_404(Project.objects.select_related("municipality__region"), pk=project_id)
            rights = _rights(request.user, project, memberships_of(request))
            if not rights.see:
                raise Http404
            bring_up_to_date(project)
            request.project, request.rights = project, rights
            rights.require(role)
            if request.method != "POST":
                project.start_reading()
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
