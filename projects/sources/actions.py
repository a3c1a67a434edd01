"""What a planner can do to risk sources and their curves."""

from itertools import count

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from projects.accounts.models import User
from projects.common.descriptions import LabelledPairs
from projects.common.errors import Refused
from projects.dossiers.history import changing, describe_stored
from projects.dossiers.models import Project, Situation
from projects.sources import computed
from projects.sources.models import FnCurve, Source

MAX_SOURCES = 25


def _describe_with_shape(source: Source) -> LabelledPairs:
    """Describe the source with the checksum of its shape, so that the least change of the shape is recorded."""
    stored = Source.objects.filter(pk=source.pk).first()
    return [*stored.describe(), (gettext("Checksum of the shape"), stored.shape_checksum)] if stored else []


def save_source(user: User, source: Source) -> Source:
    action = _("Risk source changed") if source.pk else _("Risk source added")
    with changing(user, source.project, action, source, lambda: _describe_with_shape(source)):
        others = source.project.sources.exclude(pk=source.pk)
        if source.name.casefold() in [other.name.casefold() for other in others]:
            raise Refused(gettext("There already is a risk source named “%(name)s”.") % {"name": source.name})
        if len(others) >= MAX_SOURCES:
            raise Refused(gettext("A project can have at most %(limit)s risk sources.") % {"limit": MAX_SOURCES})
        source.save()
    return source


def free_name(project: Project, wanted: str) -> str:
    taken = {name.casefold() for name in project.sources.values_list("name", flat=True)}
    names = (wanted[:110] + (f" ({number})" if number > 1 else "") for number in count(1))
    return next(name for name in names if name.casefold() not in taken)


def save_curve(user: User, entry: FnCurve) -> None:
    action = _("FN curve changed") if entry.pk else _("FN curve entered")
    with changing(user, entry.source.project, action, entry, describe_stored(entry)):
        if entry.follows_plan and not entry.situation.is_alternative:
            raise Refused(gettext("Only an alternative can follow the curve of the project situation."))
        computed.fill(entry)
        entry.save()
        if entry.situation.kind == Situation.Kind.PLAN:  # Alternatives must not face a plan of another origin.
            others = [origin for origin in computed.ENGINES if origin != entry.origin]
            entry.source.curves.filter(situation__kind=Situation.Kind.ALTERNATIVE, origin__in=others).delete()


def save_no_curve_reason(user: User, source: Source) -> None:
    with changing(user, source.project, _("Risk source changed"), source, describe_stored(source)):
        source.save(update_fields=["no_curve_reason"])
