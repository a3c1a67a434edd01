from typing import Any, NoReturn

from django.conf import settings
from django.db import models
from django.utils import timezone

from projects.common.descriptions import Change, LabelledPairs, changes, in_each_language, in_this_language


class FrozenError(Exception):
    pass


class FrozenQuerySet(models.QuerySet):
    def update(self, **kwargs: Any) -> NoReturn:
        raise FrozenError(self.model.__name__)

    def delete(self) -> NoReturn:
        raise FrozenError(self.model.__name__)


class Frozen(models.Model):
    """A frozen row can only be added. It goes only with the thing that it belongs to. See also triggers.py."""

    objects = FrozenQuerySet.as_manager()

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            raise FrozenError(type(self).__name__)
        super().save(*args, **kwargs)

    def delete(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise FrozenError(type(self).__name__)


class LogEntry(Frozen):
    """An entry says who changed what, and when. It is kept in words of each language, so no release changes it."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    time = models.DateTimeField(default=timezone.now)
    words = models.JSONField()

    class Meta:
        abstract = True
        ordering = ["-pk"]

    @property
    def author(self) -> str:
        return self.user.name

    @property
    def title(self) -> str:
        return in_this_language(self.words)["title"]

    @property
    def changes(self) -> list[Change]:
        return [Change(*change) for change in in_this_language(self.words)["changes"]]


def log_words(
    action: object,
    subject: object = "",
    before: dict[str, LabelledPairs] | None = None,
    after: dict[str, LabelledPairs] | None = None,
) -> dict[str, dict[str, Any]]:
    """Make the `words` of a log entry. `action` and `subject` are turned into text once for each language."""
    titles = in_each_language(lambda: ": ".join(filter(None, [str(action), str(subject)])))
    return {
        code: {"title": title, "changes": changes((before or {}).get(code, []), (after or {}).get(code, []))}
        for code, title in titles.items()
    }
