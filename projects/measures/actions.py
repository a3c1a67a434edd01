"""What a planner can do with the measures. None of it needs a signature, or voids one."""

from collections.abc import Mapping

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from projects.accounts.models import User
from projects.common.descriptions import LabelledPairs
from projects.common.errors import Refused
from projects.dossiers.actions import MAX_ALTERNATIVES
from projects.dossiers.history import changing
from projects.dossiers.models import Project
from projects.measures import changes, mkba_start
from projects.measures.computed import amount_in_words
from projects.measures.models import PlanMeasure
from projects.measures.results import ProjectMeasures, alternative_of, project_measures
from projects.mkba.catalogue import lists

MAX_CHOICES = 200

# For each key, this holds whether the measure is taken, and why not. None takes a decision back.
Choices = Mapping[str, tuple[bool | None, str]]


def _describe(project: Project) -> LabelledPairs:
    entries = lists.ever_listed(project.region)
    states = {True: gettext("Taken"), False: gettext("Not taken"), None: gettext("Not decided")}
    pairs = []
    for row in PlanMeasure.objects.filter(project=project):
        amount = "" if row.amount is None else amount_in_words(row.key, row.amount)
        pairs.append(
            (str(entries.get(row.key) or row), "; ".join(filter(None, [states[row.is_taken], amount, row.reason])))
        )
    return pairs


def _row_for(measures: ProjectMeasures, key: str) -> PlanMeasure:
    if key in measures.rows:
        return measures.rows[key]
    if key not in measures.entries | measures.seen | measures.advised:
        raise Refused(gettext("The catalogue has no measure “%(key)s”.") % {"key": key[:60]})
    return PlanMeasure(project=measures.project, key=key, name=measures.choice(key).name[:120])


def save_choices(user: User, project: Project, choices: Choices, amounts: changes.Amounts | None = None) -> None:
    """Measures that are not named stay as they are. A computed one that is taken gets the proposed amount."""
    amounts = amounts or {}
    with changing(user, project, _("Measures chosen"), "", lambda: _describe(project)):
        measures, withdrawn = project_measures(project), []
        for key in dict.fromkeys([*choices, *amounts]):
            row = _row_for(measures, key)
            is_taken, reason = choices.get(key, (row.is_taken, row.reason))
            withdrawn += [key] if row.is_taken and not is_taken else []
            row.is_taken, row.reason = is_taken, reason if is_taken is False else ""
            row.amount = amounts.get(key, row.amount)
            if is_taken and row.amount is None and key in measures.computed.keys:
                row.amount = measures.computed.proposed(key)
            if row.amount is not None and not changes.is_allowed(key, row.amount):
                raise Refused(gettext("“%(name)s” cannot have this amount.") % {"name": row})
            if is_taken is not None or row.amount is not None:
                row.save()
            elif row.pk:
                row.delete()
        stored = PlanMeasure.objects.filter(project=project)
        if stored.count() > MAX_CHOICES:
            raise Refused(gettext("A project can have at most %(limit)s measures.") % {"limit": MAX_CHOICES})
        is_full = len(measures.project.alternatives) >= MAX_ALTERNATIVES and not alternative_of(project)
        if is_full and stored.filter(is_taken=True).exclude(amount=None).exists():
            raise Refused(gettext("A project can have at most %(limit)s alternatives.") % {"limit": MAX_ALTERNATIVES})
        mkba_start.withdraw(project, withdrawn)
