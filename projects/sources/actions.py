"""What a planner can do to risk sources and their curves."""

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from projects.accounts.models import User
from projects.common.errors import Refused
from projects.dossiers.history import changing, stored_facts
from projects.sources.models import FnCurve, Source

MAX_SOURCES = 25


def save_source(user: User, source: Source) -> Source:
    action = _("Risk source changed") if source.pk else _("Risk source added")
    with changing(user, source.project, action, source, stored_facts(source)):
        others = source.project.sources.exclude(pk=source.pk)
        if source.name.casefold() in [other.name.casefold() for other in others]:
            raise Refused(gettext("There already is a risk source named “%(name)s”.") % {"name": source.name})
        if len(others) >= MAX_SOURCES:
            raise Refused(gettext("A project can have at most %(limit)s risk sources.") % {"limit": MAX_SOURCES})
        source.save()
    return source


def delete_source(user: User, source: Source) -> None:
    with changing(user, source.project, _("Risk source deleted"), source, stored_facts(source)):
        source.delete()


def save_curve(user: User, entry: FnCurve) -> None:
    action = _("FN curve changed") if entry.pk else _("FN curve entered")
    with changing(user, entry.source.project, action, entry, stored_facts(entry)):
        if entry.follows_plan and not entry.situation.is_alternative:
            raise Refused(gettext("Only an alternative can follow the curve of the project situation."))
        entry.save()
