"""What a planner can do to risk sources and their curves."""

from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from projects.accounts.models import User
from projects.common.errors import Refused
from projects.dossiers.access import lock
from projects.dossiers.history import changing, stored_facts
from projects.dossiers.models import Project, Situation
from projects.regions.models import Region
from projects.sources import computed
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
        computed.fill(entry)
        entry.save()
        if entry.situation.kind == Situation.Kind.PLAN:  # or alternatives would be compared with a plan of another kind
            others = [origin for origin in computed.ENGINES if origin != entry.origin]
            entry.source.curves.filter(situation__kind=Situation.Kind.ALTERNATIVE, origin__in=others).delete()


def save_no_curve_reason(user: User, source: Source) -> None:
    with changing(user, source.project, _("Risk source changed"), source, stored_facts(source)):
        source.save(update_fields=["no_curve_reason"])


def renew_in_region(region: Region, **kwargs: Any) -> None:
    """A computed curve can rest on the region's reference values."""
    using = FnCurve.objects.filter(origin__in=computed.ENGINES).values("source__project")
    for project in Project.objects.filter(municipality__region=region, pk__in=using).order_by("pk"):
        lock(project.pk)
        computed.renew(project)
