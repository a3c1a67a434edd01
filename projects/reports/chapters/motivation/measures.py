"""The measures that the decision takes, each with the rule that secures it."""

from django.utils.translation import gettext as _

from projects.common.blocks import Block, Bullets
from projects.dossiers.models import Project
from projects.measures.results import DRAFT_RULE, MeasureChoice
from projects.reports.chapters.motivation.prose import Prose
from projects.reports.chapters.motivation.wording import paragraph

_OF_OTHERS = ("operator_measures", "permit_conditions", "alternatives", "future_measures")


def _line(measure: MeasureChoice, with_effect: bool) -> str:
    parts = [f"{measure}.", measure.effect if with_effect else measure.warning]
    if measure.rule:
        parts.append(_("Draft rule: “%(rule)s”") % {"rule": measure.rule})
    elif measure.securing:
        parts.append(_("How it is secured: %(way)s") % {"way": measure.securing})
    return " ".join(filter(None, parts))


def _rules(prose: Prose) -> list[Block]:
    if not prose.taken:
        return []
    rules = "".join(measure.rule for measure in prose.taken)
    blanks = _("What stands in square brackets has yet to be filled in.") if "[" in rules else ""
    is_permit = prose.data.project.decision in (Project.Decision.BOPA, Project.Decision.PERMIT)
    form = _("Their rules are meant as conditions of the permit.") if rules and is_permit else ""
    return [
        *paragraph(_("The municipality takes the measures below."), form, str(DRAFT_RULE) if rules else "", blanks),
        Bullets([_line(measure, not prose.is_narrowed) for measure in prose.taken]),
    ]


def measures(prose: Prose) -> list[Block]:
    """The rules stand under the article that asks for them, if one does."""
    rules = _rules(prose)
    asked = prose.take_titled("protection", "decision_measures", followed_by=rules)
    return [*(asked or rules), *prose.take_titled(*_OF_OTHERS)]
