"""Whoever worked on a project as a planner cannot sign a copy or an import of it either."""

import hashlib
from collections.abc import Collection

from django.utils.translation import gettext_lazy as _

from projects.accounts.models import User
from projects.common.models import log_words
from projects.dossiers.models import Event, Project


def _digest(email: str) -> str:
    """A project file travels, so it holds no addresses."""
    return hashlib.sha256(email.casefold().encode()).hexdigest()


def digests_of(project: Project) -> list[str]:
    editors = User.objects.filter(pk__in=project.history.filter(as_planner=True).values("user"))
    return sorted(map(_digest, editors.values_list("email", flat=True)))


def record(project: Project, digests: Collection[str], importer: User) -> None:
    """A line in the history is what takes away the right to sign."""
    words, wanted = log_words(_("Worked on the project that this one is a copy of")), set(digests)
    for pk, email in User.objects.exclude(pk=importer.pk).values_list("pk", "email") if wanted else ():
        if _digest(email) in wanted:
            Event.objects.create(project=project, user_id=pk, as_planner=True, words=words)
