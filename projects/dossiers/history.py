"""Every change to a project goes through here: it is checked, locked and recorded in one transaction."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from django.db import transaction
from django.db.models import F
from django.dispatch import Signal
from django.utils import timezone

from projects.accounts.models import User
from projects.common.facts import FactList, in_each_language
from projects.common.models import log_words
from projects.dossiers.access import Role, lock, rights_of
from projects.dossiers.models import Event, Project
from projects.regions.models import Region

# Sent with `project` and `user` after a change of content, inside its transaction. Receivers run in the order of the
# apps, so computed curves are up to date before the signatures are checked.
project_changed = Signal()


@contextmanager
def acting(user: User, project: Project, role: Role = Role.PLANNER) -> Iterator[None]:
    with transaction.atomic():
        lock(project.pk)
        rights_of(user, project).require(role)
        yield
        Project.objects.filter(pk=project.pk).update(revision=F("revision") + 1)


def record(
    user: User, project: Project, words: dict[str, Any], role: Role = Role.PLANNER, of_content: bool = True
) -> None:
    Event.objects.create(project=project, user=user, as_planner=role is Role.PLANNER, words=words)
    if of_content:
        project.changed = timezone.now()
        Project.objects.filter(pk=project.pk).update(changed=project.changed)
        project_changed.send(Project, project=project, user=user)


def tell_projects(region: Region, user: User, **kwargs: Any) -> None:
    """Persons, computed curves and scores can all rest on the region's values.

    An archived project catches up when it is restored.
    """
    for project in Project.objects.filter(municipality__region=region, archived=False).order_by("pk"):
        lock(project.pk)
        project_changed.send(Project, project=project, user=user)


def stored_facts(instance: Any) -> Callable[[], FactList]:
    """Reads the row afresh each time, since the instance may already hold new values."""

    def read() -> FactList:
        stored = type(instance).objects.filter(pk=instance.pk).first()
        return stored.facts() if stored else []

    return read


@contextmanager
def changing(
    user: User,
    project: Project,
    action: object,
    subject: object,
    facts: Callable[[], FactList],
    role: Role = Role.PLANNER,
    of_content: bool = True,
) -> Iterator[None]:
    """Record the difference in `facts` that the block makes, if any."""
    with acting(user, project, role):
        before = in_each_language(facts)
        yield
        after = in_each_language(facts)
        if before != after:
            record(user, project, log_words(action, subject, before, after), role, of_content)
