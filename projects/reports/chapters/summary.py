"""One page for the alderman. Whatever could make it longer is cut, and stands in full in the chapters."""

from django.utils.text import Truncator
from django.utils.translation import gettext as _

from projects.advice.assessment import mkba_advised
from projects.common import formats
from projects.common.blocks import Block, Facts, Figure, Heading, Notice, Paragraph, Row, Table
from projects.common.charts import shorten
from projects.common.facts import FactList
from projects.mkba import results as mkba_results
from projects.reports.case import Case
from projects.sources import charts, results
from projects.sources.comparison import Comparison
from projects.surroundings import screening_results

MAX_SOURCES = 5
MAX_WITHOUT_CURVES = 3
MAX_CONCLUSION = 700
MAX_BREAKS = 3
# Up to this many characters, a chart fits on the page too.
ROOM_BESIDE_CHART = 750


def _highest_first(case: Case) -> list[Comparison]:
    complete = [each for each in case.comparisons if each.baseline and each.plan]
    return sorted(complete, key=lambda each: -each.plan.figures.max_ratio if each.plan else 0)


def _ratios(case: Case, comparisons: list[Comparison]) -> Table:
    shown = [each for each in case.situations if not each.is_alternative or each == case.justification.chosen]
    rows = [
        Row(
            [
                shorten(each.source.name),
                *(formats.ratio(x.figures.max_ratio) for x in each.curves if x.situation in shown),
            ]
        )
        for each in comparisons[:MAX_SOURCES]
    ]
    caption = _("Largest ratio to the orientation value")
    if len(comparisons) > MAX_SOURCES:
        caption = _("Largest ratio to the orientation value, for the %(count)s highest sources") % {
            "count": MAX_SOURCES
        }
    return Table(caption, [_("Risk source"), *(shorten(str(each), 30) for each in shown)], rows)


def _chosen_level(case: Case, comparison: Comparison) -> list[str]:
    chosen = [x for x in comparison.curves if x.situation.is_alternative and x.situation == case.justification.chosen]
    text = _("In the alternative that is chosen it is %(ratio)s times.")
    return [text % {"ratio": formats.ratio(each.figures.max_ratio)} for each in chosen]


def _on_the_map(case: Case) -> FactList:
    if not (case.screening and case.screening.has_plan):
        return []
    return [(_("Do the risk sources matter for this plan?"), screening_results.verdict(case.screening).title)]


def _without_curves(case: Case) -> FactList:
    found = [(each, each.verdict()) for each in case.standings if each.goes_without_curves]
    return [(shorten(each.source.name), verdict.title) for each, verdict in found if verdict][:MAX_WITHOUT_CURVES]


def _findings(case: Case) -> FactList:
    if not case.weighing:
        return [(_("Fire service"), _("The advice is not signed for every risk source yet."))]
    weighing = case.weighing
    last = max(each.signature.time for each in case.standings if each.signature)
    signed = _("The advice is signed for every risk source, last on %(date)s.") % {"date": formats.date(last)}
    if case.decided.is_alternative:
        signed += " " + _("It covers the project situation, not the alternative.")
    if mkba_advised(case.assessments):
        advice = _("A cost-benefit analysis (MKBA) is advised.")
    else:
        advice = _("Nothing calls for a cost-benefit analysis (MKBA).")
    if weighing.has_result and not weighing.missing():
        verdict = mkba_results.verdict(weighing)
        outcome = f"{shorten(verdict.title, 170)} {shorten(verdict.text, 170)}"
        if case.decided.is_alternative:
            balance = formats.euros(weighing.result.alternatives[case.situations.index(case.decided)].balance)
            outcome += " " + _("The balance of the chosen one is %(balance)s.") % {"balance": balance}
    elif weighing.decision and not weighing.is_made:
        outcome = f"{weighing.decision}."
    else:
        outcome = _("The MKBA is not complete.")
    return [(_("Fire service"), signed), (_("Threshold"), advice), (_("Costs and benefits"), outcome)]


def _open_items(case: Case) -> FactList:
    count = len(case.checklist.open)
    return [(_("What the law asks"), _("Items still open: %(count)s.") % {"count": count})] if count else []


def summary(case: Case, alone: bool = False) -> list[Block]:
    """Alone it has no chapters to point to, so it keeps its chart and the whole conclusion."""
    comparisons, own = _highest_first(case), case.justification
    findings = (
        _on_the_map(case)
        + _without_curves(case)
        + _findings(case)
        + _open_items(case)
        + ([(_("Situation chosen"), str(own.chosen))] if own.chosen else [])
    )
    conclusion = (
        own.conclusion if alone or own.conclusion.count("\n") <= MAX_BREAKS else " ".join(own.conclusion.split())
    )
    if len(conclusion) > MAX_CONCLUSION and not alone:
        conclusion = Truncator(conclusion).chars(MAX_CONCLUSION) + " " + _("(In full under Reasoning and conclusion.)")

    opening: list[Block] = []
    pictures: list[Block] = []
    if comparisons and (plan := comparisons[0].plan):
        verdict = results.verdict(comparisons[0])
        title = f"{shorten(comparisons[0].source.name, 60)}. {verdict.title}"
        text = " ".join([verdict.text, *_chosen_level(case, comparisons[0])])
        opening.append(Notice(text, verdict.tone, title))
        length = (
            len(text)
            - len(verdict.text)
            + len(conclusion)
            + 70 * conclusion.count("\n")
            + sum(len(text) for _label, text in findings)
            + 90 * (len(comparisons) - 1)
        )
        if alone or length <= ROOM_BESIDE_CHART:
            shown = [x for x in comparisons[0].curves if not x.situation.is_alternative or x.situation == own.chosen]
            pictures.append(Figure(charts.fn_chart(Comparison(comparisons[0].source, shown), plan)))
        if len(comparisons) > 1 or (own.chosen and own.chosen.is_alternative):
            pictures.append(_ratios(case, comparisons))
    meaning = _("The group risk is the yearly chance that ten or more people die at once.")
    note = Paragraph(f"{meaning} {results.yardstick(case.project)}", "small")
    outcome = Facts([*findings, (_("Conclusion"), conclusion or _("Not written yet."))])
    if not alone:
        return [Heading(_("Summary"), 1), *opening, *pictures, note, outcome]
    # Under the title there is less room, and the conclusion belongs on the first page.
    about = [case.project.description, _("This is a summary. The justification itself is the full report.")]
    return [Heading(_("Summary"), 1), *map(Paragraph, filter(None, about)), *opening, outcome, note, *pictures]
