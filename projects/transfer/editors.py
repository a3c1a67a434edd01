"""Whoever worked on a project as a planner cannot sign a copy or an import of it either."""

from collections.abc import Collection

from django.utils.translation import gettext_lazy as _

from projects.accounts.models import User
from projects.common.models import log_words
from projects.dossiers.models import Event, Project


def digests_of(project: Project) -> list[str]:
    """A project file travels, so it holds no addresses."""
    editors = User.objects.filter(pk__in=project.history.filter(as_planner=True).values("user"))
    return sorted({editor.address_digest for editor in editors})


def record(project: Project, digests: Collection[str], importer: User) -> None:
    """A line in the history is what takes away the right to sign."""
    words, wanted = log_words(_("Worked on the project that this one is a copy of")), set(digests)
    for user in User.objects.exclude(pk=importer.pk).only("email") if wanted else ():
        if user.address_digest in wanted:
            Event.objects.create(project=project, user=user, as_planner=True, words=words)
