"""The measures that the decision takes, each with the rule that secures it."""

from django.utils.translation import gettext as _

from projects.common.blocks import Block, Bullets
from projects.measures.results import DRAFT_RULE, MeasureChoice
from projects.reports.chapters.motivation.prose import Prose
from projects.reports.chapters.motivation.wording import paragraph
from projects.reports.data import ReportData

_TOPICS = ("decision_measures", "operator_measures", "permit_conditions", "alternatives", "future_measures")


def _line(measure: MeasureChoice, with_effect: bool) -> str:
    secured = _("Draft rule: “%(rule)s”") % {"rule": measure.rule} if measure.rule else measure.securing
    return " ".join(filter(None, [f"{measure}.", measure.effect if with_effect else measure.warning, secured]))


def _rules(data: ReportData, prose: Prose) -> list[Block]:
    taken = [] if data.is_abandoned else [measure for measure in data.measures if measure.is_taken]
    if not taken:
        return []
    rules = [measure.rule for measure in taken if measure.rule]
    blanks = _("What stands in square brackets has yet to be filled in.") if "[" in "".join(rules) else ""
    return [
        *paragraph(_("The measures are secured as follows."), str(DRAFT_RULE) if rules else "", blanks),
        Bullets([_line(measure, not prose.is_narrowed) for measure in taken]),
    ]


def measures(data: ReportData, prose: Prose) -> list[Block]:
    opening = [*prose.take("protection"), *prose.take_titled(_TOPICS[0])]
    return [*opening, *_rules(data, prose), *prose.take_titled(*_TOPICS[1:])]
