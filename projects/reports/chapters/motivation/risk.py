"""What an accident would do, and how high the group risk is."""

from django.utils.translation import gettext as _

from projects.common import formats
from projects.common.blocks import Block, Figure, Row, Table
from projects.common.charts import shorten
from projects.law.old_law import DECREES
from projects.law.zones import zones_in_words
from projects.reports.chapters.motivation.prose import Prose
from projects.reports.chapters.motivation.wording import MAX_LETTERS, names, paragraph
from projects.reports.data import ReportData
from projects.sources import charts
from projects.sources.comparison import Comparison
from projects.sources.models import FnCurve
from projects.sources.results import yardstick
from projects.studies import accident_pictures
from projects.studies.source_results import SourceResult

MAX_ROWS = 8
_SHORT_CUTS = [decree.short_cut.topic for decree in DECREES if decree.short_cut]


def _accident(data: ReportData, result: SourceResult) -> list[str]:
    shown = {"source": result.source.name}
    if accidents := accident_pictures.accidents_of(result, data.decided):
        worst = max(accidents, key=lambda accident: accident.deaths or 0)
        opening = _("The gravest accident that was examined at %(source)s is “%(accident)s”.")
        is_complete = not result.is_blocked()
        return [opening % (shown | {"accident": worst.name}), accident_pictures.sentence(worst, is_complete)]
    if (assessed := result.comparison.of(data.decided)) and assessed.curve.n_max >= 2:
        text = _("The FN curve of %(source)s runs up to accidents that take about %(deaths)s lives.")
        return [text % (shown | {"deaths": formats.deaths(assessed.curve.n_max)})]
    return [] if assessed else [_("What an accident at %(source)s would do has not been calculated.") % shown]


def accidents(data: ReportData, prose: Prose) -> list[Block]:
    return [block for result in prose.leading for block in paragraph(*_accident(data, result))]


def _basis(data: ReportData, result: SourceResult) -> str:
    """Say where the figures come from."""
    source = result.source
    if studies := result.studies_behind(data.decided):
        text = _("The figures for %(source)s come from the method “%(method)s”.")
        return text % {"source": source, "method": studies[0].method.name}
    entry = source.entry_for(data.project.plan)
    if not (entry and entry.origin in FnCurve.GIVEN):
        return ""
    if not entry.basis:
        return _("The FN curves of %(source)s were entered without naming a risk analysis.") % {"source": source}
    return _("The FN curves of %(source)s were taken from “%(basis)s”.") % {"source": source, "basis": entry.basis}


def _chart(data: ReportData, prose: Prose) -> list[Block]:
    """Give the chart of the gravest source that has one."""
    for comparison in (result.comparison for result in prose.leading):
        if comparison.baseline and (focus := comparison.of(data.decided)):
            shown = [curve for curve in comparison.curves if not curve.situation.is_alternative or curve is focus]
            return [Figure(charts.fn_chart(Comparison(comparison.source, shown), focus))]
    return []


def _zones_cell(data: ReportData, result: SourceResult) -> str:
    finding = data.screening.finding_for(result.source) if data.screening else None
    if not (data.screening and data.screening.has_plan and finding):
        return _("not tested")
    touched = zones_in_words(finding.touched.intersection(data.screening.kinds), finding.touches_strip)
    unknown = _("not every zone is known") if finding.unknown_kinds(data.project.regime) else ""
    return "; ".join(filter(None, [touched, unknown])) or _("no zone")


def _exceeds(data: ReportData, result: SourceResult) -> bool:
    assessed = result.comparison.of(data.decided)
    return bool(assessed and assessed.figures.exceeds)


def _risk_cell(data: ReportData, result: SourceResult) -> str:
    before, after = result.comparison.baseline, result.comparison.of(data.decided)
    if result.is_blocked():
        return _("no verdict yet")
    if not (before and after):
        return _("not tested") if result.is_untested else result.verdict().title
    text = _("from %(before)s to %(after)s: exceeded") if after.figures.exceeds else _("from %(before)s to %(after)s")
    return text % {"before": formats.ratio(before.figures.max_ratio), "after": formats.ratio(after.figures.max_ratio)}


def _beyond_the_table(data: ReportData, rest: list[SourceResult]) -> list[str]:
    if not rest:
        return []
    others = [result for result in rest if not result.comparison.of(data.decided) and not result.is_untested]
    groups = {
        _("Among them, the orientation value is exceeded for %(sources)s."): [
            result for result in rest if _exceeds(data, result)
        ],
        _("The method that was used gives cause for concern for %(sources)s."): [
            result for result in others if not result.is_blocked() and result.verdict().tone == "warning"
        ],
        _("There is no verdict yet on %(sources)s."): [result for result in rest if result.is_blocked()],
        _("The group risk is not tested for %(sources)s."): [result for result in rest if result.is_untested],
    }
    sentences = [text % {"sources": names(row.source for row in group)} for text, group in groups.items() if group]
    return [_("The annex has the %(count)s other risk sources.") % {"count": len(rest)}, *sentences]


def _table(data: ReportData, prose: Prose) -> list[Block]:
    # A single source is not worth a sentence about the rest.
    shown = prose.results if len(prose.results) == MAX_ROWS + 1 else prose.results[:MAX_ROWS]
    rows = [
        Row([shorten(row.source.name, MAX_LETTERS), _zones_cell(data, row), _risk_cell(data, row)]) for row in shown
    ]
    head = [_("Risk source"), _("The plan lies in"), _("Group risk ÷ orientation value")]
    table = Table(_("The risk sources, gravest first"), head, rows, numeric=False)
    return [table, *paragraph(*_beyond_the_table(data, prose.results[len(shown) :]))]


def _is_told_by_a_draft(prose: Prose) -> bool:
    """The planner may have edited the figures away, and the old law does not ask them for every source."""
    drafts = [
        topic for topic in ("risk", *_SHORT_CUTS) if topic in prose.items and not prose.items[topic].replaces_draft
    ]
    told = {source for topic in drafts for source in prose.sources_of(topic)}
    return all(result.source in told for result in prose.results)


def height(data: ReportData, prose: Prose) -> list[Block]:
    if not prose.results:
        return []
    meaning = _("The group risk is the yearly chance that ten or more people die at once.")
    return [
        *paragraph(meaning, yardstick(data.project), *(_basis(data, result) for result in prose.leading)),
        *prose.take("risk"),
        *([] if _is_told_by_a_draft(prose) else _table(data, prose)),
        *_chart(data, prose),
        *prose.take_titled(*_SHORT_CUTS, "density"),
    ]
