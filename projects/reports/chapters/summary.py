"""The summary for the alderman. It is cut to one page, except that no statement or blocking caveat is ever left out."""

from django.utils.text import Truncator
from django.utils.translation import gettext as _

from projects.advice import results as advice_results
from projects.advice import threshold_results
from projects.advice.models import Outcome
from projects.common import formats
from projects.common.blocks import Block, Facts, Figure, Heading, Notice, Paragraph
from projects.common.charts import shorten
from projects.common.facts import FactList
from projects.common.verdicts import Verdict
from projects.mkba import results as mkba_results
from projects.reports.case import Case
from projects.sources import charts, results
from projects.sources.comparison import Comparison
from projects.studies.source_results import SourceResult, caveats_of, zones_verdict
from projects.surroundings.screening_results import listed

MAX_SOURCES = 4
MAX_QUOTES = 2
MAX_QUOTE = 240
MAX_CONCLUSION = 700
MAX_BREAKS = 3
# Up to this many characters, a chart fits on the page too.
ROOM_BESIDE_CHART = 1150
LINE = 70  # A line break takes the room of about this many characters.


def _and_more(count: int) -> list[str]:
    return [_("… and %(count)s more") % {"count": count}] if count > 0 else []


def _quote(text: str, alone: bool) -> str:
    return text if alone else Truncator(" ".join(text.split())).chars(MAX_QUOTE)


def _opening(case: Case) -> Verdict:
    """The verdict on the worst source, with the caveats of all sources."""
    worst = case.worst_first[0]
    verdict = worst.verdict()
    caveats = caveats_of(case.worst_first) if len(case.results) > 1 else list(verdict.caveats)
    text = shorten(verdict.text, MAX_QUOTE) if worst.is_untested else verdict.text
    if (
        case.justification.chosen == case.situations[0]
        and (baseline := worst.comparison.baseline)
        and not verdict.is_blocked
    ):
        text += " " + results.level_sentence(baseline)
    return Verdict.beside(Notice(text, verdict.tone, f"{shorten(worst.source.name, 60)}. {verdict.title}"), caveats)


def _in_one_line(result: SourceResult) -> str:
    return f"{shorten(result.source.name)}. {result.verdict().title}"


def _other_sources(case: Case) -> FactList:
    others = case.worst_first[1:]
    lines = [*map(_in_one_line, others[: MAX_SOURCES - 1]), *_and_more(len(others) - MAX_SOURCES + 1)]
    return [(_("Other sources, worst first"), "\n".join(lines))] if others else []


def _on_the_map(case: Case) -> FactList:
    if not (case.screening and case.screening.has_plan):
        return []
    verdict = zones_verdict(case.project_map, case.results, case.decided)
    return [(_("Do the risk sources matter for this plan?"), verdict.title)]


def _advice(case: Case, alone: bool) -> FactList:
    """The gravest advice comes first, also if its source was deleted since."""
    signed = [(x.source.name, x.signature) for x in case.standings if x.signature and x.is_signed]
    deleted = [
        (_("%(source)s (deleted)") % {"source": x}, x.outcome, x.advice)
        for x in case.deleted_sources
        if x.outcome or x.advice
    ]
    # Advice that is the same for several sources is quoted once.
    names: dict[tuple[str, str], list[str]] = {}
    for name, outcome, advice in (*((name, x.outcome, x.advice) for name, x in signed), *deleted):
        names.setdefault((outcome, advice), []).append(shorten(name))
    order = [Outcome.AGAINST, Outcome.CONDITIONS, Outcome.NOT_STATED, Outcome.NO_OBJECTION]
    lines = []
    for outcome, advice in sorted(names, key=lambda pair: order.index(Outcome(pair[0]))):
        about = f"{listed(names[outcome, advice], 2)}. " if len(case.standings) + len(deleted) > 1 else ""
        lines.append(
            about + advice_results.outcome_sentence(outcome) + (f" “{_quote(advice, alone)}”" if advice else "")
        )
    lines = lines if alone else [*lines[:MAX_QUOTES], *_and_more(len(lines) - MAX_QUOTES)]
    if not case.assessments:
        lines.append(_("The advice is not signed for every risk source yet."))
    else:
        last = formats.date(max(signature.time for _name, signature in signed))
        lines.append(_("The advice is signed for every risk source, last on %(date)s.") % {"date": last})
        lines[-1] += " " + advice_results.cover_of_alternative(case.standings) if case.decided.is_alternative else ""
    if any(signature.gave_self_role for _name, signature in signed):
        lines.append(advice_results.gave_self_role())
    facts = [(_("Fire service"), "\n".join(lines))]
    if case.deleted_sources:
        facts.append((_("Deleted after advice was asked"), listed([shorten(x.name) for x in case.deleted_sources])))
    for topic in ("departure", "conditions"):
        if (item := case.checklist.item(topic)) and item.answer:
            facts.append((item.title, _quote(item.answer, alone)))
    return facts


def _weighing(case: Case) -> FactList:
    if not (weighing := case.weighing):
        return []
    threshold = threshold_results.finding(case.assessments)
    if weighing.has_result and not weighing.missing():
        finding = mkba_results.finding(weighing)
        outcome = f"{shorten(finding.title, 170)} {shorten(finding.text, 170)}"
        if case.decided.is_alternative:
            balance = formats.euros(weighing.result.alternatives[case.situations.index(case.decided)].balance)
            outcome += " " + _("The balance of the chosen one is %(balance)s.") % {"balance": balance}
    elif weighing.decision and not weighing.is_made:
        outcome = f"{weighing.decision}."
    else:
        outcome = _("The MKBA is not complete.")
    return [
        (_("Threshold"), f"{threshold.title} {threshold_results.briefly(case.assessments)}".strip()),
        (_("Costs and benefits"), outcome),
    ]


def _open_items(case: Case) -> FactList:
    count = len(case.checklist.open)
    return [(_("What the law asks"), _("Items still open: %(count)s.") % {"count": count})] if count else []


def _conclusion(case: Case, alone: bool) -> str:
    text = case.justification.conclusion
    if alone:
        return text
    if text.count("\n") > MAX_BREAKS:
        text = " ".join(text.split())
    if len(text) > MAX_CONCLUSION:
        return Truncator(text).chars(MAX_CONCLUSION) + " " + _("(In full under Reasoning and conclusion.)")
    return text


def _chart(case: Case) -> list[Block]:
    comparison = case.worst_first[0].comparison
    if not (comparison.baseline and (focus := comparison.of(case.decided))):
        return []
    shown = [each for each in comparison.curves if not each.situation.is_alternative or each is focus]
    return [Figure(charts.fn_chart(Comparison(comparison.source, shown), focus))]


def summary(case: Case, alone: bool = False) -> list[Block]:
    """Alone it has no chapters to point to, so it keeps its chart, the whole advice and the whole conclusion."""
    chosen = case.justification.chosen
    findings = [
        *_other_sources(case),
        *_on_the_map(case),
        *_advice(case, alone),
        *_weighing(case),
        *_open_items(case),
        *([(_("Situation chosen"), str(chosen))] if chosen else []),
        (_("Conclusion"), _conclusion(case, alone) or _("Not written yet.")),
    ]
    opening = [_opening(case)] if case.results else []
    texts = [text for _label, text in findings] + [verdict.as_notice().text for verdict in opening]
    has_room = sum(len(text) + LINE * text.count("\n") for text in texts) <= ROOM_BESIDE_CHART
    chart = _chart(case) if case.results and (alone or has_room) else []
    meaning = _("The group risk is the yearly chance that ten or more people die at once.")
    note = Paragraph(f"{meaning} {results.yardstick(case.project)}", "small")
    if not alone:
        return [Heading(_("Summary"), 1), *opening, *chart, note, Facts(findings)]
    # Under the title there is less room, and the conclusion belongs on the first page.
    about = [case.project.description, _("This is a summary. The justification itself is the full report.")]
    return [Heading(_("Summary"), 1), *map(Paragraph, filter(None, about)), *opening, Facts(findings), note, *chart]
