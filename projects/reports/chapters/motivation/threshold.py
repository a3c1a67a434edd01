"""The test against the threshold, and the MKBA that was made or left."""

from django.utils.translation import gettext as _

from projects.advice import threshold_results
from projects.advice.assessment import ScenarioAssessment, SourceAssessment, mkba_advised
from projects.common import formats
from projects.common.blocks import Block
from projects.common.charts import shorten
from projects.mkba import results as mkba_results
from projects.mkba.weighing import Weighing
from projects.reports.chapters.motivation.wording import names, paragraph
from projects.reports.data import ReportData
from projects.sources.results import in_situation, why_ratios_differ


def _gravity(scenario: ScenarioAssessment) -> tuple[bool, float]:
    return max((test.result.mkba_advised, test.result.max_ratio) for test in scenario.counted)


def _gravest(data: ReportData) -> list[str]:
    pairs = [(source, scenario) for source in data.assessments for scenario in source.scenarios]
    if not pairs:
        return []
    source, scenario = max(pairs, key=lambda pair: _gravity(pair[1]))
    settings = source.region.threshold_settings()
    governing = _("The scenario “%(scenario)s” at %(source)s weighs most.")
    sentences = [governing % {"scenario": scenario.type.label, "source": source.sign_off.source}] if pairs[1:] else []
    for test in scenario.counted:
        reason = threshold_results.reason(test, settings)
        opening = f"{in_situation(test.curve.situation)}: " if len(scenario.counted) > 1 else ""
        sentences.append(opening + (reason[0].lower() + reason[1:] if opening else reason))
    return [*sentences, why_ratios_differ() if scenario.plan.result.max_ratio else ""]


def _exceeds(source: SourceAssessment) -> bool:
    return any(scenario.decided.result.mkba_advised for scenario in source.scenarios)


def _test(data: ReportData) -> list[str]:
    sources = sorted(
        data.assessments, key=lambda source: max(map(_gravity, source.scenarios), default=()), reverse=True
    )
    groups = {
        _("The threshold is exceeded for %(sources)s."): list(filter(_exceeds, sources)) if sources[1:] else [],
        _("A special situation holds at %(sources)s, whatever the curve."): [row for row in sources if row.special],
        _("Without an FN curve, the threshold could not be tested for %(sources)s."): [
            row for row in sources if not row.scenarios
        ],
    }
    return [
        _("The threshold of the Mal Groepsrisico tells whether a cost-benefit analysis (MKBA) of measures is advised."),
        *_gravest(data),
        *(text % {"sources": names(row.sign_off.source for row in group)} for text, group in groups.items() if group),
    ]


def _mkba(data: ReportData, weighing: Weighing) -> list[str]:
    is_advised = mkba_advised(data.assessments)
    if not weighing.decision or weighing.advice_changed:
        advised = _("An MKBA is advised.") if is_advised else ""
        return [advised, _("The municipality has yet to decide whether it makes an MKBA.")]
    if not weighing.is_made:
        left = _("Although an MKBA is advised, the municipality makes none.")
        text = left if is_advised else _("The municipality makes no MKBA.")
        return [text, _("Its reason is: “%(reason)s”") % {"reason": weighing.decision.reason}]
    if not weighing.has_result or weighing.missing():
        return [_("The municipality is making an MKBA, which is not complete yet.")]
    finding = mkba_results.finding(weighing)
    sentences = [_("The municipality has made an MKBA."), shorten(finding.title, 250), shorten(finding.text, 250)]
    if data.decided.is_alternative:
        balance = weighing.result.alternatives[data.situations.index(data.decided)].balance
        if (euros := formats.euros(balance)) not in finding.title:
            sentences.append(_("The alternative that is chosen has a balance of %(balance)s.") % {"balance": euros})
    return sentences


def threshold(data: ReportData) -> list[Block]:
    if not data.weighing:
        return paragraph(_("The threshold is tested once the fire service has signed for every risk source."))
    return [*paragraph(*_test(data)), *paragraph(*_mkba(data, data.weighing))]
