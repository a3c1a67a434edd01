"""The summary for the alderman. It is cut to one page, except that no statement or blocking caveat is ever left out."""

from django.utils.text import Truncator
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from projects.advice import results as advice_results
from projects.advice import threshold_results
from projects.advice.models import GRAVEST_FIRST, Outcome
from projects.common import formats
from projects.common.blocks import Block, DefinitionList, Figure, Heading, Notice, Paragraph
from projects.common.charts import shorten
from projects.common.descriptions import LabelledPairs
from projects.common.verdicts import Verdict
from projects.mkba import results as mkba_results
from projects.reports.data import ReportData
from projects.sources import charts, results
from projects.sources.comparison import Comparison
from projects.studies.source_results import caveats_of, zones_verdict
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


def _opening(data: ReportData) -> Verdict:
    """Give the verdict on the worst source, with the caveats of all sources."""
    worst = data.worst_first[0]
    verdict = worst.verdict()
    caveats = caveats_of(data.worst_first) if len(data.results) > 1 else list(verdict.caveats)
    text = shorten(verdict.text, MAX_QUOTE) if worst.is_untested and not worst.bounding_study else verdict.text
    is_abandoned = data.justification.chosen == data.project.baseline
    if is_abandoned and (baseline := worst.comparison.baseline) and not verdict.is_blocked:
        text += " " + results.level_sentence(baseline)
    return Verdict.beside(Notice(text, verdict.tone, f"{shorten(worst.source.name, 60)}. {verdict.title}"), caveats)


def _other_sources(data: ReportData) -> LabelledPairs:
    others = data.worst_first[1:]
    lines = [f"{shorten(result.source.name)}. {result.verdict().title}" for result in others[: MAX_SOURCES - 1]]
    lines += _and_more(len(others) - len(lines))
    return [(_("Other sources, worst first"), "\n".join(lines))] if others else []


def _on_the_map(data: ReportData) -> LabelledPairs:
    if not (data.screening and data.screening.has_plan):
        return []
    verdict = zones_verdict(data.project_map, data.results, data.decided)
    return [(_("Do the risk sources matter for this plan?"), verdict.title)]


def _advice(data: ReportData, alone: bool) -> LabelledPairs:
    """The gravest advice comes first, also if its source was deleted since."""
    signed = [(row.source.name, row.signature) for row in data.sign_offs if row.signature and row.is_signed]
    deleted = [source for source in data.deleted_sources if source.outcome or source.advice]
    given = [(name, signature.outcome, signature.whole_advice) for name, signature in signed]
    given += [(_("%(source)s (deleted)") % {"source": source}, source.outcome, source.advice) for source in deleted]
    # Advice that is the same for several sources is quoted once.
    names: dict[tuple[str, str], list[str]] = {}
    for name, outcome, advice in given:
        names.setdefault((outcome, advice), []).append(shorten(name))
    lines = []
    for outcome, advice in sorted(names, key=lambda pair: GRAVEST_FIRST.index(Outcome(pair[0]))):
        about = f"{listed(names[outcome, advice], 2)}. " if len(data.sign_offs) + len(deleted) > 1 else ""
        quote = f" “{_quote(advice, alone)}”" if advice else ""
        lines.append(about + advice_results.outcome_sentence(outcome) + quote)
    lines = lines if alone else [*lines[:MAX_QUOTES], *_and_more(len(lines) - MAX_QUOTES)]
    if not data.assessments:
        lines.append(_("The advice is not signed for every risk source yet."))
    else:
        last = formats.date(max(signature.time for _name, signature in signed))
        lines.append(_("The advice is signed for every risk source, last on %(date)s.") % {"date": last})
        lines[-1] += " " + advice_results.cover_of_alternative(data.sign_offs) if data.decided.is_alternative else ""
    if any(signature.gave_self_role for _name, signature in signed):
        lines.append(advice_results.gave_self_role())
    pairs = [(_("Fire service"), "\n".join(lines))]
    if data.deleted_sources:
        pairs.append((_("Deleted after advice was asked"), listed([shorten(row.name) for row in data.deleted_sources])))
    for topic in ("departure", "conditions"):
        if (item := data.checklist.item(topic)) and item.answer:
            pairs.append((item.title, _quote(item.answer, alone)))
    return pairs


def _weighing(data: ReportData) -> LabelledPairs:
    if not (weighing := data.weighing):
        return []
    threshold = threshold_results.finding(data.assessments)
    if weighing.has_result and not weighing.missing():
        finding = mkba_results.finding(weighing)
        outcome = f"{shorten(finding.title, 170)} {shorten(finding.text, 170)}"
        if data.decided.is_alternative:
            balance = formats.euros(weighing.result.alternatives[data.situations.index(data.decided)].balance)
            outcome += " " + _("The balance of the chosen one is %(balance)s.") % {"balance": balance}
    elif weighing.decision and not weighing.is_made:
        outcome = f"{weighing.decision}."
    else:
        outcome = _("The MKBA is not complete.")
    return [
        (_("Threshold"), f"{threshold.title} {threshold_results.reservations(data.assessments)}".strip()),
        (_("Costs and benefits"), outcome),
    ]


def _open_items(data: ReportData) -> LabelledPairs:
    count = len(data.checklist.open)
    text = ngettext("%(count)s item has not been answered yet.", "%(count)s items have not been answered yet.", count)
    return [(_("What the law asks"), text % {"count": count})] if count else []


def _conclusion(data: ReportData, alone: bool) -> str:
    text = data.justification.conclusion
    if alone:
        return text
    if text.count("\n") > MAX_BREAKS:
        text = " ".join(text.split())
    if len(text) > MAX_CONCLUSION:
        return Truncator(text).chars(MAX_CONCLUSION) + " " + _("(In full under Reasoning and conclusion.)")
    return text


def _chart(data: ReportData) -> list[Block]:
    comparison = data.worst_first[0].comparison
    if not (comparison.baseline and (focus := comparison.of(data.decided))):
        return []
    shown = [curve for curve in comparison.curves if not curve.situation.is_alternative or curve is focus]
    return [Figure(charts.fn_chart(Comparison(comparison.source, shown), focus))]


def summary(data: ReportData, alone: bool = False) -> list[Block]:
    """Printed alone, the summary keeps its chart, the whole advice and the whole conclusion."""
    chosen = data.justification.chosen
    findings = [
        *_other_sources(data),
        *_on_the_map(data),
        *_advice(data, alone),
        *_weighing(data),
        *_open_items(data),
        *([(_("Situation chosen"), str(chosen))] if chosen else []),
        (_("Conclusion"), _conclusion(data, alone) or _("Not written yet.")),
    ]
    opening = [_opening(data) if data.results else Verdict(_("There are no risk sources yet."), "warning")]
    texts = [text for _label, text in findings] + [verdict.as_notice().text for verdict in opening]
    has_room = sum(len(text) + LINE * text.count("\n") for text in texts) <= ROOM_BESIDE_CHART
    chart = _chart(data) if data.results and (alone or has_room) else []
    meaning = _("The group risk is the yearly chance that ten or more people die at once.")
    note = Paragraph(f"{meaning} {results.yardstick(data.project)}", "small")
    if not alone:
        return [Heading(_("Summary"), 1), *opening, *chart, note, DefinitionList(findings)]
    # Under the title there is less room, and the conclusion belongs on the first page.
    about = [
        data.project.description,
        _("This is a summary. The justification itself is the motivation, with the full report as its annex."),
    ]
    intro = map(Paragraph, filter(None, about))
    return [Heading(_("Summary"), 1), *intro, *opening, DefinitionList(findings), note, *chart]
