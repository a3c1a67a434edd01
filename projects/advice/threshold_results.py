"""The threshold in words, charts and tables."""

import math

from django.utils.text import get_text_list
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from calculations.fn_curve import FIRST_N
from calculations.threshold import Settings, threshold_at
from projects.advice.assessment import ScenarioAssessment, SourceAssessment, ThresholdTest, mkba_advised
from projects.advice.models import SPECIAL_UNCONFIRMED, Special
from projects.common import formats
from projects.common.blocks import Block, DefinitionList, Figure, Heading, Notice, Paragraph, Row, Table, Tone
from projects.common.charts import Chart, fn, shorten
from projects.common.on_paper import OnScreen, joined
from projects.common.verdicts import Verdict
from projects.common.wording import source_names
from projects.regions import charts
from projects.regions.vocabulary import FACTORS, JET_FIRE_READING, ScenarioType
from projects.sources.charts import ratio_at
from projects.studies.source_results import caveats_of

MAX_NAMED = 3


def _name(test: ThresholdTest) -> str:
    name = test.curve.name
    return _("%(situation)s, with proposed scores (not signed)") % {"situation": name} if test.proposed else name


def _most_deaths(test: ThresholdTest) -> str:
    """Rounding may not put a number on the group size that it exceeds."""
    deaths = test.curve.curve.n_max
    return formats.deaths(math.ceil(deaths) if test.result.group_size_exceeded else deaths)


def reason(test: ThresholdTest, settings: Settings) -> str:
    result = test.result
    shown = {
        "ratio": formats.ratio(result.max_ratio),
        "n": formats.deaths(result.max_ratio_n or 0),
        "deaths": _most_deaths(test),
        "size": formats.exact(settings.group_size),
    }
    sentences = []
    if result.line_exceeded:
        sentences.append(_("The chance of an accident with %(n)s or more deaths is %(ratio)s times the threshold."))
    if result.group_size_exceeded:
        sentences.append(_("An accident can take %(deaths)s lives, more than the region's group size of %(size)s."))
    if result.max_ratio_n is None:
        sentences.append(_("No accident takes ten or more lives."))
    elif not sentences:
        sentences.append(
            _(
                "The group risk is at most %(ratio)s times the threshold, and no accident takes more than %(size)s "
                "lives."
            )
        )
    return " ".join(sentence % shown for sentence in sentences)


def what_would_clear_it(test: ThresholdTest, special: bool) -> str:
    if not test.result.mkba_advised:
        return ""
    if test.result.group_size_exceeded:
        return _("No better score changes that: only fewer deaths do.")
    if not test.clearing:
        return _("No single better score brings the curve under the threshold.")
    options = [
        _("%(factor)s rose from %(now)s to %(better)s")
        % {"factor": FACTORS[key], "now": formats.exact(getattr(test.scenario, key)), "better": formats.exact(value)}
        for key, value in test.clearing.items()
    ]
    text = _("The curve would come under the threshold if %(options)s.")
    text %= {"options": get_text_list(options, _("or"))}
    return text + " " + _("The special situation would still call for an MKBA.") if special else text


def _chart(source: SourceAssessment, assessment: ScenarioAssessment, settings: Settings) -> Chart:
    decided, name = assessment.decided, assessment.type.value
    kind, curves = decided.curve.kind, [assessed.curve for assessed in source.comparison.curves]
    x = fn.deaths_axis(curves, first=FIRST_N / 10, last=settings.group_size * 1.1)
    y = fn.frequency_axis(kind, curves, *charts.extremes(kind, name, settings))
    series = [
        fn.orientation_line(kind, x),
        *charts.range_lines(kind, name, settings),
        charts.threshold_line(_("Threshold (signed scores)"), kind, decided.scenario, settings, y),
        *(fn.curve_line(assessed.name, assessed.curve, y, *assessed.style) for assessed in source.comparison.curves),
    ]
    for test in assessment.tests:
        if test.proposed:
            label = _("Threshold, not signed (%(situation)s)") % {"situation": shorten(test.curve.name, 14)}
            colour = test.curve.style[0]
            series.append(charts.threshold_line(label, kind, test.scenario, settings, y, colour, "solid", 1.2))
    if (n := decided.result.max_ratio_n) is not None:
        label = _("Worst point (%(situation)s)") % {"situation": decided.curve.name}
        series.append(fn.worst_point(label, n, decided.curve.curve.f_at(n)))
    title = _("Threshold: %(scenario)s") % {"scenario": assessment.type.label}
    return Chart(title, f"{decided.curve.name}: {reason(decided, settings)}", x, y, series)


def _table(assessment: ScenarioAssessment, special: bool) -> Table:
    rows = [
        Row(
            [
                _name(test),
                " / ".join(map(formats.exact, test.scenario.scores)).replace(" ", "\u00a0"),
                formats.scientific(test.result.threshold_at_10),
                ratio_at(test.result.max_ratio, test.result.max_ratio_n),
                _most_deaths(test),
                _("advised") if test.result.mkba_advised or special else _("not called for"),
            ],
            "total" if test is assessment.decided else "body",
        )
        for test in assessment.tests
    ]
    head = [_("Situation"), "Z / B / IC / BC", _("Threshold at 10 deaths"), _("F ÷ threshold"), _("Largest N"), "MKBA"]
    return Table(_("The test in figures: %(scenario)s") % {"scenario": assessment.type.label}, head, rows)


def _scenario(source: SourceAssessment, assessment: ScenarioAssessment) -> list[Block]:
    settings, decided, special = source.region.threshold_settings(), assessment.decided, bool(source.special)

    def in_words(test: ThresholdTest) -> str:
        return f"{reason(test, settings)} {what_would_clear_it(test, special)}".strip()

    advised = any(test.result.mkba_advised for test in assessment.counted)
    both = "\n".join(f"{_name(test)}: {in_words(test)}" for test in assessment.counted)
    text = in_words(decided) if decided is assessment.plan else both
    others = [(_name(test), in_words(test)) for test in assessment.tests if test not in assessment.counted]
    has_caveats = bool(source.sign_off.result.verdict().caveats)
    title = _("This scenario calls for an MKBA.") if advised else _("This scenario does not call for an MKBA.")
    limits = _(
        "At 10 deaths this scenario's threshold can lie from %(low)s per year (all scores 0) to %(high)s (all scores "
        "1). Its vertical part stands at %(size)s deaths."
    ) % {
        "low": formats.scientific(decided.result.minimum_at_10),
        "high": formats.scientific(decided.result.maximum_at_10),
        "size": formats.exact(settings.group_size),
    }
    if assessment.type == ScenarioType.JET_FIRE:
        limits += f" {JET_FIRE_READING}"
    if source.sign_off.source.is_route:
        limits += " " + _("For a route, all figures are per kilometre.")
    return [
        Heading(str(assessment.type.label), 3),
        Notice(text, "warning" if advised else "info" if has_caveats else "good", title),
        Figure(_chart(source, assessment, settings)),
        Paragraph(limits, "small"),
        _table(assessment, special),
        *([DefinitionList(others)] if others else []),
    ]


def _threshold_without_curve(source: SourceAssessment) -> list[Block]:
    sign_off, settings = source.sign_off, source.region.threshold_settings()
    rows = []
    for name in sign_off.scenario_types:
        scenario = sign_off.signed_scenario(name.value)
        at_10 = threshold_at(FIRST_N, sign_off.source.kind, scenario, settings)
        rows.append(Row([str(name.label), " / ".join(map(formats.exact, scenario.scores)), formats.scientific(at_10)]))
    head = [_("Scenario"), "Z / B / IC / BC", _("Threshold at 10 deaths")]
    return [sign_off.result.verdict(), Table(_("The threshold, with no curve to test"), head, rows)]


def _with_alternative(source: SourceAssessment) -> list[ScenarioAssessment]:
    return [scenario for scenario in source.scenarios if scenario.decided is not scenario.plan]


def _scenario_names(scenarios: list[ScenarioAssessment]) -> str:
    return get_text_list([f"“{scenario.type.label}”" for scenario in scenarios], _("and"))


def _causes(source: SourceAssessment) -> list[str]:
    causes, name = [], source.sign_off.source
    if exceeding := [scenario for scenario in source.scenarios if scenario.plan.result.mkba_advised]:
        text = ngettext(
            "With the plan, the group risk of %(source)s exceeds the threshold for the scenario %(scenarios)s.",
            "With the plan, the group risk of %(source)s exceeds the threshold for the scenarios %(scenarios)s.",
            len(exceeding),
        )
        causes.append(text % {"source": name, "scenarios": _scenario_names(exceeding)})
    causes += [_chosen_exceeds(name, row) for row in _with_alternative(source) if row.decided.result.mkba_advised]
    if source.special:
        causes.append(_("%(source)s has a special situation.") % {"source": name})
    return causes


def _chosen_exceeds(source: object, scenario: ScenarioAssessment) -> str:
    test = scenario.decided
    if test.result.line_exceeded:
        text = _(
            "In the alternative that is chosen, the group risk of %(source)s is %(ratio)s times the threshold for the "
            "scenario “%(scenario)s”."
        )
    else:
        text = _(
            "In the alternative that is chosen, an accident at %(source)s can take %(deaths)s lives, which is more "
            "than the group size for the scenario “%(scenario)s”."
        )
    figures = {"ratio": formats.ratio(test.result.max_ratio), "deaths": _most_deaths(test)}
    return text % {"source": source, "scenario": scenario.type.label, **figures}


def _untested_sentence(assessments: list[SourceAssessment]) -> list[str]:
    names = [shorten(source.sign_off.source.name) for source in assessments if not source.scenarios]
    if len(names) > MAX_NAMED:
        return [_("The threshold is not tested for %(count)s risk sources.") % {"count": len(names)}]
    text = _("The threshold is not tested for %(sources)s.")
    return [text % {"sources": source_names(names)}] if names else []


def finding(assessments: list[SourceAssessment]) -> Notice:
    """Not tested is not passed, so the title is reassuring only if every source was tested."""
    sentences = [cause for source in assessments for cause in _causes(source)]
    tone: Tone = "warning"
    if mkba_advised(assessments):
        title = _("A cost-benefit analysis (MKBA) is advised.")
    elif _untested_sentence(assessments):
        title = _("Not tested: whether an MKBA is called for is unknown.")
    else:
        title, tone = _("Nothing calls for a cost-benefit analysis (MKBA)."), "good"
        sentences.append(_("No source exceeds its threshold."))
    return Notice(" ".join([*sentences, *_untested_sentence(assessments)]), tone, title)


def reservations(assessments: list[SourceAssessment]) -> str:
    """Add what the finding's title must not go without: the worst that a chosen alternative does, and the gaps."""
    chosen = [scenario.decided.result for source in assessments for scenario in _with_alternative(source)]
    worst = max((result.max_ratio for result in chosen if result.line_exceeded), default=None)
    text = _("The alternative that is chosen lies at %(ratio)s times the threshold.")
    exceeding = [] if worst is None else [text % {"ratio": formats.ratio(worst)}]
    return " ".join([*exceeding, *_untested_sentence(assessments)])


def verdict(assessments: list[SourceAssessment]) -> Verdict:
    notice, duty = finding(assessments), _("With or without an MKBA, the group risk must be justified.")
    caveats = caveats_of([source.sign_off.result for source in assessments])
    return Verdict.beside(Notice(f"{notice.text} {duty}", notice.tone, notice.title), caveats)


def threshold_result(assessments: list[SourceAssessment]) -> list[Block]:
    blocks: list[Block] = [
        verdict(assessments),
        Paragraph(
            _(
                "The threshold is a line in the FN chart. The better people can save themselves and be helped, the "
                "higher it lies. Where the curve crosses it, the Mal Groepsrisico advises weighing measures in an MKBA."
            )
        ),
    ]
    for source in assessments:
        blocks.append(Heading(source.sign_off.source.name, 2))
        if source.special:
            is_unconfirmed = not source.region.reference("special_contour").confirmed
            lines = [f"{Special(name).label}." for name in source.special]
            lines += (
                [OnScreen(SPECIAL_UNCONFIRMED)] if is_unconfirmed and Special.INFRASTRUCTURE in source.special else []
            )
            title = _("A special situation calls for an MKBA, whatever the curve.")
            blocks.append(Notice(joined(lines, "\n"), "warning", title))
        if not source.scenarios:
            blocks += _threshold_without_curve(source)
        for assessment in source.scenarios:
            blocks += _scenario(source, assessment)
    return blocks
