"""The reasons to leave the MKBA that the facts allow."""

from projects.advice.assessment import SourceAssessment, mkba_advised
from projects.common import formats
from projects.mkba.weighing import Weighing
from projects.reports import stock_phrases


def _may_rise(source: SourceAssessment) -> bool:
    before, after = source.comparison.baseline, source.comparison.of(source.sign_off.result.decided)
    if not (before and after):
        return True
    pairs = (before.figures.max_ratio, after.figures.max_ratio), (before.figures.pll, after.figures.pll)
    return any(new > old and formats.differ(old, new) for old, new in pairs)


def needs_reason(assessments: list[SourceAssessment]) -> bool:
    """A threshold that is not tested does not show that the MKBA can be left."""
    return mkba_advised(assessments) or not all(source.scenarios for source in assessments)


def offered(assessments: list[SourceAssessment]) -> dict[str, str]:
    applies = {
        "not_advised": not needs_reason(assessments),
        "no_rise": not any(map(_may_rise, assessments)),
        "no_curve": not any(source.scenarios for source in assessments),
    }
    return {key: str(text) for key, text in stock_phrases.MKBA.items() if applies.get(key, True)}


def has_lapsed(weighing: Weighing) -> bool:
    """Tell whether a reason was picked that the facts now contradict."""
    reason = stock_phrases.translated(weighing.decision.reason) if weighing.decision else ""
    return reason in map(str, stock_phrases.MKBA.values()) and reason not in offered(weighing.assessments).values()
