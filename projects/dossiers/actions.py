"""What a planner can do to a project, its participants and its situations."""

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import ProtectedError
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from projects.accounts.models import User
from projects.common.descriptions import in_each_language
from projects.common.errors import Refused
from projects.common.models import log_words
from projects.dossiers import deleting
from projects.dossiers.access import Role, colleagues
from projects.dossiers.history import acting, changing, describe_stored, record
from projects.dossiers.models import Participant, Project, Situation
from projects.dossiers.renewal import after_change
from projects.regions.actions import regions_in_role

MAX_ALTERNATIVES = 10


@transaction.atomic
def create_project(user: User, project: Project) -> Project:
    if not regions_in_role(user, "is_planner").contains(project.region):
        raise PermissionDenied
    project.save()
    project.participants.create(user=user)
    for kind in (Situation.Kind.BASELINE, Situation.Kind.PLAN):
        project.situations.create(kind=kind)
    record(user, project, log_words(_("Project made"), after=in_each_language(project.describe)))
    return project


def save_project(user: User, project: Project) -> None:
    with changing(user, project, _("Project details changed"), "", describe_stored(project)):
        if Project.objects.get(pk=project.pk).region != project.region:
            raise Refused(gettext("A project cannot move to another safety region."))
        project.save(update_fields=["name", "case_number", "decision", "regime", "municipality", "description"])


def delete_project(user: User, project: Project) -> None:
    with acting(user, project):
        if any((signed := in_each_language(lambda: deleting.signed_advice(project))).values()):
            subject = f"{project} ({project.municipality})"
            project.region.record(user, _("Project with signed advice deleted"), subject, after=signed)
        try:
            project.delete()
        except ProtectedError:
            raise Refused(gettext("A project with a finalised report cannot be deleted.")) from None


def archive_project(user: User, project: Project) -> None:
    with acting(user, project, Role.KEEPER):
        if not Project.objects.filter(pk=project.pk, archived=False).update(archived=True):
            raise Refused(gettext("This project is already archived."))
        project.archived = True
        record(user, project, log_words(_("Project archived")), of_content=False)


def restore_project(user: User, project: Project) -> None:
    with acting(user, project, Role.KEEPER):
        if not Project.objects.filter(pk=project.pk, archived=True).update(archived=False):
            raise Refused(gettext("This project is not archived."))
        project.archived = False
        record(user, project, log_words(_("Project restored from the archive")), of_content=False)
        after_change(project, user)  # The region's values may have changed meanwhile.


def mark_settings_seen(user: User, project: Project) -> None:
    with acting(user, project):
        project.settings_seen = timezone.now()
        project.save(update_fields=["settings_seen"])


def save_participant(user: User, participant: Participant) -> None:
    project = participant.project
    action = _("Rights changed") if participant.pk else _("Participant added")
    with changing(user, project, action, participant, describe_stored(participant), of_content=False):
        if not colleagues(project).contains(participant.user):
            raise Refused(gettext("Only the region's planners can take part in a project."))
        participant.save()
        _require_an_editor(project)


def remove_participant(user: User, participant: Participant) -> None:
    project = participant.project
    with changing(user, project, _("Participant removed"), participant, describe_stored(participant), of_content=False):
        participant.delete()
        _require_an_editor(project)


def _require_an_editor(project: Project) -> None:
    if not project.participants.filter(right=Participant.Right.EDIT, user__in=colleagues(project)).exists():
        raise Refused(gettext("At least one participant must be able to edit the project."))


def save_situation(user: User, situation: Situation) -> Situation:
    project = situation.project
    action = _("Situation changed") if situation.pk else _("Alternative added")
    with changing(user, project, action, situation, describe_stored(situation)):
        others = list(project.situations.exclude(pk=situation.pk))
        taken = {name.casefold() for other in others for name in in_each_language(other.__str__).values()}
        if situation.name.casefold() in taken:
            raise Refused(gettext("There already is a situation named “%(name)s”.") % {"name": situation.name})
        if len(others) >= MAX_ALTERNATIVES + 2:
            raise Refused(gettext("A project can have at most %(limit)s alternatives.") % {"limit": MAX_ALTERNATIVES})
        situation.save()
    return situation


def delete_situation(user: User, situation: Situation) -> None:
    with changing(user, situation.project, _("Alternative deleted"), situation, describe_stored(situation)):
        if not situation.is_alternative:
            raise Refused(gettext("The baseline and the project situation cannot be deleted."))
        if hasattr(situation, "holds_measures"):
            raise Refused(gettext("This alternative follows from the measures. Untick those to remove it."))
        situation.delete()
