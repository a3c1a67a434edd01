"""Every change to a project goes through here: it is checked, locked and recorded in one transaction."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from django.db import transaction
from django.db.models import F
from django.utils import timezone

from projects.accounts.models import User
from projects.common.descriptions import LabelledPairs, in_each_language
from projects.common.models import log_words
from projects.dossiers.access import Role, lock, rights_of
from projects.dossiers.models import Event, Project
from projects.dossiers.renewal import after_change


@contextmanager
def acting(user: User, project: Project, role: Role = Role.PLANNER) -> Iterator[None]:
    with transaction.atomic():
        lock(project.pk)
        rights_of(user, project).require(role)
        yield
        Project.objects.filter(pk=project.pk).update(revision=F("revision") + 1)


def record(
    user: User,
    project: Project,
    words: dict[str, Any],
    role: Role = Role.PLANNER,
    of_content: bool = True,
    only_words: bool = False,
) -> None:
    """`only_words` marks content that no figure or signature rests on, so that nothing has to be renewed."""
    Event.objects.create(project=project, user=user, as_planner=role is Role.PLANNER, words=words)
    if of_content:
        project.changed = timezone.now()
        Project.objects.filter(pk=project.pk).update(changed=project.changed)
        if not only_words:
            after_change(project, user)


def describe_stored(instance: Any) -> Callable[[], LabelledPairs]:
    """Return a function that describes the stored row, since the instance may already hold new values."""

    def read() -> LabelledPairs:
        stored = type(instance).objects.filter(pk=instance.pk).first()
        return stored.describe() if stored else []

    return read


@contextmanager
def changing(
    user: User,
    project: Project,
    action: object,
    subject: object,
    describe: Callable[[], LabelledPairs],
    role: Role = Role.PLANNER,
    of_content: bool = True,
    only_words: bool = False,
) -> Iterator[None]:
    """Record in the history how the block changes what `describe` returns, if it does."""
    with acting(user, project, role):
        before = in_each_language(describe)
        yield
        after = in_each_language(describe)
        if before != after:
            record(user, project, log_words(action, subject, before, after), role, of_content, only_words)
