"""What a planner can do in the MKBA. All of it is closed until every source is signed."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from projects.accounts.models import User
from projects.advice.assessment import assess_project, mkba_advised
from projects.advice.sign_off import require_signed
from projects.common.errors import Refused
from projects.dossiers.history import changing, describe_stored
from projects.dossiers.models import Project
from projects.mkba.models import Analysis, Decision, Effects, Measure
from projects.sources.models import Source

MAX_MEASURES = 100


@contextmanager
def _changing(user: User, project: Project, action: object, instance: Any, named: bool = True) -> Iterator[None]:
    with changing(user, project, action, instance if named else "", describe_stored(instance)):
        require_signed(project)
        yield


def save_decision(user: User, decision: Decision) -> None:
    with _changing(user, decision.project, _("Choice about the MKBA made"), decision, named=False):
        decision.advised = mkba_advised(assess_project(decision.project))
        decision.save()


def save_analysis(user: User, analysis: Analysis) -> None:
    with _changing(user, analysis.project, _("Starting points of the MKBA set"), analysis, named=False):
        analysis.save()


def save_measure(user: User, measure: Measure, sources: Iterable[Source]) -> Measure:
    with _changing(user, measure.project, _("Measure changed") if measure.pk else _("Measure added"), measure):
        others = measure.project.measures.exclude(pk=measure.pk)
        if measure.name.casefold() in [other.name.casefold() for other in others]:
            raise Refused(gettext("There already is a measure named “%(name)s”.") % {"name": measure.name})
        if len(others) >= MAX_MEASURES:
            raise Refused(gettext("A project can have at most %(limit)s measures.") % {"limit": MAX_MEASURES})
        measure.save()
        measure.sources.set(sources)
    return measure


def delete_measure(user: User, measure: Measure) -> None:
    with _changing(user, measure.project, _("Measure deleted"), measure):
        is_taken = measure.project.plan_measures.filter(key=measure.catalogue_key, is_taken=True).exists()
        if is_taken and measure.project.measures.filter(catalogue_key=measure.catalogue_key).count() == 1:
            raise Refused(gettext("The plan takes this measure. Untick it among the measures first."))
        measure.delete()


def save_effects(user: User, effects: Effects, measures: Iterable[Measure] = ()) -> None:
    with _changing(user, effects.analysis.project, _("Effects entered"), effects):
        effects.save()
        effects.measures.set(measures)
